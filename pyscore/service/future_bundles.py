"""A bound on the bundles that wait for their time tags. A sender with a wrong clock fills only its share."""

import heapq
from collections import Counter
from fractions import Fraction

MOST_MESSAGES = 100_000
MOST_BYTES = 32 << 20
FAR_SECONDS = 60
_ALL_SENDERS = 1.5  # shares

Sender = tuple[str, int]


class FutureBundles:
    """Far bundles are counted apart from near ones, since a sender may use a new port for each."""

    def __init__(self) -> None:
        self._waiting: list[tuple[Fraction, bool, Sender, int, int]] = []
        self._messages: Counter[tuple[bool, Sender | None]] = Counter()  # None stands for all senders
        self._bytes: Counter[tuple[bool, Sender | None]] = Counter()

    def admits(
        self, now: Fraction, due: Fraction, messages: int, size: int, sender: Sender = ("", 0)
    ) -> bool:
        """If it does, the bundle is counted until it is `due`."""
        while self._waiting and self._waiting[0][0] <= now:
            _, was_far, former, gone, freed = heapq.heappop(self._waiting)
            self._count(was_far, former, -gone, -freed)
        is_far = due - now > FAR_SECONDS
        for key, shares in (((is_far, sender), 1), ((is_far, None), _ALL_SENDERS)):
            if (
                self._messages[key] + messages > MOST_MESSAGES * shares
                or self._bytes[key] + size > MOST_BYTES * shares
            ):
                return False
        heapq.heappush(self._waiting, (due, is_far, sender, messages, size))
        self._count(is_far, sender, messages, size)
        return True

    def _count(self, is_far: bool, sender: Sender, messages: int, size: int) -> None:
        for key in ((is_far, sender), (is_far, None)):
            self._messages[key] += messages
            self._bytes[key] += size
            if not self._messages[key]:
                del self._messages[key], self._bytes[key]
