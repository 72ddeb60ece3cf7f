"""Line and page breaks where the Guido engine puts them, since scripts turn pages at fixed dates."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import accumulate, pairwise
from typing import NamedTuple

from pyscore.notation.gmn.bars import Bars
from pyscore.notation.gmn.invisible_bars import MOST_CROWDED
from pyscore.notation.gmn.music import Music, Voice
from pyscore.notation.gmn.page import PageArea, PageAreas
from pyscore.notation.gmn.spacing import (
    BAR_LINE,
    CM_PER_SPACE,
    Heights,
    Width,
    measure_heights,
    measure_widths,
    opening_width,
)
from pyscore.notation.gmn.staves import START, Staves, Timeline
from pyscore.notation.gmn.symbols import Symbol

_TIGHTEST, _LOOSEST = 0.5, 2.3  # the tension of a line, where 1 is the usual
_BETWEEN_LINES = 1.5
_FILLS, _WELL_FILLED = 11, 7  # a page is filled by elevenths
_MOST_PLACES = 25
_OUT_OF_RANGE = 10_000  # more than any line within the range costs


class Layout(NamedTuple):
    breaks: dict[Fraction, str]  # "sb" or "pb"
    tensions: list[float]  # for each measure, that of its line
    least_width: float  # what the most crowded line needs, in cm


class _Line(NamedTuple):
    """The last line of one way to break the measures before `stop`. `foot` is its bottom on the page."""

    stop: int
    foot: float
    cost: float = 0
    row: int = 0
    opens_page: bool = False
    width: Width = Width()
    before: "_Line | None" = None


def lay_out(
    music: Music, voices: Mapping[Voice, Sequence[Symbol]], staves: Staves, bars: Bars, areas: PageAreas
) -> Layout:
    cuts = bars.cuts
    if len(cuts) < 2:
        return Layout({}, [1], 0)
    written = {mark.date: "sb" for mark in music.marks("newSystem")}
    written |= {mark.date: "pb" for mark in music.marks("newPage")}
    breaker = _LineBreaker(music, voices, staves, bars, areas[START])
    edges = [0, *(index for index, cut in enumerate(cuts[1:-1], 1) if cut in written), len(cuts) - 1]
    lines, foot, area = list[_Line](), 0.0, areas[START]
    for first, stop in pairwise(edges):
        start = _Line(first, 0 if written.get(cuts[first]) == "pb" else foot)
        area = areas.get(cuts[first], area)
        line = breaker.best(start, stop, area, fills_page=stop == edges[-1] or written[cuts[stop]] == "pb")
        foot = line.foot
        while line.before:
            lines.append(line)
            line = line.before
    least = max(line.width.least for line in lines)
    breaks, tensions, first = {}, list[float](), 0
    for line in sorted(lines, key=lambda line: line.stop):
        if first:
            breaks[cuts[first]] = "pb" if line.opens_page else written.get(cuts[first], "sb")
        tension = line.width.tension(max(least, areas[START].width) - line.width.words)
        tensions += [tension] * (line.stop - first)
        first = line.stop
    return Layout(breaks, tensions, least * CM_PER_SPACE)


class _LineBreaker:
    def __init__(
        self,
        music: Music,
        voices: Mapping[Voice, Sequence[Symbol]],
        staves: Staves,
        bars: Bars,
        area: PageArea,
    ) -> None:
        self._cuts, self._staves = bars.cuts, staves.values()
        self._width, self._height = area
        widths = measure_widths(voices, self._staves, bars.cuts)
        self._widths = [
            width.plus(BAR_LINE) if cut in bars.shared else width
            for width, cut in zip(widths, bars.cuts[1:], strict=True)
        ]
        self._heights = measure_heights(music, voices.values(), staves, bars.cuts)
        self._indents = {
            mark.date: (mark.tag.half_spaces("dx") or 0) / 2 for mark in music.marks("systemFormat")
        }
        automatic = _automatic(music, bars.cuts)
        self._cuts_allowed = self._thinned(automatic)
        self._bar_lines = self._thinned([index for index in automatic if bars.cuts[index] in bars.shared])

    def best(self, start: _Line, stop: int, area: PageArea, *, fills_page: bool) -> _Line:
        """The last line of the best way to set the measures from one written break to the next."""
        self._width, self._height = area
        fills = _FILLS if fills_page else 0
        ways = self._ways(start, stop, fills, is_strict=True)
        if not ways:
            # Guido then sets everything on one line of the same page. We do too, while it stays legible.
            measures = range(start.stop, stop)
            width = reduce(Width.plus, self._widths[start.stop : stop], self._opening(start.stop))
            if width.natural <= MOST_CROWDED * self._width:
                height = sum(reduce(_higher, (self._heights[index] for index in measures)))
                foot = start.foot + height + _BETWEEN_LINES * bool(start.foot)
                return _Line(stop, foot, width=width, before=start)
            ways = self._ways(start, stop, fills, is_strict=False)
        # A last page that is well filled wins over even spacing.
        chosen = None
        for line in (ways[fill] for fill in sorted(ways) if fill >= _WELL_FILLED):
            if not chosen or line.cost < chosen.cost or line.row > chosen.row:
                chosen = line
        return chosen or min(ways.values(), key=lambda line: line.cost)

    def _ways(self, start: _Line, stop: int, fills: int, *, is_strict: bool) -> dict[int, _Line]:
        """The cheapest way to break the measures, for each degree to which the last page is filled."""
        ways: dict[int, dict[int, _Line]] = {start.stop: {0: start}}
        for first in range(start.stop, stop):
            earlier = ways.pop(first, None)
            if not earlier:
                continue
            for end, cost, width, heights in self._lines_from(first, stop, is_strict=is_strict):
                later, height = ways.setdefault(end, {}), sum(heights)
                for before in earlier.values():
                    foot = before.foot + height + _BETWEEN_LINES * (before is not start)
                    is_over = foot > self._height
                    if is_over:
                        foot = min(height - heights[0], self._height)
                    fill = int(foot / self._height * fills + 0.5)
                    if fill not in later or before.cost + cost < later[fill].cost:
                        row = 0 if is_over else before.row + 1
                        later[fill] = _Line(end, foot, before.cost + cost, row, is_over, width, before)
        return ways.get(stop, {})

    def _lines_from(
        self, first: int, stop: int, *, is_strict: bool
    ) -> Iterator[tuple[int, float, Width, Heights]]:
        """Where each line that starts here may end, with its cost, its width and its heights."""
        width, heights = self._opening(first), self._heights[first]
        allowed = self._bar_lines if is_strict else self._cuts_allowed
        for end in range(first + 1, stop + 1):
            width, heights = width.plus(self._widths[end - 1]), _higher(heights, self._heights[end - 1])
            if end != stop and end not in allowed:
                continue
            tension = width.tension(self._width)
            if _TIGHTEST < tension < _LOOSEST:
                yield end, _cost(tension), width, heights
            elif not is_strict:
                yield end, _OUT_OF_RANGE + _cost(min(tension, _LOOSEST)), width, heights
            if tension <= _TIGHTEST:
                return

    def _thinned(self, indices: list[int]) -> set[int]:
        """Keeps only a few break points for each line's width, or lines of many bars would be slow."""
        places = [0.0, *accumulate(width.natural for width in self._widths)]
        return set({places[index] * _MOST_PLACES // self._width: index for index in indices}.values())

    def _opening(self, first: int) -> Width:
        date = self._cuts[first]
        return opening_width(self._staves, date).plus(Width(self._indents.get(date, 0)))


def _cost(tension: float) -> float:
    """A tight line is worse than a loose one."""
    force = 750 * (tension - 1)
    return force if force >= 0 else float((-force) ** 1.2)


def _higher(first: Heights, second: Heights) -> Heights:
    return tuple(map(max, first, second))


def _automatic(music: Music, cuts: Sequence[Fraction]) -> list[int]:
    """The cuts, by index, at which \\set lets a line break by itself."""
    is_on = Timeline(True)
    for mark in music.marks("auto"):
        is_on.set(mark, mark.tag.flag("autoSystemBreak", mark.tag.flag("systemBreak", is_on.at(mark.date))))
    return [index for index, cut in enumerate(cuts) if is_on.at(cut)]
