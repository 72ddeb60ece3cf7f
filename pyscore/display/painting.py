"""Paints a laid-out frame. Windows, PNG, SVG and PDF all come through here."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter, QPen, QTransform

from pyscore.display import fonts, paths, styles
from pyscore.display.bitmaps import Bitmap
from pyscore.display.darkness import darkened_image, is_light
from pyscore.display.debug_marks import paint_debug_marks
from pyscore.display.graphs import paint_graph
from pyscore.display.rasters import paint_kept
from pyscore.display.rich_text import paint_html
from pyscore.display.sheets import paint_sheets
from pyscore.display.timelines import paint_timeline
from pyscore.layout import HTML_KINDS, WHOLE, Frame, Placed
from pyscore.scene import PIXELS_PER_UNIT

_PIXEL = 1 / PIXELS_PER_UNIT
_LONGEST_SIDE = 1e6
_ARROW_REACH = 4  # pixels


def paint_frame(
    painter: QPainter, frame: Frame, area: QRectF, images: Mapping[str, Bitmap], *, dark: bool = False
) -> None:
    """A scene that is dark already is left as it is."""
    dark = frame.scene.item.is_dark = dark and is_light(styles.written_colour(frame.scene.item))
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    painter.fillRect(area, styles.colour_of(frame.scene.item))
    for placed in frame.placed:
        a, b, c, d, e, f = placed.matrix
        transform = QTransform(a * _PIXEL, b * _PIXEL, c * _PIXEL, d * _PIXEL, e, f)
        painter.setTransform(transform)
        item = placed.item
        if item.is_dark != dark:
            item.is_dark = dark
            item.cache.clear()
        if item.kind == "timeline":
            with _cut_to_window(painter, placed):
                paint_timeline(painter, placed, frame.instant, images)
        elif item.values["animate"][0]:
            with _cut_to_window(painter, placed):
                paint_sheets(painter, placed, frame.instant)
        elif item.values["effect"] != ("none",):
            _paint_with_effect(painter, placed, images)
        elif (item.values["sheets"] or item.kind in HTML_KINDS) and _is_raster(painter):
            paint_kept(painter, placed, _bounds(placed), partial(_paint_piece, placed=placed, images=images))
        else:
            _paint_piece(painter, placed, images)
        if item.values["debugMap"] != (0,) or item.values["debugName"] != (0,):
            painter.setTransform(transform)
            with _cut_to_window(painter, placed):
                paint_debug_marks(painter, placed)
    painter.resetTransform()


def _paint_with_effect(painter: QPainter, placed: Placed, images: Mapping[str, Bitmap]) -> None:
    from pyscore.display.effects import apply_effect, spread_of

    effect, draw = placed.item.values["effect"], partial(_paint_piece, placed=placed, images=images)
    paint_kept(painter, placed, _bounds(placed), draw, partial(apply_effect, effect), spread_of(effect))


def _paint_piece(painter: QPainter, placed: Placed, images: Mapping[str, Bitmap]) -> None:
    if placed.window == WHOLE:
        _paint_item(painter, placed, images)
        return
    with _cut_to_window(painter, placed):
        _paint_item(painter, placed, images)


def _paint_item(painter: QPainter, placed: Placed, images: Mapping[str, Bitmap]) -> None:
    if placed.item.kind in paths.SHAPES:
        _paint_shape(painter, placed)
    elif placed.item.kind != "sound":
        _paint_boxed(painter, placed, images)


@contextmanager
def _cut_to_window(painter: QPainter, placed: Placed) -> Iterator[None]:
    painter.save()
    if placed.window != WHOLE:
        bounds, transform = _bounds(placed), painter.transform()
        if _is_raster(painter) and not transform.isRotating():
            # On whole pixels, neighbouring pieces neither overlap nor leave a seam.
            area = transform.mapRect(bounds)
            left, right, top, bottom = map(round, (area.left(), area.right(), area.top(), area.bottom()))
            painter.resetTransform()
            painter.setClipRect(left, top, right - left, bottom - top)
            painter.setTransform(transform)
        else:
            painter.setClipRect(bounds)
    yield
    painter.restore()


def _bounds(placed: Placed) -> QRectF:
    """All that a piece may ink: its window, and beyond the item's own edges its pen."""
    left, right, top, bottom = placed.window
    if placed.item.is_notation:  # a cell is a staff, and notes stand above and below it
        top, bottom = max(2 * top - bottom, 0), min(2 * bottom - top, 1)
    box = paths.part_of(paths.box_of(placed), left, right, top, bottom)
    pen = 2 * min(max(placed.item.number("penWidth"), 0), styles.WIDEST_PEN) + _ARROW_REACH
    return box.adjusted(
        -pen * (left <= 0), -pen * (top <= 0), pen * (right >= 1), pen * (bottom >= 1)
    ).normalized()


def _is_raster(painter: QPainter) -> bool:
    return painter.paintEngine().type() == QPaintEngine.Type.Raster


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


def _paint_boxed(painter: QPainter, placed: Placed, images: Mapping[str, Bitmap]) -> None:
    """Text, pictures, notation and graphs. Their pen draws their bounding box."""
    item, box = placed.item, paths.box_of(placed)
    if (bitmap := images.get(item.word("image"))) and not bitmap.whole.isNull():
        painter.setOpacity(styles.colour_of(item).alphaF())
        painter.drawImage(box, _fitting(painter, placed, bitmap))
        painter.setOpacity(1.0)
    if item.values["sheets"]:
        paint_sheets(painter, placed)
    if item.values["traces"]:
        paint_graph(painter, placed, is_raster=_is_raster(painter))
    if item.number("penWidth") > 0:
        painter.setPen(styles.pen_of(item))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
    if item.kind in HTML_KINDS:
        paint_html(painter, item, box)
    elif text := fonts.legible(item.word("text")):
        factor = fonts.units_per_set_pixel(item) * PIXELS_PER_UNIT
        painter.scale(factor, factor)
        painter.setFont(fonts.font_of(item))
        painter.setPen(styles.colour_of(item))
        painter.drawText(QRectF(box.topLeft() / factor, box.size() / factor), fonts.TEXT_FLAGS, text)


def _fitting(painter: QPainter, placed: Placed, bitmap: Bitmap) -> QImage:
    a, b, c, d, _, _ = placed.matrix
    image, cache = bitmap.whole, placed.item.cache
    if _is_raster(painter):
        drawn = max(
            math.hypot(a, b) * abs(placed.width) / image.width(),
            math.hypot(c, d) * abs(placed.height) / image.height(),
        )
        image = bitmap.at_scale(drawn * painter.device().devicePixelRatioF())
    if placed.item.is_dark:
        if (key := ("darkened", image.width())) not in cache:
            cache[key] = darkened_image(image)
        image = cache[key]
    return image
