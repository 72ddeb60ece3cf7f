"""Mends the beams, ties and lyrics of a MusicXML part, where Verovio would draw them wrong."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, groupby
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.musicxml.parts import number_in
from pyscore.notation.musicxml.rhythm import Note, Part
from pyscore.notation.xml_trees import nested, remove_children


def mend_notes(part: Part) -> None:
    _mend_beams(part.notes)
    _close_ties(part)
    _raise_tremolos(part.notes)
    _number_lyrics(part.notes)


def _mend_beams(notes: Sequence[Note]) -> None:
    """Verovio follows only the first beam, and drops one that is not both begun and ended."""
    voices: defaultdict[tuple[str, bool], list[Note]] = defaultdict(list)
    for note in notes:
        if not note.head:
            voices[note.voice, note.is_grace].append(note)
    for voice in voices.values():
        for group in list(_beamed_groups(voice)):
            for note in group:
                if len(group) == 1:
                    remove_children(note.element, "beam")
                else:
                    state = "begin" if note is group[0] else "end" if note is group[-1] else "continue"
                    _first_beam(note.element).text = state


def _beamed_groups(voice: Sequence[Note]) -> Iterator[list[Note]]:
    group: list[Note] = []
    for note in voice:
        beams = sorted(note.element.findall("beam"), key=lambda beam: beam.get("number", "1"))
        state = (beams[0].text or "").strip() if beams else None
        if group and (state == "begin" or (state is None and not note.is_rest)):
            yield group
            group = []
        if state is not None:
            group.append(note)
        if state == "end":
            yield group
            group = []
    if group:
        yield group


def _first_beam(note: Element) -> Element:
    beam = next((beam for beam in note.iterfind("beam") if beam.get("number", "1") == "1"), None)
    if beam is None:
        note.insert(list(note).index(note.findall("beam")[0]), beam := Element("beam"))
    beam.set("number", "1")
    return beam


def _pitch(note: Note) -> tuple[str, Fraction, Fraction]:
    element = note.element
    step = (element.findtext("pitch/step") or "").strip()
    return step, number_in(element, "pitch/octave"), number_in(element, "pitch/alter")


def _close_ties(part: Part) -> None:
    """Ends a tie with no stop on the very next note, if that has its pitch, and never on a later note."""
    tied = [note for note in part.notes if note.element.find("notations/tied[@type='start']") is not None]
    if not tied:
        return
    starts = [Fraction(0), *accumulate(part.lengths)]
    notes = {(note.voice, starts[note.bar] + note.onset, _pitch(note)): note for note in part.notes}
    for note in tied:
        end = notes.get((note.voice, starts[note.bar] + note.onset + note.duration, _pitch(note)))
        if end and end is not note and end.element.find("notations/tied[@type='stop']") is None:
            end.element.insert(0, nested("notations/tied", type="stop"))


def _raise_tremolos(notes: Sequence[Note]) -> None:
    """Verovio looks for a chord's tremolo on its first note."""
    for note in notes:
        for ornaments in note.element.findall("notations/ornaments[tremolo]") if note.head else ():
            if note.head and note.head.element.find("notations/ornaments/tremolo") is None:
                raised = SubElement(SubElement(note.head.element, "notations"), "ornaments")
                raised.extend(ornaments.findall("tremolo"))
            remove_children(ornaments, "tremolo")


def _number_lyrics(notes: Sequence[Note]) -> None:
    """Each verse gets a line of its own, and so do two voices that sing at once on a staff."""
    lines: defaultdict[int, defaultdict[tuple[int, str, int], list[Element]]] = defaultdict(
        lambda: defaultdict(list)
    )
    sung = [note for note in notes if note.element.find("lyric") is not None]
    for _, bar in groupby(sung, key=lambda note: note.bar):
        taken: set[tuple[int, Fraction, str, int]] = set()
        depths: dict[tuple[str, str], int] = {}
        lyrics = [(note, lyric, _verse(lyric)) for note in bar for lyric in note.element.iterfind("lyric")]
        owners: dict[tuple[int, Fraction, str], str] = {}
        for note, _, verse in lyrics:
            if owners.setdefault((note.staff, note.onset, verse), note.voice) != note.voice:
                depths.setdefault((note.voice, verse), 1 + sum(name == verse for _, name in depths))
        for note, lyric, verse in lyrics:
            depth, copy = depths.get((note.voice, verse), 0), 0
            while not note.is_grace and (depth, note.onset, f"{note.staff} {verse}", copy) in taken:
                copy += 1
            if not note.is_grace:
                taken.add((depth, note.onset, f"{note.staff} {verse}", copy))
            lines[note.staff][depth, verse, copy].append(lyric)
    for staff in lines.values():
        for number, line in enumerate(sorted(staff), 1):
            for lyric in staff[line]:
                lyric.set("number", str(number))


def _verse(lyric: Element) -> str:
    """A name that sorts as its numbers do."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(4), lyric.get("number", "1"))
