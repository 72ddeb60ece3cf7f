"""`pyscore display` with a stopwatch on its GUI thread.

Usage: display_timed.py REPORT SETTLING_SECONDS SECONDS [OPTION OF display ...]
It settles from its first frame that shows an object, is timed, writes a `Report` as JSON, and ends.
Its last picture goes beside the report, as a PNG.
"""

import json
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Report(NamedTuple):
    """Times are in seconds. A frame holds all that the thread has done since the one before."""

    joining: float  # from the start of the link to the end of the first frame
    seconds: float
    wall: list[float]  # of each frame, with its waits for the GIL, the X server and a core
    cpu: list[float]
    process_cpu: float
    fewest_shown: int
    messages: int


def main(path: str, settling: str, seconds: str, *options: str) -> int:
    from collections.abc import Iterable

    from PySide6.QtCore import QEvent
    from PySide6.QtWidgets import QApplication

    from pyscore import cli
    from pyscore.display import application
    from pyscore.display.windows.scene_window import SceneWindow
    from pyscore.script import Message
    from pyscore.viewer import client
    from pyscore.viewer.moves import Moves
    from pyscore.viewer.playback import Playback

    class Stopwatch:
        def __init__(self) -> None:
            self.started = time.perf_counter()
            self.joining = self.busy = self.last_cpu = 0.0
            self.timed_from: tuple[float, float] | None = None
            self.frames: list[tuple[float, float, int]] = []
            self.messages = 0

        def end_frame(self, shown: int) -> None:
            cpu = time.thread_time()
            if shown and not self.joining:
                self.joining = time.perf_counter() - self.started
            self.frames.append((self.busy, cpu - self.last_cpu, shown))
            self.busy, self.last_cpu = 0.0, cpu

        def report(self, shown: int) -> Report | None:
            clocks = time.perf_counter(), time.process_time()
            if not self.timed_from:
                if self.joining and clocks[0] > self.started + self.joining + float(settling):
                    self.timed_from, self.frames, self.messages = clocks, [], 0
                return None
            wall, process = (now - then for now, then in zip(clocks, self.timed_from, strict=True))
            if wall < float(seconds):
                return None
            walls, cpus = ([frame[column] for frame in self.frames] for column in (0, 1))
            fewest = min((frame[2] for frame in self.frames), default=shown)
            return Report(self.joining, wall, walls, cpus, process, fewest, self.messages)

    def shown_in(window: SceneWindow) -> int:
        return len(window.frame.placed) if window.frame else 0

    class TimedWindow(SceneWindow):
        def event(self, event: QEvent) -> bool:
            """Qt paints and flushes within this one event."""
            is_frame, start = event.type() == QEvent.Type.UpdateRequest, time.perf_counter()
            is_taken = super().event(event)
            if is_frame:
                watch.busy += time.perf_counter() - start
                watch.end_frame(shown_in(self))
            return is_taken

    class TimedDisplay(application.Display):
        def __init__(self, options: application.Options) -> None:
            watch.started = time.perf_counter()
            super().__init__(options)

        def _draw(self) -> None:
            if report := watch.report(shown_in(self.main)):
                Path(path).write_text(json.dumps(report))
                self.main.grab().save(str(Path(path).with_suffix(".png")))
                QApplication.exit(0)
            start = time.perf_counter()
            super()._draw()
            watch.busy += time.perf_counter() - start

    class CountingPlayback(Playback):
        def add(self, instant: float, messages: Iterable[Message]) -> None:
            watch.messages += len(listed := list(messages))
            super().add(instant, listed)

        def add_moves(self, moves: Moves) -> None:
            watch.messages += len(moves.values)
            super().add_moves(moves)

    watch = Stopwatch()
    vars(application).update(SceneWindow=TimedWindow, Display=TimedDisplay)
    vars(client).update(Playback=CountingPlayback)
    return cli.main(["display", *options])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
