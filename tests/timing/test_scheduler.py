from fractions import Fraction as F

from pyscore.timing import Scheduler, exact, to_sample


def recorder():
    seen = []
    scheduler = Scheduler(settle=lambda: seen.append("settle"))
    return scheduler, seen, lambda name: lambda: seen.append((name, scheduler.now))


def test_each_action_sees_its_own_instant_and_ties_keep_their_order():
    scheduler, seen, note = recorder()
    for instant, name in [(F(2, 3), "b"), (F(1, 3), "a"), (F(2, 3), "c"), (F(3), "later")]:
        scheduler.at(instant, note(name))
    scheduler.advance(F(1))
    assert seen == [("a", F(1, 3)), "settle", ("b", F(2, 3)), ("c", F(2, 3)), "settle"]
    assert (scheduler.now, scheduler.next_instant()) == (1, 3)


def test_instants_closer_than_a_float_can_tell_stay_in_order():
    scheduler, seen, note = recorder()
    scheduler.at(1 + F(1, 10**25), note("second"))
    scheduler.at(F(1), note("first"))
    scheduler.advance(F(2))
    assert [entry[0] for entry in seen[::2]] == ["first", "second"]


def test_an_input_follows_the_events_of_its_instant_and_what_they_set_off():
    scheduler, seen, note = recorder()
    scheduler.at(F(1), note("input"), is_input=True)
    scheduler.at(F(1), note("event"))
    scheduler.advance(F(1))
    assert seen == [("event", 1), "settle", ("input", 1), "settle"]


def test_the_past_becomes_now_and_time_never_goes_back():
    scheduler, seen, note = recorder()
    scheduler.advance(F(5))
    scheduler.advance(F(2))
    scheduler.at(F(1), note("late"))
    scheduler.advance(F(5))
    assert seen[0] == ("late", 5)


def test_cancelled_actions_neither_run_nor_pile_up():
    scheduler, seen, note = recorder()
    scheduler.at(F(1), note("kept"))
    for _ in range(10_000):
        scheduler.cancel(scheduler.at(F(2), note("cancelled")))
    assert len(scheduler._queue) < 200
    scheduler.advance(F(3))
    assert seen == [("kept", 1), "settle"]


def test_a_float_means_the_decimal_that_was_written():
    assert exact(72.3) == F(723, 10)
    assert to_sample(F(1, 3), 44100) == 14700
