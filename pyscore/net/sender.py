"""Sends UDP packets without ever holding up the scheduler."""

import contextlib
import ipaddress
import socket
import threading
import time
from collections import deque
from collections.abc import Callable

from pyscore.net.access import is_loopback
from pyscore.scene import LOOPBACK
from pyscore.script import Destination

_RETRY_SECONDS = 5.0
_MOST_WAITING = 10_000


class UdpSender:
    """Host names are looked up on another thread, and their packets wait in order."""

    def __init__(self, report: Callable[[str], None], commands: socket.socket | None = None) -> None:
        """Messages forwarded within this machine leave by `commands`, which identifies the sender."""
        self._commands = commands
        self._report = report  # the thread that looks hosts up calls this too
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        self._port, self._has_sent = 0, False  # cached, since `port` is read for each incoming packet
        self._lock = threading.Lock()
        self._addresses = {"localhost": LOOPBACK}
        self._failed_at: dict[str, float] = {}
        self._waiting: dict[str, deque[tuple[bytes, Destination, Destination | None]]] = {}

    @property
    def port(self) -> int:
        """The port that this sender's packets come from, or 0 until it has sent one."""
        if not self._port and self._has_sent:
            with contextlib.suppress(OSError):
                self._port = int(self._socket.getsockname()[1])
        return self._port

    def send(self, packet: bytes, to: Destination, forwarded_from: Destination | None = None) -> None:
        with self._lock:
            if address := self._look_up(to.host):
                self._send(address, packet, to, forwarded_from)
            elif to.host in self._waiting:
                self._waiting[to.host].append((packet, to, forwarded_from))

    def anticipate(self, host: str) -> None:
        with self._lock:
            self._look_up(host)

    def close(self) -> None:
        self._socket.close()

    def _look_up(self, host: str) -> str | None:
        if host in self._addresses or host in self._waiting:
            return self._addresses.get(host)
        with contextlib.suppress(ValueError):
            self._addresses[host] = str(ipaddress.IPv4Address(host))
            return self._addresses[host]
        if time.monotonic() >= self._failed_at.get(host, -_RETRY_SECONDS) + _RETRY_SECONDS:
            self._waiting[host] = deque(maxlen=_MOST_WAITING)
            threading.Thread(target=self._resolve, args=[host], daemon=True).start()
        return None

    def _resolve(self, host: str) -> None:
        try:
            address = socket.gethostbyname(host)
        except (OSError, UnicodeError):
            address = None
            self._report(f"cannot find the host {host}; messages to it are dropped")
        with self._lock:
            waiting = self._waiting.pop(host)
            if not address:
                self._failed_at[host] = time.monotonic()
                return
            self._addresses[host] = address
            for each in waiting:
                self._send(address, *each)

    def _send(self, address: str, packet: bytes, to: Destination, source: Destination | None) -> None:
        is_near = is_loopback(address)
        if source and source.host == address and (source.port == to.port or not is_near):
            return  # forwarding a message back to its sender would loop for ever
        self._has_sent = True
        try:
            (self._commands if source and is_near and self._commands else self._socket).sendto(
                packet, (address, to.port)
            )
        except OSError as error:
            self._report(f"cannot send to {to}: {error.strerror}")
