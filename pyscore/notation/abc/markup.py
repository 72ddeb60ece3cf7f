"""MusicXML elements, and the text that goes in them."""

import re
import unicodedata
from html import unescape
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.musicxml.tones import ACCIDENTALS

_ACCENTS = {
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    '"': "\u0308",
    "c": "\u0327",
    "v": "\u030c",
}
_LIGATURES = {
    "ss": "ß",
    "ae": "æ",
    "AE": "Æ",
    "oe": "œ",
    "OE": "Œ",
    "/o": "ø",
    "/O": "Ø",
    "aa": "å",
    "AA": "Å",
}


def nested(path: str, text: object = None, /, **attributes: str) -> Element:
    """Builds the elements of a path such as `a/b/c`. The innermost gets the text and the attributes."""
    outer, *inner = path.split("/")
    root = leaf = Element(outer)
    for tag in inner:
        leaf = SubElement(leaf, tag)
    leaf.text = None if text is None else str(text)
    leaf.attrib = attributes
    return root


def holding(tag: str, /, **children: object) -> Element:
    element = Element(tag)
    element.extend([nested(name.replace("_", "-"), text) for name, text in children.items()])
    return element


def accidental_name(alter: float) -> str:
    """The name of the nearest accidental, for up to two semitones either way."""
    return ACCIDENTALS[round(2 * alter) or (alter > 0) - (alter < 0)]


def plain_text(text: str) -> str:
    """Turns ABC's escapes for accents and ligatures into plain letters."""

    def letter(escape: re.Match[str]) -> str:
        code = escape[1]
        return _LIGATURES.get(code) or unicodedata.normalize("NFC", code[1] + _ACCENTS[code[0]])

    escapes = "|".join(_LIGATURES) + f"|[{re.escape(''.join(_ACCENTS))}][A-Za-z]"
    return unescape(re.sub(rf"\\({escapes})", letter, text)).replace("\\%", "%").replace('\\"', '"').strip()


def direction_of(placement: str, path: str, text: str | None = None, **attributes: str) -> Element:
    direction = nested(f"direction/direction-type/{path}", text, **attributes)
    direction.set("placement", placement)
    return direction
