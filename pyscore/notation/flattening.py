"""Verovio's SVG to flat drawings of its systems, with where their bars, staves and notes stand.

Only known shapes and their numbers are carried over, so no link, script or picture in the music survives.
"""

import math
import re
from dataclasses import dataclass, field
from itertools import chain
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from pyscore.notation.canvas import Canvas, Ink, read_ink
from pyscore.notation.engraving import NotationError
from pyscore.notation.fonts import music_glyph
from pyscore.notation.lettering import Style, draw_text
from pyscore.notation.mei import UNLINED
from pyscore.notation.own_glyphs import SWAPPED, swapped_glyph

_SVG = "{http://www.w3.org/2000/svg}"
_GROUPS = (f"{_SVG}g", f"{_SVG}a")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_STRAIGHT = re.compile(r"M(-?\d+) (-?\d+) L(-?\d+) (-?\d+)")
_PATH = re.compile(r"[MLCQZz\d\s,.-]+")
_BOLD = ("ending", "fing", "reh", "tempo")
_ITALIC = ("dir", "dynam", "mNum")
_SIGNATURES = ("clef", "keySig", "meterSig", "meterSigGrp", "mensur")
_EVENTS = ("note", "rest")
_PLAIN_ATTRIBUTES = frozenset(["id", "class"])
_BEFORE_FIRST_NOTE = 130


@dataclass
class Bar:
    """`start` is where its music begins, after any clef, key and metre."""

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


def read_systems(svg: str) -> list[System]:
    try:
        root = ElementTree.fromstring(svg)
    except ElementTree.ParseError as error:
        raise NotationError(f"Verovio's drawing of this cannot be read: {error}") from None
    # Verovio leaves the group of a cluster open, so all that follows may be nested deeper than it should be.
    groups: list[tuple[Element, list[Element]]] = []
    for group in root.iter(_GROUPS[0]):
        if (kind := _kind(group)) == "system":
            groups.append((group, []))
        elif kind == "measure" and groups:
            groups[-1][1].append(group)
    systems = []
    for group, bars in groups:
        if bars:
            _end_staves_at_barline(bars[-1])
            systems.append(system := System())
            _draw_children(system, system.canvas, group, Style())
    return [system for system in systems if system.bars]


def _kind(group: Element) -> str:
    return group.get("class", "").partition(" ")[0]


def _numbers(text: str) -> list[float]:
    return list(map(float, _NUMBER.findall(text)))


def _end_staves_at_barline(bar: Element) -> None:
    """Verovio runs the staff lines on under a text that reaches past the last bar line."""
    strokes = [line for group in _children(bar, "barLine") for line in group.iterfind(f"{_SVG}path")]
    end = max((_left_of(line) + _stroke_width(line) / 2 for line in strokes), default=math.inf)
    staves = _children(bar, "staff")
    lines = [line for staff in staves for line in staff.iterfind(f"{_SVG}path")]
    if not lines or _numbers(lines[0].get("d", ""))[2] < end + _BEFORE_FIRST_NOTE:
        return
    if all(_left_of(use) < end for staff in staves for use in staff.iter(f"{_SVG}use")):
        for line in lines:
            left, y, *_ = _numbers(line.get("d", ""))
            line.set("d", f"M{left:.0f} {y:.0f} L{end:.0f} {y:.0f}")


def _children(group: Element, kind: str) -> list[Element]:
    return [child for child in group if _kind(child) == kind]


def _left_of(shape: Element) -> float:
    """Where a glyph, a line or a text starts."""
    found = _NUMBER.search(
        shape.get("transform") or shape.get("x") or shape.get("points") or shape.get("d") or ""
    )
    return float(found[0]) if found else -math.inf


def _draw_children(system: System, canvas: Canvas, group: Element, style: Style) -> None:
    for child in group:
        if child.tag in _GROUPS:
            _draw_group(system, canvas, child, style)
        elif (draw := _SHAPES.get(child.tag)) and style.ink.opacity:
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
            group[:] = [child for child in group if child.tag != f"{_SVG}path"]
    if classes[-1].startswith(SWAPPED):
        _swap_shape(group, classes[-1].removeprefix(SWAPPED))
    turn = group.get("transform", "")
    if turn.startswith("rotate") and len(pivot := _numbers(turn)) == 3:
        turned = Canvas()
        _draw_children(system, turned, group, style)
        canvas.place_turned(turned, *pivot)
    else:
        _draw_children(system, canvas, group, style)


def _swap_shape(group: Element, shape: str) -> None:
    for use in group.findall(f"{_SVG}use") or group.findall(f"{_SVG}g[@class='notehead']/{_SVG}use"):
        use.set("shape", shape)


def _note_head(system: System, event: Element) -> None:
    """A note with no head stands where its stem does."""
    heads = (shape for head in _children(event, "notehead") for shape in head)
    for shape in chain(heads, event, event.iter()):
        if (left := _left_of(shape)) > -math.inf:
            system.heads[event.get("id", "")] = left
            return


