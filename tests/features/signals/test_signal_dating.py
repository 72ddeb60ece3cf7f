from fractions import Fraction as F

import pytest

from pyscore.features.signals.feeding import feed_signal
from support.signals import container, rows
from support.stage import Stage

# At this tempo a slot lasts a second.
SCENE = "~/c set rect 1 1; ~/signal/s size 8; ~/signal/s follow c 0 2; ~/g set graph s; ~/c tempo 60;"


def played(*steps):
    """A step is a script, a number of seconds to advance to, or a value with its age. `.` is not drawn."""
    stage = Stage(SCENE)
    for step in steps:
        if isinstance(step, tuple):
            feed_signal(container(stage), "s", [step[0]], F(step[1]))
        else:
            stage.run(step) if isinstance(step, str) else stage.advance(step)
    ys, *_, alphas = rows(stage)
    return "".join(f"{y:.0f}" if alpha > -1 else "." for y, alpha in zip(ys, (alphas * 8)[:8], strict=True))


@pytest.mark.parametrize(
    ("steps", "picture"),
    [
        ((), "........"),
        ((2, (1, 0)), "..1....."),
        ((2, (1, 0.5)), ".1......"),
        ((1, (1, 0), 1.5, (2, 0), 4, (3, 0)), ".2333..."),
        (((1, 0), 4, "~/signal/s 2 3"), "12233..."),
        ((1, (1, 0), "~/c tempo 120", 3, (2, 0)), ".12222.."),
        ((1, (1, 0), "~/c date 3 2", 2, (2, 0)), ".1.....2"),
        ((3, "~/c date 0", 3.5, (1, 1), (2, 0)), "2.1....."),
        ((3, "~/c tempo 0", 6, (1, 3.5), (2, 0)), "..12...."),
        ((6, (1, 0), "~/c tempo -60", 9, (2, 0), 20, (3, 0)), "3332221."),
        (("~/c date -1", (1, 0), 5, (2, 0), 100, (3, 0), 101, (4, 0)), "22333333"),
        (("~/c tempo 0", (1, 0), *["~/c clock"] * 48, (2, 0)), "122....."),
        ((1, (1, 2)), "........"),
        ((1, (1, 0), 3, "~/signal/s reset", (2, 1), 4, (3, 0)), "....3..."),
        (("~/signal/s follow c 1 2 3 2", 3, (1, 0)), "..1....."),
        ((7, (1, 0), "~/signal/s follow", (2, 0)), "......12"),
        ((7, (1, 0), "~/c del", (2, 0)), "......12"),
        (("~/signal/s follow; ~/signal/s reset", (2, 0)), "20000000"),
    ],
)
def test_where_values_are_written(steps, picture):
    assert played(*steps) == picture


def test_a_parallel_signal_dates_all_its_rings_and_holds_the_last_value():
    stage = Stage("~/c set rect 1 1; ~/signal/a size 4; ~/signal/b size 4; ~/signal/p set 'a - 60' b")
    stage.run("~/signal/p follow c 0 1; ~/g set graph p; ~/c date 1 4; ~/signal/a 61; ~/signal/b 2")
    y, thickness, *_, alpha = rows(stage)
    assert (y[1:], thickness[1:], alpha) == ([1, 1, 1], [2, 2, 2], [-1, 1, -1, -1])
    assert stage.ask("~/signal/b get; ~/signal/b get follow") == [
        "~/signal/b 0.0 2.0 0.0 0.0",
        "~/signal/b follow c 0 1 1 1",
    ]


@pytest.mark.parametrize(
    ("script", "listeners"),
    [
        ("~/signal/s follow c 0 1", 1),
        ("~/signal/p set s; ~/signal/s del", 1),
        ("~/signal/p set s; ~/signal/[sp] del", 0),
        ("~/signal/s set 1", 0),
        ("~/c lock 1; ~ reset", 0),
    ],
)
def test_the_cursor_is_let_go_with_the_last_use_of_the_ring(script, listeners):
    assert len(container(Stage(SCENE + script)).node.children["c"].date_listeners) == listeners


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("x 0 1", "no object x"),
        ("c 1 1", "must be after"),
        ("c 1", "a start and an end"),
        ("c 0 z", "a time"),
    ],
)
def test_a_refused_follow_changes_nothing(arguments, cause):
    stage = Stage(SCENE + "~/signal/s 1")
    assert cause in stage.attempt(f"~/signal/s follow {arguments}")[0]
    assert (stage.get("signal/s", "follow"), rows(stage)[0][0]) == (("c", 0, 1, 2, 1), 1)
