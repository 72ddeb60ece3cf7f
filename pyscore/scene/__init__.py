"""The object tree with its attributes, events and sync links: messages in, timed messages out."""

from pyscore.scene.arguments import LARGEST_FLOAT, Values
from pyscore.scene.chance import LARGEST_SEED
from pyscore.scene.defaults import DEFAULTS, EFFECTS, IMAGE_FORMATS, MOST_PIXELS, PIXELS_PER_UNIT, RECORDS
from pyscore.scene.event_variables import POINTER_LENGTHS, Pointer
from pyscore.scene.kinds import KINDS, NOTATION_KINDS, SCENE
from pyscore.scene.parts import is_in_part, usual_part
from pyscore.scene.ports import LOOPBACK, EngraverAnswer, Image, Origin, Problem, Refusal
from pyscore.scene.replication import Update, snapshot, take_changes
from pyscore.scene.score import DEFAULT_PORT, Score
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
from pyscore.scene.watch_table import MOUSE_EVENTS

__all__ = [
    "DEFAULTS",
    "DEFAULT_PORT",
    "EFFECTS",
    "FRAME_RATE",
    "FRAME_SECONDS",
    "IMAGE_FORMATS",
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
    "PIXELS_PER_UNIT",
    "POINTER_LENGTHS",
    "RECORDS",
    "SCENE",
    "EngraverAnswer",
    "Heard",
    "Image",
    "Link",
    "Origin",
    "Parameter",
    "Pointer",
    "Problem",
    "ProcessSpec",
    "Refusal",
    "Score",
    "SoundCommand",
    "Update",
    "Values",
    "end_parameter",
    "ending_of",
    "heard_message",
    "is_in_part",
    "links_in",
    "snapshot",
    "take_changes",
    "take_heard",
    "text_of",
    "usual_part",
]
