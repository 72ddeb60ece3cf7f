"""`pyscore display` on a clock that is wrong, which writes down what it shows.

Usage: watched_display.py LOG SKEW_SECONDS DRIFT_PPM [OPTION OF display ...]
Each frame adds a line of JSON: the machine's true time, the display's instant, the latest update's instant,
whether the link is up, and a digest of the replica.
"""

import hashlib
import json
import socket
import sys
import time

from pyscore.layout import Item, Replica
from pyscore.net import display_protocol as protocol
from pyscore.net.osc import decode

_true_time = time.perf_counter


def digest_of(replica: Replica) -> str:
    def contents(items: dict[str, Item]) -> object:
        return [
            (each.address, each.kind, sorted(each.values.items()), contents(each.children))
            for each in items.values()
        ]

    return hashlib.sha256(repr(contents(replica.scenes)).encode()).hexdigest()[:16]


def digest_at_service(connection: socket.socket, port: int = 7000) -> str:
    """The digest of the true score. Version 1 of the protocol makes its snapshot straight from the score."""
    replica, stream = Replica(), protocol.PacketStream(protocol.LARGEST_FROM_SERVICE)
    with connection:
        connection.connect(("127.0.0.1", port))
        connection.sendall(protocol.packet(protocol.JOIN, 1))
        while data := connection.recv(1 << 16):
            for packet in stream.feed(data):
                if packet.startswith(b"#bundle"):
                    replica.apply(message for message, _ in decode(packet))
                    return digest_of(replica)
    raise ConnectionResetError


def main(path: str, skew: str, drift: str, *options: str) -> int:
    from pyscore import cli
    from pyscore.viewer import Viewer

    def wrong(true: float) -> float:
        return true * (1 + float(drift) / 1e6) + float(skew)

    time.perf_counter = lambda: wrong(_true_time())
    advance, digest = Viewer.advance, ""

    def watched(viewer: Viewer) -> bool:
        nonlocal digest
        if has_changed := advance(viewer):
            digest = digest_of(viewer.playback.replica)
        if reading := viewer.reading:
            true = _true_time()
            print(
                json.dumps(
                    [true, reading.instant(wrong(true)), viewer.playback.instant, viewer.is_live, digest]
                ),
                file=log,
            )
        return has_changed

    Viewer.advance = watched  # type: ignore[method-assign, assignment]
    with open(path, "w", buffering=1) as log:
        return cli.main(["display", *options])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
