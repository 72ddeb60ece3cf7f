"""A timeline at one instant: its bar of buttons, its plot and its playhead, in the pixels of the window."""

import contextlib
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pyscore.boxes.chart import Chart, unpack_chart
from pyscore.boxes.model import ANY_POINT_KEY
from pyscore.boxes.plot import FAINT, FLAG_REACH, INK, PAPER, RED, RULER_HEIGHT, TEXT_SIZE, Area, Canvas, Plot
from pyscore.features.timelines.replication import NO_LEAD, unpack_times
from pyscore.layout.matrix import Matrix, scaling, translation
from pyscore.layout.placement import Placed
from pyscore.layout.replica import Item
from pyscore.scene import Values

_EMPTY = Chart("", [], [], [])
_NOTICE_SECONDS = 5.0
_BAR, _BUTTON, _MARGIN, _HANDLE = 34.0, 58.0, 14.0, 6.0
_PLAYHEAD_SHARE = 0.35  # of the width, once the picture scrolls
_SHORTEST_SPAN, _LONGEST_SPAN = 0.01, 2e7


class Target(NamedTuple):
    """What is under the pointer: a message to send at once, or else a box and the part of it to drag."""

    message: Values = ()
    box: int = -1
    part: str = ""


def is_animated(item: Item, instant: float) -> bool:
    # The timeline animates a little longer than its notice lasts, so that a frame is drawn without it.
    return item.word("transport") == "playing" or bool(_notice(item, instant - 0.5))


class TimelineView:
    def __init__(self, placed: Placed, instant: float) -> None:
        self.item = item = placed.item
        a, b, c, d, _, _ = placed.matrix
        across, down = math.hypot(a, b) or 1, math.hypot(c, d) or 1
        self.area = Area(0, 0, abs(placed.width) * across, abs(placed.height) * down)
        centring = translation(-self.area.width / 2, -self.area.height / 2)
        self.matrix: Matrix = placed.matrix @ scaling(1 / across, 1 / down) @ centring
        self.state, self.is_locked = item.word("transport"), bool(item.number("lock"))
        since, second = map(float, item.values["transport"][1:])
        self.position = second + max(instant - since, 0) * (self.state == "playing")
        self._notice = _notice(item, instant)
        self.chart, rows = _chart_and_times(item)
        is_led = rows[:, 1] != NO_LEAD
        times = np.where(is_led, np.maximum(rows[:, 0], self.position + rows[:, 1]), rows[:, 0])
        passed = ~is_led & (times <= self.position) & (self.state != "stopped")
        top = _BAR + RULER_HEIGHT + FLAG_REACH
        self.plot = Plot(
            self.chart,
            times.tolist(),
            Area(
                _MARGIN, top, max(self.area.width - 2 * _MARGIN, 1), max(self.area.height - top - _MARGIN, 1)
            ),
            *self._visible_seconds(float(times.max(initial=0))),
            running=set(np.flatnonzero(passed[::2] & ~passed[1::2]).tolist()),
            turns={int(point) for point in item.values["turns"]},
            passed=set(np.flatnonzero(passed).tolist()),
        )

    def from_window(self, x: float, y: float) -> tuple[float, float]:
        return (self.matrix.inverse() or Matrix()).apply(x, y)

    def draw(self, canvas: Canvas) -> None:
        canvas.rect(self.area, PAPER)
        self.plot.draw(canvas)
        if self.state != "stopped":
            x = self.plot.x(self.position)
            canvas.line([(x, _BAR), (x, self.area.height)], RED, 2.0)
        canvas.rect(self.area._replace(height=_BAR), "#f1f2f5")
        left = _MARGIN
        for area, label, _ in self._buttons():
            canvas.rect(area, PAPER, outline="#c4c9d1")
            canvas.text(area.left + 8, _BAR / 2, label, INK, TEXT_SIZE)
            left = area.left + area.width + _MARGIN
        canvas.text(left, _BAR / 2, f"{self.position:.1f} s", FAINT, TEXT_SIZE)
        canvas.text(
            left + _BUTTON, _BAR / 2, self._notice or self._status(), RED if self._notice else INK, TEXT_SIZE
        )

    def target(self, x: float, y: float) -> Target:
        plot = self.plot
        for area, _, message in self._buttons():
            if area.holds(x, y):
                return Target(message)
        near = {flag: math.dist(plot.flag_place(flag), (x, y)) for flag in plot.flags_in_sight()}
        if near and near[flag := min(near, key=near.__getitem__)] <= 1.5 * FLAG_REACH:
            return Target(("trigger", str(self.chart.point(flag.point))))
        if _BAR < y < _BAR + RULER_HEIGHT and not self.is_locked:
            return Target(("start", round(max(plot.seconds(x), 0.0), 2)))
        for index in reversed(plot.boxes_in_sight()) if y > _BAR else ():
            if (area := plot.box(index)).holds(x, y, 1):
                handle = min(_HANDLE, area.width / 4)
                if x < area.left + handle:
                    return Target((), index, "start")
                return Target((), index, "end" if x > area.left + area.width - handle else "box")
        return Target()

    def _visible_seconds(self, end: float) -> tuple[float, float]:
        """The first second in view, and the span. A performance scrolls until the piece's end is in view."""
        first, span = self.item.numbers("view")
        span = min(max(span or self.item.number("reach"), _SHORTEST_SPAN), _LONGEST_SPAN)
        if self.state == "playing" or (self.state != "stopped" and not first):
            first = min(self.position - _PLAYHEAD_SHARE * span, end - 0.95 * span)
        return min(max(first, 0.0), _LONGEST_SPAN), span

    def _buttons(self) -> Iterator[tuple[Area, str, Values]]:
        first = {"playing": ("Pause", "pause"), "paused": ("Resume", "resume")}.get(
            self.state, ("Play", "start")
        )
        saving = "Save *" if self.item.number("unsaved") else "Save"
        buttons = [first, ("Stop", "stop"), ("Undo", "undo"), ("Redo", "redo"), (saving, "save")]
        for place, (label, method) in enumerate(() if self.is_locked else buttons):
            yield Area(_MARGIN + place * (_BUTTON + 5), 5, _BUTTON, _BAR - 10), label, (method,)

    def _status(self) -> str:
        plot, figures = self.plot, self.chart.figures
        late = [
            flag
            for flag in self.chart.flags
            if flag.point in plot.turns and plot.times[flag.point] <= self.position
        ]
        names = (f"{flag.label or ANY_POINT_KEY} at {figures[flag.point // 2].label}" for flag in late[:3])
        return f"Waiting for {', '.join(names)}" if late else self.chart.title


def _notice(item: Item, instant: float) -> str:
    text, since = item.values["notice"]
    return str(text) if instant - float(since) < _NOTICE_SECONDS else ""


def chart_in(item: Item) -> Chart:
    return _unpacked(item.word("chart"))


@lru_cache(maxsize=16)
def _unpacked(text: str) -> Chart:
    try:
        return unpack_chart(text)
    except (ValueError, TypeError, OverflowError, RecursionError):
        return _EMPTY


def _chart_and_times(item: Item) -> tuple[Chart, np.ndarray]:
    """A chart or times that do not fit the protocol are shown as an empty piece."""
    with contextlib.suppress(ValueError):
        chart, rows = chart_in(item), unpack_times(item.word("times"))
        if len(rows) == 2 * len(chart.figures) and np.isfinite(rows).all():
            return chart, rows
    return _EMPTY, np.zeros((0, 2))
