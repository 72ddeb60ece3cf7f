"""What 10,000 running objects cost between their events."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import large_scores as large
from figure import Figure, show
from remote import PORT, Remote
from rig import Rig
from usage import seconds_of_cpu

COUNT, SECONDS = 10_000, 10


def share_of_a_core(folder: Path, count: int) -> float:
    with Rig(folder) as rig, Remote() as remote:
        service = rig.serve(
            large.written(large.running_objects, count, folder), f"--port={PORT}", "--audio=none"
        )
        time.sleep(1)
        used = seconds_of_cpu(service.pid)
        time.sleep(SECONDS)
        used = seconds_of_cpu(service.pid) - used
        assert remote.get(f"/ITL/scene/r{count - 1}", "date%f") > 0
    return used / SECONDS


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        one, many = (share_of_a_core(Path(folder), count) for count in (1, COUNT))
    yield Figure(
        f"{COUNT:,} objects at different tempos, between events",
        f"{many:.2%} of a core; with one object, {one:.2%}",
        "no cost: within 0.2% of a core",
        many <= one + 0.002,
        f"The service's CPU time over {SECONDS} s. Each object has a tempo of its own and an event ahead.",
    )


if __name__ == "__main__":
    show(figures())
