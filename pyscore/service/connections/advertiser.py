"""Advertises the service from a thread, since checking a name takes seconds."""

import threading
from functools import partial
from typing import TYPE_CHECKING

from pyscore.net.access import Access
from pyscore.service.console import Console

if TYPE_CHECKING:
    from pyscore.net.discovery import Advertisement

_CHECK_SECONDS = 1.0


class Advertiser:
    """Advertises again whenever the machine joins or leaves a network."""

    def __init__(self, name: str, port: int, access: Access, console: Console) -> None:
        # zeroconf is imported before the clock starts. On the thread, the import would delay the first bars.
        from pyscore.net.discovery import Advertisement

        self._make = partial(Advertisement, access)
        self._name, self._port, self._access, self._console = name, port, access, console
        self._closing, self._lock = threading.Event(), threading.Lock()
        self._advertisement: Advertisement | None = None
        self._hosts: list[str] = []
        self._renew()
        threading.Thread(target=self._keep_published, daemon=True).start()

    def close(self) -> None:
        self._closing.set()
        self._renew()

    def _keep_published(self) -> None:
        self._publish(self._advertisement)
        while self._access.beyond_loopback and not self._closing.wait(_CHECK_SECONDS):
            if self._access.own_hosts() != self._hosts:
                self._renew()
                self._publish(self._advertisement)

    def _renew(self) -> None:
        with self._lock:
            former, self._advertisement, self._hosts = self._advertisement, None, self._access.own_hosts()
            try:
                if former:
                    former.close()
                if not self._closing.is_set():
                    self._advertisement = self._make()
            except (OSError, RuntimeError) as error:
                self._report_failure(error)

    def _publish(self, advertisement: "Advertisement | None") -> None:
        try:
            if advertisement:
                self._console.say(f'Advertised as "{advertisement.publish(self._name, self._port)}".')
        except Exception as error:  # zeroconf raises many types, and the score can play without it
            self._report_failure(error)

    def _report_failure(self, error: Exception) -> None:
        if not self._closing.is_set():
            self._console.alert(f"cannot advertise the service ({error!r}); displays can use --connect")
