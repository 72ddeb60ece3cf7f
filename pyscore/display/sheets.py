"""Pages of notation and SVG drawings."""

from functools import lru_cache

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgRenderer

from pyscore.display import paths, styles
from pyscore.display.darkness import darkened_svg
from pyscore.layout import Placed
from pyscore.scene import Refusal
from pyscore.scene.svg_documents import may_reach_out, read_svg

_DRAWINGS = ("svg", "svgf")


def paint_sheets(painter: QPainter, placed: Placed, instant: float = 0.0) -> None:
    """Music and waveforms are drawn in the item's colour, except where the music has its own."""
    item, box = placed.item, paths.box_of(placed)
    colour = styles.written_colour(item)
    painter.setOpacity(colour.alphaF())
    for svg, *shares in item.records("sheets"):
        left, top, width, height = map(float, shares)
        area = paths.part_of(box, left, left + width, top, top + height)
        is_animated, since = item.numbers("animate")
        renderer = svg_renderer(
            str(svg), "" if item.kind in _DRAWINGS else colour.name(), item.is_dark, bool(is_animated)
        )
        if is_animated and renderer.animated():
            renderer.setCurrentFrame(round((instant - since) * renderer.framesPerSecond()) % 2**24)
        renderer.render(painter, area)
    painter.setOpacity(1.0)


@lru_cache(maxsize=32)
def svg_renderer(svg: str, ink: str, is_dark: bool = False, is_animated: bool = False) -> QSvgRenderer:
    inked = _self_contained(svg.replace("currentColor", ink) if ink else svg)
    renderer = QSvgRenderer()
    renderer.setAnimationEnabled(is_animated)
    renderer.load(QByteArray((darkened_svg(inked) if is_dark else inked).encode()))
    return renderer


def _self_contained(svg: str) -> str:
    """Qt would open any file that a drawing names. Our service sends none that does, but another might."""
    try:
        return read_svg(svg, None).svg if may_reach_out(svg) else svg
    except Refusal:
        return ""
