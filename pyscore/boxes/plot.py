"""A chart drawn on a canvas, in pixels. Displays and the SVG export both draw through here."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from pyscore.boxes.chart import Arrow, Chart, Figure, Flag

Place = tuple[float, float]

INK, FAINT, PAPER, RED, AMBER = "#23272e", "#8b929c", "#ffffff", "#d0213c", "#f5a300"
TEXT_SIZE = 13.0
RULER_HEIGHT = 24.0
FLAG_REACH = 9.0
_GRID, _SMALL_TEXT = "#e8eaee", 11.0
_LETTER = 0.56  # a generous width for one letter, as a share of the text size
_LEAST_TICK = 70.0
_FEW = 40  # with more in sight, arrows lose their labels; flags lose theirs at a quarter of this
_OVERHANG = 100_000.0


class Area(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def holds(self, x: float, y: float, margin: float = 0.0) -> bool:
        return (
            -margin <= x - self.left <= self.width + margin
            and -margin <= y - self.top <= self.height + margin
        )


class Canvas(Protocol):
    def rect(
        self, area: Area, fill: str, opacity: float = 1.0, outline: str = "", width: float = 1.0
    ) -> None: ...

    def line(
        self, places: Sequence[Place], colour: str, width: float = 1.0, *, dashed: bool = False
    ) -> None: ...

    def polygon(self, places: Sequence[Place], fill: str) -> None: ...

    def text(self, x: float, middle: float, text: str, colour: str, size: float) -> None: ...

    def picture(self, area: Area, name: str) -> bool:
        """Draws the named picture. False if there is no such picture."""


@dataclass(frozen=True)
class Plot:
    """`times` are in seconds, by control point. `area` shows `span` seconds from `first`, under the ruler."""

    chart: Chart
    times: Sequence[float]
    area: Area
    first: float
    span: float
    running: Collection[int] = ()  # the indexes of the boxes that are playing
    turns: Collection[int] = ()  # the points that the performer can fire
    passed: Collection[int] = ()

    def x(self, seconds: float) -> float:
        """Positions far outside the area are clamped, since a painter is slow with huge numbers."""
        across = (seconds - self.first) / self.span * self.area.width
        return self.area.left + min(max(across, -_OVERHANG), self.area.width + _OVERHANG)

    def seconds(self, x: float) -> float:
        return self.first + (x - self.area.left) / self.area.width * self.span

    def box(self, index: int) -> Area:
        figure = self.chart.figures[index]
        left, right = self.x(self.times[2 * index]), self.x(self.times[2 * index + 1])
        top = self.area.top + figure.top * self.area.height
        height = (figure.bottom - figure.top) * self.area.height
        return Area(left, top, max(right - left, 1.0), max(height, 1.0))

    def flag_place(self, flag: Flag) -> Place:
        return self.x(self.times[flag.point]), self.box(flag.point // 2).top - FLAG_REACH / 2

    def boxes_in_sight(self) -> list[int]:
        return self._in_sight(self._times[:-1:2], self._times[1::2])

    def flags_in_sight(self) -> list[Flag]:
        times = self._times[self.chart.flag_points]
        return [self.chart.flags[index] for index in self._in_sight(times, times)]

    def draw(self, canvas: Canvas) -> None:
        self._draw_ruler(canvas)
        for index in self.boxes_in_sight():
            self._draw_box(canvas, self.chart.figures[index], self.box(index), index in self.running)
        ends = self._times[self.chart.arrow_points]
        arrows = [self.chart.arrows[index] for index in self._in_sight(ends.min(axis=1), ends.max(axis=1))]
        for arrow in arrows:
            self._draw_arrow(canvas, arrow, is_one_of_few=len(arrows) <= _FEW)
        flags = self.flags_in_sight()
        for flag in flags:
            self._draw_flag(canvas, flag, is_named=len(flags) <= _FEW / 4)

    @cached_property
    def _times(self) -> np.ndarray:
        """The origin's time comes last, so that its number, -1, indexes it."""
        return np.array([*self.times, 0.0])

    def _in_sight(self, starts: np.ndarray, ends: np.ndarray) -> list[int]:
        first, last = self.first - self.span / 50, self.first + self.span * 51 / 50
        return list(map(int, np.flatnonzero((ends >= first) & (starts <= last))))

    def _draw_ruler(self, canvas: Canvas) -> None:
        least = _LEAST_TICK / self.area.width * self.span
        power = 10 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        top = self.area.top - RULER_HEIGHT - FLAG_REACH
        for tick in range(math.ceil(self.first / step), math.floor((self.first + self.span) / step) + 1):
            x = self.x(tick * step)
            canvas.line([(x, top), (x, self.area.top + self.area.height)], _GRID)
            canvas.text(x + 4, top + RULER_HEIGHT / 2 - 2, f"{tick * step:.10g} s", FAINT, _SMALL_TEXT)

    def _draw_box(self, canvas: Canvas, figure: Figure, area: Area, is_running: bool) -> None:
        has_picture = bool(figure.image) and canvas.picture(area, figure.image)
        is_open = figure.is_structure or has_picture
        opacity = (0.14 if is_running else 0.05) if is_open else (0.8 if is_running else 0.3)
        canvas.rect(area, figure.color, opacity, figure.color, 2.5 if is_running else 1.0)
        size = min(TEXT_SIZE, area.height - 1)
        left = max(area.left, self.area.left) + 5
        letters = int((area.left + area.width - left - 1) / (size * _LETTER)) if size >= 8 else 0
        if letters >= min(len(figure.label), 4):
            label = figure.label if len(figure.label) <= letters else f"{figure.label[: letters - 1]}\u2026"
            canvas.text(left, area.top + min(area.height / 2, size), label, INK, size)

    def _draw_arrow(self, canvas: Canvas, arrow: Arrow, *, is_one_of_few: bool) -> None:
        tip = self._anchor(arrow.second, arrow.first)
        tail = self._anchor(arrow.first, arrow.second)
        if not is_one_of_few:
            canvas.line([tail, tip], "#c4c9d1", 0.6, dashed=arrow.is_gap)
            return
        canvas.line([tail, tip], INK, dashed=arrow.is_gap)
        length = math.dist(tail, tip)
        across, down = ((tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length) if length else (1.0, 0.0)
        barbs = [
            (tip[0] - 8 * across + side * down, tip[1] - 8 * down - side * across) for side in (-3.5, 3.5)
        ]
        canvas.polygon([tip, *barbs], INK)
        width = len(arrow.label) * _SMALL_TEXT * _LETTER
        x, y = (tail[0] + tip[0] - width) / 2, (tail[1] + tip[1]) / 2
        if length < width + 20:  # the label would hide the arrow
            x = min(tail[0], tip[0]) - width - FLAG_REACH - 2
        canvas.rect(Area(x - 2, y - 7, width + 2, 14), PAPER, 0.85)
        canvas.text(x, y, arrow.label, INK, _SMALL_TEXT)

    def _anchor(self, point: int, other: int) -> Place:
        """Where an arrow meets the point's box: on its edge, as near as possible to the other box."""
        own, facing = (self.box(max(each, 0) // 2) for each in (point if point >= 0 else other, other))
        margin = min(own.height / 2, 10.0)
        goal = facing.top + facing.height / 2 if other >= 0 else own.top + own.height / 2
        return self.x(float(self._times[point])), min(
            max(goal, own.top + margin), own.top + own.height - margin
        )

    def _draw_flag(self, canvas: Canvas, flag: Flag, *, is_named: bool) -> None:
        (x, y), is_due = self.flag_place(flag), flag.point in self.turns
        colour = AMBER if is_due else FAINT if flag.point in self.passed else RED
        reach, box = FLAG_REACH * (1.0 if is_due else 0.6), self.box(flag.point // 2)
        canvas.line([(x, y), (x, box.top + box.height)], colour, 3.0 if is_due else 1.5)
        canvas.polygon([(x - reach, y - reach), (x + reach, y - reach), (x, y + reach / 2)], colour)
        if is_named and flag.label:
            canvas.text(x + reach + 3, y - 4, flag.label, INK if is_due else colour, _SMALL_TEXT)
