"""Pausing, stopping, rehearsing and editing in a performance, and what boxes send, sound and lead."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

from pyscore.scene import Origin, take_changes
from support.audio import write_wav
from support.pieces import ALLEN, Show
from support.sound import RATE, cut, pitch_of, render, rms

PIECE = "box s 1 6; box a 1 2 s; box b 4 1 s; relate a before b; point a.start; point b.start"


def test_a_pause_stops_the_clock_and_takes_no_trigger():
    show = Show("box a 1 2; box b 2 1; point b.start maximum 2; start").at(1.5, "pause")
    assert show.at(5).refusals("trigger") == ["warning: the trigger is ignored: p is paused"]
    assert (show.get("p", "state"), show.get("p", "position")) == ("paused", 1.5)
    assert show.at(11.5, "resume").played() == {"a": (1, 13), "b": (14, 15)}


@pytest.mark.parametrize("ending", ["stop", "~/p del", "~/p set rect 1 1", "/ITL quit", "~ reset"])
def test_stopping_ends_every_running_box_from_the_inside_out(ending):
    show = Show("application pd localhost 9000; box s 0 9; box a 1 5 s; box b 7 1 s")
    for name in "sab":
        show.do(f"with {name} application pd; on {name}.end /off {name}")
    show.do("watch; start").at(2)
    show.run(ending if ending[0] in "~/" else f"~/p {ending}").advance(20)
    assert show.cues == [(2, "off a"), (2, "off s")]


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("3", {"s": (0, 5), "a": (0, 1), "b": (3, 4)}),
        ("4", {"s": (0, 5), "b": (3, 4)}),
        ("b.start", {"s": (0, 5), "b": (3, 4)}),
    ],
)
def test_a_rehearsal_passes_earlier_points_and_starts_what_is_under_way(start, expected):
    assert Show(f"{PIECE}; start {start}").at(3, "trigger b.start").played() == expected


def test_starting_again_ends_what_runs_and_a_piece_can_loop():
    show = Show("box a 0 2; watch finished (~/p start); start").at(1, "start").at(5.5, "stop")
    assert show.played() == {"a": (0, 1, 1, 3, 3, 5, 5, 5.5)}


def test_a_box_that_restarts_its_own_piece_cannot_hang_the_score():
    show = Show("box a 0 2; on a.start (~/p start); start").at(0.1)
    assert 10 < len(show.cues) < 30


def test_an_edit_in_a_performance_changes_what_is_still_to_come():
    show = Show("box a 0 4; box b 5 1; box gone 0 9; relate a before b; start")
    show.at(
        2,
        "resize a 6; remove gone; box past 0 1;"
        "eval (~/p box now 1 2, ~/p watch now.start out/now); box soon 3 1",
    )
    assert show.played() == {"a": (0, 6), "gone": (0, 2), "now": (2, 3), "soon": (3, 4), "b": (6.001, 7.001)}


def test_any_messages_in_any_order_leave_each_start_with_one_end_and_a_picture():
    for seed in range(40):
        chance, show = Random(seed), Show("~/c set rect 1 1; ~/s set sound sine")
        show.score.changes.wanted = True
        for _ in range(80):
            a, b = chance.sample("abcde", 2)
            p, q = (f"{name}.{chance.choice(['start', 'end'])}" for name in (a, b))
            x, y = (chance.randint(0, 12) / 4 for _ in range(2))
            watches = f"~/p watch {a}.start (out/{a} 1), ~/p watch {a}.end (out/{a} -1)"
            adding = f"eval (~/p box {a} {x} {y} {chance.choice(['', '', b])}, {watches})"
            others = f"""move {a} {x}|resize {a} {x}|relate {a} {chance.choice(list(ALLEN))} {b}|remove {a}
                |gap {p} {q} {x} {x + y}|point {p} hurry 1|point {p} until {q}|unpoint {p}|start|start {x}
                |point {p} strategy tempo maximum {x}|with {a} cursor c {x} {y}|with {a} sound s|pause
                |resume|trigger|trigger|drag {a} box {x - 1} 0.1|drop|undo|redo"""
            errors = show.attempt(f"~/p {chance.choice([adding] * 6 + others.split('|'))}")
            assert not [error for error in errors if "internal" in error], seed
            take_changes(show.advance(show.score.now + Fraction(chance.randint(0, 3), 4)).score)
        assert show.frame().placed
        show.run("~/p stop")
        for name in "abcde":
            steps = [int(text[2:]) for _, text in show.cues if text[0] == name]
            assert steps == [1, -1] * (len(steps) // 2), seed


def test_a_drag_is_one_edit_that_lets_go_of_what_it_pushed_and_stops_at_the_start():
    show = Show("box a 1 1; box b 3 1; relate a before b; drag a box 4 0")
    assert show.written() == {"a": (5, 6), "b": (6.001, 7.001)}
    assert show.do("drag a box -9 0; drop").written() == {"a": (0, 1), "b": (3, 4)}
    assert show.do("drag b start 5 0; drop").written()["b"] == (3.999, 4)
    assert show.do("undo; undo").written() == {"a": (1, 2), "b": (3, 4)}
    assert show.do("redo").written()["a"] == (0, 1)


def test_a_box_that_is_dragged_across_the_playhead_does_not_start():
    show = Show("box a 5 1; start").at(2, "drag a box -3.5 0").at(2.2, "drag a box 1 0; drop")
    assert show.played() == {"a": (6, 7)}


def test_messages_go_to_the_application_of_the_box_to_another_or_to_the_score():
    sent = []
    show = Show("application pd 127.0.0.1 3000; ~/lamp set rect 1 1; box a 1 1; with a application pd; watch")
    show.cue = lambda instant, message: sent.append(str(message))
    show.do("on a.start (/note 60 'two words', other:4000/x, ~/lamp x 0.5); start").at(3)
    assert sent == ['127.0.0.1:3000/note 60 "two words"', "other:4000/x"]
    assert show.get("lamp", "x") == 0.5


def test_what_another_machine_writes_in_a_box_runs_with_its_rights(tmp_path):
    (tmp_path / "piece").mkdir()
    (tmp_path / "secret.txt").write_text("secret")
    show, stranger = Show("box a 0 1", tmp_path / "piece"), Origin("10.0.0.2", confined=True)
    assert show.attempt("~/p on a.start (~/t set txtf '../secret.txt')", stranger) == []
    assert "may read only the piece's folder" in show.refusals("start")[0]
    assert "may write only in the piece's folder" in show.attempt("~/p save '../out.xml'", stranger)[0]
    assert show.attempt("~/p save 'out.xml'", stranger) == []
    assert [path.name for path in tmp_path.rglob("*.xml")] == ["out.xml"]


def test_a_cursor_waits_just_short_of_a_fermata_and_then_keeps_the_new_tempo():
    show = Show("~/c set rect 1 1; box s 1 8; box a 0 4 s; box b 4 4 s; relate a meets b")
    show.do("with s cursor c 1 3; point b.start strategy tempo; start")
    dates = [show.at(second).score.find("/ITL/scene/c").playhead.date for second in (3, 5, 8)]
    assert dates == [Fraction(3, 2), 2 - Fraction(1, 4000), 2 - Fraction(1, 4000)]
    assert show.at(9, "trigger").get("c", "date") == (2, 1)
    assert show.at(13, "pause").at(20).get("c", "date") == (5, 2)
    assert show.do("resume").at(22).get("c", "date") == (11, 4)
    assert (show.at(99).get("c", "date"), show.get("c", "tempo")) == ((3, 1), 0)


def test_a_cursor_that_waits_at_the_very_start_of_its_box_is_not_before_it():
    show = Show("~/c set rect 1 1; box s 1 8; box a 0 4 s; point a.start; with s cursor c 1 3; start")
    assert show.at(5).get("c", "date") == (1, 1)


def test_a_cursor_runs_through_the_boxes_that_are_on_time_so_a_note_is_struck_once():
    show = Show("~/m set gmn '[ c/1 ]'; ~/c set rect 1 1; ~/n set sound notes m; ~/n follow c; ~/n start")
    show.do("box s 0 4; box a 1 1 s; with s cursor c 0 1; start").at(9)
    assert [(at, each.action) for at, each in show.sounds if each.note and each.action != "prepare"] == [
        (0, "start"),
        (4, "stop"),
    ]


def test_a_missing_sound_is_told_at_the_start():
    assert Show("box a 5 1; with a sound pad").refusals("start") == [
        "a cannot sound: there is no sound pad, in the piece or beside it"
    ]


@pytest.mark.parametrize("block", [64, 256])
def test_boxes_sound_on_their_exact_samples(block):
    boxes = "".join(f"~/p box b{n} {n * 0.137:.3f} 0.01; ~/p with b{n} sound tick;" for n in range(7))
    frames = render(f"~/tick set sound click; ~/p set timeline; {boxes} ~/p start;", 1, block)
    assert np.flatnonzero(frames[:, 0]).tolist() == [n * 137 * 48 for n in range(7)]


def test_two_boxes_on_one_pitch_do_not_cut_each_other_and_a_pause_is_silent():
    frames = render(
        """~/s set sound sine amp 0.3; ~/p set timeline; ~/p box a 0 0.3; ~/p box b 0.2 0.8;
        ~/p with a sound s 69 127; ~/p with b sound s 69 127; ~/p start; ~/t set layer; ~/t tempo 240;
        ~/t watch timeEnter 0.6 0.8 (~/p pause); ~/t watch timeLeave 0.6 0.8 (~/p resume);""",
        1.4,
    )
    levels = [round(rms(cut(frames, start, start + 0.1)), 2) for start in (0.4, 0.65, 1.05, 1.25)]
    assert levels == [0.21, 0, 0.21, 0]
    assert pitch_of(cut(frames, 0.3, 0.6)) == pytest.approx(69, abs=0.05)


def test_a_rehearsal_takes_up_a_file_where_it_would_be():
    write_wav("ramp.wav", np.arange(2 * RATE) / (4 * RATE))
    script = (
        "~/s set sound file ramp.wav; ~/p set timeline; ~/p box a 1 2; ~/p with a sound s; ~/p start 2.5;"
    )
    assert render(script, 0.2)[4800, 0] == pytest.approx(1.6 / 4, abs=1e-3)
