"""A MusicXML score as parts of equal length, each opening with all that its staves need."""

from fractions import Fraction
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.engraving import NotationError
from pyscore.notation.xml_trees import nested, remove_children

_MOST_STAVES = 32  # of one part
_PLACEHOLDER_NAME = "MusicXML Part"  # Finale's, for a staff that has none
_ATTRIBUTE_ORDER = (
    "divisions",
    "key",
    "time",
    "staves",
    "part-symbol",
    "instruments",
    "clef",
    "staff-details",
)


def number_in(element: Element, path: str, otherwise: int = 0) -> Fraction:
    text = (element.findtext(path) or "").strip()
    if not text or (text.isdecimal() and len(text) < 20):  # the usual cases, which Fraction parses slowly
        return Fraction(int(text) if text else otherwise)
    try:
        return Fraction(text if len(text) < 20 and "e" not in text.lower() else "")
    except (ValueError, ZeroDivisionError):
        return Fraction(otherwise)


def set_child(parent: Element, tag: str, text: object) -> Element:
    child = parent.find(tag)
    child = SubElement(parent, tag) if child is None else child
    child.text = str(text)
    return child


def parts_of(score: Element) -> list[Element]:
    """Makes the score partwise, with its parts in the order of its part list."""
    if score.tag == "score-timewise":
        _make_partwise(score)
    if score.tag != "score-partwise":
        raise NotationError(
            f"this is not a MusicXML score: it starts with <{score.tag}>, not <score-partwise>"
        )
    parts = _listed_parts(score)
    longest = max(parts, key=lambda part: len(part.findall("measure"))).findall("measure") or [
        Element("measure")
    ]
    for part in parts:
        part[:] = part.findall("measure")
        part.extend(Element("measure", measure.attrib) for measure in longest[len(part) :])
        for measure, following in pairwise(part):
            _pass_on_closing_signatures(measure, following)
        for measure in part:
            _check_metres(measure)
            _gather_opening_attributes(measure)
        _complete_first_attributes(part)
    return parts


def _make_partwise(score: Element) -> None:
    parts: dict[str, Element] = {}
    for index, measure in enumerate(score.findall("measure")):
        for content in measure.iterfind("part"):
            name = content.get("id", "")
            part = parts.setdefault(name, Element("part", id=name))
            part.extend([Element("measure") for _ in range(index - len(part))])
            SubElement(part, "measure", measure.attrib).extend(content)
    remove_children(score, "measure")
    score.extend(parts.values())
    score.tag = "score-partwise"


def _listed_parts(score: Element) -> list[Element]:
    """Verovio drops a part that is not listed, and fails on a listed part that is missing."""
    parts = score.findall("part") or [Element("part")]
    listing = score.find("part-list")
    listing = SubElement(score, "part-list") if listing is None else listing
    entries = listing.findall("score-part")
    owners: dict[Element, Element] = {}
    for part in sorted(parts, key=lambda part: not part.get("id")):
        free = (
            entry
            for entry in entries
            if entry not in owners and part.get("id") in (None, "", entry.get("id"))
        )
        entry = next(free, None)
        owners[SubElement(listing, "score-part") if entry is None else entry] = part
    listing[:] = _with_closed_groups(
        [entry for entry in listing if entry in owners or entry.tag == "part-group"]
    )
    parts = []
    for number, entry in enumerate(listing.iterfind("score-part"), 1):
        entry.attrib["id"] = owners[entry].attrib["id"] = f"P{number}"
        if entry.findtext("part-name") == _PLACEHOLDER_NAME:
            remove_children(entry, "part-name")
        parts.append(owners[entry])
    remove_children(score, "part")
    score.extend(parts)
    return parts


