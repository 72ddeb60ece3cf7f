"""The pitch, the level and the harmonics of a short stretch of sound."""

import math

import numpy as np

from pyscore.sound.curves import Samples
from pyscore.sound.materials.material import hann

_LOWEST, _HIGHEST = 40.0, 4500.0  # hertz: a double bass's open E, and a piccolo's top C
_QUIETEST = 1e-4  # -80 dB
_LEAST_CLARITY = 0.7
# A shorter period wins if it is this nearly as clear as the best, which may be its multiple.
_NEARLY_AS_CLEAR = 0.93
# Lags are interpolated to this rate, since the peak of a high note falls between samples.
_FINE_RATE = 160_000
_FINE_SECONDS, _FINE_SHARE = 0.005, 0.01
_MOST_PERIODS = 8
_FALL = 0.6  # a pitch is doubted if it falls below this share of the last frequency
_WEAK_FUNDAMENTAL = 0.1  # and if its fundamental has less than this share of the level
_MOST_DOUBTS = 15  # the most frames in a row that are doubted
_PARTIALS_SEARCHED = 24
_STRONG = 0.7  # a partial counts from this share of the strongest, which both notes may have in common


class Analyser:
    """Takes one frame after another, since a change of note can be told only from what came before."""

    def __init__(self, sample_rate: int) -> None:
        self._sample_rate = sample_rate
        self._former: float | None = None
        self._doubts = 0

    def measure(self, samples: Samples, harmonics: int) -> list[float]:
        """Returns the MIDI pitch or 0, the RMS, and the RMS of each harmonic, at the middle of the frame."""
        window = hann(len(samples))
        rms = math.sqrt(float(samples**2 @ window) / float(window.sum()))
        rms = rms if math.isfinite(rms) else 0.0
        frequency = self._frequency(samples := samples - samples.mean(), rms) if rms > _QUIETEST else None
        if frequency is None:
            self._doubts += 1
            return [0.0, rms, *[0.0] * harmonics]
        self._former = frequency
        levels = _levels(samples, self._sample_rate / frequency, harmonics)
        return [69 + 12 * math.log2(frequency / 440), rms, *levels]

    def _frequency(self, samples: Samples, rms: float) -> float | None:
        """Two overlapping notes have a common period at which nothing sounds, so the stronger is taken."""
        found, former, rate = _fundamental(samples, self._sample_rate), self._former, self._sample_rate
        if found is None:
            return None
        if former and found < _FALL * former and self._doubts < _MOST_DOUBTS:
            levels = _levels(samples, rate / found, _PARTIALS_SEARCHED)
            if levels[0] < _WEAK_FUNDAMENTAL * rms:
                self._doubts += 1
                return found * next(n for n, level in enumerate(levels, 1) if level >= _STRONG * max(levels))
        self._doubts = 0
        return found


def _fundamental(samples: Samples, sample_rate: int) -> float | None:
    """Finds the pitch by the peaks of the normalised autocorrelation, as in McLeod and Wyvill's method."""
    count, fineness = len(samples), math.ceil(_FINE_RATE / sample_rate)
    longest = min(math.ceil(sample_rate / _LOWEST) + 2, count * 2 // 3)
    size = 1 << (count + longest).bit_length()
    spectrum = np.fft.rfft(samples.astype(np.float32), size)
    correlation = np.fft.irfft(spectrum.real**2 + spectrum.imag**2, size * fineness)[: longest * fineness]
    summed = np.concatenate([[0], np.cumsum(samples**2)])
    energy = np.sqrt(summed[: -longest - 2 : -1] * (summed[-1] - summed[: longest + 1])) + 1e-3 * summed[-1]
    if not summed[-1] > count * _QUIETEST**2:
        return None
    lags = np.arange(len(correlation)) / fineness
    clarity = correlation * fineness / np.interp(lags, np.arange(longest + 1), energy)
    peaks = np.flatnonzero((clarity[1:-1] > clarity[:-2]) & (clarity[1:-1] >= clarity[2:])) + 1
    first_dip = int(np.argmax(clarity < 0)) or len(clarity)
    peaks = peaks[peaks >= max(first_dip, sample_rate * fineness / _HIGHEST)]
    if not len(peaks) or (best := clarity[peaks].max()) < _LEAST_CLARITY:
        return None
    period = _top(clarity, int(peaks[np.argmax(clarity[peaks] >= _NEARLY_AS_CLEAR * best)]))
    # A high note is measured more finely over several periods.
    periods = min(max(int(_FINE_SECONDS * sample_rate * fineness / period), 1), _MOST_PERIODS)
    several = _top(clarity, int(peaks[np.abs(peaks - periods * period).argmin()])) / periods
    return sample_rate * fineness / (several if abs(several / period - 1) < _FINE_SHARE else period)


def _top(clarity: Samples, peak: int) -> float:
    before, at, after = map(float, clarity[peak - 1 : peak + 2])
    return peak + (before - after) / (2 * (before - 2 * at + after))


def _levels(samples: Samples, period: float, harmonics: int) -> list[float]:
    """The RMS of each harmonic. Under a Hann window of whole periods, no harmonic leaks into another."""
    if not harmonics:
        return []
    length = period * min(max(int(len(samples) / period), 1), _MOST_PERIODS)
    middle, reach = len(samples) // 2, min(int(length / 2), (len(samples) - 1) // 2)
    times = np.arange(-reach, reach + 1)
    window = np.cos(times * (np.pi / length)) ** 2
    turn = np.exp(times * (2j * np.pi / period))
    turned = samples[middle - reach : middle + reach + 1] * window * (math.sqrt(2) / window.sum()) + 0j
    levels = []
    for number in range(1, harmonics + 1):
        turned *= turn
        levels.append(float(abs(turned.sum())) if 2 * number < period else 0.0)
    return levels
