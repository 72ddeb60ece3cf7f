"""`notes`, first as commands on the logical clock and then as samples."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.sound import RATE, amplitude_at, at_samples, cut, hertz, render
from support.stage import Stage

SCALE = "[ c1/4 d e f ]"


def player(music=SCALE, parameters=""):
    return (
        f"~/music set gmn '{music}'; ~/cursor set rect 0.1 0.1; ~/sync cursor music;"
        f"~/s set sound notes music {parameters}; ~/s follow cursor; ~/s start;"
    )


def played(stage):
    """Each note that was heard: its pitch, and when it began and ended."""
    notes = {}
    for instant, command in stage.sounds:
        if command.action == "start":
            notes[command.note] = [
                round(69 + 12 * math.log2(command.parameters["freq"] / 440), 2),
                instant,
                None,
            ]
        elif command.action == "stop":
            for number in [command.note] if command.note else notes:
                notes[number][2] = instant if notes[number][2] is None else notes[number][2]
    return [tuple(note) for note in notes.values() if note[1] != note[2]]


def sounding(stage):
    return sorted(pitch for pitch, _, end in played(stage) if end is None)


def test_ties_rests_chords_and_repeats_are_played():
    stage = Stage(player(r"[ \repeatBegin \tie(c1/4 c) _ {e, g} \repeatEnd f#/2 ]") + "~/cursor tempo 60")
    once = [(60, 0, 2), (64, 3, 4), (67, 3, 4)]
    again = [(pitch, start + 4, end + 4) for pitch, start, end in once]
    assert sorted(played(stage.advance(20)), key=lambda note: note[1::-1]) == [*once, *again, (66, 8, 10)]


def test_dynamics_set_the_level():
    stage = Stage(player(r'[ \intens<"p"> c d \intens<"ff"> e ]') + "~/cursor tempo 60").advance(5)
    first, second, third = (command.gain for _, command in stage.sounds if command.action == "start")
    assert first == second < third / 3


def test_a_change_of_tempo_stretches_the_note_under_way():
    stage = Stage(player() + "~/cursor tempo 60").advance("3/2").run("~/cursor tempo 120").advance(9)
    assert played(stage) == [(60, 0, 1), (62, 1, 1.75), (64, 1.75, 2.25), (65, 2.25, 2.75)]


def test_a_jump_ends_what_it_leaves_and_starts_what_it_lands_in():
    stage = Stage(player() + "~/cursor tempo 60").advance("1/2").run("~/cursor date 5 8").advance(9)
    assert played(stage) == [(60, 0, 0.5), (64, 0.5, 1), (65, 1, 2)]


def test_a_late_tap_does_not_strike_again_but_a_loop_does():
    tapped = Stage(player() + "~/cursor tempo 60").advance("11/10").run("~/cursor date 1 4").advance("3/2")
    assert played(tapped) == [(60, 0, 1), (62, 1, None)]
    looped = Stage(
        player("[ c1/2 ]") + "~/cursor watch timeLeave 0 1 3 8 (~/cursor date 0); ~/cursor tempo 60"
    )
    assert played(looped.advance(2)) == [(60, 0, 1.5), (60, 1.5, None)]


@pytest.mark.parametrize(
    ("pause", "expected"), [("silent", [(60, 0, 0.5), (60, 5, 5.5)]), ("hold", [(60, 0, 5.5)])]
)
def test_a_pause(pause, expected):
    stage = Stage(player("[ c1/4 ]", f"pause {pause}") + "~/cursor tempo 60").advance("1/2")
    assert played(stage.run("~/cursor tempo 0").advance(5).run("~/cursor tempo 60").advance(9)) == expected


def test_a_cursor_that_a_patch_moves_in_steps_plays_with_pause_hold():
    stage = Stage(player(parameters="pause hold"))
    for step in range(1, 49):
        stage.advance(Fraction(step, 24)).run("~/cursor clock")
    assert played(stage) == [(60, 0, 1), (62, 1, 2), (64, 2, None)]


@pytest.mark.parametrize(
    ("end", "after"),
    [("silent", [(62, 1, 2)]), ("hold", [(62, 1, None)]), ("loop", [(62, 1, 2), (60, 3, 4), (62, 4, None)])],
)
def test_the_end_of_the_music(end, after):
    stage = Stage(player("[ c1/4 d _ ]", f"end {end}") + "~/cursor tempo 60").advance("9/2")
    assert played(stage) == [(60, 0, 1), *after]


def test_backwards():
    stage = Stage(player() + "~/cursor date 3 4; ~/cursor tempo -60").advance(9)
    assert played(stage) == [(64, 0, 1), (62, 1, 2), (60, 2, 3)]


def test_with_nothing_to_follow_it_has_its_own_tempo_and_counts_from_the_musics_date():
    stage = Stage("~/m set gmn '[ c d ]'; ~/m date 1 2; ~/s set sound notes m; ~/s start; ~/s tempo 60")
    assert played(stage.advance(9)) == [(60, 2, 3), (62, 3, 4)]


def test_one_staff_transposed_on_another_instrument():
    stage = Stage(player("{ [ c1/2 ], [ e1/2 ] }", "fm staff 2 transpose -12") + "~/cursor tempo 60").advance(
        9
    )
    assert played(stage) == [(52, 0, 2)]
    assert stage.sounds[-2][1].process == "fm"
    assert stage.ask("~/s get") == ["~/s set sound notes music fm staff 2.0 transpose -12.0"]


def test_music_that_changes_is_played_as_it_now_stands():
    stage = (
        Stage(player() + "~/cursor tempo 60").advance("1/2").run("~/music set gmn '[ c1/2 g/4 ]'").advance(9)
    )
    assert played(stage) == [(60, 0, 2), (67, 2, 3)]


@pytest.mark.parametrize(
    "ending", ["~/s stop", "~/s del", "~/music del", "~/cursor del", "~/music set rect 1 1", "~ reset"]
)
def test_no_note_is_left_hanging(ending):
    stage = Stage(player() + "~/cursor tempo 60").advance("1/2").run(ending).advance(9)
    assert played(stage) == [(60, 0, 0.5)]
    assert stage.score.scheduler.next_instant() is None


def test_a_loop_at_a_huge_tempo_does_not_hang_the_score():
    stage = Stage(player(parameters="end loop") + "~/cursor tempo 1e30").advance("1/10")
    assert 10 < len(stage.sounds) < 1000


MOVES = st.one_of(st.integers(-300, 300).map("tempo {}".format), st.integers(-7, 40).map("date {} 29".format))


@settings(max_examples=40)
@given(st.lists(st.tuples(MOVES, st.integers(1, 900)), max_size=12))
def test_cursor_and_sound_never_part(moves):
    stage = Stage(player("{ [ c1/4 d e f ], [ g0/2 a ] }", "pause hold"))
    for move, milliseconds in moves:
        stage.run(f"~/cursor {move}").advance(stage.score.now + Fraction(milliseconds, 1009))
        date = stage.score.find("/ITL/scene/cursor").playhead.date
        if (date * 4).denominator > 1:
            under = [[55, 57][int(date * 2)], [60, 62, 64, 65][int(date * 4)]] if 0 < date < 1 else []
            assert sounding(stage) == under


@pytest.mark.parametrize("block", [64, 1024])
def test_each_note_starts_on_the_sample_at_which_the_cursor_reaches_it(block):
    script = player("[ c1/8 _ e _ g _ ]", "sine release 0") + "~/cursor tempo 233;"
    frames = render(script + at_samples({9000: "~/cursor tempo 171"}), 1, block)
    change, reached = Fraction(9000, RATE), Fraction(9000, RATE) * 233 / 240
    onsets = [0, *(change + (Fraction(beat, 4) - reached) * 240 / 171 for beat in (1, 2))]
    sounds = np.flatnonzero(frames[:, 0])
    starts = sounds[np.diff(sounds, prepend=-100) > 10] - 1  # a sine's first sample is 0
    assert starts.tolist() == [round(onset * RATE) for onset in onsets]
    for onset, pitch in zip(onsets, (60, 64, 67), strict=True):
        level = amplitude_at(cut(frames, onset, onset + 0.1), hertz(pitch))
        assert level == pytest.approx(0.2 * (80 / 127) ** 2, rel=0.01)


def test_a_loop_that_turns_at_a_bar_line_does_not_sound_the_next_bar():
    loop = "~/cursor watch timeLeave 0 1 1 4 (~/cursor date 0); ~/cursor tempo 240"
    frames = render(player("[ c1/4 b2 ]", "sine release 0.2") + loop, 1)
    assert amplitude_at(frames[:, 0], hertz(83)) < 1e-4
