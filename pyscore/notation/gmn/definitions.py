"""The MEI <scoreDef>: staves in their groups at the start, and later changes of key and meter."""

import re
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.gmn.accidentals import ACCIDENTALS
from pyscore.notation.gmn.markup import Attributes, add, add_text, colour
from pyscore.notation.gmn.music import LETTERS, Mark
from pyscore.notation.gmn.signatures import Key, Meter
from pyscore.notation.gmn.staves import START, Staff
from pyscore.notation.gmn.typesetting import Typesetting
from pyscore.notation.mei import key_signature
from pyscore.notation.notes import GUITAR
from pyscore.notation.signatures import octave_attributes

_BRACES = {"curlyBrace": "brace", "thinBrace": "bracketsq", "straightBrace": "bracket", "none": "none"}
_STAFF_RANGE = re.compile(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?", re.ASCII)


class _Group(NamedTuple):
    first: int
    last: int
    symbol: str = ""
    is_barred_through: bool = False


def write_score_definition(score: Element, setting: Typesetting) -> None:
    staves = list(setting.staves.values())
    groups = _groups(setting)
    open_groups = [(add(score, "scoreDef"), _Group(1, len(staves)))]
    for staff in staves:
        while open_groups[-1][1].last < staff.number:
            open_groups.pop()
        for group in (group for group in groups if group.first == staff.number):
            parent, outer = open_groups[-1]
            if group.last <= outer.last:
                through = group.is_barred_through or outer.is_barred_through
                attributes = {"symbol": group.symbol, "bar.thru": "true" if through else "false"}
                open_groups.append(
                    (add(parent, "staffGrp", attributes), group._replace(is_barred_through=through))
                )
        _write_staff(open_groups[-1][0], staff)


def write_changes(section: Element, setting: Typesetting, index: int) -> None:
    """Writes the changes of key and meter that come before the measure of this index."""
    before, date = (setting.measures[number].start for number in (index - 1, index))
    group = None
    for staff in setting.staves.values():
        has_key = not staff.is_tablature and (staff.key.changes(before, date) or _cancelled(staff, before))
        has_meter = staff.meter.changes(before, date)
        if not (has_key or has_meter):
            continue
        group = add(add(section, "scoreDef"), "staffGrp") if group is None else group
        definition = add(group, "staffDef", n=str(staff.number))
        if has_key:
            _write_key(definition, staff, date)
        if has_meter:
            _write_meter(definition, staff, date)


def clef_attributes(staff: Staff, date: Fraction) -> Attributes:
    clef = staff.clef.at(date)
    return {
        "shape": clef.shape,
        "line": str(_clef_line(staff, date)),
        **octave_attributes(clef.octaves),
        "visible": "" if clef.is_shown else "false",
        "color": colour(staff.clef.tags.get(date)),
    }


def _clef_line(staff: Staff, date: Fraction) -> int:
    clef = staff.clef.at(date)
    if clef.shape == "perc":
        return max(clef.line + ((staff.lines or 5) - 5) // 2, 1)
    return 1 if staff.lines == 1 else clef.line


def _groups(setting: Typesetting) -> list[_Group]:
    """The staff groups, starting with the outermost, which holds all the staves."""
    count = len(setting.staves)
    symbols = {}
    for mark in setting.music.marks("accolade"):
        symbols[_range(mark, setting)] = _BRACES.get(mark.tag.text("type"), "brace")
    if not symbols and count == 2 and not all(staff.name for staff in setting.staves.values()):
        symbols[1, 2] = "brace"
    barred = {
        _range(mark, setting)
        for mark in setting.music.marks("barFormat")
        if mark.tag.text("style") == "system"
    }
    ranges = sorted({(1, count), *symbols, *barred}, key=lambda ends: (ends[0], -ends[1]))
    return [_Group(*ends, symbols.get(ends, ""), ends in barred) for ends in ranges]


def _range(mark: Mark, setting: Typesetting) -> tuple[int, int]:
    """The first and last drawn staff of the tag's range. A range that holds no staff means all staves."""
    found = _STAFF_RANGE.search(mark.tag.text("range"))
    first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, -1)
    inside = [staff.number for written, staff in setting.staves.items() if first <= written <= last]
    return (inside[0], inside[-1]) if inside else (1, len(setting.staves))


def _write_staff(parent: Element, staff: Staff) -> None:
    lines = len(GUITAR) if staff.is_tablature else staff.lines or 5
    attributes = {
        "n": str(staff.number),
        "lines": str(lines),
        "lines.visible": "" if staff.lines else "false",
        "scale": f"{round(100 * staff.size)}%" if abs(staff.size - 1) > 0.02 else "",
        "notationtype": "tab.guitar" * staff.is_tablature,
    }
    definition = add(parent, "staffDef", attributes)
    if staff.name and staff.name.text("name").strip():
        add_text(add(definition, "label"), staff.name.text("name"))
    if staff.is_tablature:
        add(definition, "clef", shape="TAB")
        add(definition, "tuning", {"tuning.standard": "guitar.standard"})
    else:
        add(definition, "clef", clef_attributes(staff, START))
        _write_key(definition, staff, START)
    if staff.meter.at(START):
        _write_meter(definition, staff, START)


def _cancelled(staff: Staff, date: Fraction) -> list[tuple[int, float]]:
    """Verovio draws no naturals where a free key ends, so the naturals are a free key for one measure."""
    if not date or date not in staff.key.tags or staff.key.at(date) != Key():
        return []
    return [(step, 0) for step, _ in staff.key.before(date).free]


def _write_key(definition: Element, staff: Staff, date: Fraction) -> None:
    key, tag = staff.key.at(date), staff.key.tags.get(date)
    free = key.free or _cancelled(staff, date)
    signature = add(definition, "keySig", color=colour(tag))
    if not free:
        signature.set("sig", key_signature(key.fifths))
    if date and key.fifths and not staff.key.before(date).free and tag and not tag.flag("hideNaturals"):
        signature.set("cancelaccid", "before")
    for step, alter in free:
        lowest = staff.clef.at(date).bottom_degree + (3 if alter > 0 else 1)  # sharps stand higher than flats
        octave = (lowest + (step - lowest) % 7) // 7 + 4
        add(signature, "keyAccid", pname=LETTERS[step], oct=str(octave), accid=ACCIDENTALS[alter])


def _write_meter(definition: Element, staff: Staff, date: Fraction) -> None:
    meter = staff.meter.at(date) or Meter((((4,), 4),), is_shown=False)
    attributes = {
        "sym": meter.form * (meter.form != "num"),
        "form": "num" * (meter.form == "num"),
        "visible": "" if meter.is_shown else "false",
        "color": colour(staff.meter.tags.get(date)),
    }
    parent = add(definition, "meterSigGrp", func="mixed") if len(meter.parts) > 1 else definition
    for counts, unit in meter.parts:
        add(parent, "meterSig", attributes, count="+".join(map(str, counts)), unit=str(unit))