def _with_closed_groups(entries: list[Element]) -> list[Element]:
    """Each group is closed once, inside the group around it, and none is empty."""
    kept: list[Element] = []
    opened: list[Element] = []

    def close_innermost() -> Element:
        group = opened.pop()
        if kept[-1] is group:
            kept.pop()
        else:
            kept.append(Element("part-group", type="stop", number=group.get("number", "1")))
        return group

    for entry in entries:
        name = entry.get("number", "1")
        if entry.tag == "score-part":
            kept.append(entry)
        elif entry.get("type") == "start":
            kept.append(entry)
            opened.append(entry)
        elif any(group.get("number", "1") == name for group in opened):
            while close_innermost().get("number", "1") != name:
                pass
    while opened:
        close_innermost()
    return kept


def _check_metres(measure: Element) -> None:
    for time in measure.iterfind("attributes/time"):
        units = [number_in(unit, ".") for unit in time.iterfind("beat-type")]
        is_whole = len(units) == len(time.findall("beats")) and all(1 <= unit <= 1024 for unit in units)
        if not is_whole or not (units or time.find("senza-misura") is not None):
            bar = measure.get("number", "?")
            raise NotationError(
                f"the time signature of bar {bar} needs <beats>, and a <beat-type> of 1 or more"
            )


def _pass_on_closing_signatures(measure: Element, following: Element) -> None:
    """Moves a key or a metre that follows the last note of a bar into the next bar."""
    notes = [place for place, child in enumerate(measure) if child.tag in ("note", "backup")]
    for attributes in reversed(measure[notes[-1] :] if notes and measure[notes[-1]].tag == "note" else ()):
        if signatures := [child for child in attributes if child.tag in ("key", "time")]:
            remove_children(attributes, "key", "time")
            following.insert(0, Element("attributes"))
            following[0].extend(signatures)


def _gather_opening_attributes(measure: Element) -> None:
    """Merges the bar's opening <attributes>. A second staff's often follow the notes of the first staff."""
    opening, position = Element("attributes"), Fraction(0)
    for child in list(measure):
        if child.tag == "attributes" and position <= 0:
            opening.extend(child)
            measure.remove(child)
        elif child.tag in ("note", "forward", "backup") and child.find("chord") is None:
            position += number_in(child, "duration") * (-1 if child.tag == "backup" else 1)
    if len(opening):
        order = {tag: place for place, tag in enumerate(_ATTRIBUTE_ORDER)}
        latest = {(child.tag, child.get("number"), child.tag in order or child): child for child in opening}
        opening[:] = sorted(latest.values(), key=lambda child: order.get(child.tag, len(order)))
        measure.insert(0, opening)


def _complete_first_attributes(part: Element) -> None:
    if not len(part[0]) or part[0][0].tag != "attributes":
        part[0].insert(0, Element("attributes"))
    attributes = part[0][0]
    if number_in(attributes, "divisions") <= 0:
        set_child(attributes, "divisions", 1)
    counts = [number_in(element, ".") for tag in ("staves", "staff") for element in part.iter(tag)]
    staves = min(int(max([Fraction(1), *counts])), _MOST_STAVES)
    for later in part.iter("attributes"):
        remove_children(later, "staves")
    set_child(attributes, "staves", staves)
    with_clef = {clef.get("number", "1") for clef in attributes.iterfind("clef")}
    for staff in map(str, range(1, staves + 1)):
        if staff not in with_clef:
            clef = SubElement(attributes, "clef", number=staff)
            set_child(clef, "sign", "G")
            set_child(clef, "line", 2)


def direction_of(placement: str, path: str, text: str | None = None, **attributes: str) -> Element:
    direction = nested(f"direction/direction-type/{path}", text, **attributes)
    direction.set("placement", placement)
    return direction


def add_barline(bar: Element, side: str, tag: str, text: str | None = None, /, **attributes: str) -> None:
    line = nested(f"barline/{tag}", text, **attributes)
    line.set("location", side)
    bar.insert(0 if side == "left" else len(bar), line)


def is_repeated(bar: Element) -> bool:
    return bar.find("barline/repeat[@direction='backward']") is not None
