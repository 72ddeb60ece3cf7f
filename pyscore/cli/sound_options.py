"""The options of every command that makes sound."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from pyscore.cli import values
from pyscore.service import limits
from pyscore.sound import ProcessRegistry


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--channels", type=values.integer(*limits.CHANNELS), default=2, metavar="N", help="audio outputs")
    add("--seed", type=values.integer(*limits.SEEDS), metavar="N", help="of all that is left to chance")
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
