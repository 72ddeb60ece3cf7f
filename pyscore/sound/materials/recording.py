"""Reads any stretch of a sound file, at any speed. The file is streamed, so it may be of any length."""

import numpy as np
import soundfile

from pyscore.sound.materials.material import Frames, Grains
from pyscore.sound.sound_files import SoundReader

_PIECE = 2048


class Recording:
    def __init__(self, path: str, sample_rate: int, *, loop_from: float | None = None) -> None:
        try:
            self._file = SoundReader(path)
        except soundfile.SoundFileError:
            raise ValueError(f"cannot read the sound file {path}") from None
        self.sample_rate = sample_rate
        self.channels: int = self._file.channels
        self._length: int = self._file.frames
        self._file_rate: int = self._file.samplerate
        self.seconds = self._length / self._file_rate
        self._loop_start: int | None = None
        if loop_from is not None and self._length:
            self._loop_start = round(loop_from * self._file_rate) % self._length

    def read(self, second: float, count: int, speed: float = 1.0) -> Frames:
        """`count` samples at the engine's rate. What lies outside the file is silent, unless it loops."""
        start, step = second * self._file_rate, speed * self._file_rate / self.sample_rate
        if step == 1:
            return self._frames(round(start), count)
        first = int(start // 1)
        places = start - first + np.arange(count) * step
        whole = places.astype(np.intp)
        frames = self._frames(first - 1, int(whole[-1]) + 4)
        a, b, c, d = (frames.take(whole + shift, axis=1) for shift in range(4))
        share = (places - whole).astype(np.float32)
        cubic: Frames = b + 0.5 * share * (
            c - a + share * (2 * a - 5 * b + 4 * c - d + share * (3 * (b - c) + d - a))
        )
        return cubic

    def _frames(self, first: int, count: int) -> Frames:
        if self._loop_start is None:
            return self._straight(first, count)
        start, span = self._loop_start, self._length - self._loop_start
        into = (first - start) % span
        if span < count:
            return self._straight(start, span).take(np.arange(into, into + count) % span, axis=1)
        frames = self._straight(start + into, count)
        if (over := into + count - span) > 0:
            frames[:, -over:] = self._straight(start, over)
        return frames

    def _straight(self, first: int, count: int) -> Frames:
        frames = np.zeros((self.channels, count), np.float32)
        low, high = max(first, 0), min(first + count, self._length)
        if low < high:
            found = self._file.between(low, high)
            frames[:, low - first : low - first + found.shape[1]] = found
        return frames


class Loop(Grains):
    """Plays a recording straight through, or in a loop. pyo's player misreads loops shorter than a block."""

    def __init__(self, recording: Recording, second: float, speed: float) -> None:
        super().__init__(recording.channels)
        self._recording, self._second, self._speed = recording, second, speed

    def grain(self, index: int) -> tuple[Frames, int]:
        second = self._second + index * self._speed / self._recording.sample_rate
        return self._recording.read(second, _PIECE, self._speed), _PIECE
