import contextlib
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest

from pyscore.boxes.performing.event_graph import EventGraph
from pyscore.boxes.performing.forecast import forecast
from pyscore.boxes.performing.pace import Moment
from pyscore.boxes.performing.performance import Ignored, Performance
from support.pieces import MS, Show, broken, random_piece

FIGURE = """
box E1 1 4; box E2 3 4; box S2 8 4; box E3 1 2 S2; box free 4 1;
relate E1 overlaps E2; relate E2 before S2; point E2.start control /go; start
"""
ROW = "box a 0 2; box b 2 2; box c 4 2; box d 6 2; relate a meets b; relate b meets c; relate c meets d"


def perform_at_random(piece, chance, first_date):
    """Returns the times at which the points were given out, and how many triggers were taken."""
    times = {point: date for point, date in piece.dates.items() if date < first_date}
    performance = Performance(EventGraph(piece), {point: Moment(date) for point, date in times.items()})
    now, taken = first_date, 0
    for _ in range(3000):
        trigger_at = now + chance.choice([0, 1, 100, 700, 5000]) * MS
        while (due := performance.next_time()) is not None and due <= trigger_at:
            assert due >= now
            now = due
            times |= dict.fromkeys(performance.advance(now), now)
        if performance.is_over:
            return times, taken
        assert performance.turns or performance.next_time() is not None, "a deadlock"
        now, address = trigger_at, chance.choice(["/a", "/b"])
        with contextlib.suppress(Ignored):
            performance.trigger(lambda _, point: point.control.address == address, now)  # noqa: B023
            taken += 1
    raise AssertionError("it never ends")


@pytest.mark.parametrize("from_the_top", [True, False])
def test_random_performances_of_random_pieces_keep_every_relation_and_end(from_the_top):
    taken = 0
    for seed in range(700):
        piece = random_piece(chance := Random(seed), interactive=True)
        times, count = perform_at_random(
            piece, chance, 0 if from_the_top else chance.randint(0, 12) * 250 * MS
        )
        assert broken(piece, times) == [], seed
        taken += count
    assert taken > 700


def test_a_performer_who_is_always_on_time_plays_the_written_dates_as_forecast():
    for seed in range(300):
        piece = random_piece(Random(seed), interactive=True)
        performance, times = Performance(EventGraph(piece), {}), {}
        assert all(moment.time == event.date for event, moment in forecast(performance).moments.items())
        for event in performance.graph.events:
            times |= dict.fromkeys(performance.advance(event.date), event.date)
            if event in performance.turns:
                performance.trigger(lambda point, _: point in event.points, event.date)  # noqa: B023
                times |= dict.fromkeys(performance.advance(event.date), event.date)
        assert times.items() <= piece.dates.items(), seed
        assert performance.is_over


def test_the_papers_figure_late():
    assert Show(FIGURE).at(4.5, "/go").played() == {
        "E1": (1, 6.5),
        "E2": (4.5, 8.5),
        "S2": (9.5, 13.5),
        "E3": (10.5, 12.5),
        "free": (4, 5),
    }


def test_the_papers_figure_early_where_an_end_waits_for_both_its_predecessors():
    played = Show(FIGURE).at(2, "/go").played()
    assert played == {"E1": (1, 5), "E2": (2, 7), "S2": (8, 12), "E3": (9, 11), "free": (4, 5)}


@pytest.mark.parametrize("structure", ["", "s"])
@pytest.mark.parametrize("shift", [-0.5, 1.25])
def test_a_shift_passes_both_ways_at_any_level(structure, shift):
    show = Show(f"box s 0 12; box a 2 4 {structure}; box b 4 5 {structure}; box c 3 0.5 {structure}")
    played = show.do("relate a overlaps b; point a.start control /go; start").at(2 + shift, "/go").played()
    assert played == {
        "s": (0, 12 + max(shift, 0) * bool(structure)),
        "a": (2 + shift, 6 + shift),
        "b": (4 + shift, 9 + shift),
        "c": (3, 3.5),
    }


def test_an_event_waits_for_all_its_predecessors():
    show = Show("box a 0 1; box b 0 2; box c 3 1; relate a before c; relate b before c")
    show.do("point a.end control /a; point b.end control /b; start").at(0.5, "/b").at(6, "/a")
    assert show.played() == {"a": (0, 6), "b": (0, 0.5), "c": (8, 9)}


def test_a_trigger_that_would_break_a_relation_is_ignored_and_says_what_it_waits_for():
    show = Show(
        "box a 0 2; box b 4 1; gap a.end b.start 1; point b.start control /go; watch ignored out/no; start"
    )
    assert show.at(1).refusals("/go") == ["warning: /go is ignored: b.start waits for a.end"]
    assert show.at(2.75).refusals("/go") == [
        "warning: /go is ignored: b.start waits another 0.25 s, to keep a minimum gap"
    ]
    assert show.at(3, "/go").refusals("/go") == ["warning: /go is ignored: no point waits for it any more"]
    assert show.played() == {"a": (0, 2), "b": (3, 4), "no": (1, 2.75, 3)}
    assert show.refusals("/go") == ["warning: /go is ignored: p has ended"]


def test_a_trigger_on_the_very_end_of_what_it_must_follow_is_kept():
    show = Show("box a 0 2; box b 4 1; relate a before b; point b.start; start").at(2, "trigger")
    assert show.played()["b"] == (2.001, 3.001)


