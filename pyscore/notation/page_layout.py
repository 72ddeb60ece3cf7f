"""Chooses the page, the staff size and the breaks together.

Written breaks suit only the page and the staff size that they were made for. So they are kept with those,
or all dropped, and never mixed with breaks of the engraver's own.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.engraving import PIXELS_PER_CM, STAFF_SIZE, Job
from pyscore.notation.outline import Measure, Outline
from pyscore.notation.translation import PageFormat, Translation

LOOSE, CLOSE = 0.295, 0.235  # Verovio's spacing of notes, as INScore has it and as in print
_PRINTED_SIZE, _SMALLEST_SIZE = 6.5, 3.5  # mm
_NARROW_MARGIN = 1.2  # cm
_MOST_STAVES_SHOWN = 11  # a larger score leaves out the staves that rest for a whole line
# The rest is in pixels, at the usual staff size.
_HEAD, _ACCIDENTAL, _LETTER, _BAR_LINE, _OPENING, _NAMES, _STAFF = 27, 18, 17, 35, 150, 130, 185
_FEWEST_BARS = 2.3  # on a line, which leaves room for bars that are wider than most
_TIGHTEST = 0.85  # how far Verovio can squeeze a line before its notes touch


class PageLayout(NamedTuple):
    """The music is laid out at the usual staff size on `page`, and the pages are then scaled."""

    page: PageFormat
    scale: float
    spacing: float
    lines: Literal["auto", "smart", "line"]  # Verovio's name for how they break
    has_written_pages: bool
    hides_staves: bool

    @property
    def keeps_breaks(self) -> bool:
        return self.lines != "auto"

    @property
    def line_width(self) -> float:
        """In pixels."""
        return _line_width(self.page)


def choose_layout(
    music: Element, outline: Outline, dates: Dates, translation: Translation, job: Job
) -> PageLayout:
    """Takes the breaks that are not kept out of the music."""
    paper = translation.page_format or PageFormat(*job.page_format)
    scale = (job.staff_size or STAFF_SIZE) / STAFF_SIZE
    breaks = _inner_breaks(music, outline)
    if job.language in ("gmn", "gmnstream"):
        lines: Literal["auto", "smart", "line"] = "smart" if breaks else "auto"
        return PageLayout(
            _scaled(paper, scale),
            scale,
            LOOSE,
            "line" if translation.is_laid_out else lines,
            translation.is_laid_out,
            False,
        )
    staves = len(outline.staves)
    hides = translation.hides_staves or staves > _MOST_STAVES_SHOWN
    opening = _OPENING + _NAMES * (music.find(".//staffGrp//label") is not None)

    def widths(spacing: float) -> list[float]:
        return [_width(measure, dates, spacing) for measure in outline.measures]

    def widest_line(spacing: float) -> float:
        bars, edges = widths(spacing), [0, *breaks, len(outline.measures)]
        return _OPENING + _TIGHTEST * max(sum(bars[first:end]) for first, end in pairwise(edges))

    has_pages = bool(outline.page_starts)
    if job.breaks == "keep" and breaks:
        paper = translation.own_page or paper
        scale = (job.staff_size or translation.own_staff_size or _PRINTED_SIZE) / STAFF_SIZE
        excess = max(widest_line(CLOSE) * scale / _line_width(paper), 1)
        if job.staff_size or scale / excess >= _SMALLEST_SIZE / STAFF_SIZE / 1.5:
            # Lines that are too full make the staff smaller, or the page wider if the staff size is given.
            page = _scaled(paper, scale / excess)
            return PageLayout(
                page, scale / (1 if job.staff_size else excess), CLOSE, "line", has_pages, hides
            )
    is_tried = breaks and job.breaks == "auto" and job.language == "mei"
    if is_tried and widest_line(LOOSE) * scale <= _line_width(paper):
        return PageLayout(_scaled(paper, scale), scale, LOOSE, "line", has_pages, hides)
    _drop_breaks(music)

    def largest_scale(paper: PageFormat, spacing: float) -> float:
        """At which the wider bars still share their lines, and a system fits on a page."""
        bars = sorted(widths(spacing))
        needed = opening + min(_FEWEST_BARS * bars[len(bars) * 9 // 10], sum(bars))
        room = (paper.height - paper.top - paper.bottom) * PIXELS_PER_CM
        return min(_line_width(paper) / needed, room / (staves * _STAFF))

    is_short = len(outline.measures) <= 4 and staves <= 4
    if job.breaks == "auto" and (job.staff_size or is_short or largest_scale(paper, LOOSE) >= 0.85):
        return PageLayout(_scaled(paper, scale), scale, LOOSE, "auto", False, hides)
    paper = PageFormat(paper.width, paper.height, *[_NARROW_MARGIN] * 4)
    if not job.staff_size:
        size = min(max(largest_scale(paper, CLOSE) * STAFF_SIZE, _SMALLEST_SIZE), _PRINTED_SIZE)
        scale = size / STAFF_SIZE
    return PageLayout(_scaled(paper, scale), scale, CLOSE, "auto", False, hides)


def _line_width(page: PageFormat) -> float:
    return (page.width - page.left - page.right) * PIXELS_PER_CM


def _scaled(page: PageFormat, scale: float) -> PageFormat:
    return PageFormat(*(side / scale for side in page))


def _inner_breaks(music: Element, outline: Outline) -> list[int]:
    """The bars that open a written line."""
    order = [element for element in music.iter() if element.tag in ("measure", "sb", "pb")]
    after = {element for before, element in pairwise(order) if before.tag != "measure"}
    return [index for index, measure in enumerate(outline.measures) if index and measure.element in after]


def _drop_breaks(music: Element) -> None:
    for tag in ("sb", "pb"):
        for parent in music.findall(f".//{tag}/.."):
            parent[:] = [child for child in parent if child.tag != tag]


def _width(measure: Measure, dates: Dates, spacing: float) -> float:
    """About as wide as Verovio sets the bar before it stretches the line, in pixels."""
    rooms = {dates.starts[measure.id]: 0.0}
    for layer in measure.layers:
        for name, lead, least in _rooms_in(layer.element):
            if (date := dates.starts.get(name)) is not None:
                rooms[date] = max(rooms.get(date, 0), lead + least)
    onsets: Sequence[float] = [*map(float, sorted(rooms)), float(dates.ends[measure.id])]
    return _BAR_LINE + sum(
        max(rooms[date], 10 * spacing * (1024 * min(max(later - onset, 0), 1)) ** 0.6)
        for date, (onset, later) in zip(sorted(rooms), pairwise(onsets), strict=True)
    )


def _rooms_in(layer: Element) -> Iterator[tuple[str, float, float]]:
    """Each note and rest, with the room of its accidental and grace notes, and of its head or syllable."""
    graces = 0
    for element in layer.iter():
        if element.tag in ("note", "chord") and "grace" in element.attrib:
            graces += 1
        elif element.tag in ("note", "rest"):
            is_altered = any("accid" in part.attrib for part in element.iter())
            letters = max((len(syllable.text or "") + 1 for syllable in element.iter("syl")), default=0)
            yield (
                element.get("xml:id", ""),
                graces * _HEAD + is_altered * _ACCIDENTAL,
                max(_HEAD, letters * _LETTER),
            )
            graces = 0
