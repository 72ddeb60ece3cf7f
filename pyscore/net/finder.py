"""Finds the services that are advertised and alive, for asyncio programs."""

import asyncio
import re
import time
from typing import TYPE_CHECKING, NamedTuple

from pyscore.net.access import local_addresses
from pyscore.scene import LOOPBACK
from pyscore.script import Destination

if TYPE_CHECKING:
    from pyscore.net.discovery import Browser, Sighting

_ANSWERS_SECONDS = 0.5  # all services answer a query within this time of each other
_TIMEOUT_SECONDS = 1.3  # a service that has just answered waits a second before it answers again


class Found(NamedTuple):
    name: str
    address: Destination

    def may_be(self, service: str) -> bool:
        """Whether this could be a service of that name. zeroconf adds a number to a name that is taken."""
        return bool(re.fullmatch(rf"{re.escape(service)}(-\d+)?", self.name))


class Finder:
    """zeroconf starts at the first look, and again when the machine joins another network."""

    def __init__(self) -> None:
        self._browser: Browser | None = None
        self._here: set[str] = set()
        self._lock = asyncio.Lock()

    async def look(self, name: str = "") -> list[Found]:
        """The live services of that name, or all of them. Raises OSError if zeroconf does not start."""
        async with self._lock:
            if (here := {LOOPBACK, *local_addresses()}) != self._here or not self._browser:
                await asyncio.to_thread(self._start)
                self._here = here
            assert self._browser
            sightings = [each for each in self._browser.sightings() if name in ("", each.name)]
        found = await asyncio.gather(*(asyncio.to_thread(self._reach, each) for each in sightings))
        return [each for each in found if each]

    def ask_again(self) -> None:
        if self._browser:
            self._browser.ask_again()

    def _start(self) -> None:
        from pyscore.net.discovery import Browser  # this import takes a good part of a second

        former, self._browser = self._browser, None
        try:
            if former:
                former.close()
            browser = Browser()
        except RuntimeError as error:
            raise OSError(str(error)) from None
        deadline = time.monotonic() + _TIMEOUT_SECONDS
        while not browser.sightings() and time.monotonic() < deadline:
            time.sleep(0.02)
        time.sleep(_ANSWERS_SECONDS if browser.sightings() else 0)
        self._browser = browser

    def _reach(self, sighting: "Sighting") -> Found | None:
        if self._here.issuperset(sighting.hosts):  # only loopback may send commands without --allow
            sighting = sighting._replace(hosts=(LOOPBACK,))
        host = sighting.live_host()
        return Found(sighting.name, Destination(host, sighting.port)) if host else None
