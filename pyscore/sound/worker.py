"""The sound worker: a process that runs the engine and nothing else, since pyo's callback needs the GIL.

It reads and writes one JSON object a line, and ends when its input does. See `link` for the other end.
"""

import gc
import json
import os
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

from pyscore.features.sounds.commands import SoundCommand
from pyscore.script import Location
from pyscore.sound.link import SILENT, NoDevice, Setup
from pyscore.sound.player import SWITCH_SECONDS, Player
from pyscore.sound.priority import FOR_COMMANDS, ask_for_real_time
from pyscore.sound.registry import BadProcesses, ProcessFile, ProcessRegistry
from pyscore.sound.server import boot_live


def _play(setup: Setup, say: Callable[[dict[str, Any]], None]) -> None:
    registry = ProcessRegistry()
    for file in setup.files:
        registry.run(ProcessFile(*file))
    server = boot_live(setup)
    player = Player(server, setup, registry.processes, say, is_alone=True)
    gc.freeze()  # a full collection over pyo and numpy would take longer than a block
    if setup.backend != SILENT.backend:
        # Or else pyo's callback could wait for a GIL whose holder is not running.
        ask_for_real_time(FOR_COMMANDS)
    server.start()
    player.start()
    for line in sys.stdin:
        order = json.loads(line)
        if "zero" in order:
            player.attach(order["zero"])
        else:
            order["where"] = order["where"] and Location(*order["where"])
            player.take(order.pop("sample"), SoundCommand(**order))
    threading.Timer(1.0, os._exit, [0]).start()  # a device that has gone may make `stop` hang
    if setup.backend != SILENT.backend:
        server.stop()
        server.shutdown()


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.setswitchinterval(SWITCH_SECONDS)
    output = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what pyo, ALSA and JACK print must not get among the reports

    def say(report: dict[str, Any]) -> None:
        print(json.dumps(report), file=output, flush=True)

    try:
        _play(Setup(**json.loads(sys.stdin.readline())), say)
    except (NoDevice, BadProcesses) as reason:
        say({"failed": str(reason)})
    os._exit(0)


if __name__ == "__main__":
    main()
