"""The `pyscore` command."""

from pyscore.cli.commands import main

__all__ = ["main"]
