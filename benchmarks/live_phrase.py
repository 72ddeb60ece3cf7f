"""Times two-bar phrases from their UDP packet to the end of the first paint that has them.

It needs a screen, or Xvfb. Usage: live_phrase.py [OPTION OF serve ...]
"""

import random
import socket
import subprocess
import sys
import time

import numpy as np
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QApplication

from pyscore.display.application import Display, Options
from pyscore.net.osc import encode
from pyscore.script import Destination, Message

SERVICE, SIZE, PHRASES = Destination("127.0.0.1", 17620), (1280, 800), 200
ADDRESS = "/ITL/scene/phrase"
BARS = ("{}/4 {}/8 {} {}/16 {} {} {} {}/4", "{}/8. {}/16 {}/8 {} {}/12 {} {} {}/4")


def phrase(chance: random.Random) -> str:
    pitches = ("c1", "d1", "e&1", "f#1", "g1", "a1", "b&1", "c2", "d2", "e2")
    first, second = (bar.format(*chance.choices(pitches, k=8)) for bar in BARS)
    return rf'[ \clef<"g"> \meter<"4/4"> \intens<"mf"> \slur({first}) {second} ]'


class Stopwatch(QObject):
    def __init__(self, display: Display) -> None:
        super().__init__()
        self.delays: list[float] = []
        self._window, self._chance = display.main, random.Random(1)
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._shown: object = ()
        self._sent_at = 0.0

    def send(self) -> None:
        packet = encode(Message(ADDRESS, ("set", "gmn", phrase(self._chance))))
        self._sent_at = time.perf_counter()
        self._socket.sendto(packet, SERVICE)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if not isinstance(event, QPaintEvent):
            return False
        self._window.paintEvent(event)
        placed = self._window.frame.placed if self._window.frame else []
        if placed and placed[0].item.values["sheets"] != self._shown:
            self.delays.append((time.perf_counter() - self._sent_at) * 1000)
            self._shown = placed[0].item.values["sheets"]
            is_done = len(self.delays) == PHRASES
            QTimer.singleShot(self._chance.randrange(50, 100), QApplication.quit if is_done else self.send)
        return True


def main() -> None:
    options = ["--audio=none", "--no-advertise", f"--port={SERVICE.port}", *sys.argv[1:]]
    with subprocess.Popen(
        [sys.executable, "-m", "pyscore", "serve", *options], stdout=subprocess.DEVNULL
    ) as service:
        application = QApplication([])
        display = Display(Options(connect=SERVICE, size=SIZE, attached=True))
        stopwatch = Stopwatch(display)
        display.main.installEventFilter(stopwatch)
        QTimer.singleShot(3000, stopwatch.send)
        application.exec()
        service.terminate()
    delays = np.array(stopwatch.delays)
    print(f"{PHRASES} phrases: the first {delays[0]:.1f} ms, median {np.median(delays):.1f} ms", end=", ")
    print(
        f"p99 {np.percentile(delays, 99):.1f} ms, longest {delays.max():.1f} ms; {sum(delays > 50)} over 50"
    )


if __name__ == "__main__":
    main()
