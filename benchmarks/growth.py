"""Time and memory at a usual size and at ten times that. Each run has a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import large_scores as large
import numpy as np
from figure import MOST_GROWTH, Figure, show
from usage import megabytes, seconds_of_cpu, with_children

from pyscore.layout import Replica
from pyscore.scene import snapshot
from pyscore.script import Message
from pyscore.service.offline.run import OfflineRun

USUAL = {
    "objects": 1000,
    "watches": 2000,
    "map_segments": 2500,
    "boxes": 500,
    "bars": 100,
    "script_lines": 5000,
}
PLAYING = {"watches": ("/ITL/scene/w", "tempo", 60), "boxes": ("/ITL/scene/piece", "start")}
TURNS = 3
_WARM_UP = Message("/ITL/scene/warm", ("set", "gmn", "[c d e]"))


def cost(kind: str, count: int) -> tuple[float, float]:
    """Seconds of CPU to load, copy for a display, play through and reset; and the megabytes that it takes."""

    def used() -> tuple[float, float]:
        processes = with_children(os.getpid())
        return time.process_time() + sum(map(seconds_of_cpu, processes[1:])), sum(map(megabytes, processes))

    with tempfile.TemporaryDirectory() as folder:
        run = OfflineRun(
            [large.written(getattr(large, kind), count, Path(folder))], lambda fault: sys.exit(str(fault))
        )
        run.score.receive(_WARM_UP)
        began, memory = used()
        run.load()
        memory = used()[1] - memory
        Replica().apply(snapshot(run.score).messages)
        if start := PLAYING.get(kind):
            run.score.receive(Message(str(start[0]), start[1:]))
            run.advance(Fraction(count))
        run.score.receive(Message("/ITL/scene", ("reset",)))
        return used()[0] - began, memory


def _cost_apart(kind: str, count: int) -> list[float]:
    found: list[float] = json.loads(subprocess.check_output([sys.executable, __file__, kind, str(count)]))
    return found


def figures() -> Iterator[Figure]:
    for kind, count in USUAL.items():
        turns = [[_cost_apart(kind, count * times) for times in (1, 10)] for _ in range(TURNS)]
        (seconds, memory), (more_seconds, more_memory) = np.median(turns, axis=0).tolist()
        yield Figure(
            f"{count:,} and {count * 10:,} {kind.replace('_', ' ')}",
            f"{seconds:.2f} and {more_seconds:.2f} s, {memory:.1f} and {more_memory:.1f} MB",
            f"at most {MOST_GROWTH} times as much, with memory counted from 1 MB",
            more_seconds <= MOST_GROWTH * seconds and more_memory <= MOST_GROWTH * max(memory, 1),
            "CPU time to load, copy for a display, play through and reset, and the memory that loading adds. "
            f"The engraver is included. Medians of {TURNS} turns.",
        )


if __name__ == "__main__":
    if sys.argv[1:]:
        print(json.dumps(cost(sys.argv[1], int(sys.argv[2]))))
    else:
        show(figures())
