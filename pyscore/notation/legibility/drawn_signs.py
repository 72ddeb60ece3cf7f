"""What a player sees on one system of Verovio's SVG: staves, clefs, keys, octave lines and note heads."""

from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.svg_shapes import SVG, kind_of, numbers_in

UNKNOWN = "?"

_SAME_LINE = 40
_BRACKETS = ("E26A", "E26B", "E26C", "E26D", "E0F5", "E0F6")


class Glyph(NamedTuple):
    """`code` is SMuFL's, in hexadecimal."""

    x: float
    y: float
    code: str
    scale: float


class Head(NamedTuple):
    x: float
    y: float
    accidentals: list[str]


class OctaveLine(NamedTuple):
    id: str
    sign: Glyph
    right: float


@dataclass
class DrawnStaff:
    """One bar of a staff."""

    id: str
    lines: list[float]
    clefs: list[Glyph] = field(default_factory=list)
    keys: list[list[Glyph]] = field(default_factory=list)


@dataclass
class DrawnSigns:
    staves: list[DrawnStaff] = field(default_factory=list)
    heads: dict[str, Head] = field(default_factory=dict)
    octave_lines: list[OctaveLine] = field(default_factory=list)


def read_drawn_signs(system: Element) -> DrawnSigns:
    drawn = DrawnSigns()
    for group in system.iter(f"{SVG}g"):
        kind = kind_of(group)
        if kind == "note" and group.get("visibility") != "hidden":
            _read_head(drawn, group)
        elif kind == "staff":
            lines = [numbers_in(line.get("d", ""))[1] for line in group.iterfind(f"{SVG}path")]
            drawn.staves.append(DrawnStaff(group.get("id", ""), lines))
        elif kind in ("clef", "keySig") and drawn.staves and (glyphs := _glyphs(group)):
            if kind == "clef":
                drawn.staves[-1].clefs.append(glyphs[0])
            else:
                drawn.staves[-1].keys.append(glyphs)
        elif kind == "octave" and (glyphs := _glyphs(group)):
            # A line that goes on from the system before has its id among its classes.
            name = group.get("id") or group.get("class", "").partition("id-")[2].partition(" ")[0]
            ends = [x for line in group for x in numbers_in(line.get("d") or line.get("points", ""))[::2]]
            drawn.octave_lines.append(OctaveLine(name, glyphs[0], max([glyphs[0].x, *ends])))
    return drawn


def _read_head(drawn: DrawnSigns, note: Element) -> None:
    heads, signs = [], []
    for child in note:
        if (kind := kind_of(child)) == "notehead":
            heads += _glyphs(child)
        elif kind == "accid":
            is_swapped = " " in child.get("class", "")  # the stand-in for a sign that the fonts lack
            signs += [glyph._replace(code=UNKNOWN) if is_swapped else glyph for glyph in _glyphs(child)]
    if heads:
        x, y, *_ = heads[0]
        # A sign over the note is an editor's suggestion, or belongs to an ornament.
        codes = [sign.code if abs(sign.y - y) < _SAME_LINE else UNKNOWN for sign in signs]
        drawn.heads[note.get("id", "")] = Head(x, y, codes)


def _glyphs(group: Element) -> list[Glyph]:
    return [
        Glyph(place[0], place[1], use.get("href", "")[1:5], place[2])
        for use in (group.iter(f"{SVG}use") if group.get("visibility") != "hidden" else ())
        if len(place := numbers_in(use.get("transform", ""))) == 4
        and use.get("href", "")[1:5] not in _BRACKETS
    ]
