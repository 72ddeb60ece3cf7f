"""Images, SVG drawings, and whatever reaches a display as pages of SVG, such as notation."""

import math
from functools import lru_cache

from PySide6.QtCore import QByteArray, QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from pyscore.display.drawing import base, styles
from pyscore.display.drawing.base import Images, ItemPainter
from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.display.drawing.dark_mode import darkened_image, darkened_svg
from pyscore.features.graphics.svg_documents import may_reach_out, read_svg
from pyscore.layout import Item, Placed
from pyscore.scene import Refusal


class ImagePainter(ItemPainter):
    """Music and waveforms take the item's colour where they name none. A drawing keeps its own colours."""

    def __init__(self, *, takes_colour: bool = True) -> None:
        self._takes_colour = takes_colour

    def paint(self, painter: QPainter, placed: Placed, images: Images) -> None:
        item = placed.item
        if (bitmap := images.get(item.word("image"))) and not bitmap.whole.isNull():
            painter.setOpacity(styles.colour_of(item).alphaF())
            painter.drawImage(base.box_of(placed), _image_to_draw(painter, placed, bitmap))
            painter.setOpacity(1.0)
        if item.values["sheets"]:
            self._paint_sheets(painter, placed, 0.0)
        base.paint_border(painter, placed)

    def paint_animated(self, painter: QPainter, placed: Placed, images: Images, instant: float) -> None:
        self._paint_sheets(painter, placed, instant)

    def is_slow(self, item: Item) -> bool:
        return bool(item.values["sheets"])

    def sprite_bounds(self, placed: Placed) -> QRectF | None:
        return base.painted_bounds(placed) if placed.item.word("image") else None

    def _paint_sheets(self, painter: QPainter, placed: Placed, instant: float) -> None:
        item, box, colour = placed.item, base.box_of(placed), styles.written_colour(placed.item)
        ink, (is_animated, since) = colour.name() if self._takes_colour else "", item.numbers("animate")
        painter.setOpacity(colour.alphaF())
        for svg, *shares in item.records("sheets"):
            left, top, width, height = map(float, shares)
            renderer = svg_renderer(str(svg), ink, item.is_dark, bool(is_animated))
            if is_animated and renderer.animated():
                renderer.setCurrentFrame(round((instant - since) * renderer.framesPerSecond()) % 2**24)
            renderer.render(painter, base.part_of(box, left, left + width, top, top + height))
        painter.setOpacity(1.0)


def _image_to_draw(painter: QPainter, placed: Placed, bitmap: Bitmap) -> QImage:
    a, b, c, d, _, _ = placed.matrix
    image, cache = bitmap.whole, placed.item.cache
    if base.is_raster(painter):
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


@lru_cache(maxsize=32)
def svg_renderer(svg: str, ink: str, is_dark: bool = False, is_animated: bool = False) -> QSvgRenderer:
    inked = _self_contained(svg.replace("currentColor", ink) if ink else svg)
    renderer = QSvgRenderer()
    renderer.setAnimationEnabled(is_animated)
    renderer.load(QByteArray((darkened_svg(inked) if is_dark else inked).encode()))
    return renderer


def _self_contained(svg: str) -> str:
    """Qt opens any file that a drawing names. Our service removes such names, but a false one may not."""
    try:
        return read_svg(svg, None).svg if may_reach_out(svg) else svg
    except Refusal:
        return ""


PAINTERS = dict.fromkeys(("svg", "svgf"), ImagePainter(takes_colour=False))
