"""Pages of notation and SVG drawings."""

from functools import lru_cache

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgRenderer

from pyscore.display import paths, styles
from pyscore.layout import Placed


def paint_sheets(painter: QPainter, placed: Placed) -> None:
    """Notation is drawn in the item's colour, except where the music has its own."""
    item, box = placed.item, paths.box_of(placed)
    colour = styles.colour_of(item)
    painter.setOpacity(colour.alphaF())
    for svg, *shares in item.records("sheets"):
        left, top, width, height = map(float, shares)
        area = paths.part_of(box, left, left + width, top, top + height)
        svg_renderer(str(svg), colour.name() if item.is_notation else "").render(painter, area)
    painter.setOpacity(1.0)


@lru_cache(maxsize=32)
def svg_renderer(svg: str, ink: str) -> QSvgRenderer:
    inked = svg.replace("currentColor", ink) if ink else svg
    renderer = QSvgRenderer()
    renderer.setAnimationEnabled(False)
    renderer.load(QByteArray(inked.encode()))
    return renderer
