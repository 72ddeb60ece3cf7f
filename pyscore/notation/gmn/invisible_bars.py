"""Invisible bar lines, which let a line break in music with no meter or with very long bars."""

from bisect import bisect_left
from collections.abc import Container, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from pyscore.notation.gmn.spacing import CM_PER_SPACE, note_width
from pyscore.notation.gmn.symbols import Symbol

MOST_CROWDED = 3  # Guido sets any amount of music on a line, and we set at most this many lines' worth
_LONGEST_LINE = 30  # Verovio is slow on measures that would fill a wider one
_USUAL_PART = 0.2  # as a share of the line
_LONGEST_PART = 0.65
# The cost of a cut through a beam or a tuplet, and through a note or a rest.
_GROUP_COST, _SYMBOL_COST = 1, 10_000


def line_breaks(
    voices: Sequence[Sequence[Symbol]], cuts: Sequence[Fraction], bar_lines: Container[Fraction], line: float
) -> list[Fraction]:
    """The further cuts that are needed where a measure is too wide for a line of `line` cm."""
    line = min(line, _LONGEST_LINE)
    # The notes of a stretch are widest when they are all alike, so short music needs no closer look.
    count = sum(map(len, voices)) + len(voices)
    longest = max((later - date for date, later in pairwise(cuts)), default=Fraction(0))
    if not count or count * _width(longest / count) <= line * MOST_CROWDED:
        return []
    dates = sorted({symbol.date for symbols in voices for symbol in symbols}.union(cuts))
    edges = [0.0, *accumulate(_width(later - date) for date, later in pairwise(dates))]
    index = {date: number for number, date in enumerate(dates)}
    wide = [
        (first, last)
        for first, last in pairwise(index[date] for date in cuts)
        if edges[last] - edges[first] > line * MOST_CROWDED
    ]
    if not wide:
        return []
    costs = _costs(voices, index)
    costs = [cost - 0.5 * (date in bar_lines) for cost, date in zip(costs, dates, strict=True)]
    return [dates[cut] for first, last in wide for cut in _choose(first, last, edges, costs, line)]


def _width(duration: Fraction) -> float:
    return CM_PER_SPACE * note_width(float(duration))


def _costs(voices: Sequence[Sequence[Symbol]], index: dict[Fraction, int]) -> list[float]:
    steps = [0.0] * (len(index) + 1)
    dates = list(index)
    for symbols in voices:
        for symbol in symbols:
            if symbol.event.kind != "empty":
                steps[index[symbol.date] + 1] += _SYMBOL_COST
                steps[bisect_left(dates, symbol.end, index[symbol.date] + 1)] -= _SYMBOL_COST
        for before, after in pairwise(symbols):
            in_tuplet = after.tuplets and before.tuplets[:1] == after.tuplets[:1]
            if in_tuplet or (after.beam and before.beam is after.beam):
                steps[index[after.date]] += _GROUP_COST
                steps[index[after.date] + 1] -= _GROUP_COST
    return list(accumulate(steps[:-1]))


def _choose(first: int, last: int, edges: list[float], costs: list[float], line: float) -> list[int]:
    chosen = []
    while edges[last] - edges[first] > 2 * line * _USUAL_PART and last - first > 1:
        nearest = min(bisect_left(edges, edges[first] + line * _USUAL_PART, first + 1), last - 1)
        farthest = bisect_left(edges, edges[first] + line * _LONGEST_PART, nearest + 1)
        first = min(range(nearest, min(farthest, last)), key=costs.__getitem__)
        if farthest > last and costs[first] > 0:
            break  # the rest fits on a line, and is better left whole
        chosen.append(first)
    return chosen
