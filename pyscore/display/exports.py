"""The picture of one object or scene, for `export` and `memimg`."""

import io
import math
from dataclasses import replace

from PIL import Image
from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QImage, QTransform

from pyscore.display.painting import measure_text
from pyscore.display.pictures import LARGEST_SIDE, View, natural_size, picture_of, replica_of
from pyscore.features.graphics.exporting import PictureOrder
from pyscore.features.graphics.images import MOST_PIXELS
from pyscore.layout import Frame, Item, Placed, lay_out
from pyscore.layout.matrix import scaling, translation
from pyscore.scene import PIXELS_PER_UNIT

_PAINTED = ("png", "svg", "pdf")
_BY_PILLOW = {"gif": "GIF", "tif": "TIFF", "tiff": "TIFF"}  # Qt may have no writer for these


def paint_order(order: PictureOrder) -> bytes | str:
    """Returns the file's bytes, or the reason why there is no picture.

    The scale is 400 pixels a unit. An object has a clear background, and is painted even if it is hidden.
    """
    replica, images = replica_of(order.state)
    [scene], subject = replica.scenes.values(), replica.find(order.address)
    assert subject
    for depth in range(3, order.address.count("/") + 2):
        if holder := replica.find("/".join(order.address.split("/")[:depth])):
            holder.put("show", (1,))
    size, instant = natural_size(scene), float(order.state.instant)
    if subject is scene:
        size = _bounded(*size)
        frame = lay_out(scene, instant, *size, measure_text)
    else:
        unit = 2 * PIXELS_PER_UNIT / min(size)
        whole = lay_out(scene, instant, size[0] * unit, size[1] * unit, measure_text)
        frame = _only(whole, subject, order.with_children)
        if not frame.placed:
            return "it is not drawn anywhere at present"
        frame, size = _cropped(frame)
    if order.file_format in _PAINTED:
        return picture_of(frame, View(size), images, order.file_format)
    return _converted(picture_of(frame, View(size), images, "png"), order.file_format)


def _only(frame: Frame, subject: Item, with_children: bool) -> Frame:
    def belongs(item: Item) -> bool:
        return item is subject or (with_children and item.address.startswith(f"{subject.address}/"))

    frame.scene.item.put("color", (255, 255, 255, 0))
    return replace(frame, placed=[placed for placed in frame.placed if belongs(placed.item)])


def _cropped(frame: Frame) -> tuple[Frame, tuple[int, int]]:
    area = QRectF()
    for placed in frame.placed:
        area |= _area_of(placed)
    width, height = _bounded(area.width(), area.height())
    factor = min(width / max(area.width(), 1), 1.0)
    into = scaling(factor, factor) @ translation(-area.left(), -area.top())
    moved = [each._replace(matrix=into @ each.matrix) for each in frame.placed]
    return replace(frame, placed=moved), (width, height)


def _area_of(placed: Placed) -> QRectF:
    pen = max(placed.item.number("penWidth"), 0) / PIXELS_PER_UNIT
    width, height = abs(placed.width) + pen, abs(placed.height) + pen
    return QTransform(*placed.matrix).mapRect(QRectF(-width / 2, -height / 2, width, height))


def _bounded(width: float, height: float) -> tuple[int, int]:
    factor = min(
        1.0, LARGEST_SIDE / max(width, height, 1), math.sqrt(0.99 * MOST_PIXELS / max(width * height, 1))
    )
    return max(round(width * factor), 1), max(round(height * factor), 1)


def _converted(png: bytes, file_format: str) -> bytes | str:
    """Puts the picture on white, since most of these formats have no transparency."""
    picture, file = Image.open(io.BytesIO(png)).convert("RGBA"), io.BytesIO()
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    on_white.save(file, _BY_PILLOW.get(file_format, "BMP"))
    if file_format in _BY_PILLOW:
        return file.getvalue()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    is_written = QImage.fromData(file.getvalue()).save(buffer, file_format.upper(), 95)  # type: ignore[call-overload]
    return bytes(buffer.data().data()) if is_written else f"Qt cannot write {file_format}"
