"""Cues that wait for their instant, since the scheduler runs ahead."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from fractions import Fraction

_GRACE_SECONDS = 0.0003
_LONGEST_SLEEP_SECONDS = 0.02  # the clock may be set forward


class Cues:
    """The score's thread sends them. When it is busy, a second thread stands in."""

    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self._waiting: deque[tuple[float, Callable[[], None]]] = deque()
        self._sending, self._has_some = threading.Lock(), threading.Event()
        self._is_open = False

    def open(self) -> None:
        """Call once the clock has started."""
        self._is_open = True
        threading.Thread(target=self._stand_in, daemon=True).start()

    def defer(self, instant: Fraction, send: Callable[[], None]) -> None:
        self._waiting.append((float(instant), send))
        if not self._has_some.is_set():
            self._has_some.set()

    def send_due(self, now: float) -> float:
        """Returns the instant of the next one."""
        with self._sending:
            while self._waiting and self._waiting[0][0] <= now:
                self._waiting.popleft()[1]()
            return self._waiting[0][0] if self._waiting else math.inf

    def close(self) -> None:
        """Those that are left leave now."""
        self._is_open = False
        self._has_some.set()
        self.send_due(math.inf)

    def _stand_in(self) -> None:
        while self._has_some.wait() and self._is_open:
            self._has_some.clear()
            while self._is_open and (due := self.send_due(self._now())) < math.inf:
                time.sleep(min(max(due - self._now(), 0) + _GRACE_SECONDS, _LONGEST_SLEEP_SECONDS))
