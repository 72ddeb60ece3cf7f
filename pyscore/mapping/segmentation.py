"""Sets of segments. A segmentation is a set whose segments are disjoint."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from typing import Self

from pyscore.mapping import box_tree
from pyscore.mapping.box_tree import BoxTree
from pyscore.mapping.segment import Point, Segment

_Addition = tuple[dict[Segment, None], BoxTree]


class Overlap(ValueError):
    def __init__(self, first: Segment, second: Segment) -> None:
        super().__init__(f"{first} overlaps {second}")
        self.segments = (first, second)


class SegmentSet:
    """Non-empty segments that may overlap. A look-up takes logarithmic time, and its results are sorted."""

    def __init__(self, segments: Iterable[Segment] = ()) -> None:
        self._members: dict[Segment, None] = {}
        self._trees: list[BoxTree] = []
        self._add(segments)

    def __iter__(self) -> Iterator[Segment]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

    def __contains__(self, segment: object) -> bool:
        return segment in self._members

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SegmentSet) and self._members == other._members

    def __repr__(self) -> str:
        return f"{type(self).__name__}({list(self)})"

    def union(self, segments: Iterable[Segment]) -> Self:
        """A new set that reuses this index, so adding a few segments to many is quick."""
        grown = copy.copy(self)
        grown._members, grown._trees = self._members.copy(), self._trees.copy()
        grown._add(segments)
        return grown

    def holding(self, point: Point) -> list[Segment]:
        return sorted(found for tree in self._trees for found in box_tree.holding(tree, point))

    def overlapping(self, segment: Segment) -> list[Segment]:
        if segment.is_empty:
            return []
        return sorted(found for tree in self._trees for found in box_tree.overlapping(tree, segment))

    def nearest(self, point: Point) -> Segment | None:
        """The first segment that holds the point, or else the segment closest to the point."""
        return next(iter(self.holding(point)), None) or box_tree.nearest(self._trees, point)

    def _add(self, segments: Iterable[Segment]) -> None:
        self._commit(self._prepare(segments))

    def _prepare(self, segments: Iterable[Segment]) -> _Addition | None:
        """Checks the new segments and builds their tree, without changing the set."""
        known = self._members
        new = dict.fromkeys((each for each in segments if each not in known) if known else segments)
        if not new:
            return None
        dimension = len(next(iter(known or new)))
        for segment in new:
            if len(segment) != dimension or segment.is_empty:
                fault = "is empty" if segment.is_empty else f"is among segments of dimension {dimension}"
                raise ValueError(f"{segment} {fault}")
        tree = box_tree.build(list(new))
        self._check_overlap(tree)
        return new, tree

    def _commit(self, addition: _Addition | None) -> None:
        if not addition:
            return
        new, tree = addition
        self._members.update(new)
        # Each tree stays over twice the size of the next, so there are few trees and rebuilds are rare.
        while self._trees and self._trees[-1].size <= 2 * tree.size:
            tree = box_tree.build([*box_tree.leaves(self._trees.pop()), *box_tree.leaves(tree)])
        self._trees.append(tree)

    def _check_overlap(self, tree: BoxTree) -> None:
        pass


class Segmentation(SegmentSet):
    """Disjoint segments, which need not fill their resource. Raises `Overlap` otherwise."""

    def is_within(self, resource: Segment) -> bool:
        return all(map(resource.includes, self))

    def is_finer_than(self, other: Segmentation) -> bool:
        return all(any(each.includes(segment) for each in other.overlapping(segment)) for segment in self)

    def refine(self, other: Segmentation) -> Segmentation:
        """The coarsest segmentation that is finer than both. It covers what both cover."""
        return Segmentation(segment & each for segment in self for each in other.overlapping(segment))

    def _check_overlap(self, tree: BoxTree) -> None:
        found = box_tree.overlap_within(tree)
        for known in self._trees:
            found = found or box_tree.overlap_between(known, tree)
        if found:
            raise Overlap(*found)
