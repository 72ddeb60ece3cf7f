"""One exchange with a service, as any OSC client would have it."""

import contextlib
import select
import socket
import time
from typing import NamedTuple

from pyscore.net.access import is_loopback
from pyscore.net.osc import MalformedPacket, decode, encode
from pyscore.scene import LOOPBACK
from pyscore.script import Destination, Message

_BARRIER = Message("/ITL", ("get", "errport", "port"))


class Exchange(NamedTuple):
    replies: list[Message]
    errors: list[str]
    answered: bool


class ReplyPortsBusy(OSError):
    pass


def exchange(message: Message, service: Destination, timeout: float) -> Exchange:
    """Send `message` and collect what comes back. A query sent after it marks the end of its replies."""
    address = socket.gethostbyname(service.host)
    with contextlib.ExitStack() as stack:
        reply_port, error_port = (
            stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(2)
        )
        try:
            for offset, port in enumerate((reply_port, error_port), 1):
                port.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
                port.bind((LOOPBACK if is_loopback(address) else "", service.port + offset))
        except OSError:
            reply_port.sendto(encode(message), (address, service.port))
            raise ReplyPortsBusy from None
        for packet in (message, _BARRIER):
            reply_port.sendto(encode(packet), (address, service.port))
        return _collect(reply_port, error_port, timeout)


def _collect(reply_port: socket.socket, error_port: socket.socket, timeout: float) -> Exchange:
    replies: list[Message] = []
    errors: list[str] = []
    deadline, answered = time.monotonic() + timeout, False
    while ready := select.select([reply_port, error_port], [], [], max(0, deadline - time.monotonic()))[0]:
        for port in ready:
            with contextlib.suppress(MalformedPacket, ConnectionError):
                for message, _ in decode(port.recv(65536)):
                    if port is error_port:
                        errors.append(" ".join(map(str, message.args)).strip())
                    else:
                        replies.append(message)
        if [reply.args[:1] for reply in replies[-2:]] == [(name,) for name in _BARRIER.args[1:]]:
            del replies[-2:]
            deadline, answered = time.monotonic(), True
    return Exchange(replies, errors, answered)
