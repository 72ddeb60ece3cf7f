"""Where a slave stands on its master: at each place that its date has, or in pieces over its duration."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pyscore.features.sync.links import Link
from pyscore.layout.matrix import Matrix, scaling
from pyscore.layout.placement import WHOLE, Clip, Placed, Pose
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import Cell, TextMeasure, cells_during, first_date, has_map, span_between_edges
from pyscore.mapping.regions import Region, across_at, cut

_EPSILON = 1e-9  # dates arrive as floats, and a date on a boundary must stay on it
_SIDES = {"syncTop": -1, "syncBottom": 1}


@dataclass(slots=True)
class Spot:
    """One piece of a slave, in its master's plane. After the date `start`, x grows by `pace` a whole note."""

    transform: Matrix
    x: float
    y: float
    pace: float = 0.0
    start: float = 0.0
    clip: Clip = WHOLE


@dataclass(slots=True)
class Track:
    """A slave's spots at `date`. They also hold between `first` and `last`, while both poses last."""

    master: Pose | None
    date: float
    spots: list[Spot]
    first: float = math.inf
    last: float = -math.inf
    moves: bool = False  # whether the spots move with the date
    lap: float = 0.0  # with syncFrame, the whole notes that one lap of the master takes


@dataclass(slots=True)
class Alignment:
    """Works out the track of one slave on one piece of its master."""

    slave: Item
    pose: Pose
    master: Placed
    link: Link
    measure: TextMeasure

    def track(self, date: float) -> Track:
        """The track has no spots if the master does not map the date."""
        track = Track(self.master.item.pose, date, [])
        if self.link.position == "syncFrame":
            self._on_frame(track)
        elif "h" in self.link.stretch.lower():
            self._stretched(track)
        else:
            self._at_date(track)
        if self.master.clip != WHOLE:  # a clip may cut the cells anywhere, so the track is not reused
            track.first, track.last = math.inf, -math.inf
        return track

    def _on_frame(self, track: Track) -> None:
        whole = self.master.item.number("duration")
        first, last = -_EPSILON * whole, (1 + _EPSILON) * whole
        if whole <= 0:
            track.first, track.last = -math.inf, math.inf
        elif track.date < first:
            track.first, track.last = -math.inf, first
        elif track.date > last:
            track.first, track.last = last, math.inf
        else:
            track.first, track.last, track.moves, track.lap = first, last, True, whole
            track.spots.append(Spot(self.pose.transform, 0.0, self._offset()))

    def _at_date(self, track: Track) -> None:
        """A slave dated before its master's start waits there, and a slave with a map slides under it."""
        opening = first_date(self.master.item, self.link.master_map, self.measure)
        early = max(opening - track.date, 0.0)
        date, is_waiting = track.date + early, early > _EPSILON
        if not is_waiting:
            first, last = span_between_edges(
                self.master.item, self.link.master_map, date + _EPSILON, self.measure
            )
            track.first, track.last = max(first, opening) - _EPSILON / 2, last - 2 * _EPSILON
        shift_x = shift_y = 0.0
        if has_map(self.slave, self.link.slave_map, self.measure):
            own = cells_during(self.slave, self.link.slave_map, *_moment(early), self.measure)
            if own:
                shift_x, shift_y = self._shift_to(own[0], early)
            elif is_waiting:
                return
        elif is_waiting:
            appearance = opening - self.slave.number("duration") + _EPSILON
            if track.date <= appearance:
                track.first, track.last = -math.inf, min(appearance, opening - _EPSILON)
                return
            track.first, track.last = appearance, opening - _EPSILON
        width = self.master.width
        for cell in self._master_cells(*_moment(date)):
            pace = 0.0 if is_waiting else (cell.right - cell.left) * width / (cell.end - cell.start)
            x = ((across_at(cell, max(date, cell.start)) if is_waiting else cell.left) - 0.5) * width
            transform, y = self._on_cell(WHOLE, cell, 1.0, shift_y)
            track.spots.append(Spot(transform, x - shift_x, y, pace, cell.start))
            track.moves |= bool(pace)

    def _shift_to(self, own: Cell, early: float) -> tuple[float, float]:
        """The distance from the slave's origin to the place of one of its own dates."""
        transform = self.pose.transform
        middle = (own.top + own.bottom - 1) / 2 * self.pose.height
        x, y = transform.apply((across_at(own, max(early, own.start)) - 0.5) * self.pose.width, middle)
        return (x, y) if early > _EPSILON else (0.0, y - transform.f)

    def _stretched(self, track: Track) -> None:
        date, is_even = track.date, "H" in self.link.stretch
        if is_even:
            duration = self.slave.number("duration")
            own_cells = [Region(*WHOLE, 0.0, duration)] if duration > 0 else []
        else:
            own_cells = cells_during(self.slave, self.link.slave_map, -math.inf, math.inf, self.measure)
        for own in own_cells:
            start, end = date + own.start, date + own.end
            cells = [cut(cell, start, end) for cell in self._master_cells(start + _EPSILON, end - _EPSILON)]
            for cell in _joined_along_lines(cells) if is_even else cells:
                first = own.start if cell.start <= start else cell.start - date
                part = cut(own, first, own.end if cell.end >= end else cell.end - date)
                if piece := self._piece(Clip(*part[:4]), cell):
                    track.spots.append(piece)
        if not own_cells:
            track.first, track.last = -math.inf, math.inf
        elif not track.spots:
            self._in_gap(track, own_cells[0].start, max(own.end for own in own_cells))

    def _in_gap(self, track: Track, start: float, end: float) -> None:
        """A slave that lasts from `start` to `end` stays hidden until one of its ends meets a cell."""
        first, last = span_between_edges(
            self.master.item, self.link.master_map, track.date + start, self.measure
        )
        if track.date + end < last and not self._master_cells(first, last):
            track.first, track.last = first - start, last - end

    def _piece(self, clip: Clip, cell: Cell) -> Spot | None:
        """The dates alone set the box of a stretched piece, wherever the slave's origin is."""
        natural = (clip.right - clip.left) * self.pose.width * self.slave.number("scale")
        if not natural or cell.right <= cell.left:
            return None
        across = (cell.right - cell.left) * self.master.width / natural
        middle, _ = self.pose.transform.apply(*self._centre(clip))
        x = ((cell.left + cell.right) / 2 - 0.5) * self.master.width - middle * across
        transform, y = self._on_cell(clip, cell, across)
        return Spot(transform, x, y, clip=WHOLE if clip == WHOLE else clip)

    def _on_cell(self, clip: Clip, cell: Cell, across: float, lift: float = 0.0) -> tuple[Matrix, float]:
        """The slave's transform on a cell, and its y."""
        own = self.pose.transform
        natural = (clip.bottom - clip.top) * self.pose.height * self.slave.number("scale")
        cell_height = (cell.bottom - cell.top) * self.master.height
        fills, side = "v" in self.link.stretch, _SIDES.get(self.link.position, 0)
        down = cell_height / natural if fills and natural else 1.0
        middle = own.f if clip is WHOLE else own.apply(*self._centre(clip))[1]
        y = ((cell.top + cell.bottom) / 2 - 0.5) * self.master.height + self._offset()
        y += side * (cell_height + abs(natural * down)) / 2
        # A slave that is not pinned to a side or stretched is placed by its origin, and not by its middle.
        y -= (middle if side or fills else middle - own.f + lift) * down
        return own if across == down == 1 else scaling(across, down) @ own, y

    def _master_cells(self, start: float, end: float) -> list[Cell]:
        cells = cells_during(self.master.item, self.link.master_map, start, end, self.measure)
        if self.master.clip == WHOLE:
            return cells
        shown = filter(None, (_clipped_cell(cell, self.master.clip) for cell in cells))
        return [cell for cell in shown if cell.start < end and start < cell.end]

    def _centre(self, clip: Clip) -> tuple[float, float]:
        left, right, top, bottom = clip
        return (left + right - 1) / 2 * self.pose.width, (top + bottom - 1) / 2 * self.pose.height

    def _offset(self) -> float:
        return self.slave.number("syncOffset") * self.master.height / 2


def _moment(date: float) -> tuple[float, float]:
    return date + _EPSILON, math.nextafter(date + _EPSILON, math.inf)


def _clipped_cell(cell: Cell, clip: Clip) -> Cell | None:
    """What one piece of a stretched master shows of a cell."""
    left, right = max(cell.left, clip.left), min(cell.right, clip.right)
    top, bottom = max(cell.top, clip.top), min(cell.bottom, clip.bottom)
    if left >= right or top >= bottom:
        return None
    pace = (cell.end - cell.start) / (cell.right - cell.left)
    start, end = cell.start + (left - cell.left) * pace, cell.end - (cell.right - right) * pace
    return Region(left, right, top, bottom, start, end) if start < end else None


def _joined_along_lines(cells: Iterable[Cell]) -> Iterator[Cell]:
    """Joins the cells that follow each other along a line."""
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
