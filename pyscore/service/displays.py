"""The service's end of its displays: a snapshot for each that joins, updates for all, and their input."""

import contextlib
import selectors
import socket
import time
from collections import deque
from collections.abc import Callable, Sequence
from fractions import Fraction

from pyscore.net import display_protocol as protocol
from pyscore.net.access import Access, is_loopback
from pyscore.net.osc import MalformedPacket, decode
from pyscore.scene import MOUSE_EVENTS, POINTER_LENGTHS, Origin, Score, Update, snapshot, take_changes
from pyscore.script import Argument, Message
from pyscore.service.clock import ScoreClock
from pyscore.service.console import Console
from pyscore.service.file_messages import message_for_drop

MOST_DISPLAYS = 64
_UPDATE_SECONDS = 0.004
_LARGEST_BACKLOG = 512 << 20
_CHUNK = 1 << 18
_TIMELINE_INPUTS = ("trigger", "key")
_TIMELINE_COMMANDS = ("start", "pause", "resume", "stop", "view", "drag", "drop", "undo", "redo", "save")


class _Display:
    def __init__(self, connection: socket.socket, host: str) -> None:
        self.connection, self.host = connection, host
        self.stream = protocol.PacketStream(protocol.LARGEST_FROM_DISPLAY)
        self.backlog: deque[memoryview] = deque()
        self.backlog_size = 0
        self.images: set[str] = set()
        self.joined = False
        self.heard_at = time.monotonic()


