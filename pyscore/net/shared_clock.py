"""A display's estimate of the score's clock: a line fitted through probes, and corrected without jumps."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

_SECONDS_KEPT = 60.0
_DRIFTS = np.linspace(-0.001, 0.001, 2001)
_USUAL_DRIFT = 0.0002  # four times the drift of a poor crystal
_LEAST_JITTER = 0.00001
_STEADY_JITTER = 0.002  # a link with more jitter than this is probed more often
_FEWEST_PROBES = 4
_FIRST_PROBES = 32  # before so many probes, the estimate is rough, and corrections are not slewed
_SLEW_SECONDS = 0.25
_FASTEST_SLEW = 0.1
_LARGEST_SLEWED = 1.0  # seconds; a larger error means that a machine has slept


class _Line(NamedTuple):
    """The remote clock is ahead by offset + drift * local, give or take the margin."""

    margin: float
    offset: float
    drift: float
    jitter: float


class Reading(NamedTuple):
    """The estimate at one moment. It is immutable, so another thread may use it."""

    since: float
    offset: float
    drift: float
    lag: float  # how far the shown time was behind the estimate, at `since`
    margin: float
    round_trip: float

    def instant(self, local: float) -> float:
        return local + self.offset + self.drift * (local - self.since) - self._lag_at(local)

    def error(self, local: float) -> float:
        """A bound on the error. The bound is reached only if all the network's delay is in one direction."""
        return self.margin + abs(self._lag_at(local))

    def _lag_at(self, local: float) -> float:
        seconds = max(_SLEW_SECONDS, abs(self.lag) / _FASTEST_SLEW)
        return self.lag * math.exp(-max(local - self.since, 0.0) / seconds)


class SharedClock:
    """A probe bounds the offset from above on its way out, and from below on its way back.

    A line that keeps clear of all those bounds rests on the quickest trips in each direction.
    """

    def __init__(self) -> None:
        self.reading: Reading | None = None
        self._probes: deque[tuple[float, float, float]] = deque()
        self._count, self._jitter = 0, 0.0

    @property
    def is_known(self) -> bool:
        return self._count >= _FEWEST_PROBES

    @property
    def probe_seconds(self) -> float:
        """How long to wait before the next probe."""
        is_jittery = self._jitter > _STEADY_JITTER
        return 0.025 if self._count < _FIRST_PROBES * (1 + 3 * is_jittery) else 0.1 if is_jittery else 0.25

    def add_probe(self, sent: float, steady: float, zero: float, received: float) -> None:
        """The service read `steady` on a clock that had `zero` at instant 0."""
        probes = self._probes
        probes.append((sent, steady, received))
        while probes[0][2] < received - _SECONDS_KEPT:
            probes.popleft()
        # If no line fits between the bounds, a clock has stepped or changed its pace, so older probes go.
        while (line := _fit(np.array(probes), received)).margin < -_LEAST_JITTER and len(probes) > 1:
            for _ in range(len(probes) // 2):
                probes.popleft()
        offset, former = line.offset - zero, self.reading
        is_settled = self._count >= _FIRST_PROBES
        lag = received + offset - former.instant(received) if former and is_settled else 0.0
        lag *= abs(lag) <= _LARGEST_SLEWED
        self.reading = Reading(received, offset, line.drift, lag, max(line.margin, 0.0), received - sent)
        self._count, self._jitter = self._count + 1, line.jitter


def _fit(probes: np.ndarray, origin: float) -> _Line:
    """The mean of all lines, weighed by how likely the drift is, and how likely it makes the trips."""
    sent, steady, received = (probes - [origin, 0.0, origin]).T
    above = _lower_hull(sent, steady - sent - origin)
    below = _lower_hull(received, received + origin - steady)
    high = (above[:, 1:] - above[:, :1] * _DRIFTS).min(axis=0)
    low = -(below[:, 1:] + below[:, :1] * _DRIFTS).min(axis=0)
    margins, trips = (high - low) / 2, received - sent
    jitter = max(float(np.median(trips)) / 2 - margins.max(), _LEAST_JITTER)
    fitness = 2 * len(probes) * margins / jitter - (_DRIFTS / _USUAL_DRIFT) ** 2 / 2
    weights = np.exp(fitness - fitness.max())
    offset, drift = (float(np.average(each, weights=weights)) for each in ((high + low) / 2, _DRIFTS))
    return _Line(float(margins.max()), offset, drift, jitter)


def _lower_hull(xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
    hull: list[tuple[float, float]] = []
    for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
        while len(hull) > 1:
            (first_x, first_y), (last_x, last_y) = hull[-2:]
            if (last_x - first_x) * (y - first_y) > (last_y - first_y) * (x - first_x):
                break
            hull.pop()
        hull.append((x, y))
    return np.array(hull)
