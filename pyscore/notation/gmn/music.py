"""What a GMN text means: voices of timed events with their pitches, and the tags that stand among them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from pyscore.notation.gmn.tags import Tag
from pyscore.notation.notes import SEMITONES

LETTERS = "cdefgab"
_STEPS = {
    name: step
    for step, names in enumerate(("c do", "d re", "e mi me", "f fa", "g sol", "a la", "b h si ti"))
    for name in names.split()
}
_PITCH = re.compile(r"([cdfga]is|sol|do|re|m[ie]|fa|la|[st]i|[a-h])([#&]*)([-+]?\d(?!\d))?", re.ASCII)


class Pitch(NamedTuple):
    """`step` counts letters from c, and `alter` is in semitones. Middle C opens octave 1."""

    step: int
    alter: float
    octave: int

    @classmethod
    def named(cls, name: str, alter: float, octave: int) -> "Pitch":
        is_sharp = name.endswith("is")
        return cls(_STEPS[name[0] if is_sharp else name], alter + is_sharp, octave)

    @property
    def midi(self) -> float:
        return 12 * (self.octave + 4) + SEMITONES[LETTERS[self.step]] + self.alter

    @property
    def degree(self) -> int:
        """Lines and spaces above middle C."""
        return 7 * (self.octave - 1) + self.step

    def transposed(self, steps: int, semitones: int) -> "Pitch":
        octaves, step = divmod(self.step + steps, 7)
        natural = Pitch(step, 0, self.octave + octaves)
        return natural._replace(alter=self.midi + semitones - natural.midi)


def pitches_in(text: str, octave: int) -> list[Pitch]:
    """The notes named in a tag's parameter, as "f#2" or "{c, e}"."""
    pitches = []
    for name, signs, written_octave in _PITCH.findall(text[:200]):
        octave = int(written_octave) if written_octave else octave
        pitches.append(Pitch.named(name, signs.count("#") - signs.count("&"), octave))
    return pitches


class Fret(NamedTuple):
    string: int
    text: str
    number: int | None  # a muted string, "x", has none


@dataclass(eq=False, slots=True)
class Note:
    """A note, or with no pitch a rest or an `empty`. `tags` holds the tags in force on the note, by name."""

    event: "Event"
    pitch: Pitch | None
    duration: Fraction
    dots: int
    staff: int
    tags: Mapping[str, Tag]
    place: int
    fret: Fret | None = None


@dataclass(eq=False, slots=True)
class Event:
    """A note, chord, rest or `empty`. A chord lasts as long as its longest note, and a grace not at all."""

    date: Fraction
    kind: Literal["note", "rest", "empty"] = "empty"
    duration: Fraction = Fraction(0)
    notes: list[Note] = field(default_factory=list)
    tags: Mapping[str, Tag] = field(default_factory=dict)  # the tags of all its notes
    tuplets: tuple[Tag, ...] = ()  # from the outermost
    longest: Note = field(init=False)
    end: Fraction = field(init=False)

    def __post_init__(self) -> None:
        self.end = self.date

    def add(self, note: Note) -> None:
        if not self.notes or note.duration > self.longest.duration:
            self.longest = note
        self.tags = {**note.tags, **self.tags} if self.notes and note.tags is not self.tags else note.tags
        self.notes.append(note)

    @property
    def staff(self) -> int:
        return self.notes[0].staff


@dataclass(eq=False, slots=True)
class Mark:
    """A tag at its date. Its range is `notes[first:stop]`. With no range, `first` is the next note."""

    tag: Tag
    date: Fraction
    staff: int
    first: int
    stop: int
    end: Fraction
    is_ended: bool = True  # a Begin with no End reaches to the end of its voice


@dataclass(eq=False)
class Voice:
    """`staff` is the staff where the voice starts. The notes of a \\cue are a voice of their own."""

    number: int
    staff: int
    events: list[Event] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    end: Fraction = Fraction(0)


class Music(NamedTuple):
    voices: list[Voice]
    length: Fraction

    def marks(self, *names: str) -> list[Mark]:
        """The marks of these names in all voices, in the order of time."""
        found = [mark for voice in self.voices for mark in voice.marks if mark.tag.name in names]
        return sorted(found, key=lambda mark: mark.date)
