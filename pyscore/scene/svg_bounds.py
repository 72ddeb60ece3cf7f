"""What an SVG covers, for one that does not say how large it is."""

import io
from xml.etree import ElementTree

LONGEST_MEASURED = 1 << 20  # characters, with each `use` counted as what it stands for
_LETTER_WIDTH, _DESCENT = 0.6, 0.3  # of a font's size


def bounds_of(root: ElementTree.Element) -> tuple[float, float, float, float] | None:
    """Its left, top, width and height. None if it is empty, or is too much to measure."""
    import svgelements  # few drawings need this

    if _expanded_length(root) > LONGEST_MEASURED:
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


def _expanded_length(root: ElementTree.Element) -> int:
    """Counting stops beyond the limit, which a `use` that holds itself also reaches."""
    by_id = {f"#{element.get('id')}": element for element in root.iter()}
    length, pending = 0, [root]
    while pending and length <= LONGEST_MEASURED:
        element = pending.pop()
        length += 50 + sum(map(len, element.attrib.values()))
        used = by_id.get(element.get("xlink:href") or element.get("href") or "")
        pending += [*element, *([] if used is None else [used])]
    return length
