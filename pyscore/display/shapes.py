"""Paints rectangles, ellipses, lines and the other shapes."""

import math
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPainterPath, QPen

from pyscore.display import paths, styles
from pyscore.layout import Item, Placed
from pyscore.scene import PIXELS_PER_UNIT

_LONGEST_SIDE = 1e6


class _Shape(NamedTuple):
    size: tuple[float, ...]  # the width, height and unit that it was made for
    path: QPainterPath
    pen: QPen
    brush: QBrush


def paint_shape(painter: QPainter, placed: Placed) -> None:
    _, path, pen, brush = _shape_of(placed)
    painter.setPen(pen)
    painter.setBrush(brush)
    painter.drawPath(path)
    if _has_arrows(placed.item):
        painter.fillPath(paths.arrow_heads(placed), styles.colour_of(placed.item))


def inked_by_shape(placed: Placed) -> QRectF:
    _, path, pen, _ = _shape_of(placed)
    reach = 0.0
    if pen.style() != Qt.PenStyle.NoPen:
        a, b, c, d, _, _ = placed.matrix
        hairline = PIXELS_PER_UNIT / (min(math.hypot(a, b), math.hypot(c, d)) or 1)
        reach = pen.widthF() * (0.5 if placed.item.kind == "ellipse" else pen.miterLimit() + 0.5) + hairline
    area = path.controlPointRect().adjusted(-reach, -reach, reach, reach)
    return area | paths.arrow_heads(placed).controlPointRect() if _has_arrows(placed.item) else area


def _has_arrows(item: Item) -> bool:
    return item.kind == "line" and item.values["arrows"] != ("none", "none")


def _shape_of(placed: Placed) -> _Shape:
    item, size = placed.item, placed[2:5]
    shape: _Shape | None = item.cache.get("shape")
    if shape is None or shape.size != size:
        pen = styles.pen_of(item)
        if item.kind == "curve" and pen.style() == Qt.PenStyle.NoPen:  # a straight one would not show
            pen = QPen(styles.colour_of(item), 0)
        if max(abs(placed.width), abs(placed.height)) * PIXELS_PER_UNIT > _LONGEST_SIDE:
            pen.setStyle(Qt.PenStyle.SolidLine if pen.widthF() else pen.style())
        shape = item.cache["shape"] = _Shape(size, paths.path_of(placed), pen, styles.brush_of(item))
    return shape
