"""The options of every command that makes sound."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from pyscore.cli import values
from pyscore.scene import LARGEST_SEED
from pyscore.sound import ProcessRegistry
from pyscore.sound.processes.process import MOST_CHANNELS


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--channels", type=values.integer(1, MOST_CHANNELS), default=2, metavar="N", help="audio outputs")
    add("--seed", type=values.integer(0, LARGEST_SEED), metavar="N", help="of all that is left to chance")
    add_processes(parser)


def add_processes(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--processes",
        type=Path,
        action="append",
        default=[],
        metavar="FILE.py",
        help="sound processes of your own",
    )


def registry(options: Namespace) -> ProcessRegistry:
    loaded = ProcessRegistry()
    for path in options.processes:
        loaded.load(path)
    return loaded
