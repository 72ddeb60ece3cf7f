"""Run the service alone."""

import signal
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from pyscore.cli import values
from pyscore.cli.terminal import CommandFailed
from pyscore.net.access import Access
from pyscore.scene import DEFAULT_PORT
from pyscore.service.live import Service, Settings
from pyscore.service.ports import CannotStart


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scores", nargs="*", type=Path, metavar="SCORE", help="scores to load, in order")
    add(
        "--port",
        type=values.port,
        default=DEFAULT_PORT,
        help="replies go to the next, errors to the one after",
    )
    add("--audio", choices=("auto", "portaudio", "jack", "none"), default="auto")
    add("--latency", type=values.amount(5000), default=20, metavar="MS", help="how far the score runs ahead")
    add("--name", type=values.service_name, default="pyscore", help="the name to advertise")
    add("--no-advertise", action="store_true", help="do not announce the service by zeroconf")
    add("--lan", action="store_true", help="let displays on the network join, watch and click")
    add(
        "--allow",
        type=values.network,
        action="append",
        default=[],
        metavar="CIDR",
        help="take commands from these",
    )
    add("--record", type=Path, metavar="LOG", help="write every input to a new log")


def run(options: Namespace) -> int:
    def perform(service: Service, _: ExitStack) -> None:
        service.prepare()
        service.run()

    return serving(options, options.scores, perform)


def require_files(paths: Sequence[Path]) -> None:
    for path in paths:
        if not path.is_file():
            raise CommandFailed(
                f"cannot read {path}: {'it is not a file' if path.exists() else 'no such file'}"
            )


def serving(options: Namespace, scores: Sequence[Path], perform: Callable[[Service, ExitStack], None]) -> int:
    require_files(scores)
    settings = Settings(
        scores=scores,
        port=options.port,
        audio=options.audio,
        latency=float(options.latency) / 1000,
        name=options.name,
        advertise=not options.no_advertise,
        access=Access(options.lan, tuple(options.allow)),
        record=options.record,
    )
    with ExitStack() as stack:
        try:
            perform(Service(settings, stack), stack)
        except CannotStart as error:
            raise CommandFailed(str(error)) from None
        except KeyboardInterrupt:
            pass
        finally:  # a second Ctrl-C must not cut the clean-up short
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, signal.SIG_IGN)
    return 0
