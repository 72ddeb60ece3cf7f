from fractions import Fraction as F

import pytest

from pyscore.scene import Origin
from pyscore.script import Message
from support.stage import Stage


@pytest.fixture
def stage():
    return Stage("~/a set rect 0.5 0.25; ~/b set rect 1 1")


def test_triggered_messages_run_first_in_first_out(stage):
    stage.run("~/a watch ONE (~/a event TWO, out/one, ~/a event THREE); ~/a watch TWO (out/two)")
    stage.run("~/a watch THREE (out/three); ~/a event ONE")
    assert stage.cues == [(0, "one"), (0, "two"), (0, "three")]


def test_watch_replaces_appends_and_clears(stage):
    stage.run(
        "~/a watch x (out/old); ~/a watch x (out/first); ~/a watch+ x out/second 2; ~/a watch y (out/y)"
    )
    assert stage.run("~/a x 0; ~/a dx 1").heard() == ["first", "second 2"]
    assert stage.run("~/a watch x; ~/a x 0; ~/a y 0").heard() == ["y"]
    assert stage.run("~/a watch; ~/a y 0").heard() == []


def test_a_flat_list_from_osc_is_answered_in_the_same_form(stage):
    flat = ("watch", "timeEnter", 1, 4, 1, 2, "(", "/ITL/scene/b", "x", 1.0, ",", "host:9/cue", ")")
    stage.score.receive(Message("/ITL/scene/a", flat))
    assert stage.score.ask(Message("/ITL/scene/a", ("get", "watch"))) == [Message("/ITL/scene/a", flat)]
    assert stage.run("~/a date 1 4").heard() == ["cue"]
    assert stage.get("b", "x") == 1


def test_push_and_pop_bring_time_watches_back(stage):
    stage.run("~/a watch timeEnter 1 2 (out/kept); ~/a push; ~/a watch; ~/a watch timeEnter 1 3 (out/other)")
    stage.run("~/a pop; ~/a pop; ~/a tempo 60")
    assert stage.advance(20).cues == [(4, "kept")]


def test_clearing_an_enter_leaves_the_leave(stage):
    stage.run("~/a watch timeEnter 1 2 (out/in); ~/a watch timeLeave 1 2 (out/off); ~/a watch timeEnter 1 2")
    assert stage.run("~/a tempo 60").advance(20).cues == [(8, "off")]


def test_duration_events(stage):
    stage.run("~/a watch durEnter 2 3 (out/in); ~/a watch durLeave 2 3 (out/off)")
    assert stage.run("~/a duration 5; ~/a duration 1; ~/a dduration 1; ~/a duration 3").heard() == [
        "in",
        "off",
    ]


def test_new_data_fires_only_on_a_change(stage):
    stage.run("~/a watch newData (out/data); ~ watch newElement (out/element)")
    assert stage.run("~/a set rect 0.5 0.25").heard() == []
    assert stage.run("~/a set rect 1 1; ~/a set ellipse 1 1; ~/c set layer").heard() == [
        "data",
        "data",
        "element",
    ]


def test_a_signed_tempo_bounces_between_two_dates(stage):
    stage.run(
        "~/a watch timeEnter 1 2 (~/a tempo -60, out/top); ~/a watch timeEnter -1 0 (~/a tempo 120, out/foot)"
    )
    assert stage.run("~/a tempo 120").advance(12).cues == [(2, "top"), (6, "foot"), (8, "top"), (12, "foot")]


def test_crossings_at_one_instant_all_fire_before_their_messages_run(stage):
    stage.run(
        "~/a watch timeLeave 0 1 (~/b tempo 0, ~/b date 0); ~/b watch timeLeave 0 1 (out/b); ~/? tempo 60"
    )
    assert stage.advance(9).cues == [(4, "b")]


@pytest.mark.parametrize(
    ("written", "sent"),
    [
        ("$2 $1 '$3'", '0.5 word "$3"'),
        ("'bar $2 of $1'", '"bar 0.5 of word"'),
        ("$name $scene $address", "a scene /ITL/scene/a"),
        ("$x $y '$x[0,100]' '$x[0.,10.]'", "0.25 -0.5 25 2.5"),
        ("$date $rdate '$date%f' '$date%a' '$date[1/2]'", "5 8 5 8 0.625 2.5 1 2"),
        ("'$(/ITL/scene/b get color)' '$(/ITL/scene/$self get y)'", "0 0 0 255 -0.5"),
    ],
)
def test_variables_of_a_user_event(stage, written, sent):
    stage.run(
        f"~/a x 0.25; ~/a y -0.5; ~/a date 5 8; ~/a watch GO (out/cue {written}); ~/a event GO word 0.5"
    )
    assert stage.heard() == [f"cue {sent}"]


def test_an_argument_that_looks_like_a_variable_stays_text(stage):
    assert stage.run("~/a watch GO (out/cue $1 'is $1'); ~/a event GO '$2' x").heard() == ['cue "$2" "is $2"']


def test_a_query_is_read_before_any_message_of_the_list_runs(stage):
    stage.run("~/a watch GO (~/b x 1, out/was '$(/ITL/scene/b get x)'); ~/a event GO")
    assert stage.heard() == ["was 0.0"]


