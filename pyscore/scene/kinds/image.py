"""Pictures from files."""

from pyscore.scene.arguments import Values, expect, to_floats, to_name
from pyscore.scene.attribute import Attribute
from pyscore.scene.call import Call
from pyscore.scene.defaults import PIXELS_PER_UNIT
from pyscore.scene.kinds.kind import Content, Kind


def _read(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0])
    image = call.score.files.image(call.locate(name))
    values: dict[str, Values] = {
        "image": (image.digest,),
        "width": (image.width / PIXELS_PER_UNIT,),
        "height": (image.height / PIXELS_PER_UNIT,),
    }
    return Content(values, source=name, image=image)


def _side(name: str) -> Attribute:
    def write(call: Call) -> None:
        image = call.node.image
        assert image
        per_pixel = to_floats(call.args, 1)[0] / getattr(image, name)
        call.node.put("width", (image.width * per_pixel,))
        call.node.put("height", (image.height * per_pixel,))

    return Attribute(
        name, "f", "The other side follows, to keep the ratio", lambda node: node.get(name), write
    )


IMG = Kind(
    "img",
    "path",
    "A PNG, JPEG, GIF, BMP, TIFF or WebP picture, at 400 pixels a unit",
    _read,
    lambda node: (node.source,),
    own_attributes=(_side("width"), _side("height")),
)
