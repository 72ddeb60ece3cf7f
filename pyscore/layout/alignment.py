"""Where a slave stands on its master: at each place that its date has, or in pieces over its duration."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pyscore.layout.matrix import Matrix, translation
from pyscore.layout.outlines import frame_point
from pyscore.layout.placement import WHOLE, Placed, Window, own_transform
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import Cell, TextMeasure, cells_during, first_date, has_map
from pyscore.mapping.regions import Region, across_at, cut
from pyscore.scene import Link

_EPSILON = 1e-9  # dates arrive as floats, and one that is on a boundary must stay on it
_SIDES = {"syncTop": -1, "syncBottom": 1}


@dataclass(slots=True)
class Alignment:
    """One slave of the given size, on one placing of its master."""

    slave: Item
    width: float
    height: float
    master: Placed
    link: Link
    measure: TextMeasure

    def placings(self, instant: float) -> list[Placed]:
        """None at all while the slave's date is not mapped."""
        date = self.slave.date_at(instant)
        if self.link.dating == "relative":
            date -= self.master.item.date_at(instant)
        if self.link.position == "syncFrame":
            return self._on_frame(date)
        if "h" in self.link.stretch.lower():
            return self._stretched(date)
        return self._at_date(date)

    def _on_frame(self, date: float) -> list[Placed]:
        master, whole = self.master, self.master.item.number("duration")
        if whole <= 0 or not -_EPSILON <= date / whole <= 1 + _EPSILON:
            return []
        x, y = frame_point(
            master.item, master.width, master.height, master.unit, min(max(date / whole, 0), 1)
        )
        if master.window != WHOLE and not shows(master, x, y):
            return []
        own = own_transform(self.slave, self.width, self.height)
        return [self._placed(translation(x, y + self._offset()) @ own, WHOLE)]

    def _at_date(self, date: float) -> list[Placed]:
        """A slave from before its master's start waits there. If it has a map, it slides under that place."""
        early = max(first_date(self.master.item, self.link.master_map, self.measure) - date, 0.0)
        shift_x = shift_y = 0.0
        if has_map(self.slave, self.link.slave_map, self.measure):
            own = cells_during(self.slave, self.link.slave_map, *_moment(early), self.measure)
            if own:
                shift_x, shift_y = self._shift_to(own[0], early)
            elif early > _EPSILON:
                return []
        elif early > _EPSILON and early >= self.slave.number("duration") - _EPSILON:
            return []
        placings = []
        for cell in self._master_cells(*_moment(date + early)):
            x = (across_at(cell, max(date + early, cell.start)) - 0.5) * self.master.width
            placings.append(self._on_cell(WHOLE, cell, x - shift_x, 1.0, shift_y))
        return placings

    def _shift_to(self, own: Cell, early: float) -> tuple[float, float]:
        """From the slave's origin to the place of one of its own dates."""
        transform = own_transform(self.slave, self.width, self.height)
        middle = (own.top + own.bottom - 1) / 2 * self.height
        x, y = transform.apply((across_at(own, max(early, own.start)) - 0.5) * self.width, middle)
        return (x, y) if early > _EPSILON else (0.0, y - transform.f)

    def _stretched(self, date: float) -> list[Placed]:
        is_even = "H" in self.link.stretch
        if is_even:
            duration = self.slave.number("duration")
            own_cells = [Region(*WHOLE, 0.0, duration)] if duration > 0 else []
        else:
            own_cells = cells_during(self.slave, self.link.slave_map, -math.inf, math.inf, self.measure)
        pieces = []
        for own in own_cells:
            start, end = date + own.start, date + own.end
            cells = [cut(cell, start, end) for cell in self._master_cells(start + _EPSILON, end - _EPSILON)]
            for cell in _by_lines(cells) if is_even else cells:
                first = own.start if cell.start <= start else cell.start - date
                part = cut(own, first, own.end if cell.end >= end else cell.end - date)
                if piece := self._piece(Window(*part[:4]), cell):
                    pieces.append(piece)
        return pieces

    def _piece(self, window: Window, cell: Cell) -> Placed | None:
        """The stretched box is set by the dates, wherever the origin is."""
        natural = (window.right - window.left) * self.width * self.slave.number("scale")
        if not natural or cell.right <= cell.left:
            return None
        across = (cell.right - cell.left) * self.master.width / natural
        middle, _ = own_transform(self.slave, self.width, self.height).apply(*self._centre(window))
        x = ((cell.left + cell.right) / 2 - 0.5) * self.master.width - middle * across
        return self._on_cell(window, cell, x, across)

    def _on_cell(self, window: Window, cell: Cell, x: float, across: float, lift: float = 0.0) -> Placed:
        own = own_transform(self.slave, self.width, self.height)
        natural = (window.bottom - window.top) * self.height * self.slave.number("scale")
        room = (cell.bottom - cell.top) * self.master.height
        fills, side = "v" in self.link.stretch, _SIDES.get(self.link.position, 0)
        down = room / natural if fills and natural else 1.0
        middle = own.f if window is WHOLE else own.apply(*self._centre(window))[1]
        y = ((cell.top + cell.bottom) / 2 - 0.5) * self.master.height + self._offset()
        y += side * (room + abs(natural * down)) / 2
        y -= (middle if side or fills else middle - own.f + lift) * down  # unpinned, its origin counts
        return self._placed(Matrix(a=across, d=down, e=x, f=y) @ own, window)

    def _master_cells(self, start: float, end: float) -> list[Cell]:
        cells = cells_during(self.master.item, self.link.master_map, start, end, self.measure)
        if self.master.window == WHOLE:
            return cells
        shown = filter(None, (_inside(cell, self.master.window) for cell in cells))
        return [cell for cell in shown if cell.start < end and start < cell.end]

    def _centre(self, window: Window) -> tuple[float, float]:
        left, right, top, bottom = window
        return (left + right - 1) / 2 * self.width, (top + bottom - 1) / 2 * self.height

    def _offset(self) -> float:
        return self.slave.number("syncOffset") * self.master.height / 2

    def _placed(self, on_master: Matrix, window: Window) -> Placed:
        return Placed(
            self.slave, self.master.matrix @ on_master, self.width, self.height, self.master.unit, window
        )


