"""Times a map of 1,000 to 100,000 segments: reading it, a frame with a cursor, and a click."""

import random
import time
from collections.abc import Callable
from statistics import median

from large_scores import map_size, map_text

from pyscore.layout import Replica, lay_out
from pyscore.scene import snapshot
from pyscore.script import Atom, Message
from pyscore.service.offline.run import OfflineRun


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def measure(count: int) -> str:
    score, replica, chance = OfflineRun([], print).score, Replica(), random.Random(1)

    def send(name: str, *args: Atom) -> None:
        score.receive(Message(f"/ITL/scene/{name}", args))

    def frame(instant: float) -> None:
        assert len(lay_out(replica.scenes["scene"], instant, 800, 800, lambda *_: (0, 0)).placed) == 2

    text, (width, height) = map_text(count), map_size(count)
    send("page", "set", "svg", f'<svg width="{width}" height="{height}"/>')
    send("cursor", "set", "rect", 0.01, 0.1)
    send("cursor", "tempo", 60)
    send("sync", "cursor", "page")
    send("page", "watch", "mouseDown", "/ITL/scene/cursor", "date", "$date")
    reading = seconds(lambda: send("page", "map", text))
    packing = seconds(lambda: replica.apply(snapshot(score).messages))
    indexing = seconds(lambda: frame(0))
    frames = [seconds(lambda: frame(chance.uniform(0, count))) for _ in range(500)]
    clicks = [
        seconds(
            lambda: send("page", "event", "mouseDown", chance.uniform(0, width), chance.uniform(0, height))
        )
        for _ in range(500)
    ]
    return (
        f"{count:>7} segments: read in {reading:.2f} s, packed in {packing:.2f} s, indexed by a display in "
        f"{indexing:.2f} s; a frame {median(frames) * 1000:.3f} ms, a click {median(clicks) * 1000:.3f} ms"
    )


if __name__ == "__main__":
    for size in (1000, 10_000, 100_000):
        print(measure(size))
