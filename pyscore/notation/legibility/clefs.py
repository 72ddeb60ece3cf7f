"""A clef holds for its staff from its onset on. Verovio looks for a clef only in the note's own layer."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.durations import WHOLE_BAR_EVENTS, onsets_in
from pyscore.notation.playing.staves import degree, integer
from pyscore.notation.signatures import bar_length, octave_shift, put_in_bar, signatures_by_bar

_ON_ITS_LINE = {"G": degree("g", 4), "GG": degree("g", 3), "C": degree("c", 4), "F": degree("f", 3)}


class _StaffItem(NamedTuple):
    onset: Fraction
    element: Element
    parent: Element
    layer: Element


def apply_clefs(music: Element) -> None:
    """In a bar where a staff changes clef, gives each note on that staff an explicit `loc`."""
    for measure, signatures in signatures_by_bar(music):
        if next(measure.iter("clef"), None) is None:
            continue
        staves = {staff.get("n", ""): staff for staff in measure.iter("staff")}
        length = max((onsets_in(layer)[1] for layer in measure.iter("layer")), default=Fraction(0))
        on_staff: defaultdict[str, list[_StaffItem]] = defaultdict(list)
        for name, staff in staves.items():
            whole = length or bar_length(signatures.get(name, {})) or Fraction(1)
            for layer in staff.iter("layer"):
                for stands_on, standing in _staff_items(layer, name, whole):
                    on_staff[stands_on].append(standing)
        for name, everything in on_staff.items():
            clefs = sorted(
                (each for each in everything if each.element.tag == "clef"), key=lambda each: each.onset
            )
            if clefs and name in staves:
                clefs = _in_one_layer(staves[name], clefs, length)
                for onset, note, _, _ in everything:
                    earlier = [clef.element for clef in clefs if clef.onset <= onset]
                    _place(note, earlier[-1] if earlier else signatures.get(name, {}).get("clef"))


def _staff_items(layer: Element, staff: str, length: Fraction) -> Iterator[tuple[str, _StaffItem]]:
    """The clefs, notes and rests, each with the `n` of the staff that it stands on."""
    onsets, end = onsets_in(layer)
    ends = dict(zip(onsets, [*list(onsets.values())[1:], end], strict=False))
    position = Fraction(0)

    def walk(parent: Element, stands_on: str) -> Iterator[tuple[str, _StaffItem]]:
        nonlocal position
        for child in parent:
            own = child.get("staff", stands_on)
            if child.tag in ("clef", "note", "rest"):
                yield own, _StaffItem(position, child, parent, layer)
            yield from walk(child, own)
            position = length if child.tag in WHOLE_BAR_EVENTS else ends.get(child, position)

    return walk(layer, staff)


def _in_one_layer(staff: Element, clefs: list[_StaffItem], length: Fraction) -> list[_StaffItem]:
    """A clef that several layers repeat is kept once."""
    if len({clef.layer for clef in clefs}) == 1 and clefs[0].layer in staff.iter("layer"):
        return clefs
    for clef in clefs:
        clef.parent.remove(clef.element)
        clef.element.attrib.pop("staff", None)
    shown_last = sorted(clefs, key=lambda clef: (clef.onset, _is_shown(clef.element)))
    kept = list({clef.onset: clef for clef in shown_last if "shape" in clef.element.attrib}.values())
    put_in_bar(staff, [(clef.onset, clef.element) for clef in kept], length)
    return kept


def _is_shown(clef: Element) -> bool:
    return "sameas" not in clef.attrib and clef.get("visible") != "false"


def _place(note: Element, clef: Element | None) -> None:
    letter, octave = ("ploc", "oloc") if note.tag == "rest" else ("pname", "oct")
    if clef is None or clef.get("shape") not in _ON_ITS_LINE or octave not in note.attrib:
        return
    if note.get(letter, "") in tuple("abcdefg") and "loc" not in note.attrib:
        shift = octave_shift(clef)
        bottom = _ON_ITS_LINE[clef.attrib["shape"]] + 7 * shift - 2 * (integer(clef, "line", 2) - 1)
        note.set("loc", str(degree(note.attrib[letter], integer(note, octave, 4)) - bottom))
