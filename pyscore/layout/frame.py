"""A whole scene laid out for one instant and one window, and what lies under the pointer."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from pyscore.layout.alignment import Alignment, shows
from pyscore.layout.matrix import Matrix
from pyscore.layout.outlines import Point, extent
from pyscore.layout.placement import WHOLE, Placed, in_parent, length_in, own_transform
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import HTML_KINDS, TEXT_KINDS, TextMeasure, column_at
from pyscore.layout.timelines import is_animated
from pyscore.scene import MOUSE_EVENTS, PIXELS_PER_UNIT, Link, Pointer, is_in_part, usual_part

_FARTHEST = 1e7  # pixels; beyond this a painter can spend minutes on the dashes of one line
_MOST_PLACED = 200_000  # slaves of several masters multiply along a chain
_LEAST_REACH = 3.0  # pixels, so that a thin line can be clicked


class Hit(NamedTuple):
    item: Item
    pointer: Pointer


@dataclass
class Frame:
    """`placed` runs from back to front. `is_moving` says that the next instant looks different."""

    scene: Placed
    view: Matrix
    measure: TextMeasure
    instant: float
    part: str
    placed: list[Placed] = field(default_factory=list)
    is_moving: bool = False

    def hit(self, x: float, y: float, events: Collection[str] = MOUSE_EVENTS) -> Hit | None:
        """The front item that watches one of the events at this pixel. Behind them all is the scene."""
        for placed in [*reversed(self.placed), self.scene]:
            if any(event in events for event in placed.item.values["mouse"]) and _holds(placed, x, y):
                return Hit(placed.item, self._pointer(placed, x, y))
        return None

    def relative_to(self, address: str, x: float, y: float) -> Hit | None:
        """The pointer as one item sees it, even from outside, as during a drag. Its nearest piece counts."""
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
        _place_children(frame, scene, scene.children.values(), frame.view, 1.0, instant)
    return frame


def _place_children(
    frame: Frame, parent: Item, children: Iterable[Item], matrix: Matrix, unit: float, instant: float
) -> None:
    """`children` are those that may stand free. A slave goes wherever its master does."""
    slaves: dict[Item, list[tuple[Item, Link]]] = {}
    for item in _visible((each for each in parent.children.values() if each.links), frame.part):
        for link in item.links:
            if master := parent.children.get(link.master):
                slaves.setdefault(master, []).append((item, link))

    # A stack, since a chain of slaves may be longer than Python's recursion allows.
    free = _visible((each for each in children if not each.links), frame.part)
    pending = [
        [in_parent(item, matrix, *_size(item, unit, frame), unit, frame.scene)] for item in reversed(free)
    ]
    while pending and len(frame.placed) < _MOST_PLACED:
        pieces = [placed for placed in pending.pop() if _is_in_reach(placed)]
        if not pieces:
            continue
        frame.placed += pieces
        master = pieces[0].item
        if master.kind == "timeline":
            frame.is_moving = frame.is_moving or is_animated(master, instant)
        elif master.values["animate"][0]:
            frame.is_moving = True
        if master.children:
            _place_inside(frame, pieces, instant)
        for item, link in reversed(slaves.get(master, ())):
            frame.is_moving = frame.is_moving or item.is_running or master.is_running
            size = _size(item, unit, frame)
            followers: list[Placed] = []
            for piece in pieces:
                if len(followers) < _MOST_PLACED:
                    followers += Alignment(item, *size, piece, link, frame.measure).placings(instant)
            pending.append(followers)


def _place_inside(frame: Frame, pieces: list[Placed], instant: float) -> None:
    """A child goes with the piece of its parent that it stands on."""
    for placed in pieces:
        unit = min(abs(placed.width), abs(placed.height)) / 2
        children = [
            child
            for child in placed.item.children.values()
            if placed.window == WHOLE or shows(placed, child.number("x") * unit, child.number("y") * unit)
        ]
        if children and len(frame.placed) < _MOST_PLACED:
            _place_children(frame, placed.item, children, placed.matrix, unit, instant)


def _visible(items: Iterable[Item], part: str) -> list[Item]:
    shown = (item for item in items if item.values["show"][0] and is_in_part(item.values["part"], part))
    return sorted(shown, key=lambda item: item.values["z"])


def _is_in_reach(placed: Placed) -> bool:
    a, b, c, d, e, f = placed.matrix
    reach = max(abs(a), abs(b), abs(c), abs(d)) * max(abs(placed.width), abs(placed.height))
    return reach + abs(e) + abs(f) < _FARTHEST


def _size(item: Item, unit: float, frame: Frame) -> Point:
    """Shapes scale with their parent. Text, images and notation keep their natural size."""
    if "size" not in item.cache:
        if item.kind in (*TEXT_KINDS, *HTML_KINDS):
            item.cache["size"] = frame.measure(item, item.word("text"))
        else:
            item.cache["size"] = (
                extent(item) if item.values["points"] else (item.number("width"), item.number("height"))
            )
    width, height = item.cache["size"]
    if item.has_shares:
        width, height = _in_window(item, width, height, frame.scene)
    if item.kind == "timeline":
        return width * unit or frame.scene.width, height * unit or frame.scene.height
    return (width, height) if item.has_natural_size else (width * unit, height * unit)


def _in_window(item: Item, width: float, height: float, window: Placed) -> Point:
    across, down = length_in(window, item, "width", width), length_in(window, item, "height", height)
    if not (item.has_natural_size and width and height):
        return across, down
    factor = across / width * down / height  # one of the two is 1, and that side follows
    return width * factor, height * factor


def _shares(placed: Placed, own_x: float, own_y: float) -> Point:
    """Of the box, kept inside the piece."""
    left, right, top, bottom = placed.window
    return (
        min(max(own_x / placed.width + 0.5, left), right) if placed.width else 0.5,
        min(max(own_y / placed.height + 0.5, top), bottom) if placed.height else 0.5,
    )


def _distance(placed: Placed, x: float, y: float) -> float:
    across, down = _shares(placed, *(placed.matrix.inverse() or Matrix()).apply(x, y))
    nearest = placed.matrix.apply((across - 0.5) * placed.width, (down - 0.5) * placed.height)
    return round(math.dist(nearest, (x, y)), 6)


def _holds(placed: Placed, x: float, y: float) -> bool:
    inverse = placed.matrix.inverse()
    if not inverse or placed.item.kind == "sound":
        return False
    own_x, own_y = inverse.apply(x, y)
    half_width = max(abs(placed.width) / 2, _LEAST_REACH * (abs(inverse.a) + abs(inverse.c)))
    half_height = max(abs(placed.height) / 2, _LEAST_REACH * (abs(inverse.b) + abs(inverse.d)))
    across, down = own_x / half_width, own_y / half_height
    if placed.item.kind == "ellipse" and across**2 + down**2 > 1:
        return False
    left, right, top, bottom = placed.window
    return left <= (across + 1) / 2 <= right and top <= (down + 1) / 2 <= bottom
