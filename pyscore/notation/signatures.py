"""The clef, key and metre that hold on each staff of an MEI score, and how to change them in a bar."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.durations import WHOLE_BAR_EVENTS, onsets_in, put_before, space
from pyscore.notation.xml_trees import remove_children

Signatures = Mapping[str, Element]  # by `clef`, `keySig` and `meterSig`, of which the last may be a group

VOICE = "voice"  # an attribute of a layer whose `n` is not the number of its voice; 0 for no voice
IMPLIED = "implied"  # an attribute of a key that is not drawn because the player knows it, as a piper does

_KINDS = {"clef": "clef", "keySig": "keySig", "meterSig": "meterSig", "meterSigGrp": "meterSig"}
_PREFIXES = {"clef.": "clef", "key.": "keySig", "meter.": "meterSig"}
_OCTAVE_SIGNS = {1: "8", 2: "15", 3: "22"}
_OCTAVES = {sign: octaves for octaves, sign in _OCTAVE_SIGNS.items()}
_SYMBOLS = {"common": ("4", "4"), "cut": ("2", "2")}


def signatures_by_bar(music: Element) -> Iterator[tuple[Element, Mapping[str, Signatures]]]:
    """Each <measure>, with what holds at its start on each staff, by the staff's `n`."""
    staves: dict[str, Signatures] = {}

    def walk(parent: Element) -> Iterator[tuple[Element, Mapping[str, Signatures]]]:
        for child in parent:
            if child.tag == "measure":
                yield child, dict(staves)
                for staff in child.iter("staff"):
                    inner = {_KINDS[each.tag]: each for each in staff.iter() if each.tag in _KINDS}
                    change(staff.get("n", ""), inner)
                continue
            if child.tag == "score":
                staves.clear()
            elif child.tag == "scoreDef":
                for name in {*staves, *(staff.get("n", "") for staff in child.iter("staffDef"))}:
                    change(name, defined_by(child))
            elif child.tag == "staffDef":
                change(child.get("n", ""), defined_by(child))
            yield from walk(child)

    def change(name: str, signatures: Signatures) -> None:
        if signatures or name not in staves:
            staves[name] = {**staves.get(name, {}), **signatures}

    return walk(music)


def defined_by(definition: Element) -> Signatures:
    """A <scoreDef> or a <staffDef> gives its signatures as children or as attributes."""
    found: dict[str, Element] = {}
    for name, value in definition.items():
        if kind := _kind_of_attribute(name):
            key = "sig" if name == "keysig" else name.partition(".")[2]
            found.setdefault(kind, Element(kind)).set(key, value)
    whole = {
        kind: each for kind, each in found.items() if {"shape", "sig", "count", "sym"} & set(each.attrib)
    }
    return whole | {_KINDS[child.tag]: child for child in definition if child.tag in _KINDS}


def drop_signatures(definition: Element) -> None:
    remove_children(definition, *_KINDS)
    definition.attrib = {name: value for name, value in definition.items() if not _kind_of_attribute(name)}


def _kind_of_attribute(name: str) -> str | None:
    return "keySig" if name == "keysig" else _PREFIXES.get(name[: name.find(".") + 1])


def octave_attributes(octaves: int) -> dict[str, str]:
    """The attributes of a <clef> or an <octave> line whose notes sound this many octaves higher."""
    place = "above" if octaves > 0 else "below"
    return {"dis": _OCTAVE_SIGNS[abs(octaves)], "dis.place": place} if octaves else {}


def octave_shift(element: Element) -> int:
    """How many octaves higher a <clef> or an <octave> line makes its notes sound."""
    return _OCTAVES.get(element.get("dis", ""), 0) * (-1 if element.get("dis.place") == "below" else 1)


def bar_length(signatures: Signatures) -> Fraction | None:
    """None where there is no metre, or where the metre allows bars of several lengths."""
    metre = signatures.get("meterSig")
    if metre is None or metre.get("func", "mixed") != "mixed":
        return None
    length = Fraction(0)
    for part in metre.iter("meterSig"):
        usual = _SYMBOLS.get(part.get("sym", ""), ("", ""))
        counts = re.findall(r"\d{1,4}", part.get("count", usual[0]))
        if unit := re.match(r" *[1-9]\d{0,3}", part.get("unit", usual[1])):
            length += Fraction(sum(map(int, counts)), int(unit[0]))
    return length or None


def put_in_bar(staff: Element, changes: Sequence[tuple[Fraction, Element]], length: Fraction) -> None:
    """Put clefs or keys in a <staff>, each at its onset in a bar of this length.

    All the changes go in one layer, since Verovio carries the last one in the file into the next bar.
    """
    layers = list(staff.iter("layer"))
    for layer in layers:
        onsets, end = onsets_in(layer)
        is_whole_bar = any(child.tag in WHOLE_BAR_EVENTS for child in layer)
        places: dict[Fraction, Element | None] = {length if is_whole_bar else end: None}
        places |= {onset: element for element, onset in reversed(onsets.items())}
        if all(onset in places for onset, _ in changes):
            for onset, change in changes:
                if (element := places[onset]) is None:
                    layer.append(change)
                else:
                    put_before(layer, element, change)
            return
    numbers = [int(name) for layer in layers if (name := layer.get("n", "")).isdecimal()]
    layer, position = (
        SubElement(staff, "layer", {VOICE: "0"}, n=str(max([len(layers), *numbers]) + 1)),
        Fraction(0),
    )
    for onset, change in changes:
        if onset > position:
            layer.append(space(onset - position))
        layer.append(change)
        position = onset