def test_variables_of_a_mouse_event(stage):
    stage.run("~/a date 1; ~/a duration 2; ~/a watch mouseDown (out/at $x $y $absx $sx $date $rdate)")
    assert stage.run("~/a event mouseDown 50 100").heard() == ["at 0.25 1.0 50.0 -0.125 3 2 1 2"]


def test_an_inner_watch_keeps_its_own_variables(stage):
    stage.run(
        "~/a watch ARM (~/b watch date (out/moved $1 $name $date), ~/b watch GO (out/go $1)); ~/a event ARM 7"
    )
    assert stage.run("~/b date 3 4; ~/b event GO 8").heard() == ["moved 7 b 3 4", "go 8"]


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("watch go (out/x)", "a name of your own is in capitals and digits"),
        ("event GO", "does not watch GO"),
        ("event timeEnter", "cannot be raised"),
        ("watch timeEnter 1 (out/x)", "takes a start and an end"),
        ("watch timeEnter 2 1 (out/x)", "the interval from 2 to 1 is empty"),
        ("watch GO x 1", "a message starts with an address"),
        ("watch gfEnter (out/x)", "the event gfEnter is not supported"),
    ],
)
def test_refusals(stage, message, cause):
    assert cause in stage.attempt(f"~/a {message}")[0]


def test_an_error_in_a_triggered_message_names_that_message_and_the_rest_run(stage):
    errors = stage.attempt("~/a watch GO (\n  ~/none x 1,\n  out/after); ~/a event GO")
    assert errors == [
        "<script>:2:3: incorrect OSC address: /ITL/scene/none (there is no object none; set makes one)"
    ]
    assert stage.heard() == ["after"]


def test_a_watch_that_triggers_itself_steps_once_a_tick(stage):
    stage.advance(F(3, 1000)).run("~/a watch dx (out/step, ~/a dx 1); ~/a dx 1").advance(F(3, 100))
    assert [instant for instant, _ in stage.cues] == [F(3, 1000), F(1, 100), F(2, 100), F(3, 100)]


def test_a_loop_through_two_watches_follows_the_rate(stage):
    stage.run("/ITL rate 50; ~/a watch x (~/b x 1, out/a); ~/b watch x (~/a x 1); ~/a x 1").advance(F(1, 10))
    assert [instant for instant, _ in stage.cues] == [0, F(1, 20), F(1, 10)]


def test_one_watch_fired_twice_from_outside_does_not_wait(stage):
    stage.run(
        "~/a watch NOTE (out/note $1); ~/b watch CHORD (~/a event NOTE 1, ~/a event NOTE 2); ~/b event CHORD"
    )
    assert stage.cues == [(0, "note 1"), (0, "note 2")]


def test_ddate_fires_on_each_tick_while_the_object_runs(stage):
    stage.run("~/a watch ddate (out/at $date); ~/a tempo 60").advance(F(2, 100)).run("~/a tempo 0").advance(1)
    assert stage.cues == [(F(1, 100), "at 1 400"), (F(2, 100), "at 1 200")]
    assert stage.score.scheduler.next_instant() is None


@pytest.mark.parametrize(
    "script",
    [
        "~/a watch x (~/a x 1, ~/a x 1); ~/a x 1",
        "~/a watch timeLeave 0 1 (~/a date 0); ~/a tempo 1e30",
        "~/a watch timeEnter 0 1 (~/a tempo -60); ~/a watch timeLeave 0 1 (~/a tempo 60); ~/a tempo -60",
        "~/a watch timeEnter 1 2 (~/a date 0); ~/a watch timeEnter 0 1 (~/a date 1); ~/a date 1",
        "~/a watch x (~/a push, ~/a pop, ~/a x 1); ~/a x 1",
    ],
)
def test_no_loop_hangs_the_scheduler(stage, script):
    stage.attempt(script)
    stage.run("~/b watch timeLeave 0 1 (out/alive); ~/b tempo 2400").advance(F(1, 10))
    assert stage.cues == [(F(1, 10), "alive")]


def test_a_text_that_doubles_on_every_tick_is_cut_off_with_an_error(stage):
    [error] = stage.run("~/a watch GO (~/a event GO '$1$1'); ~/a event GO x").advance(1).errors
    assert "make a text of over" in error


def test_a_cascade_that_multiplies_is_cut_off_with_an_error(stage, monkeypatch):
    monkeypatch.setattr("pyscore.scene.events.MOST_MESSAGES_AN_INSTANT", 1000)
    stage.run(";".join(f"~/a watch E{n} (~/a event E{n + 1}, ~/a event E{n + 1})" for n in range(40)))
    [error] = stage.attempt("~/a event E0")
    assert "over 1000 messages" in error


def test_another_machine_cannot_call_a_hosts_function():
    stage, calls = Stage(), []
    stage.score.hooks["/python/0"] = calls.append
    assert "incorrect OSC address" in stage.attempt("/python/0 1", Origin("10.0.0.9", confined=True))[0]
    stage.run("/python/0 2")
    assert [message.args for message in calls] == [(2,)]
