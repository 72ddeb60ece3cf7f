"""A relation extended from whole segments to the points inside them."""

from __future__ import annotations

from collections import abc
from collections.abc import Iterable
from functools import partial

from pyscore.mapping.relation import Mapping, Pair, Relation
from pyscore.mapping.segment import Number, Point, Segment, at_share, share_of
from pyscore.mapping.variety import Theta, Variety, invert, linear


class ContinuousMapping:
    """Maps a point in a source segment to the point that is equally far through each of its targets.

    Axes are matched in order, and a target axis that the source lacks is taken whole. `theta` bends the first
    axis. Give one non-decreasing function, or a function for each source that is not linear.
    """

    def __init__(self, relation: Relation, theta: Theta | abc.Mapping[Segment, Theta] = linear) -> None:
        self.relation = relation
        self._theta = theta

    def forward(self, variety: Variety) -> list[Variety]:
        """The same variety on each target of the variety's segment."""
        return [Variety(target, variety.thetas) for target in self.relation.forward(variety.segment)]

    def backward(self, variety: Variety) -> list[Variety]:
        return [Variety(source, variety.thetas) for source in self.relation.backward(variety.segment)]

    def points_from(self, *point: Number) -> list[tuple[Number, ...]]:
        """Every place that a point of the sources goes to."""
        return [
            _carry_point(point, source, target, self._theta_of(source))
            for source in self.relation.sources.holding(point)
            for target in self.relation.forward(source)
        ]

    def points_to(self, *point: Number) -> list[tuple[Number, ...]]:
        """Every place that goes to a point of the targets."""
        return [
            _carry_point(point, target, source, partial(invert, self._theta_of(source)))
            for target in self.relation.targets.holding(point)
            for source in self.relation.backward(target)
        ]

    def pieces_from(self, segment: Segment) -> list[Pair]:
        """`segment` cut by the sources, and each piece paired with where it goes."""
        pieces = []
        for source in self.relation.sources.overlapping(segment):
            piece, theta = segment & source, self._theta_of(source)
            pieces += [(piece, _carry(piece, source, each, theta)) for each in self.relation.forward(source)]
        return pieces

    def compose(self, then: ContinuousMapping) -> Relation:
        """Composes through the common refinement of this mapping's targets and the sources of `then`.

        The result is not a `Mapping`, since two passes of a repeat may cut one source in different places.
        """
        pairs = (
            (_carry(piece, middle, source, partial(invert, self._theta_of(source))), last)
            for source, middle in self.relation
            for piece, last in then.pieces_from(middle)
        )
        return Relation(pair for pair in pairs if not (pair[0].is_empty or pair[1].is_empty))

    def _theta_of(self, source: Segment) -> Theta:
        return self._theta if callable(self._theta) else self._theta.get(source, linear)


def playing_order(spans: Iterable[tuple[Number, Number]], start: Number = 0) -> Mapping:
    """From written time to performed time, given the written spans in the order that they are played."""
    played = [Segment(span) for span in spans]
    cuts = sorted({bound for [span] in played for bound in span})
    place = {cut: index for index, cut in enumerate(cuts)}
    pairs = []
    for [(first, last)] in played:
        for index in range(place[first], place[last]):
            end = start + cuts[index + 1] - cuts[index]
            pairs.append((Segment((cuts[index], cuts[index + 1])), Segment((start, end))))
            start = end
    return Mapping(pairs)


def _carry_point(point: Point, source: Segment, target: Segment, theta: Theta) -> tuple[Number, ...]:
    shares = [share_of(value, axis) for value, axis in zip(point, source, strict=True)]
    bent = (theta(shares[0]), *shares[1:], *[0] * len(target))
    return tuple(at_share(share, axis) for share, axis in zip(bent, target, strict=False))


def _carry(piece: Segment, source: Segment, target: Segment, theta: Theta) -> Segment:
    starts, ends = (_carry_point(corner, source, target, theta) for corner in zip(*piece, strict=True))
    return Segment(*list(zip(starts, ends, strict=True))[: len(source)], *target[len(source) :])
