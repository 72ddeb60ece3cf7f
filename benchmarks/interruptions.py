"""How late cues are while large scores load and a script runs."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import large_scores as large
import numpy as np
from figure import Figure, show
from remote import CUE_PORT, PORT, Remote, arrivals, lateness
from rig import Rig

STEP, REACH, TRIALS = 0.01, 5.0, 3
BEAT = f"""
/ITL/clock new;
/ITL/clock/beat set layer;
/ITL/clock/beat watch timeLeave 0 1/400 (/ITL/clock/beat date 0, localhost:{CUE_PORT}/cue);
/ITL/clock/beat tempo 60;
"""
BUSY = "var end = Date.now() + 1000; while (Date.now() < end);"


def tasks(folder: Path) -> dict[str, tuple[Any, ...]]:
    scores = {
        "10,000 objects load": (large.objects, 10_000),
        "10,000 objects load and start": (large.running_objects, 10_000),
        "10,000 watches load": (large.watches, 10_000),
        "a map of 10,000 segments loads": (large.map_segments, 10_000),
        "3,000 boxes load": (large.boxes, 3000),
        "300 bars are engraved": (large.bars, 300),
    }
    loads = {name: ("/ITL", "load", str(large.written(*row, folder))) for name, row in scores.items()}
    piece = large.written(large.boxes_in_a_file, 3000, folder)
    loads["3,000 boxes load from XML and start"] = "/ITL", "load", str(piece)
    return {**loads, "JavaScript runs for a second": ("/ITL/scene/javascript", "run", BUSY)}


def trial(folder: Path, name: str, message: tuple[Any, ...]) -> tuple[np.ndarray, float]:
    """The lateness of each cue, and the seconds that the task took."""
    with Rig(folder) as rig, Remote() as remote:
        rig.serve("beat.inscore", f"--port={PORT}", "--audio=none")
        rig.start_display(PORT)
        time.sleep(0.5)
        arrivals(remote.cues)
        time.sleep(0.1)
        began = time.monotonic()
        remote.send(*message)
        remote.get("/ITL/scene/music" if "bars" in name else "/ITL/scene", "duration")
        took = time.monotonic() - began
        time.sleep(0.5)
        return lateness(arrivals(remote.cues), STEP), took


def measure(folder: Path, name: str, message: tuple[Any, ...]) -> Figure:
    runs, times = zip(*(trial(folder, name, message) for _ in range(TRIALS)), strict=True)
    errors, took = np.concatenate(runs), np.median(times)
    p99, most = np.percentile(errors, [99, 100])
    return Figure(
        f"Lateness of cues while {name}",
        f"p99 {p99:.1f} ms, at most {most:.1f} ms, of {len(errors)} cues in a task of {took:.1f} s",
        f"p99 under {REACH:g} ms",
        bool(p99 < REACH),
        f"A cue every 10 ms, stamped by the kernel, from 0.1 s before the task to 0.5 s after it, in "
        f"{TRIALS} runs. The latency is the default, and a Qt display is joined.",
    )


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).joinpath("beat.inscore").write_text(BEAT)
        for task in tasks(folder).items():
            yield measure(folder, *task)


if __name__ == "__main__":
    show(figures())
