"""Which machines may watch the score, and which may send it commands."""

from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv4Network

import ifaddr

from pyscore.scene import LOOPBACK


def local_addresses() -> list[str]:
    return [each.ip for adapter in ifaddr.get_adapters() for each in adapter.ips if isinstance(each.ip, str)]


def is_loopback(host: str) -> bool:
    return host.startswith("127.")


@dataclass(frozen=True)
class Access:
    lan: bool = False
    allowed: tuple[IPv4Network, ...] = ()
    key: str = field(default="", repr=False)  # displays on other machines must know this key

    @property
    def beyond_loopback(self) -> bool:
        return self.lan or bool(self.allowed)

    @property
    def listening_host(self) -> str:
        return "0.0.0.0" if self.beyond_loopback else LOOPBACK

    def own_hosts(self) -> list[str]:
        """The addresses at which others are told to find the service."""
        candidates = local_addresses() if self.beyond_loopback else []
        return [host for host in candidates if not is_loopback(host)] or [LOOPBACK]

    def may_command(self, host: str) -> bool:
        return is_loopback(host) or any(IPv4Address(host) in network for network in self.allowed)

    def may_watch(self, host: str) -> bool:
        return self.lan or self.may_command(host)