def shows(placed: Placed, x: float, y: float) -> bool:
    """Whether a point of its own plane belongs to this piece. One outside goes by the nearest edge."""
    left, right, top, bottom = placed.window
    across, down = (
        min(max(value / size + 0.5, 0.0), 1 - _EPSILON) if size else 0.5
        for value, size in ((x, placed.width), (y, placed.height))
    )
    return left <= across < right and top <= down < bottom


def _moment(date: float) -> tuple[float, float]:
    return date + _EPSILON, math.nextafter(date + _EPSILON, math.inf)


def _inside(cell: Cell, window: Window) -> Cell | None:
    """What one piece of a stretched master shows of a cell."""
    left, right = max(cell.left, window.left), min(cell.right, window.right)
    top, bottom = max(cell.top, window.top), min(cell.bottom, window.bottom)
    if left >= right or top >= bottom:
        return None
    pace = (cell.end - cell.start) / (cell.right - cell.left)
    start, end = cell.start + (left - cell.left) * pace, cell.end - (cell.right - right) * pace
    return Region(left, right, top, bottom, start, end) if start < end else None


def _by_lines(cells: Iterable[Cell]) -> Iterator[Cell]:
    """Joins the cells that go on from each other along a line."""
    runs: dict[tuple[float, float], Cell] = {}
    for cell in cells:
        line = cell.top, cell.bottom
        run = runs.get(line)
        if run and abs(run.end - cell.start) < _EPSILON and cell.left >= run.right - _EPSILON:
            runs[line] = run._replace(right=cell.right, end=cell.end)
        else:
            yield from filter(None, [run])
            runs[line] = cell
    yield from runs.values()
