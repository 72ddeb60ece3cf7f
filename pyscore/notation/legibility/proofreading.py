"""Reads each drawn note head as a player would, and compares that pitch with the pitch that sounds.

Places, clefs, keys, accidentals and octave lines are all taken from the drawing, so that a fault in any
step before it shows.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.bar_warnings import Finding
from pyscore.notation.legibility.accidentals import in_reading_order
from pyscore.notation.legibility.drawn_signs import DrawnSigns, Glyph, Head
from pyscore.notation.notes import SEMITONES
from pyscore.notation.outline import ID, Outline
from pyscore.notation.playing.staves import degree, natural_pitch
from pyscore.notation.playing.written import WrittenNote
from pyscore.notation.signatures import IMPLIED
from pyscore.notation.toolkit import STAFF_HEIGHT

_LETTERS = tuple(SEMITONES)
# The note on the line of each clef, by the clef's SMuFL code.
_CLEFS = {
    code: degree(name[0], int(name[1]))
    for name, codes in {
        "g2": "E051",
        "g3": "E052 E055 E056 E057",
        "g4": "E050 E07A",
        "g5": "E053",
        "g6": "E054",
        "c3": "E05D",
        "c4": "E05C E07B",
        "f1": "E063",
        "f2": "E064",
        "f3": "E062 E07C",
        "f4": "E065",
        "f5": "E066",
    }.items()
    for code in codes.split()
}
_ACCIDENTALS = {"E260": -1, "E261": 0, "E262": 1, "E263": 2, "E264": -2, "E265": 3, "E266": -3}
_ACCIDENTALS |= {"E267": -1, "E268": 1, "E269": 2}
_QUARTER_TONES = {"E280": -0.5, "E281": -1.5, "E282": 0.5, "E283": 1.5}
_ALTERATIONS: Mapping[str, float] = {**_ACCIDENTALS, **_QUARTER_TONES}
_OCTAVES = {f"{0xE510 + place:X}": 1 + (place > 3) + (place > 6) for place in range(10)}
_OCTAVES |= {"E51C": 1, "E51D": 2, "E51E": 3}
_SIGNS = {-2: "double flat", -1: "flat", 1: "sharp", 2: "double sharp"}
_STEP_OF_A_GLYPH = 125  # half a staff space, in the units of a glyph
_HEAD_WIDTH = STAFF_HEIGHT * 0.3
_IN_TUNE = 0.3  # semitones; a finer detuning has no sign of its own


class _Reading(NamedTuple):
    """`degree` counts the letters from C0, and `key` is the alteration that the signature gives it."""

    degree: int
    octaves: int
    key: float | None
    key_place: float  # which of the line's key signatures applies, counted from the left
    accidentals: list[str]


class _Line:
    """One staff of one system."""

    def __init__(self) -> None:
        self.step = STAFF_HEIGHT / 8
        self.top = 0.0
        self.clefs: list[Glyph] = []
        self.keys: list[list[Glyph]] = []
        self.octave_lines: list[tuple[float, float, int]] = []

    def degree_at(self, x: float, y: float) -> int | None:
        place = bisect_right(self.clefs, x, key=lambda clef: clef.x)
        clef = self.clefs[place - 1] if place else None
        return _CLEFS[clef.code] + round((clef.y - y) / self.step) if clef and clef.code in _CLEFS else None

    def read(self, head: Head) -> _Reading | None:
        """Returns None under a clef that gives no pitch."""
        if (note := self.degree_at(head.x, head.y)) is None:
            return None
        place = bisect_right(self.keys, head.x, key=lambda key: key[0].x)
        signs = self.keys[place - 1] if place else []
        own = [sign.code for sign in signs if ((self.degree_at(sign.x, sign.y) or 0) - note) % 7 == 0]
        key = next((_ALTERATIONS.get(code) for code in own if code != "E261"), 0)
        return _Reading(note, 0, key, place, head.accidentals)

    def octaves_at(self, x: float) -> int:
        return next(
            (
                size
                for left, right, size in reversed(self.octave_lines)
                if left <= x + _HEAD_WIDTH / 2 < right
            ),
            0,
        )


def proofread(
    music: Element,
    outline: Outline,
    systems: Sequence[DrawnSigns],
    heads: Sequence[WrittenNote],
    tied: Mapping[WrittenNote, WrittenNote],
) -> Iterator[Finding]:
    """Yields the first wrong pitch of each bar and staff."""
    readings = _read_heads(music, outline, systems, heads)
    alters: dict[WrittenNote, float | None] = {}
    for bar, notes in groupby(heads, key=lambda note: note.bar):
        # An invisible bar line only lets the line break, and ends no accidental.
        if not bar or outline.measures[bar - 1].element.get("right") != "invis" or not alters:
            altered: dict[tuple[int, int], tuple[float | None, object]] = {}
        wrong: dict[int, Finding] = {}
        implied = {
            outline.staves.get(name)
            for name, signatures in outline.measures[bar].signatures.items()
            if "keySig" in signatures and signatures["keySig"].get(IMPLIED)
        }
        for note in in_reading_order(notes):
            if (reading := readings.get(note)) is None:
                continue
            if note.staff in implied:
                reading = reading._replace(key=note.key.get(_LETTERS[reading.degree % 7], 0))
            line = note.staff, reading.degree
            if reading.accidentals:
                signs = [_ALTERATIONS.get(code) for code in reading.accidentals]
                alter = None if None in signs else sum(filter(None, signs))
                altered[line] = alter, reading.key_place
            elif note in tied:
                alter = alters.get(tied[note])
            else:
                alter, place = altered.get(line, (0, None))
                alter = alter if place == reading.key_place else reading.key
            alters[note] = alter
            if cause := _disagreement(reading, alter, note):
                wrong.setdefault(note.staff, Finding(bar, note.staff, cause))
        yield from wrong.values()


def _read_heads(
    music: Element, outline: Outline, systems: Sequence[DrawnSigns], heads: Sequence[WrittenNote]
) -> dict[WrittenNote, _Reading]:
    staves = {name: number for measure in outline.measures for name, number in measure.staves.items()}
    notes = {note.element.attrib[ID]: note for note in heads}
    under_line = {
        line.get(ID): outline.staves.get(line.get("staff", "").partition(" ")[0])
        or next((note.staff for note in [notes.get(line.get("startid", "")[1:])] if note), 0)
        for line in music.iter("octave")
    }
    readings = {}
    for system in systems:
        lines: defaultdict[int, _Line] = defaultdict(_Line)
        for staff in system.staves:
            line = lines[staves.get(staff.id, 0)]
            line.clefs += sorted(staff.clefs)
            line.keys += sorted(staff.keys)
            line.top = min(staff.lines, default=0)
            if len(staff.lines) > 1:
                line.step = abs(staff.lines[1] - staff.lines[0]) / 2
            elif line.clefs:
                line.step = line.clefs[0].scale * _STEP_OF_A_GLYPH
        for name, sign, right in system.octave_lines:
            line = lines[under_line.get(name, 0)]
            size = _OCTAVES.get(sign.code, 0) * (1 if sign.y < line.top else -1)
            line.octave_lines.append((sign.x, max(right, sign.x + 2 * _HEAD_WIDTH), size))
        drawn = [(notes[name], head) for name, head in system.heads.items() if name in notes]
        # A head that is pushed aside by its neighbour is still under the neighbour's line.
        octaves = {
            (note.staff, note.column): size
            for note, head in (drawn if system.octave_lines else ())
            if (size := lines[note.staff].octaves_at(head.x))
        }
        for note, head in drawn:
            if reading := lines[note.staff].read(head):
                readings[note] = (
                    reading._replace(octaves=octaves.get((note.staff, note.column), 0))
                    if octaves
                    else reading
                )
    return readings


def _disagreement(reading: _Reading, alter: float | None, note: WrittenNote) -> str | None:
    """With an accidental of unknown size, only the place of the head is checked."""
    if note.pitch is None:
        return None
    octave, step = divmod(reading.degree + 7 * reading.octaves, 7)
    natural, written = natural_pitch(_LETTERS[step], octave), note.pitch - note.transposition
    if abs(written - natural) <= 3 if alter is None else abs(written - natural - alter) < _IN_TUNE:
        return None
    # The sound is named by the note's own letter if one accidental can reach it, and else by the nearest.
    letters = [note.element.get("pname", ""), *sorted(_LETTERS, key=lambda each: _distance(each, written))]
    letter = next(each for each in letters if each in SEMITONES and _distance(each, written) <= 1.5)
    own_octave = round((written - natural_pitch(letter, 0)) / 12)
    sounding = _name(letter, own_octave, written - natural_pitch(letter, own_octave))
    return f"the page shows {_name(_LETTERS[step], octave, alter or 0)}, but {sounding} is played"


def _distance(letter: str, pitch: float) -> float:
    return abs((pitch - SEMITONES[letter] + 6) % 12 - 6)


def _name(letter: str, octave: int, alter: float) -> str:
    sign = _SIGNS.get(int(alter)) if alter == int(alter) else None
    if alter and not sign:
        return f"{letter.upper()}{octave} {alter:+.2g} semitones"
    return f"{letter.upper()} {sign} {octave}" if sign else f"{letter.upper()}{octave}"
