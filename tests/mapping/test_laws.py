"""The laws of Fober, Bevilacqua and Assous (2012), by section."""

import copy
import math
import pickle
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyscore.mapping import (
    ContinuousMapping,
    Mapping,
    Overlap,
    Portion,
    Segment,
    Segmentation,
    SegmentSet,
    Variety,
    playing_order,
)

SIDE = 8
fewer = settings(max_examples=50)  # for the laws whose examples are slow to draw
POINTS = list(product(range(SIDE), repeat=2))
bounds = st.integers(0, SIDE)
intervals = st.tuples(bounds, bounds).map(lambda pair: tuple(sorted(pair)))
full_intervals = st.integers(0, SIDE - 1).flatmap(lambda a: st.tuples(st.just(a), st.integers(a + 1, SIDE)))
boxes = st.builds(Segment, intervals, intervals)
full_boxes = st.builds(Segment, full_intervals, full_intervals)
spans = st.builds(Segment, full_intervals)
shares = st.integers(0, 11).map(lambda twelfths: Fraction(twelfths, 12))


def points(*segments):
    return {point for point in POINTS for segment in segments if segment.holds(point)}


def disjoint(segments):
    kept = []
    for segment in segments:
        if all((segment & other).is_empty for other in kept):
            kept.append(segment)
    return Segmentation(kept)


def segmentations(of):
    return st.lists(of, min_size=1, max_size=8).map(disjoint)


def between(sources, targets):
    return st.lists(st.sampled_from(list(product(sources, targets))), min_size=1, max_size=8).map(Mapping)


def mappings(sources, targets):
    return st.tuples(segmentations(sources), segmentations(targets)).flatmap(lambda sides: between(*sides))


@given(boxes, boxes, boxes)
def test_4_3_intersection_is_that_of_the_points(a, b, c):
    assert points(a & b) == points(a) & points(b)
    assert (a & b, a & a) == (b & a, a)
    assert points((a & b) & c) == points(a & (b & c))
    assert a.is_empty == (not points(a))
    assert a.includes(b) == (points(b) <= points(a))


@given(st.lists(full_boxes, max_size=6, unique=True), st.integers(0, 6))
def test_4_4_a_segmentation_is_disjoint_however_it_is_built(segments, cut):
    def build():
        return Segmentation(segments[:cut]).union(segments[cut:])

    if any(points(a) & points(b) for a, b in combinations(segments, 2)):
        with pytest.raises(Overlap) as caught:
            build()
        assert points(caught.value.segments[0]) & points(caught.value.segments[1])
    else:
        assert list(build()) == segments
        assert build().is_within(Segment((0, 4), (0, SIDE))) == all(x < 4 for x, _ in points(*segments))


@fewer
@given(st.lists(full_boxes, max_size=30), boxes, st.sampled_from(POINTS))
def test_look_ups_find_what_a_scan_finds(segments, area, point):
    found = SegmentSet()
    for start in range(0, len(segments), 7):
        found = found.union(segments[start : start + 7])
    assert found.holding(point) == sorted({each for each in segments if each.holds(point)})
    assert found.overlapping(area) == sorted({each for each in segments if not (each & area).is_empty})

    def distance(segment):
        return math.hypot(
            *(max(a - value, value - b, 0) for (a, b), value in zip(segment, point, strict=True))
        )

    nearest = found.nearest(point)
    assert (nearest and distance(nearest)) == min(map(distance, segments), default=None)


@fewer
@given(mappings(spans, full_boxes))
def test_5_forward_and_backward_are_the_same_pairs_and_take_sets_by_union(mapping):
    for source, target in product(mapping.sources, mapping.targets):
        related = (source, target) in mapping
        assert (target in mapping.forward(source), source in mapping.backward(target)) == (related, related)
    assert mapping.forward(*mapping.sources) == sorted(mapping.targets)
    assert mapping.backward(*mapping.targets) == sorted(mapping.sources)
    assert mapping.inverse().inverse() == mapping


