"""The keys, metres and tempos of ABC, as MusicXML."""

import re
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.abc.markup import accidental_name, plain_text
from pyscore.notation.abc.tokens import ACCIDENTAL, alter_of
from pyscore.notation.musicxml.marks import BEAT_SYMBOLS
from pyscore.notation.notes import SHARP_ORDER, key_alterations
from pyscore.notation.signatures import IMPLIED
from pyscore.notation.xml_trees import holding, nested

_MODES = {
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
_KEY = re.compile(
    r"none\b|H[Pp]|$|(?!(?i:bass|alto|bari))([A-G])([#b♯♭]?)"
    r"(?: *(?i:(maj|ion|min|aeo|mix|dor|phr|lyd|loc)[a-z]*|(?!(?<= )m=)(m)(?![a-z])))?"
)
_KEY_ACCIDENTAL = re.compile(rf"({ACCIDENTAL})([A-Ga-g])[,']*")
_KEY_ACCIDENTALS = re.compile(rf"(?<!\S)(?:exp|(?:exp)?(?:{_KEY_ACCIDENTAL.pattern})+)(?!\S)")
_FRACTION = r"[1-9]\d{0,2}/[1-9]\d{0,2}"
_TEMPO = re.compile(
    rf"(?:(?:(?P<beats>{_FRACTION}(?:[ +]+{_FRACTION}){{0,3}})"
    r"|[CL](?P<units>[1-9]\d?(?:/[1-9]\d?)?|/[1-9]\d?)?) *= *)?"
    r"(?P<shown>(?:ca?\.? *)?(?P<rate>[1-9]\d{0,3}(?:\.\d{1,3})?)(?: *- *\d{1,4})?)(?: *bpm)?"
)
_NOTE_VALUES = {
    Fraction(2, 2**place) * (1 + Fraction(dots, 2)): (name, dots)
    for place, name in enumerate(BEAT_SYMBOLS)
    for dots in (0, 1)
}


class Key(NamedTuple):
    signature: Element
    alters: dict[str, float]  # by step


def read_key(value: str, current: dict[str, float]) -> tuple[Key | None, str]:
    """Returns the key, or None if the field keeps the key, and the rest of the field, for the clef."""
    found = _KEY.match(value)
    rest = value[found.end() :] if found else value
    signs = " ".join(each[0] for each in _KEY_ACCIDENTALS.finditer(rest))
    rest = _KEY_ACCIDENTALS.sub("", rest)
    added = {step.upper(): alter_of(sign) for sign, step in _KEY_ACCIDENTAL.findall(signs)}
    if not found and not added:
        return None, rest
    fifths = 0 if not found or "exp" in signs else _fifths(found)
    order = SHARP_ORDER if fifths > 0 else SHARP_ORDER[::-1]
    usual = {step.upper(): float(alter) for step in order if (alter := key_alterations(fifths)[step])}
    alters = (usual if found or "exp" in signs else current) | added
    signature = Element("key", {IMPLIED: "yes"} if value.startswith("HP") else {})
    if alters == usual and abs(fifths) <= 7:
        signature.append(nested("fifths", fifths))
    else:
        for step in alters:
            signature.extend(holding("key", key_step=step, key_alter=f"{alters[step]:g}"))
            signature.append(nested("key-accidental", accidental_name(alters[step])))
    return Key(signature, alters), rest


def _fifths(key: re.Match[str]) -> int:
    if not key[1]:
        return 2 if key[0].startswith("H") else 0  # the Highland pipes have F sharp and C sharp
    shift = 0 if not key[2] else 7 if key[2] in "#♯" else -7
    return SHARP_ORDER.index(key[1].lower()) - 1 + shift + _MODES[(key[3] or key[4] or "maj").lower()]


def read_metre(value: str) -> tuple[Element, int, int] | None:
    """The signature, its beats and its unit. None for free metre."""
    value = value.replace(" +", "+").replace("+ ", "+").upper()
    symbol = {"C": "common", "C|": "cut"}.get(value)
    found = re.match(
        r"\(?([1-9]\d{0,2}(?:\+\d{1,3})*)\)? */ *([1-9]\d{0,2})", {"C": "4/4", "C|": "2/2"}.get(value, value)
    )
    if not found:
        return None
    time = holding("time", beats=found[1], beat_type=found[2])
    time.attrib = {"symbol": symbol} if symbol else {}
    return time, sum(map(int, found[1].split("+"))), int(found[2])


def free_metre() -> Element:
    """The beats are never drawn, but without them Verovio divides by zero on any staff but the first."""
    return holding("time", beats=4, beat_type=4, senza_misura=None)


def read_tempo(value: str, unit: Fraction) -> tuple[Element, bool]:
    """Returns the mark, and whether it was understood. `unit` is the note length that Q:C=120 counts."""
    direction = Element("direction", placement="above")
    words, mark = re.findall(r'"([^"]+)"', value), re.sub(r'"[^"]*"', " ", value).strip()
    # Words with no quotes around them are common, as in Q:Allegro 1/4=120.
    bare = re.match(r"(?:[^\W\d]{2,}[.,]?(?: +|$))*", mark)
    words, mark = [*words, bare[0]] if bare and bare[0] else words, mark[bare.end() if bare else 0 :]
    direction.extend([nested("direction-type/words", plain_text(each) + " ") for each in words])
    if not (found := _TEMPO.fullmatch(mark)):
        return direction, not mark
    beats = [Fraction(beat) for beat in re.findall(_FRACTION, found["beats"] or "1/4")]
    if mark[0] in "CL":
        beats = [unit * Fraction(re.sub("^/", "1/", found["units"] or "1"))]
    if len(beats) == 1 and beats[0] in _NOTE_VALUES and found["shown"] == found["rate"]:
        name, dots = _NOTE_VALUES[beats[0]]
        metronome = holding("metronome", beat_unit=name)
        metronome.extend([Element("beat-unit-dot")] * dots + [nested("per-minute", found["rate"])])
        SubElement(direction, "direction-type").append(metronome)
    else:
        text = f"{' + '.join(map(_beat_text, beats))} = {found['shown']}"
        direction.append(nested("direction-type/words", text))
        SubElement(direction, "sound", tempo=f"{float(Fraction(found['rate']) * 4 * sum(beats)):.6f}")
    return direction, True


def _beat_text(beat: Fraction) -> str:
    """Spells the beat as one note or two added notes, or else as a fraction."""
    for value in sorted(_NOTE_VALUES, key=lambda value: (_NOTE_VALUES[value][1], -value)):
        if beat not in _NOTE_VALUES and beat - value in _NOTE_VALUES:
            return f"{_beat_text(value)} + {_beat_text(beat - value)}"
    name, dots = _NOTE_VALUES.get(beat, ("", 0))
    return BEAT_SYMBOLS[name] + "." * dots if name else str(beat)
