"""Writing a file so that an older one is replaced only by a whole one."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pyscore.scene import Refusal


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """A device or a pipe is written to directly. Raises `Refusal` if the draft cannot be made."""
    if target.exists() and not target.is_file() and not target.is_dir():
        yield target
        return
    final = target.resolve()
    draft = final.with_name(f".{final.name}.{os.getpid()}.part")
    if final.is_dir():
        raise Refusal(f"cannot write {target}: it is a folder")
    try:
        draft.touch()
    except OSError as error:
        raise Refusal(f"cannot write {target}: {error.strerror}") from None
    try:
        yield draft
        if final.exists():
            shutil.copymode(final, draft)
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)


def write_whole(target: Path, data: bytes) -> None:
    """It is on the disk before it takes the name, so a power cut leaves the old file or the new."""
    try:
        with draft_of(target) as draft, draft.open("wb") as file:
            file.write(data)
            file.flush()
            if draft != target:
                os.fsync(file.fileno())
    except OSError as error:
        raise Refusal(f"cannot write {target}: {error.strerror}") from None
