"""Paints a laid-out frame. Windows, PNG, SVG and PDF all come through here."""

import math
from collections.abc import Mapping

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter, QPen, QTransform

from pyscore.display import fonts, paths, styles
from pyscore.layout import Frame, Placed
from pyscore.scene import PIXELS_PER_UNIT

_PIXEL = 1 / PIXELS_PER_UNIT
_LONGEST_SIDE = 1e6


def paint_frame(painter: QPainter, frame: Frame, area: QRectF, images: Mapping[str, QImage]) -> None:
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    painter.fillRect(area, styles.colour_of(frame.scene.item))
    for placed in frame.placed:
        a, b, c, d, e, f = placed.matrix
        painter.setTransform(QTransform(a * _PIXEL, b * _PIXEL, c * _PIXEL, d * _PIXEL, e, f))
        is_cut = placed.span != (0.0, 1.0)
        if is_cut:
            box, (first, last) = paths.box_of(placed), placed.span
            left, width = box.left() + first * box.width(), (last - first) * box.width()
            painter.setClipRect(QRectF(left, box.top() - box.height(), width, 3 * box.height()))
        if placed.item.kind in paths.SHAPES:
            _paint_shape(painter, placed)
        elif placed.item.kind != "sound":
            _paint_boxed(painter, placed, images)
        if is_cut:
            painter.setClipping(False)
    painter.resetTransform()


def _paint_shape(painter: QPainter, placed: Placed) -> None:
    item = placed.item
    key = ("shape", placed.unit)
    if key not in item.cache:
        pen = styles.pen_of(item)
        if item.kind == "curve" and pen.style() == Qt.PenStyle.NoPen:  # a straight one would not show
            pen = QPen(styles.colour_of(item), 0)
        if max(abs(placed.width), abs(placed.height)) * PIXELS_PER_UNIT > _LONGEST_SIDE:
            pen.setStyle(Qt.PenStyle.SolidLine if pen.widthF() else pen.style())
        item.cache[key] = paths.path_of(placed), pen, styles.brush_of(item)
    path, pen, brush = item.cache[key]
    painter.setPen(pen)
    painter.setBrush(brush)
    painter.drawPath(path)
    if item.kind == "line" and item.values["arrows"] != ("none", "none"):
        painter.fillPath(paths.arrow_heads(placed), styles.colour_of(item))


def _paint_boxed(painter: QPainter, placed: Placed, images: Mapping[str, QImage]) -> None:
    """Text, images and layers. Their pen draws their bounding box."""
    item, box = placed.item, paths.box_of(placed)
    if (image := images.get(item.word("image"))) is not None:
        painter.setOpacity(styles.colour_of(item).alphaF())
        painter.drawImage(box, _reduced(painter, placed, image))
        painter.setOpacity(1.0)
    if item.number("penWidth") > 0:
        painter.setPen(styles.pen_of(item))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
    if text := fonts.text_of(item):
        factor = fonts.units_per_set_pixel(item) * PIXELS_PER_UNIT
        painter.scale(factor, factor)
        painter.setFont(fonts.font_of(item))
        painter.setPen(styles.colour_of(item))
        painter.drawText(QRectF(box.topLeft() / factor, box.size() / factor), fonts.TEXT_FLAGS, text)


def _reduced(painter: QPainter, placed: Placed, image: QImage) -> QImage:
    """The painter samples four pixels, so fine lines vanish from a picture drawn at under half its size."""
    a, b, c, d, _, _ = placed.matrix
    ratio = painter.device().devicePixelRatioF()
    drawn = max(
        math.hypot(a, b) * abs(placed.width) / image.width(),
        math.hypot(c, d) * abs(placed.height) / image.height(),
    )
    if not 0 < drawn * ratio < 0.5 or painter.paintEngine().type() != QPaintEngine.Type.Raster:
        return image
    key = ("reduced", halvings := int(-math.log2(drawn * ratio)))
    if key not in placed.item.cache:
        width = max(1, image.width() >> halvings)
        placed.item.cache[key] = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
    reduced: QImage = placed.item.cache[key]
    return reduced
