"""The service's TCP connections, to displays and to the bridges of patches.

No call here blocks. They are served in turn, a packet at a time, so that the score can cut in.
"""

import contextlib
import selectors
import socket
import sys
import time
from collections import Counter, deque
from collections.abc import Iterator
from functools import partial
from typing import Protocol

from pyscore.net import display_protocol as protocol
from pyscore.net.access import Access, is_loopback
from pyscore.net.osc import MalformedPacket, decode
from pyscore.scene import Origin
from pyscore.script import Message
from pyscore.service.clock import ScoreClock
from pyscore.service.console import Console

MOST_PEERS = 480  # on Windows, select() takes 512 sockets
_FILES_NEEDED = 1024
_LARGEST_BACKLOG = 512 << 20
_UNADMITTED_BACKLOG = 1 << 16
_CHUNK = 1 << 16


class Peer:
    def __init__(self, connection: socket.socket, host: str) -> None:
        self.connection, self.host = connection, host
        self.origin = Origin(host, confined=not is_loopback(host))
        self.role: Role | None = None
        self.stream = protocol.PacketStream(protocol.LARGEST_FROM_DISPLAY)
        self.unread: Iterator[bytes] | None = None
        self.backlog: deque[bytes | memoryview] = deque()
        self.backlog_size = 0
        self.largest_backlog = _UNADMITTED_BACKLOG
        self.heard_at = time.monotonic()
        self.timeout = protocol.SILENCE_SECONDS
        self.is_open = True
        self.is_admitted = self.has_input = self.is_congested = self.is_queued = False

    def admit(self, largest_backlog: int = _LARGEST_BACKLOG) -> None:
        self.is_admitted, self.largest_backlog = True, largest_backlog

    @property
    def has_hung_up(self) -> bool:
        try:
            return not self.connection.recv(1, socket.MSG_PEEK)
        except OSError as error:
            return not isinstance(error, BlockingIOError)


class Role(Protocol):
    """What a peer is to the service. Its first message, other than a ping, says which."""

    def take(self, peer: Peer, message: Message) -> None: ...

    def lose(self, peer: Peer) -> None: ...


