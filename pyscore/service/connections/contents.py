"""The images and long texts that the score uses, by their SHA-256, and how displays fetch them."""

import hashlib
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from pyscore.net import display_protocol as protocol
from pyscore.net import keys
from pyscore.script import Message
from pyscore.service.connections.peers import Peer

# Content is kept for a while after its last use, since it may change faster than a display can fetch it.
_GRACE_SECONDS = 10.0
_MOST_IN_GRACE = 128 << 20


class Stored(NamedTuple):
    digest: str
    data: bytes


@lru_cache(maxsize=64)
def stored_text(text: str) -> Stored:
    data = text.encode(errors="replace").replace(b"\0", b"")
    return Stored(hashlib.sha256(data).hexdigest(), data)


class ContentStore:
    """Counts the uses of each content, and forgets a content some time after its last use."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self.clear()

    def clear(self) -> None:
        self._data: dict[str, bytes] = {}
        self._uses: Counter[str] = Counter()
        self._unused: OrderedDict[str, float] = OrderedDict()  # when each digest fell out of use
        self._unused_size = 0

    def get(self, digest: str) -> bytes | None:
        self.expire()
        return self._data.get(digest)

    def hold(self, contents: Iterable[Stored]) -> None:
        for digest, data in contents:
            self._data[digest] = data
            self._uses[digest] += 1
            if self._unused.pop(digest, None) is not None:
                self._unused_size -= len(data)

    def release(self, contents: Iterable[Stored]) -> None:
        for digest, data in contents:
            self._uses[digest] -= 1
            if not self._uses[digest]:
                del self._uses[digest]
                self._unused[digest] = self._clock()
                self._unused_size += len(data)

    def expire(self) -> None:
        while self._unused:
            digest, since = next(iter(self._unused.items()))
            if self._clock() < since + _GRACE_SECONDS and self._unused_size <= _MOST_IN_GRACE:
                return
            del self._unused[digest]
            self._unused_size -= len(self._data.pop(digest))


class ContentServer:
    """Serves contents on a display's second connection, so that no update waits behind a picture."""

    def __init__(self, store: ContentStore) -> None:
        self.store = store
        self._hosts: dict[str, str] = {}  # the host that may use each ticket
        self._fetchers: dict[str, Peer] = {}

    def issue_ticket(self, display: Peer) -> str:
        self._hosts[ticket := keys.nonce()] = display.host
        return ticket

    def revoke(self, ticket: str) -> None:
        self._hosts.pop(ticket, None)
        self._disconnect(ticket)

    def take(self, peer: Peer, message: Message) -> None:
        match message.address, message.args:
            case protocol.FETCHER, [str(ticket)] if (
                not peer.is_admitted and self._hosts.get(ticket) == peer.host
            ):
                self._disconnect(ticket)
                self._fetchers[ticket] = peer
                peer.admit(2 * protocol.LARGEST_ROUND)
            case protocol.FETCH, [str(digest), int(start), int(length)] if (
                peer.is_admitted and start >= 0 and 0 < length <= protocol.LARGEST_PIECE
            ):
                if (data := self.store.get(digest)) and start < len(data):
                    piece = memoryview(data)[start : start + length]
                    peer.post(*protocol.with_blob(protocol.PIECE, (digest, start), piece))
                else:
                    peer.post(protocol.packet(protocol.MISSING, digest))
            case _:
                peer.refuse("it sent a faulty fetch" if peer.is_admitted else "it has no ticket")

    def lose(self, peer: Peer) -> None:
        pass

    def _disconnect(self, ticket: str) -> None:
        if former := self._fetchers.pop(ticket, None):
            former.drop()
