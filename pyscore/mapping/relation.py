"""Relations between segments. A mapping is a relation between two segmentations."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Self

from pyscore.mapping.segment import Segment
from pyscore.mapping.segmentation import Segmentation, SegmentSet

Pair = tuple[Segment, Segment]
_Table = dict[Segment, tuple[Segment, ...]]


class Relation:
    """Pairs of a source and a target. A segment may stand in any number of pairs."""

    def __init__(self, pairs: Iterable[Pair] = ()) -> None:
        self._pairs = dict.fromkeys(pairs)

    def __iter__(self) -> Iterator[Pair]:
        return iter(self._pairs)

    def __len__(self) -> int:
        return len(self._pairs)

    def __contains__(self, pair: object) -> bool:
        return pair in self._pairs

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Relation) and self._pairs == other._pairs

    def __repr__(self) -> str:
        return f"{type(self).__name__}({list(self)})"

    @cached_property
    def sources(self) -> SegmentSet:
        return SegmentSet(source for source, _ in self)

    @cached_property
    def targets(self) -> SegmentSet:
        return SegmentSet(target for _, target in self)

    def forward(self, *sources: Segment) -> list[Segment]:
        """M+: the targets of any of these sources, in order."""
        return _related(self._targets_by_source, sources)

    def backward(self, *targets: Segment) -> list[Segment]:
        """M-: the sources of any of these targets, in order."""
        return _related(self._sources_by_target, targets)

    def inverse(self) -> Self:
        return type(self)((target, source) for source, target in self)

    def compose(self, then: Relation) -> Relation:
        """Joins where a target equals a source of `then`. `ContinuousMapping` also joins overlaps."""
        kind = Mapping if isinstance(self, Mapping) and isinstance(then, Mapping) else Relation
        return kind((source, last) for source, middle in self for last in then.forward(middle))

    @cached_property
    def _targets_by_source(self) -> _Table:
        return _table(self, {})

    @cached_property
    def _sources_by_target(self) -> _Table:
        return _table(((target, source) for source, target in self), {})


class Mapping(Relation):
    """A relation with disjoint sources and disjoint targets. Raises `Overlap` otherwise."""

    sources: Segmentation
    targets: Segmentation

    def __init__(self, pairs: Iterable[Pair] = ()) -> None:
        super().__init__(pairs)
        self.sources = Segmentation(source for source, _ in self)
        self.targets = Segmentation(target for _, target in self)

    def union(self, pairs: Iterable[Pair]) -> Mapping:
        """A new mapping that reuses these indexes, so adding a few pairs to many is quick."""
        new = dict.fromkeys(pairs)
        grown = copy.copy(self)
        grown.sources = self.sources.union(source for source, _ in new)
        grown.targets = self.targets.union(target for _, target in new)
        grown._pairs = self._pairs | new
        grown._targets_by_source = _table(new, self._targets_by_source)
        vars(grown).pop("_sources_by_target", None)
        return grown


def grow(mapping: Mapping, pairs: Iterable[Pair]) -> Mapping:
    """Like `union`, but changes the mapping in place. Use it only on a mapping that is not shared."""
    new = dict.fromkeys(pairs)
    sources = mapping.sources._prepare(source for source, _ in new)
    mapping.targets._add(target for _, target in new)
    mapping.sources._commit(sources)
    mapping._pairs |= new
    table = mapping._targets_by_source
    for source, target in new:
        table[source] = (*table.get(source, ()), target)
    vars(mapping).pop("_sources_by_target", None)
    return mapping


def _table(pairs: Iterable[Pair], known: _Table) -> _Table:
    added: dict[Segment, list[Segment]] = {}
    for key, value in pairs:
        added.setdefault(key, []).append(value)
    return known | {key: (*known.get(key, ()), *values) for key, values in added.items()}


def _related(table: _Table, keys: Iterable[Segment]) -> list[Segment]:
    return sorted({found for key in keys for found in table.get(key, ())})
