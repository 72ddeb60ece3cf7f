"""An item's size and its own transform. They are kept between frames, since moving changes neither."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING

from pyscore.layout.glides import Glide, Stand
from pyscore.layout.matrix import IDENTITY, Matrix
from pyscore.layout.outlines import Point, extent
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import HTML_KINDS, TEXT_KINDS, TextMeasure
from pyscore.scene import WINDOW_SHARES, Link

if TYPE_CHECKING:
    from pyscore.layout.alignment import Track


@dataclass(slots=True, frozen=True)
class Room:
    """What lengths are counted in. `unit` is the length that 1 has for a shape."""

    unit: float
    window_width: float
    window_height: float


@dataclass(slots=True, eq=False)
class Pose:
    """An item drops its pose at any change that bears on it, or on where its slaves stand."""

    room: Room
    width: float
    height: float
    transform: Matrix
    tracks: dict[Link, Track] = field(default_factory=dict)
    glide: Glide | None = None  # as a slave
    stand: Stand | None = None  # as a master


@lru_cache(maxsize=1024)
def shared_room(unit: float, window_width: float, window_height: float) -> Room:
    """The same object from frame to frame, so that a glance tells whether a pose is still good."""
    return Room(unit, window_width, window_height)


def pose_of(item: Item, room: Room, measure: TextMeasure) -> Pose:
    pose = item.pose
    if pose is None or pose.room != room:
        width, height = _size(item, room, measure)
        pose = item.pose = Pose(room, width, height, own_transform(item, width, height))
    pose.room = room
    return pose


def own_transform(item: Item, width: float, height: float) -> Matrix:
    """Scale, shear and turn clockwise about the item's origin, which ends at (0, 0)."""
    scale, (shear_x, shear_y) = item.number("scale"), item.numbers("shear")
    across = scale * math.cos(math.radians(item.number("rotatey")))
    down = scale * math.cos(math.radians(item.number("rotatex")))
    angle = math.radians(item.number("rotatez"))
    cosine, sine = math.cos(angle), math.sin(angle)
    a, b = (cosine - sine * shear_y) * across, (sine + cosine * shear_y) * across
    c, d = (cosine * shear_x - sine) * down, (sine * shear_x + cosine) * down
    x, y = -item.number("xorigin") * width / 2, -item.number("yorigin") * height / 2
    transform = Matrix(a, b, c, d, a * x + c * y, b * x + d * y)
    return IDENTITY if transform == IDENTITY else transform


def length_in(room: Room, item: Item, name: str, otherwise: float) -> float:
    """A length that was given in sw or sh, as it is in this window."""
    share, unit = item.values[WINDOW_SHARES[name]]
    side = room.window_width if unit == "sw" else room.window_height
    return float(share) * side / 2 if unit else otherwise


def _size(item: Item, room: Room, measure: TextMeasure) -> Point:
    """Shapes scale with their parent. Text, images and notation keep their natural size."""
    if "size" not in item.cache:
        if item.kind in (*TEXT_KINDS, *HTML_KINDS):
            item.cache["size"] = measure(item, item.word("text"))
        else:
            item.cache["size"] = (
                extent(item) if item.values["points"] else (item.number("width"), item.number("height"))
            )
    width, height = item.cache["size"]
    if item.has_shares:
        width, height = _in_window(item, width, height, room)
    if item.kind == "timeline":
        return width * room.unit or room.window_width, height * room.unit or room.window_height
    return (width, height) if item.has_natural_size else (width * room.unit, height * room.unit)


def _in_window(item: Item, width: float, height: float, room: Room) -> Point:
    across, down = length_in(room, item, "width", width), length_in(room, item, "height", height)
    if not (item.has_natural_size and width and height):
        return across, down
    factor = across / width * down / height  # one of the two is 1, and that side follows
    return width * factor, height * factor
