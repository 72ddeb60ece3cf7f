"""Rectangles, ellipses, arcs, lines, polygons and curves."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen, QPolygonF

from pyscore.display.drawing import styles
from pyscore.display.drawing.base import Images, ShapePainter, box_of
from pyscore.layout import Item, Placed, centred_points
from pyscore.scene import PIXELS_PER_UNIT

_NO_ARROWS = ("none", "none")


class _LinePainter(ShapePainter):
    def pen(self, item: Item) -> QPen:
        return styles.pen_of(item, "color")

    def paint(self, painter: QPainter, placed: Placed, images: Images) -> None:
        super().paint(painter, placed, images)
        if placed.item.values["arrows"] != _NO_ARROWS:
            painter.fillPath(_arrow_heads(placed), styles.colour_of(placed.item))

    def sprite_bounds(self, placed: Placed) -> QRectF:
        area, has_arrows = super().sprite_bounds(placed), placed.item.values["arrows"] != _NO_ARROWS
        return area | _arrow_heads(placed).controlPointRect() if has_arrows else area


class _CurvePainter(ShapePainter):
    def pen(self, item: Item) -> QPen:
        """A curve with no pen gets a hairline, because a straight curve has no area to fill."""
        pen = super().pen(item)
        return QPen(styles.colour_of(item), 0) if pen.style() == Qt.PenStyle.NoPen else pen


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


def _arrow_heads(placed: Placed) -> QPainterPath:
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


PAINTERS = {
    **dict.fromkeys(("rect", "grid", "layer"), ShapePainter(_rect)),
    "ellipse": ShapePainter(lambda path, placed: path.addEllipse(box_of(placed)), has_corners=False),
    "arc": ShapePainter(_arc),
    "line": _LinePainter(lambda path, placed: path.addPolygon(QPolygonF(_points(placed)))),
    "polygon": ShapePainter(_polygon),
    "curve": _CurvePainter(_curve),
}
