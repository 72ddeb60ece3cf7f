"""A half-open box in any number of dimensions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import starmap
from operator import eq

Number = int | float | Fraction
Point = Sequence[Number]


class Segment(tuple[tuple[Number, Number], ...]):
    """`Segment((0, 4), (1, 2))` is [0, 4[ by [1, 2[. Integers and fractions stay exact."""

    __slots__ = ()

    def __new__(cls, *intervals: tuple[Number, Number]) -> Segment:
        if not intervals:
            raise ValueError("a segment needs an interval")
        for start, end in intervals:
            if not start <= end:
                raise ValueError(f"[{start}, {end}[ ends before it starts")
        return super().__new__(cls, intervals)

    def __getnewargs__(self) -> tuple[tuple[Number, Number], ...]:
        return tuple(self)

    def __repr__(self) -> str:
        return f"Segment({', '.join(map(repr, self))})"

    def __str__(self) -> str:
        return " ".join(f"[{start}, {end}[" for start, end in self)

    def __and__(self, other: Segment) -> Segment:
        shared = ((max(a, c), min(b, d)) for (a, b), (c, d) in zip(self, other, strict=True))
        return Segment(*((start, max(start, end)) for start, end in shared))

    @property
    def is_empty(self) -> bool:
        return any(starmap(eq, self))

    def holds(self, point: Point) -> bool:
        return all(start <= value < end for (start, end), value in zip(self, point, strict=True))

    def includes(self, other: Segment) -> bool:
        return all(a <= c and d <= b for (a, b), (c, d) in zip(self, other, strict=True)) or other.is_empty


def share_of(value: Number, interval: tuple[Number, Number]) -> Number:
    """How far through the interval `value` is: 0 at its start and 1 at its end."""
    part, whole = value - interval[0], interval[1] - interval[0]
    return Fraction(part, whole) if isinstance(part, int) and isinstance(whole, int) else part / whole


def at_share(share: Number, interval: tuple[Number, Number]) -> Number:
    start, end = interval
    # A share of 1 returns `end` itself, so that rounding leaves no gap between adjoining pieces.
    return end if share == 1 else start + share * (end - start)
