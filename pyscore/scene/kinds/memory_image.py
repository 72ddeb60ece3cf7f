"""`memimg`: a picture of another object or of a scene, as it is now."""

import base64
import binascii
from dataclasses import replace

from pyscore.scene.arguments import Values, to_name
from pyscore.scene.call import Call
from pyscore.scene.defaults import PIXELS_PER_UNIT
from pyscore.scene.kinds.image import IMG, Picture, picture_content
from pyscore.scene.kinds.kind import Content
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters
from pyscore.scene.references import object_at
from pyscore.scene.snapshots import order_picture


def _read(call: Call) -> Content:
    """A saved scene gives the picture too, in base 64. A new one has a guessed size until it is painted."""
    if len(call.args) not in (1, 2):
        raise BadParameters("the path of an object is expected")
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
    """The former picture stays until this one has been painted."""
    node, awaited = call.node, call.node.source
    if awaited.image:
        IMG.after_set(call, former)
        return
    node.source = awaited = awaited._replace(image=former and former.image)
    node.image = awaited.image

    def show(data: bytes) -> None:
        if node.kind is MEMIMG and not node.deleted:
            node.image = image = call.score.files.image_in(data)
            per_pixel = node.number("width") / node.source.width
            node.source = Picture(node.source.written, image.width, image.height, image)
            for key, value in (
                ("width", image.width * per_pixel),
                ("height", image.height * per_pixel),
                ("image", image.digest),
            ):
                node.put(key, (value,))

    if subject := object_at(call, call.container, awaited.written):
        order_picture(call, subject, node.address, "png", show)


def _with_picture(node: Node) -> Values:
    return node.source.written, *([base64.b64encode(node.image.data).decode()] if node.image else [])


MEMIMG = replace(
    IMG,
    name="memimg",
    signature="object",
    doc="A picture of a scene, or of an object with its children, as it is now. `../scene` is the scene",
    read_content=_read,
    saved_content=_with_picture,
    after_set=_after_set,
)
