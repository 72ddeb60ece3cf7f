"""The shape of a graph's traces, in the item's pixels. Nothing here knows Qt."""

import base64
import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyscore.display.darkness import darkened_channels
from pyscore.layout import Item

_PARTS = 6
_MOST_FRAMES = 4096
_ONE_VALUE = 8  # letters of Base64
_THINNEST = 0.5  # of half a trace
_FARTHEST = 100  # half-heights
_HUE_SHIFTS = np.array([[5.0], [3.0], [1.0]])  # of red, green and blue, in sixths of the circle

Row = NDArray[np.float64]
Colours = NDArray[np.uint32]  # 0xAARRGGBB


class Ribbon(NamedTuple):
    """Two edges, as rows of x and y. Each colour lasts `stride` points, and reaches up to the next."""

    upper: Row
    lower: Row
    colours: Colours
    stride: int = 1

    def part(self, start: int, end: int) -> "Ribbon":
        """That of some of its colours."""
        points = slice(start * self.stride, end * self.stride + 1)
        return Ribbon(self.upper[points], self.lower[points], self.colours[start:end], self.stride)


def ribbons_of(item: Item, width: float, height: float) -> list[Ribbon]:
    """One for each trace, from back to front."""
    texts = map(str, item.values["traces"])
    rows = [_decoded(text) if len(text) > _ONE_VALUE else _decoded_constant(text) for text in texts]
    frames = min(max([2, *map(len, rows)]), _MOST_FRAMES)
    shape, ribbons = _SHAPES.get(item.kind, _curve), []
    for start in range(0, len(rows) - _PARTS + 1, _PARTS):
        y, thickness = (_resampled(row, frames) for row in rows[start : start + 2])
        tint = rows[start + 2 : start + _PARTS]
        count = frames if max(map(len, tint)) > 1 else 1
        # A constant is left as one value, which numpy spreads.
        varied = (row if len(row) == 1 else _resampled(row, count) for row in tint)
        colours = _colours(*varied, is_dark=item.is_dark).repeat(frames // count)
        ribbons.append(shape(item, width, height, y, thickness, colours))
    return ribbons


def first_angle(item: Item) -> float:
    """That of the oldest frame of a radial graph, in radians clockwise from the right."""
    return math.pi + math.tau * (item.number("sweep") % 1)


def _curve(_: Item, width: float, height: float, y: Row, thickness: Row, colours: Colours) -> Ribbon:
    """The oldest frame is on the left, and y runs up."""
    xs, middle = _spread(-width / 2, width / 2, len(y)), y * (-height / 2)
    half = np.maximum(np.abs(thickness * (height / 4)), _least_half(middle, xs[1] - xs[0]))
    upper, lower = edges = np.empty((2, len(y), 2))
    edges[:, :, 0], upper[:, 1], lower[:, 1] = xs, middle - half, middle + half
    return Ribbon(upper, lower, colours[:-1])


def _bars(_: Item, width: float, height: float, y: Row, thickness: Row, colours: Colours) -> Ribbon:
    xs = _spread(-width / 2, width / 2, len(y) + 1).repeat(2)[1:]
    middle, half = -y * height / 2, np.maximum(np.abs(thickness * height) / 4, _THINNEST)
    upper, lower = (np.append(edge.repeat(2), edge[-1]) for edge in (middle - half, middle + half))
    return Ribbon(np.column_stack([xs, upper]), np.column_stack([xs, lower]), colours, stride=2)


def _round(item: Item, width: float, height: float, y: Row, thickness: Row, colours: Colours) -> Ribbon:
    """Clockwise from the left. y runs from the centre to the rim, and the thickness grows outwards."""
    angles = first_angle(item) + _spread(0, math.tau, len(y))
    rim = np.column_stack([np.cos(angles) * width / 2, np.sin(angles) * height / 2])
    reach = np.maximum(np.hypot(rim[:, 0], rim[:, 1]), 1e-9)
    middle = (y + 1) / 2 + thickness / 4
    least = _least_half(middle * reach, np.abs(middle) * reach * (angles[1] - angles[0])) / reach
    half = np.maximum(np.abs(thickness) / 4, least)
    outer, inner = (rim * np.maximum(edge, 0)[:, None] for edge in (middle + half, middle - half))
    return Ribbon(outer, inner, colours[:-1])


def _least_half(middle: Row, step: Row | float) -> Row:
    """A steep line keeps its width only if it is taller."""
    rise = np.empty(len(middle))
    rise[0], rise[1:-1], rise[-1] = (
        middle[1] - middle[0],
        (middle[2:] - middle[:-2]) / 2,
        middle[-1] - middle[-2],
    )
    least: Row = _THINNEST * np.hypot(1, rise / np.maximum(np.abs(step), 1e-9))
    return np.minimum(least, 4 * _THINNEST)


@lru_cache(maxsize=64)
def _spread(first: float, last: float, count: int) -> Row:
    values = np.linspace(first, last, count)
    values.flags.writeable = False
    return values


def _colours(hue: Row, *others: Row, is_dark: bool) -> Colours:
    """Hue goes from red at 0 to cyan at 1 and at -1. The others go from none at -1 to full at 1."""
    saturation, brightness, alpha = (_between((row + 1) / 2, 0, 1) for row in others)
    sixths = _HUE_SHIFTS + hue * 3
    sixths -= 6 * np.floor(sixths / 6)  # numpy's % is slow
    channels = brightness * (1 - saturation * _between(np.minimum(sixths, 4 - sixths), 0, 1))
    channels = darkened_channels(channels) if is_dark else channels
    a, (r, g, b) = (np.rint(rows * 255).astype(np.uint32) for rows in (alpha, channels))
    colours: Colours = np.where(a, a << 24 | r << 16 | g << 8 | b, 0).astype(np.uint32)
    return colours


def _between(row: Row, low: float, high: float) -> Row:
    """`np.clip` takes longer to start than this takes in all."""
    return np.minimum(np.maximum(row, low), high)


def _resampled(row: Row, count: int) -> Row:
    return row if len(row) == count else row[_spread(0, len(row) - 1, count).round().astype(int)]


def _decoded(text: str) -> Row:
    try:
        row = np.frombuffer(base64.b64decode(text), "<f4").astype(float)
    except ValueError:
        row = np.zeros(0)
    row[np.isnan(row)] = 0
    return _between(row, -_FARTHEST, _FARTHEST) if len(row) else np.zeros(1)


_decoded_constant = lru_cache(maxsize=256)(_decoded)

_SHAPES: dict[str, Callable[[Item, float, float, Row, Row, Colours], Ribbon]] = {
    "fastgraph": _bars,
    "radialgraph": _round,
}
