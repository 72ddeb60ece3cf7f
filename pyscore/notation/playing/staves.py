"""What is in force on each staff of an MEI score: its key, meter, transposition and tuning."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.notes import GUITAR, SEMITONES, SHARP_ORDER

_QUARTER_TONES = {"tf": -6, "ff": -4, "f": -2, "nf": -2, "n": 0, "s": 2, "ns": 2, "ss": 4, "x": 4}
_QUARTER_TONES |= {
    "xs": 6,
    "sx": 6,
    "ts": 6,
    "3qf": -3,
    "1qf": -1,
    "koron": -1,
    "sori": 1,
    "1qs": 1,
    "3qs": 3,
}
_QUARTER_TONES |= {  # an arrow up or down
    sign + arrow: _QUARTER_TONES[sign] + shift
    for sign in ("ff", "f", "n", "s", "x")
    for arrow, shift in (("u", 1), ("d", -1))
}
_TURKISH_COMMAS = {"bmf": -8, "kmf": -5, "bf": -4, "kf": -1, "ks": 1, "bs": 4, "kms": 5, "bms": 8}
_ALTERATIONS = {sign: quarters / 2 for sign, quarters in _QUARTER_TONES.items()}
_ALTERATIONS |= {sign: commas * 2 / 9 for sign, commas in _TURKISH_COMMAS.items()}
ACCIDENTAL_SIGNS = {
    _QUARTER_TONES[sign]: sign for sign in ["tf", "ff", "3qf", "f", "1qf", "n", "1qs", "s", "3qs", "x", "ts"]
}
_TUNINGS = {
    "guitar.drop.D": (64, 59, 55, 50, 45, 38),
    "guitar.open.D": (62, 57, 54, 50, 45, 38),
    "guitar.open.G": (62, 59, 55, 50, 43, 38),
    "guitar.open.A": (64, 61, 57, 52, 45, 40),
    "lute.renaissance.6": (67, 62, 57, 53, 48, 43),
    "lute.baroque.d.major": (66, 62, 57, 54, 50, 45),
    "lute.baroque.d.minor": (65, 62, 57, 53, 50, 45),
}


@dataclass
class Staff:
    key: Mapping[str, float] = field(default_factory=dict)  # alterations by letter
    beat: Fraction = Fraction(1, 4)
    transposition: int = 0  # semitones from written to sounding
    usual_octave: int = 4
    courses: Mapping[int, float] = field(default_factory=lambda: dict(enumerate(GUITAR, 1)))

    def define(self, definition: Element) -> None:
        """Applies a <scoreDef>, a <staffDef>, or a signature that stands in a layer."""
        self._set_key(definition.get("keysig") or definition.get("key.sig", ""))
        self._set_beat(definition, "meter.")
        self.transposition = integer(definition, "trans.semi", self.transposition)
        self.usual_octave = integer(definition, "oct.default", self.usual_octave)
        if definition.get("notationtype", "").startswith("tab.lute"):
            self.courses = dict(enumerate(_TUNINGS["lute.renaissance.6"], 1))
        for part in (definition, *definition):
            if part.tag == "keySig":
                self._set_key(part.get("sig", "0"))
                if signs := part.findall("keyAccid"):
                    self.key = {sign.get("pname", ""): alteration(sign) or 0 for sign in signs}
            elif part.tag == "meterSig":
                self._set_beat(part, "")
            elif part.tag == "meterSigGrp":  # Verovio counts 3/8 + 2/4 in eighths
                self._set_beat(max(part, key=lambda meter: integer(meter, "unit", 0), default=part), "")
            elif part.tag == "tuning":
                self._tune(part)

    def _set_key(self, signature: str) -> None:
        if signature == "0":
            self.key = {}
        elif found := re.fullmatch("([1-7])([sf])", signature):
            order = SHARP_ORDER if found[2] == "s" else SHARP_ORDER[::-1]
            self.key = dict.fromkeys(order[: int(found[1])], _ALTERATIONS[found[2]])

    def _set_beat(self, element: Element, prefix: str) -> None:
        usual = {"common": 4, "cut": 2}.get(element.get(f"{prefix}sym", ""), 0)
        if (unit := integer(element, f"{prefix}unit", usual)) > 0:
            self.beat = Fraction(1, unit)

    def _tune(self, tuning: Element) -> None:
        courses: dict[int, float] = dict(
            enumerate(_TUNINGS.get(tuning.get("tuning.standard", ""), GUITAR), 1)
        )
        for course in tuning.iterfind("course"):
            if (letter := course.get("pname", "")) in SEMITONES:
                natural = natural_pitch(letter, integer(course, "oct", 4))
                courses[integer(course, "n", 0)] = natural + (alteration(course) or 0)
        self.courses = courses


def natural_pitch(letter: str, octave: int) -> int:
    return 12 * (octave + 1) + SEMITONES[letter]


def degree(letter: str, octave: int) -> int:
    """How many letters lie between C0 and the note."""
    return 7 * octave + "cdefgab".index(letter)


def alteration(element: Element, name: str = "accid") -> float | None:
    """The alteration in semitones that the element gives, itself or through an <accid> child."""
    signs = (part.get(name, "") for part in (element, *element.iter("accid")))
    return next((_ALTERATIONS[sign] for sign in signs if sign in _ALTERATIONS), None)


def integer(element: Element, name: str, otherwise: int) -> int:
    text = element.get(name)
    found = text and re.match(" *[-+]?[0-9]{1,6}", text)
    return int(found[0]) if found else otherwise


def braced_staves(music: Element, numbers: Mapping[str, int]) -> list[list[int]]:
    """The staves of each instrument that has several. Staves with separate names are separate instruments."""
    groups = []
    for group in music.iter("staffGrp"):
        staves = group.findall("staffDef")
        is_braced = group.get("symbol") == "brace" or group.find("grpSym[@symbol='brace']") is not None
        names = sum(bool(staff.get("label")) or staff.find("label") is not None for staff in staves)
        if is_braced and names < 2:
            groups.append([numbers[staff.get("n", "")] for staff in staves])
    return groups
