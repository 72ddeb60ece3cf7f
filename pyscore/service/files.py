"""The files that a score names."""

import os
import unicodedata
from collections.abc import Sequence
from pathlib import Path

import soundfile

from pyscore.scene import Image, Refusal
from pyscore.service.drafts import write_whole
from pyscore.service.image_files import ImageFiles
from pyscore.service.ports import CannotStart

LARGEST_FILE = 128 << 20
# The libsndfile in pyo's wheel has no FLAC, Ogg or MP3.
_SOUND_SIGNATURES = (b"RIFF", b"RIFX", b"RF64", b"riff", b"FORM", b"caff", b".snd")


def require_files(paths: Sequence[Path]) -> None:
    for path in paths:
        if not path.is_file():
            raise CannotStart(
                f"cannot read {path}: {'it is not a file' if path.exists() else 'no such file'}"
            )


class LocalFiles:
    """A relative path is tried in its origin's folders, in the piece's folder, and in the working one."""

    def __init__(self, piece: Path | None = None, *, writes: bool = True) -> None:
        self.images = ImageFiles()
        self._writes = writes
        self._piece = piece.resolve() if piece else None

    def locate(self, name: str, folders: tuple[Path, ...], confined: bool) -> Path:
        if "://" in name:
            raise Refusal(f"cannot read {name}: addresses on the web are not supported")
        starts = dict.fromkeys((*folders, *filter(None, [self._piece]), Path.cwd()))
        # macOS and Windows spell accents and separators differently, and pieces travel.
        spellings = dict.fromkeys(
            (name, *(unicodedata.normalize(form, name.replace("\\", "/")) for form in ("NFC", "NFD")))
        )
        try:
            candidates = [(start / spelling).resolve() for start in starts for spelling in spellings]
            if confined:
                candidates = [path for path in candidates if self._piece and path.is_relative_to(self._piece)]
                if not candidates:
                    raise Refusal(f"cannot read {name}: another machine may read only the piece's folder")
            found = next((path for path in candidates if path.exists()), None)
        except (OSError, ValueError, RuntimeError) as error:
            raise Refusal(f"cannot read {name}: {getattr(error, 'strerror', None) or error}") from None
        if not found:
            raise Refusal(f"cannot find {name}: there is no {self.display_name(candidates[0])}")
        return found

    def locate_new(self, name: str, folders: tuple[Path, ...], confined: bool) -> Path:
        try:
            path = (next(iter(folders), self._piece or Path.cwd()) / name).resolve()
        except (OSError, ValueError, RuntimeError) as error:
            raise Refusal(f"cannot write {name}: {getattr(error, 'strerror', None) or error}") from None
        if confined and not (self._piece and path.is_relative_to(self._piece)):
            raise Refusal(f"cannot write {name}: another machine may write only in the piece's folder")
        return path

    def write(self, path: Path, data: bytes) -> None:
        if self._writes:
            write_whole(path, data)

    def read(self, path: Path) -> bytes:
        self._require_size(path, self._status(path))
        return self._start_of(path, LARGEST_FILE)

    def image(self, path: Path) -> Image:
        status = self._status(path)
        self._require_size(path, status)
        return self.images.get(path, status, self.display_name(path))

    def sound_seconds(self, path: Path) -> float:
        self._status(path)
        name = self.display_name(path)
        if not self._start_of(path, 4).startswith(_SOUND_SIGNATURES):
            raise Refusal(f"cannot play {name}: it is not a WAV, AIFF or CAF file")
        try:
            return float(soundfile.info(str(path)).duration)
        except soundfile.LibsndfileError as error:
            raise Refusal(f"cannot play {name}: it is damaged ({error.error_string.rstrip('.')})") from None

    def display_name(self, path: Path) -> str:
        here = Path.cwd()
        return str(path.relative_to(here) if path.is_relative_to(here) else path)

    def _status(self, path: Path) -> os.stat_result:
        if not path.is_file():  # a pipe or a device would block for ever
            raise Refusal(f"cannot read {self.display_name(path)}: it is not a file")
        return path.stat()

    def _require_size(self, path: Path, status: os.stat_result) -> None:
        if status.st_size > LARGEST_FILE:
            raise Refusal(f"cannot read {self.display_name(path)}: it is over {LARGEST_FILE >> 20} MB")

    def _start_of(self, path: Path, size: int) -> bytes:
        try:
            with path.open("rb") as file:
                return file.read(min(size, path.stat().st_size))
        except OSError as error:
            raise Refusal(f"cannot read {self.display_name(path)}: {error.strerror}") from None
