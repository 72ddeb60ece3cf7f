"""What a K: or V: field says of a voice's staff: its clef, and how its notes are drawn and sound."""

import re
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from pyscore.notation.abc.markup import plain_text
from pyscore.notation.abc.tokens import octave_of
from pyscore.notation.xml_trees import holding, nested

_CLEFS = {"treble": ("G", 2), "bass": ("F", 4), "alto": ("C", 3), "tenor": ("C", 4), "baritone": ("F", 3)}
_CLEFS |= {"soprano": ("C", 1), "mezzo": ("C", 2), "mezzosoprano": ("C", 2), "none": ("none", 2)}
_CLEFS |= {"perc": ("percussion", 3), "g": ("G", 2), "f": ("F", 4), "c": ("C", 3), "p": ("percussion", 3)}
_CLEF = re.compile(r"([a-z]*)([1-5]?)(?:([-+^_])(8|15)(?:va|vb|ma)?)?")
_SETTING = re.compile(r'(?:([\w:]+) ?= ?)?("[^"]*"|\S+)')
_STEPS = "CDEFGAB"
_CLEF_DEGREES = {"G": 32, "F": 24, "C": 28}  # the note that each clef names, in steps from C0
_LAYOUT = "subname sname snm stem stems gstem merge up down auto scale staffscale cue space spc staves stv"
_LAYOUT += " brace brc bracket brk gchord lyrics dyn volume vocal stafflines"


@dataclass(frozen=True)
class Staff:
    name: str = ""
    sign: str = ""  # empty until a clef is named
    line: int = 2
    clef_octave: int = 0  # the 8 that is drawn on the clef
    octave: int = 0
    lowered: int = 0  # octaves by which middle= moves the note heads down, and not the sound
    unheard: int = 0  # octaves of an 8 that is only drawn, as in treble_8
    semitones: int = 0

    @property
    def octaves(self) -> int:
        """The shift from ABC's letters to MusicXML's pitches, which include the 8 of a clef."""
        return self.octave + self.clef_octave - self.lowered

    @property
    def transposition(self) -> int:
        return self.semitones + 12 * (self.lowered - self.unheard)

    def changes_from(self, before: "Staff") -> list[Element]:
        changes = []
        if (self.sign, self.line, self.clef_octave) != (before.sign, before.line, before.clef_octave):
            changes.append(holding("clef", sign=self.sign, line=self.line))
            changes[0].extend([nested("clef-octave-change", self.clef_octave)] * bool(self.clef_octave))
        if self.transposition != before.transposition:
            changes.append(holding("transpose", chromatic=self.transposition))
        return changes


def read_staff(text: str, staff: Staff) -> tuple[Staff, list[str]]:
    """Returns the changed staff, and the words that were not understood."""
    unknown, middles = [], []
    for setting in _SETTING.finditer(text):
        key, value = (setting[1] or "").lower(), setting[2].strip('"')
        if key in ("", "clef") and (with_clef := _with_clef(staff, value, is_named=bool(key))):
            staff = with_clef
        elif key in ("name", "nm"):
            staff = replace(staff, name=plain_text(value.replace("\\n", " ")))
        elif key in ("middle", "m"):
            middles.append(value)
        elif key in ("octave", "transpose", "t") and re.fullmatch(r"[+-]?\d{1,2}", value):
            staff = (
                replace(staff, octave=int(value)) if key == "octave" else replace(staff, semitones=int(value))
            )
        elif (key or value) not in _LAYOUT.split() and ":" not in key:
            unknown.append(setting[0])
    for middle in middles:
        with_middle = _with_middle(staff, middle)
        staff = with_middle or staff
        unknown += [] if with_middle else [f"middle={middle}"]
    return staff, unknown


def _with_clef(staff: Staff, word: str, *, is_named: bool) -> Staff | None:
    found = _CLEF.fullmatch(word.lower())
    if not found or not (found[1] in _CLEFS or (found[3] and not found[1])):
        return None
    if len(found[1]) == 1 and not is_named:
        return None
    sign, line = _CLEFS.get(found[1], (staff.sign or "G", staff.line))
    octaves = (1 + (found[4] == "15")) * (1 if found[3] in "+^" else -1) if found[3] else 0
    line, unheard = int(found[2] or line), octaves if found[3] in ("^", "_") else 0
    # A voice's clef is often named again on each line, without its middle=.
    lowered = staff.lowered if (sign, line) == (staff.sign, staff.line) else 0
    return replace(staff, sign=sign, line=line, clef_octave=octaves, unheard=unheard, lowered=lowered)


def _with_middle(staff: Staff, pitch: str) -> Staff | None:
    """Moves the clef to the line that puts this note, in any octave, on the middle line."""
    if not re.fullmatch(r"[A-Ga-g][,']{0,4}", pitch):
        return None
    degree = 7 * octave_of(pitch[0], pitch) + _STEPS.index(pitch[0].upper())
    if staff.sign in ("percussion", "none"):  # notes stand as in the treble clef
        return replace(staff, lowered=round((degree - _CLEF_DEGREES["G"] - 2) / 7))
    places = [
        (abs(lowered), sign, line, lowered)
        for sign in ([staff.sign] if staff.sign else _CLEF_DEGREES)
        for line in range(1, 6)
        for lowered, steps in [divmod(degree - _CLEF_DEGREES[sign] - 2 * (3 - line), 7)]
        if not steps
    ]
    if not places:
        return None
    _, sign, line, lowered = min(places, key=lambda place: (place[0], place[1:3] not in _CLEFS.values()))
    return replace(staff, sign=sign, line=line, lowered=lowered)