def test_one_message_fires_one_of_a_chain_and_all_that_are_unlinked():
    show = Show("box a 1 1; box b 5 1; point a.start control /go; point a.end control /go")
    show.do("point b.start control /go; start").at(2, "/go").at(7, "/go")
    assert show.played() == {"a": (2, 7), "b": (2, 3)}


def test_a_control_message_may_name_its_first_arguments():
    show = Show("box a 1 1; point a.start control '/pedal 1'; start").at(1, "/pedal 0").at(2, "/pedal 1.0 x")
    assert show.played() == {"a": (2, 3)}
    assert show.refusals("/paddle") == ["incorrect OSC address: /paddle"]


def test_the_space_bar_fires_the_next_point_that_has_no_other_key():
    show = Show("box a 1 1; box b 2 1; box c 0 1; point a.start; point b.start; point c.start key Q; start")
    assert show.ask("~/p get waiting") == ["~/p waiting c.start a.start b.start"]
    assert show.at(3, "key space").at(4, "key space").at(5, "key q").played() == {
        "a": (3, 4),
        "b": (4, 5),
        "c": (5, 6),
    }


@pytest.mark.parametrize(
    ("script", "start"),
    [
        ("point b.start maximum 1.5", 4.5),
        ("point b.start; gap a.end b.start 0 4", 6),
        ("point b.start; gap start b.start 0 9", 9),
        ("point b.start; gap start b.start 0 0", 0),
        ("point b.start; box c 5 1; relate b before c; gap a.end c.start 0 5", 6.998),
        ("point b.start strategy tempo maximum 3; relate a before b", 6),
    ],
)
def test_a_point_with_a_maximum_fires_by_itself(script, start):
    began, ended = Show(f"box a 0 2; box b 3 1; {script}; start").played()["b"]
    assert (began, ended) == (start, 6.999 if start == 6.998 else start + 1)


def test_a_maximum_holds_back_a_box_that_would_otherwise_come_too_early_for_it():
    show = Show(
        "box w 0 1; box u 4 1; box v 6 1; gap w.end v.start 5; gap u.start v.start 0 2; point w.end; start"
    )
    assert show.at(10, "trigger").played() == {"w": (0, 10), "u": (13, 14), "v": (15, 16)}


@pytest.mark.parametrize(
    ("tap", "expected"),
    [(3, [3, 6, 9, 12]), (1, [1, 2, 3, 4]), (20, [20, 22, 24, 26]), (0.25, [0.25, 2.25, 4.25, 6.25])],
)
def test_a_tempo_point_scales_what_follows_unless_it_is_a_pause_or_a_slip(tap, expected):
    played = Show(f"{ROW}; box x 1 8; point b.start strategy tempo; start").at(tap, "trigger").played()
    assert [played[name][1] for name in "abcd"] == expected
    assert played["x"] == (1, 9)


def test_a_tempo_counts_from_the_last_tap_and_takes_a_long_box_with_it():
    show = Show(
        f"{ROW}; box long 0 8; relate long finished-by d; point b.start; point c.start strategy tempo"
    )
    played = show.do("start").at(2.5, "trigger").at(3.5, "trigger").played()
    assert (played["c"], played["d"], played["long"]) == ((3.5, 4.5), (4.5, 5.5), (0, 5.5))


@pytest.mark.parametrize(
    ("tap", "ends"), [(3, [3, 4.5, 6, 8]), (1, [1, 3.5, 6, 8]), (7, [7, 7.001, 7.002, 9.002])]
)
def test_a_rubato_has_paid_back_by_its_point_or_as_soon_as_it_can(tap, ends):
    played = Show(f"{ROW}; point b.start until d.start; start").at(tap, "trigger").played()
    assert [played[name][1] for name in "abcd"] == ends


def test_a_rubato_returns_to_the_tempo_and_the_delay_that_it_found():
    show = Show(f"{ROW}; point b.start strategy tempo; point c.start until d.start; start")
    played = show.at(3, "trigger").at(7, "trigger").played()
    assert (played["c"], played["d"]) == ((7, 9), (9, 12))


def test_an_early_trigger_hurries_what_is_before_it_but_never_the_performer():
    show = Show(f"{ROW}; point d.start control /go hurry 1; point b.start; start")
    assert show.at(1).refusals("/go") == ["warning: /go is ignored: d.start waits for b.end"]
    played = show.at(2, "trigger").at(3, "/go").played()
    assert [played[name] for name in "bcd"] == [(2, 3), (3, 3.001), (3.001, 5.001)]


def test_a_long_chain_gathers_no_delay_at_any_tempo():
    names = [f"b{number}" for number in range(3000)]
    show = Show()
    show.run(";".join(f"~/p box {name} {number * 3 / 1000} 0.003" for number, name in enumerate(names)))
    show.run(";".join(f"~/p relate {first} meets {second}" for first, second in pairwise(names)))
    show.do("on b2999.end localhost:9000/last; point b1.start strategy tempo; start").at(0.004, "trigger").at(
        20
    )
    assert show.cues == [(Fraction(12), "last")]


def test_within_an_instant_ends_come_first_and_a_structure_goes_around_its_boxes():
    show = Show("box t 1 1; box b 0 1 t; box s 0 1; box a 0 1 s; start").at(9)
    assert show.heard() == ["s", "a", "a", "s", "t", "b", "b", "t"]
