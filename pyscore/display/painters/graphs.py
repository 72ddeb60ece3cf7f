"""Paints the traces of a graph.

On a screen, a trace is one shape whose brush holds its colours. SVG has no such brush, so there it is one
polygon for each stretch of one colour.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QConicalGradient, QImage, QPainter, QPainterPath, QPen, QTransform

from pyscore.display.drawing import styles
from pyscore.display.drawing.bands import (
    POINTS_PER_SLICE,
    Band,
    BandShape,
    Colours,
    bands_of,
    bar_band,
    curve_band,
    first_angle,
    outline_of,
    radial_band,
    slices_of,
)
from pyscore.display.drawing.base import Images, ItemPainter, box_of, is_raster, paint_border
from pyscore.layout import Placed
from pyscore.scene import PIXELS_PER_UNIT

_OPAQUE = 0xFF000000
_MOST_CACHED = 512  # pieces
_SECTORS = 720  # the colours of a radial graph are sampled at this many angles
_NOISIEST = 400_000  # about 15 ms of antialiasing; see `_is_noisy`


class _Fill(NamedTuple):
    brush: QBrush
    shape: QPainterPath | Band | list[QRectF]  # a Band is sliced as it is drawn
    is_noisy: bool = False


class _GraphPainter(ItemPainter):
    def __init__(self, shape: BandShape) -> None:
        self._shape = shape

    def paint(self, painter: QPainter, placed: Placed, images: Images) -> None:
        box = box_of(placed)
        if placed.item.values["traces"] and box.width() and box.height():
            _paint_fills(painter, placed, box, _cached_fills(placed, self._shape, box, is_raster(painter)))
        paint_border(painter, placed)


def _paint_fills(painter: QPainter, placed: Placed, box: QRectF, fills: list[_Fill]) -> None:
    painter.save()
    painter.setClipRect(box.normalized(), Qt.ClipOperation.IntersectClip)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
    painter.setOpacity(styles.colour_of(placed.item).alphaF())
    for brush, shape, is_noisy in fills:
        painter.setBrush(brush)
        # Without antialiasing, the thin parts of a noisy trace would break up unless they had a hairline.
        painter.setPen(QPen(brush, 0) if is_noisy else Qt.PenStyle.NoPen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not (is_noisy or isinstance(shape, list)))
        if isinstance(shape, list):
            painter.drawRects(shape)
        elif isinstance(shape, Band):
            for path in slices_of(shape, painter.deviceTransform()):
                painter.drawPath(path)
        else:
            painter.drawPath(shape)
    painter.restore()


def _cached_fills(placed: Placed, shape: BandShape, box: QRectF, on_pixels: bool) -> list[_Fill]:
    cache, key = placed.item.cache, (placed.clip, on_pixels, _pixel_height(placed))
    if cache.get("bands", (None,))[0] != box.size().toTuple():
        cache["bands"] = box.size().toTuple(), bands_of(placed.item, shape, box.width(), box.height()), {}
    _, bands, cached = cache["bands"]
    if key not in cached:
        if len(cached) >= _MOST_CACHED:
            cached.clear()
        cached[key] = [fill for band in bands for fill in _fills(placed, shape, box, band, on_pixels)]
    fills: list[_Fill] = cached[key]
    return fills


def _fills(placed: Placed, shape: BandShape, box: QRectF, band: Band, on_pixels: bool) -> Iterator[_Fill]:
    is_round, first, step = shape is radial_band, 0, box.width() / len(band.colours)
    if not is_round:  # a stretched graph is painted once for each piece, so each takes only its own frames
        count = len(band.colours)
        first = max(math.floor(placed.clip.left * count) - 1, 0)
        band = band.part(first, math.ceil(placed.clip.right * count) + 1)
    colours = band.colours
    shown = colours[colours != 0]
    if not len(shown):
        return
    if not on_pixels:
        yield from _by_colour(band)
        return
    if (shown == shown[0]).all():
        brush = _solid_brush(int(shown[0]))
    elif is_round:
        brush = _conical_brush(colours, first_angle(placed.item), box)
    else:
        brush = _striped_brush(colours, box.left() + first * step, step, box)
    for part in (band.part(start, end) for start, end in _runs(colours != 0) if colours[start]):
        if shape is bar_band:
            yield _Fill(brush, _rectangles(part, _pixel_height(placed)))
        elif (is_noisy := _is_noisy(part)) or is_round or len(part.upper) < 2 * POINTS_PER_SLICE or step < 0:
            yield _Fill(brush, outline_of(part), is_noisy)
        else:
            yield _Fill(brush, part)


def _pixel_height(placed: Placed) -> float:
    """The height of one device pixel, in the item's pixels."""
    return round(PIXELS_PER_UNIT / (math.hypot(placed.matrix.c, placed.matrix.d) or 1), 3)


def _by_colour(band: Band) -> Iterator[_Fill]:
    for start, end in _runs(band.colours):
        if colour := int(band.colours[start]):
            # An opaque run extends under the next run, or a pale seam would show between them.
            overlaps = bool(band.colours[end - 1 : end + 1].min() >= _OPAQUE)
            yield _Fill(_solid_brush(colour), outline_of(band.part(start, end + overlaps)))


def _runs(values: Colours | NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
    return pairwise([0, *(np.flatnonzero(values[1:] != values[:-1]) + 1).tolist(), len(values)])


def _solid_brush(colour: int) -> QBrush:
    return QBrush(QColor.fromRgba(colour))


def _striped_brush(colours: Colours, left: float, step: float, box: QRectF) -> QBrush:
    pixels = colours.tobytes()
    image = QImage(pixels, len(colours), 1, QImage.Format.Format_ARGB32)
    brush = QBrush(image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied))
    brush.setTransform(QTransform(step, 0, 0, box.height(), left, box.top()))
    return brush


def _conical_brush(colours: Colours, angle: float, box: QRectF) -> QBrush:
    sectors = colours[(2 * np.arange(_SECTORS) + 1) * len(colours) // (2 * _SECTORS)]
    stops = []
    for start, end in _runs(sectors):
        colour = QColor.fromRgba(int(sectors[start]))
        stops += [((start + 0.25) / _SECTORS, colour), ((end - 0.25) / _SECTORS, colour)]
    gradient = QConicalGradient(0, 0, math.degrees(angle) % 360)
    gradient.setStops(stops)
    brush = QBrush(gradient)
    brush.setTransform(QTransform.fromScale(box.width(), -box.height()))  # Qt's angles run anticlockwise
    return brush


def _rectangles(band: Band, pixel: float) -> list[QRectF]:
    """Each bar is at least one device pixel high, or it could fall between two rows of pixels."""
    corners, ends = band.upper[:-1:2], band.lower[1::2]
    heights = np.maximum(ends[:, 1] - corners[:, 1], pixel)
    columns = corners[:, 0], (corners[:, 1] + ends[:, 1] - heights) / 2, ends[:, 0] - corners[:, 0], heights
    return list(map(QRectF, *(column.tolist() for column in columns)))


def _is_noisy(band: Band) -> bool:
    """True if the band is too jagged to antialias, which for noise would take seconds.

    The cost is an edge's vertical travel times the number of times that it crosses a row.
    """
    heights = band.upper[:, 1]
    travel = float(np.abs(heights[1:] - heights[:-1]).sum())
    return travel * travel > _NOISIEST * max(float(heights.max() - heights.min()), 1)


PAINTERS = {
    "graph": _GraphPainter(curve_band),
    "fastgraph": _GraphPainter(bar_band),
    "radialgraph": _GraphPainter(radial_band),
}
