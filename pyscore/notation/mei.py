"""An MEI document made ready for Verovio, and the texts of its head."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, tostring

from pyscore.notation.engraving import NotationError
from pyscore.notation.mei_checks import check_numbers, check_staves
from pyscore.notation.mei_rhythm import mend_rhythm
from pyscore.notation.outline import ID, target
from pyscore.notation.translation import Translation
from pyscore.notation.xml_trees import parse_xml

UNLINED = "unlined"  # in the `type` of a staff whose lines are to be left out of the drawing

_NAMESPACE = "http://www.music-encoding.org/ns/mei"
_EMPTY = "<mei><music><body><mdiv><score/></mdiv></body></music></mei>"
_LEFT_OUT = ("svg", "graphic", "fig", "facsimile", "pgHead", "pgHead2", "pgFoot", "pgFoot2")


def translate_mei(text: str) -> Translation:
    """Of a user's own MEI."""
    mei = parse_xml(text if text.strip() else _EMPTY, check_numbers, lined=("measure", "staff"))
    for score in mei.iterfind("music//score"):
        if score.find(".//measure") is not None:
            check_staves(score)
        elif any(element.tag in ("note", "neume") for element in score.iter()):
            raise NotationError("this MEI has notes but no <measure>: only music in bars is engraved")
    for music in mei.iterfind("music"):
        _gather_definitions(music)
        _move_marks_to_their_bars(music)
        mend_rhythm(music)
    for note in mei.iterfind(".//note[accid]"):  # Verovio takes an accidental from one place only
        for name in {"accid", "accid.ges"} & set(note.attrib):
            note.findall("accid")[0].attrib.setdefault(name, note.attrib.pop(name))
    for cluster in mei.iterfind(".//chord[@cluster]"):
        cluster.attrib.setdefault("dots", "0")  # or Verovio draws some
    about = "meiHead/fileDesc/titleStmt"
    titles = _texts(mei, f"{about}/title") or _texts(mei, "meiHead/workList/work[1]/title")
    composers = _texts(mei, f"{about}/composer") or _texts(mei, f"{about}//persName[@role='composer']")
    footers = _texts(mei, "music//pgFoot") or _texts(mei, "meiHead/fileDesc/pubStmt/availability")
    titles = titles or ([] if composers else _texts(mei, "music//pgHead//rend[@halign='center']"))
    composers = composers or _texts(mei, "music//pgHead//rend[@halign='right']")
    title, composer, footer = "\n".join(titles[:2]), "\n".join(composers), "\n".join(footers[:1])
    return Translation(tostring(mei, "unicode"), title=title, composer=composer, footer=footer)


def _gather_definitions(music: Element) -> None:
    """Verovio heeds a <staffDef> only in a <scoreDef> between bars."""
    for definition in (*music.iter("scoreDef"), *music.iter("staffDef")):
        if "key.sig" in definition.attrib:  # as it was named before MEI 5
            definition.attrib.setdefault("keysig", definition.attrib["key.sig"])
    for parent in [*music.iter("score"), *music.iter("section"), *music.iter("ending")]:
        children: list[Element] = []
        group = None
        for child in parent:
            loose = [child] if child.tag == "staffDef" else []
            for holder in (child, *child.iterfind("staff")) if child.tag == "measure" else ():
                for definition in holder.findall("staffDef"):
                    holder.remove(definition)
                    if holder is not child:
                        definition.attrib.setdefault("n", holder.get("n", ""))
                    loose.append(definition)
            if loose and group is None:
                children.append(Element("scoreDef"))
                group = SubElement(children[-1], "staffGrp")
            if group is not None:
                group.extend(loose)
            if child.tag != "staffDef":
                children.append(child)
                group = None
        parent[:] = children


def _move_marks_to_their_bars(music: Element) -> None:
    """Verovio draws a slur or another mark badly unless it stands in the bar of its first note."""
    bars = {element.get(ID): bar for bar in music.iter("measure") for element in bar.iterfind("staff//*")}
    for bar in list(music.iter("measure")):
        for mark in bar.findall("*[@startid]"):
            if (home := bars.get(target(mark, "startid"), bar)) is not bar and "tstamp2" not in mark.attrib:
                bar.remove(mark)
                home.append(mark)


def key_signature(fifths: int) -> str:
    return f"{abs(fifths)}{'s' if fifths > 0 else 'f'}" if fifths else "0"


def put_before_bar(music: Element, definitions: Mapping[Element, Element]) -> None:
    """Put each definition before its <measure>."""
    for parent in [*music.iter("section"), *music.iter("ending")] if definitions else ():
        parent[:] = [each for child in parent for each in (definitions.get(child), child) if each is not None]


def _texts(mei: Element, path: str) -> list[str]:
    texts = (" ".join(" ".join(element.itertext()).split()) for element in mei.iterfind(path))
    return [text for text in dict.fromkeys(texts) if text]


def music_of(mei: Element) -> Element:
    """Mends the document in place, and gives its <music>, which has at least one bar."""
    music = mei.find("music")
    if mei.tag != "mei":
        raise NotationError(f"this is not MEI: it starts with <{mei.tag}>, not <mei>")
    if music is None or music.find(".//score") is None:
        raise NotationError("this MEI has no <score> in its <music>")
    mei[:] = [Element("meiHead"), music]
    mei.attrib = {"xmlns": _NAMESPACE, "meiversion": mei.get("meiversion", "5.1")}
    for parent in music.iter():
        if any(child.tag in _LEFT_OUT for child in parent):
            parent[:] = [child for child in parent if child.tag not in _LEFT_OUT]
    _fill_if_empty(music)
    _drop_outer_breaks(music)
    _drop_colliding_labels(music)
    _keep_hidden_lines(music)
    for clef in music.iterfind(".//layer//clef[@shape='TAB']"):  # drawn only on tablature unless named
        clef.attrib = {"glyph.auth": "smufl", "glyph.num": "U+E06D", **clef.attrib, "line": "3"}
    return music


def _keep_hidden_lines(music: Element) -> None:
    """The maps are measured on the staff lines, so Verovio must draw them even where they do not show."""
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


def _drop_colliding_labels(music: Element) -> None:
    """The name of a group would be written over that of its middle staff."""
    for group in music.iter("staffGrp"):
        staves = list(group.iter("staffDef"))
        if len(staves) % 2 and staves[len(staves) // 2].findtext("label"):
            group[:] = [child for child in group if child.tag not in ("label", "labelAbbr")]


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
