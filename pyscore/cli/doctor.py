"""Test audio, Qt and the network."""

import os
import platform
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import ExitStack, closing

from pyscore import __version__
from pyscore.cli import values
from pyscore.cli.terminal import say
from pyscore.net.access import Access
from pyscore.scene import DEFAULT_PORT, LOOPBACK
from pyscore.service import CannotStart
from pyscore.service.connections.ports import open_ports
from pyscore.service.workers.audio import BACKENDS, EngineLauncher, describe
from pyscore.service.workers.screen import NoScreen, describe_screen
from pyscore.sound import SILENT, NoDevice, ProcessRegistry, Setup, WorkerLink, await_device

_DISCOVERY_SECONDS = 3.0


class _CheckFailed(Exception):
    pass


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=values.port, default=DEFAULT_PORT, help="the port to test")


def run(options: Namespace) -> int:
    """The status is 1 if pyscore cannot work at all. It can do without a sound card or a screen."""
    say(
        f"pyscore {__version__}, Python {platform.python_version()}, {platform.system()} {platform.machine()}"
    )
    checks: list[tuple[str, Callable[[], str], bool]] = [
        ("pyo", _engine, True),
        ("audio", _device, False),
        ("screen", _screen, False),
        ("port", lambda: _port(options.port), False),
        ("zeroconf", lambda: _discovery(options.port), False),
    ]
    broken = False
    for name, check, essential in checks:
        try:
            say(f"ok    {name}: {check()}")
        except _CheckFailed as failure:
            say(f"{'FAIL' if essential else 'warn'}  {name}: {failure}")
            broken = broken or essential
    return int(broken)


def _engine() -> str:
    with closing(WorkerLink(Setup(SILENT.backend))) as link:
        try:
            await_device(link)
        except NoDevice as reason:
            raise _CheckFailed(f"{reason}; set PYSCORE_AUDIO_DEBUG=1 to see why") from None
    return "the sound worker starts"


def _device() -> str:
    try:
        link, device, _ = EngineLauncher(ProcessRegistry()).open(BACKENDS, Setup(SILENT.backend))
    except NoDevice as reasons:
        raise _CheckFailed(f"{reasons}. Scores will run on the silent clock") from None
    link.close()
    return describe(device)


def _screen() -> str:
    try:
        return describe_screen()
    except NoScreen as reason:
        raise _CheckFailed(f"{reason}. `play` will write a preview") from None


def _port(port: int) -> str:
    try:
        with ExitStack() as stack:
            open_ports(LOOPBACK, port, stack)
    except CannotStart as error:
        raise _CheckFailed(str(error)) from None
    return f"{port} is free, for UDP and TCP"


def _discovery(port: int) -> str:
    from pyscore.net.discovery import Advertisement, Browser

    changed = threading.Event()
    try:
        with (
            closing(Advertisement(Access())) as advertisement,
            closing(Browser(changed.set, lan=False)) as browser,
        ):
            name = advertisement.publish(f"doctor-{os.getpid()}", port)
            while name not in [sighting.name for sighting in browser.sightings()]:
                if not changed.wait(_DISCOVERY_SECONDS):
                    raise _CheckFailed("a test service was not found on loopback. Use `display --connect`")
                changed.clear()
    except (OSError, RuntimeError) as error:
        raise _CheckFailed(f"{error}. Use `display --connect`") from None
    return "a test service was found on loopback"
