"""The core: the object tree, attributes, routing, events and time. Features add the rest."""

from pyscore.scene.arguments import LARGEST_FLOAT, Values
from pyscore.scene.errors import Problem, Refusal, text_of
from pyscore.scene.event_variables import LARGEST_SEED
from pyscore.scene.geometry import PIXELS_PER_UNIT, WINDOW_SHARES
from pyscore.scene.keyboard import is_same_key, matches_key
from pyscore.scene.ports import DEFAULT_PORT, LOOPBACK, ApplicationSettings, Image, Origin
from pyscore.scene.replication import Update, snapshot, take_changes
from pyscore.scene.score import Score
from pyscore.scene.watch_table import (
    KEY_EVENTS,
    MOUSE_EVENTS,
    POINTER_EVENTS,
    POINTER_LENGTHS,
    TOUCH_EVENTS,
    Pointer,
)

__all__ = [
    "DEFAULT_PORT",
    "KEY_EVENTS",
    "LARGEST_FLOAT",
    "LARGEST_SEED",
    "LOOPBACK",
    "MOUSE_EVENTS",
    "PIXELS_PER_UNIT",
    "POINTER_EVENTS",
    "POINTER_LENGTHS",
    "TOUCH_EVENTS",
    "WINDOW_SHARES",
    "ApplicationSettings",
    "Image",
    "Origin",
    "Pointer",
    "Problem",
    "Refusal",
    "Score",
    "Update",
    "Values",
    "is_same_key",
    "matches_key",
    "snapshot",
    "take_changes",
    "text_of",
]
