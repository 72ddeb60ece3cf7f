"""An MEI document made ready for Verovio, and the texts of its head."""

from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.engraving import NotationError

_NAMESPACE = "http://www.music-encoding.org/ns/mei"
_PICTURES = ("svg", "graphic", "fig", "facsimile")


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
        if any(child.tag in _PICTURES for child in parent):
            parent[:] = [child for child in parent if child.tag not in _PICTURES]
    _fill_if_empty(music)
    return music


def _fill_if_empty(music: Element) -> None:
    if music.find(".//measure") is not None:
        return
    score = next(music.iter("score"))
    if score.find("scoreDef//staffDef") is None:
        score[:] = [Element("scoreDef")]
        staff = {"n": "1", "lines": "5", "clef.shape": "G", "clef.line": "2"}
        SubElement(SubElement(score[0], "staffGrp"), "staffDef", staff)
    measure = SubElement(SubElement(score, "section"), "measure", right="invis", metcon="false")
    for definition in score.iterfind("scoreDef[1]//staffDef"):
        SubElement(SubElement(measure, "staff", n=definition.get("n", "1")), "layer", n="1")
