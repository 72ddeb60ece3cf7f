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
from PySide6.QtGui import (
    QBrush,
    QColor,
    QConicalGradient,
    QImage,
    QPainter,
    QPainterPath,
    QPen,
    QTransform,
)

from pyscore.display import paths, styles
from pyscore.display.ribbon_paths import POINTS_A_SLICE, outline_of, slices_of
from pyscore.display.ribbons import Colours, Ribbon, first_angle, ribbons_of
from pyscore.layout import Placed
from pyscore.scene import PIXELS_PER_UNIT

_OPAQUE = 0xFF000000
_MOST_KEPT = 512  # pieces
_SECTORS = 720  # of the colours of a radial graph
_ROUGHEST = 400_000  # see `_is_rough`: about 15 ms


class _Band(NamedTuple):
    brush: QBrush
    shape: QPainterPath | Ribbon | list[QRectF]  # a ribbon is one that is worth slicing
    is_rough: bool = False


def paint_graph(painter: QPainter, placed: Placed, *, is_raster: bool) -> None:
    box = paths.box_of(placed)
    if not box.width() or not box.height():
        return
    painter.save()
    painter.setClipRect(box.normalized(), Qt.ClipOperation.IntersectClip)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
    painter.setOpacity(styles.colour_of(placed.item).alphaF())
    for brush, shape, is_rough in _kept_bands(placed, box, is_raster):
        painter.setBrush(brush)
        painter.setPen(QPen(brush, 0) if is_rough else Qt.PenStyle.NoPen)  # or thin parts break up
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not (is_rough or isinstance(shape, list)))
        if isinstance(shape, list):
            painter.drawRects(shape)
        elif isinstance(shape, Ribbon):
            for path in slices_of(shape, painter.deviceTransform()):
                painter.drawPath(path)
        else:
            painter.drawPath(shape)
    painter.restore()


def _kept_bands(placed: Placed, box: QRectF, is_raster: bool) -> list[_Band]:
    cache, key = placed.item.cache, (placed.window, is_raster, _pixel(placed))
    if cache.get("ribbons", (None,))[0] != box.size().toTuple():
        cache["ribbons"] = box.size().toTuple(), ribbons_of(placed.item, box.width(), box.height()), {}
    _, ribbons, kept = cache["ribbons"]
    if key not in kept:
        if len(kept) >= _MOST_KEPT:
            kept.clear()
        kept[key] = [band for ribbon in ribbons for band in _bands(placed, box, ribbon, is_raster)]
    bands: list[_Band] = kept[key]
    return bands


def _bands(placed: Placed, box: QRectF, ribbon: Ribbon, is_raster: bool) -> Iterator[_Band]:
    is_round, first, step = placed.item.kind == "radialgraph", 0, box.width() / len(ribbon.colours)
    if not is_round:  # a stretched graph is painted once for each piece, so each takes only its own frames
        count = len(ribbon.colours)
        first = max(math.floor(placed.window.left * count) - 1, 0)
        ribbon = ribbon.part(first, math.ceil(placed.window.right * count) + 1)
    colours = ribbon.colours
    shown = colours[colours != 0]
    if not len(shown):
        return
    if not is_raster:
        yield from _by_colour(ribbon)
        return
    if (shown == shown[0]).all():
        brush = _plain(int(shown[0]))
    elif is_round:
        brush = _wheel(colours, first_angle(placed.item), box)
    else:
        brush = _stripes(colours, box.left() + first * step, step, box)
    for part in (ribbon.part(start, end) for start, end in _stretches(colours != 0) if colours[start]):
        if placed.item.kind == "fastgraph":
            yield _Band(brush, _rectangles(part, _pixel(placed)))
        elif (is_rough := _is_rough(part)) or is_round or len(part.upper) < 2 * POINTS_A_SLICE or step < 0:
            yield _Band(brush, outline_of(part), is_rough)
        else:
            yield _Band(brush, part)


def _pixel(placed: Placed) -> float:
    """The height of one of the device's, in the item's."""
    return round(PIXELS_PER_UNIT / (math.hypot(placed.matrix.c, placed.matrix.d) or 1), 3)


def _by_colour(ribbon: Ribbon) -> Iterator[_Band]:
    for start, end in _stretches(ribbon.colours):
        if colour := int(ribbon.colours[start]):
            # An opaque stretch runs on under the next, or a pale seam would show.
            laps = bool(ribbon.colours[end - 1 : end + 1].min() >= _OPAQUE)
            yield _Band(_plain(colour), outline_of(ribbon.part(start, end + laps)))


def _stretches(values: Colours | NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
    return pairwise([0, *(np.flatnonzero(values[1:] != values[:-1]) + 1).tolist(), len(values)])


def _plain(colour: int) -> QBrush:
    return QBrush(QColor.fromRgba(colour))


def _stripes(colours: Colours, left: float, step: float, box: QRectF) -> QBrush:
    pixels = colours.tobytes()
    image = QImage(pixels, len(colours), 1, QImage.Format.Format_ARGB32)
    brush = QBrush(image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied))
    brush.setTransform(QTransform(step, 0, 0, box.height(), left, box.top()))
    return brush


def _wheel(colours: Colours, angle: float, box: QRectF) -> QBrush:
    sectors = colours[(2 * np.arange(_SECTORS) + 1) * len(colours) // (2 * _SECTORS)]
    stops = []
    for start, end in _stretches(sectors):
        colour = QColor.fromRgba(int(sectors[start]))
        stops += [((start + 0.25) / _SECTORS, colour), ((end - 0.25) / _SECTORS, colour)]
    gradient = QConicalGradient(0, 0, math.degrees(angle) % 360)
    gradient.setStops(stops)
    brush = QBrush(gradient)
    brush.setTransform(QTransform.fromScale(box.width(), -box.height()))  # Qt's angles run anticlockwise
    return brush


def _rectangles(ribbon: Ribbon, pixel: float) -> list[QRectF]:
    """Each is at least a pixel of the device high, or it could fall between two rows."""
    corners, ends = ribbon.upper[:-1:2], ribbon.lower[1::2]
    heights = np.maximum(ends[:, 1] - corners[:, 1], pixel)
    columns = corners[:, 0], (corners[:, 1] + ends[:, 1] - heights) / 2, ends[:, 0] - corners[:, 0], heights
    return list(map(QRectF, *(column.tolist() for column in columns)))


def _is_rough(ribbon: Ribbon) -> bool:
    """Antialiasing costs an edge's vertical travel times its crossings of a row: seconds, for noise."""
    heights = ribbon.upper[:, 1]
    travel = float(np.abs(heights[1:] - heights[:-1]).sum())
    return travel * travel > _ROUGHEST * max(float(heights.max() - heights.min()), 1)
