"""Pictures: from image files, as SVG, and as `memimg`, which shows another object as it is now."""

import base64
import binascii
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pyscore.features.graphics.exporting import order_picture
from pyscore.features.graphics.shapes import WHOLE_SHAPE
from pyscore.features.graphics.svg_documents import Drawing, read_svg
from pyscore.features.sync.map_parts import MapUnits, WrittenMap
from pyscore.mapping import Segment
from pyscore.scene.arguments import Values, expect_any, to_floats, to_name, to_switch
from pyscore.scene.attribute import Attribute, Key, keyed
from pyscore.scene.call import Call, object_at
from pyscore.scene.errors import BadParameters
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


def _content(picture: Picture, shown: dict[str, Values], file: Path | None = None) -> Content:
    size = {"width": (picture.width / PIXELS_PER_UNIT,), "height": (picture.height / PIXELS_PER_UNIT,)}
    return Content(shown | size, state=picture, file=file)


def _read_image(call: Call) -> Content:
    name = call.only_name()
    image = call.score.files.image(path := call.locate(name))
    return _content(Picture(name, image.width, image.height, image), {}, path)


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
    return _content(Picture(written, drawing.width, drawing.height), {"sheets": sheet}, file)


def _read_svg(call: Call) -> Content:
    text = call.only_name()
    return _drawn(text, call.meanwhile(lambda: read_svg(text.lstrip(), None), len(text)))


def _read_svg_file(call: Call) -> Content:
    name = call.only_name()
    path = call.locate(name)
    text, file = call.read_text(path), call.score.files.display_name(path)
    return _drawn(name, call.meanwhile(lambda: read_svg(text, file), len(text)), path)


def _scale(node: Node, per_pixel: float) -> None:
    node.put("width", (picture_of(node).width * per_pixel,))
    node.put("height", (picture_of(node).height * per_pixel,))


def _side(name: str, other: str) -> Attribute:
    def write(call: Call) -> None:
        _scale(call.node, to_floats(call.args, 1)[0] / getattr(picture_of(call.node), name))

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

_IMG = Kind(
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


def _read_subject(call: Call) -> Content:
    """A saved scene includes the picture, in Base64. A new picture's size is a guess until it is painted."""
    expect_any(call.args, (1, 2), "the path of an object is expected")
    path = to_name(call.args[0])
    if len(call.args) == 2:
        try:
            image = call.score.files.image_in(base64.b64decode(to_name(call.args[1]), validate=True))
        except (binascii.Error, ValueError):
            raise BadParameters("the picture is not in base 64") from None
        return _content(Picture(path, image.width, image.height, image), {})
    if not (subject := object_at(call, call.node, path)):
        raise BadParameters(f"there is no object {path}, as seen from {call.node.address}")
    factor = PIXELS_PER_UNIT * (2 if subject is subject.scene else abs(subject.number("scale")))
    width, height = (max(round(abs(side) * factor), 1) for side in subject.size)
    return _content(Picture(path, width, height), {})


def _take_picture(call: Call, former: Picture | None) -> None:
    """The former picture stays on show until the new picture has been painted."""
    node, awaited = call.node, picture_of(call.node)
    if awaited.image:
        _IMG.after_set(call, former)
        return
    node.content = awaited = awaited._replace(image=former.image if former else None)

    def show(data: bytes) -> None:
        if node.kind.name == _MEMIMG.name and not node.deleted:
            image = call.score.files.image_in(data)
            per_pixel = node.number("width") / picture_of(node).width
            node.content = Picture(picture_of(node).written, image.width, image.height, image)
            _scale(node, per_pixel)
            node.put("image", (image.digest,))

    if subject := object_at(call, call.node.container, awaited.written):
        order_picture(call, subject, node.address, "png", show)


def _with_picture(call: Call) -> Values:
    written, _, _, image = picture_of(call.node)
    return written, *([base64.b64encode(image.data).decode()] if image else [])


_MEMIMG: Kind = replace(
    _IMG,
    name="memimg",
    signature="object",
    doc="A picture of a scene, or of an object with its children, as it is now. `../scene` is the scene",
    read_content=_read_subject,
    saved_content=_with_picture,
    after_set=_take_picture,
)


REGISTRATION = Registration(
    kinds=(_IMG, _MEMIMG, _SVG, _SVGF),
    suffixes={"img": "png jpg jpeg gif bmp tif tiff webp", "svgf": "svg"},
    keys=(
        Key("image", ("",), is_content=True),  # The SHA-256 of the file.
        # Each record is an SVG, with its left, top, width and height as shares of the object's box.
        Key("sheets", record=(str, float, float, float, float), is_content=True),
    ),
)
