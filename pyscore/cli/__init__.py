"""The `pyscore` command."""

import os
import signal
from collections.abc import Sequence

__all__ = ["main"]

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    # Nothing needs cleaning up yet, and libraries turn an interrupt during their import into other errors.
    former = signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        from pyscore.cli.commands import make_parser, run

        options = make_parser().parse_args(arguments)
    except BaseException:
        signal.signal(signal.SIGINT, former)
        raise
    return run(options)
