"""How much there is to an SVG, and what it covers if it does not say how large it is."""

import io
import re
from xml.etree import ElementTree

LONGEST_MEASURED = 1 << 20
_AN_ELEMENT, _DEEPEST = 50, 250
_REFERENCE = re.compile(r"""(?:^|url\(\s*["']?)#([^\s"')]+)""")
_LETTER_WIDTH, _DESCENT = 0.6, 0.3  # of a font's size


def bounds_of(root: ElementTree.Element) -> tuple[float, float, float, float] | None:
    """Its left, top, width and height. None if it is empty, or is too much to measure."""
    import svgelements  # few drawings need this

    if expanded_length(root, LONGEST_MEASURED) >= LONGEST_MEASURED:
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
    except Exception:  # the library has no one error for a bad drawing
        return None
    return min(lefts), min(tops), max(rights) - min(lefts), max(bottoms) - min(tops)


def expanded_length(root: ElementTree.Element, limit: int) -> int:
    """About how many characters it has, with each reference counted as what it stands for, up to `limit`."""
    by_id = {element.get("id"): element for element in root.iter()}
    lengths: dict[ElementTree.Element, int] = {}

    def length_of(element: ElementTree.Element, depth: int) -> int:
        if element not in lengths:
            lengths[element] = limit  # which is what one that holds itself gets
            named = (
                by_id.get(name) for value in element.attrib.values() for name in _REFERENCE.findall(value)
            )
            parts = [*element, *(each for each in named if each is not None)]
            if depth < _DEEPEST:
                own = _AN_ELEMENT + sum(map(len, element.attrib.values()))
                lengths[element] = min(own + sum(length_of(each, depth + 1) for each in parts), limit)
        return lengths[element]

    return length_of(root, 0)
