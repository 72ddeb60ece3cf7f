"""Finds, reads and writes the files that a score names, within the rights of each message's origin."""

import os
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

import soundfile

from pyscore.features.application.log import TEXT_LOG
from pyscore.features.graphics.exporting import PICTURES
from pyscore.features.saving.saved_scenes import SAVED_SCENE
from pyscore.features.timelines.storage import INTERACTIVE_SCORE
from pyscore.scene import Image, Origin, Refusal
from pyscore.scene.ports import FileFormat
from pyscore.service import CannotStart
from pyscore.service.background import Background
from pyscore.service.files.formats import SCRIPT, TEXT
from pyscore.service.files.media import ImageFiles, draw_waveform, image_in
from pyscore.service.files.writing import format_at, require_format, require_unread, write_atomically
from pyscore.sound.sound_files import PLAIN_SIGNATURES

LARGEST_FILE = 128 << 20
_MOST_REMEMBERED = 10_000
_WITHOUT_TRUST = "unless it is run with --trust"

Stamp: TypeAlias = tuple[int, int, int] | None  # None if there is no such file


def require_files(paths: Sequence[Path]) -> None:
    for path in paths:
        if not path.is_file():
            raise CannotStart(
                f"cannot read {path}: {'it is not a file' if path.exists() else 'no such file'}"
            )


