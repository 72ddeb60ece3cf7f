"""The service's clock: which instant of the score is sounding now."""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from fractions import Fraction

STALL_SECONDS = 1.0
_BUSY_SHARE = 0.25  # a process that computed for less than this share of a gap was stopped or waiting
_ESTIMATES_KEPT = 20  # about a second's worth
_SLEW = 0.001  # each estimate sets the clock back by this, or by a tenth of the gap if that is more


def whole_microseconds(seconds: float) -> Fraction:
    """Round an input's stamp, so that a log can hold it exactly."""
    return Fraction(round(seconds * 1_000_000), 1_000_000)


def _seconds_suspended() -> float:
    """Linux stops its monotonic clock while the machine sleeps, and counts that time apart."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME) - time.monotonic()
    return 0.0


class ScoreClock:
    """Runs on the monotonic clock. With an audio device, `sync_to_device` ties it to that device's samples.

    A gap of over a second between two readings is a stall. The clock leaves the gap out, so that no thread
    sees the time that was lost.
    """

    def __init__(
        self,
        monotonic: Callable[[], float] = time.perf_counter,
        computed: Callable[[], float] = time.process_time,
        suspended: Callable[[], float] = _seconds_suspended,
    ) -> None:
        self._monotonic, self._computed, self._suspended = monotonic, computed, suspended
        self._estimates: deque[float] = deque(maxlen=_ESTIMATES_KEPT)
        self.zero = self._made_at = monotonic()
        self.next_due = math.inf  # the second of the score's next event
        self.resumed_at = -math.inf  # the second at which the clock went on after the latest stall
        self._lock, self._is_watching = threading.RLock(), False
        self._read_at = self._lost = self._computed_before = self._suspended_before = 0.0

    def start(self, delay: float) -> None:
        self.zero = self._monotonic() + delay

    def watch_for_stalls(self) -> None:
        """From now on, the clock must be read several times a second."""
        self._read_at, self._is_watching = self._monotonic(), True
        self._computed_before, self._suspended_before = self._computed(), self._suspended()

    def now(self) -> float:
        with self._lock:
            former, self._read_at = self._read_at, self._monotonic()
            if self._read_at - former > STALL_SECONDS and self._is_watching:
                self._leave_out(self._read_at - former)
            return self._read_at - self.zero

    def take_stall(self) -> float:
        """The seconds that were lost since the last call."""
        with self._lock:
            self.now()
            lost, self._lost, suspended = self._lost, 0.0, self._suspended()
            slept, self._suspended_before = suspended - self._suspended_before, suspended
            self._computed_before = self._computed()
        return lost + slept if slept > STALL_SECONDS else lost

    def reading(self) -> tuple[float, float]:
        """For displays: seconds on a steady clock that no device adjusts, and its value at instant 0."""
        with self._lock:
            self.now()
            return self._read_at - self._made_at, self.zero - self._made_at

    def sync_to_device(self, zero: float) -> None:
        """Take an estimate of when the device played instant 0.

        Estimates can only be late, so the earliest recent one counts. The clock jumps forward to a device
        that is ahead, or else commands would reach the device late. It slows gradually for a device that is
        behind.
        """
        with self._lock:
            self.now()
            if self._lost:  # the device does not know of the stall yet
                return
            self._estimates.append(zero)
            target = min(self._estimates)
            self.zero = min(target, self.zero + max(_SLEW, (target - self.zero) / 10))

    def forget_device(self) -> None:
        self._estimates.clear()

    def _leave_out(self, gap: float) -> None:
        # If the service was busy and not stopped, the sound played on, and was right until the next event.
        if self._computed() - self._computed_before > gap * _BUSY_SHARE:
            gap = min(gap, self._read_at - self.zero - self.next_due)
        if gap > STALL_SECONDS:
            self.zero, self._lost = self.zero + gap, self._lost + gap
            self.resumed_at = self._read_at - self.zero
            self.forget_device()
