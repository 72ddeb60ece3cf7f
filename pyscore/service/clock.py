"""The service's clock: which instant of the score is sounding now."""

import time
from collections import deque
from collections.abc import Callable
from fractions import Fraction

_ESTIMATES_KEPT = 20  # about a second
_SLEW = 0.001  # each estimate sets the clock back by this, or by a tenth of the gap if that is more


def whole_microseconds(seconds: float) -> Fraction:
    """Stamps are this coarse so that a log holds them exactly."""
    return Fraction(round(seconds * 1_000_000), 1_000_000)


class ScoreClock:
    """Runs on the monotonic clock. With an audio device, `follow` ties it to that device's samples."""

    def __init__(self, monotonic: Callable[[], float] = time.perf_counter) -> None:
        self._monotonic = monotonic
        self._estimates: deque[float] = deque(maxlen=_ESTIMATES_KEPT)
        self.zero = self._made_at = monotonic()

    def start(self, delay: float) -> None:
        self.zero = self._monotonic() + delay

    def now(self) -> float:
        return self._monotonic() - self.zero

    def reading(self) -> tuple[float, float]:
        """Seconds that no audio device bends, for displays to fit a line to, and their value at instant 0."""
        return self._monotonic() - self._made_at, self.zero - self._made_at

    def follow(self, zero: float) -> None:
        """Take an estimate of when the device played instant 0.

        Estimates err on the late side, so the earliest counts. A device that is ahead is caught up with at
        once, or commands would reach it late. One that has fallen behind is waited for gently.
        """
        self._estimates.append(zero)
        target = min(self._estimates)
        self.zero = min(target, self.zero + max(_SLEW, (target - self.zero) / 10))

    def forget_device(self) -> None:
        self._estimates.clear()
