"""Converts between the logical time of a patch and the instants of a score. All times are in seconds.

Pd computes its blocks in bursts, so its lead over a real clock is a sawtooth. Cues are placed by the tips of
the teeth, so that each cue arrives before Pd reaches its time. A message from Pd may leave late by as much as
the depth of the teeth.
"""

import math
from collections import deque

_WINDOW = 1.0
_FEWEST_TICKS = 16
_OUTLIERS = 0.2  # the latest fifth of the ticks is left out when the depth is measured
_SLEW = 0.0005  # several times what two crystals drift apart, and too little to hear
_SLEW_SECONDS = 4.0
_STEP = 0.008  # beyond this, a clock has jumped: Pd has opened its audio device, or lost blocks
_STALL = 0.9
_TRANSIT = 0.010  # the time allowed for the bridge and the service to wake
_LONGEST_MARGIN = 0.060
_SPARE_MARGIN = 0.025  # a margin that is too large by more than this is corrected at once

_PROBES_KEPT = 8


class HostClock:
    def __init__(self) -> None:
        self.ahead = 0.0  # the host's lead over the bridge's clock, at the tips of the sawtooth
        self.depth = 0.0
        self._ticks: deque[tuple[float, float]] = deque()

    def add_tick(self, logical: float, arrival: float) -> None:
        ticks = self._ticks
        ticks.append((arrival, logical - arrival))
        while len(ticks) > _FEWEST_TICKS and ticks[0][0] < arrival - _WINDOW:
            ticks.popleft()
        offsets = sorted(offset for _, offset in ticks)
        self.ahead = offsets[-1]
        self.depth = (self.ahead - offsets[int(len(offsets) * _OUTLIERS)]) / (1 - _OUTLIERS)


class RemoteClock:
    """Estimates the score's clock from the quickest recent round trip, which has the least room for error."""

    def __init__(self) -> None:
        self._probes: deque[tuple[float, float]] = deque(maxlen=_PROBES_KEPT)

    def add_probe(self, sent: float, remote: float, received: float) -> None:
        round_trip, offset = received - sent, remote - (sent + received) / 2
        # Two probes that no delay can reconcile mean that the service's clock has stepped.
        if any(abs(offset - old) > (round_trip + trip) / 2 for trip, old in self._probes):
            self._probes.clear()
        self._probes.append((round_trip, offset))

    def remote_time(self, local: float) -> float:
        return local + min(self._probes)[1]


class Timebase:
    """Ties one host's clock to one service's. It adjusts gradually, and never reorders two messages."""

    def __init__(self, host: HostClock, service: RemoteClock, now: float) -> None:
        self._host, self._service = host, service
        self._offset, self._margin = self._measure(now)
        self._adjusted_at = now
        self._last_cue = self._last_input = -math.inf

    def adjust(self, now: float) -> None:
        offset, margin = self._measure(now)
        elapsed = min(now - self._adjusted_at, _WINDOW)
        if offset - self._offset > _STALL:  # the score's clock stood still, so its stamps start lower
            self._last_input = -math.inf
        self._offset += _correction(offset - self._offset, elapsed, _STEP)
        self._margin += _correction(margin - self._margin, elapsed, _SPARE_MARGIN)
        self._adjusted_at = now

    def to_host(self, instant: float) -> float:
        self._last_cue = max(self._last_cue, instant + self._offset)
        return self._last_cue

    def to_score(self, logical: float) -> float:
        """The instant by which a message of that time will have reached the service."""
        self._last_input = max(self._last_input, logical - self._offset + self._margin)
        return self._last_input

    def _measure(self, now: float) -> tuple[float, float]:
        margin = min(self._host.depth + _TRANSIT, _LONGEST_MARGIN)
        return now + self._host.ahead - self._service.remote_time(now), margin


def _correction(error: float, elapsed: float, excess: float) -> float:
    """How much of an error to correct now: all of a large error, and a little of a small one."""
    if not -excess <= error <= _STEP:
        return error
    return max(-_SLEW, min(error / _SLEW_SECONDS, _SLEW)) * elapsed
