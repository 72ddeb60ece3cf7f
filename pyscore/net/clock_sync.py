"""A display's estimate of the service's clock."""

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
        self._probes.append((received - sent, remote - (sent + received) / 2))

    def remote_time(self, local: float) -> float:
        return local + min(self._probes)[1]
