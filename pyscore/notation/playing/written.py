"""A note as it stands in the score, and its pitch as a player reads it: by the key, the bar and the tie."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import attrgetter
from xml.etree.ElementTree import Element

from pyscore.notation.engraving import NotationError
from pyscore.notation.notes import SEMITONES
from pyscore.notation.playing.staves import Staff, alteration, integer, natural_pitch

MOST_NOTES = 200_000
BY_START = attrgetter("start")
_NEXT_LETTER = dict(zip("cdefgab", "defgabc", strict=True))

_Line = tuple[int, str, int]  # a staff, a letter and an octave


@dataclass(eq=False, slots=True)
class WrittenNote:
    """`holder` is the note's chord, or else the note. A grace starts and ends at the date it leads to."""

    element: Element
    holder: Element
    start: Fraction
    end: Fraction
    staff: int  # the staff that the note stands on
    voice: int
    layer: tuple[int, str]  # the staff that it is written in, and the `n` of its layer
    bar: int  # counted from 0
    key: Mapping[str, float] = field(default_factory=dict)  # alterations by letter
    transposition: float = 0  # semitones from the written pitch to `pitch`
    pitch: float | None = None  # None for a note that is not played
    step_up: float = 2  # in semitones, to the note that a trill would take
    starts_tie: bool = False
    ends_tie: bool = False
    closes_bar: bool = False  # true for a grace with no note after it
    is_articulated: bool = True  # the later strokes of a trill or a tremolo are not
    velocity: int = 0

    @property
    def is_grace(self) -> bool:
        return self.start == self.end

    @property
    def column(self) -> Element | Fraction:
        """Equal for notes that are struck together. The graces of one date follow each other."""
        return self.holder if self.is_grace else self.start

    def inherited(self, name: str) -> str:
        """An attribute of the note or of its chord."""
        return self.element.get(name) or self.holder.get(name, "")

    def articulations(self) -> set[str]:
        """An articulation on any note of a chord applies to all its notes."""
        parts = self.holder.iter() if self.is_articulated else ()
        return {name for part in parts for name in part.get("artic", "").split()}


def starting_in(notes: Sequence[WrittenNote], first: Fraction, last: Fraction) -> Sequence[WrittenNote]:
    """The notes that start at either date or between them. `notes` must be in the order of time."""
    return notes[bisect_left(notes, first, key=BY_START) : bisect_right(notes, last, key=BY_START)]


def check_count(notes: int) -> None:
    if notes > MOST_NOTES:
        raise NotationError(f"with its repeats and ornaments it has over {MOST_NOTES:,} notes")


class PitchReader:
    """Takes the notes of all layers in the order of time."""

    def __init__(self, staves: Mapping[int, Staff]) -> None:
        self._staves = staves
        self._in_bar: dict[_Line, float] = {}
        self._tied: dict[_Line, tuple[Fraction, float]] = {}  # where the last tie ends, and its alteration

    def start_bar(self) -> None:
        self._in_bar = {}

    def change_key(self, staff: int, signature: Element) -> None:
        self._staves[staff].define(signature)
        self._in_bar = {line: alter for line, alter in self._in_bar.items() if line[0] != staff}

    def read(self, note: WrittenNote, trill: Element | None) -> None:
        """Sets the note's `pitch` and `step_up`."""
        element, staff = note.element, self._staves[note.staff]
        letter = element.get("pname") or element.get("pname.ges", "")
        if letter not in SEMITONES:
            note.pitch = _unspelled_pitch(element, staff)
            return
        octave = integer(element, "oct", staff.usual_octave)
        alter = self._alter(note, (note.staff, letter, octave))
        if (sounding := element.get("pname.ges", "")) in SEMITONES and sounding != letter:
            # `pname.ges` is already transposed, so the written accidental does not apply to it.
            natural = natural_pitch(sounding, integer(element, "oct.ges", octave))
            note.pitch = natural + (alteration(element, "accid.ges") or 0)
        else:
            natural = natural_pitch(letter, integer(element, "oct.ges", octave))
            note.pitch = natural + alter + staff.transposition
        above = note.staff, _NEXT_LETTER[letter], octave + (letter == "b")
        marked = None if trill is None else alteration(trill, "accidupper")
        upper = natural_pitch(*above[1:]) + (self._in_force(above) if marked is None else marked)
        note.step_up = upper - natural_pitch(letter, octave) - alter

    def _in_force(self, line: _Line) -> float:
        return self._in_bar.get(line, self._staves[line[0]].key.get(line[1], 0))

    def _alter(self, note: WrittenNote, line: _Line) -> float:
        shown, alter = alteration(note.element), alteration(note.element, "accid.ges")
        if shown is not None:
            self._in_bar[line] = shown if alter is None else alter
        if alter is None:
            tie = self._tied.get(line) if shown is None else None
            alter = tie[1] if tie and (note.ends_tie or tie[0] == note.start) else self._in_force(line)
        if note.starts_tie:
            self._tied[line] = note.end, alter
        return alter


def _unspelled_pitch(note: Element, staff: Staff) -> float | None:
    """The pitch of a fret or a MIDI number. A note with only a place on the staff is unpitched."""
    open_string = staff.courses.get(integer(note, "tab.course", 0))
    if open_string is not None:
        return open_string + integer(note, "tab.fret", 0)
    return integer(note, "pnum", 0) or None
