"""Images and long texts on the disk, by their SHA-256. A file counts only if it has that hash."""

import contextlib
import hashlib
import os
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from pyscore.display.bitmaps import Bitmap
from pyscore.net.display_protocol import Content

LARGEST_CACHE = 1 << 30
_OURS = re.compile(r"[0-9a-f]{64}(\..*\.part)?")

Value = str | Bitmap


class Cache:
    """Every call may block. If the folder cannot be written to, all is simply fetched again."""

    def __init__(self, folder: Path, largest: int = LARGEST_CACHE) -> None:
        self._folder, self._largest = folder, largest
        self._unpruned = largest

    def load(self, content: Content) -> Value | None:
        path = self._folder / content.digest
        try:
            if path.stat().st_size != content.size or not _match(content, [data := path.read_bytes()]):
                return None
            with contextlib.suppress(OSError):
                os.utime(path)
        except OSError:
            return None
        return Bitmap(path) if content.is_image else _text(data)

    def store(self, content: Content, pieces: Sequence[bytes]) -> Value | None:
        """None if the pieces are not what they are said to be."""
        if not _match(content, pieces):
            return None
        path = self._write(content, pieces)
        return Bitmap(path or b"".join(pieces)) if content.is_image else _text(b"".join(pieces))

    def _write(self, content: Content, pieces: Sequence[bytes]) -> Path | None:
        try:
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            self._unpruned += content.size
            if self._unpruned > self._largest / 16:
                self._prune(self._largest - content.size)
            handle, draft = tempfile.mkstemp(".part", f"{content.digest}.", self._folder)
            try:
                with open(handle, "wb") as file:
                    file.writelines(pieces)
                return Path(draft).replace(self._folder / content.digest)
            finally:
                Path(draft).unlink(missing_ok=True)
        except OSError:
            return None

    def _prune(self, room: int) -> None:
        """Those that were used longest ago go first."""
        self._unpruned = 0
        with contextlib.suppress(FileNotFoundError):  # another display is doing the same
            files = [(path.stat(), path) for path in self._folder.iterdir() if _OURS.fullmatch(path.name)]
            for status, path in sorted(files, key=lambda file: -file[0].st_mtime):
                room -= max(status.st_size, 4096)
                if room < 0:
                    path.unlink()


def _match(content: Content, pieces: Sequence[bytes]) -> bool:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.hexdigest() == content.digest


def _text(data: bytes) -> str:
    return data.replace(b"\0", b"").decode(errors="replace")
