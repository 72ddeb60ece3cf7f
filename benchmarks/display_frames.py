"""What a frame costs a real display at 1920x1080, joined to a real service. It starts an Xvfb of its own.

Usage: display_frames.py [FOLDER], which keeps the scores and the last picture of each
"""

import json
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import display_scores as scores
import numpy as np
from display_timed import Report
from figure import MOST_GROWTH, Figure, show
from rig import Rig, await_line
from usage import megabytes

from pyscore.features.sounds.commands import FRAME_RATE as ANALYSIS_RATE
from pyscore.script import Destination

SERVICE, SIZE = Destination("127.0.0.1", 17710), "1920x1080"
SHAPES, MANY_SHAPES, MOVES_A_SECOND = 1000, 10_000, 30
FRAME_MILLISECONDS, IDLE_MEGABYTES = 16.7, 150
_SECONDS, _BRIEF_SECONDS, _SETTLING_SECONDS, _TIMEOUT_SECONDS = 8.0, 2.0, 1.0, 60.0
_DISPLAY_OPTIONS = (f"--connect={SERVICE}", f"--size={SIZE}")
_TIMING = (
    f"A service and a display at {SIZE} on Xvfb, for {_SECONDS:.0f} s from {_SETTLING_SECONDS:.0f} s after "
    "joining. A frame's time is the wall time of the GUI thread to apply updates, lay out, paint and flush."
)


class Traffic(NamedTuple):
    """The packets are sent at an even rate, over and over."""

    packets: Sequence[bytes]
    a_second: float


class Screen:
    """An Xvfb, which `rig` ends."""

    def __init__(self, rig: Rig, folder: Path) -> None:
        self._folder = folder
        server = rig.start(
            "Xvfb", "-displayfd", 1, "-screen", 0, f"{SIZE}x24", "-nolisten", "tcp", "-noreset"
        )
        assert server.stdout
        number = next(line.strip() for line in server.stdout if line.strip().isdigit())
        homes = (f"{name}={folder}" for name in ("XDG_CONFIG_HOME", "XDG_CACHE_HOME"))
        self._python = "env", f"DISPLAY=:{number}", "QT_QPA_PLATFORM=xcb", *homes, sys.executable

    def timed(
        self,
        name: str,
        script: str,
        seconds: float,
        traffic: Traffic | None = None,
        settling: float = _SETTLING_SECONDS,
    ) -> Report:
        report, program = self._folder / f"{name}.json", Path(__file__).with_name("display_timed.py")
        with self._serving(name, script) as rig:
            display = rig.start(*self._python, program, report, settling, seconds, *_DISPLAY_OPTIONS)
            if traffic:
                _send(traffic, display)
            display.wait(_TIMEOUT_SECONDS)
        return Report(*json.loads(report.read_text()))

    def idle_megabytes(self, script: str) -> float:
        """The memory of the plain program, which has no stopwatch in it."""
        with self._serving("idle", script) as rig:
            display = rig.start(*self._python, "-m", "pyscore", "display", *_DISPLAY_OPTIONS)
            await_line(display, "Showing")
            time.sleep(_BRIEF_SECONDS)
            return megabytes(display.pid)

    @contextmanager
    def _serving(self, name: str, script: str) -> Iterator[Rig]:
        (score := self._folder / f"{name}.inscore").write_text(script)
        with Rig(self._folder) as rig:
            rig.serve(score, "--audio=none", f"--port={SERVICE.port}")
            yield rig


def _send(traffic: Traffic, display: subprocess.Popen[str]) -> None:
    start = time.monotonic()
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for count, packet in enumerate(cycle(traffic.packets)):
            due = count / traffic.a_second
            if display.poll() is not None or due > _TIMEOUT_SECONDS:
                return
            time.sleep(max(start + due - time.monotonic(), 0))
            sender.sendto(packet, SERVICE)


def _frame_figure(measure: str, report: Report, method: str, *, is_loaded: bool, load: str = "") -> Figure:
    """`is_loaded` says that the display was given all the work that the measure names."""
    (median, p99), (cpu_median, cpu_p99) = (
        np.percentile(times, (50, 99)) * 1000 for times in (report.wall, report.cpu)
    )
    return Figure(
        measure,
        f"p99 {p99:.1f} ms, median {median:.1f} ms (of CPU: {cpu_p99:.1f} and {cpu_median:.1f}); "
        f"{len(report.wall) / report.seconds:.1f} frames a second{load}",
        f"p99 within {FRAME_MILLISECONDS} ms",
        bool(p99 <= FRAME_MILLISECONDS and is_loaded),
        f"{method} {_TIMING}",
    )


