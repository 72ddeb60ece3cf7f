import math

import numpy as np
import pytest

from pyscore.features.signals.feeding import ensure_signal, feed_signal
from pyscore.scene import Refusal, snapshot, take_changes
from support.signals import container, rows, traces
from support.stage import Stage

SIGNALS = "~/signal/a size 3; ~/signal/b size 3; ~/signal/p set a 0.5 b;"


@pytest.mark.parametrize(
    ("script", "replies"),
    [
        ("~/signal/a get", ["a size 3"]),
        ("~/signal/a 0.1 0.2; ~/signal/a 0.3 1; ~/signal/a get", ["a 0.2 0.3 1.0"]),
        ("~/signal/c 0.1 0.2; ~/signal/c get size dimension", ["c size 2", "c dimension 1"]),
        ("~/signal/a 0.1; ~/signal/a reset; ~/signal/a get", ["a size 3"]),
        ("~/signal/a 0.1; ~/signal/a size 5; ~/signal/a get", ["a size 5"]),
        ("~/signal/[ab] default 0.25; ~/signal/p get default", ["p default 0.25 0.5 0.25"]),
        ("~/signal/p 1 2 3 4; ~/signal/[ab] get", ["a 1.0 4.0", "b 3.0"]),
        ("~/signal/p '[2]' 1 2; ~/signal/[ab] get", ["a size 3", "b 1.0 2.0"]),
        ("~/signal/p '[0~2]' 1 2 3; ~/signal/[ab] get", ["a 1.0 3.0", "b 2.0"]),
        ("~/signal/p '[1~]' 1 2; ~/signal/p get; ~/signal/b get", ["p set a 1.0 b", "b 2.0"]),
        ("~/signal/p default 1 2 3; ~/signal/p get default", ["p default 1.0 2.0 3.0"]),
        ("~/signal/a 1 2 3 4 5 6 7; ~/signal/a 8; ~/signal/a get", ["a 6.0 7.0 8.0"]),
        ("~/signal/q set '2*a+1' b; ~/signal/q 1 2; ~/signal/[ab] get", ["a size 3", "b 2.0"]),
        ("~/signal/q set '2*a+1'; ~/signal/q get size default", ["q size 3", "q default 1.0"]),
        ("~/signal/q set p 'p/2'; ~/signal/q get dimension", ["q dimension 4"]),
        ("~/signal/[ab] del; ~/signal get", ["p set a 0.5 b"]),
        ("~ reset; ~/signal get", []),
    ],
)
def test_messages(script, replies):
    assert Stage(SIGNALS).ask(script) == [f"~/signal/{reply}" for reply in replies]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("~/signal/x get", "incorrect OSC address: /ITL/scene/signal/x"),
        ("~/signal/x size 0", "a size runs from 1"),
        ("~/signal/x set a nobody", "there is no signal nobody"),
        ("~/signal/x 0.5 word", "'word' is not a number"),
        ("~/signal/p '[3]' 1", "p has 3 parts"),
        ("~/signal/a play", "a signal takes values"),
        ("~/signal play", "takes connect, disconnect"),
        ("~/signal/p default 1 2", "3 values expected"),
        ("~/signal/p set 'a +'", "needs a signal or a number at its end"),
        ("~/signal/p set '(a + b'", "needs a ) at its end"),
        ("~/signal/p set 'a b'", "needs +, -, * or / before 'b'"),
        ("~/signal/p set 'a ** 2'", "needs a signal or a number before '*'"),
        ("~/signal/p set ''", "needs a signal or a number"),
        ("~/signal/p set 'a * b'", "by a number only"),
        ("~/signal/p set '1 / a'", "by a number only"),
        ("~/signal/p set 'a / (2 - 2)'", "divides by zero"),
        ("~/signal/p set 'a * 1e30 * 1e30'", "out of range"),
        ("~/signal/p set 'a / 1e-320'", "out of range"),
        ("~/signal/p set 'p + 1'", "p has 3 parts, and a formula takes one"),
        ("~/signal/p set 'a-b'", "no signal a-b; to subtract, put blanks"),
        ("~/signal/p set '1 + a/2'", "a has no part 2, and to divide, put blanks"),
        (f"~/signal/p set '{'(' * 900}a'", "nests at most"),
        ("~/g set graph nobody", "has no signal nobody"),
    ],
)
def test_a_refused_message_changes_no_signal(script, cause):
    stage = Stage(SIGNALS)
    before = stage.ask("~/signal get")
    assert cause in stage.attempt(script)[0]
    assert stage.ask("~/signal get") == before


