"""Opens the service's two listening sockets."""

import errno
import os
import socket
from contextlib import ExitStack

from pyscore.scene import LOOPBACK

_PORT_STEP, _LAST_SPARE = 10, 65_000
_WAITING_CONNECTIONS = 512  # after a restart, every display comes at once


class CannotStart(Exception):
    pass


def open_ports(host: str, port: int, stack: ExitStack) -> tuple[socket.socket, socket.socket]:
    """UDP for commands and TCP for displays, on one number. `stack` closes them."""
    commands = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
    displays = stack.enter_context(socket.socket(type=socket.SOCK_STREAM))
    commands.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
    if os.name == "posix":  # on Windows it would let two services share the port
        displays.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    for name, listener in (("UDP", commands), ("TCP", displays)):
        try:
            listener.bind((host, port))
            if listener is displays:
                listener.listen(_WAITING_CONNECTIONS)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                advice = f"is another pyscore or INScore running? Stop it, or use --port {_spare(port)}"
                raise CannotStart(f"{name} port {port} is in use: {advice}") from None
            raise CannotStart(f"cannot listen on {name} port {port}: {error.strerror}") from None
        listener.setblocking(False)
    return commands, displays


def reply_port_warning(port: int, *, sends_replies: bool = False) -> str | None:
    """A reply has the form of a command, so a service that listens on another's reply port obeys it."""
    for other in (port - 1, port - 2, *((port + 1, port + 2) if sends_replies else ())):
        if _has_service(other):
            source, target = sorted((port, other))
            cause = (
                f"the service on port {source} answers to port {target}, where its replies count as commands"
            )
            return f"warning: {cause}; use a port such as {_spare(port)}"
    return None


def _spare(port: int) -> int:
    step = _PORT_STEP if port < _LAST_SPARE else -_PORT_STEP
    candidates = range(port - port % _PORT_STEP + step, port + 20 * step, step)
    free = (each for each in candidates if not any(map(_has_service, range(each - 2, each + 3))))
    return next(free, candidates[0])


def _has_service(port: int) -> bool:
    """Only a service holds both TCP and UDP of one number. Nothing is sent to it."""
    return 0 < port < 1 << 16 and all(
        _is_taken(port, kind) for kind in (socket.SOCK_STREAM, socket.SOCK_DGRAM)
    )


def _is_taken(port: int, kind: socket.SocketKind) -> bool:
    with socket.socket(type=kind) as probe:
        if os.name == "posix" and kind == socket.SOCK_STREAM:  # or a connection that has ended would count
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError as error:
            return error.errno == errno.EADDRINUSE
    return False
