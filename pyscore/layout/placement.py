"""Where one item stands in its parent. Its pose, a size and a transform, is cached while the item moves."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from pyscore.features.sync.links import Link
from pyscore.layout.matrix import IDENTITY, Matrix
from pyscore.layout.outlines import Point, extent
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import HTML_KINDS, TEXT_KINDS, TextMeasure
from pyscore.scene import WINDOW_SHARES

if TYPE_CHECKING:
    from pyscore.layout.alignment import Track

_FARTHEST = 1e7  # pixels; beyond this a painter can spend minutes on the dashes of one line
_SURELY_NEAR = _FARTHEST**2 / 3
_ALMOST_ALL = 1 - 1e-9
_new = tuple.__new__  # builds a named tuple in a third of the usual time


class Clip(NamedTuple):
    """Part of an item's box, as shares of it from the top left corner."""

    left: float = 0.0
    right: float = 1.0
    top: float = 0.0
    bottom: float = 1.0


WHOLE = Clip()


class Placed(NamedTuple):
    """One piece of an item, ready to paint. `matrix` takes the item's own plane, about its centre, to pixels.

    `unit` is the length that 1 has for a shape. `clip` is the part that is drawn: a stretched slave is placed
    once for each of its pieces.
    """

    item: Item
    matrix: Matrix
    width: float
    height: float
    unit: float
    clip: Clip = WHOLE


@dataclass(slots=True, frozen=True)
class Units:
    """The units of lengths: `unit` is the length that 1 has for a shape, and the window gives sw and sh."""

    unit: float
    window_width: float
    window_height: float


@dataclass(slots=True, eq=False)
class MasterState:
    """A master's matrix and clock. One object is reused until they, or the master's pose, change."""

    matrix: Matrix
    anchor: tuple[float, float, float]


@dataclass(slots=True)
class LinearMotion:
    """On a master that stands still, a slave within one cell moves steadily across the window.

    The matrix holds from the instant `since` up to `until`, with e and f growing by `across` and `down`.
    """

    master_state: MasterState
    anchor: tuple[float, float, float]  # the slave's own clock
    link: Link
    since: float
    until: float
    a: float
    b: float
    c: float
    d: float
    e: float
    f: float
    across: float  # pixels a second
    down: float


@dataclass(slots=True, eq=False)
class Pose:
    """An item drops its pose at any change that affects its size, its transform or its slaves' places."""

    units: Units
    width: float
    height: float
    transform: Matrix
    tracks: dict[Link, Track] = field(default_factory=dict)
    motion: LinearMotion | None = None  # as a slave
    master_state: MasterState | None = None  # as a master


@lru_cache(maxsize=1024)
def shared_units(unit: float, window_width: float, window_height: float) -> Units:
    """Returns the same object from frame to frame, so that `is` tells whether a pose is still valid."""
    return Units(unit, window_width, window_height)


def pose_of(item: Item, units: Units, measure: TextMeasure) -> Pose:
    pose = item.pose
    if pose is None or pose.units != units:
        width, height = _size(item, units, measure)
        pose = item.pose = Pose(units, width, height, own_transform(item, width, height))
    pose.units = units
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


def length_in(units: Units, item: Item, name: str, otherwise: float) -> float:
    """A length that was given in sw or sh, as it is in this window."""
    share, unit = item.values[WINDOW_SHARES[name]]
    side = units.window_width if unit == "sw" else units.window_height
    return float(share) * side / 2 if unit else otherwise


def _size(item: Item, units: Units, measure: TextMeasure) -> Point:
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
        width, height = _in_window(item, width, height, units)
    if item.kind == "timeline":
        return width * units.unit or units.window_width, height * units.unit or units.window_height
    return (width, height) if item.has_natural_size else (width * units.unit, height * units.unit)


def _in_window(item: Item, width: float, height: float, units: Units) -> Point:
    across, down = length_in(units, item, "width", width), length_in(units, item, "height", height)
    if not (item.has_natural_size and width and height):
        return across, down
    # only one side was given in sw or sh, and the other keeps the proportions
    factor = across / width * down / height
    return width * factor, height * factor


def place(
    item: Item, pose: Pose, outer: tuple[float, ...], own: Matrix, x: float, y: float, clip: Clip
) -> Placed | None:
    """Places an item by `own`, moved by (x, y), within `outer`. None if it is absurdly large or far away.

    This runs for each item of each frame, so the product is written out. `outer` is a matrix as a plain
    tuple, which unpacks faster.
    """
    a, b, c, d, e, f = outer
    if own is IDENTITY:
        e, f = a * x + c * y + e, b * x + d * y + f
    else:
        own_a, own_b, own_c, own_d, own_e, own_f = own
        e, f = a * (own_e + x) + c * (own_f + y) + e, b * (own_e + x) + d * (own_f + y) + f
        a, b, c, d = (
            a * own_a + c * own_b,
            b * own_a + d * own_b,
            a * own_c + c * own_d,
            b * own_c + d * own_d,
        )
    width, height = pose.width, pose.height
    if not (a * a + b * b + c * c + d * d) * (width * width + height * height) + e * e + f * f < _SURELY_NEAR:
        reach = max(abs(a), abs(b), abs(c), abs(d)) * max(abs(width), abs(height))
        if not reach + abs(e) + abs(f) < _FARTHEST:
            return None
    return _new(Placed, (item, _new(Matrix, (a, b, c, d, e, f)), width, height, pose.units.unit, clip))


def clip_contains(placed: Placed, x: float, y: float) -> bool:
    """Whether a point of the item's plane is in this piece. A point outside counts as on the nearest edge."""
    left, right, top, bottom = placed.clip
    across, down = (
        min(max(value / size + 0.5, 0.0), _ALMOST_ALL) if size else 0.5
        for value, size in ((x, placed.width), (y, placed.height))
    )
    return left <= across < right and top <= down < bottom
