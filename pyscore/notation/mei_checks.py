"""Checks for the faults in an MEI file that would crash Verovio."""

import re
from xml.etree.ElementTree import Element

from pyscore.notation.engraving import NotationError

_NUMBERED = ("staffDef", "staff", "layerDef", "layer", "verse")
_WHOLE_NUMBER = re.compile(
    r"(oct|dots)(\.ges|\.default)?|(dur\.)?ppq|lines|(clef\.)?line|num|numbase|meter\.unit|vgrp|o?loc|breaksec"
    r"|beams(\.float)?|trans\.(semi|diat)|tab\.(fret|course|string)|layer"
)
_FIRST_NUMBER = re.compile(r" *[-+]?[0-9]{1,6}(?![0-9])")
_BEAT = re.compile(r" *[-+]?\.?[0-9]")
_DIVISORS = ("num", "numbase", "unit", "meter.unit", "ppq")


def check_numbers(tag: str, attributes: dict[str, str]) -> str | None:
    for name, value in attributes.items():
        if name in ("tstamp", "tstamp.ges") and not _BEAT.match(value):
            return f'{name} of <{tag}> must be a number, not "{value[:20]}"'
        if (
            _WHOLE_NUMBER.fullmatch(name)
            or (name == "n" and tag in _NUMBERED)
            or (name, tag) == ("unit", "meterSig")
        ):
            if not (number := _FIRST_NUMBER.match(value)):
                return f'{name} of <{tag}> must be a whole number, not "{value[:20]}"'
            if name in _DIVISORS and int(number[0]) <= 0:
                return f"{name} of <{tag}> must be above 0"
    return None


def check_staves(score: Element) -> None:
    """Staves and their definitions with no `n` are numbered in order. Five lines are the default."""
    first = next((element for element in score.iter() if element.tag in ("scoreDef", "measure")), None)
    if first is None or first.find("staffGrp") is None or first.find("staffGrp//staffDef") is None:
        raise NotationError("a <score> must open with a <scoreDef> that has a <staffGrp> of <staffDef>")
    defined = [
        staff.attrib.setdefault("n", str(place)) for place, staff in enumerate(first.iter("staffDef"), 1)
    ]
    for staff in first.iter("staffDef"):
        staff.attrib.setdefault("lines", "5")
    if len(set(defined)) < len(defined):
        raise NotationError("two <staffDef> of the first <scoreDef> have the same n")
    for count, measure in enumerate(score.iter("measure"), 1):
        staves = list(measure.iter("staff"))
        if not staves:
            measure[:0] = [Element("staff", n=name) for name in defined]
        for place, staff in enumerate(staves):
            name = staff.attrib.setdefault("n", defined[min(place, len(defined) - 1)])
            if name not in defined:
                raise NotationError(
                    f"bar {measure.get('n', count)} has a staff {name}, which no <staffDef> defines"
                )
