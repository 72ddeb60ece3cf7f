"""Real pyo, through `pyscore render`. Every expected sample is worked out here."""

from pathlib import Path

import numpy as np
import pytest

from support.audio import click_instants, click_score, write_wav
from support.sound import RATE, assert_close, render, timed

BLOCKS = [64, 256, 1024]


def sine(frequencies):
    return np.sin(2 * np.pi * (np.cumsum(frequencies) - frequencies) / RATE)


@pytest.mark.parametrize("rate", [44100, 48000])
@pytest.mark.parametrize("block", BLOCKS)
def test_1000_clicks_at_awkward_tempos_each_sit_on_their_sample(block, rate):
    frames = render(click_score(1000).format(port=9) + "~/time event GO;", 8, block, rate)
    assert len(frames) == 8 * rate
    expected = [round(instant * rate) for instant in click_instants(1000)]
    for channel in frames.T:
        assert np.flatnonzero(channel).tolist() == expected
        assert channel[expected].min() > 0.9999


def test_a_click_at_instant_0_is_the_first_sample_at_full_level():
    frames = render("~/s set sound click; ~/s start;", 0.1)
    assert np.flatnonzero(frames[:, 0]).tolist() == [0]
    assert frames[0, 0] > 0.9999


def test_clicks_on_neighbouring_samples_all_sound():
    frames = timed("click amp 0.25", {254: "start", 255: "start", 256: "start, start", 257: "start"})
    assert frames[253:259, 0] == pytest.approx([0, 0.25, 0.25, 0.5, 0.25, 0], abs=1e-5)


@pytest.mark.parametrize("block", BLOCKS)
@pytest.mark.parametrize("onset", [1024, 1025, 2047])
@pytest.mark.parametrize("tone", ["sine", "fm index 0 attack 0 release 0"], ids=["undelayed", "delayed"])
def test_start_changes_and_stop_land_on_their_samples(block, onset, tone):
    events = {onset: "start", 3073: "param freq 3000", 5001: "param amp 0.8", 17001: "stop"}
    frames = timed(f"{tone} freq 1000 amp 0.4", events, block)
    samples = np.arange(onset, 17001)
    expected = np.zeros(RATE // 2)
    expected[samples] = sine(np.where(samples < 3073, 1000, 3000)) * np.where(samples < 5001, 0.4, 0.8)
    assert_close(frames, expected)
    assert np.flatnonzero(frames[:, 0])[[0, -1]].tolist() == [onset + 1, 17000]


@pytest.mark.parametrize("block", BLOCKS)
def test_a_glide_is_straight_and_another_takes_over_from_where_it_is(block):
    frames = timed(
        "sine freq 200 amp 1", {77: "start", 1000: "param freq 600 0.25", 7000: "param freq 100 0.1"}, block
    )
    frequencies = np.interp(np.arange(77, RATE // 2), [1000, 7000, 11800], [200, 400, 100])
    # pyo sums the phase in float32. A glide that was one sample off would be out by 0.02.
    assert_close(frames, np.concatenate([np.zeros(77), sine(frequencies)]), tolerance=2e-3)


def test_the_envelope():
    frames = timed("sine freq 1000 amp 1 attack 0.01 decay 1 release 0.1", {100: "start", 10000: "stop"})
    samples = np.arange(100, RATE // 2)
    gain = np.interp(samples, [100, 580, 10000, 14800], [0, 1, 1, 0]) * 0.001 ** (
        np.maximum(samples - 580, 0) / RATE
    )
    assert_close(frames, np.concatenate([np.zeros(100), gain * sine(np.full(len(samples), 1000))]))


@pytest.mark.parametrize("ending", ["del", "set rect 1 1", "set sound click"])
def test_a_sound_ends_with_its_object(ending):
    frames = timed("sine freq 997", {10: "start", 5003: ending})
    assert np.flatnonzero(frames[:, 0])[-1] == 5002


@pytest.mark.parametrize("block", BLOCKS)
@pytest.mark.parametrize("channels", [1, 2])
def test_a_file_plays_sample_for_sample_and_restarts(block, channels):
    material = np.random.default_rng(1).integers(-16000, 16000, (3000, channels)) / 32768
    write_wav("noise.wav", material)
    frames = timed("file noise.wav", {333: "start", 9001: "start", 10002: "start", 12000: "stop"}, block)
    expected = np.zeros((RATE // 2, channels))
    for onset, end in [(333, 3333), (9001, 10002), (10002, 12000)]:
        expected[onset:end] = material[: end - onset]
    assert_close(frames, expected)


@pytest.mark.parametrize(("date", "first_frame"), [("5 4", 3000), ("1 2", 600), ("3", 1200), ("5 2", None)])
def test_a_file_with_a_map_starts_at_the_second_of_its_date(date, first_frame):
    material = np.random.default_rng(2).integers(-16000, 16000, (4800, 1)) / 32768
    write_wav("take.wav", material)
    bars = "( [0., 0.025[ ) ( [0, 1[ ) ( [0.05, 0.15[ ) ( [1, 3[ )"  # which goes on past the file's end
    script = f"~/s set sound file take.wav offset 0.025; ~/s map '{bars}'; ~/s date {date}; ~/s start;"
    expected = np.zeros((4800, 1))
    if first_frame:
        expected[: 4800 - first_frame] = material[first_frame:]
    assert_close(render(script, 0.1), expected)


@pytest.mark.parametrize(("length", "offset"), [(1, 0), (37, 0), (5000, 0), (4800, 0.075), (4800, 0.175)])
def test_a_loop_of_any_length_is_seamless_and_goes_back_to_its_offset(length, offset):
    material = np.random.default_rng(3).integers(-16000, 16000, length) / 32768
    write_wav("loop.wav", material)
    frames = timed(f"file loop.wav loop 1 offset {offset}", {9: "start"})
    assert_close(frames[9:], np.resize(material[round(offset * RATE) % length :], RATE // 2 - 9))


def test_a_file_at_another_rate_keeps_its_pitch_and_can_loop():
    write_wav("tone.wav", 0.5 * np.sin(2 * np.pi * 500 * np.arange(2205) / 22050), 22050)
    frames = timed("file tone.wav loop 1", {1: "start"})[RATE // 4 :, 0]
    assert np.abs(np.fft.rfft(frames)).argmax() * 4 == 500


@pytest.mark.parametrize("process", ["file", "granular"])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"RIFF and no more", "cannot play bad.wav: it is damaged"),
        (b"", "cannot play bad.wav: it is not a WAV"),
        (None, "cannot find bad.wav"),
    ],
)
def test_a_bad_file_names_itself_and_the_rest_play(capsys, process, content, cause):
    if content is not None:
        Path("bad.wav").write_bytes(content)
    frames = render(f"~/a set sound {process} bad.wav\n~/b set sound click\n~/* start", 0.1, status=1)
    assert f"score.inscore:1:1: {cause}" in capsys.readouterr().err
    assert frames[0, 0] > 0.9999


def test_clipping_is_reported_and_does_not_wrap(capsys):
    assert render("~/s set sound click amp 3; ~/s start;", 0.01)[0, 0] > 0.9999
    assert "peaks at 3" in capsys.readouterr().err
