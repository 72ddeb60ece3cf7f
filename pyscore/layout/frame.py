"""A whole scene laid out for one instant and one window, and what lies under the pointer."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pyscore.features.ensemble.parts import usual_part
from pyscore.layout.matrix import Matrix
from pyscore.layout.outlines import Point
from pyscore.layout.placement import (
    WHOLE,
    Placed,
    Units,
    clip_contains,
    length_in,
    own_transform,
    place,
    pose_of,
    shared_units,
)
from pyscore.layout.replica import DrawOrder, Item
from pyscore.layout.slaves import SlavePlacer
from pyscore.layout.time_maps import TEXT_KINDS, TextMeasure, column_at
from pyscore.layout.timelines import is_animated
from pyscore.scene import MOUSE_EVENTS, PIXELS_PER_UNIT, Pointer

_MOST_PLACED = 200_000  # slaves of several masters multiply along a chain
_LEAST_REACH = 3.0  # pixels, so that a thin line can be clicked


class Hit(NamedTuple):
    item: Item
    pointer: Pointer


@dataclass
class Frame:
    """`placed` runs from back to front. Unless the score changes, the frame holds for `still_seconds`."""

    scene: Placed
    view: Matrix
    measure: TextMeasure
    instant: float
    part: str
    placed: list[Placed] = field(default_factory=list)
    still_seconds: float = math.inf

    def is_valid_at(self, instant: float) -> bool:
        return 0 <= instant - self.instant < self.still_seconds

    def hit(self, x: float, y: float, events: Collection[str] = MOUSE_EVENTS) -> Hit | None:
        """The front item at this pixel that watches one of the events. The scene lies behind all items."""
        for placed in [*reversed(self.placed), self.scene]:
            if any(event in events for event in placed.item.values["mouse"]) and _is_hit(placed, x, y):
                return Hit(placed.item, self._pointer(placed, x, y))
        return None

    def relative_to(self, address: str, x: float, y: float) -> Hit | None:
        """The pointer relative to an item's nearest piece, even if it is outside, as during a drag."""
        pieces = [placed for placed in [*reversed(self.placed), self.scene] if placed.item.address == address]
        if not pieces:
            return None
        nearest = min(pieces, key=lambda placed: _distance(placed, x, y))
        return Hit(nearest.item, self._pointer(nearest, x, y))

    def _pointer(self, placed: Placed, x: float, y: float) -> Pointer:
        own_x, own_y = (placed.matrix.inverse() or Matrix()).apply(x, y)
        across, down = _shares(placed, own_x, own_y)
        pointer = Pointer(
            (own_x + placed.width / 2) * PIXELS_PER_UNIT,
            (own_y + placed.height / 2) * PIXELS_PER_UNIT,
            across,
            down,
            *(self.view.inverse() or Matrix()).apply(x, y),
        )
        if placed.item.kind in TEXT_KINDS and placed.item.values["maps"]:
            return pointer._replace(column=column_at(placed.item, across, down, self.measure))
        return pointer


def lay_out(
    scene: Item, instant: float, width: float, height: float, measure: TextMeasure, part: str = ""
) -> Frame:
    """From -1 to 1 spans the shorter side of the window, so that shapes never distort."""
    unit = max(min(width, height), 1) / 2
    window = Matrix(unit, 0, 0, unit, width / 2, height / 2)
    frame = Frame(
        Placed(scene, window, width / unit, height / unit, 1.0),
        window @ own_transform(scene, 2, 2),
        measure,
        instant,
        part or usual_part(scene.values["part"]),
    )
    if scene.number("show"):
        _place_children(frame, scene.draw_order(frame.part), frame.view, 1.0)
    return frame


