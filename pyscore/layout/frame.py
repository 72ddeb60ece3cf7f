"""A whole scene laid out for one instant and one window, and what lies under the pointer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from pyscore.layout.matrix import Matrix
from pyscore.layout.outlines import Point, extent
from pyscore.layout.placement import Placed, in_parent, on_master, own_transform
from pyscore.layout.replica import Item
from pyscore.scene import PIXELS_PER_UNIT, Link, Pointer, links_in

TextMeasure = Callable[[Item], Point]  # width and height, in scene units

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
    placed: list[Placed] = field(default_factory=list)
    is_moving: bool = False

    def hit(self, x: float, y: float) -> Hit | None:
        """The front item that watches the mouse at this pixel. Behind them all is the scene."""
        for placed in [*reversed(self.placed), self.scene]:
            if placed.item.values["mouse"] and _holds(placed, x, y):
                return Hit(placed.item, self._pointer(placed, x, y))
        return None

    def relative_to(self, address: str, x: float, y: float) -> Hit | None:
        """The pointer as one item sees it, even from outside, as during a drag."""
        for placed in [*reversed(self.placed), self.scene]:
            if placed.item.address == address:
                return Hit(placed.item, self._pointer(placed, x, y))
        return None

    def _pointer(self, placed: Placed, x: float, y: float) -> Pointer:
        own_x, own_y = (placed.matrix.inverse() or Matrix()).apply(x, y)
        from_left, from_top = own_x + placed.width / 2, own_y + placed.height / 2
        return Pointer(
            from_left * PIXELS_PER_UNIT,
            from_top * PIXELS_PER_UNIT,
            min(max(from_left / placed.width, 0.0), 1.0) if placed.width else 0.5,
            min(max(from_top / placed.height, 0.0), 1.0) if placed.height else 0.5,
            *(self.view.inverse() or Matrix()).apply(x, y),
        )


def lay_out(scene: Item, instant: float, width: float, height: float, measure: TextMeasure) -> Frame:
    """From -1 to 1 spans the shorter side of the window, so that shapes never distort."""
    unit = max(min(width, height), 1) / 2
    window = Matrix(unit, 0, 0, unit, width / 2, height / 2)
    frame = Frame(
        Placed(scene, window, width / unit, height / unit, 1.0), window @ own_transform(scene, 2, 2)
    )
    if scene.number("show"):
        _place_children(frame, scene, frame.view, 1.0, instant, measure)
    return frame


def _place_children(
    frame: Frame, parent: Item, matrix: Matrix, unit: float, instant: float, measure: TextMeasure
) -> None:
    free: list[Item] = []
    slaves: dict[Item, list[tuple[Item, Link]]] = {}
    for item in sorted(parent.children.values(), key=lambda child: child.values["z"]):
        if not item.values["show"][0]:
            continue
        if not item.values["sync"]:
            free.append(item)
            continue
        for link in links_in(item.values["sync"]):
            if master := parent.children.get(link.master):
                slaves.setdefault(master, []).append((item, link))

    # A stack, since a chain of slaves may be longer than Python's recursion allows.
    pending = [in_parent(item, matrix, *_size(item, unit, measure), unit) for item in reversed(free)]
    while pending and len(frame.placed) < _MOST_PLACED:
        placed = pending.pop()
        reach = max(map(abs, placed.matrix[:4])) * max(abs(placed.width), abs(placed.height))
        if not reach + abs(placed.matrix.e) + abs(placed.matrix.f) < _FARTHEST:
            continue
        frame.placed.append(placed)
        master = placed.item
        if master.children:
            inner_unit = min(abs(placed.width), abs(placed.height)) / 2
            _place_children(frame, master, placed.matrix, inner_unit, instant, measure)
        for item, link in reversed(slaves.get(master, ())):
            frame.is_moving = frame.is_moving or item.is_running or master.is_running
            if follower := on_master(item, *_size(item, unit, measure), placed, link, instant):
                pending.append(follower)


def _size(item: Item, unit: float, measure: TextMeasure) -> Point:
    """Shapes scale with their parent. Text and images keep their natural size."""
    if "size" not in item.cache:
        if item.kind in ("txt", "txtf"):
            item.cache["size"] = measure(item)
        else:
            item.cache["size"] = (
                extent(item) if item.values["points"] else (item.number("width"), item.number("height"))
            )
    width, height = item.cache["size"]
    return (width, height) if item.kind in ("txt", "txtf", "img") else (width * unit, height * unit)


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
    return placed.span[0] <= (across + 1) / 2 <= placed.span[1] and abs(down) <= 1
