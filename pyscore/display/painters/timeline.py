"""Timelines. The layout decides what to draw, and this module gives it a Qt canvas."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QTransform

from pyscore.boxes.plot import Area, Place
from pyscore.display.drawing import styles
from pyscore.display.drawing.base import Images, ItemPainter
from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.display.drawing.dark_mode import darkened
from pyscore.display.painters.images import svg_renderer
from pyscore.layout import Placed
from pyscore.layout.timelines import TimelineView


class _TimelinePainter(ItemPainter):
    def paint_animated(self, painter: QPainter, placed: Placed, images: Images, instant: float) -> None:
        view = TimelineView(placed, instant)
        skins = {
            str(name): str(svg) or images.get(str(digest))
            for name, svg, digest in placed.item.records("skins")
        }
        painter.setTransform(QTransform(*view.matrix))
        painter.setClipRect(QRectF(*view.area), Qt.ClipOperation.IntersectClip)
        painter.setOpacity(styles.colour_of(placed.item).alphaF())
        view.draw(_Canvas(painter, styles.font_of(placed.item), skins, placed.item.is_dark))


class _Canvas:
    def __init__(
        self, painter: QPainter, font: QFont, skins: Mapping[str, str | Bitmap | None], is_dark: bool
    ) -> None:
        self._painter, self._font, self._skins = painter, QFont(font), skins
        self._text_size = 0
        self._colour, self._pen = partial(_colour, is_dark), partial(_pen, is_dark)

    def rect(
        self, area: Area, fill: str, opacity: float = 1.0, outline: str = "", width: float = 1.0
    ) -> None:
        self._painter.setPen(self._pen(outline, width) if outline else Qt.PenStyle.NoPen)
        self._painter.setBrush(self._colour(fill, opacity))
        self._painter.drawRect(QRectF(*area))

    def line(self, places: Sequence[Place], colour: str, width: float = 1.0, *, dashed: bool = False) -> None:
        self._painter.setPen(self._pen(colour, width, dashed))
        self._painter.drawPolyline([QPointF(*place) for place in places])

    def polygon(self, places: Sequence[Place], fill: str) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(self._colour(fill))
        self._painter.drawPolygon([QPointF(*place) for place in places])

    def text(self, x: float, middle: float, text: str, colour: str, size: float) -> None:
        if self._text_size != int(size):
            self._text_size = int(size)
            self._font.setPixelSize(self._text_size)
            self._painter.setFont(self._font)
        self._painter.setPen(self._pen(colour, 1.0))
        self._painter.drawText(QPointF(x, middle + size * 0.33), styles.clean_text(text))

    def picture(self, area: Area, name: str) -> bool:
        if isinstance(skin := self._skins.get(name), str):
            svg_renderer(skin, "").render(self._painter, QRectF(*area))
        elif skin is not None:
            self._painter.drawImage(QRectF(*area), skin.whole)
        return skin is not None


@lru_cache(maxsize=256)
def _colour(is_dark: bool, name: str, opacity: float = 1.0) -> QColor:
    colour = darkened(QColor(name)) if is_dark else QColor(name)
    colour.setAlphaF(opacity)
    return colour


@lru_cache(maxsize=256)
def _pen(is_dark: bool, colour: str, width: float, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(_colour(is_dark, colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


PAINTERS = {"timeline": _TimelinePainter()}
