"""The fields and decorations of ABC, as MusicXML."""

import re
import unicodedata
from fractions import Fraction
from html import unescape
from xml.etree.ElementTree import Element, SubElement

_MODES = {
    "": 0,
    "maj": 0,
    "ion": 0,
    "m": -3,
    "min": -3,
    "aeo": -3,
    "mix": -1,
    "dor": -2,
    "phr": -4,
    "lyd": 1,
    "loc": -5,
}
_KEY = re.compile(r"([A-G])([#b]?) *((?i:maj|ion|min|aeo|mix|dor|phr|lyd|loc)|[mM](?![a-z])|)")
_CLEFS = {
    "treble": ("G", 2),
    "bass": ("F", 4),
    "alto": ("C", 3),
    "tenor": ("C", 4),
    "perc": ("percussion", 3),
}
_CLEF = re.compile(rf"(?:^|\s|clef=)({'|'.join(_CLEFS)})([1-5]?)([+-]8)?\b")
_BEAT_UNITS = {1: "whole", 2: "half", 4: "quarter", 8: "eighth", 16: "16th"}
_ACCENTS = {
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    '"': "\u0308",
    "c": "\u0327",
    "v": "\u030c",
}
_LIGATURES = {
    "ss": "ß",
    "ae": "æ",
    "AE": "Æ",
    "oe": "œ",
    "OE": "Œ",
    "/o": "ø",
    "/O": "Ø",
    "aa": "å",
    "AA": "Å",
}

ALTERS = {"__": -2, "_": -1, "=": 0, "^": 1, "^^": 2, "_/": -0.5, "^/": 0.5}
SHORTHANDS = {".": "staccato", "~": "roll", "H": "fermata", "L": "accent", "M": "mordent", "O": "coda"}
SHORTHANDS |= {"P": "pralltriller", "S": "segno", "T": "trill", "u": "upbow", "v": "downbow"}
_ON_NOTE = {
    "articulations/staccato": "staccato",
    "articulations/accent": "accent > emphasis",
    "articulations/strong-accent": "marcato ^",
    "articulations/tenuto": "tenuto",
    "articulations/staccatissimo": "wedge",
    "articulations/breath-mark": "breath",
    "articulations/scoop": "slide",
    "ornaments/trill-mark": "trill trill(",
    "ornaments/turn": "turn roll",
    "ornaments/inverted-turn": "invertedturn",
    "ornaments/mordent": "mordent lowermordent",
    "ornaments/inverted-mordent": "pralltriller uppermordent",
    "technical/up-bow": "upbow",
    "technical/down-bow": "downbow",
    "technical/open-string": "open",
    "technical/stopped": "+ plus",
    "technical/snap-pizzicato": "snap",
    "technical/thumb-position": "thumb",
    "technical/fingering": "0 1 2 3 4 5",
    "fermata": "fermata invertedfermata",
    "arpeggiate": "arpeggio",
}
_NOTE_PATHS = {name: path for path, names in _ON_NOTE.items() for name in names.split()}
_JUMP_WORDS = {"D.C.": "D.C.", "D.S.": "D.S.", "dacapo": "Da Capo", "dacoda": "To Coda", "fine": "Fine"}
_JUMP_WORDS |= {
    f"{jump}al{goal}": f"{jump} al {goal.title()}" for jump in ("D.C.", "D.S.") for goal in ("fine", "coda")
}
_WEDGES = {"<(": "crescendo", "crescendo(": "crescendo", ">(": "diminuendo", "diminuendo(": "diminuendo"}
_WEDGES |= {name[:-1] + ")": "stop" for name in _WEDGES}


def nested(path: str, text: object = None, /, **attributes: str) -> Element:
    """Elements one inside the other. The innermost has the text and the attributes."""
    outer, *inner = path.split("/")
    root = leaf = Element(outer)
    for tag in inner:
        leaf = SubElement(leaf, tag)
    leaf.text = None if text is None else str(text)
    leaf.attrib = attributes
    return root


def holding(tag: str, /, **children: object) -> Element:
    element = Element(tag)
    element.extend([nested(name.replace("_", "-"), text) for name, text in children.items()])
    return element


def plain_text(text: str) -> str:
    """Without ABC's ways of writing accents."""

    def letter(escape: re.Match[str]) -> str:
        code = escape[1]
        return _LIGATURES.get(code) or unicodedata.normalize("NFC", code[1] + _ACCENTS[code[0]])

    escapes = "|".join(_LIGATURES) + f"|[{re.escape(''.join(_ACCENTS))}][A-Za-z]"
    return unescape(re.sub(rf"\\({escapes})", letter, text)).replace("\\%", "%").strip()


