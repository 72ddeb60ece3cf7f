"""The answer to `get frame`."""

import math

from pyscore.scene.arguments import Values
from pyscore.scene.node import Node


def corners_of(node: Node) -> Values:
    """Clockwise from the top left, in the parent's coordinates and apart from any sync."""
    (width, height), (shear_x, shear_y) = node.size, map(float, node.get("shear"))
    across, down = (
        node.number("scale") * math.cos(math.radians(node.number(axis))) for axis in ("rotatey", "rotatex")
    )
    angle = math.radians(node.number("rotatez"))
    corners: list[float] = []
    for right, below in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
        x = (right - node.number("xorigin")) * width / 2 * across
        y = (below - node.number("yorigin")) * height / 2 * down
        x, y = x + shear_x * y, y + shear_y * x
        corners += (
            node.number("x") + x * math.cos(angle) - y * math.sin(angle),
            node.number("y") + x * math.sin(angle) + y * math.cos(angle),
        )
    return tuple(corners)
