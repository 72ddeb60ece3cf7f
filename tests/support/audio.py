"""WAV files, and a score of clicks whose samples are worked out without the product."""

import wave
from fractions import Fraction
from itertools import accumulate, cycle, islice

import numpy as np

TEMPOS = ["233.17", "401.3", "187.77", "613", "299.99", "1021.7", "353.11"]


def read_wav(path):
    """Frames by channels, from -1 to 1."""
    with wave.open(str(path)) as file:
        width, channels = file.getsampwidth(), file.getnchannels()
        data = np.frombuffer(file.readframes(file.getnframes()), np.uint8).reshape(-1, width)
    padded = np.zeros((len(data), 4), np.uint8)
    padded[:, 4 - width :] = data
    return padded.view("<i4").reshape(-1, channels) / 2**31


def write_wav(path, samples, sample_rate=48000):
    samples = np.asarray(samples).reshape(len(samples), -1)
    with wave.open(str(path), "wb") as file:
        file.setparams((samples.shape[1], 2, sample_rate, 0, "NONE", ""))
        file.writeframes(np.rint(samples * 32768).astype("<i2").tobytes())


def click_score(count):
    """`event GO` plays `count` clicks, 1/96 of a whole note apart, with a new tempo after each."""
    lines = ["/ITL/scene/tick set sound click;", "/ITL/scene/time set rect 1 1;"]
    for index, tempo in enumerate(islice(cycle(TEMPOS[1:] + TEMPOS[:1]), count), 1):
        messages = f"/ITL/scene/tick start, /ITL/scene/time tempo {tempo}"
        lines.append(f"/ITL/scene/time watch timeEnter {index} 96 {index + 1} 96 ({messages});")
    lines.append(f"/ITL/scene/time watch timeLeave 0 1 {count + 1} 96 (localhost:{{port}}/done);")
    lines.append(f"/ITL/scene/time watch GO (/ITL/scene/time tempo {TEMPOS[0]});")
    return "\n".join(lines)


def click_instants(count):
    return list(accumulate(Fraction(240, 96) / Fraction(tempo) for tempo in islice(cycle(TEMPOS), count)))
