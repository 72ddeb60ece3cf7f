"""An image file, decoded, with smaller copies for when it is drawn small."""

import math
import time
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

from pyscore.features.graphics.images import IMAGE_FORMATS, MOST_PIXELS

_STRIP_PIXELS = 1 << 19


class Bitmap:
    """Any thread may make a bitmap. The bitmap is empty if the file is too large or in an unknown format."""

    def __init__(self, source: Path | bytes) -> None:
        self._levels = [_decoded(source)]
        while min(self._levels[-1].width(), self._levels[-1].height()) > 1:
            self._levels.append(_halved(self._levels[-1]))

    @property
    def whole(self) -> QImage:
        return self._levels[0]

    @property
    def memory(self) -> int:
        return sum(level.sizeInBytes() for level in self._levels)

    def at_scale(self, scale: float) -> QImage:
        """The copy to draw at this scale. Qt samples four pixels, so it loses fine lines below half size."""
        return self._levels[min(int(-math.log2(scale)), len(self._levels) - 1) if 0 < scale < 0.5 else 0]


def _decoded(source: Path | bytes) -> QImage:
    """QImageReader is the only decoder in Qt that releases the GIL."""
    buffer = QBuffer()
    if isinstance(source, bytes):
        buffer.setData(source)
    reader = QImageReader(buffer) if isinstance(source, bytes) else QImageReader(str(source))
    is_ours = bytes(reader.format().data()).decode().upper() in IMAGE_FORMATS
    fits = is_ours and reader.size().width() * reader.size().height() <= MOST_PIXELS
    image = reader.read() if fits else QImage()
    del reader  # TIFF's decoder crashes if the buffer is freed first
    return image


def _halved(image: QImage) -> QImage:
    """Scales in strips, because Qt holds the GIL while it scales, and the window's thread would wait."""
    width, height = image.width() // 2, image.height() // 2
    clear, opaque = QImage.Format.Format_ARGB32_Premultiplied, QImage.Format.Format_RGB32
    half = QImage(width, height, clear if image.hasAlphaChannel() else opaque)
    step = max(_STRIP_PIXELS // (4 * width), 1)
    with QPainter(half) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
        for top in range(0, height, step):
            rows = min(step, height - top)
            strip = image.copy(
                0, 2 * top, image.width(), 2 * rows if top + rows < height else image.height() - 2 * top
            )
            smooth = Qt.AspectRatioMode.IgnoreAspectRatio, Qt.TransformationMode.SmoothTransformation
            painter.drawImage(0, top, strip.scaled(width, rows, *smooth))
            time.sleep(0)
    return half
