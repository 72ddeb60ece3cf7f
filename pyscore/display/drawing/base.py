"""The base classes of painters. A painter draws in the item's own pixels, with (0, 0) at its centre."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPaintEngine, QPainter, QPainterPath, QPen

from pyscore.display.drawing import styles
from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.layout import Item, Placed, Point
from pyscore.scene import PIXELS_PER_UNIT

Images = Mapping[str, Bitmap]  # by digest

_ARROW_REACH = 4  # pixels
_LONGEST_DASHED_SIDE = 1e6  # pixels


class ItemPainter:
    """Paints the items of one type. The caller has set the transform and the clip, and adds any effect."""

    def paint(self, painter: QPainter, placed: Placed, images: Images) -> None:
        """The base class paints nothing."""

    def paint_animated(self, painter: QPainter, placed: Placed, images: Images, instant: float) -> None:
        """Called in place of `paint` for an item that may move by itself."""
        self.paint(painter, placed, images)

    def is_slow(self, item: Item) -> bool:
        """True if the item should be painted once, and then copied as pixels."""
        return False

    def sprite_bounds(self, placed: Placed) -> QRectF | None:
        """A rectangle around all that `paint` touches, or None if the item should not become a sprite."""
        return None

    def measure(self, item: Item, text: str) -> Point:
        """The size of a text in the item's font, in the scene's units."""
        return styles.measure_plain(item, text)


class _Shape(NamedTuple):
    size: tuple[float, ...]  # the width, height and unit that the path was made for
    path: QPainterPath
    pen: QPen
    brush: QBrush


class ShapePainter(ItemPainter):
    """Paints an outline with the item's pen and brush. `outline` adds the shape to an empty path."""

    def __init__(self, outline: Callable[[QPainterPath, Placed], None], *, has_corners: bool = True) -> None:
        self._outline, self._has_corners = outline, has_corners

    def pen(self, item: Item) -> QPen:
        return styles.pen_of(item)

    def paint(self, painter: QPainter, placed: Placed, images: Images) -> None:
        _, path, pen, brush = self._shape(placed)
        painter.setPen(pen)
        painter.setBrush(brush)
        painter.drawPath(path)

    def sprite_bounds(self, placed: Placed) -> QRectF:
        _, path, pen, _ = self._shape(placed)
        reach = 0.0
        if pen.style() != Qt.PenStyle.NoPen:
            a, b, c, d, _, _ = placed.matrix
            hairline = PIXELS_PER_UNIT / (min(math.hypot(a, b), math.hypot(c, d)) or 1)
            reach = pen.widthF() * (pen.miterLimit() + 0.5 if self._has_corners else 0.5) + hairline
        return path.controlPointRect().adjusted(-reach, -reach, reach, reach)

    def _shape(self, placed: Placed) -> _Shape:
        item, size = placed.item, placed[2:5]
        shape: _Shape | None = item.cache.get("shape")
        if shape is None or shape.size != size:
            path, pen = QPainterPath(), self.pen(item)
            self._outline(path, placed)
            if max(abs(placed.width), abs(placed.height)) * PIXELS_PER_UNIT > _LONGEST_DASHED_SIDE:
                pen.setStyle(Qt.PenStyle.SolidLine if pen.widthF() else pen.style())
            shape = item.cache["shape"] = _Shape(size, path, pen, styles.brush_of(item))
        return shape


def box_of(placed: Placed) -> QRectF:
    width, height = placed.width * PIXELS_PER_UNIT, placed.height * PIXELS_PER_UNIT
    return QRectF(-width / 2, -height / 2, width, height)


def part_of(box: QRectF, left: float, right: float, top: float, bottom: float) -> QRectF:
    """The part of a box between four sides, each given as a share from 0 to 1."""
    width, height = box.width(), box.height()
    return QRectF(
        box.left() + left * width, box.top() + top * height, (right - left) * width, (bottom - top) * height
    )


def painted_bounds(placed: Placed) -> QRectF:
    """The area that a piece may paint: its clip, widened for the pen at the item's own edges."""
    left, right, top, bottom = placed.clip
    if placed.item.is_notation:  # a cell is a staff, and notes stand above and below it
        top, bottom = max(2 * top - bottom, 0), min(2 * bottom - top, 1)
    box = part_of(box_of(placed), left, right, top, bottom)
    pen = 2 * min(max(placed.item.number("penWidth"), 0), styles.WIDEST_PEN) + _ARROW_REACH
    return box.adjusted(
        -pen * (left <= 0), -pen * (top <= 0), pen * (right >= 1), pen * (bottom >= 1)
    ).normalized()


def paint_border(painter: QPainter, placed: Placed) -> None:
    """The pen of an item that is not a shape draws its bounding box."""
    if placed.item.number("penWidth") > 0:
        painter.setPen(styles.pen_of(placed.item))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box_of(placed))


def is_raster(painter: QPainter) -> bool:
    """True for a window or a PNG, and False for SVG and PDF."""
    return painter.paintEngine().type() == QPaintEngine.Type.Raster
