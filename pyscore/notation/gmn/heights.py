"""The height that the Guido engine gives to a line. Lengths are in staff spaces."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from pyscore.notation.gmn.music import Music
from pyscore.notation.gmn.staves import Staff, Staves
from pyscore.notation.gmn.symbols import Symbol

_STEM, _HALF_HEAD, _HALF_ACCIDENTAL = 3.5, 0.5, 1.5
_G_CLEF = (1.1, 5.7)
_CLEF_OCTAVE = 1.5
_WORDS = {"text": 4.5, "lyrics": 5.5, "intensity": 6.5}  # how far under the top line each stands
_LEAST_STAFF, _BETWEEN_STAVES = 6, 1

# From the top of a line to the top of its first staff, from there to the next, and so on to the foot.
Heights = tuple[float, ...]


class _Reach(NamedTuple):
    """How far ink goes up and down from the top line of a staff."""

    above: float
    below: float


def measure_heights(
    music: Music, voices: Iterable[Sequence[Symbol]], staves: Staves, cuts: Sequence[Fraction]
) -> list[Heights]:
    """The heights of each measure between the cuts."""
    reaches = [{number: _bare(staff, cut) for number, staff in staves.items()} for cut in cuts[:-1]]
    for symbols in voices:
        index = 0
        for symbol in symbols:
            if symbol.heads:
                if symbol.date >= cuts[index + 1]:
                    index = min(bisect_right(cuts, symbol.date), len(reaches)) - 1
                number = symbol.event.staff
                reach, wider = reaches[index][number], _of_notes(symbol, staves[number])
                reaches[index][number] = _Reach(max(reach.above, wider.above), max(reach.below, wider.below))
    for mark in music.marks(*_WORDS):
        index = min(bisect_right(cuts, mark.date), len(reaches)) - 1
        depth = _WORDS[mark.tag.name] - (mark.tag.half_spaces("dy") or 0) / 2
        reach = reaches[index][mark.staff]
        reaches[index][mark.staff] = _Reach(max(reach.above, 1 - depth), max(reach.below, depth + 1))
    distances = {
        mark.staff: distance / 2
        for mark in music.marks("staffFormat")
        if (distance := mark.tag.half_spaces("distance")) is not None
    }
    return [_stacked(each, staves, distances) for each in reaches]


def _bare(staff: Staff, date: Fraction) -> _Reach:
    clef = staff.clef.at(date)
    above, below = _G_CLEF if clef.is_shown and clef.shape.startswith("G") else (0, 4)
    above, below = above + _CLEF_OCTAVE * (clef.octaves > 0), below + _CLEF_OCTAVE * (clef.octaves < 0)
    return _Reach(above * staff.size, max(below, staff.lines - 1) * staff.size)


def _of_notes(symbol: Symbol, staff: Staff) -> _Reach:
    top_line = staff.clef.at(symbol.date).bottom_degree + 8
    depths = [(top_line - head.degree) / 2 for head in symbol.heads]
    high, low = min(depths), max(depths)
    rim = _HALF_ACCIDENTAL if any(head.accidental is not None for head in symbol.heads) else _HALF_HEAD
    stems = symbol.event.tags["stems"].name if "stems" in symbol.event.tags else "stemsAuto"
    if stems == "stemsAuto":
        stems = "stemsUp" if high + low > 4 else "stemsDown"
    stem = _STEM if symbol.value.base.denominator > 1 else rim
    above = (stem if stems == "stemsUp" else rim) - high
    below = (stem if stems == "stemsDown" else rim) + low
    return _Reach(above * staff.size, below * staff.size)


def _stacked(reaches: dict[int, _Reach], staves: Staves, distances: dict[int, float]) -> Heights:
    steps = []
    for upper, lower in pairwise(reaches):
        if upper in distances:
            steps.append(4 * staves[upper].size + distances[upper])
        else:
            below = reaches[upper].below + staves[upper].size
            steps.append(
                reaches[lower].above + (_LEAST_STAFF if below < _LEAST_STAFF else below + _BETWEEN_STAVES)
            )
    return (reaches[min(reaches)].above, *steps, reaches[max(reaches)].below)
