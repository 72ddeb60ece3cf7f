"""Interactive scores that sound, show and follow the performer, on one clock.

The public interface is the command line, the OSC messages, the names here and `pyscore.mapping`.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pyscore.api import (
        Client,
        Item,
        Notation,
        Scene,
        Score,
        ScoreError,
        Signal,
        Sound,
        Text,
        Trace,
        process,
    )

__version__ = "0.1.0"

__all__ = [
    "Client",
    "Item",
    "Notation",
    "Scene",
    "Score",
    "ScoreError",
    "Signal",
    "Sound",
    "Text",
    "Trace",
    "__version__",
    "process",
]


def __getattr__(name: str) -> object:
    """The workers and the display import this package too, and have no use for these names."""
    if name not in __all__:
        raise AttributeError(f"module 'pyscore' has no attribute {name!r}")
    home = "pyscore.sound.user_processes" if name == "process" else "pyscore.api"
    return getattr(importlib.import_module(home), name)
