"""Keeps what is slow to draw as pixels, at exactly the size that it has on the device."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

from pyscore.layout import Placed

_MOST_PIXELS = 8_000_000  # of a larger one, only what is on the device is kept
_MOST_KEPT = 512  # for each item


class _Raster(NamedTuple):
    shape: tuple[float, ...]  # the transform without its move
    area: QRect  # from the item's centre
    image: QImage


def paint_kept(
    painter: QPainter,
    placed: Placed,
    bounds: QRectF,
    draw: Callable[[QPainter], None],
    finish: Callable[[QImage], QImage] = lambda image: image,
    spread: int = 0,
) -> None:
    """`draw` paints `bounds` of the item's plane. `finish` may spread that by so many pixels of the device.

    Moving the item costs no new drawing, since it moves by whole pixels.
    """
    device, ratio = painter.device(), painter.device().devicePixelRatioF()
    full = painter.transform() * QTransform.fromScale(ratio, ratio)
    shape = (full.m11(), full.m12(), full.m21(), full.m22())
    centre, unmoved = QPoint(round(full.dx()), round(full.dy())), QTransform(*shape, 0, 0)
    margin = (-spread, -spread, spread, spread)
    area = unmoved.mapRect(bounds).toAlignedRect().adjusted(*margin)
    seen = QRect(0, 0, round(device.width() * ratio), round(device.height() * ratio)).translated(-centre)
    if not area.intersects(seen):
        return
    if area.width() * area.height() > _MOST_PIXELS:
        area &= seen.adjusted(*margin)
    kept: dict[object, _Raster] = placed.item.cache.setdefault("rasters", {})
    raster = kept.get(placed.window)
    if not raster or raster.area != area or not _alike(raster.shape, shape):
        if len(kept) >= _MOST_KEPT:
            kept.clear()
        raster = kept[placed.window] = _Raster(shape, area, finish(_drawn(area, unmoved, painter, draw)))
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
