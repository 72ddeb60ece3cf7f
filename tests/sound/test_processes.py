"""The built-in processes, and what they all have in common."""

import numpy as np
import pytest

from support.audio import write_wav
from support.sound import (
    RATE,
    amplitude_at,
    assert_close,
    cut,
    decibels,
    hertz,
    pitch_of,
    render,
    rms,
    timed,
    tone,
)
from support.stage import Stage

INPUT = "--audio-input take.wav"
SUSTAINED = ["synth", "fm", "noise", "granular take.wav", "input", "file take.wav end hold", "sine"]


@pytest.fixture
def take():
    write_wav("take.wav", tone(440, 1))


@pytest.mark.parametrize("content", SUSTAINED)
def test_each_starts_and_stops_on_its_sample_whatever_the_block(take, content):
    events = {1001: "start", 9000: "param pan 0.5 0.05", 15003: "stop"}
    first, second = (
        timed(f"{content} attack 0 release 0", events, size, options=INPUT) for size in (64, 1000)
    )
    sounding = np.flatnonzero(first[:, 1])
    assert sounding[0] >= 1001
    assert sounding[0] <= 1001 + (30 if "granular" in content else 1)  # a grain has its own fade
    assert sounding[-1] == 15002
    if content != "input":  # which is delayed by the onset's place in its block
        assert_close(first, second, 1e-5)


@pytest.mark.parametrize("content", ["synth brightness 0", "fm index 0.3", "noise high 300", *SUSTAINED[3:5]])
def test_the_default_fades_add_no_click(take, content):
    frames = timed(content, {1027: "start", 12027: "stop"}, options=INPUT)[:, 0]
    bends = np.abs(np.diff(frames, 2))
    assert bends.max() < 0.01 * np.abs(frames).max() + 2 * bends[5000:11000].max()
    assert not frames[22000:].any()


@pytest.mark.parametrize(
    ("pan", "left", "right"), [(0, 1, 1), (-1, 1, 0), (1, 0, 1), (0.5, 2**0.5 * np.cos(3 * np.pi / 8), 1)]
)
def test_pan(pan, left, right):
    assert timed(f"click amp 0.5 pan {pan}", {7: "start"})[7] == pytest.approx(
        [left / 2, right / 2], abs=1e-6
    )


def test_a_pan_changes_on_its_sample():
    frames = timed("sine freq 997 pan -1", {3: "start", 5001: "param pan 1"})
    assert (np.flatnonzero(frames[:, 0])[-1], np.flatnonzero(frames[:, 1])[0]) == (5000, 5001)


@pytest.mark.parametrize("channels", [1, 3, 8, 64])
def test_each_output_channel_can_be_played_alone(channels):
    script = "".join(
        f"~/s{n} set sound click channel {n} amp {n / 100}; ~/s{n} start;" for n in range(1, channels + 1)
    )
    frames = render(script, 0.01, options=f"--channels {channels}")
    assert frames[0] == pytest.approx(np.arange(1, channels + 1) / 100, abs=1e-6)
    assert not frames[1:].any()


@pytest.mark.parametrize(
    ("channel", "channels", "expected"),
    [(0, 4, [1, 2, 4, 0]), (2, 4, [0, 1, 2, 4]), (0, 2, [5, 2]), (0, 1, [7])],
)
def test_the_channels_of_a_file_go_to_the_outputs_in_turn(channel, channels, expected):
    write_wav("three.wav", np.tile([1 / 16, 2 / 16, 4 / 16], (500, 1)))
    frames = timed(f"file three.wav channel {channel}", {1: "start"}, options=f"--channels {channels}")
    assert frames[100] * 16 == pytest.approx(expected, abs=1e-4)


def test_a_piece_for_more_speakers_plays_on_those_there_are_and_says_so(capsys):
    assert timed("click channel 6 amp 0.5", {1: "start", 9: "start"})[1] == pytest.approx([0, 0.5])
    assert capsys.readouterr().err.count("warning: there is no output 6, so 2 plays for it") == 1


@pytest.mark.parametrize("pitch", [33, 60, 69.5, 96])
def test_the_synth_is_in_tune_and_has_no_stray_partials(pitch):
    samples = cut(timed("synth detune 0", {1: f"note {pitch} 127"}, seconds=1.5), 0.5, 1.5)
    assert pitch_of(samples) == pytest.approx(pitch, abs=0.05)
    power = np.abs(np.fft.rfft(samples * np.blackman(RATE))) ** 2
    from_a_harmonic = np.abs((np.arange(len(power)) / hertz(pitch) + 0.5) % 1 - 0.5) * hertz(pitch)
    assert power[from_a_harmonic > 8].sum() < 1e-4 * power.sum()


