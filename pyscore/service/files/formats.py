"""The kinds of file that pyscore writes, and how to tell what a file holds before replacing it."""

import re

from pyscore.boxes.files.reading import is_piece
from pyscore.features.application.log import TEXT_LOG
from pyscore.features.builtin import REGISTRY
from pyscore.features.graphics.exporting import PICTURES, XML_PROLOGUE
from pyscore.features.saving.saved_scenes import SAVED_SCENE
from pyscore.features.timelines.storage import INTERACTIVE_SCORE
from pyscore.scene.ports import FileFormat

_BINARY = re.compile(rb"[\0-\x06]")
_SOURCE_SUFFIXES = {*REGISTRY.types_by_suffix, ".inscore", ".map", ".py", ".js", ".pd", ".maxpat", ".jsonl"}


SCRIPT = FileFormat("a script", (".inscore",))
TEXT = FileFormat("a text file")
SMIL = FileFormat("a SMIL file", (".smil", ".smi"), XML_PROLOGUE + rb"<smil\b")
WAV = FileFormat("a WAV file", (".wav",), rb"RIFF....WAVE")
OUTPUT_LOG = FileFormat("a log of cues", (".jsonl",), rb'\{"t": [^\n]*, "to": "[^"\n]*"\}\r?\n')
_SIGNED = (
    *(SAVED_SCENE, SMIL, WAV, OUTPUT_LOG, *PICTURES.values()),
    FileFormat("a performance's log", signature=rb'\{\s*"(?:format|t)"\s*:'),
    FileFormat("a MIDI file", signature=rb"MThd"),
    FileFormat("a MusicXML file", signature=XML_PROLOGUE + rb"<score-(?:part|time)wise\b"),
)
_OTHER = FileFormat("a file of another kind")


def format_of(start: bytes, suffix: str) -> FileFormat:
    """A file's content decides its format. Only plain text, which has no signature, goes by its name."""
    if is_piece(start):
        return INTERACTIVE_SCORE
    if signed := next((each for each in _SIGNED if re.match(each.signature, start, re.DOTALL)), None):
        return signed
    if _BINARY.search(start):
        return _OTHER
    named = (each for each in (SCRIPT, TEXT_LOG) if suffix.lower() in each.suffixes)
    return next(named, _OTHER if suffix.lower() in _SOURCE_SUFFIXES else TEXT)
