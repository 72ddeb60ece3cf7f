"""Opens the service's two listening sockets."""

import errno
import os
import socket
from contextlib import ExitStack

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
                advice = "is another pyscore or INScore running? Stop it, or choose another with --port"
                raise CannotStart(f"{name} port {port} is in use: {advice}") from None
            raise CannotStart(f"cannot listen on {name} port {port}: {error.strerror}") from None
        listener.setblocking(False)
    return commands, displays
