"""The ports that the service listens on: its own, and the further ones that a score asks for."""

import errno
import os
import selectors
import socket
import struct
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial

from pyscore.scene import LOOPBACK
from pyscore.service import CannotStart
from pyscore.service.console import Console

_PORT_STEP, _LAST_SUGGESTED = 10, 65_000
_WAITING_CONNECTIONS = 512  # after a restart, every display comes at once


_SIOCGSTAMP = 0x8906
_TIMEVAL = struct.Struct("ll")


def open_ports(host: str, port: int, stack: ExitStack) -> tuple[socket.socket, socket.socket]:
    """Open UDP for commands and TCP for displays, on one port number. `stack` closes both sockets."""
    commands = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
    displays = stack.enter_context(socket.socket(type=socket.SOCK_STREAM))
    commands.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
    if os.name == "posix":  # on Windows this option would let two services share the port
        displays.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    for name, listener in (("UDP", commands), ("TCP", displays)):
        try:
            listener.bind((host, port))
            if listener is displays:
                listener.listen(_WAITING_CONNECTIONS)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                advice = (
                    f"is another pyscore or INScore running? Stop it, or use --port {_suggested_port(port)}"
                )
                raise CannotStart(f"{name} port {port} is in use: {advice}") from None
            raise CannotStart(f"cannot listen on {name} port {port}: {error.strerror}") from None
        listener.setblocking(False)
    return commands, displays


def reply_port_warning(port: int, *, sends_replies: bool = False) -> str | None:
    """Warn of a service on a nearby port. Replies look like commands, so one would obey the other."""
    for other in (port - 1, port - 2, *((port + 1, port + 2) if sends_replies else ())):
        if _has_service(other):
            source, target = sorted((port, other))
            cause = (
                f"the service on port {source} answers to port {target}, where its replies count as commands"
            )
            return f"warning: {cause}; use a port such as {_suggested_port(port)}"
    return None


def _suggested_port(port: int) -> int:
    step = _PORT_STEP if port < _LAST_SUGGESTED else -_PORT_STEP
    candidates = range(port - port % _PORT_STEP + step, port + 20 * step, step)
    free = (each for each in candidates if not any(map(_has_service, range(each - 2, each + 3))))
    return next(free, candidates[0])


def _has_service(port: int) -> bool:
    """Only a service holds both TCP and UDP of one port number. The test binds, and sends nothing."""
    return 0 < port < 1 << 16 and all(
        _is_taken(port, kind) for kind in (socket.SOCK_STREAM, socket.SOCK_DGRAM)
    )


def _is_taken(port: int, kind: socket.SocketKind) -> bool:
    with socket.socket(type=kind) as probe:
        # Without this, a closed connection would hold the port.
        if os.name == "posix" and kind == socket.SOCK_STREAM:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError as error:
            return error.errno == errno.EADDRINUSE
    return False


class ReceivingPorts:
    """The ports of `/ITL port` and of interactive scores. They take the same packets as the main port."""

    def __init__(self, host: str, main_port: int, selector: selectors.BaseSelector, console: Console) -> None:
        self._host, self._main_port, self._selector, self._console = host, main_port, selector, console
        self._sockets: dict[int, socket.socket | None] = {}  # None for a port that could not be opened
        self._wanted: set[int] = set()
        self._read: Callable[[socket.socket, int], None] | None = None

    def want(self, ports: set[int]) -> None:
        self._wanted = ports - {self._main_port}
        if not self._read:
            return
        for port in self._sockets.keys() - self._wanted:
            if listener := self._sockets.pop(port):
                self._selector.unregister(listener)
                listener.close()
        for port in sorted(self._wanted - self._sockets.keys()):
            self._sockets[port] = self._bind(port, self._read)

    def open(self, read: Callable[[socket.socket, int], None]) -> None:
        """Open the wanted ports. Call once the score's clock runs."""
        self._read = read
        self.want(self._wanted)

    def close(self) -> None:
        self.want(set())

    def _bind(self, port: int, read: Callable[[socket.socket, int], None]) -> socket.socket | None:
        listener = socket.socket(type=socket.SOCK_DGRAM)
        try:
            if port - self._main_port in (1, 2):  # the service would answer its own answers for ever
                raise OSError(0, "replies and errors go there")
            listener.bind((self._host, port))
        except OSError as error:
            listener.close()
            advice = f"send its control messages to port {self._main_port}"
            self._console.complain(
                f"cannot listen on the score's receiving port {port} ({error.strerror}); {advice}"
            )
            return None
        if warning := reply_port_warning(port):
            self._console.complain(warning)
        listener.setblocking(False)
        self._selector.register(listener, selectors.EVENT_READ, partial(read, listener))
        self._console.say(f"The score's receiving port is {self._host}:{port}.")
        return listener


def seconds_since_arrival(listener: socket.socket) -> float:
    """The age of the packet that was read last. Only Linux stamps packets, from the first call onwards."""
    if sys.platform == "linux":
        import fcntl

        try:
            seconds, microseconds = _TIMEVAL.unpack(fcntl.ioctl(listener, _SIOCGSTAMP, bytes(_TIMEVAL.size)))
        except OSError:
            return 0.0
        return max(time.time() - float(seconds) - float(microseconds) / 1e6, 0.0)
    return 0.0
