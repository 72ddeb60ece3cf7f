"""The notes of a performance, and the text that carries them from the engraver to the service."""

import json
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

HIGHEST_PITCH, LOUDEST, MEZZO_FORTE = 135, 127, 80  # of a note that is played, in MIDI's numbers
SEMITONES = {"c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11}
SHARP_ORDER = "fcgdaeb"
GUITAR = (64, 59, 55, 50, 45, 40)  # the open strings from the first, as MIDI pitches


def key_alterations(fifths: int) -> dict[str, int]:
    """The key's alteration of each letter from c to b, in semitones."""
    return {letter: (fifths + 6 - SHARP_ORDER.index(letter)) // 7 for letter in SEMITONES}


class Note(NamedTuple):
    """Dates are in whole notes with the repeats unfolded, as in the time maps."""

    start: Fraction
    end: Fraction  # after ties, and shortened by staccato and the like
    pitch: float  # as it sounds; 60 is middle C, and quarter tones are fractions
    velocity: int  # 1 to 127
    staff: int  # as in the maps `staffN` and `voiceN`
    voice: int


def pack_notes(notes: Iterable[Note]) -> str:
    """Writes JSON that lists each date and each sound once, and three indexes into those lists for a note."""
    # A Fraction is slow to hash, and a pair of integers is not.
    timed = [(note.start.as_integer_ratio(), note.end.as_integer_ratio(), note[2:]) for note in notes]
    dates = sorted({date for note in timed for date in note[:2]}, key=lambda date: Fraction(*date))
    sounds = sorted({sound for _, _, sound in timed})
    date_places = {date: place for place, date in enumerate(dates)}
    sound_places = {sound: place for place, sound in enumerate(sounds)}
    rows = sorted((date_places[start], date_places[end], sound_places[sound]) for start, end, sound in timed)
    columns = [*zip(*dates, strict=True), sounds, *zip(*rows, strict=True)]
    return json.dumps(columns, separators=(",", ":")) if rows else ""


def unpack_notes(packed: str) -> list[Note]:
    """Returns the notes in the order of their starts."""
    if not packed:
        return []
    numerators, denominators, sounds, *columns = json.loads(packed)
    dates = list(map(Fraction, numerators, denominators))
    sounds = [(float(pitch), *others) for pitch, *others in sounds]
    return [
        Note._make((dates[start], dates[end], *sounds[sound]))
        for start, end, sound in zip(*columns, strict=True)
    ]
