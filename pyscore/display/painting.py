"""Paints a laid-out frame. Windows, PNG, SVG and PDF all come through here."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPaintEngine, QPainter, QTransform

from pyscore.display import fonts, paths, styles
from pyscore.display.bitmaps import Bitmap
from pyscore.display.darkness import darkened_image, is_light
from pyscore.display.debug_marks import paint_debug_marks
from pyscore.display.graphs import paint_graph
from pyscore.display.rasters import paint_kept
from pyscore.display.rich_text import paint_html
from pyscore.display.shapes import inked_by_shape, paint_shape
from pyscore.display.sheets import paint_sheets
from pyscore.display.sprites import CROWD, Sprites
from pyscore.display.timelines import paint_timeline
from pyscore.layout import HTML_KINDS, TEXT_KINDS, WHOLE, Frame, Placed
from pyscore.scene import PIXELS_PER_UNIT

_PIXEL = 1 / PIXELS_PER_UNIT
_ARROW_REACH = 4  # pixels


def paint_frame(
    painter: QPainter,
    frame: Frame,
    area: QRectF,
    images: Mapping[str, Bitmap],
    *,
    dark: bool = False,
    sprites: Sprites | None = None,
) -> None:
    """A scene that is dark already is left as it is. `sprites` are for a window, which paints again."""
    dark = frame.scene.item.is_dark = dark and is_light(styles.written_colour(frame.scene.item))
    for item in [placed.item for placed in frame.placed if placed.item.is_dark != dark]:
        item.is_dark = dark
        item.cache.clear()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    painter.fillRect(area, styles.colour_of(frame.scene.item))
    draw = partial(_paint_placed, images, frame.instant)
    if sprites and len(frame.placed) >= CROWD:
        sprites.paint(painter, frame.placed, draw, _inked)
    else:
        for placed in frame.placed:
            draw(painter, placed)
    painter.resetTransform()


def _paint_placed(images: Mapping[str, Bitmap], instant: float, painter: QPainter, placed: Placed) -> None:
    item, (a, b, c, d, e, f) = placed[:2]
    transform, values = QTransform(a * _PIXEL, b * _PIXEL, c * _PIXEL, d * _PIXEL, e, f), item.values
    painter.setTransform(transform)
    if item.kind == "timeline":
        with _cut_to_window(painter, placed):
            paint_timeline(painter, placed, instant, images)
    elif item.may_animate:
        with _cut_to_window(painter, placed):
            paint_sheets(painter, placed, instant)
    elif values["effect"] != ("none",):
        _paint_with_effect(painter, placed, images)
    elif (values["sheets"] or item.kind in HTML_KINDS) and _is_raster(painter):
        paint_kept(painter, placed, _bounds(placed), partial(_paint_piece, placed=placed, images=images))
    else:
        _paint_piece(painter, placed, images)
    if values["debugMap"][0] or values["debugName"][0]:
        painter.setTransform(transform)
        with _cut_to_window(painter, placed):
            paint_debug_marks(painter, placed)


def _inked(placed: Placed) -> QRectF | None:
    """Of an item that may be a sprite. A brush's pattern stays with the window, and so may not."""
    item = placed.item
    is_adorned = item.word("effect") != "none" or item.number("debugMap") or item.number("debugName")
    if is_adorned or item.word("brushStyle") not in ("solid", "none"):
        return None
    if item.kind in paths.SHAPES:
        return inked_by_shape(placed)
    if item.kind in TEXT_KINDS:
        return _bounds(placed) | _inked_by_text(placed)
    return _bounds(placed) if item.word("image") else None


def _inked_by_text(placed: Placed) -> QRectF:
    """Italics, accents and musical signs reach out of their box."""
    item, box = placed.item, paths.box_of(placed)
    metrics, factor = QFontMetricsF(fonts.font_of(item)), fonts.units_per_set_pixel(item) * PIXELS_PER_UNIT
    ink = metrics.tightBoundingRect("".join(dict.fromkeys(item.word("text"))))
    above, below = max(-ink.top() - metrics.ascent(), 0), max(ink.bottom() - metrics.descent(), 0)
    beside = metrics.height() / 3
    return box.normalized().adjusted(*(side * factor for side in (-beside, -above, beside, below)))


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
        paint_shape(painter, placed)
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