def _measure_staff(bar: Bar, staff: Element) -> None:
    lines = [_numbers(line.get("d", "")) for line in staff.iterfind(f"{_SVG}path")]
    if not lines:
        return
    heights = [line[1] for line in lines]
    bar.staves[staff.get("id", "")] = min(heights), max(heights)
    bar.left = min(bar.left, *(line[0] for line in lines))
    bar.right = max(bar.right, *(line[2] for line in lines))
    signatures = Canvas()
    for child in staff:
        if _kind(child) == "layer":
            break
        if _kind(child) in _SIGNATURES:
            for use in child.iter(f"{_SVG}use"):
                _draw_glyph(signatures, use, Style())
    bar.start = max(bar.start, min(max(bar.left, signatures.right) + _BEFORE_FIRST_NOTE, bar.right))


def _draw_glyph(canvas: Canvas, use: Element, style: Style) -> None:
    glyph = music_glyph(use.get("href", "")[1:5])
    place = _numbers(use.get("transform", ""))
    if glyph and len(place) == 4:
        x, y, across, down = place
        glyph = swapped_glyph(glyph, use.attrib["shape"]) if "shape" in use.attrib else glyph
        canvas.glyph(glyph, x, y, across, down, style.ink)


def _draw_path(canvas: Canvas, path: Element, style: Style) -> None:
    outline = path.get("d", "")
    if (straight := _STRAIGHT.fullmatch(outline)) and _is_plain_stroke(path):
        x1, y1, x2, y2 = map(int, straight.groups())
        if (x1, y1) != (x2, y2):
            short = f"M{x1} {y1}" + (f"H{x2}" if y1 == y2 else f"V{y2}" if x1 == x2 else f"L{x2} {y2}")
            canvas.line(short, (x1, x2), (y1, y2), _stroke_width(path), style.ink)
    elif _PATH.fullmatch(outline) and len(points := _numbers(outline)) > 3:
        xs, ys = points[::2], points[1::2]
        if "C" in outline and len(xs) % 3 == 1:
            xs, ys = _along_curves(xs), _along_curves(ys)
        canvas.add(f'<path d="{outline}"{_paint(path, style.ink)}/>', xs, ys, _stroke_width(path) / 2)


def _is_plain_stroke(path: Element) -> bool:
    return len(path.attrib) == 3 and path.get("stroke") == "currentColor"


def _along_curves(points: list[float]) -> list[float]:
    """Points on cubic curves. Their control points lie too far out to measure a slur by."""
    return [
        a * (1 - t) ** 3 + 3 * b * t * (1 - t) ** 2 + 3 * c * t**2 * (1 - t) + d * t**3
        for a, b, c, d in zip(points[::3], points[1::3], points[2::3], points[3::3], strict=False)
        for t in (0, 0.2, 0.35, 0.5, 0.65, 0.8, 1)
    ]


def _draw_polygon(canvas: Canvas, polygon: Element, style: Style) -> None:
    points = _numbers(polygon.get("points", ""))
    if len(points) > 3:
        outline = "M" + " ".join(f"{number:.0f}" for number in points) + "Z" * polygon.tag.endswith("polygon")
        markup = f'<path d="{outline}"{_paint(polygon, style.ink)}/>'
        canvas.add(markup, points[::2], points[1::2], _stroke_width(polygon) / 2)


def _draw_rectangle(canvas: Canvas, rect: Element, style: Style) -> None:
    x, y, width, height, radius = (_size(rect, name) for name in ("x", "y", "width", "height", "rx"))
    if width > 0 and height > 0:
        corners = f' rx="{radius}"' if radius else ""
        markup = (
            f'<rect x="{x}" y="{y}" width="{width}" height="{height}"{corners}{_paint(rect, style.ink)}/>'
        )
        canvas.add(markup, (x, x + width), (y, y + height), _stroke_width(rect) / 2)


def _draw_ellipse(canvas: Canvas, ellipse: Element, style: Style) -> None:
    x, y, across, down = (_size(ellipse, name) for name in ("cx", "cy", "rx", "ry"))
    markup = f'<ellipse cx="{x}" cy="{y}" rx="{across}" ry="{down}"{_paint(ellipse, style.ink)}/>'
    canvas.add(markup, (x - across, x + across), (y - down, y + down), _stroke_width(ellipse) / 2)


def _size(shape: Element, name: str) -> int:
    found = _NUMBER.match(shape.get(name, ""))
    return round(float(found[0])) if found else 0


def _stroke_width(shape: Element) -> int:
    return _size(shape, "stroke-width")


def _paint(shape: Element, ink: Ink) -> str:
    get = shape.attrib.get
    if get("fill") == "none" or _numbers(get("fill-opacity", "")) == [0]:
        paint = ' fill="none"'
    else:
        paint = read_ink(get("fill", ""), ink).fill()
    width = _stroke_width(shape)
    if width <= 1:
        return paint
    paint += read_ink(get("stroke", ""), ink).paint("stroke")
    paint += f' stroke-width="{width}"'
    for name in ("stroke-linecap", "stroke-linejoin"):
        if get(name) in ("round", "square", "bevel"):
            paint += f' {name}="{get(name)}"'
    if dashes := _numbers(get("stroke-dasharray", "")):
        paint += f' stroke-dasharray="{" ".join(f"{max(dash, 1):g}" for dash in dashes)}"'
    return paint


_SHAPES = {
    f"{_SVG}use": _draw_glyph,
    f"{_SVG}path": _draw_path,
    f"{_SVG}polygon": _draw_polygon,
    f"{_SVG}polyline": _draw_polygon,
    f"{_SVG}rect": _draw_rectangle,
    f"{_SVG}ellipse": _draw_ellipse,
    f"{_SVG}text": draw_text,
}
