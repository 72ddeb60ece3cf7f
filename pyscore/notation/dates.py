"""The written dates of bars, notes and rests, from Verovio's time map."""

from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from pyscore.notation.engraving import NotationError
from pyscore.notation.outline import ID, Outline
from pyscore.notation.toolkit import Verovio
from pyscore.notation.translation import Translation

_END = "_end"
_HOLDERS = ("beam", "tuplet", "chord", "bTrem", "fTrem")


class Dates(NamedTuple):
    starts: dict[str, Fraction]  # of events and bars, by id
    ends: dict[str, Fraction]  # of bars, by id
    length: Fraction


def read_dates(verovio: Verovio, mei: Element, outline: Outline, translation: Translation) -> Dates:
    if translation.dates is not None and translation.length is not None:
        return _with_ends(dict(translation.dates), translation.length, outline)
    verovio.load_for_timing(tostring(_plain_copy(mei), "unicode"))
    starts: dict[str, Fraction] = {}
    length = Fraction(0)
    for entry in verovio.time_map():
        quarters, denominator = entry["qfrac"]
        date = Fraction(quarters, denominator * 4)
        if date < 0:
            raise NotationError("this rhythm is too fine for Verovio, whose fractions overflow")
        names = [*entry.get("on", ()), *entry.get("restsOn", ())]
        if "measureOn" in entry:
            names.append(entry["measureOn"])
        starts.update(dict.fromkeys(names, date))
        length = max(length, date)
    return _with_ends(starts, starts.get(_END, length), outline)


def from_bar(translation: Translation, first: Element, following: Element | None) -> Translation:
    """Counts the dates from the <measure> `first`, and ends the music where `following` starts."""
    if translation.dates is None or translation.length is None:
        return translation
    start = translation.dates[first.attrib[ID]]
    end = translation.length if following is None else translation.dates[following.attrib[ID]]
    dates = {name: date - start for name, date in translation.dates.items()}
    return replace(translation, dates=dates, length=end - start)


def _with_ends(starts: dict[str, Fraction], length: Fraction, outline: Outline) -> Dates:
    ends, end = {}, length
    for measure in reversed(outline.measures):
        ends[measure.id] = end
        end = starts.setdefault(measure.id, end)  # a bar that takes no time is not listed
    return Dates(starts, ends, length)


def _bends_time(element: Element) -> bool:
    return element.tag in ("arpeg", "graceGrp") or "grace" in element.attrib


def _plain_copy(mei: Element) -> Element:
    """A copy without graces or arpeggios, and with an extra bar whose date is the end of the music.

    The time map is made for playback: grace notes and arpeggios delay notes, and spaces are not in it.
    """
    copy = deepcopy(mei)
    for measure in copy.iter("measure"):
        measure[:] = [
            child
            for child in measure
            if child.tag == "tupletSpan" or next(child.iter("staff"), None) is not None
        ]
    # A bar of spaces takes no time, yet it may be the second of a two-bar repeat.
    bar_rests = ("mRpt", "mRpt2", "mSpace") if copy.find(".//mRpt2") is not None else ("mRpt",)
    for parent in reversed(list(copy.iter())):
        parent[:] = [
            child for child in parent if not _bends_time(child) and (len(child) or child.tag not in _HOLDERS)
        ]
        if parent.tag in bar_rests:
            parent.tag = "mRest"
        elif parent.tag == "multiRpt":
            parent.tag = "multiRest"
    score = list(copy.iter("score"))[-1]
    last_staff = list(copy.iter("staff"))[-1]
    end = SubElement(SubElement(score, "section"), "measure", {ID: _END})
    SubElement(
        SubElement(SubElement(end, "staff", n=last_staff.get("n", "1")), "layer", n="1"), "rest", dur="4"
    )
    return copy
