"""The outline of each shape as a Qt path, in the item's own pixels and about its centre."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainterPath, QPolygonF

from pyscore.layout import Placed, centred_points
from pyscore.scene import PIXELS_PER_UNIT


def box_of(placed: Placed) -> QRectF:
    width, height = placed.width * PIXELS_PER_UNIT, placed.height * PIXELS_PER_UNIT
    return QRectF(-width / 2, -height / 2, width, height)


def part_of(box: QRectF, left: float, right: float, top: float, bottom: float) -> QRectF:
    """The sides are shares of the box."""
    width, height = box.width(), box.height()
    return QRectF(
        box.left() + left * width, box.top() + top * height, (right - left) * width, (bottom - top) * height
    )


def _points(placed: Placed) -> list[QPointF]:
    factor = placed.unit * PIXELS_PER_UNIT
    return [QPointF(x * factor, y * factor) for x, y in centred_points(placed.item)]


def _rect(path: QPainterPath, placed: Placed) -> None:
    across, down = placed.item.numbers("radius")
    path.addRoundedRect(box_of(placed), across, down, Qt.SizeMode.RelativeSize)


def _arc(path: QPainterPath, placed: Placed) -> None:
    box, start = box_of(placed), placed.item.number("start") % 360
    closed = placed.item.number("close")
    if not closed:
        path.arcMoveTo(box, start)
    path.arcTo(box, start, min(max(placed.item.number("range"), -360), 360))
    if closed:
        path.closeSubpath()


def _polygon(path: QPainterPath, placed: Placed) -> None:
    path.addPolygon(QPolygonF(_points(placed)))
    path.closeSubpath()


def _curve(path: QPainterPath, placed: Placed) -> None:
    points = _points(placed)
    for start in range(0, len(points) - 3, 4):
        if not start or points[start] != points[start - 1]:
            path.moveTo(points[start])
        path.cubicTo(points[start + 1], points[start + 2], points[start + 3])


_TRACERS: dict[str, Callable[[QPainterPath, Placed], None]] = {
    **dict.fromkeys(("rect", "grid", "layer"), _rect),
    "ellipse": lambda path, placed: path.addEllipse(box_of(placed)),
    "arc": _arc,
    "line": lambda path, placed: path.addPolygon(QPolygonF(_points(placed))),
    "polygon": _polygon,
    "curve": _curve,
}
SHAPES = frozenset(_TRACERS)


def path_of(placed: Placed) -> QPainterPath:
    path = QPainterPath()
    _TRACERS[placed.item.kind](path, placed)
    return path


def arrow_heads(placed: Placed) -> QPainterPath:
    path, ends = QPainterPath(), _points(placed)
    size = 3 * placed.item.number("penWidth") + 6
    for tip, tail, head in zip(ends, reversed(ends), placed.item.values["arrows"], strict=False):
        angle = math.atan2(tip.y() - tail.y(), tip.x() - tail.x())
        along = QPointF(math.cos(angle), math.sin(angle)) * (size / 2)
        side = QPointF(-along.y(), along.x())
        if head == "disk":
            path.addEllipse(tip, size / 2, size / 2)
        elif head == "triangle":
            path.addPolygon(QPolygonF([tip + along, tip - along + side, tip - along - side]))
        elif head == "diamond":
            path.addPolygon(QPolygonF([tip + along, tip + side, tip - along, tip - side]))
        path.closeSubpath()
    return path
