"""Checks an MEI document, makes it ready for Verovio, and reads the texts of its head."""

import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, tostring

from pyscore.notation.engraving import NotationError
from pyscore.notation.mei_mends import mend_mei
from pyscore.notation.translation import Translation
from pyscore.notation.xml_trees import parse_xml, remove_descendants, words_in

UNLINED = "unlined"  # in the `type` of a staff whose lines are to be left out of the drawing

_NAMESPACE = "http://www.music-encoding.org/ns/mei"
_NUMBERS = re.compile(r"[\dIV .,&+/-]+")
_EMPTY = "<mei><music><body><mdiv><score/></mdiv></body></music></mei>"
_LEFT_OUT = ("svg", "graphic", "fig", "facsimile", "pgHead", "pgHead2", "pgFoot", "pgFoot2")

_NUMBERED = ("staffDef", "staff", "layerDef", "layer", "verse")
_WHOLE_NUMBER = re.compile(
    r"(oct|dots)(\.ges|\.default)?|(dur\.)?ppq|lines|(clef\.)?line|num|numbase|meter\.unit|vgrp|o?loc|breaksec"
    r"|beams(\.float)?|trans\.(semi|diat)|tab\.(fret|course|string)|layer"
)
_FIRST_NUMBER = re.compile(r" *[-+]?[0-9]{1,6}(?![0-9])")
_BEAT = re.compile(r" *[-+]?\.?[0-9]")
_DIVISORS = ("num", "numbase", "unit", "meter.unit", "ppq")


def translate_mei(text: str) -> Translation:
    """Checks and mends an MEI file that a user wrote."""
    mei = parse_xml(text if text.strip() else _EMPTY, check_numbers, lined=("measure", "staff"))
    for score in mei.iterfind("music//score"):
        if score.find(".//measure") is not None:
            check_staves(score)
        elif any(element.tag in ("note", "neume") for element in score.iter()):
            raise NotationError("this MEI has notes but no <measure>: only music in bars is engraved")
    for music in mei.iterfind("music"):
        mend_mei(music)
    about = "meiHead/fileDesc/titleStmt"
    titles = _titles(mei, f"{about}/title") or _titles(mei, "meiHead/workList/work[1]/title")
    composers = _texts(mei, f"{about}/composer") or _texts(mei, f"{about}//persName[@role='composer']")
    footers = [text for text in _texts(mei, "music//pgFoot") if not text.isdecimal()]  # not a page number
    footers = footers or _texts(mei, "meiHead/fileDesc/pubStmt/availability")
    titles = titles or ([] if composers else _texts(mei, "music//pgHead//rend[@halign='center']"))
    composers = composers or _texts(mei, "music//pgHead//rend[@halign='right']")
    title, composer, footer = "\n".join(titles[:2]), "\n".join(composers), "\n".join(footers[:1])
    return Translation(tostring(mei, "unicode"), title=title, composer=composer, footer=footer)


def key_signature(fifths: int) -> str:
    return f"{abs(fifths)}{'s' if fifths > 0 else 'f'}" if fifths else "0"


def put_before_bar(music: Element, definitions: Mapping[Element, Element]) -> None:
    """Put each definition or break before its <measure>."""
    for parent in [*music.iter("section"), *music.iter("ending")] if definitions else ():
        parent[:] = [each for child in parent for each in (definitions.get(child), child) if each is not None]


def as_line_breaks(music: Element) -> None:
    """Verovio keeps page breaks only if it breaks nothing itself, so it is given them as line breaks.

    A break at the edge of an ending goes outside it, or the bracket would be drawn as going on.
    """
    for page_break in music.iter("pb"):
        page_break.tag = "sb"
    for parent in music.findall(".//ending/sb/../.."):
        children: list[Element] = []
        for child in parent:
            bars = [
                place for place, each in enumerate(child) if each.tag == "measure" and child.tag == "ending"
            ]
            edges = (child[: bars[0]], child[bars[-1] :]) if bars else ((), ())
            before, after = ([each for each in edge if each.tag == "sb"] for edge in edges)
            for each in (*before, *after):
                child.remove(each)
            children += [*before, child, *after]
        parent[:] = children


def _titles(mei: Element, path: str) -> list[str]:
    """A subordinate part of a title is a line of its own."""
    lines = []
    for title in mei.iterfind(path):
        lesser = title.findall("titlePart[@type='subordinate']")
        main = [
            title.text,
            *(text for part in title for text in (*(() if part in lesser else part.itertext()), part.tail)),
        ]
        lines += [" ".join(filter(None, main)), *("".join(part.itertext()) for part in lesser)]
    return [*dict.fromkeys(filter(None, (" ".join(line.split()) for line in lines)))]