def read_key(value: str) -> tuple[Element, dict[str, float]] | None:
    """The signature, and what it does to each step. None if the field gives only a clef."""
    found = _KEY.match(value)
    if not found and not re.match(r"none|H[Pp]|$", value):
        return None
    fifths = 2 if value.startswith("Hp") else 0
    if found:
        fifths = "FCGDAEB".index(found[1]) - 1 + {"#": 7, "b": -7, "": 0}[found[2]] + _MODES[found[3].lower()]
    fifths = 0 if re.search(r"\bexp\b", value) else min(max(fifths, -7), 7)
    order = "FCGDAEB"[:fifths] if fifths >= 0 else "BEADGCF"[:-fifths]
    alters: dict[str, float] = dict.fromkeys(order, 1 if fifths > 0 else -1)
    added = {
        step.upper(): ALTERS[sign] for sign, step in re.findall(r"(?<!\S)(__|\^\^|[_=^])([A-Ga-g])\b", value)
    }
    if not added:
        return holding("key", fifths=fifths), alters
    key = Element("key")
    for step, alter in (alters | added).items():
        key.extend(holding("key", key_step=step, key_alter=alter))
    return key, alters | added


def read_clef(value: str) -> Element | None:
    if not (found := _CLEF.search(re.sub(r'"[^"]*"', "", value))):
        return None
    sign, line = _CLEFS[found[1]]
    clef = holding("clef", sign=sign, line=found[2] or line)
    if found[3]:
        clef.append(nested("clef-octave-change", -1 if found[3] == "-8" else 1))
    return clef


def read_metre(value: str) -> tuple[Element, int, int] | None:
    """The signature, its beats and its unit. None for free metre."""
    symbol = {"C": "common", "C|": "cut"}.get(value)
    found = re.match(
        r"\(?(\d{1,3}(?:\+\d{1,3})*)\)? */ *([1-9]\d{0,2})", {"C": "4/4", "C|": "2/2"}.get(value, value)
    )
    if not found:
        return None
    time = holding("time", beats=found[1], beat_type=found[2])
    time.attrib = {"symbol": symbol} if symbol else {}
    return time, sum(map(int, found[1].split("+"))), int(found[2])


def read_tempo(value: str) -> Element:
    direction = Element("direction", placement="above")
    for words in re.findall(r'"([^"]+)"', value):
        direction.append(nested("direction-type/words", plain_text(words) + " "))
    if found := re.search(r"(?:(\d{1,2})/([1-9]\d?) *= *)?(\d+)\s*$", re.sub(r'"[^"]*"', "", value)):
        beat = Fraction(int(found[1] or 1), int(found[2] or 4))
        is_dotted = beat.numerator == 3
        mark = holding("metronome", beat_unit=_BEAT_UNITS.get(beat.denominator // (1 + is_dotted), "quarter"))
        mark.extend([Element("beat-unit-dot")] * is_dotted + [nested("per-minute", found[3])])
        SubElement(direction, "direction-type").append(mark)
    return direction


def read_decoration(name: str) -> Element | None:
    """A <notations> for the next note, or a <direction>."""
    if path := _NOTE_PATHS.get(name):
        shape = {"type": "inverted"} if name == "invertedfermata" else {}
        return nested(f"notations/{path}", name if name.isdigit() else None, **shape)
    if name in ("segno", "coda"):
        return _direction("above", name)
    if name in _JUMP_WORDS:
        return _direction("above", "words", _JUMP_WORDS[name])
    if name in _WEDGES:
        return _direction("below", "wedge", type=_WEDGES[name])
    if re.fullmatch("p{1,4}|f{1,4}|m[pf]|sfz?|fp", name):
        return _direction("below", f"dynamics/{name}")
    return None


def read_quoted(text: str) -> Element:
    """A chord symbol, or words."""
    chord = re.fullmatch(r"([A-G])((?:[^a-z]|b|m|aj|in|dim|aug|sus|add|no|alt|o)*)", text)
    if not chord or re.search(r"\.[CS]\b", text):
        return _direction("below" if text[:1] == "_" else "above", "words", plain_text(text.lstrip("^_<>@")))
    harmony = nested("harmony/root/root-step", chord[1])
    quality = chord[2].replace("#", "♯").replace("b", "♭")
    harmony.append(Element("kind", text=quality))
    harmony[-1].text = "other"
    return harmony


def read_part_name(name: str) -> Element:
    return _direction("above", "rehearsal", name)


def _direction(placement: str, path: str, text: str | None = None, **attributes: str) -> Element:
    direction = nested(f"direction/direction-type/{path}", text, **attributes)
    direction.set("placement", placement)
    return direction
