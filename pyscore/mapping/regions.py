"""Rectangles tied to dates, and the text form in which large maps pass cheaply between processes."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

Time = TypeVar("Time", Fraction, float)


class Region(NamedTuple, Generic[Time]):
    """The dates from `start` up to `end` run from `left` to `right`."""

    left: float
    right: float
    top: float
    bottom: float
    start: Time
    end: Time


def across_at(region: Region[Time], date: Time) -> float:
    if date >= region.end:
        return region.right
    return region.left + (region.right - region.left) * (date - region.start) / (region.end - region.start)


def cut(region: Region[Time], start: Time, end: Time) -> Region[Time]:
    """The part of the region that lies between these dates."""
    start, end = max(start, region.start), min(end, region.end)
    return Region(across_at(region, start), across_at(region, end), region.top, region.bottom, start, end)


def pack_regions(regions: Iterable[Region[Fraction]]) -> str:
    """Writes one line for each region. Dates stay exact."""
    return "".join(
        f"{left:.9g} {right:.9g} {top:.9g} {bottom:.9g} {start} {end}\n"
        for left, right, top, bottom, start, end in regions
    )


def unpack_regions(packed: str, read_time: Callable[[int, int], Time]) -> list[Region[Time]]:
    """`read_time` is given a numerator and a denominator. Raises ValueError or ArithmeticError."""

    def time(text: str) -> Time:
        numerator, _, denominator = text.partition("/")
        return read_time(int(numerator), int(denominator or 1))

    return [
        Region(float(left), float(right), float(top), float(bottom), time(start), time(end))
        for left, right, top, bottom, start, end in map(str.split, packed.splitlines())
    ]
