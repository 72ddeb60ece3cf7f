"""Tremolos and trills, written out as plain notes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.durations import written_value
from pyscore.notation.outline import ID, target
from pyscore.notation.playing.marks import Mark
from pyscore.notation.playing.staves import integer
from pyscore.notation.playing.written import BY_START, WrittenNote, check_count, starting_in

_TRILL_STROKE = Fraction(1, 32)
_SHORTEST_STROKE = Fraction(1, 64)


def with_ornaments(
    notes: list[WrittenNote], tremolos: Mapping[Element, Element], trills: Sequence[Mark]
) -> list[WrittenNote]:
    """The notes are in the order of time, and stay so."""
    if not tremolos and not trills:
        return notes
    trilled = {note for trill in trills if (note := _trilled(notes, trill))}
    played: list[WrittenNote] = []
    for note in notes:
        if note.is_grace:
            played.append(note)
        elif note.holder in tremolos:
            played += _tremolo(note, tremolos[note.holder])
        elif note in trilled:
            played += _trill(note)
            if note.starts_tie:
                trilled.update(
                    each
                    for each in starting_in(notes, note.end, note.end)
                    if (each.voice, each.pitch) == (note.voice, note.pitch)
                )
        else:
            played.append(note)
        check_count(len(played))
    return sorted(played, key=BY_START)


def _trilled(notes: list[WrittenNote], trill: Mark) -> WrittenNote | None:
    """The note that the trill stands on. In a chord, that is the top note."""
    name = target(trill.element, "startid")
    under = [
        note
        for note in starting_in(notes, trill.start, trill.start)
        if (name in (note.element.get(ID), note.holder.get(ID)) if name else note.staff == trill.staff)
    ]
    return max(under, key=lambda note: note.pitch or 0, default=None)


def _trill(note: WrittenNote) -> Iterator[WrittenNote]:
    count = 2 * ((note.end - note.start) // (2 * _TRILL_STROKE)) or 1
    for index, stroke in enumerate(_strokes(note, note.start, note.end, count)):
        stroke.pitch = (note.pitch or 0) + note.step_up * (index % 2)
        yield stroke


def _tremolo(note: WrittenNote, tremolo: Element) -> list[WrittenNote]:
    """Strokes are counted in the written value, so that they follow a tuplet."""
    value = written_value(note.holder)
    count = max(value // _stroke_value(note, tremolo), 1)
    if tremolo.tag == "bTrem":
        return _strokes(note, note.start, note.end, count)
    # Each of the two alternating notes is dated as half of the tremolo.
    length, is_second = note.end - note.start, note.holder is tremolo[-1]
    start = note.start - length * is_second
    return _strokes(note, start, start + 2 * length, max(count, 2))[is_second::2]


def _stroke_value(note: WrittenNote, tremolo: Element) -> Fraction:
    if (unit := integer(tremolo, "unitdur", 0)) > 0:
        return max(Fraction(1, unit), _SHORTEST_STROKE)
    if tremolo.tag == "fTrem":
        beams = integer(tremolo, "beams", 3)
    else:  # the slashes add to the note's own flags
        flags = max(integer(note.holder, "dur", 4).bit_length() - 3, 0)
        beams = flags + integer(note.holder, "stem.mod", 3)
    return max(Fraction(1, 4 << min(max(beams, 1), 8)), _SHORTEST_STROKE)


def _strokes(note: WrittenNote, start: Fraction, end: Fraction, count: int) -> list[WrittenNote]:
    check_count(count)
    step = (end - start) / count
    plain = replace(note, starts_tie=False, ends_tie=False, is_articulated=False)
    strokes = [replace(plain, start=start + step * n, end=start + step * (n + 1)) for n in range(count)]
    strokes[0].is_articulated = True
    return strokes
