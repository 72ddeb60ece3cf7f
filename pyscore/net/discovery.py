"""Advertising a service and finding one, by zeroconf."""

import contextlib
import errno
import selectors
import socket
import threading
import time
import zlib
from collections.abc import Callable
from typing import NamedTuple

from zeroconf import (  # type: ignore[attr-defined]
    DNSOutgoing,
    DNSQuestion,
    DNSQuestionType,
    InterfaceChoice,
    IPVersion,
    ServiceBrowser,
    ServiceInfo,
    ServiceStateChange,
    Zeroconf,
)

from pyscore.net.access import Access, local_addresses
from pyscore.net.display_protocol import VERSION
from pyscore.scene import LOOPBACK

SERVICE_TYPE = "_pyscore._tcp.local."
OSC_TYPE = "_osc._udp.local."
_RESOLVE_MILLISECONDS = 3000
_CONNECT_SECONDS = 1.0
_MOST_HOSTS = 32
_QUERY, _POINTER, _INTERNET = 0, 12, 1  # as DNS numbers them
_MULTICAST = DNSQuestionType.QM


class Sighting(NamedTuple):
    """A service that was advertised. Only connecting tells whether it is still alive."""

    name: str
    hosts: tuple[str, ...]
    port: int

    def live_host(self) -> str | None:
        """The first host that accepts a connection, since an advertised host may be dead or out of reach."""
        here = {LOOPBACK, *local_addresses()}
        # An address that both machines have, such as Docker's, would lead back to this one.
        hosts = [host for host in self.hosts if host not in here] or self.hosts
        deadline = time.monotonic() + _CONNECT_SECONDS
        with contextlib.ExitStack() as stack:
            selector = stack.enter_context(selectors.DefaultSelector())
            for host in hosts[:_MOST_HOSTS]:
                attempt = stack.enter_context(socket.socket())
                attempt.setblocking(False)
                if attempt.connect_ex((host, self.port)) in (0, errno.EINPROGRESS, errno.EWOULDBLOCK):
                    selector.register(attempt, selectors.EVENT_WRITE, (attempt, host))
            while selector.get_map() and (ended := selector.select(deadline - time.monotonic())):
                for attempt, host in (key.data for key, _ in ended):
                    if not attempt.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
                        return str(host)
                    selector.unregister(attempt)
        return None


class Advertisement:
    def __init__(self, access: Access) -> None:
        self._hosts = access.own_hosts()
        self._zeroconf = Zeroconf(interfaces=sorted({LOOPBACK, *self._hosts}), ip_version=IPVersion.V4Only)

    def publish(self, name: str, port: int) -> str:
        """Blocks while the name is checked. Returns the name taken, which differs if it was in use."""
        # zeroconf's own check of the name asks for a unicast answer, which another process on this machine
        # may get. So a browser asks by multicast meanwhile.
        rivals = ServiceBrowser(self._zeroconf, SERVICE_TYPE, [lambda **_: None], question_type=_MULTICAST)
        try:
            return self._register(name, port)
        finally:
            rivals.cancel()

    def _register(self, name: str, port: int) -> str:
        machine = f"{zlib.crc32(' '.join(self._hosts).encode()):08x}"
        for service_type in (SERVICE_TYPE, OSC_TYPE):
            info = ServiceInfo(
                service_type,
                f"{name}.{service_type}",
                port=port,
                parsed_addresses=self._hosts,
                properties={"protocol": str(VERSION)},
                # The machine's own name has other addresses, and a second machine may have that name too.
                server=f"pyscore-{port}-{machine}.local.",
            )
            self._zeroconf.register_service(info, allow_name_change=True)
            name = info.get_name()
        return name

    def close(self) -> None:
        self._zeroconf.close()


class Browser:
    """Keeps a list of services. `on_change` is called from zeroconf's thread."""

    def __init__(self, on_change: Callable[[], None] = lambda: None, *, lan: bool = True) -> None:
        self._on_change = on_change
        self._lock = threading.Lock()
        self._seen: dict[str, Sighting] = {}
        interfaces = InterfaceChoice.All if lan else [LOOPBACK]
        self._zeroconf = Zeroconf(interfaces=interfaces, ip_version=IPVersion.V4Only)
        self._browser = ServiceBrowser(
            self._zeroconf, SERVICE_TYPE, [self._changed], question_type=_MULTICAST
        )

    def sightings(self) -> list[Sighting]:
        """The services on this machine come first, and then the rest, by name."""
        with self._lock:
            seen = list(self._seen.values())
        here = {LOOPBACK, *local_addresses()} if seen else set()
        return sorted(seen, key=lambda sighting: (not here.issuperset(sighting.hosts), sighting.name))

    def ask_again(self) -> None:
        """Query again. zeroconf soon stops, and would miss a service announced while the network was down."""
        question = DNSOutgoing(_QUERY)
        question.add_question(DNSQuestion(SERVICE_TYPE, _POINTER, _INTERNET))
        assert self._zeroconf.loop
        self._zeroconf.loop.call_soon_threadsafe(self._zeroconf.async_send, question)

    def close(self) -> None:
        self._browser.cancel()
        self._zeroconf.close()

    def _changed(
        self, zeroconf: Zeroconf, service_type: str, name: str, state_change: ServiceStateChange
    ) -> None:
        gone = state_change is ServiceStateChange.Removed
        info = (
            None if gone else zeroconf.get_service_info(service_type, name, _RESOLVE_MILLISECONDS, _MULTICAST)
        )
        with self._lock:
            if info and info.port and (hosts := info.parsed_addresses(IPVersion.V4Only)):
                self._seen[name] = Sighting(info.get_name(), tuple(hosts), info.port)
            else:
                self._seen.pop(name, None)
        self._on_change()
