from fractions import Fraction as F

from hypothesis import given
from hypothesis import strategies as st

from pyscore.timing import Interval, Playhead, Scheduler


def playing(*intervals):
    scheduler, seen = Scheduler(), []
    playhead = Playhead(scheduler, lambda crossing: seen.append((scheduler.now, *crossing)))
    for start, end in intervals:
        playhead.watch(Interval(F(start), F(end)))
    return scheduler, playhead, seen


def test_an_interval_fires_however_short():
    tiny = (1, 1 + F(1, 10**9))
    scheduler, playhead, seen = playing(tiny)
    playhead.set_tempo(F(60))
    scheduler.advance(F(100))
    assert seen == [(4, tiny, True), (4 + F(4, 10**9), tiny, False)]
    assert playhead.date == 25


def test_backwards_it_enters_at_the_end_and_leaves_at_the_start():
    scheduler, playhead, seen = playing((1, 2))
    playhead.jump(F(3))
    playhead.set_tempo(F(-120))
    scheduler.advance(F(10))
    assert seen == [(2, (1, 2), True), (4, (1, 2), False)]


def test_a_jump_compares_only_its_two_ends():
    _, playhead, _ = playing((0, 1), (1, 2), (2, 3))
    assert playhead.jump(F(2)) == [((0, 1), False), ((2, 3), True)]
    assert playhead.jump(F(5, 2)) == []
    assert playhead.jump(F(1, 2)) == [((0, 1), True), ((2, 3), False)]


def test_nothing_is_scheduled_without_a_boundary_ahead():
    scheduler, playhead, _ = playing((-2, -1))
    playhead.set_tempo(F(60))
    assert scheduler.next_instant() is None


def test_a_tempo_next_to_zero_is_harmless():
    scheduler, playhead, _ = playing((1, 2))
    playhead.set_tempo(F(1, 10**320))
    assert scheduler.next_instant() is None


def test_denominators_stay_bounded_under_endless_tempo_changes():
    scheduler, playhead, seen = playing((0, 1))
    expected = F(0)
    for lap in range(3000):
        tempo = F(6000 + lap, 100)
        playhead.jump(F(0))
        playhead.set_tempo(tempo)
        scheduler.advance(scheduler.next_instant())
        expected += 240 / tempo
    assert len(seen) == 3000
    assert expected.denominator.bit_length() > 4000
    assert scheduler.now.denominator.bit_length() <= 97
    assert abs(scheduler.now - expected) < F(1, 10**13)


dates = st.fractions(-3, 3, max_denominator=4)
moves = st.one_of(
    st.tuples(st.just("tempo"), st.sampled_from([-240, -90, 0, 60, 240, 333]).map(F)),
    st.tuples(st.just("jump"), dates),
    st.tuples(st.just("wait"), st.fractions(0, 4, max_denominator=4)),
)


@given(st.sets(st.tuples(dates, dates).filter(lambda pair: pair[0] < pair[1]), max_size=6), st.lists(moves))
def test_enters_and_leaves_alternate_and_agree_with_the_date(intervals, steps):
    scheduler, playhead, seen = playing(*intervals)
    inside = {interval: interval[0] <= 0 < interval[1] for interval in intervals}
    for move, value in steps:
        if move == "tempo":
            playhead.set_tempo(value)
        elif move == "jump":
            seen += [(scheduler.now, *crossing) for crossing in playhead.jump(value)]
        scheduler.advance(scheduler.now + (value if move == "wait" else 0))
        for _, interval, entering in seen:
            assert inside[interval] != entering
            inside[interval] = entering
        seen.clear()
        for (start, end), state in inside.items():
            if playhead.date not in (start, end):
                assert state == (start < playhead.date < end)
