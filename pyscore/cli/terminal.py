"""A command's standard streams: its output, errors and progress, and the end of its input."""

import os
import sys
import threading
import time
from collections.abc import Callable
from typing import TextIO

from pyscore.scene import Problem
from pyscore.script import printable

_QUIET_SECONDS = 1.0


class CommandFailed(Exception):
    """Ends the command with one line and status 1."""


def say(text: str) -> None:
    try:
        print(printable(text), flush=True)
    except OSError as error:
        _give_up(sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise
        raise CommandFailed(f"cannot write the standard output: {error.strerror}") from None


def complain(text: str) -> None:
    _show(f"{printable(text)}\n")


def _show(text: str) -> None:
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        _give_up(sys.stderr)


def _give_up(stream: TextIO) -> None:
    """Discard a stream that has failed. Python would flush it again at exit, and report a second failure."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


class Problems:
    """Prints a score's problems. A fault among them makes the status 1."""

    def __init__(self) -> None:
        self.status = 0

    def report(self, problem: Problem) -> None:
        self.status |= not problem.is_warning
        complain(str(problem))


class Progress:
    """Shows a long render's progress: on one line of a terminal, or elsewhere a line every few seconds."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._began = time.monotonic()
        self._next = self._began + _QUIET_SECONDS
        self._shown = False

    def show(self, done: float, total: float) -> None:
        now = time.monotonic()
        if now < self._next or done <= 0:
            return
        self._next, self._shown = now + (0.2 if self._on_terminal else 5.0), True
        left = (now - self._began) * (total - done) / done
        line = f"Rendering: {done / total:.0%}, {done:.0f} of {total:g} s, about {left:.0f} s to go"
        _show(f"\r{line}\x1b[K" if self._on_terminal else f"{line}\n")

    def clear(self) -> None:
        if self._shown and self._on_terminal:
            _show("\r\x1b[K")


def when_parent_ends(act: Callable[[], object]) -> None:
    """Call `act` on another thread when standard input closes, as it does however the parent process ends."""

    def wait() -> None:
        while os.read(0, 1024):
            pass
        act()

    threading.Thread(target=wait, daemon=True).start()
