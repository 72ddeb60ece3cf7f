"""Real pyo through `pyscore render`, and measures of what it writes that owe nothing to the product."""

from pathlib import Path

import numpy as np

from pyscore.cli import main
from support.audio import read_wav

RATE = 48000


def render(script, seconds, block=256, rate=RATE, options="", status=0):
    Path("score.inscore").write_text(script.replace("~", "/ITL/scene"))
    command = f"render score.inscore --wav out.wav --seconds {seconds} --block {block} --sr {rate} {options}"
    assert main(command.split()) == status
    return read_wav("out.wav")


def at_samples(events):
    """A script that sends `events`, which are messages by sample. One with no address is for ~/s."""
    lines = ["~/timer set layer; ~/timer tempo 240;"]  # a whole note a second
    for sample, messages in events.items():
        listed = ", ".join(each if each[0] in "~/" else f"~/s {each}" for each in messages.split(", "))
        lines.append(f"~/timer watch timeEnter {sample} {RATE} 1000 1 ({listed});")
    return "\n".join(lines)


def timed(content, events, block=256, seconds=0.5, **options):
    return render(f"~/s set sound {content};\n{at_samples(events)}", seconds, block, **options)


def assert_close(frames, expected, tolerance=2e-4):
    assert np.abs(frames - np.reshape(expected, (len(frames), -1))).max() < tolerance


def hertz(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def tone(frequency, seconds, levels=(0.5,), rate=RATE):
    """`levels` are the amplitudes of the harmonics."""
    phase = 2 * np.pi * frequency * np.arange(round(seconds * rate)) / rate
    return sum(level * np.sin(number * phase + number**2 - 1) for number, level in enumerate(levels, 1))


def cut(frames, start, end, rate=RATE):
    return frames[round(start * rate) : round(end * rate), 0]


def pitch_of(samples, rate=RATE):
    """Of the strongest partial, as a MIDI number."""
    size = 1 << 19
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), size))
    return 69 + 12 * np.log2(spectrum.argmax() * rate / size / 440)


def amplitude_at(samples, frequency, rate=RATE):
    window = np.hanning(len(samples))
    turning = np.exp(2j * np.pi * frequency * np.arange(len(samples)) / rate)
    return 2 * abs(samples * window @ turning) / window.sum()


def rms(samples):
    return float(np.sqrt(np.mean(np.square(samples))))


def decibels(ratio):
    return 20 * np.log10(ratio)
