"""The kinds of file that pyscore writes, and how to tell what a file holds before replacing it."""

import re
from typing import NamedTuple

from pyscore.boxes.files.reading import is_piece
from pyscore.scene.kinds.by_extension import TYPES_BY_SUFFIX

SAVED_HEADING = "# Saved by pyscore, in format 1\n"

_XML_PROLOGUE = rb"(?:\xef\xbb\xbf)?(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)*+"
_BINARY = re.compile(rb"[\0-\x06]")
_SOURCE_SUFFIXES = {*TYPES_BY_SUFFIX, ".inscore", ".map", ".py", ".js", ".pd", ".maxpat", ".jsonl"}


class FileFormat(NamedTuple):
    title: str
    suffixes: tuple[str, ...] = ()
    signature: bytes = b""  # a regular expression for the start of the file


SAVED_SCENE = FileFormat("a saved scene", (".inscore",), rb"# Saved by pyscore, in format ")
SCRIPT = FileFormat("a script", (".inscore",))
TEXT_LOG = FileFormat("a text log", (".txt", ".log"))
TEXT = FileFormat("a text file")
INTERACTIVE_SCORE = FileFormat("an interactive score", (".xml",))
SMIL = FileFormat("a SMIL file", (".smil", ".smi"), _XML_PROLOGUE + rb"<smil\b")
WAV = FileFormat("a WAV file", (".wav",), rb"RIFF....WAVE")
OUTPUT_LOG = FileFormat("a log of cues", (".jsonl",), rb'\{"t": [^\n]*, "to": "[^"\n]*"\}\r?\n')
_PICTURES = (
    FileFormat("a PDF file", (".pdf",), rb"%PDF-"),
    FileFormat("a PNG picture", (".png",), rb"\x89PNG"),
    FileFormat("an SVG picture", (".svg",), _XML_PROLOGUE + rb"<svg\b"),
    FileFormat("a JPEG picture", (".jpeg", ".jpg"), rb"\xff\xd8\xff"),
    FileFormat("a GIF picture", (".gif",), rb"GIF8[79]a"),
    FileFormat("a BMP picture", (".bmp",), rb"BM....\0\0\0\0"),
    FileFormat("a TIFF picture", (".tiff", ".tif"), rb"II\*\0|MM\0\*"),
    FileFormat("a PGM or PPM picture", (".pgm", ".ppm"), rb"P[2356]\s+[#\d]"),
    FileFormat("an XBM picture", (".xbm",), rb"#define \S*_width "),
    FileFormat("an XPM picture", (".xpm",), rb"/\* XPM \*/"),
)
PICTURES = {suffix[1:]: each for each in _PICTURES for suffix in each.suffixes}
_SIGNED = (
    *(SAVED_SCENE, SMIL, WAV, OUTPUT_LOG, *_PICTURES),
    FileFormat("a performance's log", signature=rb'\{\s*"(?:format|t)"\s*:'),
    FileFormat("a MIDI file", signature=rb"MThd"),
    FileFormat("a MusicXML file", signature=_XML_PROLOGUE + rb"<score-(?:part|time)wise\b"),
)
_OTHER = FileFormat("a file of another kind")


def format_of(start: bytes, suffix: str) -> FileFormat:
    """The content decides. Only plain text, which has no signature, is known by its name."""
    if is_piece(start):
        return INTERACTIVE_SCORE
    if signed := next((each for each in _SIGNED if re.match(each.signature, start, re.DOTALL)), None):
        return signed
    if _BINARY.search(start):
        return _OTHER
    named = (each for each in (SCRIPT, TEXT_LOG) if suffix.lower() in each.suffixes)
    return next(named, _OTHER if suffix.lower() in _SOURCE_SUFFIXES else TEXT)
