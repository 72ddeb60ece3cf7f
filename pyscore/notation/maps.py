"""The automatic time maps of a page: by staff, by voice, by system and for the page as a whole."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from pyscore.mapping.regions import Region, cut, pack_regions
from pyscore.notation.dates import Dates
from pyscore.notation.engraving import NotationError, Turn
from pyscore.notation.flattening import Bar
from pyscore.notation.form.unfolding import Pass
from pyscore.notation.outline import Measure
from pyscore.notation.pages import Placed, Sheet
from pyscore.notation.toolkit import STAFF_HEIGHT, UNITS_PER_PIXEL

Band = tuple[float, float]
Regions = list[Region[Fraction]]

MOST_REGIONS = 2_000_000


class _Mark(NamedTuple):
    """Where a stretch of a line begins. With no band, the stretch is not shown."""

    x: float
    band: Band | None


def written_maps(
    sheet: Sheet, measures: Mapping[str, Measure], dates: Dates, scale: float
) -> dict[str, Regions]:
    """The regions of each map in the order of time, in pixels of the scaled page and in written dates."""
    maps: defaultdict[str, Regions] = defaultdict(list, page=[], system=[], systemflat=[], staff1=[])
    for placed in sheet.systems:
        for name, regions in _system_maps(placed, measures, dates).items():
            maps[name] += regions if scale == 1 else [_scaled(region, scale) for region in regions]
    if lines := maps["systemflat"]:
        lefts, rights, tops, bottoms, starts, ends = zip(*lines, strict=True)
        maps["page"] = [Region(min(lefts), max(rights), min(tops), max(bottoms), starts[0], ends[-1])]
    return dict(maps)


def _scaled(region: Region[Fraction], scale: float) -> Region[Fraction]:
    left, right, top, bottom, start, end = region
    return Region(left * scale, right * scale, top * scale, bottom * scale, start, end)


def performed_maps(pages: Sequence[Mapping[str, Regions]], passes: Sequence[Pass]) -> list[dict[str, str]]:
    packed: list[dict[str, str]] = []
    count = 0
    for maps in pages:
        packed.append({})
        visiting = [
            one for page in maps["page"] for one in passes if one.start < page.end and page.start < one.end
        ]
        for name, regions in maps.items():
            performed = list(_performed(regions, visiting))
            count += len(performed)
            if count > MOST_REGIONS:
                raise NotationError(f"with its repeats, this music needs over {MOST_REGIONS:,} map regions")
            packed[-1][name] = pack_regions(
                _page_stays(performed, regions[0]) if name == "page" and regions else performed
            )
    return packed


def page_turns(pages: Sequence[Mapping[str, Regions]], passes: Sequence[Pass]) -> tuple[Turn, ...]:
    visits = sorted(
        Turn(region.start, number)
        for number, maps in enumerate(pages)
        for region in _performed(maps["page"], passes)
    )
    turns = [next(stay) for _, stay in groupby(visits, lambda visit: visit.page)]
    return Turn(Fraction(0), turns[0].page if turns else 0), *turns[1:]


def _system_maps(placed: Placed, measures: Mapping[str, Measure], dates: Dates) -> dict[str, Regions]:
    bars = [bar for bar in placed.system.bars if bar.staves and bar.id in measures]
    if not bars:
        return {}
    marks: defaultdict[str, dict[Fraction, _Mark]] = defaultdict(dict)
    bands = [_staff_band(*staff) for bar in bars for staff in bar.staves.values()]
    whole = min(top for top, _ in bands), max(bottom for _, bottom in bands)
    for bar in bars:
        if dates.starts[bar.id] < dates.ends[bar.id]:
            _mark_bar(marks, bar, measures[bar.id], placed.system.heads, dates, whole)
    if not marks:
        return {}
    first = min(marks["system"])
    marks["systemflat"] = {first: marks["system"][first]}
    end = dates.ends[bars[-1].id]
    return {name: list(_regions(line, end, bars[-1].right, placed)) for name, line in marks.items()}


def _staff_band(top: float, bottom: float) -> Band:
    """A one-line staff gets the height of five lines, or an object synced to it would be invisible."""
    return (top, bottom) if bottom > top else (top - STAFF_HEIGHT / 2, top + STAFF_HEIGHT / 2)


def _mark_bar(
    marks: defaultdict[str, dict[Fraction, _Mark]],
    bar: Bar,
    measure: Measure,
    heads: Mapping[str, float],
    dates: Dates,
    whole: Band,
) -> None:
    start, end = dates.starts[bar.id], dates.ends[bar.id]
    bands = {
        measure.staves[name]: _staff_band(*staff)
        for name, staff in bar.staves.items()
        if name in measure.staves
    }
    # A cursor stays in sight where its staff is left out, on the nearest staff that is drawn.
    for staff in measure.staves.values() if bands else ():
        bands.setdefault(staff, bands[min(bands, key=lambda drawn: abs(drawn - staff))])

    def mark(name: str, date: Fraction, x: float, band: Band | None) -> None:
        known = marks[name].get(date)
        if known is None or x < known.x:
            marks[name][date] = _Mark(x, band)

    for event in measure.events:
        date, x = dates.starts.get(event.id), heads.get(event.cluster or event.id)
        if date is not None and x is not None and start <= date < end:
            mark("system", date, x, whole)
            mark(f"staff{event.staff}", date, x, bands.get(event.staff))
            mark(f"voice{event.voice}", date, x, bands.get(event.staff))
    # A whole-bar rest or a space has no head, so its region starts where the other staves start.
    opening = marks["system"].setdefault(start, _Mark(bar.start, whole)).x
    staff_of = {f"staff{staff}": staff for staff in measure.staves.values()}
    staff_of |= {f"voice{voice}": staff for voice, staff in measure.voices.items()}
    for name, staff in staff_of.items():
        marks[name].setdefault(start, _Mark(opening, bands.get(staff)))
    for line in marks.values():
        line.setdefault(start, _Mark(opening, None))  # a voice that this bar lacks


def _regions(
    marks: Mapping[Fraction, _Mark], end: Fraction, right: float, placed: Placed
) -> Iterator[Region[Fraction]]:
    line = sorted(marks.items())
    for (start, (left, band)), (stop, (next_left, _)) in zip(
        line, [*line[1:], (end, _Mark(right, None))], strict=True
    ):
        if band:
            yield Region(
                (left + placed.x) / UNITS_PER_PIXEL,
                (max(next_left, left + 1) + placed.x) / UNITS_PER_PIXEL,
                (band[0] + placed.y) / UNITS_PER_PIXEL,
                (band[1] + placed.y) / UNITS_PER_PIXEL,
                start,
                stop,
            )


def _performed(regions: Regions, passes: Sequence[Pass]) -> Iterator[Region[Fraction]]:
    if not regions:
        return
    for start, end, delay in passes:
        if start <= regions[0].start and regions[-1].end <= end and not delay:
            yield from regions
        elif start < regions[-1].end and regions[0].start < end:
            for index in range(bisect_right(regions, start, key=lambda region: region.end), len(regions)):
                if regions[index].start >= end:
                    break
                part = regions[index]
                part = part if start <= part.start and part.end <= end else cut(part, start, end)
                yield part._replace(start=part.start + delay, end=part.end + delay) if delay else part


def _page_stays(visits: Regions, page: Region[Fraction]) -> Regions:
    """One whole-page region for each stay on the page. A repeat within the page does not end a stay."""
    stays: Regions = []
    for visit in visits:
        start = stays.pop().start if stays and stays[-1].end == visit.start else visit.start
        stays.append(page._replace(start=start, end=visit.end))
    return stays
