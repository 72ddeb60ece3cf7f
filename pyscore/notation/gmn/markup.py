"""Small parts of MEI that many elements share: attributes, colours, values and text."""

import re
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.gmn.symbols import Value
from pyscore.notation.gmn.tags import Tag

Attributes = dict[str, str]

_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_HEX_COLOUR = re.compile(r"(?:0x|#)([0-9a-f]{6})([0-9a-f]{2})?")
_USUAL_POINTS = 12


def add(parent: Element, name: str, attributes: Attributes | None = None, **more: str) -> Element:
    """Attributes that are empty are left out."""
    given = attributes | more if attributes else more
    return SubElement(parent, name, {key: value for key, value in given.items() if value})


def clean(text: str) -> str:
    return _NOT_XML.sub("", text)


def colour(tag: Tag | None) -> str:
    """Black gives no colour, so that the object's own colour applies."""
    if not tag or not tag.parameters:
        return ""
    word = tag.text("color").strip().lower()
    if tag.name == "color":
        levels = [tag.number(name) for name in ("red", "green", "blue")]
        hexadecimal = "".join(f"{max(0, min(round(level or 0), 255)):02x}" for level in levels)
        word = word or (tag.text("red").lower() if levels[0] is None else f"#{hexadecimal}")
    if found := _HEX_COLOUR.fullmatch(word):
        return "transparent" if found[2] == "00" else "" if found[1] == "000000" else f"#{found[1]}"
    return word if re.fullmatch("[a-z]{3,20}", word) and word != "black" else ""


def side(tag: Tag, name: str = "position") -> str:
    return {"above": "above", "up": "above", "below": "below", "down": "below"}.get(tag.text(name), "")


def timing(value: Value, duration: Fraction) -> Attributes:
    """Verovio counts `duration`, whatever value it draws."""
    attributes = {"dur": "breve" if value.base.numerator > 1 else str(value.base.denominator)}
    if value.dots:
        attributes["dots"] = str(value.dots)
    if duration and duration != value.length:
        ratio = value.length / duration
        attributes |= {"num": str(ratio.numerator), "numbase": str(ratio.denominator)}
    return attributes


def font(tag: Tag, *, is_italic: bool = False) -> Attributes:
    styles = tag.text("fattrib", "i" * is_italic)
    points = (tag.cm("fsize", "pt") or 0) * 72.27 / 2.54
    return {
        "fontstyle": "italic" if "i" in styles else "normal",
        "fontweight": "bold" * ("b" in styles),
        "fontsize": f"{max(60, min(round(100 * points / _USUAL_POINTS), 300))}%" if points > 0 else "",
    }


def add_text(parent: Element, text: str, style: Attributes | None = None) -> None:
    """Adds the text, with an <lb/> between its lines."""
    holder = add(parent, "rend", style) if style else parent
    holder.text, *others = clean(text).split("\n")
    for line in others:
        SubElement(holder, "lb").tail = line
