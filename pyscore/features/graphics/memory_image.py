"""`memimg`: a picture of another object or of a scene, as it is now."""

import base64
import binascii
from dataclasses import replace

from pyscore.features.graphics.exporting import order_picture
from pyscore.features.graphics.images import IMG, Picture, picture_content, picture_of
from pyscore.scene.arguments import Values, expect_any, to_name
from pyscore.scene.call import Call, object_at
from pyscore.scene.errors import BadParameters
from pyscore.scene.geometry import PIXELS_PER_UNIT
from pyscore.scene.kind import Content, Kind
from pyscore.scene.registry import Registration


def _read(call: Call) -> Content:
    """A saved scene includes the picture, in Base64. A new picture's size is a guess until it is painted."""
    expect_any(call.args, (1, 2), "the path of an object is expected")
    path = to_name(call.args[0])
    if len(call.args) == 2:
        try:
            image = call.score.files.image_in(base64.b64decode(to_name(call.args[1]), validate=True))
        except (binascii.Error, ValueError):
            raise BadParameters("the picture is not in base 64") from None
        return picture_content(Picture(path, image.width, image.height, image), {})
    if not (subject := object_at(call, call.node, path)):
        raise BadParameters(f"there is no object {path}, as seen from {call.node.address}")
    factor = PIXELS_PER_UNIT * (2 if subject is subject.scene else abs(subject.number("scale")))
    width, height = (max(round(abs(side) * factor), 1) for side in subject.size)
    return picture_content(Picture(path, width, height), {})


def _after_set(call: Call, former: Picture | None) -> None:
    """The former picture stays on show until the new picture has been painted."""
    node, awaited = call.node, picture_of(call.node)
    if awaited.image:
        IMG.after_set(call, former)
        return
    node.content = awaited = awaited._replace(image=former.image if former else None)

    def show(data: bytes) -> None:
        if node.kind.name == _MEMIMG.name and not node.deleted:
            image = call.score.files.image_in(data)
            per_pixel = node.number("width") / picture_of(node).width
            node.content = Picture(picture_of(node).written, image.width, image.height, image)
            for key, value in (
                ("width", image.width * per_pixel),
                ("height", image.height * per_pixel),
                ("image", image.digest),
            ):
                node.put(key, (value,))

    if subject := object_at(call, call.node.container, awaited.written):
        order_picture(call, subject, node.address, "png", show)


def _with_picture(call: Call) -> Values:
    written, _, _, image = picture_of(call.node)
    return written, *([base64.b64encode(image.data).decode()] if image else [])


_MEMIMG: Kind = replace(
    IMG,
    name="memimg",
    signature="object",
    doc="A picture of a scene, or of an object with its children, as it is now. `../scene` is the scene",
    read_content=_read,
    saved_content=_with_picture,
    after_set=_after_set,
)


REGISTRATION = Registration(kinds=(_MEMIMG,))
