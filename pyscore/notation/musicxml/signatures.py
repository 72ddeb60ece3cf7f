"""The clefs, keys and metres of a MusicXML score, written into its MEI staff by staff.

Verovio takes later keys and metres from the first part alone, and puts a clef in the wrong voice or beam.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import deepcopy
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from pyscore.notation.mei import key_signature, put_before_bar
from pyscore.notation.musicxml.parts import number_in
from pyscore.notation.musicxml.rhythm import Part
from pyscore.notation.playing.staves import ACCIDENTAL_SIGNS
from pyscore.notation.signatures import IMPLIED, octave_attributes, put_in_bar
from pyscore.notation.xml_trees import remove_children

_CLEFS = {"G": ("G", 2), "F": ("F", 4), "C": ("C", 3), "percussion": ("perc", 3), "TAB": ("TAB", 3)}
_METRE_SYMBOLS = {"common": {"sym": "common"}, "cut": {"sym": "cut"}, "single-number": {"form": "num"}}
_KEYS_AND_METRES = ("keySig", "meterSig", "meterSigGrp")


class Change(NamedTuple):
    bar: int
    onset: Fraction
    staff: int  # numbered across the whole score
    signature: Element
    is_after_barline: bool = False


def take_signatures(part: Part) -> list[Change]:
    """Returns the changes in the order of time. The part keeps its opening clefs and its metres."""
    changes = []
    for bar, measure in enumerate(part.element):
        for attributes in measure.iterfind("attributes"):
            onset = part.onsets[attributes]
            is_opening = not bar and not onset
            for child in attributes:
                if (signature := _translated(child, is_opening=is_opening)) is not None:
                    date = (bar + 1, Fraction(0)) if onset and onset >= part.lengths[bar] else (bar, onset)
                    date = (date[0], Fraction(0)) if child.tag == "time" else date
                    is_after = child.get("after-barline") == "yes"
                    changes += [
                        Change(*date, staff, deepcopy(signature), is_after)
                        for staff in _staves_of(child, part.staves)
                    ]
            for free in attributes.findall("time[senza-misura]"):  # Verovio would divide by zero
                attributes.remove(free)
            if not is_opening:
                remove_children(attributes, "clef", *["key"] * bool(onset))
    latest = {(*change[:3], change.signature.tag[:3]): change for change in changes}
    return list(_without_repeated_keys([latest[key] for key in sorted(latest)]))


def _staves_of(signature: Element, staves: Sequence[int]) -> Sequence[int]:
    number = signature.get("number", "1" if signature.tag == "clef" else "")
    return [staff for place, staff in enumerate(staves, 1) if number in ("", str(place))]


def _without_repeated_keys(changes: Sequence[Change]) -> Iterator[Change]:
    """A change of mode alone would draw the same signature again."""
    keys: dict[int, object] = {}
    for change in changes:
        if change.signature.tag == "keySig":
            shown = change.signature.get("sig"), [sign.attrib for sign in change.signature]
            if shown == keys.get(change.staff, ("0", []) if change.bar or change.onset else None):
                continue
            keys[change.staff] = shown
        yield change


def _translated(child: Element, *, is_opening: bool) -> Element | None:
    """A hidden clef is left out, since notes must stand by the clef that the player sees."""
    is_hidden = child.get("print-object") == "no"
    if child.tag == "clef":
        signature = None if is_opening or is_hidden else _clef(child)
    elif child.tag == "key":
        signature = Element("keySig", sig="0") if is_hidden and is_opening else _key(child)
        if child.get(IMPLIED):
            signature.attrib |= {"visible": "false", IMPLIED: "yes"}
    else:
        signature = _metre(child, is_hidden=is_hidden) if child.tag == "time" else None
    if signature is not None and (colour := child.get("color")):
        signature.set("color", colour)
    return signature


def _clef(clef: Element) -> Element | None:
    sign = clef.findtext("sign", "").strip()
    if sign not in _CLEFS:
        return Element("clef", shape="G", line="2", visible="false") if sign == "none" else None
    shape, usual = _CLEFS[sign]
    line = int(number_in(clef, "line", usual)) if shape in "GFC" else usual
    element = Element("clef", shape=shape, line=str(min(max(line, 1), 9)))
    if shape == "perc":
        del element.attrib["line"]
    octaves = int(number_in(clef, "clef-octave-change"))
    if abs(octaves) <= 2:
        element.attrib |= octave_attributes(octaves)
    return element


def _key(key: Element) -> Element:
    element = Element("keySig")
    octaves = {each.get("number"): each for each in key.iterfind("key-octave")}
    pairs = zip(key.iterfind("key-step"), key.iterfind("key-alter"), strict=False)
    for place, (step, alter) in enumerate(pairs, 1):
        letter, sign = (
            (step.text or "").strip().lower(),
            ACCIDENTAL_SIGNS.get(round(2 * number_in(alter, "."))),
        )
        if sign and letter in tuple("abcdefg"):
            accidental = SubElement(element, "keyAccid", pname=letter, accid=sign)
            if (octave := octaves.get(str(place))) is not None:
                accidental.set("oct", str(int(number_in(octave, ".", 4))))
    if not len(element):
        element.set("sig", key_signature(min(max(int(number_in(key, "fifths")), -7), 7)))
    if (cancel := key.find("cancel")) is not None and element.get("sig") != "0":
        element.set("cancelaccid", "after" if cancel.get("location") == "right" else "before")
    return element


def _metre(time: Element, *, is_hidden: bool) -> Element:
    if time.find("senza-misura") is not None:
        return Element("meterSig", sym="open", visible="true" if time.findtext("senza-misura") else "false")
    style = _METRE_SYMBOLS.get(time.get("symbol", ""), {}) | ({"visible": "false"} if is_hidden else {})
    other = time.find("interchangeable")
    parts = [
        Element(
            "meterSig", style, count="".join((beats.text or "").split()), unit=str(int(number_in(unit, ".")))
        )
        for beats, unit in zip(time.iter("beats"), time.iter("beat-type"), strict=False)
    ]
    if len(parts) == 1:
        return parts[0]
    group = Element("meterSigGrp", func="mixed" if other is None else "interchanging")
    group.extend(parts)
    return group


def place_signatures(mei: Element, changes: Sequence[Change], lengths: Sequence[Fraction]) -> None:
    """`lengths` holds the length of each bar."""
    measures = list(mei.iter("measure"))
    _drop_keys_and_metres(mei)
    opening = {staff.get("n"): staff for staff in next(mei.iter("scoreDef")).iter("staffDef")}
    in_bars: defaultdict[tuple[int, int], list[tuple[Fraction, Element]]] = defaultdict(list)
    at_barlines: defaultdict[int, defaultdict[int, list[Element]]] = defaultdict(lambda: defaultdict(list))
    for bar, onset, staff, signature, is_after_barline in changes:
        if onset:
            in_bars[bar, staff].append((onset, signature))
        elif not bar:
            if not opening[str(staff)].get("notationtype", "").startswith("tab") or signature.tag != "keySig":
                opening[str(staff)].append(signature)
        elif signature.tag == "clef" and not is_after_barline and measures[bar - 1].get("right") != "rptend":
            # A new clef stands before the bar line, but not before a repeat that would carry it back.
            in_bars[bar - 1, staff].append((lengths[bar - 1], signature))
        elif bar < len(measures):
            at_barlines[bar][staff].append(signature)
    for (bar, staff), signatures in in_bars.items():
        if (element := measures[bar].find(f"staff[@n='{staff}']")) is not None:
            put_in_bar(element, signatures, lengths[bar])
    put_before_bar(mei, {measures[bar]: _definition(each, len(opening)) for bar, each in at_barlines.items()})


def _drop_keys_and_metres(mei: Element) -> None:
    for tag in ("scoreDef", "staffDef", "layer", "beam", "tuplet"):
        for parent in mei.iter(tag):
            remove_children(parent, *_KEYS_AND_METRES)
    for parent in (*mei.iter("section"), *mei.iter("ending")):
        parent[:] = [
            child for child in parent if child.tag != "scoreDef" or len(child) or len(child.attrib) > 1
        ]


def _definition(staves: dict[int, list[Element]], count: int) -> Element:
    definition = Element("scoreDef")
    spellings = {b"".join(map(tostring, signatures)) for signatures in staves.values()}
    first = next(iter(staves.values()))
    if len(staves) == count and len(spellings) == 1 and all(each.tag != "clef" for each in first):
        definition.extend(first)
    else:
        group = SubElement(definition, "staffGrp")
        for staff in sorted(staves):
            SubElement(group, "staffDef", n=str(staff)).extend(staves[staff])
    return definition
