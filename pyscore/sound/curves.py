"""Values that change on given samples, computed a stretch at a time."""

import math
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]
Time = TypeVar("Time", bound=float)  # samples or seconds

STRETCH = 4096  # Python costs by the call and not by the sample, so curves are computed in bulk
_FALL = 0.001  # 60 dB
_DECAYS_TO_SILENCE = 2  # 120 dB


class Segment(NamedTuple, Generic[Time]):
    """A straight line from `initial` to `final`, which then holds."""

    start: Time
    end: Time
    initial: float
    final: float

    def at(self, time: Time) -> float:
        if time >= self.end:
            return self.final
        return self.initial + (self.final - self.initial) * (time - self.start) / (self.end - self.start)


class Ramp:
    """A value that steps or glides in straight lines. Each move starts from the value reached so far."""

    def __init__(self, value: float, start: int) -> None:
        self._segments = [Segment(start, start, value, value)]

    @property
    def steady_from(self) -> int:
        return self._segments[-1].end

    def move(self, sample: int, value: float, length: int) -> None:
        self._segments.append(Segment(sample, sample + length, self._segments[-1].at(sample), value))

    def at(self, position: int) -> float:
        """Here and in `render`, `position` must never go back."""
        self.forget_before(position)
        return self._segments[0].at(max(position, self._segments[0].start))

    def render(self, position: int, count: int) -> Samples | float:
        """Returns the next `count` values, or one float if the value holds still."""
        self.forget_before(position)
        if len(self._segments) == 1 and self.steady_from <= position:
            return float(self._segments[0].final)
        values = np.full(count, float(self._segments[0].initial))
        for start, end, initial, final in self._segments:
            first, last = (min(max(0, sample - position), count) for sample in (start, end))
            if first < last:
                elapsed = np.arange(position + first - start, position + last - start)
                values[first:last] = initial + elapsed * ((final - initial) / (end - start))
            values[last:] = final
        return values

    def forget_before(self, position: int) -> None:
        while len(self._segments) > 1 and self._segments[1].start <= position:
            del self._segments[0]


class Envelope:
    """A straight attack, an exponential decay and a straight release. Lengths are in samples."""

    def __init__(self, onset: int, attack: int, decay: int) -> None:
        self._peak, self._decay = onset + attack, decay
        self._opening = Ramp(0.0, onset)
        self._opening.move(onset, 1.0, attack)
        self.silent_from = self._peak + decay * _DECAYS_TO_SILENCE if decay else None

    @property
    def steady_from(self) -> int:
        return max(self._opening.steady_from, self.silent_from or self._peak)

    def release(self, sample: int, length: int) -> None:
        self._opening.move(sample, 0.0, length)
        self.silent_from = (
            sample + length if self.silent_from is None else min(self.silent_from, sample + length)
        )

    def render(self, position: int, count: int) -> Samples | float:
        opening = self._opening.render(position, count)
        if not self._decay:
            return opening
        rising = min(max(self._peak - position, 0), count)
        decayed = np.ones(count)
        decayed[rising:] = _decay_shape(self._decay, max(count, STRETCH))[: count - rising]
        decayed *= opening * _FALL ** (max(position - self._peak, 0) / self._decay)
        return decayed


def pan_gains(pan: Samples | float) -> tuple[Samples | float, Samples | float]:
    """Left and right gains. The nearer side stays at 1, and the other falls as in a constant-power pan."""
    if isinstance(pan, float):
        left, right = (min(1.0, math.sqrt(2) * math.sin((1 + side) * math.pi / 4)) for side in (-pan, pan))
        return left, right
    lefts, rights = (np.minimum(1.0, math.sqrt(2) * np.sin((1 + side) * math.pi / 4)) for side in (-pan, pan))
    return lefts, rights


@lru_cache(maxsize=128)
def _decay_shape(decay: int, count: int) -> Samples:
    shape: Samples = np.exp(np.arange(count) * (math.log(_FALL) / decay))
    return shape
