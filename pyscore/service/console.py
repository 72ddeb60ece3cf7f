"""What the service prints. A slow or closed terminal must not hold up the score."""

import contextlib
import queue
import sys
import threading
import time
from collections.abc import Callable
from typing import TextIO

from pyscore.script import printable

_MOST_QUEUED = 10_000


class Throttle:
    """Lets a burst through, and then a steady rate. `suppressed` counts the rest."""

    def __init__(self, burst: int, per_second: float, clock: Callable[[], float] = time.monotonic) -> None:
        self.suppressed = 0
        self._burst, self._per_second, self._clock = burst, per_second, clock
        self._credit, self._last = float(burst), clock()

    def admits(self) -> bool:
        now = self._clock()
        self._credit = min(self._burst, self._credit + (now - self._last) * self._per_second)
        self._last = now
        if self._credit < 1:
            self.suppressed += 1
            return False
        self._credit -= 1
        return True


class Console:
    def __init__(self) -> None:
        self._lines: queue.Queue[tuple[TextIO, str] | None] = queue.Queue(_MOST_QUEUED)
        self._errors = Throttle(burst=200, per_second=2)
        self._thread = threading.Thread(target=self._keep_printing, daemon=True)
        self._thread.start()

    def say(self, text: str) -> None:
        self._put((sys.stdout, text))

    def complain(self, text: str) -> None:
        if self._errors.admits():
            self._report_suppressed()
            self._put((sys.stderr, text))

    def alert(self, text: str) -> None:
        """Print a fault of the service itself. A flood of other errors cannot hide the fault."""
        self._put((sys.stderr, text))

    def close(self) -> None:
        self._report_suppressed()
        self._put(None)
        self._thread.join(1.0)

    def _report_suppressed(self) -> None:
        if self._errors.suppressed:
            self._put((sys.stderr, f"({self._errors.suppressed} more errors are not shown)"))
            self._errors.suppressed = 0

    def _put(self, line: tuple[TextIO, str] | None) -> None:
        with contextlib.suppress(queue.Full):
            self._lines.put_nowait(line)

    def _keep_printing(self) -> None:
        while line := self._lines.get():
            with contextlib.suppress(OSError, ValueError):
                print(printable(line[1]), file=line[0], flush=True)
