"""The outlines of music symbols and the sizes of letters, from the fonts that Verovio lays out with."""

import re
import unicodedata
from functools import cache
from importlib.resources import files
from typing import NamedTuple
from xml.etree import ElementTree

EM = 1000  # the font size, in the units of a glyph's outline

_MUSIC_FONTS = ("Leipzig", "Bravura")
_DATA = files("verovio") / "data"


class Glyph(NamedTuple):
    """In thousandths of the font size. The box has y down, and the outline y up."""

    name: str
    outline: str
    left: float
    top: float
    right: float
    bottom: float
    advance: float


@cache
def music_glyph(code: str) -> Glyph | None:
    """Finds a glyph by its SMuFL code point, such as `E050`."""
    for font in _MUSIC_FONTS:
        if sizes := _music_sizes(font).get(code):
            outline = " ".join(re.findall(r' d="([^"]*)"', (_DATA / font / f"{code}.xml").read_text("utf-8")))
            x, y, width, height, advance = (float(sizes.get(key, 0)) for key in ("x", "y", "w", "h", "h-a-x"))
            return Glyph(code, " ".join(outline.split()), x, -y - height, x + width, -y, advance or width)
    return None


def text_width(text: str, *, bold: bool, italic: bool) -> float:
    """The width of the text in Times, at a font size of 1."""
    advances = _advances("Times" + "-bold" * bold + "-italic" * italic)
    return sum(advances.get(letter) or _guessed_advance(letter, advances) for letter in text)


def _guessed_advance(letter: str, advances: dict[str, float]) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1
    return advances.get(unicodedata.normalize("NFKD", letter)[0], 0.72 if letter.isupper() else 0.55)


@cache
def _music_sizes(font: str) -> dict[str, dict[str, str]]:
    root = ElementTree.fromstring((_DATA / f"{font}.xml").read_bytes())
    return {glyph.attrib["c"]: glyph.attrib for glyph in root}


@cache
def _advances(font: str) -> dict[str, float]:
    root = ElementTree.fromstring((_DATA / "text" / f"{font}.xml").read_bytes())
    em = float(root.attrib["units-per-em"])
    # Where the advance is not given, the letter has the same room on its right as on its left.
    return {
        chr(int(sizes["c"], 16)): float(sizes.get("h-a-x") or float(sizes["w"]) + 2 * float(sizes["x"])) / em
        for sizes in (glyph.attrib for glyph in root)
    }
