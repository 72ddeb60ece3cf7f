"""Where one item stands: in its parent, or on a master by its date."""

import math
from typing import NamedTuple

from pyscore.layout.matrix import Matrix, rotation, scaling, translation
from pyscore.layout.outlines import frame_point
from pyscore.layout.replica import Item
from pyscore.scene import Link

_EPSILON = 1e-9  # dates arrive as floats, and one that is on a boundary must stay on it


class Placed(NamedTuple):
    """`matrix` takes the item's own plane, whose origin is its centre, to pixels.

    `unit` is the length that 1 has for a shape. `span` is the part of the width that is drawn.
    """

    item: Item
    matrix: Matrix
    width: float
    height: float
    unit: float
    span: tuple[float, float] = (0.0, 1.0)


def own_transform(item: Item, width: float, height: float) -> Matrix:
    """Turn, shear and scale about the item's origin, which ends at (0, 0)."""
    key = ("transform", width, height)
    if key not in item.cache:
        scale, (shear_x, shear_y) = item.number("scale"), item.numbers("shear")
        across, down = (math.cos(math.radians(item.number(axis))) for axis in ("rotatey", "rotatex"))
        item.cache[key] = (
            rotation(item.number("rotatez"))
            @ Matrix(b=shear_y, c=shear_x)
            @ scaling(scale * across, scale * down)
            @ translation(-item.number("xorigin") * width / 2, -item.number("yorigin") * height / 2)
        )
    transform: Matrix = item.cache[key]
    return transform


def in_parent(item: Item, parent: Matrix, width: float, height: float, unit: float) -> Placed:
    a, b, c, d, e, f = own_transform(item, width, height)
    moved = Matrix(a, b, c, d, e + item.number("x") * unit, f + item.number("y") * unit)
    return Placed(item, parent @ moved, width, height, unit)


def on_master(
    item: Item, width: float, height: float, master: Placed, link: Link, instant: float
) -> Placed | None:
    """The master's duration is spread over its width. None if the slave's date is outside it."""
    whole = master.item.number("duration")
    if whole <= 0:
        return None
    date = item.date_at(instant) - (master.item.date_at(instant) if link.dating == "relative" else 0)
    start, end = date / whole, (date + item.number("duration")) / whole
    offset = item.number("syncOffset") * master.height / 2
    if link.position == "syncFrame":
        if not -_EPSILON <= start <= 1 + _EPSILON:
            return None
        x, y = frame_point(master.item, master.width, master.height, master.unit, min(max(start, 0), 1))
        matrix = master.matrix @ translation(x, y + offset) @ own_transform(item, width, height)
        return Placed(item, matrix, width, height, master.unit)
    if start >= 1 - _EPSILON or (start < -_EPSILON and end <= _EPSILON):
        return None

    own, span, scale = own_transform(item, width, height), (0.0, 1.0), item.number("scale")
    across = down = 1.0
    if "v" in link.stretch and height * scale:
        down = master.height / (height * scale)
    if "h" in link.stretch.lower():
        if end <= start or not width * scale:
            return None
        across = (end - start) * master.width / (width * scale)
        # The stretched box is set by the dates, wherever the origin is.
        x = ((start + end) / 2 - 0.5) * master.width - own.e * across
        span = (max(0.0, -start / (end - start)), min(1.0, (1 - start) / (end - start)))
    else:
        x = (max(start, 0) - 0.5) * master.width
    side = {"syncTop": -1, "syncBottom": 1}.get(link.position, 0)
    y = side * (master.height + abs(height * scale * down)) / 2 + offset
    if side or "v" in link.stretch:
        y -= own.f * down
    return Placed(
        item, master.matrix @ Matrix(a=across, d=down, e=x, f=y) @ own, width, height, master.unit, span
    )
