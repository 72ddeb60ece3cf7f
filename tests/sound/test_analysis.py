"""Known audio in, signals out: pitch within 5 cents and levels within 0.5 dB."""

import json
from pathlib import Path

import numpy as np
import pytest

from pyscore.cli import main
from pyscore.sound.analysis import Analyser
from support.audio import write_wav
from support.sound import RATE, at_samples, decibels, hertz, render, tone

TIMBRES = {
    "pure": [0.5],
    "saw": [0.3 / number for number in range(1, 11)],
    "clarinet": [0.3, 0, 0.2, 0, 0.15, 0, 0.05],
    "weak fundamental": [0.05, 0.3, 0.2, 0.1],
    "no fundamental": [0, 0.2, 0.2, 0.2, 0.1],
}


@pytest.mark.parametrize("rate", [22050, 44100, 48000, 96000])
@pytest.mark.parametrize("timbre", TIMBRES)
def test_every_pitch_from_the_double_bass_to_the_piccolo(timbre, rate):
    for pitch in np.arange(28, 108.1, 0.73):
        levels = [
            level for number, level in enumerate(TIMBRES[timbre], 1) if number * hertz(pitch) < 0.45 * rate
        ]
        if len(levels) < min(len(TIMBRES[timbre]), 4):
            continue
        found, total, *harmonics = Analyser(rate).measure(tone(hertz(pitch), 0.05, levels, rate), len(levels))
        assert found == pytest.approx(pitch, abs=0.05)
        assert abs(decibels(total / np.sqrt(np.sum(np.square(levels)) / 2))) < 0.5
        for level, harmonic in zip(levels, harmonics, strict=True):
            assert abs(decibels(harmonic * 2**0.5 / level)) < 0.5 if level else harmonic < 0.005


@pytest.mark.parametrize("pitch", [40, 55, 69, 88])
def test_a_quiet_fading_note_in_noise_and_on_an_offset(pitch):
    note = tone(hertz(pitch), 0.05, TIMBRES["saw"]) * np.geomspace(0.02, 0.01, 2400)
    samples = note + np.random.default_rng(5).normal(0.1, note.std() / 10, 2400)
    assert Analyser(RATE).measure(samples, 0)[0] == pytest.approx(pitch, abs=0.05)


@pytest.mark.parametrize("pitch", [29, 52.4, 76, 88.3, 100])
def test_a_raw_sawtooth_with_all_its_aliases(pitch):
    samples = np.arange(2400) * hertz(pitch) / RATE % 1 - 0.5
    assert Analyser(RATE).measure(samples, 0)[0] == pytest.approx(pitch, abs=0.02)


@pytest.mark.parametrize("level", [0, 0.2, np.nan])
def test_noise_and_silence_have_no_pitch(level):
    pitch, total, harmonic = Analyser(RATE).measure(np.random.default_rng(6).standard_normal(2400) * level, 1)
    assert (pitch, total, harmonic) == (0, pytest.approx(np.nan_to_num(level), rel=0.05), 0)


def signals(script, seconds, *options):
    """The values of every signal at the end. With no WAV to write, the engine runs for the analysis alone."""
    asking = at_samples({round(seconds * RATE): "~/signal/* get"})
    Path("s.inscore").write_text(f"{script};{asking}".replace("~", "/ITL/scene"))
    assert main(["render", "s.inscore", "--log", "out.jsonl", "--seconds", str(seconds), *options]) == 0
    replies = map(json.loads, Path("out.jsonl").read_text().splitlines())
    return {reply["address"].rpartition("/")[2]: reply["args"] for reply in replies}


FEATURES = (
    "~/s analyse pitch f0; ~/s analyse note fr; ~/s analyse voiced on; ~/s analyse rms all;"
    "~/s analyse harmonic 1 h1; ~/s analyse harmonic 3 h3"
)


