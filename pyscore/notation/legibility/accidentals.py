"""Adds the accidentals that a file leaves out, where a player would otherwise read another pitch."""

from collections.abc import Container, Iterator, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element

from pyscore.notation.notes import SEMITONES
from pyscore.notation.playing.staves import ACCIDENTAL_SIGNS, alteration, integer
from pyscore.notation.playing.written import Written


def add_accidentals(heads: Sequence[Written], tied: Container[Written]) -> None:
    """An accidental holds to the end of its bar or to a new key, for all the voices of its staff."""
    for _, bar in groupby(heads, key=lambda note: note.bar):
        altered: dict[tuple[int, int, str, int], float | None] = {}
        for note in in_reading_order(list(bar)):
            element = note.element
            letter = element.get("pname", "")
            if letter not in SEMITONES or note.inherited("visible") == "false":
                continue
            line = note.staff, id(note.key), letter, integer(element, "oct", 4)
            if _has_sign(note):
                altered[line] = alteration(element)
            elif note.pitch is not None and note not in tied and "pname.ges" not in element.attrib:
                alter = (note.pitch - note.transposition - SEMITONES[letter] + 6) % 12 - 6
                read = altered.get(line, note.key.get(letter, 0))
                sign = ACCIDENTAL_SIGNS.get(round(2 * alter))
                if sign and read is not None and round(2 * alter) != round(2 * read):
                    _write_sign(element, sign)
                    altered[line] = alter


def _write_sign(note: Element, sign: str) -> None:
    """Verovio takes an accidental from one place only."""
    accidental = note.find("accid")
    (note if accidental is None else accidental).set("accid", sign)


def in_reading_order(bar: Sequence[Written]) -> Iterator[Written]:
    """Of notes that start together, those with a sign are read first, since a sign is for them all."""
    for (_, is_grace), together in groupby(bar, key=lambda note: (note.start, note.is_grace)):
        yield from sorted(together, key=lambda note: not is_grace and not _has_sign(note))


def _has_sign(note: Written) -> bool:
    return any(
        "accid" in part.attrib or (part.tag == "accid" and "glyph.num" in part.attrib)
        for part in note.element.iter()
    )
