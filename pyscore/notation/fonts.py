"""The outlines of music symbols and the sizes of letters, from the fonts that Verovio lays out with.

Signs that those fonts lack are drawn here: shaped note heads, arrows and accordion registers.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple
from xml.etree import ElementTree

EM = 1000  # the font size, in the units of a glyph's outline

_MUSIC_FONTS = ("Leipzig", "Bravura")
_DATA = files("verovio") / "data"

SWAPPED = "as-"  # in the `type` of an MEI note or accidental, before the name of the shape to draw instead

Points = Sequence[tuple[float, float]]

_ROUND = ((0.97, 0.26), (0.87, 0.5), (0.71, 0.71), (0.5, 0.87), (0.26, 0.97))
_BOWL = (
    (-1, 1),
    *((-x, 1 - 2 * y) for x, y in _ROUND),
    (0, -1),
    *((x, 1 - 2 * y) for x, y in _ROUND[::-1]),
    (1, 1),
)
_UP, _DOWN = ((-1, -1), (1, -1), (0, 1)), ((-1, 1), (0, -1), (1, 1))
_SQUARE = ((-1, -0.85), (1, -0.85), (1, 0.85), (-1, 0.85))
_CORNER = ((-1, 1), (1, -1), (1, 1))
# Anticlockwise, in a box from -1 to 1 with y up.
_HEADS: dict[str, Points] = {
    "triangle": _UP,
    "inverted triangle": _DOWN,
    "left triangle": _CORNER,
    "arrow up": ((-1, -1), (0, -0.6), (1, -1), (0, 1)),
    "arrow down": ((-1, 1), (0, -1), (1, 1), (0, 0.6)),
    "square": _SQUARE,
    "rectangle": _SQUARE,
    "cluster": ((-1, -2), (1, -2), (1, 2), (-1, 2)),
    "do": _UP,
    "re": _BOWL,
    "mi": ((-1, 0), (0, -1), (1, 0), (0, 1)),
    "fa": _CORNER,
    "fa up": _CORNER,
    "la": _SQUARE,
    "ti": ((0, -1), (1, 0.45), (0.6, 0.87), (0, 1), (-0.6, 0.87), (-1, 0.45)),
}
_SLASHED = {"slashed": ("E0CF", "E0D1", "E0D3"), "back slashed": ("E0D0", "E0D2", "E0D4")}
HEAD_SHAPES = frozenset([*_HEADS, *_SLASHED])

_BLACK_HALF_WHOLE = ("E0A4", "E0A3", "E0A2")
_HALF_SPACE = 125
_FIRST_REGISTER = 0xF800  # of 16 private code points that SMuFL's fonts leave free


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


def swapped_glyph(usual: Glyph, shape: str) -> Glyph:
    """What to draw in place of a note head or an accidental."""
    name = shape.replace("-", " ")
    if name in _SLASHED and usual.name in _BLACK_HALF_WHOLE:
        return music_glyph(_SLASHED[name][_BLACK_HALF_WHOLE.index(usual.name)]) or usual
    if name in _HEADS and usual.name in _BLACK_HALF_WHOLE:
        return _head(usual, name)
    if shape.endswith(("-up", "-down")) and shape.startswith(("arrow", "double-sharp", "flat-flat")):
        return _with_arrow(usual, shape)
    return usual


def _head(usual: Glyph, name: str) -> Glyph:
    half = usual.right / 2
    points = [(half + x * half, y * _HALF_SPACE) for x, y in _HEADS[name]]
    outline = _polygon(points)
    if usual.name != _BLACK_HALF_WHOLE[0]:
        x0, y0 = (sum(values) / len(points) for values in zip(*points, strict=True))
        outline += _polygon([(x0 + (x - x0) * 0.68, y0 + (y - y0) * 0.62) for x, y in reversed(points)])
    reach = max(y for _, y in points)
    return usual._replace(
        name=f"{usual.name}-{name.replace(' ', '-')}", outline=outline, top=-reach, bottom=reach
    )


def _with_arrow(usual: Glyph, shape: str) -> Glyph:
    sign = 1 if shape.endswith("up") else -1
    is_alone = shape.startswith("arrow")
    x = 15 if shape.startswith("flat") else usual.right / 2
    foot = -250 if is_alone else (-usual.top if sign > 0 else usual.bottom) - (20 if x == 15 else 100)
    tip = 250 if is_alone else foot + 330
    half = [(12, foot), (12, tip - 170), (75, tip - 190), (0, tip)]
    arrow = _polygon([(x + dx, y * sign) for dx, y in [*half, *((-dx, y) for dx, y in half[-2::-1])]])
    outline = arrow if is_alone else usual.outline + arrow
    return usual._replace(
        name=shape, outline=outline, top=min(usual.top, -tip), bottom=max(usual.bottom, tip)
    )


def accordion_symbol(high: bool, middle: int, low: bool) -> str:
    """A character for the register with these reeds."""
    return chr(_FIRST_REGISTER + high * 8 + min(max(middle, 0), 3) * 2 + low)


@cache
def symbol_glyph(symbol: str) -> Glyph | None:
    """The glyph for a music symbol in a text."""
    reeds = ord(symbol) - _FIRST_REGISTER
    if not 0 <= reeds < 16:
        return music_glyph(f"{ord(symbol):04X}")
    middle = reeds >> 1 & 3
    dots = [(300 + 160 * place - 80 * (middle - 1), 300) for place in range(middle)]
    dots += [(300, 485)] * (reeds >> 3) + [(300, 115)] * (reeds & 1)
    outline = _circle(300, 300, 300, 1) + _circle(300, 300, 275, -1)
    outline += "".join(
        _polygon([(45, y - 10), (555, y - 10), (555, y + 10), (45, y + 10)]) for y in (205, 395)
    )
    outline += "".join(_circle(x, y, 52, 1) for x, y in dots)
    return Glyph(f"register{reeds}", outline, 0, -600, 600, 0, 620)


def _polygon(points: Points) -> str:
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in points) + "Z"


def _circle(x: int, y: int, radius: int, turn: int) -> str:
    """Draws a circle with curves, since SVG Tiny has no arcs."""
    spokes = [complex(0, turn) ** quarter * radius for quarter in range(5)]
    points = [
        point + complex(x, y)
        for start, end in pairwise(spokes)
        for point in (start + end * 0.552, end + start * 0.552, end)
    ]
    return f"M{x + radius} {y}C" + " ".join(f"{point.real:.0f} {point.imag:.0f}" for point in points) + "Z"
