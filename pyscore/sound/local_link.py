"""The engine inside the service's process, for a user's own server or functions that no worker can load."""

import queue
import sys
from collections.abc import Callable, Mapping
from typing import Any

from pyscore.features.sounds.commands import SoundCommand
from pyscore.sound.link import Reports, Setup
from pyscore.sound.player import SWITCH_SECONDS, Player
from pyscore.sound.processes import Process
from pyscore.sound.server import boot_live


class LocalLink:
    """With no `server`, the link boots one and later shuts it down. A user's own server is left running."""

    def __init__(
        self, setup: Setup, processes: Mapping[str, Process], wake: Callable[[], None], server: Any = None
    ) -> None:
        self.reports: Reports = queue.SimpleQueue()
        self._wake = wake
        self._own_server = None if server else boot_live(setup)
        server = server or self._own_server
        if not server.getIsStarted():
            server.start()
        self._switch_interval = sys.getswitchinterval()
        sys.setswitchinterval(min(self._switch_interval, SWITCH_SECONDS))
        self._player = Player(server, setup, processes, self._take)
        self._player.start()

    def attach(self, zero: float) -> None:
        self._player.attach(zero)

    def send(self, sample: int, command: SoundCommand) -> None:
        self._player.take(sample, command)

    def close(self) -> None:
        self._player.close()
        sys.setswitchinterval(self._switch_interval)
        server, self._own_server = self._own_server, None
        if server:
            server.stop()
            server.shutdown()

    def kill(self) -> None:
        self.close()

    def _take(self, report: dict[str, Any]) -> None:
        self.reports.put(report)
        if "heard" in report:
            self._wake()