def test_a_graph_sends_its_newest_frames_once_however_often_they_change():
    stage = Stage(SIGNALS + "~/g set graph p; ~/signal/a default 0.25; ~/signal/a 1")
    assert traces(snapshot(stage.score)) == [[1, 0.25, 0.25], [0.5], [0, 0, 0], [0], [-1], [1]]
    stage.score.changes.wanted = True
    assert traces(take_changes(stage.run("~/signal/a 2; ~/signal/a 3").score))[0] == [1, 2, 3]
    assert stage.run("~/signal/p set p p p").get("g", "dimension") == 2


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("(f0 - 69) / 12", [0, 1]),
        ("4 * (a + b)", [16, 28]),
        ("b - a * 2 - 1", [0, 0]),
        ("-(a - b)*.5e1", [10, 15]),
        ("a-b", [100, 200]),
        ("a-b - a -b", [96, 193]),
        ("p/1", [3, 5]),
        ("p/1/2 + p/0", [2.5, 4.5]),
        ("b/2.", [1.5, 2.5]),
        ("a + p/2", [1.5, 2.5]),
        ("a - one", [-6, -5]),
    ],
)
def test_formulas(formula, values):
    stage = Stage(
        "~/signal/f0 69 81; ~/signal/a 1 2; ~/signal/b 3 5; ~/signal/a-b 100 200; ~/signal/one 7;"
        f"~/signal/p set a b 0.5; ~/signal/g set '{formula}'; ~/g set graph g"
    )
    assert rows(stage)[0] == values


def test_a_formula_on_formulas_stays_small_finite_and_takes_no_values():
    stage = Stage("~/signal/a 1e30 -1e30; ~/signal/g set a; ~/g set graph g")
    stage.run(";".join(["~/signal/g set 'g + g'"] * 100))
    assert rows(stage)[0] == pytest.approx([3.4e38, -3.4e38])
    assert "a formula takes no values" in stage.attempt("~/signal/g 1")[0]


def test_a_shorter_part_repeats_as_in_inscore():
    stage = Stage("~/signal/a 1 2 3 4 5; ~/signal/b 6 7; ~/signal/b 8; ~/signal/p set a b; ~/g set graph p")
    assert rows(stage)[:2] == [[1, 2, 3, 4, 5], [7, 8, 7, 8, 7]]


@pytest.mark.parametrize(
    ("script", "resent"),
    [
        ("~/signal/a 1", "g"),
        ("~/signal/b default 1", "gh"),
        ("~/signal/c 1", ""),
        ("~/signal/p '[1]' 1", "g"),
        ("~/signal/q del", "h"),
        ("~/signal/q set a", "h"),
        ("~/signal/[ab] get", ""),
        ("~/g lock 1; ~ reset", "g"),
    ],
)
def test_only_the_graphs_of_a_changed_signal_are_resent(script, resent):
    stage = Stage(SIGNALS + "~/signal/q set '2 * b'; ~/g set graph p; ~/h set radialgraph q")
    stage.score.changes.wanted = True
    messages = take_changes(stage.run(script).score).messages
    assert "".join(sorted(each.address[-1] for each in messages if each.args[0] == "traces")) == resent


def test_a_long_signal_is_sent_in_part_and_its_values_scroll_without_shimmer():
    stage = Stage("~/signal/a size 100000; ~/g set graph a")
    feed_signal(container(stage), "a", range(100_000))
    before = rows(stage)[0]
    assert (len(before), before[0], before[-1]) == (4096, 0, 99_999)
    feed_signal(container(stage), "a", range(100_000, 100_060))
    assert rows(stage)[0][:4000] == before[3:4003]


def test_the_program_makes_and_feeds_signals():
    stage = Stage("~/signal/kept size 5")
    call = container(stage)
    for name in ("kept", "made"):
        ensure_signal(call, name, 2)
    for name, value in (("made", np.float32(0.5)), ("made", math.nan), ("gone", 1.0)):
        feed_signal(call, name, [value])
    assert stage.ask("~/signal get") == ["~/signal/kept size 5", "~/signal/made 0.5"]
    assert type(stage.replies[1].args[0]) is float
    with pytest.raises(Refusal, match="a name has letters"):
        ensure_signal(call, "1*", 2)
