"""The widths and heights that the Guido engine gives to music. Lengths are in staff spaces.

Guido joins the onsets of a line with springs, and pulls on the line until it is as wide as the page.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import pairwise, zip_longest
from math import inf, log
from operator import add
from typing import NamedTuple

from pyscore.notation.gmn.music import Event, Music, Voice
from pyscore.notation.gmn.signatures import Key
from pyscore.notation.gmn.staves import Staff, Staves
from pyscore.notation.gmn.syllables import syllables_of
from pyscore.notation.gmn.symbols import Symbol

CM_PER_SPACE = 0.2109

_HEAD, _ACCIDENTAL, _DOT, _FLAG, _LETTER = 1.2, 1.1, 0.8, 0.8, 1.0
_CLEF, _KEY_ACCIDENTAL, _METER = 3.8, 1.1, 1.9
_AFTER_BAR_LINE = 2.14
_CLEARANCE = 1.3  # Guido lets notes touch, and Verovio does not
_SHORTEST_WITHOUT_FLAG = Fraction(1, 4)

_STEM, _HALF_HEAD, _HALF_ACCIDENTAL = 3.5, 0.5, 1.5
_G_CLEF = (1.1, 5.7)
_CLEF_OCTAVE = 1.5
_WORDS = {"text": 4.5, "lyrics": 5.5, "intensity": 6.5}  # how far under the top line each stands
_LEAST_STAFF, _BETWEEN_STAVES = 6, 1

# From the top of a line to the top of its first staff, from there to the next, and so on to the foot.
Heights = tuple[float, ...]


class Width(NamedTuple):
    """A width at the usual tension. The `elastic` part grows with the tension, and the `rigid` does not.

    Signs touch below the `least` width. `words` is room for text, which we draw and Guido does not count.
    """

    rigid: float = 0
    elastic: float = 0
    least: float = 0
    words: float = 0

    @property
    def natural(self) -> float:
        return self.rigid + self.elastic

    def tension(self, line: float) -> float:
        """The tension that fits the music to a line of this width, where 1 is the usual."""
        return (line - self.rigid) / self.elastic

    def plus(self, other: "Width") -> "Width":
        return Width(*map(add, self, other))


BAR_LINE = Width(0, _AFTER_BAR_LINE, 1)


def note_width(duration: float) -> float:
    return 15 * log(1.1 * (1 + duration))


def opening_width(staves: Collection[Staff], date: Fraction) -> Width:
    """The width of the clef and the key that open a line, and of the names before the first line."""
    rigid = _CLEF + max(_key_width(staff.key.at(date)) for staff in staves)
    names = max(_text_width(staff.name.text("name")) if staff.name and not date else 0 for staff in staves)
    return Width(rigid, _AFTER_BAR_LINE, names + rigid + 1, names)


def measure_widths(
    voices: Mapping[Voice, Sequence[Symbol]], staves: Iterable[Staff], cuts: Sequence[Fraction]
) -> list[Width]:
    """The width of each measure between the cuts, without its bar line."""
    edges = [float(cut) for cut in cuts]
    dates = sorted({float(symbol.date) for symbols in voices.values() for symbol in symbols}.union(edges))
    columns = [_Column(later - date) for date, later in pairwise(dates)]
    for voice, symbols in voices.items():
        _fill(columns, dates, [symbol for symbol in symbols if symbol.duration], _word_widths(voice))
    for date, width in _signatures(staves).items():
        columns[min(bisect_left(dates, float(date)), len(columns) - 1)].signs += width
    return [
        reduce(Width.plus, (column.width() for column in columns[first:stop]), Width())
        for first, stop in pairwise(bisect_left(dates, edge) for edge in edges)
    ]


@dataclass(slots=True)
class _Column:
    """The space from one onset to the next, on any staff."""

    gap: float
    shortest: float = inf  # the shortest duration that sounds across the gap
    notes: float = 0
    words: float = 0
    signs: float = 0  # graces and signatures, which stand before the notes

    def width(self) -> Width:
        duration = self.gap if self.shortest == inf else self.shortest
        spring = note_width(duration) * self.gap / duration
        least = self.signs + max(self.notes * _CLEARANCE, self.words)
        words = max(self.words - max(spring, self.notes), 0)
        if self.notes > spring:
            return Width(self.signs + self.notes, 0, least, words)
        return Width(self.signs, spring, least, words)


def _fill(
    columns: list[_Column], dates: list[float], symbols: list[Symbol], words: dict[Event, float]
) -> None:
    for symbol, after in zip_longest(symbols, symbols[1:]):
        first, duration = bisect_left(dates, float(symbol.date)), float(symbol.duration)
        room = _own_room(symbol) + (_accidental_room(after) if after else 0)
        for column in columns[first : bisect_left(dates, float(symbol.end), first)]:
            column.shortest = min(column.shortest, duration)
            column.notes = max(column.notes, room * column.gap / duration)
            column.words = max(column.words, words.get(symbol.event, 0) * column.gap / duration)
        if symbol.graces and first < len(columns):
            graces = sum(_HEAD + _accidental_room(grace) for grace in symbol.graces)
            columns[first].signs = max(columns[first].signs, graces)


def _word_widths(voice: Voice) -> dict[Event, float]:
    """The width of the syllable or chord name at each event."""
    texts = []
    for mark in voice.marks:
        if mark.tag.name == "lyrics":
            texts += [(syllable.event, syllable.text) for syllable in syllables_of(voice, mark)]
        elif mark.tag.name == "harmony" and mark.first < len(voice.notes):
            texts.append((voice.notes[mark.first].event, mark.tag.text("text")))
    return {event: _text_width(text) for event, text in sorted(texts, key=lambda pair: len(pair[1]))}


def _text_width(text: str) -> float:
    return _LETTER * (max(map(len, text.split("\n"))) + 1) if text else 0


def _own_room(symbol: Symbol) -> float:
    if symbol.event.kind == "empty":
        return 0
    has_flag = symbol.heads and symbol.beam is None and symbol.value.base < _SHORTEST_WITHOUT_FLAG
    return _HEAD + max(_DOT * symbol.value.dots, _FLAG if has_flag else 0)


def _accidental_room(symbol: Symbol) -> float:
    return _ACCIDENTAL * min(sum(head.accidental is not None for head in symbol.heads), 2)


def _signatures(staves: Iterable[Staff]) -> dict[Fraction, float]:
    """The room for meters, and for changes of clef and key."""
    widths: defaultdict[Fraction, float] = defaultdict(float)
    for staff in staves:
        own: defaultdict[Fraction, float] = defaultdict(float)
        for date in staff.clef.dates[1:]:
            own[date] += _CLEF
        for date in staff.key.dates[1:]:
            own[date] += sum(1 + _key_width(key) for key in (staff.key.before(date), staff.key.at(date)))
        for date, meter in zip(staff.meter.dates, staff.meter.values, strict=True):
            own[date] += _METER * len(meter.parts) if meter and meter.is_shown else 0
        for date, width in own.items():
            widths[date] = max(widths[date], width)
    return widths


def _key_width(key: Key) -> float:
    count = len(key.free) or abs(key.fifths)
    return _KEY_ACCIDENTAL * count + 0.5 if count else 0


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
