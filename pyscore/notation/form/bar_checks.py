"""Finds the bars that do not fit their metre, and those that are never played."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from pyscore.notation.bar_warnings import Finding
from pyscore.notation.dates import Dates
from pyscore.notation.durations import WHOLE_BAR_EVENTS, onsets_in
from pyscore.notation.form.unfolding import Span
from pyscore.notation.outline import Measure, Outline
from pyscore.notation.pulse import Part
from pyscore.notation.signatures import bar_length

_UNCOUNTED = (*WHOLE_BAR_EVENTS, "mSpace", "beatRpt", "halfmRpt", "app", "choice", "subst")
_ROUNDING = Fraction(1, 512)


class _Bar(NamedTuple):
    """Measures with an invisible bar line between them are one bar."""

    first: int
    measures: Sequence[Measure]
    length: Fraction


def never_played(outline: Outline, dates: Dates, spans: Sequence[Span]) -> Iterator[Finding]:
    ordered = sorted(spans)
    starts, reach = [start for start, _ in ordered], list(accumulate((end for _, end in ordered), max))
    for index, measure in enumerate(outline.measures):
        start, end = dates.starts[measure.id], dates.ends[measure.id]
        middle = (start + end) / 2
        place = bisect_right(starts, middle)
        if start < end and measure.events and (not place or reach[place - 1] <= middle):
            yield Finding(index, 0, "the repeats and jumps never lead here, so this music is not played")


def bars_off_metre(
    outline: Outline, dates: Dates, parts: Sequence[Part], movements: Collection[int]
) -> Iterator[Finding]:
    """An upbeat, a last bar, and the halves of a bar that a repeat sign splits may be short."""
    bars = _bars(outline, dates)
    for place, bar in enumerate(bars):
        measure, *others = bar.measures
        if others or measure.element.get("metcon") == "false":  # such music is unmeasured on purpose
            continue
        found = []
        for part in parts:
            metre = bar_length(measure.signatures.get(outline.staff_name(part.staves[0]), {}))
            if metre and (length := _length(bar, part)):
                due = _due(bars, place, min(metre, bar.length), metre, movements)
                if not due - _ROUNDING <= length <= metre + _ROUNDING:
                    fault, amount = ("long", length - metre) if length > metre else ("short", due - length)
                    found.append(
                        Finding(bar.first, part.staves[0], f"too {fault} for the metre, by {_amount(amount)}")
                    )
        is_in_all = len(found) == len(parts) > 2 and len({each.cause for each in found}) == 1
        yield from [found[0]._replace(staff=0)] if is_in_all else found


def _bars(outline: Outline, dates: Dates) -> list[_Bar]:
    bars, first = [], 0
    for index, measure in enumerate(outline.measures):
        if measure.element.get("right") != "invis" or index + 1 == len(outline.measures):
            own = outline.measures[first : index + 1]
            bars.append(_Bar(first, own, dates.ends[measure.id] - dates.starts[own[0].id]))
            first = index + 1
    return bars


def _length(bar: _Bar, part: Part) -> Fraction | None:
    """The length of the part's longest voice. None if a whole-bar rest or repeat may be longer."""
    layers = [layer.element for layer in bar.measures[0].layers if layer.staff in part.staves]
    counted = [layer for layer in layers if not any(each.tag in _UNCOUNTED for each in layer.iter())]
    longest = min(max((onsets_in(layer)[1] for layer in counted), default=Fraction(0)), bar.length)
    return longest if counted == layers or longest == bar.length else None


def _due(
    bars: Sequence[_Bar], place: int, length: Fraction, metre: Fraction, movements: Collection[int]
) -> Fraction:
    """How long each part should be in a bar whose longest part has this length."""
    if length == metre:
        return metre
    bar, before, after = bars[place], bars[max(place - 1, 0)], bars[min(place + 1, len(bars) - 1)]
    is_at_edge = bar.first in movements or bar is after or after.first in movements
    lines = (
        *(each.measures[-1].element.get("right", "single") for each in (before, bar)),
        *(each.measures[0].element.get("left", "single") for each in (bar, after)),
    )
    is_completed = any(each.length + length == metre for each in (before, after))
    return length if is_at_edge or is_completed or set(lines) != {"single"} else metre


def _amount(duration: Fraction) -> str:
    duration = duration.limit_denominator(1024)
    if duration == 1:
        return "a whole note"
    return f"{duration} of a whole note" if duration < 1 else f"{duration} whole notes"
