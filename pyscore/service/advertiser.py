"""Advertises the service from a thread, since checking a name takes seconds."""

import threading
from typing import TYPE_CHECKING

from pyscore.net.access import Access
from pyscore.service.console import Console

if TYPE_CHECKING:
    from pyscore.net.discovery import Advertisement


class Advertiser:
    def __init__(self, name: str, port: int, access: Access, console: Console) -> None:
        # Imported before the clock starts: on the thread, it would compete with the first bars.
        from pyscore.net.discovery import Advertisement

        self._console = console
        self._closing = False
        self._advertisement: Advertisement | None = None
        try:
            self._advertisement = Advertisement(access)
        except (OSError, RuntimeError) as error:
            self._give_up(error)
        else:
            threading.Thread(
                target=self._publish, args=[self._advertisement, name, port], daemon=True
            ).start()

    def close(self) -> None:
        self._closing = True
        if self._advertisement:
            self._advertisement.close()

    def _publish(self, advertisement: "Advertisement", name: str, port: int) -> None:
        try:
            self._console.say(f'Advertised as "{advertisement.publish(name, port)}".')
        except Exception as error:  # zeroconf has many, and the score can do without it
            if not self._closing:
                self._give_up(error)

    def _give_up(self, error: Exception) -> None:
        self._console.alert(f"cannot advertise the service ({error!r}); displays can use --connect")