def moved_by_tempo(screen: Screen) -> Figure:
    report = screen.timed("tempo", scores.running_shapes(SHAPES), _SECONDS)
    return _frame_figure(
        f"Frame time, {SHAPES:,} shapes moved by tempo",
        report,
        f"Translucent rectangles and ellipses, each at its own tempo, on the maps and frames of "
        f"{scores.MASTERS} masters.",
        is_loaded=report.fewest_shown >= 0.99 * (SHAPES + scores.MASTERS),  # a few are between two laps
    )


def moved_by_osc(screen: Screen) -> Figure:
    packets = list(scores.moves(SHAPES, MOVES_A_SECOND))
    report = screen.timed("osc", scores.still_shapes(SHAPES), _SECONDS, Traffic(packets, len(packets)))
    reached = report.messages / 2 / SHAPES / report.seconds
    return _frame_figure(
        f"Frame time, {SHAPES:,} shapes moved by OSC",
        report,
        f"Another process sends each shape an x and a y {MOVES_A_SECOND} times a second, in bundles. "
        "The moves are counted at the display, and the row holds only if they all come.",
        is_loaded=reached >= 0.98 * MOVES_A_SECOND,
        load=f"; each shape moved {reached:.1f} times a second",
    )


def page_with_graphs(screen: Screen) -> Figure:
    traffic = Traffic(list(scores.signal_frames(scores.GRAPH_FRAMES)), ANALYSIS_RATE)
    report = screen.timed("page", scores.page_with_graphs(), _SECONDS, traffic)
    reached = report.messages / scores.GRAPHS / report.seconds
    return _frame_figure(
        f"Frame time, a page with {scores.CURSORS} cursors and {scores.GRAPHS} live graphs",
        report,
        f"A full page of a quartet. Each graph has {scores.GRAPH_FRAMES} frames of height, "
        f"thickness and hue, and is fed by OSC {ANALYSIS_RATE} times a second, as analysis would.",
        is_loaded=report.fewest_shown >= scores.CURSORS + scores.GRAPHS and reached >= 0.9 * ANALYSIS_RATE,
    )


def idle_memory(screen: Screen) -> Figure:
    size = screen.idle_megabytes('/ITL/scene/title set txt "Ready";')
    return Figure(
        "Memory of an idle display",
        f"{size:.0f} MB",
        f"at most {IDLE_MEGABYTES} MB",
        size <= IDLE_MEGABYTES,
        f"The resident set of `pyscore display` at {SIZE}, shared libraries and all, showing one text.",
    )


def at_rest(screen: Screen) -> Iterator[Figure]:
    for name, measure, script in (
        ("still", f"{SHAPES:,} still shapes", scores.still_shapes(SHAPES)),
        ("resting", f"{MANY_SHAPES:,} shapes that have a tempo", scores.shapes_with_a_tempo(MANY_SHAPES)),
    ):
        report = screen.timed(name, script, _BRIEF_SECONDS)
        yield Figure(
            f"A display at rest, with {measure}",
            f"{report.process_cpu / report.seconds:.1%} of a core; {len(report.wall)} frames painted",
            "no frame painted",
            not report.wall,
            f"All its threads, for {_BRIEF_SECONDS:.0f} s. Of shapes with a tempo, half stand free and "
            "half keep pace with their master.",
        )


def growth(screen: Screen) -> Figure:
    few, many = (
        screen.timed(f"growth{count}", scores.running_shapes(count), _BRIEF_SECONDS, settling=settling)
        for count, settling in ((SHAPES, _SETTLING_SECONDS), (MANY_SHAPES, 4 * _SETTLING_SECONDS))
    )
    frames = [float(np.median(report.cpu)) * 1000 for report in (few, many)]
    return Figure(
        f"From {SHAPES:,} moving shapes to {MANY_SHAPES:,}",
        f"a frame takes {frames[0]:.1f} and {frames[1]:.1f} ms; joining takes {few.joining:.2f} and "
        f"{many.joining:.2f} s",
        f"at most {MOST_GROWTH} times as long",
        frames[1] <= MOST_GROWTH * frames[0] and many.joining <= MOST_GROWTH * few.joining,
        "The shapes are moved by tempo. A frame is the median CPU time of the GUI thread. Joining runs "
        "from the start of the display's link to the end of its first frame.",
    )


def figures(folder: Path | None = None) -> Iterator[Figure]:
    with TemporaryDirectory() as temporary, Rig(temporary) as rig:
        screen = Screen(rig, folder or Path(temporary))
        for measured in (moved_by_tempo, moved_by_osc, page_with_graphs, idle_memory):
            yield measured(screen)
        yield from at_rest(screen)
        yield growth(screen)


if __name__ == "__main__":
    show(figures(*(Path(folder).absolute() for folder in sys.argv[1:2])))
