"""Run the service alone."""

import signal
import threading
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from pyscore.cli import values
from pyscore.cli.terminal import CommandFailed, when_parent_ends
from pyscore.net.access import Access
from pyscore.scene import DEFAULT_PORT
from pyscore.service import limits
from pyscore.service.live.service import Service, Settings
from pyscore.service.workers.screen import Window
from pyscore.sound.processes.process import MOST_CHANNELS


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scores", nargs="*", type=Path, metavar="SCORE", help="scores to load, in order")
    add(
        "--port",
        type=values.port,
        default=DEFAULT_PORT,
        help="replies go to the next, errors to the one after",
    )
    add("--audio", choices=limits.AUDIO_CHOICES, default="auto")
    add("--latency", type=values.amount(5000), default=20, metavar="MS", help="how far the score runs ahead")
    add("--name", type=values.service_name, default="pyscore", help="the name to advertise")
    add("--no-advertise", action="store_true", help="do not announce the service by zeroconf")
    add("--lan", action="store_true", help="let displays on the network join, watch and click")
    add("--allow", type=values.network, action="append", metavar="CIDR", help="take commands from these")
    values.add_key_argument(parser, "admit only those displays on the network that know it")
    values.add_trust_argument(parser)
    add("--record", type=Path, metavar="LOG", help="write every input to a new log")
    add("--watch", action="store_true", help="start the scores afresh whenever one of their files is saved")
    add("--inputs", type=values.integer(0, MOST_CHANNELS), metavar="N", help="audio inputs to open")
    add("--attached", action="store_true", help=SUPPRESS)
    values.add_sound_arguments(parser)


def run(options: Namespace) -> int:
    return perform(options, options.scores)


def perform(options: Namespace, scores: Sequence[Path], window: Window | None = None) -> int:
    if options.watch and not scores:
        raise CommandFailed("--watch needs a score to watch")
    settings = Settings(
        scores=scores,
        port=options.port,
        audio=options.audio,
        latency=float(options.latency) / 1000,
        name=options.name,
        advertise=not options.no_advertise,
        access=Access(options.lan, tuple(options.allow or ()), options.key or ""),
        record=options.record,
        seed=options.seed,
        outputs=options.channels,
        inputs=options.inputs,
        registry=values.load_processes(options),
        watch=options.watch,
        trust=options.trust,
        attached=options.attached,
        window=window,
    )
    with ExitStack() as stack:
        try:
            service, orphaned = Service(settings, stack), threading.Event()
            service.prepare()
            if options.attached and not window:
                when_parent_ends(orphaned.set)
            service.run(should_stop=orphaned.is_set)
        except KeyboardInterrupt:
            pass
        finally:  # a second Ctrl-C must not cut the clean-up short
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, signal.SIG_IGN)
    return 0
