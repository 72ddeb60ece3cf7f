"""An OSC client of a service on loopback, which also hears its cues."""

import contextlib
import socket
import struct
from contextlib import ExitStack
from typing import Any

import numpy as np
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import build_msg

PORT = 17600
CUE_PORT = PORT + 3
_TIMESTAMP = 35  # Linux's SO_TIMESTAMPNS


class Remote(ExitStack):
    def __init__(self, port: int = PORT) -> None:
        super().__init__()
        self._port = port
        self._replies, self.cues = (self.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in "rc")
        self._replies.bind(("127.0.0.1", port + 1))
        self._replies.settimeout(120)
        listen_for_cues(self.cues, port + 3)

    def send(self, address: str, *args: Any) -> None:
        self._replies.sendto(build_msg(address, list(args)).dgram, ("127.0.0.1", self._port))

    def get(self, address: str, attribute: str) -> Any:
        """The first value. It comes once all that was sent before has run."""
        self.send(address, "get", attribute)
        return OscMessage(self._replies.recv(65536)).params[1]


def listen_for_cues(listener: socket.socket, port: int) -> None:
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
    listener.setsockopt(socket.SOL_SOCKET, _TIMESTAMP, 1)
    listener.bind(("127.0.0.1", port))


def arrivals(listener: socket.socket) -> list[float]:
    """Of the cues that have come since the last call, by the kernel's stamps, in seconds of the day."""
    listener.setblocking(False)
    found = []
    with contextlib.suppress(BlockingIOError):
        while True:
            whole, part = struct.unpack("ll", listener.recvmsg(64, 64)[1][0][2])
            found.append(whole % 86_400 + part / 1e9)
    return found


def lateness(stamps: list[float], step: float) -> np.ndarray:
    """In ms, of cues that are due `step` seconds apart, counted from the earliest."""
    errors = (np.array(stamps) - stamps[0]) % 86_400 - np.arange(len(stamps)) * step
    return np.asarray((errors - errors.min()) * 1000)