def _texts(mei: Element, path: str) -> list[str]:
    return [text for text in dict.fromkeys(map(words_in, mei.iterfind(path))) if text]


def music_of(mei: Element) -> Element:
    """Mends the document in place, and gives its <music>, which has at least one bar."""
    music = mei.find("music")
    if mei.tag != "mei":
        raise NotationError(f"this is not MEI: it starts with <{mei.tag}>, not <mei>")
    if music is None or music.find(".//score") is None:
        raise NotationError("this MEI has no <score> in its <music>")
    mei[:] = [Element("meiHead"), music]
    mei.attrib = {"xmlns": _NAMESPACE, "meiversion": mei.get("meiversion", "5.1")}
    remove_descendants(music, *_LEFT_OUT)
    _fill_if_empty(music)
    _drop_outer_breaks(music)
    _merge_labels(music)
    _drop_repeated_tempos(music)
    _keep_hidden_lines(music)
    for clef in music.iterfind(".//layer//clef[@shape='TAB']"):  # drawn only on tablature unless named
        clef.attrib = {"glyph.auth": "smufl", "glyph.num": "U+E06D", **clef.attrib, "line": "3"}
    return music


def _keep_hidden_lines(music: Element) -> None:
    """The maps are measured on the staff lines, so Verovio must draw even the hidden lines."""
    hidden: dict[str | None, bool] = {}
    for element in music.iter():
        if element.tag == "staffDef" and ("lines.visible" in element.attrib or "lines" in element.attrib):
            if element.get("lines") == "0":
                element.attrib |= {"lines": "5", "lines.visible": "false"}
            hidden[element.get("n")] = element.attrib.pop("lines.visible", "") == "false"
        elif element.tag == "staff" and hidden.get(element.get("n")):
            element.set("type", UNLINED)


def _drop_outer_breaks(music: Element) -> None:
    """With a break before the first bar or after the last, Verovio stretches a short last line."""
    order = [element for element in music.iter() if element.tag in ("measure", "sb", "pb")]
    bars = [place for place, element in enumerate(order) if element.tag == "measure"]
    if outer := {*order[: bars[0]], *order[bars[-1] + 1 :]}:
        for parent in music.iter():
            parent[:] = [child for child in parent if child not in outer]


def _merge_labels(music: Element) -> None:
    """Verovio draws a group's name over the name of its middle staff, or of its only visible staff.

    So staves that are only numbered take the group's name, and other staves keep their own.
    """
    for group in music.iter("staffGrp"):
        staves = list(group.iter("staffDef"))
        for tag in ("label", "labelAbbr"):
            own = [label for staff in staves if (label := staff.find(tag)) is not None]
            texts = [words_in(label) for label in own]
            if (shared := group.find(tag)) is None or not any(texts):
                continue
            name = words_in(shared)
            are_numbered = len(own) == len(staves) and all(map(_NUMBERS.fullmatch, texts))
            for label, text in zip(own, texts, strict=True) if are_numbered else ():
                label[:], label.text = [], f"{name} {text}"
            if (
                are_numbered
                or name.isdecimal()
                or (len(staves) % 2 and staves[len(staves) // 2].findtext("label"))
            ):
                group.remove(shared)


def _drop_repeated_tempos(music: Element) -> None:
    """Programs write a tempo mark once for each staff of a part, and the copies would be stacked."""
    for measure in music.iter("measure"):
        seen = set()
        for tempo in measure.findall("tempo"):
            mark = (
                "".join(tempo.itertext()),
                *map(tempo.get, ("staff", "tstamp", "startid", "mm", "midi.bpm")),
            )
            if mark in seen:
                measure.remove(tempo)
            seen.add(mark)


def _fill_if_empty(music: Element) -> None:
    if music.find(".//measure") is not None:
        return
    score = next(music.iter("score"))
    if score.find("scoreDef/staffGrp//staffDef") is None:
        score[:] = [Element("scoreDef")]
        staff = {"n": "1", "lines": "5", "clef.shape": "G", "clef.line": "2"}
        SubElement(SubElement(score[0], "staffGrp"), "staffDef", staff)
    measure = SubElement(SubElement(score, "section"), "measure", right="invis", metcon="false")
    for definition in score.iterfind("scoreDef[1]//staffDef"):
        SubElement(SubElement(measure, "staff", n=definition.attrib.setdefault("n", "1")), "layer", n="1")


def check_numbers(tag: str, attributes: dict[str, str]) -> str | None:
    """The fault in an element's numbers, if any. Verovio would crash on it instead of reporting it."""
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
    if first is None or first.find("staffGrp//staffDef") is None:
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
