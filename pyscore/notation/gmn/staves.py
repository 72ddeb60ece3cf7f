"""The staves of a score, each with its clefs, keys and meters through time."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Generic, TypeVar

from pyscore.notation.gmn.music import Mark, Music
from pyscore.notation.gmn.signatures import (
    Clef,
    Key,
    Meter,
    Transposition,
    read_clef,
    read_key,
    read_meter,
    read_transposition,
    within_seven,
)
from pyscore.notation.gmn.source import MAX_STAVES, Source
from pyscore.notation.gmn.tags import Tag

T = TypeVar("T")
START = Fraction(0)
_MOST_LINES = 30
_STAFF_TAGS = ("clef", "key", "meter", "instrument", "staffFormat", "staffOff", "staffOn")


class Timeline(Generic[T]):
    """A value that changes at dates, with the tag of each change. Set changes in the order of time."""

    def __init__(self, initial: T) -> None:
        self.dates = [START]
        self.values = [initial]
        self.tags: dict[Fraction, Tag] = {}

    def set(self, mark: Mark, value: T) -> None:
        if mark.date == self.dates[-1]:
            self.dates.pop()
            self.values.pop()
        if not self.values or value != self.values[-1]:
            self.dates.append(mark.date)
            self.values.append(value)
            self.tags[mark.date] = mark.tag

    def at(self, date: Fraction) -> T:
        return self.values[bisect_right(self.dates, date) - 1 if len(self.values) > 1 else 0]

    def before(self, date: Fraction) -> T:
        return self.values[max(bisect_left(self.dates, date) - 1, 0)]

    def changes(self, after: Fraction, until: Fraction) -> list[Fraction]:
        return self.dates[bisect_right(self.dates, after) : bisect_right(self.dates, until)]


@dataclass(eq=False)
class Staff:
    """`number` counts the staves that are drawn, and so may differ from the one in a \\staff tag."""

    number: int
    clef: Timeline[Clef] = field(default_factory=lambda: Timeline(Clef()))
    key: Timeline[Key] = field(default_factory=lambda: Timeline(Key()))  # as written
    meter: Timeline[Meter | None] = field(default_factory=lambda: Timeline(None))
    transposition: Timeline[Transposition] = field(default_factory=lambda: Timeline(Transposition()))
    is_hidden: Timeline[bool] = field(default_factory=lambda: Timeline(False))
    sounding_key: Key = field(default_factory=Key)
    name: Tag | None = None
    lines: int = 5
    size: float = 1
    is_tablature: bool = False


Staves = dict[int, Staff]  # by the number that the text uses


def read_staves(music: Music, source: Source) -> Staves:
    marks = music.marks(*_STAFF_TAGS)
    numbers = {note.staff for voice in music.voices for note in voice.notes}
    numbers |= {voice.staff for voice in music.voices}
    if len(numbers) > MAX_STAVES:
        raise source.error(f"this score has more than {MAX_STAVES} staves", 0)
    staves = {written: Staff(number) for number, written in enumerate(sorted(numbers or {1}), 1)}
    for mark in marks:
        _apply(staves[mark.staff], mark, source)
    if any(staff.is_tablature for staff in staves.values()):
        _check_tablatures(music, staves, source)
    return staves


def _apply(staff: Staff, mark: Mark, source: Source) -> None:
    tag = mark.tag
    if tag.name == "clef":
        clef = read_clef(tag, source)
        staff.is_tablature |= clef.shape == "TAB"
        staff.clef.set(mark, Clef() if clef.shape == "TAB" else clef)
    elif tag.name == "meter":
        staff.meter.set(mark, read_meter(tag, source))
    elif tag.name == "staffFormat":
        _format(staff, mark, source)
    elif tag.name in ("staffOff", "staffOn"):
        staff.is_hidden.set(mark, tag.name == "staffOff")
    else:
        _change_key(staff, mark, source)


def _change_key(staff: Staff, mark: Mark, source: Source) -> None:
    if mark.tag.name == "key":
        staff.sounding_key = read_key(mark.tag, source)
    else:
        staff.transposition.set(mark, read_transposition(mark.tag))
        if not mark.date:
            staff.name = staff.name or mark.tag
    key = staff.sounding_key
    shift = 0 if key.free else staff.transposition.at(mark.date).fifths
    staff.key.set(mark, key._replace(fifths=within_seven(key.fifths + shift)))


def _format(staff: Staff, mark: Mark, source: Source) -> None:
    style, size = mark.tag.text("style").lower(), mark.tag.half_spaces("size")
    found = re.match(r"(\d{1,4})-line", style, re.ASCII)
    lines = min(int(found[1]), _MOST_LINES) if found else staff.lines
    size = max(0.3, min(size, 4)) if size and size > 0 else staff.size
    if mark.date and (lines, size) != (staff.lines, staff.size):
        mark.tag.warn(source, "changes a staff only at the start of the music")
        return
    staff.lines, staff.size = lines, size
    staff.is_tablature |= style == "tab"


def _check_tablatures(music: Music, staves: Staves, source: Source) -> None:
    for note in (note for voice in music.voices for note in voice.notes):
        if note.pitch and not note.fret and staves[note.staff].is_tablature:
            staves[note.staff].is_tablature = False
            source.warn("tablature", "this note has no fret, so its tablature is drawn as notes", note.place)
