"""A bound on the bundles that wait for their time tags."""

import heapq
from fractions import Fraction

MOST_MESSAGES = 100_000
MOST_BYTES = 32 << 20


class FutureBundles:
    def __init__(self) -> None:
        self._waiting: list[tuple[Fraction, int, int]] = []
        self._messages = self._bytes = 0

    def admits(self, now: Fraction, due: Fraction, messages: int, size: int) -> bool:
        """If it does, the bundle is counted until it is `due`."""
        while self._waiting and self._waiting[0][0] <= now:
            _, gone, freed = heapq.heappop(self._waiting)
            self._messages, self._bytes = self._messages - gone, self._bytes - freed
        if self._messages + messages > MOST_MESSAGES or self._bytes + size > MOST_BYTES:
            return False
        heapq.heappush(self._waiting, (due, messages, size))
        self._messages, self._bytes = self._messages + messages, self._bytes + size
        return True
