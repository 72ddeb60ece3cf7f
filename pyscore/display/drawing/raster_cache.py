"""Caches an item that is slow to draw as pixels, at exactly the size that it has on the device."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

from pyscore.display.drawing.base import painted_bounds
from pyscore.layout import Placed

_MOST_PIXELS = 8_000_000  # of a larger item, only the visible part is cached
_MOST_CACHED = 512  # pieces of one item


class _Raster(NamedTuple):
    shape: tuple[float, ...]  # the transform without its translation
    area: QRect  # relative to the item's centre
    image: QImage


def paint_cached(
    painter: QPainter,
    placed: Placed,
    draw: Callable[[QPainter], None],
    finish: Callable[[QImage], QImage] = lambda image: image,
    spread: int = 0,
) -> None:
    """`draw` paints the item. `finish` filters the result, and may widen it by `spread` device pixels.

    The cached image is placed on whole pixels, so moving the item does not draw it again.
    """
    device, ratio = painter.device(), painter.device().devicePixelRatioF()
    full = painter.transform() * QTransform.fromScale(ratio, ratio)
    shape = (full.m11(), full.m12(), full.m21(), full.m22())
    centre, unmoved = QPoint(round(full.dx()), round(full.dy())), QTransform(*shape, 0, 0)
    margin = (-spread, -spread, spread, spread)
    area = unmoved.mapRect(painted_bounds(placed)).toAlignedRect().adjusted(*margin)
    visible = QRect(0, 0, round(device.width() * ratio), round(device.height() * ratio)).translated(-centre)
    if not area.intersects(visible):
        return
    if area.width() * area.height() > _MOST_PIXELS:
        area &= visible.adjusted(*margin)
    cached: dict[object, _Raster] = placed.item.cache.setdefault("rasters", {})
    raster = cached.get(placed.clip)
    if not raster or raster.area != area or not _alike(raster.shape, shape):
        if len(cached) >= _MOST_CACHED:
            cached.clear()
        raster = cached[placed.clip] = _Raster(shape, area, finish(_drawn(area, unmoved, painter, draw)))
    painter.save()
    painter.setTransform(QTransform.fromScale(1 / ratio, 1 / ratio))
    painter.drawImage(centre + area.topLeft(), raster.image)
    painter.restore()


def _alike(first: tuple[float, ...], second: tuple[float, ...]) -> bool:
    return all(abs(a - b) < 1e-7 for a, b in zip(first, second, strict=True))


def _drawn(area: QRect, transform: QTransform, like: QPainter, draw: Callable[[QPainter], None]) -> QImage:
    image = QImage(area.size(), QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHints(like.renderHints())
        painter.setTransform(transform * QTransform.fromTranslate(-area.x(), -area.y()))
        draw(painter)
    return image
