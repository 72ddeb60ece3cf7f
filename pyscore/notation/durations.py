"""How long the elements of an MEI layer last as Verovio counts, and how to make them last otherwise."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

_TIMED = ("note", "chord", "rest", "space", "tabGrp")
_VALUES = {"maxima": Fraction(8), "long": Fraction(4), "breve": Fraction(2)} | {
    str(2**power): Fraction(1, 2**power) for power in range(12)
}


class Timed(NamedTuple):
    """`ratio` is what the tuplet or tremolo around it does to its length. `lost` is what outer tuplets
    should do, and Verovio leaves out.
    """

    element: Element
    parent: Element
    ratio: Fraction
    lost: Fraction

    @property
    def duration(self) -> Fraction:
        return written_value(self.element) * _ratio(self.element) * self.ratio


def written_value(element: Element) -> Fraction:
    """With its dots, and without any tuplet."""
    valued = next((part for part in element.iter() if "dur" in part.attrib), element)
    value = _VALUES.get(valued.get("dur.ges", valued.get("dur", "")), Fraction(1, 4))
    return dotted(value, _count(valued, "dots", 0))


def dotted(value: Fraction, dots: int) -> Fraction:
    return value * (2 - Fraction(1, 2 ** min(dots, 10)))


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


def stretch(element: Element, factor: Fraction) -> None:
    """It is drawn as before."""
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
