"""Reading sound files, compressed ones too."""

import numpy as np
import soundfile

from pyscore.sound.materials.material import Frames

# The libsndfile in pyo's wheel has no FLAC, Ogg or MP3.
PLAIN_SIGNATURES = (b"RIFF", b"RIFX", b"RF64", b"riff", b"FORM", b"caff", b".snd")
_KEPT_BEHIND, _READ_AHEAD = 1 << 14, 1 << 12
_RUN_UP = 1 << 14  # frames, since those of an MP3 lean on the ones before


def is_compressed(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            return not file.read(4).startswith(PLAIN_SIGNATURES)
    except OSError:  # opening it as sound will report that
        return False


class SoundReader(soundfile.SoundFile):  # type: ignore[misc]
    """Raises `soundfile.SoundFileError`."""

    def __init__(self, path: str) -> None:
        super().__init__(path)
        self._position = 0
        self._kept: Frames | None = np.zeros((self.channels, 0), np.float32) if is_compressed(path) else None

    def seekable(self) -> bool:
        """Or the library seeks after every read, and an MP3 has gaps."""
        return False

    def between(self, low: int, high: int) -> Frames:
        """Fewer, if the file ends first. Reads may overlap, so what was last decoded is kept."""
        kept, end = self._kept, self._position
        if kept is None:
            return self._from(low, high - low)
        if not end - kept.shape[1] <= low <= end:
            first = max(low - _RUN_UP, 0)
            kept = self._from(first, high - first + _READ_AHEAD)
        elif high > end:
            behind = kept[:, -(end - low + _KEPT_BEHIND) :]
            kept = np.concatenate([behind, self._from(end, high - end + _READ_AHEAD)], axis=1)
        self._kept, start = kept, self._position - kept.shape[1]
        return kept[:, low - start : high - start]

    def _from(self, first: int, count: int) -> Frames:
        if first != self._position:
            self.seek(first)
        found: Frames = self.read(count, "float32", always_2d=True).T
        self._position = first + found.shape[1]
        return found
