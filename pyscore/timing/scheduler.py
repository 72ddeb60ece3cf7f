"""Logical time: each action runs with the clock set to its own instant."""

import heapq
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import count

Action = Callable[[], None]


class Timer:
    """A scheduled action. `action` is None once the timer has run or been cancelled."""

    __slots__ = ("action", "is_input")

    def __init__(self, action: Action, is_input: bool) -> None:
        self.action: Action | None = action
        self.is_input = is_input


# The float orders nearly every pair, and spares the comparison of fractions.
_Entry = tuple[float, Fraction, bool, int, Timer]


class Scheduler:
    """Runs actions in order of instant, and ties in the order scheduled.

    `settle` is called after the actions of an instant have run, so that their effects follow them all.
    An input runs after everything else at its instant. A live message arrives after its instant has been
    played, so this rule gives a message that is replayed from a log the same place.
    """

    def __init__(self, settle: Action = lambda: None) -> None:
        self.now = Fraction(0)
        self._settle = settle
        self._queue: list[_Entry] = []
        self._order = count()
        self._cancelled = 0
        self._has_some_now = False
        self._input: float = math.inf  # the number of the scheduled input that is running
        self._last_admitted: float | None = None  # the number of the input that is holding later inputs back
        self._held: list[_Entry] = []

    def at(
        self, instant: Fraction, action: Action, *, is_input: bool = False, is_last: bool = False
    ) -> Timer:
        """Schedules `action`. A past instant becomes now. With `is_last`, it sorts with the inputs."""
        if instant <= self.now:
            instant, self._has_some_now = self.now, True
        timer = Timer(action, is_input)
        heapq.heappush(self._queue, (float(instant), instant, is_input or is_last, next(self._order), timer))
        return timer

    def cancel(self, timer: Timer | None) -> None:
        if not (timer and timer.action):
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
            _, instant, is_last, number, timer = entry
            if is_last and self._last_admitted is not None:
                if timer.is_input and number > self._last_admitted:
                    self._held.append(heapq.heappop(self._queue))
                    continue
                if instant == until:
                    break
            heapq.heappop(self._queue)
            self.now, action, timer.action = instant, timer.action, None
            self._input = number if timer.is_input else math.inf
            assert action
            action()
            following = self._first()
            if is_last or not following or following[2] or following[1] != self.now:
                self._settle()
        self._input = math.inf
        if until > self.now:
            self.now = until

    def finish_instant(self) -> None:
        """Run what has been scheduled for now."""
        if self._has_some_now:
            self._has_some_now = False
            self.advance(self.now)

    @contextmanager
    def holding_inputs(self) -> Iterator[None]:
        """Use this while an action lets time pass. Inputs that were scheduled after the action wait until
        it ends, and so do inputs at the very instant where the action resumes.
        """
        self._last_admitted = running = self._input
        try:
            yield
        finally:
            self._input, self._last_admitted, self._has_some_now = running, None, True
            while self._held:
                heapq.heappush(self._queue, (float(self.now), self.now, *self._held.pop()[2:]))

    def _first(self) -> _Entry | None:
        while self._queue and self._queue[0][4].action is None:
            heapq.heappop(self._queue)
            self._cancelled -= 1
        return self._queue[0] if self._queue else None
