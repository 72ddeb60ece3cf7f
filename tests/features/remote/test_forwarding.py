from fractions import Fraction

import pytest

from support.stage import Stage


def mirrored(leader, follower):
    """Hands over what the leader has forwarded."""
    for text in leader.heard():
        follower.run(text.removeprefix("far:7000"))


def test_a_forwarded_tempo_does_not_double_and_neither_does_a_forwarded_watch():
    leader, follower = Stage("/ITL forward far"), Stage()
    leader.run(
        "~/c set layer; ~/c watch timeEnter 1 2 (~/c dtempo 240, ~/c dx 1); ~/c watch ddate (~/c dy 1)"
    )
    mirrored(leader.run("~/c tempo 240"), follower)
    for second in range(1, 4):
        mirrored(leader.advance(second), follower.advance(second))
    for attribute, value in (("date%f", 5), ("tempo", 480), ("x", 1), ("y", 300)):
        assert leader.get("c", attribute) == follower.get("c", attribute) == value


def test_a_watch_that_was_not_forwarded_reaches_the_others_as_its_messages():
    leader = Stage(
        "~/a set layer; ~/a watch mouseDown (~/a dx 1); ~/a watch keyDown a (~/a dy 1); /ITL forward far"
    )
    leader.run("~/a event mouseDown 0 0; ~ keyDown a")
    assert leader.heard() == ["far:7000~/a dx 1", "far:7000~/a dy 1"]


def test_scripts_and_aliases_are_forwarded_as_the_messages_that_they_come_to(piece):
    stage = piece({"s.inscore": "~/a set layer; <?javascript '~/a x 1;' ?>"})
    stage.run(
        "/ITL forward far:9; /ITL load s.inscore; ~/a alias /p y; /p 2; ~/a eval (./ z 3); "
        "~/a get x; ~ save o"
    )
    assert stage.heard() == [f"far:9~/a {each}" for each in ("set layer", "x 1", "y 2", "z 3")]


@pytest.mark.parametrize(
    ("filters", "passed"),
    [
        ("reject x", ["a y", "line1 y", "line2 y"]),
        ("reject '~/line*'", ["a x", "a y"]),
        ("reject '~/line*' y; /ITL/filter accept '~/line2'", ["a x", "line2 x", "line2 y"]),
        ("reject x; /ITL/filter reject", ["a x", "a y", "line1 x", "line1 y", "line2 x", "line2 y"]),
    ],
)
def test_filters(filters, passed):
    stage = Stage(
        f"~/a set layer; ~/line1 set layer; ~/line2 set layer; /ITL forward far; /ITL/filter {filters}"
    )
    stage.run(";".join(f"~/{name} {axis} 1" for name in ("a", "line1", "line2") for axis in "xy"))
    assert stage.heard() == [f"far:7000~/{each} 1" for each in passed]


def test_a_scene_forwards_its_own_messages_once_and_at_their_instant():
    stage = Stage("/ITL/two new; ~/c set layer; ~/c watch timeEnter 1 2 (~ x 1); ~/c tempo 60")
    stage.run("~ forward near 'osc://far:9'; /ITL/two forward far:9; /ITL/two x 1; /ITL/* y 1")
    assert stage.heard() == ["far:9/ITL/two x 1", "near:7000/ITL/* y 1", "far:9/ITL/* y 1"]
    assert stage.ask("~ get forward") == ['~ forward "near:7000" "far:9"']
    assert stage.run("~ forward; ~ forward far").advance(5).cues == [(Fraction(4), "far:7000~ x 1")]
    assert "broadcast" in stage.attempt("~ forward '10.0.0.255'")[0]
