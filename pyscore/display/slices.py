"""Cuts the outline of a curve into upright slices.

Qt's time to smooth a shape grows with the square of the edges that cross a row, so narrow slices are drawn
several times faster than the whole. They meet between two of the device's pixels, which leaves no seam.
"""

from itertools import pairwise

import numpy as np

from pyscore.display.ribbons import Ribbon, Row

POINTS_A_SLICE = 40


def slices_of(ribbon: Ribbon, scale: float, shift: float) -> list[Row]:
    """The points round each. The ribbon runs left to right, and x is at `scale` x + `shift` on the device."""
    xs = ribbon.upper[:, 0]
    pixels = {round(x * scale + shift) for x in xs[POINTS_A_SLICE:-1:POINTS_A_SLICE].tolist()}
    cuts = sorted(x for pixel in pixels if xs[0] < (x := (pixel - shift) / scale) < xs[-1])
    cut_xs = np.sort(np.concatenate([xs, cuts]))
    upper, lower = edges = np.empty((2, len(cut_xs), 2))
    edges[:, :, 0] = cut_xs
    upper[:, 1], lower[:, 1] = (np.interp(cut_xs, xs, edge[:, 1]) for edge in (ribbon.upper, ribbon.lower))
    ends = [0, *cut_xs.searchsorted(cuts).tolist(), len(cut_xs) - 1]
    return [
        np.concatenate([upper[start : end + 1], lower[start : end + 1][::-1]])
        for start, end in pairwise(ends)
    ]
