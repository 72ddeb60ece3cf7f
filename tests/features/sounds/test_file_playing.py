"""A sound file that follows a date. The file is a scale, so the pitch tells where in it the sound is."""

import numpy as np
import pytest

from support.audio import write_wav
from support.sound import (
    RATE,
    amplitude_at,
    assert_close,
    at_samples,
    cut,
    decibels,
    hertz,
    pitch_of,
    render,
    tone,
)

BARS = "( [0., 1.[ ) ( [0, 1[ ) ( [1., 1.5[ ) ( [1, 2[ ) ( [1.5, 2.[ ) ( [2, 3[ )"  # the player sped up


def follower(parameters="", bars=BARS):
    mapped = f"~/s map '{bars}';" if bars else ""
    return f"~/s set sound file take.wav {parameters}; {mapped} ~/c set layer; ~/s follow c; ~/s start;"


@pytest.fixture
def scale():
    """A semitone up from 69 every half second, at another rate than the engine's."""
    steps = np.repeat(hertz(np.arange(69, 73)), 22050)
    write_wav("take.wav", 0.5 * np.sin(2 * np.pi * np.cumsum(steps) / 44100), 44100)


def pitches(frames, *starts):
    """Over 0.15 s from each start, with None for silence."""
    cuts = [cut(frames, start, start + 0.15) for start in starts]
    return [round(pitch_of(samples), 1) if samples.any() else None for samples in cuts]


@pytest.mark.parametrize("tempo", [60, 150, 240, 500])
def test_it_is_stretched_to_the_tempo_at_constant_pitch_and_level(tempo):
    chord = (57, 61, 64, 76)
    write_wav("take.wav", sum(tone(hertz(pitch), 1, [0.2]) for pitch in chord))
    length = 240 / tempo
    frames = render(follower(bars="") + f"~/c tempo {tempo}", length + 0.1)
    samples = cut(frames, length * 0.15, length * 0.85)
    assert [decibels(amplitude_at(samples, hertz(each)) / 0.2) for each in chord] == pytest.approx(
        [0] * 4, abs=0.5
    )
    assert cut(frames, length - 0.01, length).any()
    assert not cut(frames, length + 0.005, length + 0.1).any()


def test_at_its_own_pace_the_file_is_untouched():
    material = np.random.default_rng(3).integers(-9000, 9000, (RATE, 2)) / 32768
    write_wav("take.wav", material)
    assert_close(render(follower(bars="") + "~/c tempo 240", 1)[240:], material[240:])


def test_the_map_evens_out_the_players_own_tempo(scale):
    frames = render(follower() + "~/c tempo 240", 3.3)
    assert pitches(frames, 0.3, 0.55, 1.8, 2.07, 2.8, 3.1) == [69, 70, 71, 72, 72, None]


def test_it_keeps_up_with_a_conductor_who_never_settles():
    clicks = np.zeros(10 * RATE)
    clicks[RATE // 2 :: RATE] = 0.9
    write_wav("take.wav", clicks)
    tempos = np.random.default_rng(4).integers(160, 360, 120)
    events = {4800 * step: f"~/c tempo {tempo}" for step, tempo in enumerate(tempos) if step}
    script = follower(bars="") + f"~/s duration 10; ~/c tempo {tempos[0]};" + at_samples(events)
    power = render(script, 10)[:, 0] ** 2
    dates = np.concatenate([[0], np.cumsum(tempos / 2400)])
    for instant in np.interp(np.arange(10) + 0.5, dates, np.arange(121) / 10):
        near = np.arange(-4800, 4800) + round(instant * RATE)
        assert np.average(near, weights=power[near]) / RATE == pytest.approx(instant, abs=0.012)


@pytest.mark.parametrize("stretch", [0, 1])
def test_a_jump_seeks_on_its_sample_with_no_click_whatever_the_block(scale, stretch):
    script = follower(f"stretch {stretch}") + "~/c tempo 120;"
    frames, other = (render(script + at_samples({14401: "~/c date 2"}), 0.6, block) for block in (64, 1000))
    assert pitches(frames, 0.15, 0.42) == [69, 72]
    assert_close(frames, other, 1e-5)
    assert np.flatnonzero(frames[:, 0] != render(script, 0.6)[:, 0])[0] == 14402  # the splice starts from 0
    assert np.abs(np.diff(cut(frames, 0.1, 0.6), 2)).max() < 0.004


def test_without_stretch_it_keeps_its_own_pace(scale):
    assert pitches(render(follower("stretch 0") + "~/c tempo 60", 1.3), 0.3, 0.6, 1.1) == [69, 70, 71]


def test_a_repeat_and_a_gap_in_the_map(scale):
    bars = "( [0., 0.5[ ) ( [0, 1[ ) ( [1.5, 2.[ ) ( [1, 2[ ) ( [0., 0.5[ ) ( [3, 4[ )"
    frames = render(follower(bars=bars) + "~/c tempo 480", 2)
    assert pitches(frames, 0.3, 0.51, 1.2, 1.51) == [69, 72, None, 69]


@pytest.mark.parametrize(("pause", "heard"), [("silent", None), ("hold", 70)])
def test_a_pause(scale, pause, heard):
    events = at_samples({36000: "~/c tempo 0", 2 * RATE: "~/c tempo 240"})
    assert pitches(render(follower(f"pause {pause}") + "~/c tempo 240;" + events, 2.6), 1.5, 2.01, 2.4) == [
        heard,
        70,
        71,
    ]


@pytest.mark.parametrize(("end", "heard"), [("silent", None), ("hold", 72), ("loop", 69)])
def test_the_end_of_the_map(scale, end, heard):
    assert pitches(render(follower(f"end {end}") + "~/c date 5 2; ~/c tempo 240", 1), 0.3, 0.7) == [72, heard]


def test_it_can_follow_its_own_date_and_run_backwards(scale):
    script = (
        f"~/s set sound file take.wav; ~/s map '{BARS}'; ~/s start; ~/s follow s; ~/s date 2; ~/s tempo -240"
    )
    assert pitches(render(script, 2.3), 0.4, 1.1, 1.7, 2.1) == [71, 70, 69, None]
