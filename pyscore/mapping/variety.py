"""Ways through a segment: the functions θ from [0, 1] to [0, 1], and the varieties that they make."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from pyscore.mapping.segment import Number, Segment, at_share

Theta = Callable[[Number], Number]

_BISECTIONS = 60


def linear(share: Number) -> Number:
    return share


@dataclass(frozen=True)
class Portion:
    """The θ that goes evenly from `low` to `high`: its variety is that part of the interval."""

    low: Number
    high: Number

    def __call__(self, share: Number) -> Number:
        return at_share(share, (self.low, self.high))


@dataclass(frozen=True)
class Accelerando:
    """The θ from written time to played time, when the tempo changes by the same step on every beat."""

    first_tempo: float
    last_tempo: float

    def __post_init__(self) -> None:
        if not min(self.first_tempo, self.last_tempo) > 0:
            raise ValueError("a tempo must be above 0")

    def __call__(self, share: Number) -> Number:
        growth = self.last_tempo / self.first_tempo - 1
        return math.log1p(growth * share) / math.log1p(growth) if growth else share


def invert(theta: Theta, value: Number) -> Number:
    """The least share at which a θ that never falls reaches `value`."""
    if theta is linear:
        return value
    if theta(0) >= value:
        return 0
    low, high = 0.0, 1.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if theta(middle) < value else (low, middle)
    return 1 if value == 1 or high == 1 else high


@dataclass(frozen=True)
class Variety:
    """A segment with a θ for each axis. An axis with no θ is linear, and a spare θ is ignored."""

    segment: Segment
    thetas: tuple[Theta, ...] = ()

    def at(self, share: Number) -> tuple[Number, ...]:
        thetas = (*self.thetas, *[linear] * len(self.segment))
        return tuple(at_share(theta(share), axis) for axis, theta in zip(self.segment, thetas, strict=False))

    @property
    def extent(self) -> Segment:
        """The segment that the variety covers, provided that each θ is monotonic."""
        return Segment(*((min(ends), max(ends)) for ends in zip(self.at(0), self.at(1), strict=True)))

    def is_congruent(self, other: Variety) -> bool:
        return self.thetas == other.thetas
