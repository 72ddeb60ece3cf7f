"""Writing a file so that an older one is replaced only by a whole one."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pyscore.scene import Refusal


@contextmanager
def writing(target: Path) -> Iterator[None]:
    """The system's errors, such as a full disk, name no file."""
    try:
        yield
    except OSError as error:
        raise Refusal(f"cannot write {target}: {error.strerror}") from None


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """A device or a pipe is written to directly. An OSError that is still unnamed becomes this file's."""
    with writing(target):
        if target.exists() and not target.is_file() and not target.is_dir():
            yield target
            return
        final = Path(os.path.realpath(target))
        if final.is_dir():
            raise Refusal(f"cannot write {target}: it is a folder")
        draft = final.with_name(f".{final.name}.{os.getpid()}.part")
        try:
            draft.touch()
            yield draft
            if final.exists():
                shutil.copymode(final, draft)
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)


def write_whole(target: Path, data: bytes) -> None:
    """It is on the disk before it takes the name, so a power cut leaves the old file or the new."""
    with draft_of(target) as draft, draft.open("wb") as file:
        file.write(data)
        file.flush()
        if draft != target:
            os.fsync(file.fileno())
