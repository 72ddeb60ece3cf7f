import math
import random
from fractions import Fraction as F

import pytest

from pyscore.mapping import Accelerando, ContinuousMapping, Mapping, Segment, Segmentation, playing_order


def test_the_sliding_window_of_section_7_1():
    s_a, s_b = Segment((F(1, 2), F(1))), Segment((F(1), F(5, 4)))
    g_a, g_b = Segment((100, 180), (0, 40)), Segment((10, 60), (70, 110))  # with a line break between them
    score, window = Mapping([(s_a, g_a), (s_b, g_b)]), Segment((F(3, 4), F(5, 4)))
    halves = [Segment((F(3, 4), F(1))), Segment((F(1), F(5, 4)))]

    assert list(score.sources.refine(Segmentation([window]))) == halves
    second_half_of_g_a = Segment((140, 180), (0, 40))
    assert ContinuousMapping(score).pieces_from(window) == [(halves[0], second_half_of_g_a), (halves[1], g_b)]

    picture = Mapping([(Segment((0, 10), (0, 5)), window)])
    assert not picture.compose(score)
    assert list(ContinuousMapping(picture).compose(ContinuousMapping(score))) == [
        (Segment((0, 5), (0, 5)), second_half_of_g_a),
        (Segment((5, 10), (0, 5)), g_b),
    ]


def test_an_accelerando_from_60_to_120_over_a_bar():
    bar, steady, length = Segment((0, 1)), Segment((1, 2)), 4 * math.log(2)
    seconds = Mapping([(bar, Segment((0, length))), (steady, Segment((length, length + 2)))])
    clock = ContinuousMapping(seconds, {bar: Accelerando(60, 120)})

    def tempo(date, step=1e-6):
        [(before,)], [(after,)] = clock.points_from(date), clock.points_from(date + step)
        return step * 240 / (after - before)

    assert [tempo(date) for date in (0, 0.25, 0.5, 0.999, 1.5)] == pytest.approx([60, 75, 90, 120, 120], 1e-3)
    assert clock.points_to(4 * math.log(1.5))[0] == pytest.approx((0.5,))

    tape = ContinuousMapping(Mapping([(Segment((0, 2)), Segment((0, 96_000)))]))
    [([written], frames)] = clock.compose(tape)
    assert (written, frames) == (pytest.approx((0, math.exp(0.5) - 1)), Segment((0, 96_000)))


def test_a_repeat_with_two_endings_puts_a_bar_at_two_dates():
    order = ContinuousMapping(playing_order([(0, 3), (0, 2), (3, 4)]))
    assert [order.points_from(bar) for bar in (F(1, 2), 2, 3)] == [[(F(1, 2),), (F(7, 2),)], [(2,)], [(5,)]]


class Counted(int):
    comparisons = 0

    def __le__(self, other):
        Counted.comparisons += 1
        return int(self) <= int(other)


@pytest.mark.parametrize(
    "place",
    [
        lambda n: ((n, n + 1),),
        lambda n: ((n % 50, n % 50 + 1), (n // 50, n // 50 + 1)),
        lambda n: ((n, n + 1), (n * 37 % 101, n * 37 % 101 + 500)),
        lambda n: ((n * 37 % 101, 100_000), (n, n + 1)),
    ],
    ids=["a line", "rows", "ragged columns", "ragged rows"],
)
def test_a_look_up_among_many_makes_few_comparisons(place):
    numbers = random.Random(1).sample(range(8192), 8192)
    segments = [Segment(*((Counted(a), Counted(b)) for a, b in place(n))) for n in numbers]
    segmentation = Segmentation(segments)
    for segment in segments[:50]:
        Counted.comparisons = 0
        assert segmentation.holding([start for start, _ in segment]) == [segment]
        assert 13 <= Counted.comparisons <= 130
