"""How long the elements of an MEI layer last as Verovio counts, and how to change their lengths."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

WHOLE_BAR_EVENTS = ("mRest", "multiRest", "mRpt", "mRpt2", "multiRpt")

_TIMED = ("note", "chord", "rest", "space", "tabGrp")
_VALUES = {"maxima": Fraction(8), "long": Fraction(4), "breve": Fraction(2)} | {
    str(2**power): Fraction(1, 2**power) for power in range(12)
}


class Timed(NamedTuple):
    """`ratio` scales the length by the innermost tuplet or tremolo. `lost` is the ratio of the outer
    tuplets, which Verovio ignores.
    """

    element: Element
    parent: Element
    ratio: Fraction
    lost: Fraction

    @property
    def duration(self) -> Fraction:
        value = written_value(self.element)
        is_plain = (
            self.ratio == 1 and "num" not in self.element.attrib and "numbase" not in self.element.attrib
        )
        return value if is_plain else value * _ratio(self.element) * self.ratio


def written_value(element: Element) -> Fraction:
    """The element's note value, with its dots and without any tuplet."""
    valued = next((part for part in element.iter() if "dur" in part.attrib), element)
    value = _VALUES.get(valued.get("dur.ges", valued.get("dur", "")), _VALUES["4"])
    return dotted(value, _count(valued, "dots", 0)) if "dots" in valued.attrib else value


def dotted(value: Fraction, dots: int) -> Fraction:
    return value * (2 - Fraction(1, 2 ** min(dots, 10))) if dots else value


def timed_elements(
    parent: Element, ratio: Fraction = Fraction(1), lost: Fraction = Fraction(1)
) -> Iterator[Timed]:
    for child in parent:
        if child.tag == "graceGrp" or "grace" in child.attrib:
            continue
        if child.tag in _TIMED:
            if not any("grace" in note.attrib for note in child):
                yield Timed(child, parent, ratio, lost)
        elif child.tag == "tuplet":
            yield from timed_elements(child, _ratio(child), lost * ratio)
        else:
            yield from timed_elements(child, ratio / 2 if child.tag == "fTrem" else ratio, lost)


def onsets_in(layer: Element) -> tuple[dict[Element, Fraction], Fraction]:
    """The onset in the bar of each element that takes time, and the length of the layer."""
    onsets, position = {}, Fraction(0)
    for timed in timed_elements(layer):
        onsets[timed.element] = position
        position += timed.duration
    return onsets, position


def put_before(layer: Element, element: Element, new: Element) -> None:
    """Inserts `new` before the element and its graces, outside any beam or tuplet that the element opens."""
    parents = {child: parent for parent in layer.iter() for child in parent}
    while True:
        parent = parents[element]
        place = list(parent).index(element)
        while place and _is_grace(parent[place - 1]):
            place -= 1
        if parent is layer or (place and parent.tag != "fTrem"):
            parent.insert(place, new)
            return
        element = parent


def put_gap_before(layer: Element, element: Element, duration: Fraction) -> None:
    put_before(layer, element, gap := Element("space", dur="1"))
    stretch(gap, duration / next(each.ratio for each in timed_elements(layer) if each.element is gap))


def _is_grace(element: Element) -> bool:
    if element.tag == "graceGrp" or "grace" in element.attrib:
        return True
    notes = [child for child in element if child.tag in ("note", "chord")]
    return bool(notes) and all(map(_is_grace, notes))


def stretch(element: Element, factor: Fraction) -> None:
    """Scales the element's duration without changing how it is drawn."""
    ratio = _ratio(element) * factor
    element.set("num", str(ratio.denominator))
    element.set("numbase", str(ratio.numerator))


def space(duration: Fraction) -> Element:
    element = Element("space", dur="1")
    stretch(element, duration)
    return element


def _ratio(element: Element) -> Fraction:
    return Fraction(_count(element, "numbase", 1) or 1, _count(element, "num", 1) or 1)


def _count(element: Element, name: str, otherwise: int) -> int:
    text = element.get(name, "")
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else otherwise
