"""Text for Qt, which reads no nested spans and has no music font: each run is placed on its own."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.canvas import PLAIN, Canvas, Ink, read_ink, text_markup
from pyscore.notation.fonts import EM, symbol_glyph, text_width

_ASCENT, _DESCENT = 0.8, 0.22
_USUAL_SIZE = 382
_MUSIC_FAMILIES = ("", "Leipzig", "Bravura", "VerovioText", "Times")
_SYMBOL_SCALE = 1.78  # the size of music symbols over that of the letters beside them, as in Verovio
# Unicode's own music symbols, which few text fonts have, as SMuFL's.
_SMUFL = str.maketrans(
    "♩♪♭♮♯\U0001d12a\U0001d12b\U0001d10b\U0001d10c\U0001d110\U0001d15d\U0001d15e\U0001d15f\U0001d160\U0001d161",
    "\ueca5\ueca7\uea64\uea65\uea66\uea67\uea63\ue047\ue048\ue4c0\ueca2\ueca3\ueca5\ueca7\ueca9",
)
_SYMBOL = re.compile(f"([\ue000-\uf8ff{''.join(map(chr, _SMUFL))}])")
_ANCHOR_SHARE = {"middle": 0.5, "end": 1.0}


class Style(NamedTuple):
    size: float = _USUAL_SIZE
    bold: bool = False
    italic: bool = False
    ink: Ink = PLAIN
    family: str = ""
    is_music_font: bool = False

    def within(self, element: Element) -> "Style":
        """The style inside an SVG element."""
        get = element.attrib.get
        weight, slant, family = get("font-weight"), get("font-style"), get("font-family")
        colour = get("color") or get("fill")
        return Style(
            leading_number(get("font-size")) or self.size,
            weight == "bold" if weight else self.bold,
            slant != "normal" if slant else self.italic,
            read_ink(colour, self.ink) if colour else self.ink,
            family if family and family not in _MUSIC_FAMILIES else self.family,
            family in _MUSIC_FAMILIES[1:4] if family else self.is_music_font,
        )


class Run(NamedTuple):
    """Letters in one style, or one music symbol."""

    text: str
    style: Style
    drop: float = 0  # below the line

    @property
    def width(self) -> float:
        if _SYMBOL.match(self.text):
            glyph = symbol_glyph(self.text)
            return glyph.advance * self.style.size / EM if glyph else 0
        return text_width(self.text, bold=self.style.bold, italic=self.style.italic) * self.style.size


class _Line(NamedTuple):
    x: float
    y: float
    anchor: str
    runs: list[Run]


def runs_of(text: str, style: Style, drop: float = 0) -> Iterator[Run]:
    for part in filter(None, _SYMBOL.split(re.sub(r"[\t\n\r]+ *", " ", text))):
        if style.is_music_font and part.isspace():
            yield Run(part, style._replace(size=style.size / 3), drop)
        elif _SYMBOL.match(part) and not style.is_music_font:
            yield Run(part.translate(_SMUFL), style._replace(size=style.size * _SYMBOL_SCALE * 0.8), drop)
        else:
            yield Run(part.translate(_SMUFL), style, drop)


def draw_text(canvas: Canvas, text: Element, style: Style) -> None:
    """Draws one of Verovio's SVG <text> elements."""
    lines = [_Line(0, 0, "start", [])]
    drop = 0.0

    def gather(element: Element, style: Style) -> None:
        nonlocal drop
        style, line = style.within(element), lines[-1]
        anchor = element.get("text-anchor", line.anchor)
        if "x" in element.attrib or "y" in element.attrib:
            x, y = leading_number(element.get("x"), line.x), leading_number(element.get("y"), line.y)
            lines.append(_Line(x, y, anchor, []))
            drop = 0
        drop += leading_number(element.get("dy"))
        lines[-1].runs.extend(runs_of(element.text or "", style, drop))
        for child in element:
            if not child.tag.endswith("title") and child.get("visibility") != "hidden":
                gather(child, style)

    gather(text, style)
    for line in lines:
        draw_line(canvas, line.runs, line.x, line.y, line.anchor)


def draw_line(canvas: Canvas, runs: Sequence[Run], x: float, y: float, anchor: str) -> None:
    runs = _joined(runs)
    x -= sum(run.width for run in runs) * _ANCHOR_SHARE.get(anchor, 0)
    for run in runs:
        if not _SYMBOL.match(run.text):
            _draw_letters(canvas, run, x, y + run.drop, anchor if len(runs) == 1 else "start")
        elif glyph := symbol_glyph(run.text):
            scale = run.style.size / EM
            canvas.glyph(glyph, x, y + run.drop, scale, scale, run.style.ink)
        x += run.width


def _joined(runs: Sequence[Run]) -> list[Run]:
    """Joins neighbouring runs of one style, so that Qt spaces them in the font that it really has."""
    joined: list[Run] = []
    for run in runs:
        if joined and joined[-1][1:] == run[1:] and not _SYMBOL.search(joined[-1].text[0] + run.text[0]):
            joined[-1] = run._replace(text=joined[-1].text + run.text)
        else:
            joined.append(run)
    return joined


def _draw_letters(canvas: Canvas, run: Run, left: float, y: float, anchor: str) -> None:
    style, words = run.style, run.text.strip()
    if not words:
        return
    left += run._replace(text=run.text[: run.text.index(words)]).width
    width = run._replace(text=words).width
    share = _ANCHOR_SHARE.get(anchor, 0)
    attributes = (
        f' text-anchor="{anchor}"' * bool(share)
        + ' font-weight="bold"' * style.bold
        + ' font-style="italic"' * style.italic
        + f' font-family="{text_markup(style.family)}"' * bool(style.family)
        + ' xml:space="preserve"' * ("  " in words)
        + style.ink.fill()
    )
    canvas.add(
        f'<text x="{left + width * share:.0f}" y="{y:.0f}" font-size="{style.size:.0f}"{attributes}>'
        f"{text_markup(words)}</text>",
        (left, left + width),
        (y - style.size * _ASCENT, y + style.size * _DESCENT),
    )


def leading_number(text: str | None, otherwise: float = 0) -> float:
    found = re.match(r"-?\d+(\.\d+)?", text) if text else None
    return float(found[0]) if found else otherwise
