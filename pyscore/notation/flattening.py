"""Verovio's SVG to flat drawings of its systems, with where their bars, staves and notes stand."""

import math
from dataclasses import dataclass, field
from itertools import chain
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from pyscore.notation.canvas import Canvas, Ink
from pyscore.notation.engraving import NotationError
from pyscore.notation.fonts import SWAPPED
from pyscore.notation.legibility.drawn_signs import DrawnSigns, read_drawn_signs
from pyscore.notation.lettering import Style
from pyscore.notation.mei import UNLINED
from pyscore.notation.svg_shapes import NUMBER, SHAPES, SVG, draw_glyph, kind_of, numbers_in, stroke_width

_GROUPS = (f"{SVG}g", f"{SVG}a")
_BOLD = ("ending", "fing", "reh", "tempo")
_ITALIC = ("dir", "dynam", "mNum")
_SIGNATURES = ("clef", "keySig", "meterSig", "meterSigGrp", "mensur")
_EVENTS = ("note", "rest")
_PLAIN_ATTRIBUTES = frozenset(["id", "class"])
_BEFORE_FIRST_NOTE = 130


@dataclass
class Bar:
    """`start` is the x where the bar's music begins, after any clef, key and metre."""

    id: str
    left: float = math.inf
    right: float = -math.inf
    start: float = -math.inf
    staves: dict[str, tuple[float, float]] = field(default_factory=dict)  # top and bottom, by staff id


@dataclass
class System:
    canvas: Canvas = field(default_factory=Canvas)
    bars: list[Bar] = field(default_factory=list)
    heads: dict[str, float] = field(default_factory=dict)  # the left of each note head and rest, by id
    signs: DrawnSigns = field(default_factory=DrawnSigns)


def read_systems(svg: str) -> list[System]:
    try:
        root = ElementTree.fromstring(svg)
    except ElementTree.ParseError as error:
        raise NotationError(f"Verovio's drawing of this cannot be read: {error}") from None
    # Verovio leaves a cluster's group open, so later groups may be nested too deep. Search every depth.
    groups: list[tuple[Element, list[Element]]] = []
    for group in root.iter(_GROUPS[0]):
        if (kind := kind_of(group)) == "system":
            groups.append((group, []))
        elif kind == "measure" and groups:
            groups[-1][1].append(group)
    systems = []
    for group, bars in groups:
        if bars:
            _end_staves_at_barline(bars[-1])
            systems.append(system := System(signs=read_drawn_signs(group)))
            _draw_children(system, system.canvas, group, Style())
    return [system for system in systems if system.bars]


def _end_staves_at_barline(bar: Element) -> None:
    """Verovio runs the staff lines on under a text that reaches past the last bar line."""
    strokes = [line for group in _children(bar, "barLine") for line in group.iterfind(f"{SVG}path")]
    end = max((_left_of(line) + stroke_width(line) / 2 for line in strokes), default=math.inf)
    staves = _children(bar, "staff")
    lines = [line for staff in staves for line in staff.iterfind(f"{SVG}path")]
    if not lines or numbers_in(lines[0].get("d", ""))[2] < end + _BEFORE_FIRST_NOTE:
        return
    if all(_left_of(use) < end for staff in staves for use in staff.iter(f"{SVG}use")):
        for line in lines:
            left, y, *_ = numbers_in(line.get("d", ""))
            line.set("d", f"M{left:.0f} {y:.0f} L{end:.0f} {y:.0f}")


def _children(group: Element, kind: str) -> list[Element]:
    return [child for child in group if kind_of(child) == kind]


def _left_of(shape: Element) -> float:
    """Where a glyph, a line or a text starts."""
    found = NUMBER.search(
        shape.get("transform") or shape.get("x") or shape.get("points") or shape.get("d") or ""
    )
    return float(found[0]) if found else -math.inf


def _draw_children(system: System, canvas: Canvas, group: Element, style: Style) -> None:
    for child in group:
        if child.tag in _GROUPS:
            _draw_group(system, canvas, child, style)
        elif (draw := SHAPES.get(child.tag)) and style.ink.opacity:
            draw(canvas, child, style)


def _draw_group(system: System, canvas: Canvas, group: Element, style: Style) -> None:
    classes = group.get("class", "").split(" ")
    kind = classes[0]
    if not len(group) or "placeholder" in classes or kind == "system":
        return
    if kind in _BOLD or kind in _ITALIC:
        style = style._replace(bold=kind in _BOLD, italic=kind in _ITALIC)
    if not _PLAIN_ATTRIBUTES.issuperset(group.attrib):
        style = (
            style._replace(ink=Ink(opacity=0)) if group.get("visibility") == "hidden" else style.within(group)
        )
    if kind in _EVENTS or (kind == "chord" and _children(group, "notehead")):
        _note_head(system, group)
    elif kind == "measure":
        system.bars.append(Bar(group.get("id", "")))
    elif kind == "staff" and system.bars:
        _measure_staff(system.bars[-1], group)
        if UNLINED in classes:
            group[:] = [child for child in group if child.tag != f"{SVG}path"]
    if classes[-1].startswith(SWAPPED):
        _swap_shape(group, classes[-1].removeprefix(SWAPPED))
    turn = group.get("transform", "")
    if turn.startswith("rotate") and len(pivot := numbers_in(turn)) == 3:
        turned = Canvas()
        _draw_children(system, turned, group, style)
        canvas.place_turned(turned, *pivot)
    else:
        _draw_children(system, canvas, group, style)


def _swap_shape(group: Element, shape: str) -> None:
    for use in group.findall(f"{SVG}use") or group.findall(f"{SVG}g[@class='notehead']/{SVG}use"):
        use.set("shape", shape)


def _note_head(system: System, event: Element) -> None:
    """A note with no head stands where its stem does."""
    heads = (shape for head in _children(event, "notehead") for shape in head)
    for shape in chain(heads, event, event.iter()):
        if (left := _left_of(shape)) > -math.inf:
            system.heads[event.get("id", "")] = left
            return


def _measure_staff(bar: Bar, staff: Element) -> None:
    lines = [numbers_in(line.get("d", "")) for line in staff.iterfind(f"{SVG}path")]
    if not lines:
        return
    heights = [line[1] for line in lines]
    bar.staves[staff.get("id", "")] = min(heights), max(heights)
    bar.left = min(bar.left, *(line[0] for line in lines))
    bar.right = max(bar.right, *(line[2] for line in lines))
    signatures = Canvas()
    for child in staff:
        if kind_of(child) == "layer":
            break
        if kind_of(child) in _SIGNATURES:
            for use in child.iter(f"{SVG}use"):
                draw_glyph(signatures, use, Style())
    bar.start = max(bar.start, min(max(bar.left, signatures.right) + _BEFORE_FIRST_NOTE, bar.right))
