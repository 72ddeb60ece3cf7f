"""A recording at any pace and constant pitch: a phase vocoder with its phases locked to the peaks."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyscore.sound.materials.material import Frames, Grains, hann
from pyscore.sound.materials.recording import Recording

_FRAME_SECONDS = 0.064  # a longer frame smears attacks, and a shorter one blurs the notes of a low chord
_OVERLAP = 4
_WINDOW_SUM = 1.5  # of a squared Hann window, at that overlap
_ATTACK = 9.0  # a peak whose power grows by this much in one hop is a new sound

_Spectrum = NDArray[np.complexfloating[Any, Any]]


class Vocoder(Grains):
    """`place` gives the recording's second for an index. Each grain asks it anew, so nothing drifts.

    At the recording's own pace the phases are never turned, so the recording comes out unchanged.
    """

    def __init__(
        self, recording: Recording, place: Callable[[int], float], pitch: float, holds: bool
    ) -> None:
        self._hop = 128 * max(1, round(_FRAME_SECONDS * recording.sample_rate / _OVERLAP / 128))
        self._size = self._hop * _OVERLAP
        super().__init__(recording.channels, first=self._hop - self._size)
        self._recording, self._place, self._pitch = recording, place, pitch
        self._sample_seconds = pitch / recording.sample_rate
        frame_seconds = self._size * self._sample_seconds
        self._last_place = (
            max(recording.seconds - frame_seconds / 2, recording.seconds / 2) if holds else np.inf
        )
        self._former: _Spectrum | None = None
        self._turn = np.ones(self._size // 2 + 1, np.complex64)

    def grain(self, index: int) -> tuple[Frames, int]:
        size, hop, window = self._size, self._hop, hann(self._size)
        middle = min(self._place(index + size // 2), self._last_place)
        samples = self._recording.read(
            middle - (size // 2 + hop) * self._sample_seconds, size + hop, self._pitch
        )
        spectrum = np.fft.rfft(samples[:, hop:] * window)
        if self._former is not None:
            self._turn_phases(spectrum, np.fft.rfft(samples[:, :size] * window), self._former)
        self._former = spectrum
        grain: Frames = np.fft.irfft(spectrum * self._turn) * (window / _WINDOW_SUM)
        return grain, hop

    def _turn_phases(self, spectrum: _Spectrum, a_hop_before: _Spectrum, former: _Spectrum) -> None:
        """Turn each peak so that it carries on from the former frame. All channels turn alike."""
        power = (np.abs(spectrum) ** 2).sum(axis=0)
        peaks = np.flatnonzero((power[1:-1] > power[:-2]) & (power[1:-1] >= power[2:])) + 1
        if not len(peaks):
            self._turn[:] = 1
            return
        before = former[:, peaks]
        angles = np.angle(self._turn[peaks] * (before * a_hop_before[:, peaks].conj()).sum(axis=0))
        angles[power[peaks] > _ATTACK * (np.abs(before) ** 2).sum(axis=0)] = 0
        widths = np.diff((peaks[1:] + peaks[:-1] + 1) // 2, prepend=0, append=len(power))
        self._turn = np.repeat(np.exp(1j * angles), widths)
