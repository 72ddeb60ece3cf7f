"""Interactive scores that sound, show and follow the performer, on one clock.

The public interface is the command line, the OSC messages, the names here and `pyscore.mapping`.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pyscore.api.channel import ScoreError
    from pyscore.api.client import Client
    from pyscore.api.items import Item, Notation, Text
    from pyscore.api.scenes import Scene
    from pyscore.api.score import Score
    from pyscore.api.signals import Signal, Trace
    from pyscore.api.sounds import Sound
    from pyscore.api.timelines import Box, Timeline
    from pyscore.sound.user_processes import process

__version__ = "0.1.0"

__all__ = [
    "Box",
    "Client",
    "Item",
    "Notation",
    "Scene",
    "Score",
    "ScoreError",
    "Signal",
    "Sound",
    "Text",
    "Timeline",
    "Trace",
    "__version__",
    "process",
]

_HOMES = {
    "api.channel": ("ScoreError",),
    "api.client": ("Client",),
    "api.items": ("Item", "Notation", "Text"),
    "api.scenes": ("Scene",),
    "api.score": ("Score",),
    "api.signals": ("Signal", "Trace"),
    "api.sounds": ("Sound",),
    "api.timelines": ("Box", "Timeline"),
    "sound.user_processes": ("process",),
}


def __getattr__(name: str) -> object:
    """Imported when first used, since the workers and the display import this package too."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"pyscore.{home}"), name)
    raise AttributeError(f"module 'pyscore' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
