"""Seeded noise, so that one voice's samples depend on no other's."""

import numpy as np

from pyscore.sound.materials.material import Frames, Grains, Values, hann

_SIZE = 4096
_LOWEST = 20.0  # hertz; the spectrum is flat below this
_RMS = 0.25  # low enough that the noise seldom passes full scale


class SeededNoise(Grains):
    """Power falls with frequency to the power of `slope`."""

    def __init__(self, slope: float, sample_rate: int) -> None:
        super().__init__(1, first=-_SIZE // 2)
        shape = np.maximum(np.fft.rfftfreq(_SIZE, 1 / sample_rate), _LOWEST) ** (-slope / 2)
        self._shape = shape * (_RMS / np.sqrt(np.mean(shape**2)))
        self._window = np.sqrt(hann(_SIZE))

    def begin(self, seed: int, values: Values) -> None:
        self._random = np.random.default_rng(seed)

    def grain(self, index: int) -> tuple[Frames, int]:
        white = np.fft.rfft(self._random.standard_normal((1, _SIZE)))
        return (np.fft.irfft(white * self._shape) * self._window).astype(np.float32), _SIZE // 2
