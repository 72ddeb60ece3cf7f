"""The octave lines of a MusicXML part. Each holds for all the voices of its staff over a stretch of time.

Verovio would shift the notes that follow the line's start in the file, whenever they sound.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.musicxml.parts import number_in
from pyscore.notation.musicxml.rhythm import Note, Part
from pyscore.notation.outline import ID
from pyscore.notation.signatures import octave_attributes

_Date = tuple[int, Fraction]  # a bar, and an onset in it


class OctaveLine(NamedTuple):
    staff: int  # numbered across the whole score
    octaves: int  # how far the notes sound above their written place
    notes: list[Note]


class _Mark(NamedTuple):
    date: _Date
    octaves: int  # 0 for a stop
    staff: int
    number: str


def take_octave_lines(part: Part) -> list[OctaveLine]:
    """A line with no stop ends with its bar."""
    if part.element.find("measure/direction/direction-type/octave-shift") is None:
        return []
    notes = sorted((note for note in part.notes if not note.is_rest), key=_date_of)
    lines = []
    for start, stop in _paired(sorted(_take_marks(part), key=lambda mark: (mark.date, bool(mark.octaves)))):
        first, end = (bisect_left(notes, date, key=_date_of) for date in (start.date, stop))
        covered = [note for note in notes[first:end] if note.staff == start.staff]
        if covered and start.staff <= len(part.staves):
            lines.append(OctaveLine(part.staves[start.staff - 1], start.octaves, _from_the_left(covered)))
    return lines


def _date_of(note: Note) -> _Date:
    return note.bar, (note.head or note).onset


def _from_the_left(notes: Sequence[Note]) -> list[Note]:
    """Sorts notes from left to right. A grace stands further left the more graces follow it."""
    to_come: Counter[tuple[_Date, str]] = Counter()
    ranks = {}
    for note in reversed(notes):
        to_come[_date_of(note), note.voice] += note.is_grace and not note.head
        ranks[note] = to_come[_date_of(note), note.voice] * note.is_grace
    return sorted(notes, key=lambda note: (_date_of(note), -ranks.get(note.head or note, 0)))


def _take_marks(part: Part) -> Iterator[_Mark]:
    for bar, measure in enumerate(part.element):
        for direction in measure.findall("direction"):
            for holder in direction.findall("direction-type[octave-shift]"):
                shift = holder.findall("octave-shift")[0]
                sign = {"down": 1, "up": -1}.get(shift.get("type", ""), 0)
                direction.remove(holder)
                if shift.get("type") != "continue":
                    onset = part.onsets[direction]
                    date = (bar + 1, Fraction(0)) if onset >= part.lengths[bar] else (bar, onset)
                    octaves = sign * _octaves(shift.get("size", "8").strip())
                    yield _Mark(
                        date, octaves, int(number_in(direction, "staff", 1)), shift.get("number", "1")
                    )
            if direction.find("direction-type") is None and direction.find("sound") is None:
                measure.remove(direction)


def _octaves(size: str) -> int:
    """A size other than 8, 15 or 22 is drawn as the nearest of those."""
    return min(max(round((int(size[:3]) - 1) / 7), 1), 3) if size.isdecimal() else 1


def _paired(marks: Sequence[_Mark]) -> Iterator[tuple[_Mark, _Date]]:
    """A staff has one line at a time, so a new line ends the line before it."""
    opened: dict[int, _Mark] = {}
    for mark in marks:
        if mark.octaves:
            if earlier := opened.get(mark.staff):
                yield earlier, mark.date
            opened[mark.staff] = mark
            continue
        same = [start.staff for start in opened.values() if start.number == mark.number]
        start = opened.get(mark.staff if mark.staff in opened or not same else same[0])
        # The stop of one line may be written after the start of the next.
        if start and (start.number == mark.number or start.date != mark.date):
            del opened[start.staff]
            yield start, mark.date if start.date != mark.date else _just_after(mark.date)
    for start in opened.values():
        yield start, (start.date[0] + 1, Fraction(0))


def _just_after(date: _Date) -> _Date:
    return date[0], date[1] + Fraction(1, 2**20)


def place_octave_lines(mei: Element, lines: Sequence[OctaveLine]) -> None:
    if not lines:
        return
    measures = list(mei.iter("measure"))
    heads = {note.get(ID): note for note in mei.iter("note")}
    for staff, octaves, notes in lines:
        drawn = [(note, heads[name]) for note in notes if (name := note.element.get("id")) in heads]
        for _, head in drawn:
            if (octave := head.get("oct", "")).isdecimal():
                head.attrib |= {"oct": str(max(int(octave) - octaves, 0)), "oct.ges": octave}
        if drawn:
            first, last = ((note.head or note).element.get("id") for note, _ in (drawn[0], drawn[-1]))
            size = octave_attributes(octaves)
            ends = {"startid": f"#{first}", "endid": f"#{last}"}
            SubElement(measures[drawn[0][0].bar], "octave", size | ends, staff=str(staff))
