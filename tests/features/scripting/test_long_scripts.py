"""A long script lets the score play on. Here a stand-in for live play lets a beat pass at each chance."""

from fractions import Fraction

import pytest

from pyscore.features.scripting.long_scripts import long_scripts_of
from pyscore.scene import Origin, take_changes
from pyscore.script import Message
from support.stage import Stage

BEAT = """
/ITL/clock new; /ITL/clock/b set layer; /ITL/clock/b tempo 240;
/ITL/clock/b watch timeLeave 0 1 (/ITL/clock/b date 0, out/beat "$(~ get count)");
"""
THREE = "~/a set layer; ~/b set layer; ~/c set layer"
LONG_MAP = "".join(f"([{n},{n + 1}[ [0,1[)([{n}/4,{n + 1}/4[)" for n in range(100))
LONG_SVG = '<svg width="100" height="1"/>' + " " * 999


class Hasty:
    def __init__(self, score):
        self.score, self.log, self.played_ahead = score, [], []

    def begin(self, is_punctual):
        pass

    def is_due(self):
        return True

    def pause(self, may_move):
        if may_move:
            self.score.advance(self.score.now + 1)

    def play_ahead(self, statements, is_for_rest):
        self.played_ahead.append(statements)
        self.pause(True)

    def wait_for(self, work, may_move):
        result = work()
        self.pause(may_move)
        return result

    def record(self, instant, pause):
        self.log.append((instant, pause))


@pytest.fixture
def stage():
    stage = Stage(BEAT)
    stage.pacer = Hasty(stage.score)
    with long_scripts_of(stage.score).paced_by(stage.pacer):
        yield stage


def script(text):
    return Message("/ITL", ("read", text.replace("~", "/ITL/scene").replace("out/", "localhost:9000/") + ";"))


def test_cues_go_on_between_statements(stage):
    assert stage.read(THREE) == []
    assert stage.cues == [(1, "beat 1"), (2, "beat 2"), (3, "beat 3")]


@pytest.mark.parametrize("starter", ["~/a tempo 60", "out/cue", "/ITL/clock/b date 0", "~/* ddate 1"])
def test_from_its_first_start_a_script_keeps_to_one_instant(stage, starter):
    assert stage.read(f"~/a set layer; {starter}; ~/b set layer; ~/b x 1; ~/b tempo 60") == []
    assert stage.pacer.played_ahead == [4]
    assert stage.score.now == stage.score.find("/ITL/scene/b").playhead.anchor.instant == 2


def test_the_date_of_an_object_that_stands_still_starts_nothing(stage):
    assert stage.read("~/a set layer; ~/a date 1; ~/a x 1") == []
    assert (stage.score.now, stage.pacer.played_ahead) == (3, [])


def test_what_a_script_triggers_waits_for_its_end(stage):
    stage.run("~ watch newElement (out/new $name)")
    stage.read("~/a set layer; ~/b set layer")
    assert stage.cues == [(1, "beat 1"), (2, "beat 2"), (2, "new a"), (2, "new b")]


def test_later_inputs_wait_in_order_and_earlier_ones_keep_their_time(stage):
    cue = Message("/ITL", ("eval", "localhost:9000/earlier"))
    stage.score.receive(cue, at=Fraction(3, 2))
    stage.score.receive(script(THREE), at=Fraction(1, 4))
    for name, instant in (("x", Fraction(1, 2)), ("y", Fraction(3, 4))):
        stage.score.receive(Message("/ITL/scene/c", ("get", name)), at=instant)
    stage.advance(4)
    assert (Fraction(3, 2), "earlier") in stage.cues
    assert ([reply.args[0] for reply in stage.replies], stage.errors) == (["x", "y"], [])


