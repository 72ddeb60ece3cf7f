"""How long before a deadline the score's thread stops sleeping."""

import math
from collections import deque

LEAST_MARGIN = 0.0003
_MOST_MARGIN = 0.01
_SLEEPS_KEPT = 400
_CAUTION = 4  # a processor that was slow to wake is unsteady for a while after it
_MOST_AWAKE = 1 / 3  # of the time


class Waking:
    """A thread wakes late: by a tenth of a millisecond, or on a virtual machine by several."""

    def __init__(self) -> None:
        self._overslept: deque[float] = deque(maxlen=_SLEEPS_KEPT)
        self._margin, self._last_deadline, self._deadline = LEAST_MARGIN, -math.inf, -math.inf

    def note(self, asked: float, slept: float) -> None:
        if slept >= asked > 0:
            self._overslept.append(slept - asked)
            self._margin = min(_CAUTION * max(self._overslept), _MOST_MARGIN)

    def time_to_wake(self, deadline: float, now: float) -> float:
        if self._deadline <= now:
            self._last_deadline = self._deadline
        self._deadline = deadline
        return deadline - max(min(self._margin, (deadline - self._last_deadline) * _MOST_AWAKE), LEAST_MARGIN)
