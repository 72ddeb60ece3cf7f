"""What the service needs in order to use Qt: a test for a screen, a display of its own, and a safe import."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from pyscore.scene import LOOPBACK
from pyscore.service import CannotStart
from pyscore.service.workers.process import module_command

_PROBE_SECONDS = 30


class NoScreen(Exception):
    pass


def describe_screen() -> str:
    """Raises `NoScreen` with the reason. Asks another process, because Qt aborts when it finds none."""
    hints = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(os.environ.get(name) for name in hints):
        raise NoScreen("DISPLAY is not set")
    command = module_command("pyscore.display.probe")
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


class Window(NamedTuple):
    scene: str | None = None
    size: tuple[int, int] | None = None
    fullscreen: bool = False
    part: str | None = None
    dark: bool | None = None
    status: bool = False


def start_display(port: int, window: Window, stack: ExitStack) -> subprocess.Popen[bytes]:
    """Start a display of the service at `port`. `stack` ends it."""
    command = [*module_command("pyscore"), "display", "--attached", f"--connect={LOOPBACK}:{port}"]
    command += [f"--{name}" for name in ("fullscreen", "dark", "status") if getattr(window, name)]
    command += [f"--{name}={value}" for name in ("scene", "part") if (value := getattr(window, name))]
    command += ["--size={}x{}".format(*window.size)] if window.size else []
    display = subprocess.Popen(command, stdin=subprocess.PIPE)
    stack.callback(display.communicate)
    stack.callback(display.kill)
    return display


@contextmanager
def needing_qt() -> Iterator[None]:
    """Wrap an import of the display in this, since Qt fails to load on a bare Linux."""
    try:
        with holding_interrupts():
            yield
    except ImportError as error:
        advice = "on Debian and Ubuntu, install libegl1 libgl1 libfontconfig1 libdbus-1-3 libxkbcommon0"
        raise CannotStart(f"Qt does not load ({error}); {advice}") from None


@contextmanager
def holding_interrupts() -> Iterator[None]:
    """Delay Ctrl-C, since Qt imports its modules late and aborts if an exception reaches it then."""
    if threading.current_thread() is not threading.main_thread():  # only the main thread runs signal handlers
        yield
        return
    held: list[int] = []
    numbers = [each for each in (signal.SIGINT, signal.SIGTERM) if callable(signal.getsignal(each))]
    handlers = {each: signal.signal(each, lambda number, _: held.append(number)) for each in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
