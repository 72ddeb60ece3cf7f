"""Caches of the score's images and long texts, by their SHA-256: one on the disk, and one in memory."""

import contextlib
import hashlib
import os
import re
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from pyscore.net.display_protocol import Content

LARGEST_CACHE = 1 << 30
_OWN_FILE = re.compile(r"[0-9a-f]{64}(\..*\.part)?")
_SOFT_LIMIT, _HARD_LIMIT = 128 << 20, 2 << 30  # bytes in memory


class Image(Protocol):
    @property
    def memory(self) -> int:
        """The bytes that the image occupies."""


Value = str | Image


class ImageFile(NamedTuple):
    """An image that is not decoded. `source` is its file in the cache, or its bytes if that write failed."""

    source: Path | bytes

    @property
    def memory(self) -> int:
        return len(self.source) if isinstance(self.source, bytes) else 0

    def read(self) -> bytes:
        return self.source if isinstance(self.source, bytes) else self.source.read_bytes()


class DiskCache:
    """A file is used only if it has the hash that it is named by.

    Every call may block, so the fetcher makes them in threads, where `load_image` runs too. If the folder
    cannot be written to, the contents are fetched again at the next run.
    """

    def __init__(
        self,
        folder: Path,
        load_image: Callable[[Path | bytes], Image] = ImageFile,
        largest: int = LARGEST_CACHE,
    ) -> None:
        self._folder, self._load_image, self._largest = folder, load_image, largest
        self._unpruned = largest

    def load(self, content: Content) -> Value | None:
        path = self._folder / content.digest
        try:
            if path.stat().st_size != content.size or not _has_hash(content, [data := path.read_bytes()]):
                return None
            with contextlib.suppress(OSError):
                os.utime(path)
        except OSError:
            return None
        return self._load_image(path) if content.is_image else _text(data)

    def store(self, content: Content, pieces: Sequence[bytes]) -> Value | None:
        """Returns None if the pieces do not have the content's hash."""
        if not _has_hash(content, pieces):
            return None
        path = self._write(content, pieces)
        return self._load_image(path or b"".join(pieces)) if content.is_image else _text(b"".join(pieces))

    def _write(self, content: Content, pieces: Sequence[bytes]) -> Path | None:
        try:
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            self._unpruned += content.size
            if self._unpruned > self._largest / 16:
                self._prune(self._largest - content.size)
            handle, partial = tempfile.mkstemp(".part", f"{content.digest}.", self._folder)
            try:
                with open(handle, "wb") as file:
                    file.writelines(pieces)
                return Path(partial).replace(self._folder / content.digest)
            finally:
                Path(partial).unlink(missing_ok=True)
        except OSError:
            return None

    def _prune(self, room: int) -> None:
        """Deletes the least recently used files, until the rest fit in `room` bytes."""
        self._unpruned = 0
        with contextlib.suppress(FileNotFoundError):  # another display may be pruning too
            files = [(path.stat(), path) for path in self._folder.iterdir() if _OWN_FILE.fullmatch(path.name)]
            for status, path in sorted(files, key=lambda file: -file[0].st_mtime):
                room -= max(status.st_size, 4096)
                if room < 0:
                    path.unlink()


def _has_hash(content: Content, pieces: Sequence[bytes]) -> bool:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.hexdigest() == content.digest


def _text(data: bytes) -> str:
    return data.replace(b"\0", b"").decode(errors="replace")


class MemoryCache:
    """Above the soft limit, unused contents are dropped. Above the hard limit, nothing more is fetched."""

    def __init__(self, soft_limit: int = _SOFT_LIMIT, hard_limit: int = _HARD_LIMIT) -> None:
        self.images: dict[str, Any] = {}  # by digest, as the disk cache's `load_image` made them
        self.texts: dict[str, str] = {}
        self._soft_limit, self._hard_limit = soft_limit, hard_limit
        self._sizes: dict[Content, int] = {}
        self._total = 0

    def __contains__(self, content: Content) -> bool:
        return content in self._sizes

    @property
    def is_full(self) -> bool:
        return self._total > self._hard_limit

    def add(self, content: Content, value: Value) -> None:
        if content in self:
            return
        if isinstance(value, str):
            self.texts[content.digest] = value
        else:
            self.images[content.digest] = value
        size = self._sizes[content] = len(value) if isinstance(value, str) else value.memory
        self._total += size

    def evict(self, digests_in_use: Callable[[], set[str]]) -> None:
        """Drops unused contents, oldest first, until the rest are within the soft limit."""
        if self._total <= self._soft_limit:
            return
        used = digests_in_use()
        for content in [each for each in self._sizes if each.digest not in used]:
            if self._total > self._soft_limit:
                self._total -= self._sizes.pop(content)
                del (self.images if content.is_image else self.texts)[content.digest]
