"""Octave lines. A line holds for its staff over a stretch of time, whichever voice has the tag."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from math import inf
from typing import NamedTuple

from pyscore.notation.gmn.symbols import Head, Symbol
from pyscore.notation.gmn.tags import Tag

_Moment = tuple[Fraction, float]  # a date, and a rank that is negative for the graces before it


class OctaveLine(NamedTuple):
    tag: Tag
    staff: int
    octaves: int
    first: Symbol
    last: Symbol


class _Placed(NamedTuple):
    moment: _Moment
    symbol: Symbol
    head: Head


class _Range(NamedTuple):
    start: _Moment
    stop: _Moment
    tag: Tag


def place_octave_lines(voices: Iterable[Sequence[Symbol]]) -> list[OctaveLine]:
    """Sets each head's `octaves`. Where two lines overlap, the earlier line holds until it ends."""
    heads: defaultdict[int, list[_Placed]] = defaultdict(list)
    ranges: defaultdict[int, list[_Range]] = defaultdict(list)
    for symbols in voices:
        for (tag, staff), group in groupby(_placed(symbols), _tag_and_staff):
            run = list(group)
            heads[staff] += run
            if tag and _octaves(tag) and tag.flag("hidden"):
                for placed in run:
                    placed.head.octaves = _octaves(tag)
            elif tag and _octaves(tag):
                (date, rank), last, _ = run[-1]
                ranges[staff].append(
                    _Range(run[0].moment, (date, rank + 1) if rank else (last.end, -inf), tag)
                )
    return [line for staff in ranges for line in _lines(staff, heads[staff], ranges[staff])]


def _octaves(tag: Tag) -> int:
    return max(-3, min(int(tag.number("i") or 0), 3))


def _tag_and_staff(placed: _Placed) -> tuple[Tag | None, int]:
    return placed.symbol.event.tags.get("octava"), placed.head.note.staff


def _placed(symbols: Sequence[Symbol]) -> Iterator[_Placed]:
    for main in symbols:
        for rank, symbol in enumerate((*main.graces, main), -len(main.graces)):
            yield from (_Placed((main.date, rank), symbol, head) for head in symbol.heads + symbol.alternates)


def _lines(staff: int, heads: list[_Placed], ranges: list[_Range]) -> Iterator[OctaveLine]:
    waiting = deque(sorted(ranges, key=lambda each: each.start))

    def range_over(placed: _Placed) -> _Range | None:
        while waiting and waiting[0].stop <= placed.moment:
            waiting.popleft()
        return waiting[0] if waiting and waiting[0].start <= placed.moment else None

    for over, group in groupby(sorted(heads, key=lambda placed: placed.moment), range_over):
        if over:
            run = list(group)
            for placed in run:
                placed.head.octaves = _octaves(over.tag)
            yield OctaveLine(over.tag, staff, _octaves(over.tag), run[0].symbol, run[-1].symbol)
