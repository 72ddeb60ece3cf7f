"""A bridge's estimate of the score's clock. It takes each step of that clock at once, and does not slew."""

from collections import deque

_PROBES_KEPT = 8


class RemoteClock:
    """Trusts the quickest recent round trip, which has the least room for error."""

    def __init__(self) -> None:
        self._probes: deque[tuple[float, float]] = deque(maxlen=_PROBES_KEPT)

    @property
    def is_known(self) -> bool:
        return bool(self._probes)

    def add_probe(self, sent: float, remote: float, received: float) -> None:
        round_trip, offset = received - sent, remote - (sent + received) / 2
        # Two probes that no delay can reconcile mean that the service's clock has stepped.
        if any(abs(offset - old) > (round_trip + trip) / 2 for trip, old in self._probes):
            self._probes.clear()
        self._probes.append((round_trip, offset))

    def remote_time(self, local: float) -> float:
        return local + min(self._probes)[1]
