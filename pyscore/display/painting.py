"""Paints a laid-out frame, for windows, PNG, SVG and PDF alike.

Each item is painted by its type's painter.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QTransform

from pyscore.display.drawing import styles
from pyscore.display.drawing.base import Images, ItemPainter, box_of, is_raster, painted_bounds, part_of
from pyscore.display.drawing.dark_mode import is_light
from pyscore.display.drawing.raster_cache import paint_cached
from pyscore.display.drawing.sprites import CROWD, Sprites
from pyscore.display.painters import DEFAULT_PAINTER, PAINTERS
from pyscore.layout import WHOLE, Frame, Item, Placed, Point, all_cells
from pyscore.scene import PIXELS_PER_UNIT

_PIXEL = 1 / PIXELS_PER_UNIT
_DEBUG_TINTS, _DEBUG_INK = (QColor(0, 90, 220, 70), QColor(220, 60, 0, 70)), QColor(150, 0, 60)
_DEBUG_FLAGS = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextDontClip
_DEBUG_FONT_SIZE = 12


def measure_text(item: Item, text: str) -> Point:
    return PAINTERS.get(item.kind, DEFAULT_PAINTER).measure(item, text)


def paint_frame(
    painter: QPainter,
    frame: Frame,
    area: QRectF,
    images: Images,
    *,
    dark: bool = False,
    sprites: Sprites | None = None,
) -> None:
    """`dark` leaves a scene alone if it is dark already. Only a window, which repaints, gives `sprites`."""
    dark = frame.scene.item.is_dark = dark and is_light(styles.written_colour(frame.scene.item))
    for item in [placed.item for placed in frame.placed if placed.item.is_dark != dark]:
        item.is_dark = dark
        item.cache.clear()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    painter.fillRect(area, styles.colour_of(frame.scene.item))
    draw = partial(_paint_placed, images, frame.instant)
    if sprites and len(frame.placed) >= CROWD:
        sprites.paint(painter, frame.placed, draw, _sprite_bounds)
    else:
        for placed in frame.placed:
            draw(painter, placed)
    painter.resetTransform()


def _paint_placed(images: Images, instant: float, painter: QPainter, placed: Placed) -> None:
    item, (a, b, c, d, e, f) = placed[:2]
    transform, values = QTransform(a * _PIXEL, b * _PIXEL, c * _PIXEL, d * _PIXEL, e, f), item.values
    item_painter = PAINTERS.get(item.kind, DEFAULT_PAINTER)
    painter.setTransform(transform)
    if item.may_animate:
        with _clipped(painter, placed):
            item_painter.paint_animated(painter, placed, images, instant)
    elif (effect := values["effect"]) != ("none",):
        from pyscore.display.drawing.effects import apply_effect, spread_of  # Pillow is slow to load

        draw = partial(_paint_piece, item_painter, placed, images)
        paint_cached(painter, placed, draw, partial(apply_effect, effect), spread_of(effect))
    elif item_painter.is_slow(item) and is_raster(painter):
        paint_cached(painter, placed, partial(_paint_piece, item_painter, placed, images))
    else:
        _paint_piece(item_painter, placed, images, painter)
    if values["debugMap"][0] or values["debugName"][0]:
        painter.setTransform(transform)
        with _clipped(painter, placed):
            _paint_debug_marks(painter, placed)


def _paint_piece(item_painter: ItemPainter, placed: Placed, images: Images, painter: QPainter) -> None:
    if placed.clip == WHOLE:
        item_painter.paint(painter, placed, images)
    else:
        with _clipped(painter, placed):
            item_painter.paint(painter, placed, images)


def _sprite_bounds(placed: Placed) -> QRectF | None:
    """An item with a patterned brush cannot be a sprite, because the pattern is fixed to the window."""
    item = placed.item
    is_decorated = item.word("effect") != "none" or item.number("debugMap") or item.number("debugName")
    if is_decorated or item.word("brushStyle") not in ("solid", "none"):
        return None
    return PAINTERS.get(item.kind, DEFAULT_PAINTER).sprite_bounds(placed)


@contextmanager
def _clipped(painter: QPainter, placed: Placed) -> Iterator[None]:
    painter.save()
    if placed.clip != WHOLE:
        bounds, transform = painted_bounds(placed), painter.transform()
        if is_raster(painter) and not transform.isRotating():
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


def _paint_debug_marks(painter: QPainter, placed: Placed) -> None:
    """Paints what an object's `debug` node asks for: the cells of its maps, and its name."""
    item, box = placed.item, box_of(placed)
    font = QFont("Carlito")
    font.setPixelSize(_DEBUG_FONT_SIZE)
    painter.setFont(font)
    painter.setPen(_DEBUG_INK)
    for cells in all_cells(item, styles.measure_plain) if item.number("debugMap") else ():
        for index, cell in enumerate(cells):
            area = part_of(box, *cell[:4])
            painter.fillRect(area, _DEBUG_TINTS[index % 2])
            if item.number("debugMap") == 2:
                painter.drawText(area, _DEBUG_FLAGS, str(Fraction(cell.start).limit_denominator(1 << 16)))
    if item.number("debugName"):
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
        painter.drawText(QRectF(box).translated(0, -1.3 * _DEBUG_FONT_SIZE), _DEBUG_FLAGS, item.name)
