"""Times the feeding of a signal, the update that a display gets for it, and the painting of a graph."""

import time
from collections.abc import Callable
from statistics import median

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QGuiApplication, QImage, QPainter

from pyscore.display.painting import measure_text, paint_frame
from pyscore.display.pictures import qt_arguments
from pyscore.layout import Replica, lay_out
from pyscore.scene import Score, snapshot, take_changes
from pyscore.script import Atom, Message
from pyscore.service.offline.run import OfflineRun

SCREEN = (1920, 1080)


def milliseconds(action: Callable[[], object], times: int) -> float:
    spent = []
    for _ in range(times):
        start = time.thread_time()
        action()
        spent.append(time.thread_time() - start)
    return median(spent) * 1000


def send(score: Score, name: str, *args: Atom) -> None:
    score.receive(Message(f"/ITL/scene/{name}", args))


def plotted(kind: str, heights: list[float]) -> Score:
    """A graph that fills the screen, in a new colour at each frame."""
    score = OfflineRun([], print).score
    send(score, "signal/y", *heights)
    send(score, "signal/hue", *np.sin(np.linspace(0, 120, len(heights))).tolist())
    send(score, "signal/view", "set", "y", 0.1, "hue", 1.0, 1.0, 1.0)
    send(score, "plot", "set", kind, "view")
    send(score, "plot", "width", 3.4)
    send(score, "plot", "height", 1.9)
    return score


def feeding(size: int) -> str:
    score = plotted("graph", [0.0] * size)
    score.changes.wanted = True

    def feed_and_update() -> None:
        send(score, "signal/y", 0.5)
        take_changes(score)

    value = milliseconds(lambda: send(score, "signal/y", 0.5), 5000)
    update = milliseconds(feed_and_update, 500)
    return f"{size:>7} frames: a value {value * 1000:.0f} µs; with its update for displays {update:.2f} ms"


def painting(kind: str, heights: list[float]) -> float:
    replica, image = Replica(), QImage(*SCREEN, QImage.Format.Format_RGB32)
    replica.apply(snapshot(plotted(kind, heights)).messages)
    scene = replica.scenes["scene"]

    def paint() -> None:
        scene.children["plot"].cache.clear()  # as a new value does
        with QPainter(image) as painter:
            paint_frame(painter, lay_out(scene, 0, *SCREEN, measure_text), QRectF(image.rect()), {})

    return milliseconds(paint, 15)


if __name__ == "__main__":
    application = QGuiApplication(qt_arguments(windows=False))
    for length in (500, 1_000_000):
        print(feeding(length))
    for name in ("graph", "fastgraph", "radialgraph"):
        for length in (500, 4096):
            wave = painting(name, (0.7 * np.sin(np.linspace(0, 40, length))).tolist())
            noise = painting(name, np.random.default_rng(0).uniform(-0.7, 0.7, length).tolist())
            print(
                f"{name} of {length} frames: a wave is painted in {wave:.1f} ms, and noise in {noise:.1f} ms"
            )
