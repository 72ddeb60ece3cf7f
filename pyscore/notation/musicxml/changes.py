"""Changes along a MusicXML part that Verovio misreads or ignores: endings, keys in mid-bar, staff lines."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.mei import key_signature
from pyscore.notation.musicxml.parts import number_in
from pyscore.notation.musicxml.rhythm import Note, Part
from pyscore.notation.outline import ID

_MOST_LINES = 12


class KeyChange(NamedTuple):
    before: str  # the id of a note
    fifths: int


def pair_endings(part: Element) -> None:
    """Verovio draws an ending only if it has both its start and its stop."""
    opened: str | None = None
    for index, measure in enumerate(part):
        start = measure.find("barline/ending[@type='start']")
        stops = [ending for ending in measure.iterfind("barline/ending") if ending.get("type") != "start"]
        if start is not None:
            opened = start.get("number", "1")
        elif stops and opened is None:
            _add_ending(measure, "start", stops[0].get("number", "1"))
        if not stops and opened is not None:
            is_repeated = measure.find("barline/repeat[@direction='backward']") is not None
            if is_repeated or not _runs_on(part, index + 1):
                stops = [_add_ending(measure, "stop" if is_repeated else "discontinue", opened)]
        opened = None if stops else opened


def _runs_on(part: Element, start: int) -> bool:
    """Whether an open ending is closed from this bar on, before anything else opens."""
    for index in range(start, len(part)):
        for mark in part[index].iterfind("barline/*"):
            if mark.tag in ("ending", "repeat"):
                return mark.get("type") != "start" and mark.get("direction") != "forward"
    return False


def _add_ending(measure: Element, kind: str, number: str) -> Element:
    line = Element("barline", location="left" if kind == "start" else "right")
    measure.insert(0 if kind == "start" else len(measure), line)
    return SubElement(line, "ending", type=kind, number=number)


def take_inner_keys(part: Part) -> list[KeyChange]:
    """Verovio would move them to the start of their bar."""
    changes = []
    for bar, group in groupby(part.notes, key=lambda note: note.bar):
        notes = {note.element: note for note in group}
        last = None
        for child in part.element[bar]:
            last = notes.get(child, last)
            if last and child.tag == "attributes":
                for key in child.findall("key[fifths]"):
                    child.remove(key)
                    changes += _key_changes(key, last.onset + last.duration, notes.values())
    return changes


def _key_changes(key: Element, onset: Fraction, notes: Iterable[Note]) -> list[KeyChange]:
    fifths = min(max(int(number_in(key, "fifths")), -7), 7)
    firsts: dict[int, Note] = {}
    for note in sorted(notes, key=lambda note: note.onset):
        if note.onset >= onset and key.get("number") in (None, str(note.staff)):
            firsts.setdefault(note.staff, note)
    return [KeyChange(note.element.attrib["id"], fifths) for note in firsts.values()]


def place_inner_keys(mei: Element, changes: Sequence[KeyChange]) -> None:
    keys = dict(changes)
    for layer in mei.iter("layer") if keys else ():
        for child in list(layer):
            for fifths in [keys[name] for part in child.iter() if (name := part.get(ID, "")) in keys]:
                layer.insert(list(layer).index(child), Element("keySig", sig=key_signature(fifths)))


def place_line_changes(mei: Element, parts: Sequence[Part]) -> None:
    """A bar in which the number changes has the greater one."""
    measures = list(mei.iter("measure"))
    for bar, staff, lines in _line_changes(parts):
        if bar == 0:
            for definition in mei.findall(f".//staffDef[@n='{staff}']")[:1]:
                definition.set("lines", str(lines))
        elif bar < len(measures):
            parent = next(
                parent
                for parent in mei.iter()
                if parent.tag in ("section", "ending") and measures[bar] in parent
            )
            change = Element("scoreDef")
            SubElement(SubElement(change, "staffGrp"), "staffDef", n=str(staff), lines=str(lines))
            parent.insert(list(parent).index(measures[bar]), change)


def _line_changes(parts: Sequence[Part]) -> Iterator[tuple[int, int, int]]:
    """The bar, the staff of the score, and its number of lines."""
    above = 0
    for part in parts:
        staves = int(number_in(part.element, "measure/attributes/staves", 1))
        current: dict[int, int] = {}
        for bar, measure in enumerate(part.element):
            for attributes in measure.iterfind("attributes"):
                is_late = any(child.tag == "note" for child in measure[: list(measure).index(attributes)])
                for details in attributes.iterfind("staff-details[staff-lines]"):
                    staff = next((n for n in range(1, staves + 1) if details.get("number") == str(n)), 1)
                    lines = min(max(int(number_in(details, "staff-lines", 5)), 0), _MOST_LINES)
                    if current.get(staff, 5) != lines:
                        yield bar + (is_late and lines < current.get(staff, 5)), above + staff, lines
                    current[staff] = lines
        above += staves
