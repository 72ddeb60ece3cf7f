"""The object tree with its attributes, events and sync links: messages in, timed messages out."""

from pyscore.scene.arguments import LARGEST_FLOAT, Values
from pyscore.scene.chance import LARGEST_SEED
from pyscore.scene.defaults import (
    DEFAULTS,
    EFFECTS,
    IMAGE_FORMATS,
    MOST_PIXELS,
    PIXELS_PER_UNIT,
    RECORDS,
    WINDOW_SHARES,
)
from pyscore.scene.event_variables import POINTER_LENGTHS, Pointer
from pyscore.scene.keyboard import is_same_key, matches_key
from pyscore.scene.kinds import KINDS, NOTATION_KINDS, PIANO_ROLL_KINDS, SCENE
from pyscore.scene.parts import is_in_part, usual_part
from pyscore.scene.ports import (
    LOOPBACK,
    EngraverAnswer,
    Image,
    JavaScriptOutcome,
    Origin,
    PictureOrder,
    Problem,
    Refusal,
    Workers,
)
from pyscore.scene.replication import Update, snapshot, take_changes
from pyscore.scene.saving import is_saving
from pyscore.scene.score import Score
from pyscore.scene.settings import DEFAULT_PORT, ApplicationSettings
from pyscore.scene.sounds.commands import (
    FRAME_RATE,
    FRAME_SECONDS,
    LIVE_INPUT,
    LONGEST_SOUND,
    NOTE_PARAMETERS,
    NOTES,
    PAUSE,
    Heard,
    Parameter,
    ProcessSpec,
    SoundCommand,
    end_parameter,
    ending_of,
)
from pyscore.scene.sounds.hearing import heard_message, take_heard
from pyscore.scene.sync import Link, links_in
from pyscore.scene.text_files import text_of
from pyscore.scene.watch_table import KEY_EVENTS, MOUSE_EVENTS, POINTER_EVENTS, TOUCH_EVENTS

__all__ = [
    "DEFAULTS",
    "DEFAULT_PORT",
    "EFFECTS",
    "FRAME_RATE",
    "FRAME_SECONDS",
    "IMAGE_FORMATS",
    "KEY_EVENTS",
    "KINDS",
    "LARGEST_FLOAT",
    "LARGEST_SEED",
    "LIVE_INPUT",
    "LONGEST_SOUND",
    "LOOPBACK",
    "MOST_PIXELS",
    "MOUSE_EVENTS",
    "NOTATION_KINDS",
    "NOTES",
    "NOTE_PARAMETERS",
    "PAUSE",
    "PIANO_ROLL_KINDS",
    "PIXELS_PER_UNIT",
    "POINTER_EVENTS",
    "POINTER_LENGTHS",
    "RECORDS",
    "SCENE",
    "TOUCH_EVENTS",
    "WINDOW_SHARES",
    "ApplicationSettings",
    "EngraverAnswer",
    "Heard",
    "Image",
    "JavaScriptOutcome",
    "Link",
    "Origin",
    "Parameter",
    "PictureOrder",
    "Pointer",
    "Problem",
    "ProcessSpec",
    "Refusal",
    "Score",
    "SoundCommand",
    "Update",
    "Values",
    "Workers",
    "end_parameter",
    "ending_of",
    "heard_message",
    "is_in_part",
    "is_same_key",
    "is_saving",
    "links_in",
    "matches_key",
    "snapshot",
    "take_changes",
    "take_heard",
    "text_of",
    "usual_part",
]