def test_the_synth_plays_chords_whose_notes_end_one_by_one():
    events = {1: "note 60, note 64 80 0.4, note 67 80", 2 * RATE // 5: "note 67 0", RATE: "stop"}
    frames = timed("synth release 0.01", events, seconds=1.2)
    for start, expected in ((0.05, [True] * 3), (0.5, [True, False, False])):
        samples = cut(frames, start, start + 0.3)
        assert [amplitude_at(samples, hertz(pitch)) > 0.005 for pitch in (60, 64, 67)] == expected
    assert not cut(frames, 1.011, 1.2).any()


def test_a_harder_note_is_louder_and_brighter():
    soft, hard = (cut(timed("synth", {1: f"note 57 {velocity}"}), 0.02, 0.2) for velocity in (40, 120))
    assert decibels(amplitude_at(hard, 220) / amplitude_at(soft, 220)) == pytest.approx(19.1, abs=0.5)
    assert amplitude_at(hard, 1320) / amplitude_at(hard, 220) > 1.5 * (
        amplitude_at(soft, 1320) / amplitude_at(soft, 220)
    )


def test_param_reaches_every_held_note_but_leaves_it_its_pitch():
    frames = timed("sine", {1: "note 69 127, note 81 127", 9: "param freq 100, param amp 0.4"})[:, 0]
    assert [amplitude_at(frames, each) for each in (100, 440, 880)] == pytest.approx([0, 0.4, 0.4], abs=1e-3)


def test_fm_has_bessels_sidebands():
    samples = cut(timed("fm freq 3000 ratio 0.1 index 2 amp 1", {1: "start"}), 0.1, 0.5)
    levels = [amplitude_at(samples, 3000 + 300 * order) for order in range(4)]
    assert levels == pytest.approx([0.2239, 0.5767, 0.3528, 0.1289], abs=2e-3)


@pytest.mark.parametrize(("color", "fall"), [("white", 0), ("pink", 3), ("brown", 6)])
def test_noise_falls_by_its_colour(color, fall):
    samples = timed(f"noise color {color} amp 0.5 low 1 high 24000", {1: "start"}, seconds=4)[:, 0]
    power = np.abs(np.fft.rfft(samples)) ** 2
    low, high = (power[4 * edge : 8 * edge].mean() for edge in (400, 3200))
    assert 10 * np.log10(low / high) / 3 == pytest.approx(fall, abs=0.3)
    assert decibels(rms(samples) / 0.125) == pytest.approx(0, abs=1)


def test_grains_are_transposed_and_their_head_moves_at_its_own_pace():
    write_wav(
        "two.wav", np.concatenate([tone(hertz(60), 0.5, rate=44100), tone(hertz(72), 0.5, rate=44100)]), 44100
    )
    frames = timed("granular two.wav speed 0.25 transpose 7 spread 0.01", {1: "start"}, seconds=3.5)
    assert [pitch_of(cut(frames, start, start + 1)) for start in (0.2, 2.3)] == pytest.approx(
        [67, 79], abs=0.4
    )


@pytest.mark.parametrize("process", ["file", "granular"])
@pytest.mark.parametrize(("end", "expected"), [("silent", []), ("loop", [60, 72]), ("hold", [72])])
def test_what_a_file_does_when_it_runs_out(process, end, expected):
    write_wav("two.wav", np.concatenate([tone(hertz(60), 0.25), tone(hertz(72), 0.25)]))
    samples = cut(timed(f"{process} two.wav end {end}", {1: "start"}, seconds=2), 1, 2)
    power = np.abs(np.fft.rfft(samples * np.hanning(RATE))) ** 2
    assert [each for each in (60, 72) if power[round(hertz(each)) - 30 :][:60].sum() > 1e5] == expected
    assert Stage(f"~/s set sound {process} two.wav end {end}").get("s", "end") == end


def test_each_process_states_what_it_does_at_its_end(take):
    contents = [
        "click",
        "sine",
        "synth",
        "input",
        "file take.wav",
        "file take.wav loop 1",
        "granular take.wav",
    ]
    ends = [Stage(f"~/s set sound {content}").get("s", "end") for content in contents]
    assert ends == ["silent", "hold", "hold", "hold", "silent", "loop", "hold"]


@pytest.mark.parametrize("file_rate", [8000, 22050, 44100, 96000])
@pytest.mark.parametrize(
    "how", ["file tone.wav", "file tone.wav end hold", "granular tone.wav spread 0 density 2"]
)
def test_a_file_at_another_rate_is_in_tune(file_rate, how):
    write_wav("tone.wav", tone(440, 1, rate=file_rate), file_rate)
    assert pitch_of(cut(timed(how, {1: "start"}), 0, 0.1)) == pytest.approx(69, abs=0.01)


def test_live_input_plays_the_chosen_source():
    write_wav("mics.wav", np.column_stack([tone(440, 1), tone(660, 1)]))
    samples = cut(timed("input source 2 amp 0.5", {1: "start"}, options="--audio-input mics.wav"), 0.1, 0.5)
    assert [amplitude_at(samples, each) for each in (440, 660)] == pytest.approx([0, 0.25], abs=1e-3)


def test_an_input_that_is_not_open_is_silent_and_says_so(capsys):
    assert not timed("input", {1: "start"}).any()
    assert "score.inscore:1:1: warning: audio input 1 is not open" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("~/s set sound noise; ~/s note 60", "noise has no parameter freq"),
        ("~/s set sound synth; ~/s note 600", "a pitch runs from 0 to 135"),
        ("~/s set sound synth; ~/s note 60 128", "a velocity runs from 0 to 127"),
        ("~/s set sound synth; ~/s note 60 80 -1", "a note lasts from 0"),
        ("~/s set sound noise color blue", "'blue' is not one of white, pink, brown"),
        ("~/s set sound sine channel 1.5", "1.5 is not a whole number"),
        ("~/s set sound sine; ~/s follow s", "sine cannot follow a date"),
        ("~/s set sound notes", "the name of a notation object is missing"),
        ("~/s set sound notes score; ~/s start", "there is no notation score in /ITL/scene"),
        ("~/s set sound notes score; ~/s follow cursor", "there is no object cursor"),
        ("~/s set sound sine; ~/s analyse colour c", "'colour' is not one of pitch, note"),
        ("~/s set sound sine; ~/s analyse harmonic 0 h", "harmonics run from 1 to 32"),
        ("~/s set sound sine; ~/s analyse pitch", "a signal's name is expected"),
    ],
)
def test_a_bad_message_says_why(script, cause):
    [error] = Stage().attempt(script)
    assert cause in error
