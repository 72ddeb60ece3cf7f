"""A balanced tree of bounding boxes, which finds a segment among n in about log n steps."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from pyscore.mapping.segment import Number, Point, Segment

_Box = Sequence[tuple[Number, Number]]
_SAMPLES = 16


class BoxTree(NamedTuple):
    """A leaf has no branches, and its box is its segment."""

    box: _Box
    branches: tuple[BoxTree, ...]
    size: int


def build(segments: Sequence[Segment]) -> BoxTree:
    """There must be at least one segment, and no segment may be empty."""
    starts = [[float(start) for start, _ in axis] for axis in zip(*segments, strict=True)]
    return _split(segments, starts, list(range(len(segments))), False)


def _split(
    segments: Sequence[Segment], starts: list[list[float]], members: list[int], is_sorted: bool
) -> BoxTree:
    size = len(members)
    if size == 1:
        return BoxTree(segments[members[0]], (), 1)
    if not is_sorted:
        sample = members[:: size // _SAMPLES + 1]
        axis = max(range(len(starts)), key=lambda each: _spread(segments, starts[each], each, sample))
        members.sort(key=starts[axis].__getitem__)
    stays = len(starts) == 1 or size <= _SAMPLES  # a few segments are not worth sorting again
    first = _split(segments, starts, members[: size // 2], stays)
    second = _split(segments, starts, members[size // 2 :], stays)
    return BoxTree(list(map(_span, first.box, second.box)), (first, second), size)


def _spread(segments: Sequence[Segment], starts: list[float], axis: int, sample: list[int]) -> float:
    """About how many segments stand side by side along this axis."""
    places = [starts[index] for index in sample]
    longest = max(float(segments[index][axis][1]) - starts[index] for index in sample)
    return (max(places) - min(places)) / (longest or math.ulp(0))


def leaves(tree: BoxTree) -> Iterator[Segment]:
    return overlapping(tree, tree.box)


def holding(tree: BoxTree, point: Point) -> Iterator[Segment]:
    pending = [tree]
    while pending:
        box, branches, _ = pending.pop()
        if all(start <= value < end for (start, end), value in zip(box, point, strict=True)):
            pending += branches
            if isinstance(box, Segment):
                yield box


def overlapping(tree: BoxTree, area: _Box) -> Iterator[Segment]:
    pending = [tree]
    while pending:
        box, branches, _ = pending.pop()
        if _meet(box, area):
            pending += branches
            if isinstance(box, Segment):
                yield box


def nearest(trees: Sequence[BoxTree], point: Point) -> Segment | None:
    pending: list[tuple[float, int, int, BoxTree]] = []
    order = count()

    def consider(tree: BoxTree) -> None:
        gaps = (max(low - value, value - high, 0) for (low, high), value in zip(tree.box, point, strict=True))
        heapq.heappush(pending, (math.hypot(*gaps), tree.size, next(order), tree))

    for tree in trees:
        consider(tree)
    while pending:
        tree = heapq.heappop(pending)[-1]
        if isinstance(tree.box, Segment):
            return tree.box
        for branch in tree.branches:
            consider(branch)
    return None


def overlap_within(tree: BoxTree) -> tuple[Segment, Segment] | None:
    if not tree.branches:
        return None
    first, second = tree.branches
    return overlap_within(first) or overlap_within(second) or overlap_between(first, second)


def overlap_between(first: BoxTree, second: BoxTree) -> tuple[Segment, Segment] | None:
    if not _meet(first.box, second.box):
        return None
    if isinstance(first.box, Segment) and isinstance(second.box, Segment):
        return first.box, second.box
    if first.size < second.size:
        first, second = second, first
    return overlap_between(first.branches[0], second) or overlap_between(first.branches[1], second)


def _span(first: tuple[Number, Number], second: tuple[Number, Number]) -> tuple[Number, Number]:
    (a, b), (c, d) = first, second
    return a if a <= c else c, d if b <= d else b


def _meet(first: _Box, second: _Box) -> bool:
    for (a, b), (c, d) in zip(first, second, strict=True):  # noqa: SIM110 (a generator takes twice as long)
        if b <= c or d <= a:
            return False
    return True
