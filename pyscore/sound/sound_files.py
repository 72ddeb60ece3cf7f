"""Reading sound files, compressed ones too."""

import numpy as np
import soundfile

from pyscore.sound.materials.material import Frames

# The libsndfile in pyo's wheel has no FLAC, Ogg or MP3.
PLAIN_SIGNATURES = (b"RIFF", b"RIFX", b"RF64", b"riff", b"FORM", b"caff", b".snd")
_KEPT_BEHIND, _READ_AHEAD = 1 << 14, 1 << 12
_RUN_UP = 1 << 14  # frames decoded before a seek's target, since an MP3 frame depends on earlier ones


def is_compressed(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            return not file.read(4).startswith(PLAIN_SIGNATURES)
    except OSError:  # opening the file as sound will report the error
        return False


class SoundReader(soundfile.SoundFile):  # type: ignore[misc]
    """Reads any range of frames. Raises `soundfile.SoundFileError`."""

    def __init__(self, path: str) -> None:
        super().__init__(path)
        self._position = 0
        self._kept: Frames | None = np.zeros((self.channels, 0), np.float32) if is_compressed(path) else None

    def seekable(self) -> bool:
        """If this were True, soundfile would seek after every read, which leaves gaps in an MP3."""
        return False

    def between(self, low: int, high: int) -> Frames:
        """The frames from `low` to `high`, or to the file's end. Reads may overlap, so decoded frames are
        kept.
        """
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
