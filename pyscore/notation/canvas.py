"""Flat SVG as Qt reads it, with the box that its ink covers. Sizes are in Verovio's units."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from xml.sax.saxutils import escape

import webcolors

from pyscore.notation.fonts import Glyph

TIMES = "Times New Roman"  # Linux answers to this name with Liberation Serif, which has the same widths


class Ink(NamedTuple):
    colour: str = "currentColor"
    opacity: float = 1

    def paint(self, kind: str) -> str:
        """The attributes for a `fill` or a `stroke`."""
        opacity = f' {kind}-opacity="{self.opacity:.3g}"' if self.opacity < 1 else ""
        return f' {kind}="{self.colour}"{opacity}'

    def fill(self) -> str:
        return "" if self == PLAIN else self.paint("fill")


PLAIN = Ink()


@lru_cache(maxsize=256)
def read_ink(colour: str, inherited: Ink) -> Ink:
    """Converts a CSS colour to hexadecimal, which Qt always reads. A bad colour gives `inherited`."""
    colour = colour.strip().lower()
    if colour in ("none", "transparent"):
        return Ink(opacity=0)
    if re.fullmatch(r"#[\da-f]{8}", colour):
        return Ink(colour[:7], int(colour[7:], 16) / 255)
    try:
        if colour.startswith("rgb"):
            numbers = re.findall(r"([\d.]+)(%?)", colour)
            red, green, blue = (round(float(n) * (2.55 if percent else 1)) for n, percent in numbers[:3])
            opacity = [float(n) / (100 if percent else 1) for n, percent in numbers[3:4]]
            return Ink(webcolors.rgb_to_hex((red, green, blue)), *opacity)
        return Ink(webcolors.normalize_hex(colour) if colour[:1] == "#" else webcolors.name_to_hex(colour))
    except (ValueError, OverflowError):
        return inherited


def text_markup(text: str) -> str:
    """Escapes text for SVG. A display recolours by replacing `currentColor`, so that word is escaped too."""
    printable = re.sub("[\0-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
    return escape(printable, {'"': "&quot;"}).replace("currentColor", "current&#67;olor")


class Canvas:
    def __init__(self) -> None:
        self.left = self.top = math.inf
        self.right = self.bottom = -math.inf
        self.glyphs: dict[str, Glyph] = {}
        self._lines: defaultdict[tuple[Ink, float], list[str]] = defaultdict(list)
        self._shapes: list[str] = []

    @property
    def is_blank(self) -> bool:
        return self.left > self.right

    def cover(self, left: float, top: float, right: float, bottom: float) -> None:
        if left < self.left:
            self.left = left
        if top < self.top:
            self.top = top
        if right > self.right:
            self.right = right
        if bottom > self.bottom:
            self.bottom = bottom

    def add(self, markup: str, xs: Sequence[float], ys: Sequence[float], spread: float = 0) -> None:
        """Adds a shape that stays within `spread` of the box around these points."""
        self._shapes.append(markup)
        self.cover(min(xs) - spread, min(ys) - spread, max(xs) + spread, max(ys) + spread)

    def line(self, path: str, xs: Sequence[float], ys: Sequence[float], width: float, ink: Ink) -> None:
        """Lines of one pen become one path, which spares Qt most of a page's elements."""
        self._lines[ink, width].append(path)
        self.cover(min(xs), min(ys), max(xs), max(ys))

    def glyph(self, glyph: Glyph, x: float, y: float, across: float, down: float, ink: Ink) -> None:
        self.glyphs[glyph.name] = glyph
        self._shapes.append(
            f'<use xlink:href="#{glyph.name}"{ink.fill()}'
            f' transform="matrix({across:.4g} 0 0 {-down:.4g} {x:.0f} {y:.0f})"/>'
        )
        self.cover(
            x + glyph.left * across, y + glyph.top * down, x + glyph.right * across, y + glyph.bottom * down
        )

    def place(self, other: "Canvas", x: float, y: float) -> None:
        if not other.is_blank:
            self.glyphs |= other.glyphs
            markup = f'<g transform="translate({x:.0f} {y:.0f})">{other.markup()}</g>'
            self.add(markup, (other.left + x, other.right + x), (other.top + y, other.bottom + y))

    def place_turned(self, other: "Canvas", degrees: float, x: float, y: float) -> None:
        """Places the other canvas, turned clockwise about (x, y)."""
        if not other.is_blank:
            self.glyphs |= other.glyphs
            turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
            corners = [
                complex(across - x, down - y) * turn + complex(x, y)
                for across in (other.left, other.right)
                for down in (other.top, other.bottom)
            ]
            markup = f'<g transform="rotate({degrees:g} {x:.0f} {y:.0f})">{other.markup()}</g>'
            self.add(markup, [corner.real for corner in corners], [corner.imag for corner in corners])

    def markup(self) -> str:
        lines = [
            f'<path d="{"".join(paths)}" fill="none"{ink.paint("stroke")} stroke-width="{width:g}"/>'
            for (ink, width), paths in self._lines.items()
        ]
        return "".join(lines + self._shapes)

    def document(self, width: float, height: float, units_per_pixel: float) -> str:
        outlines = "".join(f'<path id="{name}" d="{glyph.outline}"/>' for name, glyph in self.glyphs.items())
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
            f' width="{width / units_per_pixel:.9g}" height="{height / units_per_pixel:.9g}"'
            f' viewBox="0 0 {width:.9g} {height:.9g}"><defs>{outlines}</defs>'
            f'<g fill="currentColor" font-family="{TIMES}">{self.markup()}</g></svg>'
        )
