"""MEI measures: the voices that each staff holds in them, and the time that Verovio counts for them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from pyscore.notation.gmn.staves import Staff
from pyscore.notation.gmn.symbols import Symbol

# Verovio's fractions are of 32-bit integers, and it multiplies their denominators to add or compare them.
_LARGEST_PRODUCT = 2**31 - 1
_TICKS = 768  # to a whole note, where dates are rounded
_SPACING_POWER = 0.6  # Verovio's room for a note is this power of its duration
_SLACK, _LEAST_TENSION = 0.85, 0.3


class Layer(NamedTuple):
    voice: int
    symbols: list[Symbol]


@dataclass
class Measure:
    """The layers of a staff are in order from the top."""

    start: Fraction
    end: Fraction
    layers: defaultdict[Staff, list[Layer]] = field(default_factory=lambda: defaultdict(list))
    ticks: dict[Fraction, int] = field(default_factory=dict)  # by date, if they are rounded
    pace: float = 1  # the time that Verovio counts, over the true time

    def counted(self, start: Fraction, duration: Fraction) -> Fraction:
        """The duration that Verovio is given."""
        if not self.ticks:
            return duration
        return Fraction(self.ticks[start + duration] - self.ticks[start], _TICKS)

    def symbols(self) -> Iterable[Symbol]:
        return (symbol for layers in self.layers.values() for layer in layers for symbol in layer.symbols)

    def dates(self) -> set[Fraction]:
        return {
            self.start,
            self.end,
            *(date for symbol in self.symbols() for date in (symbol.date, symbol.end)),
        }


def set_stem_sides(layers: list[Layer]) -> None:
    """Where voices sound together on a staff, the upper ones point up and the lower ones down."""
    layers.sort(key=_stem_rank)
    shown = [[symbol for symbol in layer.symbols if symbol.event.kind != "empty"] for layer in layers]
    shown = [symbols for symbols in shown if symbols]
    spans = sorted((symbols[0].date, symbols[-1].end) for symbols in shown)
    if any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
        for place, symbols in enumerate(shown):
            for symbol in symbols:
                symbol.side = "above" if 2 * place < len(shown) else "below"


def _stem_rank(layer: Layer) -> int:
    stems = [symbol.event.tags["stems"].name for symbol in layer.symbols if "stems" in symbol.event.tags]
    return ("stemsDown" in stems) - ("stemsUp" in stems)


def round_dates(
    measures: Sequence[Measure], other_dates: Sequence[set[Fraction]], tensions: Sequence[float]
) -> None:
    """Gives Verovio ticks in place of dates where needed. The ticks keep the order and the proportions.

    Fine dates would overflow in Verovio, and may crash it. Verovio also squeezes a tight line evenly, so
    accidentals run into notes. Given shorter durations, it sets the line closer and keeps signs apart.
    """
    if min(tensions) >= 1 and not any(map(_overflows, measures, other_dates)):
        return
    for measure, others, tension in zip(measures, other_dates, tensions, strict=True):
        if tension < 1:
            measure.pace = (_SLACK * max(tension, _LEAST_TENSION)) ** (1 / _SPACING_POWER)
        tick = -1
        for date in sorted(measure.dates() | others):
            tick = measure.ticks[date] = max(tick + 1, round((date - measure.start) * _TICKS * measure.pace))


def _overflows(measure: Measure, others: set[Fraction]) -> bool:
    start, length = measure.start, measure.end - measure.start
    denominators = [length.denominator, *((date - start).denominator for date in others)]
    for symbol in measure.symbols():
        offset = symbol.date if start.denominator == 1 else symbol.date - start
        denominators += offset.denominator, symbol.duration.denominator * (2 if symbol.alternates else 1)
    finest = max(denominators)
    # Verovio counts in whole notes inside a measure, and in quarters from the start of the music.
    inside = finest * finest * (int(length) + 1) * 4
    overall = (4 * start).denominator * finest * (int(4 * measure.end) + 1)
    return max(inside, overall) > _LARGEST_PRODUCT
