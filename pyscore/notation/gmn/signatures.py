"""Clefs, keys, meters and transpositions, from the words that their tags use."""

import re
from fractions import Fraction
from typing import NamedTuple

from pyscore.notation.gmn.music import LETTERS, Pitch, pitches_in
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.tags import Tag
from pyscore.notation.notes import key_alterations

PLAIN_UNITS = (1, 2, 4, 8, 16, 32, 64)  # the units of a meter that are note values

_CLEF_NAMES = {
    "treble": "g2",
    "violin": "g2",
    "violino": "g2",
    "bass": "f4",
    "basso": "f4",
    "baritone": "f3",
    "tenor": "c4",
    "alto": "c3",
    "bratsche": "c3",
    "mezzosoprano": "c2",
    "soprano": "c1",
}
_CLEF = re.compile(r"([a-z]+)([0-5])?([-+](?:8|15))?")
_USUAL_LINES = {"g": 2, "gg": 2, "f": 4, "c": 3, "perc": 3, "tab": 3}
_CLEF_DEGREES = {"G": 4, "GG": -3, "F": -4, "C": 0}
_FIFTHS = (0, 2, 4, -1, 1, 3, 5)  # of the major key on each step
_FREE_ACCIDENTAL = re.compile(r"([a-h])([#&]+|\[[-+]?\d?\.?\d{1,6}\])?", re.ASCII)
_METER_PART = r"(\d{1,4}(?:\+\d{1,4})*)/(\d{1,4})"
_QUARTER = Fraction(1, 4)


class Clef(NamedTuple):
    shape: str = "G"
    line: int = 2
    octaves: int = 0
    is_shown: bool = True

    @property
    def bottom_degree(self) -> int:
        """The degree of the note on the bottom line. A percussion clef is read as a treble clef."""
        if self.shape not in _CLEF_DEGREES:
            return 2
        return _CLEF_DEGREES[self.shape] + 7 * self.octaves - 2 * (self.line - 1)


class Key(NamedTuple):
    """A free key lists its steps and their alterations."""

    fifths: int = 0
    free: tuple[tuple[int, float], ...] = ()

    def alterations(self) -> list[float]:
        """The key's alteration of each step, from c to b."""
        alters = [float(alter) for alter in key_alterations(self.fifths).values()]
        for step, alter in self.free:
            alters[step] = alter
        return alters


class Meter(NamedTuple):
    """Each part has its counts and its unit: 3+2/8 + 1/4 is (((3, 2), 8), ((1,), 4))."""

    parts: tuple[tuple[tuple[int, ...], int], ...]
    form: str = ""  # common, cut or num
    is_shown: bool = True

    @property
    def length(self) -> Fraction:
        return sum((Fraction(sum(counts), unit) for counts, unit in self.parts), Fraction(0))

    def beats(self) -> list[Fraction]:
        """The lengths of the groups that are beamed together. They repeat to fill the bar."""
        (count, *others), unit = self.parts[0]
        if others or len(self.parts) > 1:
            return [Fraction(count, unit) for counts, unit in self.parts for count in counts if count]
        if unit < 8:
            return [Fraction(1, max(unit, 2))]
        groups = {5: (3, 2), 7: (2, 2, 3)}.get(count, (2,) if count % 3 else (3,))
        return [Fraction(group, unit) for group in groups] if unit < 16 or count % 4 else [_QUARTER]


class Transposition(NamedTuple):
    """The interval from sounding to written pitch."""

    steps: int = 0
    semitones: int = 0

    @property
    def fifths(self) -> int:
        return 7 * self.semitones - 12 * self.steps


def read_clef(tag: Tag, source: Source) -> Clef:
    word = tag.text("type").strip().lower() or "g"
    if word in ("none", "off"):
        return Clef(is_shown=False)
    found = _CLEF.fullmatch(re.sub("^[a-z]+", lambda name: _CLEF_NAMES.get(name[0], name[0]), word))
    if not found or found[1] not in _USUAL_LINES:
        tag.warn(source, f'has no clef "{word[:20]}", so a treble clef is drawn')
        return Clef()
    shape, line, shift = found.groups()
    if line == "0":
        tag.warn(source, "cannot stand under the staff, so it is drawn on the first line")
        line = "1"
    octaves = {"+8": 1, "-8": -1, "+15": 2, "-15": -2}.get(shift, 0)
    return Clef(shape if shape == "perc" else shape.upper(), int(line or _USUAL_LINES[shape]), octaves)


def read_key(tag: Tag, source: Source) -> Key:
    word, number = tag.text("key").strip(), tag.number("key")
    if word.startswith("free=") or tag.text("free"):
        return _free_key(tag.text("free") or word.removeprefix("free="))
    if number is not None or not word:
        fifths = int(number or 0)
    elif word[0].lower() in f"{LETTERS}h":
        tonic = Pitch.named(word[0].lower(), 0, 1)
        fifths = _FIFTHS[tonic.step] - 3 * word[0].islower() + {"#": 7, "&": -7, "b": -7}.get(word[1:2], 0)
    else:
        tag.warn(source, f'has no key "{word[:20]}"')
        return Key()
    if abs(fifths) > 7:
        tag.warn(source, "has more than seven accidentals, so its enharmonic key is drawn")
    return Key(within_seven(fifths))


def within_seven(fifths: int) -> int:
    return fifths if abs(fifths) <= 7 else (fifths + 6) % 12 - 6


def _free_key(text: str) -> Key:
    """A note with no accidental takes the accidental of the note before."""
    accidentals, alter = {}, 0.0
    for name, signs in _FREE_ACCIDENTAL.findall(text):
        if signs:
            alter = float(signs[1:-1]) if signs[0] == "[" else signs.count("#") - signs.count("&")
        step = Pitch.named(name, 0, 1).step
        accidentals[step] = max(-2, min(round(alter * 2) / 2, 2))
    return Key(free=tuple(accidentals.items()))


def read_meter(tag: Tag, source: Source) -> Meter | None:
    word = re.sub(r"\s", "", tag.text("type", "4/4")).lower()
    is_shown = not tag.flag("hidden")
    if word in ("c", "c/"):
        return (
            Meter((((4,), 4),), "common", is_shown) if word == "c" else Meter((((2,), 2),), "cut", is_shown)
        )
    form = "num" if word and "/" not in word else ""
    text = f"{word}/4" if form else word
    if len(text) < 200 and re.fullmatch(rf"{_METER_PART}(\+{_METER_PART})*", text, re.ASCII):
        parts = [(tuple(map(int, top.split("+"))), int(unit)) for top, unit in re.findall(_METER_PART, text)]
        if all(unit and sum(counts) for counts, unit in parts):
            return Meter(tuple(parts), form, is_shown)
    if word not in ("", "none", "off"):
        tag.warn(source, f'has no meter "{word[:20]}"')
    return None


def read_transposition(tag: Tag) -> Transposition:
    """An instrument in D or E is written lower than it sounds, and one in F, G, A or B higher."""
    word = tag.text("transp").strip()
    named = pitches_in(word[:1].lower() + word[1:2].replace("b", "&"), 1)
    if not named:
        return Transposition()
    sounding = named[0]._replace(octave=int(named[0].step < 3))
    return Transposition(-sounding.degree, round(60 - sounding.midi))