@pytest.mark.parametrize(
    "source",
    [
        "input amp 0",
        "file take.wav; ~/s start",
        "file take.wav pan 1; ~/s start",
        "file take.wav channel 2; ~/s start",
    ],
)
def test_the_input_or_any_sound_feeds_signals(source):
    write_wav("take.wav", np.concatenate([tone(hertz(57.3), 0.5, [0.4, 0.2, 0.1]), np.zeros(RATE)]))
    found = signals(f"~/s set sound {source}; {FEATURES}", 1, "--audio-input", "take.wav")
    assert len(found["all"]) == 46  # frame n comes at n / 50 + 0.06 s, and after a `get` of that instant
    steady = slice(3, 23)
    assert found["f0"][steady] == pytest.approx([57.3] * 20, abs=0.05)
    assert set(found["fr"][steady]) == {57}
    for name, amplitude in (("all", 0.21**0.5), ("h1", 0.4), ("h3", 0.1)):
        assert np.abs(decibels(np.array(found[name][steady]) * 2**0.5 / amplitude)).max() < 0.5
    assert (found["on"][10], found["on"][-1], found["all"][-1]) == (1, 0, 0)
    assert found["f0"][-1] == pytest.approx(57.3, abs=0.5)  # held


def test_the_signals_of_one_sound_keep_in_step_through_a_silent_start():
    found = signals(f"~/s set sound sine; {FEATURES}; {at_samples({24000: 'start'})[:-1]}", 1)
    assert {len(values) for values in found.values()} == {46}


def test_legato_notes_do_not_read_as_their_common_undertone():
    melody = [71, 76, 69, 73, 66, 71, 59, 62, 74, 67, 55, 60, 64]
    events = at_samples({1 + 12000 * index: f"note {pitch} 90 0.25" for index, pitch in enumerate(melody)})
    found = signals(f"~/s set sound synth; ~/s analyse pitch f0; {events[:-1]}", 3.2)["f0"]
    for index, pitch in enumerate(melody[:-1]):
        frames, neighbours = found[round(12.5 * index) :][:12], melody[max(index - 1, 0) : index + 2]
        assert min(neighbours) - 0.5 < min(frames) <= max(frames) < max(neighbours) + 0.5
        assert frames[-2] == pytest.approx(pitch, abs=0.05)


def test_a_real_fall_to_a_note_with_no_fundamental_is_believed_in_the_end():
    analyser = Analyser(RATE)
    analyser.measure(tone(440, 0.05), 0)
    found = [analyser.measure(tone(110, 0.05, TIMBRES["no fundamental"]), 0)[0] for _ in range(16)]
    assert found[-1] == pytest.approx(45, abs=0.05)


def test_analysis_that_begins_late_hears_a_sound_that_is_under_way():
    events = at_samples({30000: "analyse pitch f0, analyse rms level"})
    found = signals(
        f"~/s set sound sine freq 200 amp 0.5; ~/s start; ~/s param freq 440 0.25; {events[:-1]}", 1
    )
    assert (found["f0"][-1], found["level"][-1]) == pytest.approx((69, 0.5 / 2**0.5), abs=0.01)


@pytest.mark.parametrize("ending", ["analyse", "del"])
def test_analysis_ends(ending):
    found = signals(
        f"~/s set sound sine; ~/s start; ~/s analyse rms a; {at_samples({24001: ending})[:-1]}", 1
    )
    assert len(found["a"]) == 22


def test_one_sound_can_follow_the_level_of_another_and_every_block_size_gives_the_same():
    script = (
        "~/a set sound sine channel 1; ~/a start; ~/a param amp 0.9 0.4; ~/a analyse rms level;"
        "~/b set sound sine channel 2 amp 0; ~/b start; ~/signal connect level 'b:amp'"
    )
    frames, other = (render(script, 1, block) for block in (64, 500))
    assert np.abs(frames[-4800:, 1]).max() == pytest.approx(0.9 / 2**0.5, abs=0.01)
    assert np.abs(frames - other).max() < 1e-5
