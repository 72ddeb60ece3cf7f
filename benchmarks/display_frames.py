"""Counts the frames that a display paints in ten seconds of a score. It needs a screen, or Xvfb.

Usage: display_frames.py [SCORE ...]
"""

import subprocess
import sys
import time

import numpy as np
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication

from pyscore.cli.play import DEMO
from pyscore.display.application import Display, Options
from pyscore.script import Destination

PORT, SIZE, SECONDS = 17610, (1280, 800), 10


class PaintTimes(QObject):
    def __init__(self) -> None:
        super().__init__()
        self.times: list[float] = []

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self.times.append(time.perf_counter())
        return False


def main() -> None:
    command = [sys.executable, "-m", "pyscore", "serve", *(sys.argv[1:] or [str(DEMO)])]
    options = ["--audio=none", "--no-advertise", f"--port={PORT}"]
    with subprocess.Popen([*command, *options], stdout=subprocess.DEVNULL) as service:
        application = QApplication([])
        display = Display(Options(connect=Destination("127.0.0.1", PORT), size=SIZE, attached=True))
        paints = PaintTimes()
        QTimer.singleShot(3000, lambda: display.main.installEventFilter(paints))
        QTimer.singleShot(3000 + SECONDS * 1000, application.quit)
        application.exec()
        service.terminate()
    gaps = np.diff(paints.times) * 1000
    print(f"{1000 / gaps.mean():.1f} frames a second at {SIZE[0]}x{SIZE[1]}", end="; ")
    print(f"between frames: median {np.median(gaps):.1f} ms, p99 {np.percentile(gaps, 99):.1f} ms")


if __name__ == "__main__":
    main()
