"""The notes of a performance, and the text that carries them from the engraver to the service."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple


class Note(NamedTuple):
    """Dates are in whole notes with the repeats unfolded, as in the time maps."""

    start: Fraction
    end: Fraction  # after ties, and shortened by staccato and the like
    pitch: float  # as it sounds; 60 is middle C, and quarter tones are fractions
    velocity: int  # 1 to 127
    staff: int  # as in the maps `staffN` and `voiceN`
    voice: int


def pack_notes(notes: Iterable[Note]) -> str:
    """The dates in order on one line, then six numbers a note, of which two are places in that line."""
    notes = list(notes)
    dates = sorted({date for note in notes for date in note[:2]})
    places = {date: place for place, date in enumerate(dates)}
    rows = sorted((places[note.start], places[note.end], *note[2:]) for note in notes)
    numbers = " ".join(f"{number:.10g}" for row in rows for number in row)
    return " ".join(f"{date.numerator} {date.denominator}" for date in dates) + "\n" + numbers if rows else ""


def unpack_notes(packed: str) -> list[Note]:
    """In the order of their starts."""
    first_line, _, second_line = packed.partition("\n")
    terms, words = map(int, first_line.split()), iter(second_line.split())
    dates = list(map(Fraction, terms, terms))
    return [
        Note(dates[int(start)], dates[int(end)], float(pitch), int(velocity), int(staff), int(voice))
        for start, end, pitch, velocity, staff, voice in zip(*[words] * 6, strict=True)
    ]
