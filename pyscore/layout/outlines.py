"""The geometry of shapes, about their centre: sizes, and the way along an outline."""

import math
from bisect import bisect_right
from itertools import accumulate, pairwise
from operator import mul

from pyscore.layout.replica import Item

Point = tuple[float, float]

_CURVE_STEPS = 32
_ARC_STEPS = 90


def centred_points(item: Item) -> list[Point]:
    """The points of a line, polygon or curve, moved so that the middle of its bounding box is (0, 0)."""
    given = _given_points(item)
    (left, top), (right, bottom) = _bounds(_traced(item, given))
    return [(x - (left + right) / 2, y - (top + bottom) / 2) for x, y in given]


def extent(item: Item) -> Point:
    (left, top), (right, bottom) = _bounds(_traced(item, _given_points(item)))
    return right - left, bottom - top


def frame_point(item: Item, width: float, height: float, unit: float, part: float) -> Point:
    """The point at `part`, from 0 to 1, of the way round. Ellipses and arcs go clockwise, by equal angles."""
    if item.kind == "ellipse":
        return -width / 2 * math.cos(math.tau * part), -height / 2 * math.sin(math.tau * part)
    if item.kind == "arc" and not item.number("close"):
        return _on_arc(item, width, height, part)
    key = ("outline", width, height, unit)
    if key not in item.cache:
        points = _outline(item, width, height, unit)
        item.cache[key] = points, [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(points))]
    points, distances = item.cache[key]
    travelled = part * distances[-1]
    index = bisect_right(distances, travelled)
    if index >= len(points):
        return points[-1] if points else (0.0, 0.0)
    share = (travelled - distances[index - 1]) / (distances[index] - distances[index - 1])
    (x0, y0), (x1, y1) = points[index - 1], points[index]
    return x0 + (x1 - x0) * share, y0 + (y1 - y0) * share


def _outline(item: Item, width: float, height: float, unit: float) -> list[Point]:
    if item.kind == "arc":
        rim = [_on_arc(item, width, height, step / _ARC_STEPS) for step in range(_ARC_STEPS + 1)]
        return [*rim, (0.0, 0.0), rim[0]]
    if item.values["points"]:
        points = [(x * unit, y * unit) for x, y in _traced(item, centred_points(item))]
        return [*points, points[0]] if item.kind == "polygon" else points
    x, y = width / 2, height / 2
    return [(-x, -y), (x, -y), (x, y), (-x, y), (-x, -y)]


def _on_arc(item: Item, width: float, height: float, part: float) -> Point:
    angle = math.radians(item.number("start") + item.number("range") * (1 - part))
    return width / 2 * math.cos(angle), -height / 2 * math.sin(angle)


def _given_points(item: Item) -> list[Point]:
    numbers = item.numbers("points")
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _traced(item: Item, points: list[Point]) -> list[Point]:
    """The points on the outline. A curve is sampled, since its control points lie off the outline."""
    if item.kind != "curve":
        return points
    traced = []
    for start in range(0, len(points) - 3, 4):
        xs, ys = zip(*points[start : start + 4], strict=True)
        for step in range(_CURVE_STEPS + 1):
            t = step / _CURVE_STEPS
            weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
            traced.append((sum(map(mul, xs, weights)), sum(map(mul, ys, weights))))
    return traced


def _bounds(points: list[Point]) -> tuple[Point, Point]:
    xs, ys = zip(*(points or [(0.0, 0.0)]), strict=True)
    return (min(xs), min(ys)), (max(xs), max(ys))