@fewer
@given(mappings(spans, full_boxes), st.integers(0, 8))
def test_a_union_is_the_mapping_of_all_the_pairs_and_leaves_the_first_alone(mapping, cut):
    first = Mapping(list(mapping)[:cut])
    first.backward()
    whole = first.union(list(mapping)[cut:])
    assert (whole, whole.sources, whole.targets) == (mapping, mapping.sources, mapping.targets)
    assert [whole.forward(each) for each in whole.sources] == list(map(mapping.forward, whole.sources))
    assert whole.backward(*whole.targets) == sorted(mapping.sources)
    assert first.forward(*mapping.sources) == sorted({target for _, target in list(mapping)[:cut]})


@fewer
@given(st.lists(segmentations(spans), min_size=4, max_size=4), st.data())
def test_5_2_composition(sides, data):
    a, b, c = (data.draw(between(*sides[index : index + 2])) for index in range(3))
    assert set(a.compose(b)) == {(s, u) for (s, t), (middle, u) in product(a, b) if t == middle}
    assert a.compose(b).compose(c) == a.compose(b.compose(c))
    assert a.compose(b).inverse() == b.inverse().compose(a.inverse())
    assert ContinuousMapping(a).compose(ContinuousMapping(b)) == a.compose(b)


@given(full_boxes, shares)
def test_6_2_missing_thetas_are_linear_and_spare_ones_are_dropped(box, share):
    (left, right), (top, bottom) = box
    half = Portion(0, Fraction(1, 2))
    assert Variety(box, (half,)).at(share) == (
        left + share / 2 * (right - left),
        top + share * (bottom - top),
    )
    assert Variety(Segment(box[0]), (half, half)).extent == Segment((left, Fraction(left + right, 2)))


@fewer
@given(mappings(spans, full_boxes), shares, shares)
def test_6_4_related_segments_have_related_congruent_varieties(mapping, one, other):
    continuous, portion = (
        ContinuousMapping(mapping),
        Portion(min(one, other), max(one, other) + Fraction(1, 12)),
    )
    for source in mapping.sources:
        variety = Variety(source, (portion,))
        images = continuous.forward(variety)
        assert [each.segment for each in images] == mapping.forward(source)
        assert all(variety.is_congruent(each) and variety in continuous.backward(each) for each in images)
        assert not variety.is_congruent(Variety(source))
        assert continuous.pieces_from(variety.extent) == [(variety.extent, each.extent) for each in images]
        assert continuous.points_from(*variety.at(0)) == [each.at(0) for each in images]
        assert all(variety.at(0) in continuous.points_to(*each.at(0)) for each in images)


@fewer
@given(segmentations(full_boxes), segmentations(full_boxes))
def test_7_the_refinement_is_finer_than_both_and_covers_what_both_cover(a, b):
    common = a.refine(b)
    assert points(*common) == points(*a) & points(*b)
    assert common.is_finer_than(a)
    assert common.is_finer_than(b)
    assert common == b.refine(a)
    assert a.is_finer_than(b) == (common == a)


@fewer
@given(mappings(spans, spans), mappings(spans, spans), st.integers(0, SIDE - 1), shares)
def test_7_refined_composition_goes_where_the_two_go_in_turn(first, second, whole, share):
    a, b, date = ContinuousMapping(first), ContinuousMapping(second), whole + share
    in_turn = {last for middle in a.points_from(date) for last in b.points_from(*middle)}
    assert set(ContinuousMapping(a.compose(b)).points_from(date)) == in_turn


@given(st.lists(full_intervals, max_size=6))
def test_5_1_a_playing_order_plays_each_span_in_turn(order):
    played = [date for start, end in order for date in range(start, end)]
    unfolded = ContinuousMapping(playing_order(order))
    assert [unfolded.points_to(date) for date in range(len(played) + 1)] == [*([(d,)] for d in played), []]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (Segment, "needs an interval"),
        (lambda: Segment((2, 1)), "ends before it starts"),
        (lambda: Segment((0, math.nan)), "ends before it starts"),
        (lambda: Segmentation([Segment((1, 1))]), "is empty"),
        (lambda: Segmentation([Segment((0, 1)), Segment((2, 3), (0, 1))]), "dimension 1"),
    ],
)
def test_what_is_malformed_is_refused(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()


def test_a_mapping_can_be_copied_and_pickled():
    mapping = playing_order([(0, 2), (1, 3)])
    assert pickle.loads(pickle.dumps(mapping)) == copy.deepcopy(mapping) == mapping
