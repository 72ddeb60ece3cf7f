"""Paints the traces of a graph. Each trace is a band between two edges, in the item's pixels.

On a screen, a trace is one shape whose brush holds its colours. SVG has no such brush, so there it is one
polygon for each stretch of one colour.
"""

import base64
import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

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
    QPolygonF,
    QTransform,
)
from shiboken6 import VoidPtr

from pyscore.display.drawing import styles
from pyscore.display.drawing.base import Images, ItemPainter, box_of, is_raster, paint_border
from pyscore.display.drawing.dark_mode import darkened_channels
from pyscore.layout import Item, Placed
from pyscore.scene import PIXELS_PER_UNIT

POINTS_PER_SLICE = 24
_PARTS = 6  # of a trace: y, thickness, hue, saturation, brightness and alpha
_MOST_FRAMES = 4096
_ONE_VALUE = 8  # the length of one value in Base64
_THINNEST = 0.5  # pixels, for half of a trace's thickness
_FARTHEST = 100  # values are limited to this many half-heights of the graph
_HUE_SHIFTS = np.array([[5.0], [3.0], [1.0]])  # of red, green and blue, in sixths of the circle
_OPAQUE = 0xFF000000
_MOST_CACHED = 512  # pieces
_SECTORS = 720  # the colours of a radial graph are sampled at this many angles
_NOISIEST = 400_000  # about 15 ms of antialiasing; see `_is_noisy`

Row = NDArray[np.float64]
Colours = NDArray[np.uint32]  # 0xAARRGGBB


class Band(NamedTuple):
    """Two edges, as rows of x and y. Each colour covers `stride` points, up to the next colour's first."""

    upper: Row
    lower: Row
    colours: Colours
    stride: int = 1

    def part(self, start: int, end: int) -> "Band":
        """The part of the band that has the colours from `start` up to `end`."""
        points = slice(start * self.stride, end * self.stride + 1)
        return Band(self.upper[points], self.lower[points], self.colours[start:end], self.stride)


BandShape = Callable[[Item, float, float, Row, Row, Colours], Band]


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


