"""Pictures: from image files, and as SVG."""

import re
from pathlib import Path
from typing import NamedTuple

from pyscore.features.graphics.shapes import WHOLE_SHAPE
from pyscore.features.graphics.svg_documents import Drawing, read_svg
from pyscore.features.sync.map_parts import MapUnits, WrittenMap
from pyscore.mapping import Segment
from pyscore.scene.arguments import Values, to_floats, to_switch
from pyscore.scene.attribute import Attribute, Key, keyed
from pyscore.scene.call import Call
from pyscore.scene.geometry import PIXELS_PER_UNIT, is_leading_side, length
from pyscore.scene.kind import Content, Kind
from pyscore.scene.node import Node, content_of
from pyscore.scene.ports import Image
from pyscore.scene.registry import Registration

IMAGE_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
MOST_PIXELS = 64_000_000  # An image has at most so many.


class Picture(NamedTuple):
    written: str
    width: float
    height: float
    image: Image | None = None


picture_of = content_of(Picture)


def picture_content(picture: Picture, shown: dict[str, Values], file: Path | None = None) -> Content:
    size = {"width": (picture.width / PIXELS_PER_UNIT,), "height": (picture.height / PIXELS_PER_UNIT,)}
    return Content(shown | size, state=picture, file=file)


def _read_image(call: Call) -> Content:
    name = call.only_name()
    image = call.score.files.image(path := call.locate(name))
    return picture_content(Picture(name, image.width, image.height, image), {}, path)


def _show_image(call: Call, _: object) -> None:
    """The former picture stays on show until the new file has been read."""
    node, image = call.node, picture_of(call.node).image
    assert image

    def show() -> None:
        if isinstance(node.content, Picture) and node.content.image is image:
            node.put("image", (image.digest,))

    call.once_read(image, show)


def _drawn(written: str, drawing: Drawing, file: Path | None = None) -> Content:
    sheet = (drawing.svg, 0.0, 0.0, 1.0, 1.0)
    return picture_content(Picture(written, drawing.width, drawing.height), {"sheets": sheet}, file)


def _read_svg(call: Call) -> Content:
    text = call.only_name()
    return _drawn(text, call.meanwhile(lambda: read_svg(text.lstrip(), None), len(text)))


def _read_svg_file(call: Call) -> Content:
    name = call.only_name()
    path = call.locate(name)
    text, file = call.read_text(path), call.score.files.display_name(path)
    return _drawn(name, call.meanwhile(lambda: read_svg(text, file), len(text)), path)


def _side(name: str, other: str) -> Attribute:
    def write(call: Call) -> None:
        picture = picture_of(call.node)
        per_pixel = to_floats(call.args, 1)[0] / getattr(picture, name)
        call.node.put("width", (picture.width * per_pixel,))
        call.node.put("height", (picture.height * per_pixel,))

    doc = "The other side follows, to keep the ratio"
    row = keyed(Key(name, (0.0,)), "f", doc, write, is_saved=lambda node: is_leading_side(node, name, other))
    return length(row, overrules=other)


def _animate(call: Call) -> None:
    call.node.put("animate", (to_switch(call.args), float(call.score.now)))


def _written(node: Node) -> Values:
    return (picture_of(node).written,)


def _pixels(node: Node, _: WrittenMap) -> Segment:
    return Segment((0, picture_of(node).width), (0, picture_of(node).height))


_SIDES = (_side("width", "height"), _side("height", "width"))
_ANIMATE = Attribute(
    "animate",
    "0/1",
    "Whether its animations run",
    lambda node: node.get("animate")[:1],
    _animate,
    # The key also holds the instant when the animations began.
    keys=(Key("animate", (0, 0.0), is_content=True),),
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
    traits=(MapUnits("pixels", 2, _pixels),),
    images={"image": lambda node: filter(None, [picture_of(node).image])},
    after_set=_show_image,
)
_SVG, _SVGF = (
    Kind(
        *row,
        _written,
        own_attributes=(*_SIDES, _ANIMATE),
        own_readings={"animated": lambda node: [(int(bool(_ANIMATION.search(str(node.get("sheets")[0])))),)]},
        has_natural_size=True,
        traits=(_SVG_UNITS,),
    )
    for row in (
        ("svg", "s", "An SVG drawing, at 400 pixels a unit. It reads no other file", _read_svg),
        ("svgf", "path", "The SVG drawing in a file", _read_svg_file),
    )
)


REGISTRATION = Registration(
    kinds=(IMG, _SVG, _SVGF),
    suffixes={"img": "png jpg jpeg gif bmp tif tiff webp", "svgf": "svg"},
    keys=(
        Key("image", ("",), is_content=True),  # The SHA-256 of the file.
        # Each record is an SVG, with its left, top, width and height as shares of the object's box.
        Key("sheets", record=(str, float, float, float, float), is_content=True),
    ),
)
