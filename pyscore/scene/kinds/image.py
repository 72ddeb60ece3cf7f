"""Pictures: from image files, and as SVG."""

import re
from pathlib import Path
from typing import NamedTuple

from pyscore.mapping import Segment
from pyscore.scene.arguments import Values, expect, to_floats, to_name, to_switch
from pyscore.scene.attribute import Attribute
from pyscore.scene.call import Call
from pyscore.scene.defaults import PIXELS_PER_UNIT
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.kinds.shapes import WHOLE_SHAPE
from pyscore.scene.lengths import leads, length
from pyscore.scene.map_parts import MapUnits, WrittenMap
from pyscore.scene.node import Node
from pyscore.scene.ports import Image
from pyscore.scene.svg_documents import Drawing, read_svg


class Picture(NamedTuple):
    written: str
    width: float
    height: float
    image: Image | None = None


def picture_content(picture: Picture, shown: dict[str, Values], file: Path | None = None) -> Content:
    size = {"width": (picture.width / PIXELS_PER_UNIT,), "height": (picture.height / PIXELS_PER_UNIT,)}
    return Content(shown | size, source=picture, image=picture.image, file=file)


def _read_image(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0])
    image = call.score.files.image(path := call.locate(name))
    return picture_content(Picture(name, image.width, image.height, image), {}, path)


def _show_image(call: Call, _: object) -> None:
    """The former picture stays until this one has been read."""
    node = call.node
    image: Image = node.source.image
    call.once_read(image, lambda: node.put("image", (image.digest,)) if node.image is image else None)


def _drawn(written: str, drawing: Drawing, file: Path | None = None) -> Content:
    sheet = (drawing.svg, 0.0, 0.0, 1.0, 1.0)
    return picture_content(Picture(written, drawing.width, drawing.height), {"sheets": sheet}, file)


def _read_svg(call: Call) -> Content:
    text = to_name(expect(call.args, 1)[0])
    return _drawn(text, call.meanwhile(lambda: read_svg(text.lstrip(), None), len(text)))


def _read_svg_file(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0])
    path = call.locate(name)
    text, file = call.read_text(path), call.score.files.display_name(path)
    return _drawn(name, call.meanwhile(lambda: read_svg(text, file), len(text)), path)


def _side(name: str, other: str) -> Attribute:
    def write(call: Call) -> None:
        picture: Picture = call.node.source
        per_pixel = to_floats(call.args, 1)[0] / getattr(picture, name)
        call.node.put("width", (picture.width * per_pixel,))
        call.node.put("height", (picture.height * per_pixel,))

    doc = "The other side follows, to keep the ratio"
    row = Attribute(
        name, "f", doc, lambda node: node.get(name), write, is_saved=lambda node: leads(node, name, other)
    )
    return length(row, overrules=other)


def _animate(call: Call) -> None:
    call.node.put("animate", (to_switch(call.args), float(call.score.now)))


def _written(node: Node) -> Values:
    return (node.source.written,)


def _pixels(node: Node, _: WrittenMap) -> Segment:
    return Segment((0, node.source.width), (0, node.source.height))


_SIDES = (_side("width", "height"), _side("height", "width"))
_ANIMATE = Attribute(
    "animate", "0/1", "Whether its animations run", lambda node: node.get("animate")[:1], _animate
)
_ANIMATION = re.compile(r"<(?:animate\w*|set)\b|@keyframes")
# INScore's manual measures an SVG like a shape, and its source like an image.
_SVG_UNITS = MapUnits(
    "pixels, or from -1 to 1 if written with dots",
    2,
    lambda node, written: WHOLE_SHAPE if written.has_decimals else _pixels(node, written),
)

IMG = Kind(
    "img",
    "path",
    "A PNG, JPEG, GIF, BMP, TIFF or WebP picture, at 400 pixels a unit",
    _read_image,
    _written,
    own_attributes=_SIDES,
    has_natural_size=True,
    map_units=MapUnits("pixels", 2, _pixels),
    after_set=_show_image,
)
SVG, SVGF = (
    Kind(
        *row,
        _written,
        own_attributes=(*_SIDES, _ANIMATE),
        own_readings={"animated": lambda node: [(int(bool(_ANIMATION.search(str(node.get("sheets")[0])))),)]},
        has_natural_size=True,
        map_units=_SVG_UNITS,
    )
    for row in (
        ("svg", "s", "An SVG drawing, at 400 pixels a unit. It reads no other file", _read_svg),
        ("svgf", "path", "The SVG drawing in a file", _read_svg_file),
    )
)
