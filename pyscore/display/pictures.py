"""A scene as a PNG, SVG or PDF file."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.display.painting import measure_text, paint_frame
from pyscore.layout import Frame, Item, Replica, lay_out
from pyscore.scene import Update

Size = tuple[int, int]

_PIXELS_PER_SCENE = 800  # for a scene of width 1; text and images then have their natural size
LARGEST_SIDE = 16_384


class View(NamedTuple):
    size: Size
    part: str = ""
    dark: bool = False


def qt_arguments(*, windows: bool) -> list[str]:
    # macOS and Windows find fonts only through their own platform plugin, which needs no window.
    return ["pyscore"] if windows or sys.platform != "linux" else ["pyscore", "-platform", "offscreen"]


def natural_size(scene: Item, pixels: float = _PIXELS_PER_SCENE) -> Size:
    width, height = (
        min(max(round(scene.number(side) * pixels), 16), LARGEST_SIDE) for side in ("width", "height")
    )
    return width, height


def write_pictures(
    state: Update,
    scene_name: str | None,
    part: str,
    size: Size | None,
    files: Mapping[str, Path],
    *,
    dark: bool,
) -> None:
    """`files` gives the path for each format. Raises LookupError if there is no such scene or part."""
    replica, images = replica_of(state)
    scene = replica.main_scene(scene_name)
    if not scene:
        raise LookupError(
            f"there is no scene {scene_name or 'left'}; the score has: {', '.join(replica.scenes)}"
        )
    if part and part not in replica.parts:
        raise LookupError(f"there is no part {part}; the score has: {', '.join(replica.parts) or 'none'}")
    view = View(size or natural_size(scene), part, dark)
    for file_format, path in files.items():
        path.write_bytes(picture(scene, float(state.instant), view, images, file_format))


def replica_of(state: Update) -> tuple[Replica, dict[str, Bitmap]]:
    """The replica of a state, and its decoded images. Starts Qt if it is not running."""
    if not QGuiApplication.instance():
        QGuiApplication(qt_arguments(windows=False))
    replica = Replica()
    replica.apply(state.messages)
    return replica, {digest: Bitmap(image.data) for digest, image in state.images.items()}


def picture(scene: Item, instant: float, view: View, images: Mapping[str, Bitmap], file_format: str) -> bytes:
    return picture_of(lay_out(scene, instant, *view.size, measure_text, view.part), view, images, file_format)


def picture_of(frame: Frame, view: View, images: Mapping[str, Bitmap], file_format: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    device = _device(file_format, view.size, buffer)
    with QPainter(device) as painter:
        paint_frame(painter, frame, QRectF(0, 0, *view.size), images, dark=view.dark)
    if isinstance(device, QImage):
        device.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _device(file_format: str, size: Size, buffer: QBuffer) -> QPaintDevice:
    if file_format == "svg":
        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # SVG Tiny, the default, cannot clip
        svg.setOutputDevice(buffer)
        svg.setSize(QSize(*size))
        svg.setViewBox(QRect(0, 0, *size))
        return svg
    if file_format == "pdf":
        pdf = QPdfWriter(buffer)
        pdf.setResolution(72)
        pdf.setPageSize(
            QPageSize(QSizeF(*size), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        pdf.setPageMargins(QMarginsF())
        return pdf
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    return image