class Peers:
    """One that falls silent is dropped. `roles` are found by their greeting; with none, it is a display."""

    def __init__(
        self,
        listener: socket.socket,
        selector: selectors.BaseSelector,
        clock: ScoreClock,
        access: Access,
        console: Console,
    ) -> None:
        self.roles: dict[str, Role] = {}
        self._listener, self._selector = listener, selector
        self._clock, self._access, self._console = clock, access, console
        self._peers: list[Peer] = []
        self._queue: deque[Peer] = deque()
        _allow_enough_files()
        selector.register(listener, selectors.EVENT_READ, self._accept)

    @property
    def have_work(self) -> bool:
        return bool(self._queue)

    def work(self, seconds: float) -> None:
        """For about that long, but one step at least."""
        deadline = time.perf_counter() + seconds
        while self._queue:
            peer = self._queue.popleft()
            peer.is_queued = False
            try:
                self._write(peer)
                self._read(peer)
            finally:
                self._enqueue(peer)
            if time.perf_counter() >= deadline:
                return

    def send(self, peer: Peer, packet: bytes) -> None:
        """At once, if the link has room."""
        self._append(peer, packet)
        self._write(peer)
        self._enqueue(peer)

    def post(self, peer: Peer, *pieces: bytes | memoryview) -> None:
        """When it is the peer's turn."""
        for piece in filter(None, pieces):
            self._append(peer, piece)
        self._enqueue(peer)

    def refuse(self, peer: Peer, reason: str, what: str = "a display") -> None:
        self._console.complain(f"refused {what} at {peer.host}: {reason}")
        self.send(peer, protocol.packet(protocol.REFUSED, reason))
        with contextlib.suppress(OSError):
            peer.connection.recv(4096)  # unread input would turn the close into a reset
        self.drop(peer)

    def drop(self, peer: Peer) -> None:
        if not peer.is_open:
            return
        peer.is_open = False
        self._peers.remove(peer)
        self._selector.unregister(peer.connection)
        peer.connection.close()
        if peer.role:
            peer.role.lose(peer)

    def drop_silent(self) -> None:
        now = time.monotonic()
        for peer in [peer for peer in self._peers if now - peer.heard_at > peer.timeout]:
            peer.has_input = True  # it may be we who were too busy to listen
            self._read(peer)
            self._enqueue(peer)
            if now - peer.heard_at > peer.timeout:
                self.drop(peer)

    def close(self) -> None:
        for peer in self._peers:
            peer.connection.close()

    def _accept(self, _: int) -> None:
        try:
            connection, (host, _) = self._listener.accept()
        except OSError:
            return
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        peer = Peer(connection, host)
        self._peers.append(peer)
        self._selector.register(connection, selectors.EVENT_READ, partial(self._notice, peer))
        if not self._access.may_watch(host):
            self.refuse(peer, "the service was not started with --lan")
        elif len(self._peers) > MOST_PEERS:
            # Whoever holds the most idle connections loses one, so a stranger cannot fill the house.
            strangers = [each for each in self._peers if not each.is_admitted]
            held = Counter(each.host for each in strangers)
            worst = max(strangers, key=lambda each: held[each.host])
            self.refuse(worst, f"the service has {MOST_PEERS} connections already")

    def _notice(self, peer: Peer, ready: int) -> None:
        peer.has_input |= bool(ready & selectors.EVENT_READ)
        if ready & selectors.EVENT_WRITE and peer.is_open:
            self._set_congested(peer, False)
        self._enqueue(peer)

    def _enqueue(self, peer: Peer) -> None:
        has_work = peer.has_input or peer.unread or (peer.backlog and not peer.is_congested)
        if has_work and peer.is_open and not peer.is_queued:
            peer.is_queued = True
            self._queue.append(peer)

    def _read(self, peer: Peer) -> None:
        try:
            if peer.is_open and peer.has_input and not peer.unread:
                peer.has_input = False
                if not (data := peer.connection.recv(4096)):
                    raise ConnectionResetError
                peer.unread = peer.stream.feed(data)
            if peer.is_open and peer.unread:
                peer.heard_at = time.monotonic()
                if (packet := next(peer.unread, None)) is None:
                    peer.unread = None
                for message, _ in () if packet is None else decode(packet):
                    if peer.is_open:
                        self._take(peer, message)
        except BlockingIOError:
            pass
        except OSError:
            self.drop(peer)
        except MalformedPacket as error:
            self.refuse(peer, str(error))

    def _take(self, peer: Peer, message: Message) -> None:
        match message.address, message.args:
            case protocol.PING, [float(sent)]:
                self.send(peer, protocol.packet(protocol.PONG, sent, self._clock.now()))
            case protocol.PROBE, [float(sent)]:
                self.send(peer, protocol.packet(protocol.TIME, sent, *self._clock.reading()))
            case address, _:
                peer.role = peer.role or self.roles.get(address) or self.roles[protocol.JOIN]
                peer.role.take(peer, message)

    def _append(self, peer: Peer, piece: bytes | memoryview) -> None:
        peer.backlog.append(piece)
        peer.backlog_size += len(piece)
        if peer.backlog_size > peer.largest_backlog:
            self.drop(peer)

    def _write(self, peer: Peer) -> None:
        if not peer.is_open or peer.is_congested or not peer.backlog:
            return
        chunk = _take_chunk(peer.backlog)
        try:
            sent = peer.connection.send(chunk)
        except BlockingIOError:
            sent = 0
        except OSError:
            self.drop(peer)
            return
        peer.backlog_size -= sent
        if sent < len(chunk):
            peer.backlog.appendleft(memoryview(chunk)[sent:])
            self._set_congested(peer, True)

    def _set_congested(self, peer: Peer, is_congested: bool) -> None:
        peer.is_congested = is_congested
        wanted = selectors.EVENT_READ | selectors.EVENT_WRITE * is_congested
        self._selector.modify(peer.connection, wanted, partial(self._notice, peer))


def _take_chunk(backlog: deque[bytes | memoryview]) -> bytes:
    pieces, room = [], _CHUNK
    while backlog and room:
        piece = backlog.popleft()
        if len(piece) > room:
            backlog.appendleft(memoryview(piece)[room:])
            piece = memoryview(piece)[:room]
        pieces.append(piece)
        room -= len(piece)
    return b"".join(pieces)


def _allow_enough_files() -> None:
    """macOS starts a program with 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < _FILES_NEEDED:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (_FILES_NEEDED, hard))