@pytest.mark.parametrize(
    ("reaction", "seconds"),
    [
        ("/ITL read '~/a set layer; ~/a x 1;'", 2),
        ("/ITL read '~/a set layer; ~/a date 1; ~/a watch x (out/cue, ~/a tempo 60);'", 3),
        ("/ITL read '~/a set layer; ~/a tempo 60;'", 0),
        ("/ITL read '~/a set layer; /ITL/clock/b date 0;'", 0),
        ("/ITL read '~/a set layer; out/cue;'", 0),
        ("/ITL read '~/a set layer; ~/a x 1;', out/after", 0),
        ("/ITL eval (/ITL read '~/a set layer;')", 0),
        ("~/javascript run 1", 1),
    ],
)
def test_a_triggered_script_keeps_its_instant_if_anything_depends_on_that(stage, reaction, seconds):
    stage.run(f"~ watch GO ({reaction}); ~ event GO")
    assert stage.score.now == seconds


def test_so_does_one_with_a_time_tag(stage):
    stage.score.receive(script("~/a set layer; ~/a tempo 60"), Origin(is_timed=True))
    assert stage.score.now == 0


@pytest.mark.parametrize(
    "slow", [f"~/a map '{LONG_MAP}'", f'~/a set svg \'<svg width="9" height="9"/>{" " * 999}\'']
)
def test_a_long_text_is_read_while_the_score_plays(stage, slow):
    stage.run('~/a set svg \'<svg width="100" height="1"/>\'').run(slow)
    assert stage.heard() == ["beat 1"]


@pytest.mark.parametrize(
    ("event", "slow", "cause"),
    [
        ("~/a del", f"~/a map '{LONG_MAP}'", "a was deleted"),
        ("~/a del", f"~/a set svg '{LONG_SVG}'", "a was deleted"),
        ("~/b set layer", f"~/b set svg '{LONG_SVG}'", "b was made by an event"),
        ("~/a set txt a", f"~/a map '{LONG_MAP}'", "a became another type"),
    ],
    ids=["map", "set", "new", "type"],
)
def test_what_an_event_has_changed_meanwhile_is_left_alone(stage, event, slow, cause):
    stage.run(f"~/a set svg '{LONG_SVG.strip()}'; /ITL/clock/b watch+ timeLeave 0 1 ({event})")
    [error] = stage.attempt(slow)
    assert error.endswith(f"/ITL/scene/{cause} while this was read")


@pytest.mark.parametrize("removal", ["~ reset", "~/* del", "~ del"])
def test_the_score_plays_ahead_before_many_objects_go(stage, removal):
    stage.run(";".join(f"~/o{number} set layer" for number in range(500)))
    stage.run(removal)
    assert stage.heard() == ["beat 500"]
    assert not stage.score.find("/ITL/scene/o0")


def test_time_passing_earns_a_runaway_no_new_budget(stage, monkeypatch):
    monkeypatch.setattr("pyscore.features.scripting.budget.MOST_STEPS", 20)
    errors = stage.read("/ITL read '~ x 1;';" * 30)
    assert errors
    assert all("too much in one instant" in error for error in errors)


def test_a_chart_is_sent_once_for_a_script(stage):
    stage.run("~/p set timeline")
    stage.score.changes.wanted, sent = True, []
    stage.pacer.pause = lambda _: sent.extend(take_changes(stage.score).messages)
    stage.read("~/p box a 0 1; ~/p box b 1 1")
    assert not sent
    assert "chart" in [message.args[0] for message in take_changes(stage.score).messages]


def test_a_replay_pauses_where_the_performance_did(stage):
    inputs = [
        (Fraction(1, 2), script(f"{THREE}; <?javascript '~/d set layer;' ?> ~/a tempo 60; out/begun")),
        (Fraction(3, 4), script("~/a watch timeEnter 1 2 (/ITL read '~/e set layer; ~/f set layer;')")),
    ]
    replay = Stage(BEAT)
    for each in (stage, replay):
        assert all(long_scripts_of(each.score).take_log_entry(*pause) for pause in stage.pacer.log)
        for instant, message in inputs:
            each.score.receive(message, at=instant)
        each.advance(20)
    assert {"beat 2", "beat 5", "begun"} < {text for _, text in stage.cues}
    assert (replay.cues, replay.errors) == (stage.cues, [])
