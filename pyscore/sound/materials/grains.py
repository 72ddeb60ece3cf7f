"""Materials that are sums of overlapping grains: a granulated recording, and noise."""

import math

import numpy as np

from pyscore.sound.materials.material import Frames, Grains, Values, hann
from pyscore.sound.materials.recording import Recording

_HANN_POWER = 0.375
_UNEVENNESS = 0.3  # the gaps between grains vary by this share, or the grains would hum at their own rate

_NOISE_SIZE = 4096
_NOISE_LOWEST = 20.0  # hertz; the spectrum is flat below this
_NOISE_RMS = 0.25  # low enough that the noise seldom passes full scale


class GrainCloud(Grains):
    """Grains taken from around a reading head."""

    def __init__(self, recording: Recording, second: float, *, holds: bool) -> None:
        super().__init__(recording.channels)
        self._recording, self._head, self._holds = recording, second, holds

    def begin(self, seed: int, values: Values) -> None:
        self._random, self._values = np.random.default_rng(seed), values

    def grain(self, index: int) -> tuple[Frames, int]:
        recording, rate = self._recording, self._recording.sample_rate
        speed, transpose, seconds, density, spread = (
            self._values(name, index) for name in ("speed", "transpose", "grain", "density", "spread")
        )
        pitch, (stray, unevenness) = 2 ** (transpose / 12), self._random.uniform(-1, 1, 2).tolist()
        start = self._head + stray * spread
        if self._holds:
            last = max(recording.seconds - seconds * pitch, 0)
            self._head = min(max(self._head, 0), last)
            start = min(abs(last - abs(last - self._head - stray * spread)), last)  # reflected at both ends
        length, step = round(seconds * rate), max(1, round(rate / density * (1 + _UNEVENNESS * unevenness)))
        self._head += speed * step / rate
        level = 1 / math.sqrt(max(1, density * seconds * _HANN_POWER))
        return recording.read(start, length, pitch) * (hann(length) * level), step


class SeededNoise(Grains):
    """Seeded, so that no voice's samples depend on another's. Power falls as frequency ** -slope."""

    def __init__(self, slope: float, sample_rate: int) -> None:
        super().__init__(1, first=-_NOISE_SIZE // 2)
        shape = np.maximum(np.fft.rfftfreq(_NOISE_SIZE, 1 / sample_rate), _NOISE_LOWEST) ** (-slope / 2)
        self._shape = shape * (_NOISE_RMS / np.sqrt(np.mean(shape**2)))
        self._window = np.sqrt(hann(_NOISE_SIZE))

    def begin(self, seed: int, values: Values) -> None:
        self._random = np.random.default_rng(seed)

    def grain(self, index: int) -> tuple[Frames, int]:
        white = np.fft.rfft(self._random.standard_normal((1, _NOISE_SIZE)))
        return (np.fft.irfft(white * self._shape) * self._window).astype(np.float32), _NOISE_SIZE // 2
