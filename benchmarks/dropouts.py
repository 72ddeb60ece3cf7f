"""Blocks that the sound misses while scores load, pages engrave and displays join.

Usage: dropouts.py [MINUTES]
"""

import re
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import large_scores as large
from figure import Figure, show
from remote import PORT, Remote
from rig import Rig, await_line, late_commands

from pyscore.cli.play import DEMO

RATE, BLOCK, MINUTES = 48_000, 256, 10
BARE = """
import time, pyo
server = pyo.Server(duplex=0, audio="jack", jackname="bare", verbosity=0)
server.deactivateMidi()
server.boot().start()
print("Listening", flush=True)
time.sleep(1e6)
"""
LOADS = (large.objects, 2000), (large.bars, 100), (large.running_objects, 1000), (large.map_segments, 5000)


def disturb(rig: Rig, remote: Remote, scores: list[Path], seconds: float) -> int:
    """Returns the number of rounds."""
    deadline, rounds = time.monotonic() + seconds, 0
    while time.monotonic() < deadline:
        rounds += 1
        display = rig.start_display(PORT, "work", niceness=0)
        for score in scores:
            remote.send("/ITL/work", "load", str(score))
        remote.get("/ITL/work/music", "pageCount")
        time.sleep(1)
        remote.send("/ITL/work", "reset")
        display.terminate()
        display.wait()
    return rounds


def figures(minutes: float = MINUTES) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name, Rig(folder := Path(name)) as rig, Remote() as remote:
        rig.start_jack(RATE, BLOCK)
        bare = rig.start(sys.executable, "-c", BARE)
        await_line(bare, "Listening")
        service = rig.serve(DEMO, f"--port={PORT}")
        remote.send("/ITL/work", "new")
        scores = [large.written(make, count, folder) for make, count in LOADS]
        start = len((folder / "jack.log").read_text())
        rounds = disturb(rig, remote, scores, minutes * 60)
        missed = Counter(
            re.findall(r"client =? ?(\w+) was not finished", (folder / "jack.log").read_text()[start:])
        )
        assert bare.poll() is None
        service.terminate()
        output = service.communicate()[0]
    late, blocks = late_commands(output), minutes * 60 * RATE / BLOCK
    yield Figure(
        f"Blocks dropped in {minutes:g} minutes",
        f"{missed['pyscore']}, and bare pyo {missed['bare']}, of {blocks:,.0f}; {late} late onsets",
        "no more than bare pyo, and no late onset",
        missed["pyscore"] <= missed["bare"] and not late and "restarted" not in output,
        f"The demo plays on JACK's dummy driver at block {BLOCK}, beside an idle pyo server. JACK's log "
        f"names each client that misses a block. In each of {rounds} rounds a Qt display joined, 3,000 "
        "objects and a map were loaded, 100 bars were engraved, and the scene was reset.",
    )


if __name__ == "__main__":
    show(figures(*map(float, sys.argv[1:])))
