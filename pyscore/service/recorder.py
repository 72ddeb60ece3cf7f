"""Writes a performance's inputs to a log, each as it arrives, so that a crash loses none."""

import contextlib
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from pyscore.scene import Origin
from pyscore.script import Message
from pyscore.service.performance_log import format_entry, format_heading
from pyscore.service.ports import CannotStart


class Recorder:
    def __init__(self, path: Path, seed: int, complain: Callable[[str], None]) -> None:
        self._path, self._complain = path, complain
        try:
            self._file = path.open("x", buffering=1, encoding="utf-8")
        except FileExistsError:
            raise CannotStart(f"{path} exists, and a recording is never overwritten") from None
        except OSError as error:
            raise CannotStart(f"cannot record to {path}: {error.strerror}") from None
        self._write(format_heading(seed))

    def write(self, instant: Fraction, message: Message, origin: Origin) -> None:
        self._write(format_entry(instant, message, origin))

    def close(self) -> None:
        with contextlib.suppress(OSError):  # `write` has reported it
            self._file.close()

    def _write(self, line: str) -> None:
        if self._file.closed:
            return
        try:
            self._file.write(line)
        except OSError as error:
            self._complain(f"recording has stopped, and the score plays on: {self._path}: {error.strerror}")
            self.close()
