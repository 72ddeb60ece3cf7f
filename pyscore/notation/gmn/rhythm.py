"""Durations to note values: split at bar lines, grouped in tuplets, and tied where need be."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import groupby

from pyscore.notation.gmn.music import Event
from pyscore.notation.gmn.symbols import Symbol, Tuplet, Value
from pyscore.notation.gmn.tags import Tag

_ONE = Fraction(1)
_LONGEST = Fraction(2)
_SHORTEST = Fraction(1, 1024)
_COARSE = Fraction(1, 32)
_GRACE = Fraction(1, 8)
_MOST_IN_TUPLET = 64
_LARGEST_COUNT = 999  # beyond it a tuplet says nothing, and plain values come near enough
_FORMAT = re.compile(r"(\d{1,3})(?::(\d{1,3}))?", re.ASCII)


@dataclass(slots=True)
class _Stretch:
    """The part of an event that lies in one bar. Its values add up to its duration times `scale`."""

    event: Event
    date: Fraction
    duration: Fraction
    tuplets: tuple[Tuplet, ...] = ()
    scale: Fraction = _ONE

    @property
    def odd_part(self) -> int:
        """The odd factor that still needs a tuplet in the denominator: 3 for a note of a triplet."""
        drawn = self.duration * self.scale if self.tuplets else self.duration
        return _odd_part(drawn.denominator)


def spell(events: Sequence[Event], edges: Sequence[Fraction]) -> list[Symbol]:
    """Splits a voice into symbols that cross no edge. Graces are attached to the symbol that follows them."""
    symbols: list[Symbol] = []
    for bar in _bars(events, edges):
        _group_written_tuplets(bar, 0)
        symbols += [symbol for stretch in bar for symbol in _symbols(stretch)]
    _attach_graces(events, symbols)
    return symbols


def nearest_value(length: Fraction, most_dots: int = 3) -> Value:
    """The value of this length if there is one, and otherwise the longest plain value within it."""
    base = _power_of_two_within(max(length, _SHORTEST))
    dotted = (Value(base, dots) for dots in range(most_dots + 1))
    return (
        Value(_LONGEST) if base > _LONGEST else next((v for v in dotted if v.length == length), Value(base))
    )


def _odd_part(number: int) -> int:
    return number // (number & -number)


def _power_of_two_within(length: Fraction) -> Fraction:
    power = Fraction(2) ** (length.numerator.bit_length() - length.denominator.bit_length())
    return power if power <= length else power / 2


def _bars(events: Sequence[Event], edges: Sequence[Fraction]) -> Iterator[list[_Stretch]]:
    bar: list[_Stretch] = []
    edge = Fraction(0)
    for event in events:
        date, end = event.date, event.end
        if end <= edge and event.duration:
            bar.append(_Stretch(event, date, event.duration))
            continue
        while date < end:
            if date >= edge:
                yield bar
                bar, edge = [], edges[bisect_right(edges, date)]
            stop = min(end, edge)
            bar.append(_Stretch(event, date, stop - date))
            date = stop
    yield bar


def _group_written_tuplets(stretches: list[_Stretch], depth: int) -> None:
    def tag_of(stretch: _Stretch) -> Tag | None:
        return stretch.event.tuplets[depth] if depth < len(stretch.event.tuplets) else None

    for tag, run in groupby(stretches, tag_of):
        group = list(run)
        if tag is None or depth > 2:
            _group_implied_tuplets(group)
        else:
            _apply_written_tuplet(tag, group, depth)
            _group_written_tuplets(group, depth + 1)


def _apply_written_tuplet(tag: Tag, group: list[_Stretch], depth: int) -> None:
    """The tag says what is printed. The durations say how the notes are drawn."""
    own = [stretch for stretch in group if len(stretch.event.tuplets) == depth + 1] or group
    odd = max(stretch.odd_part for stretch in own)
    printed = _FORMAT.search(tag.text("format"))
    count = int(printed[1]) if printed and int(printed[1]) else min(odd, _LARGEST_COUNT)
    total = sum(stretch.duration for stretch in group) * group[0].scale
    usual = int(printed[2] or 0) if printed else 0
    ratios = [Fraction(count, usual)] if usual else []
    ratios += [Fraction(count, _usual_count(count, total)), Fraction(odd, _usual_count(odd, _ONE))]

    def misfit(ratio: Fraction) -> tuple[bool, bool]:
        """Whether the notes would need further tuplets, and whether they would need ties."""
        drawn = [stretch.duration * stretch.scale * ratio for stretch in own]
        return (
            any(_odd_part(length.denominator) > 1 for length in drawn),
            any(nearest_value(length, 1).length != length for length in drawn),
        )

    ratio = min((ratio for ratio in ratios if Fraction(1, 2) < ratio < 2), key=misfit)
    _enclose(group, Tuplet(count, usual or _usual_count(count, total), bool(usual), tag), ratio)


def _usual_count(count: int, total: Fraction) -> int:
    """How many plain values, of the kind that `count` are played, fill the total."""
    odd = _odd_part(total.numerator) if _odd_part(total.denominator) == 1 else 1
    odd = odd if odd <= _LARGEST_COUNT else 1
    return odd << max((count // odd).bit_length() - 1, 0)


def _group_implied_tuplets(stretches: list[_Stretch]) -> None:
    odd_parts = [stretch.odd_part for stretch in stretches]
    start = 0
    while start < len(stretches):
        odd, stop = odd_parts[start], start + 1
        event = stretches[start].event
        if 1 < odd <= _LARGEST_COUNT and event.kind != "empty" and "displayDuration" not in event.tags:
            stop, usual = _end_of_tuplet(stretches, odd_parts, start), _usual_count(odd, _ONE)
            _enclose(stretches[start:stop], Tuplet(odd, usual), Fraction(odd, usual))
        start = stop


def _end_of_tuplet(stretches: list[_Stretch], odd_parts: list[int], start: int) -> int:
    """A tuplet ends where it adds up to plain values. Otherwise it holds the run of like notes."""
    odd, total = odd_parts[start], Fraction(0)
    limit = min(start + _MOST_IN_TUPLET, len(stretches))
    for index in range(start, limit):
        total += stretches[index].duration * stretches[index].scale
        if odd % odd_parts[index] or total > _LONGEST:
            break
        if _odd_part(total.denominator) == 1:
            return index + 1
    return next((index for index in range(start, limit) if odd_parts[index] != odd), limit)


def _enclose(group: list[_Stretch], tuplet: Tuplet, ratio: Fraction) -> None:
    for stretch in group:
        stretch.tuplets += (tuplet,)
        stretch.scale *= ratio


def _symbols(stretch: _Stretch) -> Iterator[Symbol]:
    event, date, left = stretch.event, stretch.date, stretch.duration
    drawn = left * stretch.scale if stretch.tuplets else left
    values: tuple[Value, ...]
    if imposed := _imposed_value(stretch):
        values = (imposed,)
    elif event.kind == "empty" and drawn <= _LONGEST:
        values = (nearest_value(drawn),)
    else:
        if _odd_part(drawn.denominator) > 1:  # no tuplet fits, and a trail of tiny values would not help
            drawn = drawn // _COARSE * _COARSE or nearest_value(drawn).base
        values = _tied_values(drawn, max(event.longest.dots, 2))
    for value in values[:-1]:
        duration = value.length / stretch.scale
        yield Symbol(event, date, duration, value, stretch.tuplets)
        date, left = date + duration, left - duration
    yield Symbol(event, date, left, values[-1], stretch.tuplets)


def _imposed_value(stretch: _Stretch) -> Value | None:
    event = stretch.event
    if not event.tags or stretch.duration != event.duration:
        return None
    if tag := event.tags.get("displayDuration"):
        top, bottom = int(tag.number("n") or 0), int(tag.number("d") or 0)
        if top > 0 and bottom > 0:
            value = nearest_value(Fraction(top, bottom))
            return Value(value.base, max(value.dots, min(int(tag.number("ndots") or 0), 3)))
    found = event.tuplets and re.fullmatch(r"/([1-9]\d{0,3})", event.tuplets[-1].text("dispNote"), re.ASCII)
    return nearest_value(Fraction(1, int(found[1]))) if found else None


@lru_cache(maxsize=1024)
def _tied_values(length: Fraction, most_dots: int) -> tuple[Value, ...]:
    """Values come longest first, and only the last is dotted, as in Guido. A tiny remainder is ignored."""
    values: list[Value] = []
    while not values or length >= _SHORTEST:
        values.append(nearest_value(length, most_dots))
        length -= values[-1].length
    return tuple(values)


def _attach_graces(events: Sequence[Event], symbols: list[Symbol]) -> None:
    """Final graces are attached to a symbol of no duration. A note of no duration counts as a grace."""
    graces: dict[Fraction, list[Symbol]] = {}
    for event in events:
        if not event.duration and event.kind == "note":
            length = min(event.longest.duration or _GRACE, _GRACE)
            graces.setdefault(event.date, []).append(
                Symbol(event, event.date, event.duration, nearest_value(length))
            )
    if not graces:
        return
    for symbol in symbols:
        symbol.graces = graces.pop(symbol.date, [])
    for date, last in graces.items():
        symbols.append(
            Symbol(Event(date, notes=last[0].event.notes), date, Fraction(0), Value(_GRACE), graces=last)
        )
