"""A service and real Qt displays, each on a machine of its own, for the benchmarks of ensembles."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path
from typing import Any

from remote import listen_for_cues
from rig import Rig, await_line
from venue import Machine, Venue

from pyscore.cli.play import DEMO

QUARTET = DEMO.with_name("quartet.inscore")
CUE_PORT = 9000
# For each display: its part, the seconds by which its clock is off, and its drift in parts per million.
PLAYERS = (("violin1", 1234.5, 200), ("viola", -987.6, -150), ("cello", 86400.0, 40))


class Ensemble(Rig):
    def __init__(self, folder: str) -> None:
        super().__init__(folder)
        self.folder = Path(folder)
        self.venue = self.enter_context(Venue())
        cores = sorted(os.sched_getaffinity(0))
        self.own_core, self.other_core = (("taskset", "-c", str(core)) for core in (cores[0], cores[-1]))
        os.environ.update(QT_QPA_PLATFORM="offscreen", XDG_CONFIG_HOME=folder)

    def service(self, *arguments: object, wrapper: tuple[str, ...] = ()) -> subprocess.Popen[str]:
        """Returns once it is advertised."""
        command = [*self.venue.stage.prefix, *wrapper, sys.executable, "-m", "pyscore", "serve", "--lan"]
        service = self.start(*command, *arguments)
        await_line(service, "Advertised")
        return service

    def display(
        self, machine: Machine, part: str, skew: float, drift: float, *wrapper: str
    ) -> subprocess.Popen[str]:
        """It is given no address, and has a cache of its own."""
        program = [
            sys.executable,
            Path(__file__).with_name("watched_display.py"),
            f"{part}.jsonl",
            skew,
            drift,
        ]
        cache = f"XDG_CACHE_HOME={self.folder / part}"
        options = [f"--name={part}", f"--part={part}", "--size=900x600"]
        return self.start(*machine.prefix, *wrapper, "env", cache, *program, *options, log=f"{part}.txt")

    def cue_listener(self) -> socket.socket:
        """On the service's machine. The kernel stamps what it receives."""
        listener = self.enter_context(self.venue.stage.inside(lambda: socket.socket(type=socket.SOCK_DGRAM)))
        listen_for_cues(listener, CUE_PORT)
        return listener

    def roster(self) -> str:
        return self.send("/ITL get displays")

    def send(self, message: str) -> str:
        command = [*self.venue.stage.prefix, sys.executable, "-m", "pyscore", "send", message]
        return subprocess.check_output(command, text=True)

    def losses(self) -> int:
        """How often a Qt display has lost its link."""
        return sum((self.folder / f"{part}.txt").read_text().count("Lost") for part, *_ in PLAYERS)

    def frames(self, part: str) -> list[Any]:
        return [json.loads(line) for line in (self.folder / f"{part}.jsonl").read_text().split("\n")[:-1]]
