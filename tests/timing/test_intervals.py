from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from pyscore.timing import Crossing, Interval, IntervalSet

DATES = st.integers(-300, 300).map(lambda number: Fraction(number, 7))
LENGTHS = st.sampled_from([Fraction(1, 7), Fraction(1, 2), 1, 2, Fraction(100, 7), 64])
INTERVALS = st.builds(lambda start, length: Interval(start, start + length), DATES, LENGTHS)


@given(st.lists(INTERVALS, min_size=25, max_size=40), st.integers(0, 10), DATES, DATES)
def test_a_jump_of_any_length_crosses_the_intervals_that_hold_just_one_of_its_ends(intervals, gone, old, new):
    watched = IntervalSet()
    for interval in intervals:
        watched.add(interval)
    for interval in intervals[:gone]:
        watched.discard(interval)
    expected = [
        Crossing(each, each.start <= new < each.end)
        for each in sorted(set(intervals) - set(intervals[:gone]))
        if (each.start <= old < each.end) != (each.start <= new < each.end)
    ]
    assert watched.crossings(watched.zone(old), watched.zone(new)) == expected
