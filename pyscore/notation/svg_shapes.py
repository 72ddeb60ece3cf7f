"""Each shape of Verovio's SVG, drawn on a canvas.

Only known shapes and their numbers are carried over, so no link, script or picture in the music survives.
"""

import re
from xml.etree.ElementTree import Element

from pyscore.notation.canvas import Canvas, Ink, read_ink
from pyscore.notation.fonts import music_glyph, swapped_glyph
from pyscore.notation.lettering import Style, draw_text, leading_number

SVG = "{http://www.w3.org/2000/svg}"
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_STRAIGHT = re.compile(r"M(-?\d+) (-?\d+) L(-?\d+) (-?\d+)")
_PATH = re.compile(r"[MLCQZz\d\s,.-]+")


def numbers_in(text: str) -> list[float]:
    return list(map(float, NUMBER.findall(text)))


def kind_of(group: Element) -> str:
    return group.get("class", "").partition(" ")[0]


def draw_glyph(canvas: Canvas, use: Element, style: Style) -> None:
    glyph = music_glyph(use.get("href", "")[1:5])
    place = numbers_in(use.get("transform", ""))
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
            canvas.line(short, (x1, x2), (y1, y2), stroke_width(path), style.ink)
    elif _PATH.fullmatch(outline) and len(points := numbers_in(outline)) > 3:
        xs, ys = points[::2], points[1::2]
        if "C" in outline and len(xs) % 3 == 1:
            xs, ys = _along_curves(xs), _along_curves(ys)
        canvas.add(f'<path d="{outline}"{_paint(path, style.ink)}/>', xs, ys, stroke_width(path) / 2)


def _is_plain_stroke(path: Element) -> bool:
    return len(path.attrib) == 3 and path.get("stroke") == "currentColor"


def _along_curves(points: list[float]) -> list[float]:
    """Samples points on cubic curves, since the control points lie too far out to measure a slur by."""
    return [
        a * (1 - t) ** 3 + 3 * b * t * (1 - t) ** 2 + 3 * c * t**2 * (1 - t) + d * t**3
        for a, b, c, d in zip(points[::3], points[1::3], points[2::3], points[3::3], strict=False)
        for t in (0, 0.2, 0.35, 0.5, 0.65, 0.8, 1)
    ]


def _draw_polygon(canvas: Canvas, polygon: Element, style: Style) -> None:
    points = numbers_in(polygon.get("points", ""))
    if len(points) > 3:
        outline = "M" + " ".join(f"{number:.0f}" for number in points) + "Z" * polygon.tag.endswith("polygon")
        markup = f'<path d="{outline}"{_paint(polygon, style.ink)}/>'
        canvas.add(markup, points[::2], points[1::2], stroke_width(polygon) / 2)


def _draw_rectangle(canvas: Canvas, rect: Element, style: Style) -> None:
    x, y, width, height, radius = (_size(rect, name) for name in ("x", "y", "width", "height", "rx"))
    if width > 0 and height > 0:
        corners = f' rx="{radius}"' if radius else ""
        markup = (
            f'<rect x="{x}" y="{y}" width="{width}" height="{height}"{corners}{_paint(rect, style.ink)}/>'
        )
        canvas.add(markup, (x, x + width), (y, y + height), stroke_width(rect) / 2)


def _draw_ellipse(canvas: Canvas, ellipse: Element, style: Style) -> None:
    x, y, across, down = (_size(ellipse, name) for name in ("cx", "cy", "rx", "ry"))
    markup = f'<ellipse cx="{x}" cy="{y}" rx="{across}" ry="{down}"{_paint(ellipse, style.ink)}/>'
    canvas.add(markup, (x - across, x + across), (y - down, y + down), stroke_width(ellipse) / 2)


def _size(shape: Element, name: str) -> int:
    return round(leading_number(shape.get(name)))


def stroke_width(shape: Element) -> int:
    return _size(shape, "stroke-width")


def _paint(shape: Element, ink: Ink) -> str:
    get = shape.attrib.get
    if get("fill") == "none" or numbers_in(get("fill-opacity", "")) == [0]:
        paint = ' fill="none"'
    else:
        paint = read_ink(get("fill", ""), ink).fill()
    width = stroke_width(shape)
    if width <= 1:
        return paint
    paint += read_ink(get("stroke", ""), ink).paint("stroke")
    paint += f' stroke-width="{width}"'
    for name in ("stroke-linecap", "stroke-linejoin"):
        if get(name) in ("round", "square", "bevel"):
            paint += f' {name}="{get(name)}"'
    if dashes := numbers_in(get("stroke-dasharray", "")):
        paint += f' stroke-dasharray="{" ".join(f"{max(dash, 1):g}" for dash in dashes)}"'
    return paint


SHAPES = {
    f"{SVG}use": draw_glyph,
    f"{SVG}path": _draw_path,
    f"{SVG}polygon": _draw_polygon,
    f"{SVG}polyline": _draw_polygon,
    f"{SVG}rect": _draw_rectangle,
    f"{SVG}ellipse": _draw_ellipse,
    f"{SVG}text": draw_text,
}
