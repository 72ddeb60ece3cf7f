"""Half-open intervals of dates, and which of them a move enters or leaves."""

import math
from bisect import bisect_left, bisect_right, insort
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

_MOST_WALKED = 16  # boundaries; a longer jump looks at its two ends instead
_START = itemgetter(0)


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

    __slots__ = ("_by_length", "_touching", "boundaries")

    def __init__(self) -> None:
        self.boundaries: list[Fraction] = []
        self._touching: dict[Fraction, set[Interval]] = {}
        self._by_length: dict[int, list[tuple[float, Interval]]] = {}  # each in order of start

    def add(self, interval: Interval) -> None:
        if interval in self._touching.get(interval.start, ()):
            return
        insort(self._by_length.setdefault(_length_class(interval), []), (float(interval.start), interval))
        for boundary in interval:
            if boundary not in self._touching:
                self._touching[boundary] = set()
                insort(self.boundaries, boundary)
            self._touching[boundary].add(interval)

    def discard(self, interval: Interval) -> None:
        if interval not in self._touching.get(interval.start, ()):
            return
        alike = self._by_length[_length_class(interval)]
        del alike[bisect_left(alike, (float(interval.start), interval))]
        for boundary in interval:
            touching = self._touching[boundary]
            touching.discard(interval)
            if not touching:
                del self._touching[boundary]
                del self.boundaries[bisect_left(self.boundaries, boundary)]

    def zone(self, date: Fraction, *, just_below: bool = False) -> int:
        return (bisect_left if just_below else bisect_right)(self.boundaries, date)

    def crossings(self, old_zone: int, new_zone: int) -> list[Crossing]:
        """The intervals that hold one of the two zones and not the other, in interval order."""
        if abs(new_zone - old_zone) > _MOST_WALKED:
            old, new = self._holding(old_zone), self._holding(new_zone)
            return sorted(Crossing(interval, interval in new) for interval in old ^ new)
        changed: dict[Interval, bool] = {}
        for boundary in self.boundaries[min(old_zone, new_zone) : max(old_zone, new_zone)]:
            for interval in self._touching[boundary]:
                if changed.pop(interval, None) is None:  # both ends passed: jumped over
                    changed[interval] = (boundary == interval.start) == (new_zone > old_zone)
        return sorted(map(Crossing._make, changed.items()))

    def _holding(self, zone: int) -> set[Interval]:
        """The intervals that hold the zone. Each length class is searched only within its own length."""
        if not zone:
            return set()
        date, found = self.boundaries[zone - 1], set[Interval]()
        for power, alike in self._by_length.items():
            first = bisect_left(alike, float(date - Fraction(2) ** power), key=_START)
            near = alike[first : bisect_right(alike, float(date), key=_START)]
            found.update(interval for _, interval in near if interval.start <= date < interval.end)
        return found


def _length_class(interval: Interval) -> int:
    """The exponent of the least power of 2 that is above the interval's length."""
    return math.frexp(interval.end - interval.start)[1]