def _place_children(frame: Frame, order: DrawOrder, matrix: Matrix, unit: float) -> None:
    """Places each child, then that child's own children, and then its slaves."""
    units = shared_units(unit, frame.scene.width, frame.scene.height)
    # This uses a stack, since a chain of slaves may be longer than Python's recursion allows.
    pending = [_place_free(frame, order, matrix, units)]
    while pending and len(frame.placed) < _MOST_PLACED:
        if not (pieces := next(pending[-1], None)):
            pending.pop()
            continue
        item = pieces[0].item
        if item.may_animate and (item.kind != "timeline" or is_animated(item, frame.instant)):
            frame.still_seconds = 0.0
        if item.children:
            _place_inside(frame, pieces)
        if item.name in order.slaves:
            pending.append(_place_slaves(frame, order, pieces, units))


def _place_free(frame: Frame, order: DrawOrder, matrix: Matrix, units: Units) -> Iterator[list[Placed]]:
    """Places the children that have no master, and yields the pieces of each that needs more work."""
    placed, masters, unit, outer = frame.placed, order.slaves, units.unit, tuple(matrix)
    for item in order.free:
        pose, x, y = item.pose, item.x, item.y
        if pose is None or pose.units is not units:
            pose = pose_of(item, units, frame.measure)
        if item.has_shares:
            x, y = length_in(units, item, "x", x), length_in(units, item, "y", y)
        if piece := place(item, pose, outer, pose.transform, x * unit, y * unit, WHOLE):
            placed.append(piece)
            if item.children or item.may_animate or item.name in masters:
                yield [piece]


def _place_slaves(
    frame: Frame, order: DrawOrder, master: list[Placed], units: Units
) -> Iterator[list[Placed]]:
    """Places the slaves on each piece of their master, and yields as `_place_free` does."""
    placed, masters, instant, measure = frame.placed, order.slaves, frame.instant, frame.measure
    placers = [SlavePlacer(piece, instant, measure) for piece in master]
    for item, link in masters[master[0].item.name]:
        pose, first = item.pose, len(placed)
        if pose is None or pose.units is not units:
            pose = pose_of(item, units, measure)
        for placer in placers:
            if len(placed) >= _MOST_PLACED:
                return
            seconds = placer.place(item, pose, link, placed)
            if seconds < frame.still_seconds:
                frame.still_seconds = seconds
        if (item.children or item.may_animate or item.name in masters) and first < len(placed):
            yield placed[first:]


def _place_inside(frame: Frame, pieces: list[Placed]) -> None:
    """A child goes with the piece of its parent that it stands on."""
    for placed in pieces:
        unit, order = min(abs(placed.width), abs(placed.height)) / 2, placed.item.draw_order(frame.part)
        if placed.clip is not WHOLE:
            order = order._replace(
                free=[each for each in order.free if clip_contains(placed, each.x * unit, each.y * unit)]
            )
        _place_children(frame, order, placed.matrix, unit)


def _shares(placed: Placed, own_x: float, own_y: float) -> Point:
    """A point as shares of the item's box, limited to the piece's clip."""
    left, right, top, bottom = placed.clip
    return (
        min(max(own_x / placed.width + 0.5, left), right) if placed.width else 0.5,
        min(max(own_y / placed.height + 0.5, top), bottom) if placed.height else 0.5,
    )


def _distance(placed: Placed, x: float, y: float) -> float:
    across, down = _shares(placed, *(placed.matrix.inverse() or Matrix()).apply(x, y))
    nearest = placed.matrix.apply((across - 0.5) * placed.width, (down - 0.5) * placed.height)
    return round(math.dist(nearest, (x, y)), 6)


def _is_hit(placed: Placed, x: float, y: float) -> bool:
    inverse = placed.matrix.inverse()
    if not inverse or placed.item.kind == "sound":
        return False
    own_x, own_y = inverse.apply(x, y)
    half_width = max(abs(placed.width) / 2, _LEAST_REACH * (abs(inverse.a) + abs(inverse.c)))
    half_height = max(abs(placed.height) / 2, _LEAST_REACH * (abs(inverse.b) + abs(inverse.d)))
    across, down = own_x / half_width, own_y / half_height
    if placed.item.kind == "ellipse" and across**2 + down**2 > 1:
        return False
    left, right, top, bottom = placed.clip
    return left <= (across + 1) / 2 <= right and top <= (down + 1) / 2 <= bottom
