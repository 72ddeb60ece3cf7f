"""A user's SVG, measured and made safe to hand to a display."""

import io
import re
from typing import NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

from pyscore.scene.errors import fault_in_text

_NAMESPACE = "{http://www.w3.org/2000/svg}"
_XLINK = "{http://www.w3.org/1999/xlink}"
_XML = "{http://www.w3.org/XML/1998/namespace}"
_LENGTH = re.compile(r"\s*(\d*\.?\d+(?:[eE][+-]?\d+)?)\.?\s*(|px|pt|pc|mm|cm|in)\s*")
# Qt uses these sizes.
_PIXELS = {"": 1, "px": 1, "pt": 1.25, "pc": 15, "mm": 90 / 25.4, "cm": 90 / 2.54, "in": 90}
_INSIDE = re.compile(r"#|data:image/(png|jpe?g|gif);")
_SUSPECT = re.compile(rf"""<[!?]|href(?!=["'](?:{_INSIDE.pattern}))""")
_DEEPEST = 200
_LONGEST_EXPANSION = 200 << 20
_LARGEST_SIDE = 1e6
LONGEST_MEASURED = 1 << 20
_AN_ELEMENT, _DEEPEST_REFERENCE = 50, 250
_REFERENCE = re.compile(r"""(?:^|url\(\s*["']?)#([^\s"')]+)""")
_LETTER_WIDTH, _DESCENT = 0.6, 0.3  # These are shares of the font's size.


class Drawing(NamedTuple):
    svg: str
    width: float
    height: float


def read_svg(source: str, file: str | None) -> Drawing:
    """Raises `Refusal`. Scripts, foreign elements and references to other files are left out."""
    try:
        root = ElementTree.fromstring(source)
        if root.tag.removeprefix(_NAMESPACE) != "svg":
            raise ValueError("its root element is not svg")
        _clean(root, 0)
        if _expanded_length(root, limit := _LONGEST_EXPANSION + 20 * len(source)) >= limit:
            raise ValueError("its parts refer to each other in a loop, or too many times over")
        width, height = _size(root)
    except ElementTree.ParseError as error:
        line, column = error.position
        raise fault_in_text("invalid SVG", expat.ErrorString(error.code), file, line, column + 1) from None
    except (ValueError, LookupError) as error:
        raise fault_in_text("invalid SVG", str(error), file, 1, 1) from None
    root.attrib |= {"xmlns": _NAMESPACE[1:-1], "xmlns:xlink": _XLINK[1:-1]}
    root.attrib.setdefault("viewBox", f"0 0 {width} {height}")
    return Drawing(ElementTree.tostring(root, encoding="unicode"), width, height)


def may_reach_out(svg: str) -> bool:
    """Whether an SVG may name another file. The test is quick, and errs towards yes."""
    return bool(_SUSPECT.search(svg))


def _clean(element: ElementTree.Element, depth: int) -> None:
    if depth > _DEEPEST:
        raise ValueError(f"its elements nest more than {_DEEPEST} deep")
    element.tag = element.tag.removeprefix(_NAMESPACE)
    renamed = {name.replace(_XLINK, "xlink:").replace(_XML, "xml:"): value for name, value in element.items()}
    element.attrib = {
        name: value
        for name, value in renamed.items()
        if not name.startswith(("{", "on")) and (not name.endswith("href") or _INSIDE.match(value))
    }
    for child in element:
        _clean(child, depth + 1)
    element[:] = [child for child in element if child.tag != "script" and not child.tag.startswith("{")]


def _size(root: ElementTree.Element) -> tuple[float, float]:
    width, height = (_pixels(root.get(side, "")) for side in ("width", "height"))
    box = [_pixels(side) for side in root.get("viewBox", "").replace(",", " ").split()[2:]]
    if len(box) == 2 and all(box):
        width = width or (height * box[0] / box[1] if height else box[0])
        height = height or width * box[1] / box[0]
    elif not (width and height) and (bounds := _bounds_of(root)):
        root.set("viewBox", " ".join(map(str, bounds)))
        width, height = bounds[2:]
    if not (0 < width < _LARGEST_SIDE and 0 < height < _LARGEST_SIDE):
        raise ValueError("it needs a width and a height, or a viewBox, of up to a million pixels")
    return width, height


def _pixels(length: str) -> float:
    found = _LENGTH.fullmatch(length)
    return float(found[1]) * _PIXELS[found[2]] if found else 0.0


def _bounds_of(root: ElementTree.Element) -> tuple[float, float, float, float] | None:
    """The drawing's left, top, width and height. None if the drawing is empty or too large to measure."""
    import svgelements  # Few drawings need this import.

    if _expanded_length(root, LONGEST_MEASURED) >= LONGEST_MEASURED:
        return None
    bare = ElementTree.Element("svg", {"xmlns:xlink": "http://www.w3.org/1999/xlink"})
    bare.extend(root)
    boxes = []
    try:
        for element in svgelements.SVG.parse(io.StringIO(ElementTree.tostring(bare, "unicode"))).elements():
            if isinstance(element, svgelements.Text) and element.text:
                (x, y, *_), size = element.bbox(), element.font_size
                boxes.append((x, y - size, x + _LETTER_WIDTH * size * len(element.text), y + _DESCENT * size))
            elif isinstance(element, svgelements.Shape) and (box := element.bbox(with_stroke=True)):
                boxes.append(box)
        lefts, tops, rights, bottoms = ([float(side) for side in sides] for sides in zip(*boxes, strict=True))
    except Exception:  # The library raises many kinds of error for a bad drawing.
        return None
    return min(lefts), min(tops), max(rights) - min(lefts), max(bottoms) - min(tops)


def _expanded_length(root: ElementTree.Element, limit: int) -> int:
    """The drawing's rough length in characters once its references are expanded, up to `limit`."""
    by_id = {element.get("id"): element for element in root.iter()}
    lengths: dict[ElementTree.Element, int] = {}

    def length_of(element: ElementTree.Element, depth: int) -> int:
        if element not in lengths:
            lengths[element] = limit  # An element that refers to itself gets this length.
            named = (
                by_id.get(name) for value in element.attrib.values() for name in _REFERENCE.findall(value)
            )
            parts = [*element, *(each for each in named if each is not None)]
            if depth < _DEEPEST_REFERENCE:
                own = _AN_ELEMENT + sum(map(len, element.attrib.values()))
                lengths[element] = min(own + sum(length_of(each, depth + 1) for each in parts), limit)
        return lengths[element]

    return length_of(root, 0)
