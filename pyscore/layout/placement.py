"""Where one item stands in its parent."""

import math
from typing import NamedTuple

from pyscore.layout.matrix import Matrix, rotation, scaling, translation
from pyscore.layout.replica import Item
from pyscore.scene import WINDOW_SHARES


class Window(NamedTuple):
    """Part of an item's box, as shares of it from the top left corner."""

    left: float = 0.0
    right: float = 1.0
    top: float = 0.0
    bottom: float = 1.0


WHOLE = Window()


class Placed(NamedTuple):
    """`matrix` takes the item's own plane, whose origin is its centre, to pixels.

    `unit` is the length that 1 has for a shape. `window` is the part that is drawn: a stretched slave is
    placed once for each of its pieces.
    """

    item: Item
    matrix: Matrix
    width: float
    height: float
    unit: float
    window: Window = WHOLE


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


def length_in(window: Placed, item: Item, name: str, otherwise: float) -> float:
    """A length that was given in sw or sh, as it is in this window."""
    share, unit = item.values[WINDOW_SHARES[name]]
    return float(share) * (window.width if unit == "sw" else window.height) / 2 if unit else otherwise


def in_parent(item: Item, parent: Matrix, width: float, height: float, unit: float, window: Placed) -> Placed:
    a, b, c, d, e, f = own_transform(item, width, height)
    x, y = item.number("x"), item.number("y")
    if item.has_shares:
        x, y = length_in(window, item, "x", x), length_in(window, item, "y", y)
    moved = Matrix(a, b, c, d, e + x * unit, f + y * unit)
    return Placed(item, parent @ moved, width, height, unit)
