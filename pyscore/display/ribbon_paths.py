"""The outline of a ribbon, as Qt paths.

Qt's time to smooth a shape grows with the square of the edges that cross a row, so narrow slices are drawn
several times faster than the whole. They meet between two of the device's pixels, which leaves no seam.
"""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainterPath, QPolygonF, QTransform
from shiboken6 import VoidPtr

from pyscore.display.ribbons import Ribbon, Row

POINTS_A_SLICE = 24
_WINDING = Qt.FillRule.WindingFill


def outline_of(ribbon: Ribbon) -> QPainterPath:
    [path] = _paths_round(np.concatenate([ribbon.upper, ribbon.lower[::-1]])[None])
    path.closeSubpath()
    return path


def slices_of(ribbon: Ribbon, to_device: QTransform) -> list[QPainterPath]:
    """Of one that runs from left to right."""
    scale, shift, xs = to_device.m11(), to_device.dx(), ribbon.upper[:, 0]
    if to_device.m21() or not scale:  # the cuts would not be upright
        return [outline_of(ribbon)]
    left, right = float(xs[0]), float(xs[-1])
    pixels = {round(x * scale + shift) for x in xs[POINTS_A_SLICE:-1:POINTS_A_SLICE].tolist()}
    cuts = sorted(x for pixel in pixels if left < (x := (pixel - shift) / scale) < right)
    cut_xs = np.sort(np.concatenate([xs, cuts]))
    ends = np.array([0, *cut_xs.searchsorted(cuts).tolist(), len(cut_xs) - 1])
    firsts, lasts = ends[:-1, None], ends[1:, None]
    longest = int((lasts - firsts).max()) + 1
    along = cut_xs[np.minimum(firsts + np.arange(longest), lasts)]  # a shorter slice repeats its last point
    rounds = np.empty((len(along), 2 * longest, 2))
    for side, edge in ((rounds[:, :longest], ribbon.upper), (rounds[:, : longest - 1 : -1], ribbon.lower)):
        side[..., 0], side[..., 1] = along, np.interp(along, xs, edge[:, 1])
    return _paths_round(rounds)


def _paths_round(rounds: Row) -> list[QPainterPath]:
    """One for each row of points, which go straight into a polygon's memory.

    To make each point in Python costs more than to paint it, and PySide's `drawPolygon` would do that too.
    """
    polygon, paths = QPolygonF(), []
    polygon.resize(rounds.shape[1])
    memory: Any = VoidPtr(polygon.data(), rounds[0].nbytes, True)  # type: ignore[call-arg, arg-type]
    in_polygon = np.frombuffer(memory, np.float64).reshape(-1, 2)
    for points in rounds:
        in_polygon[:] = points
        path = QPainterPath()
        path.setFillRule(_WINDING)
        path.addPolygon(polygon)
        paths.append(path)
    return paths