class Displays:
    """No call here blocks. A display that falls silent is dropped, and gets a new snapshot if it returns."""

    def __init__(
        self,
        listener: socket.socket,
        selector: selectors.BaseSelector,
        score: Score,
        clock: ScoreClock,
        access: Access,
        console: Console,
        receive: Callable[[Message, Origin], None],
    ) -> None:
        self._listener, self._selector = listener, selector
        self._score, self._clock, self._access = score, clock, access
        self._console, self._receive = console, receive
        self._displays: list[_Display] = []
        self._next_update = 0.0
        selector.register(listener, selectors.EVENT_READ, self._accept)

    @property
    def any_joined(self) -> bool:
        return any(display.joined for display in self._displays)

    def update(self) -> float | None:
        """Send what has changed, unless that was just done. Returns the seconds until the next try."""
        if not self._score.changes:
            return None
        wait = self._next_update - time.monotonic()
        if wait > 0:
            return wait
        self.broadcast()
        self._next_update = time.monotonic() + _UPDATE_SECONDS
        return None

    def broadcast(self, instant: Fraction | None = None) -> None:
        """Send what has changed, to be shown from `instant` or else from the score's present."""
        if self._score.changes:
            update = take_changes(self._score)
            update = update if instant is None else update._replace(instant=instant)
            packet = protocol.update_packet(protocol.UPDATE, update)
            for display in [display for display in self._displays if display.joined]:
                self._send_update(display, update, packet)

    def drop_silent(self) -> None:
        for display in list(self._displays):
            if time.monotonic() - display.heard_at > protocol.SILENCE_SECONDS:
                self._drop(display)

    def close(self) -> None:
        for display in self._displays:
            display.connection.close()

    def _accept(self, _: int) -> None:
        try:
            connection, (host, _) = self._listener.accept()
        except OSError:
            return
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        display = _Display(connection, host)
        self._displays.append(display)
        self._selector.register(connection, selectors.EVENT_READ, lambda ready: self._serve(display, ready))
        if not self._access.may_watch(host):
            self._refuse(display, "the service was not started with --lan")
        elif len(self._displays) > MOST_DISPLAYS:
            self._refuse(display, f"the service has {MOST_DISPLAYS} displays already")

    def _serve(self, display: _Display, ready: int) -> None:
        if ready & selectors.EVENT_WRITE:
            self._write(display)
        if not ready & selectors.EVENT_READ or display not in self._displays:
            return
        try:
            data = display.connection.recv(4096)
            if not data:
                raise ConnectionResetError
            display.heard_at = time.monotonic()
            for packet in display.stream.feed(data):
                for message, _ in decode(packet):
                    if display in self._displays:
                        self._take(display, message)
        except BlockingIOError:
            pass
        except OSError:
            self._drop(display)
        except MalformedPacket as error:
            self._refuse(display, str(error))

    def _take(self, display: _Display, message: Message) -> None:
        origin = Origin(display.host, confined=not is_loopback(display.host))
        match message.address, message.args:
            case protocol.JOIN, [protocol.VERSION] if not display.joined:
                self._join(display)
            case protocol.JOIN, [version, *_]:
                self._refuse(display, f"it speaks protocol {version}, and the service {protocol.VERSION}")
            case protocol.PING, [float(sent)]:
                self._send(display, protocol.packet(protocol.PONG, sent, self._clock.now()))
            case protocol.MOUSE, [str(address), str(event), *pointer] if event in MOUSE_EVENTS:
                # The object may have gone while the click travelled, and a pattern is no click.
                if len(pointer) in POINTER_LENGTHS and address != "/ITL" and self._score.find(address):
                    self._receive(Message(address, ("event", event, *pointer)), origin)
            case protocol.DROP, [str(scene), str(path)] if self._access.may_command(display.host):
                self._receive(message_for_drop(scene, path), origin)
            case protocol.TIMELINE, [str(address), str(method), *args] if self._allows(display, method, args):
                if self._score.find(address) in self._score.timelines:
                    self._receive(Message(address, (method, *args)), origin)
            case _:
                self._console.complain(f"the display at {display.host} may not send {message.address}")

    def _allows(self, display: _Display, method: str, args: Sequence[Argument]) -> bool:
        """Any display may perform. To conduct or to edit is a command, and saving takes no path."""
        is_command = method in _TIMELINE_COMMANDS and not (method == "save" and args)
        return method in _TIMELINE_INPUTS or (is_command and self._access.may_command(display.host))

    def _join(self, display: _Display) -> None:
        self.broadcast()  # or the newcomer would get changes that its snapshot already holds
        display.joined = self._score.changes.wanted = True
        state = snapshot(self._score)
        self._console.say(f"A display joined from {display.host}.")
        self._send(display, protocol.packet(protocol.WELCOME, protocol.VERSION))
        self._send_update(display, state, protocol.update_packet(protocol.SNAPSHOT, state))

    def _send_update(self, display: _Display, update: Update, packet: bytes) -> None:
        for digest in update.images.keys() - display.images:
            display.images.add(digest)
            self._send(display, protocol.image_packet(update.images[digest]))
        self._send(display, packet)

    def _send(self, display: _Display, packet: bytes) -> None:
        display.backlog.append(memoryview(packet))
        display.backlog_size += len(packet)
        if display.backlog_size > _LARGEST_BACKLOG:
            self._drop(display)
        self._write(display)

    def _write(self, display: _Display) -> None:
        if display not in self._displays:
            return
        try:
            sent = display.connection.send(display.backlog[0][:_CHUNK]) if display.backlog else 0
        except BlockingIOError:
            sent = 0
        except OSError:
            self._drop(display)
            return
        if sent:
            display.backlog_size -= sent
            if rest := display.backlog.popleft()[sent:]:
                display.backlog.appendleft(rest)
        wanted = selectors.EVENT_READ | (selectors.EVENT_WRITE if display.backlog else 0)
        self._selector.modify(display.connection, wanted, self._selector.get_key(display.connection).data)

    def _refuse(self, display: _Display, reason: str) -> None:
        self._console.complain(f"refused a display at {display.host}: {reason}")
        self._send(display, protocol.packet(protocol.REFUSED, reason))
        with contextlib.suppress(OSError):
            display.connection.recv(4096)  # unread input would turn the close into a reset
        self._drop(display)

    def _drop(self, display: _Display) -> None:
        if display not in self._displays:
            return
        self._displays.remove(display)
        self._selector.unregister(display.connection)
        display.connection.close()
        if display.joined:
            self._console.say(f"The display at {display.host} left; the score plays on.")
        if not self.any_joined:
            self._score.changes.wanted = False
            self._score.changes.clear()
