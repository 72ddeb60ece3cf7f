"""The service's TCP connections, to displays and to the bridges of patches.

No call here blocks. Peers take turns, a packet at a time, so that the score's events can run in between.
"""

import contextlib
import selectors
import socket
import sys
import time
from collections import Counter, deque
from collections.abc import Iterator, Mapping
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
    """One TCP connection. Its output waits in `backlog` while the socket is full."""

    def __init__(self, peers: "Peers", connection: socket.socket, host: str) -> None:
        self._peers, self.connection, self.host = peers, connection, host
        self.origin = Origin(host, confined=not is_loopback(host))
        self.role: Role | None = None
        self.stream = protocol.PacketStream(protocol.LARGEST_FROM_DISPLAY)
        self._unread: Iterator[bytes] | None = None
        self.backlog: deque[bytes | memoryview] = deque()
        self.backlog_size = 0
        self._largest_backlog = _UNADMITTED_BACKLOG
        self._heard_at = time.monotonic()
        self.timeout = protocol.SILENCE_SECONDS
        self._is_open = True
        self.is_admitted = self._has_input = self.is_congested = self._is_queued = False
        peers.selector.register(connection, selectors.EVENT_READ, self._notice)

    def admit(self, largest_backlog: int = _LARGEST_BACKLOG) -> None:
        self.is_admitted, self._largest_backlog = True, largest_backlog

    @property
    def has_hung_up(self) -> bool:
        try:
            return not self.connection.recv(1, socket.MSG_PEEK)
        except OSError as error:
            return not isinstance(error, BlockingIOError)

    def send(self, packet: bytes) -> None:
        """Write the packet at once, if the socket has room."""
        self._append(packet)
        self._write()
        self._enqueue()

    def post(self, *pieces: bytes | memoryview) -> None:
        """Queue the pieces for the peer's next turn."""
        for piece in filter(None, pieces):
            self._append(piece)
        self._enqueue()

    def refuse(self, reason: str, what: str = "a display") -> None:
        self._peers.console.complain(f"refused {what} at {self.host}: {reason}")
        self.send(protocol.packet(protocol.REFUSED, reason))
        with contextlib.suppress(OSError):
            self.connection.recv(4096)  # unread input would turn the close into a reset
        self.drop()

    def drop(self) -> None:
        if not self._is_open:
            return
        self._is_open = False
        self._peers.connected.remove(self)
        self._peers.selector.unregister(self.connection)
        self.connection.close()
        if self.role:
            self.role.lose(self)

    def take_turn(self) -> None:
        """Write one chunk, and read one packet."""
        self._is_queued = False
        try:
            self._write()
            self._read()
        finally:
            self._enqueue()

    def drop_if_silent(self, now: float) -> None:
        if now - self._heard_at > self.timeout:
            self._has_input = True  # the service may have been too busy to listen, so it reads once more
            self._read()
            self._enqueue()
            if now - self._heard_at > self.timeout:
                self.drop()

    def _notice(self, ready: int) -> None:
        self._has_input |= bool(ready & selectors.EVENT_READ)
        if ready & selectors.EVENT_WRITE and self._is_open:
            self._set_congested(False)
        self._enqueue()

    def _enqueue(self) -> None:
        has_work = self._has_input or self._unread or (self.backlog and not self.is_congested)
        if has_work and self._is_open and not self._is_queued:
            self._is_queued = True
            self._peers.turns.append(self)

    def _read(self) -> None:
        try:
            if self._is_open and self._has_input and not self._unread:
                self._has_input = False
                if not (data := self.connection.recv(4096)):
                    raise ConnectionResetError
                self._unread = self.stream.feed(data)
            if self._is_open and self._unread:
                self._heard_at = time.monotonic()
                if (packet := next(self._unread, None)) is None:
                    self._unread = None
                for message, _ in () if packet is None else decode(packet):
                    if self._is_open:
                        self._peers.dispatch(self, message)
        except BlockingIOError:
            pass
        except OSError:
            self.drop()
        except MalformedPacket as error:
            self.refuse(str(error))

    def _append(self, piece: bytes | memoryview) -> None:
        self.backlog.append(piece)
        self.backlog_size += len(piece)
        if self.backlog_size > self._largest_backlog:
            self.drop()

    def _write(self) -> None:
        if not self._is_open or self.is_congested or not self.backlog:
            return
        chunk = _take_chunk(self.backlog)
        try:
            sent = self.connection.send(chunk)
        except BlockingIOError:
            sent = 0
        except OSError:
            self.drop()
            return
        self.backlog_size -= sent
        if sent < len(chunk):
            self.backlog.appendleft(memoryview(chunk)[sent:])
            self._set_congested(True)

    def _set_congested(self, is_congested: bool) -> None:
        self.is_congested = is_congested
        wanted = selectors.EVENT_READ | selectors.EVENT_WRITE * is_congested
        self._peers.selector.modify(self.connection, wanted, self._notice)


class Role(Protocol):
    """Handles the messages of one kind of peer: displays, their fetches, or bridges."""

    def take(self, peer: Peer, message: Message) -> None: ...

    def lose(self, peer: Peer) -> None: ...


class Peers:
    """Accepts connections. A peer's first message picks its role from `roles`, or makes it a display."""

    def __init__(
        self,
        listener: socket.socket,
        selector: selectors.BaseSelector,
        roles: Mapping[str, Role],
        clock: ScoreClock,
        access: Access,
        console: Console,
    ) -> None:
        self.selector, self.console = selector, console
        self.connected: list[Peer] = []
        self.turns: deque[Peer] = deque()  # the peers that have something to read or write
        self._listener, self._roles, self._clock, self._access = listener, roles, clock, access
        _allow_enough_files()
        selector.register(listener, selectors.EVENT_READ, self._accept)

    def work(self, seconds: float) -> None:
        """Give the peers turns for about that long, and one turn at least."""
        deadline = time.perf_counter() + seconds
        while self.turns:
            self.turns.popleft().take_turn()
            if time.perf_counter() >= deadline:
                return

    def dispatch(self, peer: Peer, message: Message) -> None:
        match message.address, message.args:
            case protocol.PING, [float(sent)]:
                peer.send(protocol.packet(protocol.PONG, sent, self._clock.now()))
            case protocol.PROBE, [float(sent)]:
                peer.send(protocol.packet(protocol.TIME, sent, *self._clock.reading()))
            case address, _:
                peer.role = peer.role or self._roles.get(address) or self._roles[protocol.JOIN]
                peer.role.take(peer, message)

    def drop_silent(self) -> None:
        now = time.monotonic()
        for peer in list(self.connected):
            peer.drop_if_silent(now)

    def close(self) -> None:
        for peer in self.connected:
            peer.connection.close()

    def _accept(self, _: int) -> None:
        try:
            connection, (host, _) = self._listener.accept()
        except OSError:
            return
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        peer = Peer(self, connection, host)
        self.connected.append(peer)
        if not self._access.may_watch(host):
            peer.refuse("the service was not started with --lan")
        elif len(self.connected) > MOST_PEERS:
            # The host with the most unadmitted connections loses one, so no host can lock others out.
            unadmitted = [each for each in self.connected if not each.is_admitted]
            held = Counter(each.host for each in unadmitted)
            worst = max(unadmitted, key=lambda each: held[each.host])
            worst.refuse(f"the service has {MOST_PEERS} connections already")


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
    """Raise the limit on open files, which macOS sets to 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < _FILES_NEEDED:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (_FILES_NEEDED, hard))
