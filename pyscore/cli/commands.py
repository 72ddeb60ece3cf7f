"""Parses the command line, and runs the command."""

import argparse
import io
import signal
import sys
from collections.abc import Sequence

from pyscore import __version__
from pyscore.cli import check, convert, discover, display, doctor, install, play, render, send, serve
from pyscore.cli.terminal import CommandFailed, complain
from pyscore.service.ports import CannotStart
from pyscore.sound import BadProcesses

_COMMANDS = (play, serve, display, render, check, convert, send, discover, doctor, install)
_INTERRUPTED = 130


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("pyscore", description="Interactive scores that sound, show and follow.")
    parser.add_argument("--version", action="version", version=f"pyscore {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        summary = (module.__doc__ or "").partition("\n")[0]
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = make_parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Every way of being told to stop unwinds like Ctrl-C, so that children are ended too.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    try:
        return int(options.run(options))
    except (CommandFailed, CannotStart, BadProcesses) as failure:
        complain(f"pyscore: {failure}")
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return 1