def bands_of(item: Item, shape: BandShape, width: float, height: float) -> list[Band]:
    """One band for each trace, from back to front."""
    texts = map(str, item.values["traces"])
    rows = [_decoded(text) if len(text) > _ONE_VALUE else _decoded_constant(text) for text in texts]
    frames = min(max([2, *map(len, rows)]), _MOST_FRAMES)
    bands = []
    for start in range(0, len(rows) - _PARTS + 1, _PARTS):
        y, thickness = (_resampled(row, frames) for row in rows[start : start + 2])
        tint = rows[start + 2 : start + _PARTS]
        count = frames if max(map(len, tint)) > 1 else 1
        # A constant stays one value, which numpy broadcasts.
        varied = (row if len(row) == 1 else _resampled(row, count) for row in tint)
        colours = _colours(*varied, is_dark=item.is_dark).repeat(frames // count)
        bands.append(shape(item, width, height, y, thickness, colours))
    return bands


def first_angle(item: Item) -> float:
    """The angle of a radial graph's oldest frame, in radians clockwise from the right."""
    return math.pi + math.tau * (item.number("sweep") % 1)


def curve_band(_: Item, width: float, height: float, y: Row, thickness: Row, colours: Colours) -> Band:
    """The oldest frame is on the left, and y runs up."""
    xs, middle = _linspace(-width / 2, width / 2, len(y)), y * (-height / 2)
    half = np.maximum(np.abs(thickness * (height / 4)), _least_half_thickness(middle, xs[1] - xs[0]))
    upper, lower = edges = np.empty((2, len(y), 2))
    edges[:, :, 0], upper[:, 1], lower[:, 1] = xs, middle - half, middle + half
    return Band(upper, lower, colours[:-1])


def bar_band(_: Item, width: float, height: float, y: Row, thickness: Row, colours: Colours) -> Band:
    xs = _linspace(-width / 2, width / 2, len(y) + 1).repeat(2)[1:]
    middle, half = -y * height / 2, np.maximum(np.abs(thickness * height) / 4, _THINNEST)
    upper, lower = (np.append(edge.repeat(2), edge[-1]) for edge in (middle - half, middle + half))
    return Band(np.column_stack([xs, upper]), np.column_stack([xs, lower]), colours, stride=2)


def radial_band(item: Item, width: float, height: float, y: Row, thickness: Row, colours: Colours) -> Band:
    """Frames run clockwise from the left, y from the centre to the rim, and thickness outwards."""
    angles = first_angle(item) + _linspace(0, math.tau, len(y))
    rim = np.column_stack([np.cos(angles) * width / 2, np.sin(angles) * height / 2])
    reach = np.maximum(np.hypot(rim[:, 0], rim[:, 1]), 1e-9)
    middle = (y + 1) / 2 + thickness / 4
    least = _least_half_thickness(middle * reach, np.abs(middle) * reach * (angles[1] - angles[0])) / reach
    half = np.maximum(np.abs(thickness) / 4, least)
    outer, inner = (rim * np.maximum(edge, 0)[:, None] for edge in (middle + half, middle - half))
    return Band(outer, inner, colours[:-1])


def _least_half_thickness(middle: Row, step: Row | float) -> Row:
    """Thickness is measured vertically, so a steep line needs more of it to stay visible."""
    rise = np.empty(len(middle))
    rise[0], rise[-1] = middle[1] - middle[0], middle[-1] - middle[-2]
    rise[1:-1] = (middle[2:] - middle[:-2]) / 2
    least: Row = _THINNEST * np.hypot(1, rise / np.maximum(np.abs(step), 1e-9))
    return np.minimum(least, 4 * _THINNEST)


@lru_cache(maxsize=64)
def _linspace(first: float, last: float, count: int) -> Row:
    values = np.linspace(first, last, count)
    values.flags.writeable = False
    return values


def _colours(hue: Row, *others: Row, is_dark: bool) -> Colours:
    """Hue goes from red at 0 to cyan at 1 and at -1. The others go from none at -1 to full at 1."""
    saturation, brightness, alpha = (_clip((row + 1) / 2, 0, 1) for row in others)
    sixths = _HUE_SHIFTS + hue * 3
    sixths -= 6 * np.floor(sixths / 6)  # numpy's % is slow
    channels = brightness * (1 - saturation * _clip(np.minimum(sixths, 4 - sixths), 0, 1))
    channels = darkened_channels(channels) if is_dark else channels
    a, (r, g, b) = (np.rint(rows * 255).astype(np.uint32) for rows in (alpha, channels))
    colours: Colours = np.where(a, a << 24 | r << 16 | g << 8 | b, 0).astype(np.uint32)
    return colours


def _clip(row: Row, low: float, high: float) -> Row:
    """On rows this short, `np.clip` is slower, because of its overhead."""
    return np.minimum(np.maximum(row, low), high)


def _resampled(row: Row, count: int) -> Row:
    return row if len(row) == count else row[_linspace(0, len(row) - 1, count).round().astype(int)]


def _decoded(text: str) -> Row:
    try:
        row = np.frombuffer(base64.b64decode(text), "<f4").astype(float)
    except ValueError:
        row = np.zeros(0)
    row[np.isnan(row)] = 0
    return _clip(row, -_FARTHEST, _FARTHEST) if len(row) else np.zeros(1)


_decoded_constant = lru_cache(maxsize=256)(_decoded)


def outline_of(band: Band) -> QPainterPath:
    [path] = _polygon_paths(np.concatenate([band.upper, band.lower[::-1]])[None])
    path.closeSubpath()
    return path


def slices_of(band: Band, to_device: QTransform) -> list[QPainterPath]:
    """Cuts a band that runs from left to right into narrow slices, which Qt draws several times faster.

    Qt's time to antialias a shape grows with the square of the edges that cross a row. The slices meet
    between two of the device's pixels, which leaves no seam.
    """
    scale, shift, xs = to_device.m11(), to_device.dx(), band.upper[:, 0]
    if to_device.m21() or not scale:  # the cuts would not be upright
        return [outline_of(band)]
    left, right = float(xs[0]), float(xs[-1])
    pixels = {round(x * scale + shift) for x in xs[POINTS_PER_SLICE:-1:POINTS_PER_SLICE].tolist()}
    cuts = sorted(x for pixel in pixels if left < (x := (pixel - shift) / scale) < right)
    cut_xs = np.sort(np.concatenate([xs, cuts]))
    ends = np.array([0, *cut_xs.searchsorted(cuts).tolist(), len(cut_xs) - 1])
    firsts, lasts = ends[:-1, None], ends[1:, None]
    longest = int((lasts - firsts).max()) + 1
    along = cut_xs[np.minimum(firsts + np.arange(longest), lasts)]  # a shorter slice repeats its last point
    polygons = np.empty((len(along), 2 * longest, 2))
    for side, edge in ((polygons[:, :longest], band.upper), (polygons[:, : longest - 1 : -1], band.lower)):
        side[..., 0], side[..., 1] = along, np.interp(along, xs, edge[:, 1])
    return _polygon_paths(polygons)


def _polygon_paths(polygons: Row) -> list[QPainterPath]:
    """One path for each row of points. The points are copied straight into a polygon's memory.

    Making each point in Python costs more than painting it, and PySide's `drawPolygon` would do that too.
    """
    polygon, paths = QPolygonF(), []
    polygon.resize(polygons.shape[1])
    memory: Any = VoidPtr(polygon.data(), polygons[0].nbytes, True)  # type: ignore[call-arg, arg-type]
    in_polygon = np.frombuffer(memory, np.float64).reshape(-1, 2)
    for points in polygons:
        in_polygon[:] = points
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)
        path.addPolygon(polygon)
        paths.append(path)
    return paths


PAINTERS = {
    "graph": _GraphPainter(curve_band),
    "fastgraph": _GraphPainter(bar_band),
    "radialgraph": _GraphPainter(radial_band),
}
