"""Logical time: each action runs with the clock set to its own instant."""

import heapq
from collections.abc import Callable
from fractions import Fraction
from itertools import count

Action = Callable[[], None]


class Timer:
    """A scheduled action. It has none once it has run or been cancelled."""

    __slots__ = ("action",)

    def __init__(self, action: Action) -> None:
        self.action: Action | None = action


# The float orders nearly every pair, and spares the comparison of fractions.
_Entry = tuple[float, Fraction, bool, int, Timer]


class Scheduler:
    """Runs actions in order of instant, and ties in the order scheduled.

    `settle` is called when the actions of an instant have run, so that what they set off follows them all.
    An input runs after everything else at its instant. A live message, which arrives when that instant has
    been played, and the same message replayed from a log thus take the same place.
    """

    def __init__(self, settle: Action = lambda: None) -> None:
        self.now = Fraction(0)
        self._settle = settle
        self._queue: list[_Entry] = []
        self._order = count()
        self._cancelled = 0

    def at(self, instant: Fraction, action: Action, *, is_input: bool = False) -> Timer:
        """Schedule `action`. A past instant becomes now."""
        instant = max(instant, self.now)
        timer = Timer(action)
        heapq.heappush(self._queue, (float(instant), instant, is_input, next(self._order), timer))
        return timer

    def cancel(self, timer: Timer) -> None:
        if timer.action is None:
            return
        timer.action = None
        self._cancelled += 1
        if self._cancelled > 64 and self._cancelled * 2 > len(self._queue):
            self._queue = [entry for entry in self._queue if entry[4].action]
            heapq.heapify(self._queue)
            self._cancelled = 0

    def next_instant(self) -> Fraction | None:
        entry = self._first()
        return entry[1] if entry else None

    def advance(self, until: Fraction) -> None:
        """Run everything that is due up to and including `until`."""
        while (entry := self._first()) and entry[1] <= until:
            _, self.now, is_input, _, timer = heapq.heappop(self._queue)
            action, timer.action = timer.action, None
            assert action
            action()
            following = self._first()
            if is_input or not following or following[2] or following[1] != self.now:
                self._settle()
        if until > self.now:
            self.now = until

    def _first(self) -> _Entry | None:
        while self._queue and self._queue[0][4].action is None:
            heapq.heappop(self._queue)
            self._cancelled -= 1
        return self._queue[0] if self._queue else None
