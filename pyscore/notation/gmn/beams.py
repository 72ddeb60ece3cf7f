"""Which symbols share a beam: the symbols in a \\beam tag, or else the symbols of one beat."""

from bisect import bisect_right
from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, groupby

from pyscore.notation.gmn.bars import Bars, date_after
from pyscore.notation.gmn.signatures import Meter
from pyscore.notation.gmn.staves import Staff
from pyscore.notation.gmn.symbols import Symbol, Tuplet

_NO_METER = Meter((((1,), 4),))


def join_beams(symbols: Sequence[Symbol], staff: Staff, bars: Bars) -> None:
    beats = _Beats(symbols, staff, bars)
    for key, run in groupby(symbols, beats.group_of):
        group = _trimmed(list(run)) if key else []
        if len(group) > 1:
            beam = object()
            for symbol in group:
                symbol.beam = beam


def _trimmed(group: list[Symbol]) -> list[Symbol]:
    """A beam starts and ends on a note."""
    notes = [index for index, symbol in enumerate(group) if symbol.event.kind == "note"]
    return group[notes[0] : notes[-1] + 1] if notes else []


class _Beats:
    def __init__(self, symbols: Sequence[Symbol], staff: Staff, bars: Bars) -> None:
        self._staff = staff
        self._bars = bars
        self._first_bar_end = next(iter(bars.of_staff[staff][1:2]), None)
        self._tuplet_ends = {symbol.tuplets[0]: symbol.end for symbol in symbols if symbol.tuplets}
        self._tuplet_groups: dict[Tuplet, Hashable] = {}
        self._latest: tuple[Fraction, Fraction] | None = None
        self._valid_until = Fraction(0)

    def group_of(self, symbol: Symbol) -> Hashable:
        """A key that is equal for neighbours under one beam, and None for a symbol with no beam."""
        tags = symbol.event.tags
        if not symbol.duration or ("tremolo" in tags and tags["tremolo"].text("pitch")):
            return None
        if "stems" in tags and tags["stems"].name == "stemsOff":
            return None
        if tag := tags.get("beam"):
            return tag, self._bars.bar_start(self._staff, symbol.date)
        mode = tags["beams"].name if "beams" in tags else "beamsAuto"
        if mode == "beamsOff" or symbol.value.base.denominator <= 4:
            return None
        if symbol.event.kind != "note" and mode != "beamsFull":
            return None
        return self._group_of_tuplet(symbol) if symbol.tuplets else self._beat(symbol.date)

    def _group_of_tuplet(self, symbol: Symbol) -> Hashable:
        """A short tuplet shares the beam of its beat. A long or tagged tuplet has its own beam."""
        tuplet = symbol.tuplets[0]
        if tuplet not in self._tuplet_groups:
            beat = self._beat(symbol.date)
            is_alone = tuplet.tag or self._tuplet_ends[tuplet] > beat[1]
            self._tuplet_groups[tuplet] = tuplet if is_alone else beat
        return self._tuplet_groups[tuplet]

    def _beat(self, date: Fraction) -> tuple[Fraction, Fraction]:
        """The start of the bar and the end of the beat."""
        if not self._latest or date >= self._valid_until:
            self._latest = self._find_beat(date)
            self._valid_until = date_after(self._bars.of_staff[self._staff], date, self._latest[1])
        return self._latest

    def _find_beat(self, date: Fraction) -> tuple[Fraction, Fraction]:
        meter = self._staff.meter.at(date)
        bar = origin = self._bars.bar_start(self._staff, date)
        if meter and not bar and self._is_upbeat(meter):
            origin = (self._first_bar_end or 0) - meter.length
        ends = _beat_ends(meter or _NO_METER)
        offset = (date - origin) % ends[-1]
        return bar, date - offset + ends[bisect_right(ends, offset)]

    def _is_upbeat(self, meter: Meter) -> bool:
        end = self._first_bar_end
        return end is not None and end < self._bars.cuts[-1] and end < meter.length


@lru_cache(maxsize=64)
def _beat_ends(meter: Meter) -> list[Fraction]:
    return list(accumulate(meter.beats()))