class LocalFiles:
    """A relative path is tried in its origin's folders, then the piece's folder, then the working folder."""

    def __init__(
        self,
        piece: Path | None = None,
        *,
        scores: Sequence[Path] = (),
        writes: bool = True,
        trust: bool = False,
        background: Background | None = None,
    ) -> None:
        """The first of `scores` is in the piece's folder. No score may overwrite one that is yet to load."""
        self._background = background or Background()
        self.images = ImageFiles(self._background)
        self.seen: dict[Path, Stamp] = {}  # each file that the score looked for, with its stamp at that time
        self.written: set[Path] = set()
        self.opened = set(scores)  # the files that this run reads
        self.trust, self._writes = trust, writes
        self.piece = piece.resolve() if piece else scores[0].parent.resolve() if scores else None

    @property
    def sources(self) -> dict[Path, Stamp]:
        return {
            path: stamp for path, stamp in self.seen.items() if path not in self.written and not path.is_dir()
        }

    def locate(self, name: str, folders: tuple[Path, ...], origin: Origin) -> Path:
        if "://" in name:
            raise Refusal(f"cannot read {name}: addresses on the web are not supported")
        starts = dict.fromkeys((*folders, *filter(None, [self.piece]), Path.cwd()))
        # macOS and Windows spell accents and separators differently, and pieces move between systems.
        spellings = dict.fromkeys(
            (name, *(unicodedata.normalize(form, name.replace("\\", "/")) for form in ("NFC", "NFD")))
        )
        try:
            candidates = [(start / spelling).resolve() for start in starts for spelling in spellings]
            candidates = [path for path in candidates if self._is_accessible(path, origin)]
            if not candidates:
                raise Refusal(
                    f"cannot read {name}: {_confined_party(origin)} may read only the piece's folder"
                )
            found = next((path for path in candidates if path.exists()), None)
        except (OSError, ValueError, RuntimeError) as error:
            raise Refusal(f"cannot read {name}: {getattr(error, 'strerror', None) or error}") from None
        if (path := found or candidates[0]) in self.seen or len(self.seen) < _MOST_REMEMBERED:
            self.seen[path] = stamp_of(path)
        if not found:
            raise Refusal(f"cannot find {name}: {_where_searched(candidates)}")
        return found

    def locate_new(self, name: str, folders: tuple[Path, ...], origin: Origin) -> Path:
        try:
            path = (next(iter(folders), self.piece or Path.cwd()) / name).resolve()
            path.exists()
        except (OSError, ValueError, RuntimeError) as error:
            raise Refusal(f"cannot write {name}: {getattr(error, 'strerror', None) or error}") from None
        if not self._is_accessible(path, origin):
            raise Refusal(
                f"cannot write {name}: {_confined_party(origin)} may write only in the piece's folder"
            )
        return path

    def require_writable(
        self, path: Path, written: FileFormat, origin: Origin, *, is_reopened: bool = False
    ) -> None:
        name, is_outside = self.display_name(path), self._is_outside(path, origin)
        is_remote = origin.confined and origin.fence is None
        if path.suffix.lower() not in written.suffixes and (origin.confined or is_outside):
            advice = "" if origin.confined else f" outside the score's folder, {_WITHOUT_TRUST}"
            raise Refusal(
                f"cannot write {name}: the name must end in {' or '.join(written.suffixes)}{advice}"
            )
        is_ours = path in self.written
        if is_remote and written != INTERACTIVE_SCORE and path.exists() and not is_ours:
            raise Refusal(f"cannot write {name}: another machine may not replace a file from before this run")
        if not (found := format_at(path, name)):
            return
        if not (is_ours or is_reopened or found == SAVED_SCENE):  # a scene is saved in order to be loaded
            require_unread(path, name, self.opened)
        is_log = found == TEXT_LOG and path.suffix.lower() == ".log"  # any text may be named .txt
        if is_outside and not (is_ours or is_log or found in (SAVED_SCENE, *PICTURES.values())):
            rule = "a score replaces only saved scenes, pictures and .log files outside its folder"
            raise Refusal(f"cannot write {name}: {rule}, {_WITHOUT_TRUST}")
        is_text = found in (TEXT, TEXT_LOG) and written in (SAVED_SCENE, TEXT_LOG)
        if not (is_text and (self.trust or is_ours)):
            require_format(name, SAVED_SCENE if (found, written) == (SCRIPT, SAVED_SCENE) else found, written)

    def exists(self, path: Path) -> bool:
        return path.exists()

    def is_folder(self, path: Path) -> bool:
        return path.is_dir()

    def write(self, path: Path, data: bytes) -> None:
        if path.exists() and not path.is_file():  # a pipe would block for ever
            what = "a folder" if path.is_dir() else "not a file"
            raise Refusal(f"cannot write {self.display_name(path)}: it is {what}")
        if self._writes:
            write_atomically(path, data)
        self.written.add(path)

    def read(self, path: Path) -> bytes:
        self._require_size(path, self._status(path))
        return self._start_of(path, LARGEST_FILE)

    def image(self, path: Path) -> Image:
        status = self._status(path)
        self._require_size(path, status)
        return self.images.get(path, status, self.display_name(path))

    def image_in(self, data: bytes) -> Image:
        return image_in(data)

    def sound_seconds(self, path: Path, *, is_for_pyo: bool = False) -> float:
        self._status(path)
        name, signature = self.display_name(path), self._start_of(path, 4)
        if is_for_pyo and not signature.startswith(PLAIN_SIGNATURES):
            raise Refusal(f"cannot play {name}: it is not a WAV, AIFF or CAF file")
        try:
            return float(soundfile.info(str(path)).duration)
        except soundfile.LibsndfileError as error:
            if not signature.startswith(PLAIN_SIGNATURES):
                raise Refusal(
                    f"cannot play {name}: it is not a WAV, AIFF, CAF, FLAC, Ogg or MP3 file"
                ) from None
            raise Refusal(f"cannot play {name}: it is damaged ({error.error_string.rstrip('.')})") from None

    def waveform(self, path: Path, answer: Callable[[str], None]) -> None:
        self._background.run(partial(draw_waveform, path, stamp_of(path)), answer)

    def display_name(self, path: Path) -> str:
        here = Path.cwd()
        return str(path.relative_to(here) if path.is_relative_to(here) else path)

    def _is_accessible(self, path: Path, origin: Origin) -> bool:
        folders = filter(None, (self.piece, *(origin.fence or ())))
        return not origin.confined or any(map(path.is_relative_to, folders))

    def _is_outside(self, path: Path, origin: Origin) -> bool:
        """Whether the path is outside the score's folder. The user's own messages may write anywhere."""
        if self.trust or not (origin.score_folder or origin.confined):
            return False
        return not any(
            map(path.is_relative_to, filter(None, (origin.score_folder or self.piece, Path.cwd())))
        )

    def _status(self, path: Path) -> os.stat_result:
        if not path.is_file():  # a pipe or a device would block for ever
            raise Refusal(f"cannot read {self.display_name(path)}: it is not a file")
        self.opened.add(path)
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


def _where_searched(candidates: Sequence[Path]) -> str:
    folders = list(dict.fromkeys(path.parent for path in candidates))
    if not (searched := [folder for folder in folders if folder.is_dir()]):
        return f"there is no folder {folders[0]}"
    return f"it is not in {' or '.join(map(str, searched))}"


def _confined_party(origin: Origin) -> str:
    return "another machine" if origin.fence is None else "JavaScript"


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


class ChangeDetector:
    """Reports a change once two checks in a row find the same stamp, since saving a file takes time."""

    def __init__(self) -> None:
        self._unsettled: dict[Path, Stamp] = {}

    def changed(self, known: Mapping[Path, Stamp]) -> dict[Path, Stamp]:
        former = self._unsettled
        self._unsettled = {path: now for path, stamp in known.items() if (now := stamp_of(path)) != stamp}
        return {path: stamp for path, stamp in self._unsettled.items() if former.get(path, ()) == stamp}
