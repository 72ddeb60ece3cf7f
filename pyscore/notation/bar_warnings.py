"""Warnings that say where they apply as a musician would: by the printed bar number and the part's name."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from pyscore.notation.engraving import Remark
from pyscore.notation.outline import ID, Outline
from pyscore.notation.pulse import Part
from pyscore.notation.xml_trees import SOURCE_LINE

_MOST_OF_A_KIND = 8
_UNNAMED = "Part 1"


class Finding(NamedTuple):
    """`bar` counts the measures from 0. A `staff` of 0 stands for all parts."""

    bar: int
    staff: int
    cause: str


class BarLocator:
    def __init__(self, outline: Outline, parts: Sequence[Part], movements: Sequence[int]) -> None:
        """`movements` holds the first bar of each movement."""
        self._outline, self._movements = outline, movements
        self._parts = {staff: part.name for part in parts for staff in part.staves}
        self._only_part = parts[0].name if len(parts) == 1 else ""
        self._numbers: list[str] = []
        is_numbered = any(measure.element.get("n") for measure in outline.measures)
        count = 1
        for index, measure in enumerate(outline.measures):
            number = measure.element.get("n", "") if is_numbered else str(count)
            # The second half of a split bar goes by the number of the first.
            self._numbers.append(
                number or ("0" if not index or self._is_upbeat(index) else self._numbers[-1])
            )
            count += measure.element.get("right") != "invis"
        self._are_renumbered = any(self._numbers[first] in ("0", "1") for first in movements[1:])

    def remarks(self, findings: Iterable[Finding]) -> list[Remark]:
        """Neighbouring bars with one cause share a remark. Remarks after the first few are only counted."""
        unique = {(self._part(staff), cause, bar): staff for bar, staff, cause in findings}
        runs = []
        for (part, cause, _), group in groupby(
            enumerate(sorted(unique)), key=lambda each: (*each[1][:2], each[1][2] - each[0])
        ):
            bars = [key[2] for _, key in group]
            runs.append((bars[0], unique[part, cause, bars[0]], bars[-1], part, cause))
        runs.sort()
        remarks = [
            Remark(
                f"{', '.join(filter(None, (self._bars(first, last), part)))}: {cause}",
                self._line(first, staff),
            )
            for first, staff, last, part, cause in runs[:_MOST_OF_A_KIND]
        ]
        if len(runs) > _MOST_OF_A_KIND:
            count, last_bar = len(runs) - _MOST_OF_A_KIND, self._bars(runs[-1][2], runs[-1][2])
            cause = f"{remarks[-1].cause} ({count} more of this kind follow, up to {last_bar})"
            remarks[-1] = remarks[-1]._replace(cause=cause)
        return remarks

    def places(self) -> dict[str, tuple[int, int]]:
        """The bar and the staff of everything that has an id."""
        return {
            element.attrib[ID]: (index, self._outline.staves.get(name, 0))
            for index, measure in enumerate(self._outline.measures)
            for child in measure.element
            for name in [child.get("n" if child.tag == "staff" else "staff", "").partition(" ")[0]]
            for element in child.iter()
            if ID in element.attrib
        }

    def _is_upbeat(self, bar: int) -> bool:
        return any(after.element.get("n") == "1" for after in self._outline.measures[bar + 1 : bar + 2])

    def _part(self, staff: int) -> str:
        if self._only_part:
            return "" if self._only_part == _UNNAMED else self._only_part
        return self._parts.get(staff, "")

    def _bars(self, first: int, last: int) -> str:
        start, end = self._numbers[first], self._numbers[last]
        bars = f"bar {start}" if start == end else f"bars {start} to {end}"
        movement = bisect_right(self._movements, first)
        return f"movement {movement}, {bars}" if self._are_renumbered else bars

    def _line(self, bar: int, staff: int) -> int:
        element = self._outline.measures[bar].element
        own = [each for each in element.iter("staff") if self._outline.staves[each.get("n", "")] >= staff]
        lines = (each.get(SOURCE_LINE, "") for each in (*own, element))
        return next((int(line) for line in lines if line.isdecimal()), 1)
