"""Writing files safely: which older files an output may replace, and replacing them atomically."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pyscore.boxes.files.reading import LONGEST_PROLOGUE
from pyscore.features.application.log import TEXT_LOG
from pyscore.scene import Refusal
from pyscore.scene.ports import FileFormat
from pyscore.service.files.formats import TEXT, format_of


def is_same_file(path: Path, other: Path) -> bool:
    """Sees through links, and through file systems that ignore case."""
    with contextlib.suppress(OSError):
        return path.samefile(other)
    with contextlib.suppress(OSError, RuntimeError):
        return path.resolve() == other.resolve()
    return False


def format_at(path: Path, name: str) -> FileFormat | None:
    """The format of the file at `path`. None means nothing to lose: no file, an empty file, or a device."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            start = file.read(LONGEST_PROLOGUE)
    except OSError as error:
        raise Refusal(f"cannot write {name}: {error.strerror}") from None
    return format_of(start, path.resolve().suffix) if start else None


def require_unread(path: Path, name: str, sources: Iterable[Path]) -> None:
    if any(is_same_file(path, source) for source in sources):
        raise Refusal(f"cannot write {name}: this run reads that file; give another name")


def require_format(name: str, found: FileFormat, written: FileFormat) -> None:
    if found != written:
        title = (TEXT if found == TEXT_LOG else found).title
        raise Refusal(f"{name} holds something else: {title}, and not {written.title}; give another name")


def require_replaceable(target: Path, written: FileFormat, sources: Iterable[Path] = ()) -> None:
    """Raise `Refusal` unless a command's output may replace the file at `target`."""
    if found := format_at(target, str(target)):
        require_unread(target, str(target), sources)
        require_format(str(target), found, written)


@contextmanager
def writing(target: Path) -> Iterator[None]:
    """Turn an OSError into a `Refusal` that names the file, since errors such as a full disk name none."""
    try:
        yield
    except OSError as error:
        raise Refusal(f"cannot write {target}: {error.strerror}") from None


@contextmanager
def temporary_for(target: Path) -> Iterator[Path]:
    """Give a temporary path that replaces `target` on success. A device or a pipe is written directly."""
    with writing(target):
        if target.exists() and not target.is_file() and not target.is_dir():
            yield target
            return
        final = Path(os.path.realpath(target))
        if final.is_dir():
            raise Refusal(f"cannot write {target}: it is a folder")
        temporary = final.with_name(f".{final.name}.{os.getpid()}.part")
        try:
            temporary.touch()
            yield temporary
            if final.exists():
                shutil.copymode(final, temporary)
            temporary.replace(final)
        finally:
            temporary.unlink(missing_ok=True)


def write_atomically(target: Path, data: bytes) -> None:
    """The data reaches the disk before the rename, so a power cut leaves the old file or the new one."""
    with temporary_for(target) as temporary, temporary.open("wb") as file:
        file.write(data)
        file.flush()
        if temporary != target:
            os.fsync(file.fileno())
