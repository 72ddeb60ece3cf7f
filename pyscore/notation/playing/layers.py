"""The things that stand in an MEI layer, each with its written dates."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.durations import WHOLE_BAR_EVENTS, Timed, timed_elements
from pyscore.notation.form.unfolding import Span
from pyscore.notation.outline import ID

REPEAT_SIGNS = ("beatRpt", "halfmRpt", "mRpt", "mRpt2", "multiRpt")
SOUNDING = ("note", "chord", "tabGrp")

_WHOLE_BAR = (*WHOLE_BAR_EVENTS, "mSpace")
_ITEMS = {*SOUNDING, *REPEAT_SIGNS, *_WHOLE_BAR, "rest", "space", "keySig", "meterSig"}
_ALTERNATIVES = ("app", "choice", "subst")
_PREFERRED = ("lem", "corr", "reg", "expan", "add")


class Item(NamedTuple):
    """A grace or a signature ends where it starts."""

    element: Element
    parent: Element
    staff: str  # the `n` of the staff that a cross-staff item stands on
    start: Fraction
    end: Fraction


class _Found(NamedTuple):
    element: Element
    parent: Element
    staff: str
    is_grace: bool


def read_layer(layer: Element, bar: Span, beat: Fraction, starts: Mapping[str, Fraction]) -> list[Item]:
    """A date from the time map wins. An item with no date there is timed from the item before."""
    found = list(_find(layer, "", starts, in_graces=False))
    timed = {each.element: each for each in timed_elements(layer)}
    dates = [None if each.is_grace else _date(each.element, starts) for each in found]
    items, position = [], bar[0]
    for index, (element, parent, staff, is_grace) in enumerate(found):
        date = dates[index]
        start = end = position if date is None else date
        if not is_grace and element.tag not in ("keySig", "meterSig"):
            following = next((dates[i] for i in range(index + 1, len(found)) if not found[i].is_grace), None)
            if following is not None and following > start:
                end = following
            else:
                end = min(start + _length(element, timed, bar, beat), bar[1])
            if end <= start:
                continue
        items.append(Item(element, parent, staff, start, end))
        position = end
    return items


def readings(parent: Element, starts: Mapping[str, Fraction]) -> list[Element]:
    """The element's children. Among editorial alternatives, only the engraved child is returned."""
    if parent.tag not in _ALTERNATIVES:
        return list(parent)

    def rank(child: Element) -> tuple[bool, bool]:
        return not any(part.get(ID) in starts for part in child.iter()), child.tag not in _PREFERRED

    return sorted(parent, key=rank)[:1]


def _find(
    parent: Element, staff: str, starts: Mapping[str, Fraction], *, in_graces: bool
) -> Iterator[_Found]:
    for child in readings(parent, starts):
        stands_on = child.get("staff", staff)
        if child.tag in _ITEMS:
            is_grace = in_graces or any("grace" in part.attrib for part in (child, *child))
            yield _Found(child, parent, stands_on, is_grace)
        else:
            yield from _find(child, stands_on, starts, in_graces=in_graces or child.tag == "graceGrp")


def _date(element: Element, starts: Mapping[str, Fraction]) -> Fraction | None:
    return next((starts[name] for part in element.iter() if (name := part.get(ID, "")) in starts), None)


def _length(element: Element, timed: Mapping[Element, Timed], bar: Span, beat: Fraction) -> Fraction:
    if element in timed:
        return timed[element].duration
    if element.tag == "beatRpt":
        beats = re.fullmatch(r"\d{1,3}(\.\d{1,6})?", element.get("beatdef", ""), re.ASCII)
        return beat * Fraction(beats[0]) if beats else beat
    return (bar[1] - bar[0]) / (2 if element.tag == "halfmRpt" else 1)
