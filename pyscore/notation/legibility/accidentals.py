"""Adds the accidentals that a file leaves out, where a player would otherwise read another pitch."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element

from pyscore.notation.notes import SEMITONES
from pyscore.notation.playing.staves import ACCIDENTAL_SIGNS, alteration
from pyscore.notation.playing.written import WrittenNote

_Line = tuple[int, int, str, str]  # a staff, its key signature, a letter and an octave


def add_accidentals(heads: Sequence[WrittenNote], tied: Container[WrittenNote]) -> None:
    """An accidental holds to the end of its bar or to a new key, for all the voices of its staff."""
    for _, bar in groupby(heads, key=lambda note: note.bar):
        # None is a sign of unknown size. After two different signs at once, any note needs its own.
        altered: dict[_Line, float | None] = {}
        for column in _columns(bar):
            lines: defaultdict[_Line, list[WrittenNote]] = defaultdict(list)
            for note in column:
                if (letter := note.element.get("pname", "")) in SEMITONES and note.inherited(
                    "visible"
                ) != "false":
                    lines[note.staff, id(note.key), letter, note.element.get("oct", "")].append(note)
            for line, notes in lines.items():
                read = altered.get(line, notes[0].key.get(line[2], 0))
                _mark_unison(notes, read, tied)
                if signs := {alteration(note.element) for note in notes if _has_sign(note)}:
                    altered[line] = signs.pop() if len(signs) == 1 else math.inf


def _mark_unison(notes: Sequence[WrittenNote], read: float | None, tied: Container[WrittenNote]) -> None:
    """Adds the missing signs to notes that start together on one line. Notes that differ each need a sign."""
    quarters = {
        note: round(
            2 * ((note.pitch - note.transposition - SEMITONES[note.element.attrib["pname"]] + 6) % 12 - 6)
        )
        for note in notes
        if note.pitch is not None and "pname.ges" not in note.element.attrib
    }
    do_differ = len(set(quarters.values())) > 1
    for note in _signed_first(notes):
        sign = ACCIDENTAL_SIGNS.get(quarters[note]) if note in quarters and note not in tied else None
        if _has_sign(note):
            read = alteration(note.element)
        elif sign and (do_differ or (read is not None and abs(quarters[note] / 2 - read) > 0.2)):
            _write_sign(note.element, sign)
            read = quarters[note] / 2


def _write_sign(note: Element, sign: str) -> None:
    """Verovio takes an accidental from one place only."""
    accidental = note.find("accid")
    (note if accidental is None else accidental).set("accid", sign)


def in_reading_order(bar: Iterable[WrittenNote]) -> Iterator[WrittenNote]:
    """Among notes that start together, notes with an accidental come first, since it applies to them all."""
    return (note for column in _columns(bar) for note in _signed_first(column))


def _columns(bar: Iterable[WrittenNote]) -> Iterator[list[WrittenNote]]:
    return (list(notes) for _, notes in groupby(bar, lambda note: note.column))


def _signed_first(notes: Sequence[WrittenNote]) -> Sequence[WrittenNote]:
    return sorted(notes, key=lambda note: not _has_sign(note)) if len(notes) > 1 else notes


def _has_sign(note: WrittenNote) -> bool:
    return any(
        "accid" in part.attrib or (part.tag == "accid" and "glyph.num" in part.attrib)
        for part in note.element.iter()
    )
