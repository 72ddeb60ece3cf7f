"""Half-open intervals of dates, and which of them a move enters or leaves."""

from bisect import bisect_left, bisect_right, insort
from fractions import Fraction
from typing import NamedTuple


class Interval(NamedTuple):
    start: Fraction
    end: Fraction


class Crossing(NamedTuple):
    interval: Interval
    entering: bool


class IntervalSet:
    """Intervals, indexed by their boundaries.

    The boundaries cut time into zones: zone n lies between `boundaries[n - 1]` and `boundaries[n]`.
    """

    __slots__ = ("_touching", "boundaries")

    def __init__(self) -> None:
        self.boundaries: list[Fraction] = []
        self._touching: dict[Fraction, set[Interval]] = {}

    def add(self, interval: Interval) -> None:
        for boundary in interval:
            if boundary not in self._touching:
                self._touching[boundary] = set()
                insort(self.boundaries, boundary)
            self._touching[boundary].add(interval)

    def discard(self, interval: Interval) -> None:
        for boundary in interval:
            touching = self._touching.get(boundary)
            if touching is None:
                continue
            touching.discard(interval)
            if not touching:
                del self._touching[boundary]
                del self.boundaries[bisect_left(self.boundaries, boundary)]

    def zone(self, date: Fraction, *, just_below: bool = False) -> int:
        return (bisect_left if just_below else bisect_right)(self.boundaries, date)

    def crossings(self, old_zone: int, new_zone: int) -> list[Crossing]:
        """The intervals that hold one of the two zones and not the other, in interval order."""
        changed: dict[Interval, bool] = {}
        for boundary in self.boundaries[min(old_zone, new_zone) : max(old_zone, new_zone)]:
            for interval in self._touching[boundary]:
                if changed.pop(interval, None) is None:  # both ends passed: jumped over
                    changed[interval] = (boundary == interval.start) == (new_zone > old_zone)
        return sorted(map(Crossing._make, changed.items()))
