"""The traces of a graph."""

import base64

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from pyscore.display import paths, styles
from pyscore.layout import Placed

_PARTS = 6
_MOST_FRAMES = 4096  # more cannot be told apart on a screen
_THINNEST = 0.5  # of half a trace, in the item's pixels
_FARTHEST = 100  # half-heights
_LAP = 2.0  # pixels by which a stretch of one colour runs under the next, or a pale seam would show

_Row = NDArray[np.float64]


def paint_graph(painter: QPainter, placed: Placed) -> None:
    """The oldest frame is on the left, and y runs up."""
    key = ("traces", placed.width, placed.height)
    if placed.item.cache.get("traces", (None,))[0] != key:
        placed.item.cache["traces"] = key, _bands(placed)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setOpacity(styles.colour_of(placed.item).alphaF())
    for colour, outline in placed.item.cache["traces"][1]:
        painter.setBrush(colour)
        painter.drawPolygon(outline)
    painter.setOpacity(1.0)


def _bands(placed: Placed) -> list[tuple[QColor, QPolygonF]]:
    rows = [_decoded(str(text)) for text in placed.item.values["traces"]]
    frames = min(max([2, *map(len, rows)]), _MOST_FRAMES)
    rows = [row[np.linspace(0, len(row) - 1, frames).round().astype(int)] for row in rows]
    traces = (rows[start : start + _PARTS] for start in range(0, len(rows) - _PARTS + 1, _PARTS))
    return [band for trace in traces for band in _trace(placed, *trace)]


def _trace(
    placed: Placed, y: _Row, thickness: _Row, hue: _Row, *others: _Row
) -> list[tuple[QColor, QPolygonF]]:
    """One polygon for each stretch of one colour."""
    box = paths.box_of(placed)
    xs = np.linspace(box.left(), box.right(), len(y))
    middle = -y * box.height() / 2
    # A steep line keeps its width only if it is taller.
    least = _THINNEST * np.hypot(1, np.gradient(middle) / (xs[1] - xs[0] or 1))
    half = np.maximum(np.abs(thickness * box.height()) / 4, np.minimum(least, 4 * _THINNEST))
    colours = np.column_stack([hue / 2 % 1, *(np.clip((row + 1) / 2, 0, 1) for row in others)])[:-1]
    starts = [0, *(np.flatnonzero((colours[1:] != colours[:-1]).any(axis=1)) + 1)]
    upper, lower = (list(map(QPointF, xs.tolist(), edge.tolist())) for edge in (middle - half, middle + half))
    bands = []
    for start, end in zip(starts, [*starts[1:], len(colours)], strict=True):
        colour = QColor.fromHsvF(*colours[start].tolist())
        top, bottom = upper[start : end + 1], lower[start : end + 1]
        if end < len(colours) and colour.alpha() == 255:
            share = min(_LAP / abs(xs[1] - xs[0] or 1), 1.0)
            top.append(upper[end] + (upper[end + 1] - upper[end]) * share)
            bottom.append(lower[end] + (lower[end + 1] - lower[end]) * share)
        bands.append((colour, QPolygonF([*top, *reversed(bottom)])))
    return bands


def _decoded(text: str) -> _Row:
    try:
        row = np.frombuffer(base64.b64decode(text), "<f4").astype(float)
    except ValueError:
        row = np.zeros(0)
    return np.clip(np.nan_to_num(row), -_FARTHEST, _FARTHEST) if len(row) else np.zeros(1)
