"""The geometry of a graph. Each trace is a band between two edges, in the item's pixels."""

import base64
import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainterPath, QPolygonF, QTransform
from shiboken6 import VoidPtr

from pyscore.display.drawing.dark_mode import darkened_channels
from pyscore.layout import Item

POINTS_PER_SLICE = 24
_PARTS = 6  # of a trace: y, thickness, hue, saturation, brightness and alpha
_MOST_FRAMES = 4096
_ONE_VALUE = 8  # the length of one value in Base64
_THINNEST = 0.5  # pixels, for half of a trace's thickness
_FARTHEST = 100  # values are limited to this many half-heights of the graph
_HUE_SHIFTS = np.array([[5.0], [3.0], [1.0]])  # of red, green and blue, in sixths of the circle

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
