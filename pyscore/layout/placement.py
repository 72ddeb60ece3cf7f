"""Where one item stands in its parent."""

from typing import NamedTuple

from pyscore.layout.matrix import IDENTITY, Matrix
from pyscore.layout.poses import Pose
from pyscore.layout.replica import Item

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
