"""Noticing that files have been saved."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

Stamp: TypeAlias = tuple[int, int, int] | None  # None if there is no such file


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
