"""Parses the command line, and runs the command."""

import _thread
import argparse
import io
import signal
import sys
import threading
from contextlib import suppress

from pyscore import __version__
from pyscore.cli import (
    INTERRUPTED,
    check,
    convert,
    discover,
    display,
    doctor,
    install,
    play,
    render,
    send,
    serve,
)
from pyscore.cli.terminal import CommandFailed, complain
from pyscore.service import CannotStart
from pyscore.sound import BadProcesses

_COMMANDS = (play, serve, display, render, check, convert, send, discover, doctor, install)
_STOPS = (signal.SIGINT, signal.SIGTERM)
_RETRY_SECONDS = 0.01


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


def run(options: argparse.Namespace) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.unraisablehook = _repeat_lost_interrupt
    try:
        # Every way of being told to stop unwinds like Ctrl-C, so that children are ended too.
        for number in _STOPS:
            signal.signal(number, signal.default_int_handler)
        status = _status_of(options)
        for number in _STOPS:  # the command has ended, so nothing is left to unwind
            if signal.getsignal(number) is signal.default_int_handler:
                signal.signal(number, signal.SIG_DFL)
        return status
    except KeyboardInterrupt:
        return INTERRUPTED


def _status_of(options: argparse.Namespace) -> int:
    try:
        return int(options.run(options))
    except (CommandFailed, CannotStart, BadProcesses) as failure:
        complain(f"pyscore: {failure}")
    except BrokenPipeError:
        pass
    except OSError as error:
        complain(f"pyscore: {': '.join(map(str, filter(None, (error.filename, error.strerror or error))))}")
    return 1


def _repeat_lost_interrupt(unraisable: "sys.UnraisableHookArgs") -> None:
    """Ctrl-C may land in a finaliser, where Python would print a traceback and carry on."""
    if unraisable.exc_type is not KeyboardInterrupt:
        sys.__unraisablehook__(unraisable)
        return
    timer = threading.Timer(_RETRY_SECONDS, _thread.interrupt_main)
    timer.daemon = True
    with suppress(RuntimeError):  # the program is ending already
        timer.start()
