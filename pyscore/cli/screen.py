"""Whether a window can be opened here."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pyscore.cli.terminal import CommandFailed

_PROBE_SECONDS = 30


class NoScreen(Exception):
    pass


def describe_screen() -> str:
    """Raises `NoScreen` with the reason. Asks another process, because Qt aborts when it finds none."""
    hints = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(os.environ.get(name) for name in hints):
        raise NoScreen("DISPLAY is not set")
    command = [sys.executable, "-P", "-m", "pyscore.display.probe"]
    try:
        probe = subprocess.run(
            command, capture_output=True, text=True, errors="replace", timeout=_PROBE_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise NoScreen("the screen does not answer") from None
    if probe.returncode:
        lines = probe.stderr.strip().splitlines() or ["Qt does not start"]
        raise NoScreen(lines[-1] if lines[0].startswith("Traceback") else lines[0])
    return probe.stdout.strip()


@contextmanager
def needing_qt() -> Iterator[None]:
    """Around the import of the display, which fails on a bare Linux."""
    try:
        yield
    except ImportError as error:
        advice = "on Debian and Ubuntu, install libegl1 libgl1 libfontconfig1 libdbus-1-3 libxkbcommon0"
        raise CommandFailed(f"Qt does not load ({error}); {advice}") from None
