"""Who may do what."""

from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network

from pyscore.scene import LOOPBACK


def is_loopback(host: str) -> bool:
    return host.startswith("127.")


@dataclass(frozen=True)
class Access:
    lan: bool = False
    allowed: tuple[IPv4Network, ...] = ()

    @property
    def beyond_loopback(self) -> bool:
        return self.lan or bool(self.allowed)

    @property
    def listening_host(self) -> str:
        return "0.0.0.0" if self.beyond_loopback else LOOPBACK

    def may_command(self, host: str) -> bool:
        return is_loopback(host) or any(IPv4Address(host) in network for network in self.allowed)

    def may_watch(self, host: str) -> bool:
        return self.lan or self.may_command(host)
