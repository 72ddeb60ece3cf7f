"""What commands say to their user."""

import sys
import time

from pyscore.scene import Problem
from pyscore.script import printable

_QUIET_SECONDS = 1.0


class CommandFailed(Exception):
    """Ends the command with one line and status 1."""


def say(text: str) -> None:
    print(printable(text), flush=True)


def complain(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


class Problems:
    """Prints a score's problems. A fault among them makes the status 1."""

    def __init__(self) -> None:
        self.status = 0

    def report(self, problem: Problem) -> None:
        self.status |= not problem.is_warning
        complain(str(problem))


class Progress:
    """Says nothing of a job that is soon over. On a terminal it rewrites one line; elsewhere it adds few."""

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
        print(f"\r{line}\x1b[K" if self._on_terminal else f"{line}\n", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown and self._on_terminal:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
