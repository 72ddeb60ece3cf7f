"""Guido's tags: their names, their parameters, and how far each reaches."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from pyscore.notation.gmn.source import Source

# With no range, a point stands at its date, a state lasts until the next of its kind, a sign goes to the
# next note, and a span means nothing.
Reach = Literal["point", "state", "sign", "span"]

# A name and its aliases, then its positional parameters in order.
_TABLE: dict[Reach, dict[str, str]] = {
    "point": {
        "accolade accol": "id range type",
        "auto set": "endBar pageBreak systemBreak",
        "bar": "displayMeasNum",
        "barFormat": "style range",
        "breathMark": "",
        "clef": "type",
        "coda": "",
        "composer": "name pageformat",
        "daCapo": "",
        "daCapoAlFine": "",
        "daCoda": "",
        "dalSegno": "",
        "dalSegnoAlFine": "",
        "doubleBar": "displayMeasNum",
        "endBar": "displayMeasNum",
        "fine": "",
        "footer": "text pageformat",
        "harmony": "text dy",
        "instrument instr": "name transp autopos",
        "intensity intens i": "type before after",
        "key": "key hideNaturals free",
        "mark": "text enclosure",
        "meter": "type autoBarlines autoMeasuresNum group",
        "newPage": "",
        "newSystem newLine": "",
        "pageFormat": "type w h lm tm rm bm",
        "pedalOff": "",
        "pedalOn": "",
        "repeatBegin": "",
        "repeatEnd": "num",
        "segno": "",
        "staff": "id dy",
        "staffFormat": "style size",
        "staffOff": "",
        "staffOn": "",
        "tempo": "tempo bpm",
        "text t label": "text dy textformat fsize",
        "title": "name pageformat",
        "units": "type",
    },
    "state": {
        "alter": "detune text",
        "beamsAuto": "",
        "beamsFull": "",
        "beamsOff": "",
        "color colour": "red green blue alpha",
        "displayDuration dispDur": "n d ndots",
        "headsNormal": "",
        "noteFormat": "style",
        "octava oct": "i",
        "restFormat": "color",
        "stemsAuto": "length",
        "stemsDown": "length",
        "stemsOff": "",
        "stemsUp": "length",
    },
    "sign": {
        "accent": "position",
        "accidental acc": "style",
        "arpeggio": "direction",
        "bow": "type position",
        "cluster": "",
        "fermata": "type position",
        "fingering fing": "text dy",
        "harmonic": "position",
        "marcato": "position",
        "mordent mord": "note type detune accidental",
        "mrest": "count",
        "pizzicato pizz": "type position",
        "shortFermata": "position",
        "staccato stacc": "type position",
        "tenuto ten": "position",
        "tremolo trem": "style speed pitch thickness text",
        "trill": "note type detune accidental",
        "turn": "note type detune accidental",
    },
    "span": {
        "accelerando accel": "before after",
        "beam bm b": "",
        "crescendo cresc": "",
        "cue": "name",
        "diminuendo dim decrescendo decresc": "",
        "fBeam": "durations",
        "glissando": "",
        "grace": "",
        "lyrics": "text dy",
        "ritardando rit": "before after",
        "slur sl": "curve",
        "tie": "curve",
        "tuplet": "format position dy1 dy2 lineThickness bold textSize dispNote",
        "volta": "mark format",
    },
}
_UNDRAWN_NAMES = (
    "bembel|chord|defineTag|dotFormat|DrHoos|DrRenz|headsCenter|headsLeft|headsReverse|headsRight|merge|port"
    "|shareLocation|shareStem|space|special|splitChord|symbol s|systemFormat"
)
UNDRAWN = {alias: names.split()[0] for names in _UNDRAWN_NAMES.split("|") for alias in names.split()}

_CM_PER_UNIT = {"m": 100, "cm": 1, "mm": 0.1, "in": 2.54, "pt": 2.54 / 72.27, "pc": 2.54 / 6, "hs": 0.1054}
UNITS = frozenset((*_CM_PER_UNIT, "rl"))
_LONGEST_WORD = 60
_DECIMAL = re.compile(r"\s*[-+]?(\d{1,18}(\.\d*)?|\.\d+)\s*", re.ASCII)


class Kind(NamedTuple):
    name: str
    reach: Reach
    parameters: tuple[str, ...]


KINDS = {
    alias: Kind(names.split()[0], reach, tuple(parameters.split()))
    for reach, rows in _TABLE.items()
    for names, parameters in rows.items()
    for alias in names.split()
}


class Amount(NamedTuple):
    value: float
    unit: str = ""


Value = str | Amount


class Argument(NamedTuple):
    name: str  # empty for a positional argument
    value: Value


@dataclass(frozen=True, eq=False, slots=True)
class Tag:
    """One use of a tag, under its main name. A parameter of the wrong type counts as absent."""

    name: str
    written: str
    place: int
    parameters: Mapping[str, Value]

    def text(self, name: str, otherwise: str = "") -> str:
        value = self.parameters.get(name, otherwise)
        return value if isinstance(value, str) else f"{value.value:g}"

    def number(self, name: str) -> float | None:
        value = self.parameters.get(name)
        if isinstance(value, str):
            return float(value) if _DECIMAL.fullmatch(value) else None
        return value.value if value else None

    def flag(self, name: str, otherwise: bool = False) -> bool:
        word = self.text(name).lower()
        return word in ("on", "true", "yes", "1") if word else otherwise

    def cm(self, name: str, usual_unit: str = "cm") -> float | None:
        value = self.parameters.get(name)
        if not isinstance(value, Amount):
            return None
        return value.value * _CM_PER_UNIT.get(value.unit or usual_unit, _CM_PER_UNIT["hs"])

    def half_spaces(self, name: str) -> float | None:
        length = self.cm(name, "hs")
        return None if length is None else length / _CM_PER_UNIT["hs"]

    def warn(self, source: Source, cause: str) -> None:
        source.warn(self.name, f"\\{self.written} {cause}", self.place)


def split_name(written: str) -> tuple[Kind | None, str]:
    """The kind of tag, and "Begin" or "End" if it is one end of a range."""
    if written in KINDS:
        return KINDS[written], ""
    for edge in ("Begin", "End"):
        kind = KINDS.get(written.removesuffix(edge))
        if kind and kind.reach != "point" and kind.name != "cue":
            return kind, edge
    return None, ""


def _shortened(value: Value) -> Value:
    return value[:_LONGEST_WORD] if isinstance(value, str) else value


def bind(kind: Kind, arguments: Sequence[Argument]) -> dict[str, Value]:
    if kind.reach in ("state", "sign") or kind.name in ("beam", "tie", "tuplet"):  # read again for each note
        arguments = [Argument(name, _shortened(value)) for name, value in arguments]
    named = {name: value for name, value in arguments if name}
    unnamed = [value for name, value in arguments if not name]
    names = kind.parameters
    if kind.name == "pageFormat":
        by_type = "type" in named or (unnamed and isinstance(unnamed[0], str))
        names = (names[0], *names[3:]) if by_type else names[1:]
    return dict(zip((name for name in names if name not in named), unnamed, strict=False)) | named
