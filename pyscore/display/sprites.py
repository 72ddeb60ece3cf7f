"""In a crowded window, small items are kept as pixels, which are copied several times faster than drawn.

An item comes to have a sprite for each quarter of a pixel across and each half down, so that it still
glides. Until then, its first sprite stands in, on the nearest whole pixel.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import ceil, floor
from typing import NamedTuple
from weakref import WeakSet

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter, QTransform

from pyscore.layout import WHOLE, Matrix, Placed
from pyscore.scene import PIXELS_PER_UNIT

CROWD = 250  # items; fewer are drawn afresh in good time
_ACROSS, _DOWN = 4, 2
_MOST_PIXELS = 128 * 128  # of one sprite
_MOST_BYTES = 96 << 20  # of all; beyond half of this, only first sprites are made
# The shares of a crowd that may get a sprite in one frame, so that no frame pays for them all.
_FIRSTS, _LATERS = 0.08, 0.02
_FRAMES_A_COUNT = 60  # of the memory, which items free as they change or go

Draw = Callable[[QPainter, Placed], None]  # paints an item at its matrix
Inked = Callable[[Placed], QRectF | None]  # all that it inks, in its own pixels; None if it cannot be kept


@dataclass(slots=True, eq=False, weakref_slot=True)
class _Sheet:
    """The sprites of one item. It lies in the item's cache, and so goes when its look changes."""

    turn: tuple[float, ...]  # its matrix without the move
    size: tuple[float, ...]  # its width, height and unit
    images: dict[int, QImage] = field(default_factory=dict)  # by the step within the pixel
    is_possible: bool = True
    left: int = 0  # from the pixel of the item's centre
    top: int = 0
    width: int = 0
    height: int = 0


class _Lack(NamedTuple):
    sheet: _Sheet
    placed: Placed
    step: int


class Sprites:
    """Those of one window."""

    def __init__(self, most_bytes: int = _MOST_BYTES) -> None:
        self.memory = 0
        self._most_bytes, self._frames = most_bytes, 0
        self._sheets: WeakSet[_Sheet] = WeakSet()

    def paint(self, painter: QPainter, crowd: list[Placed], draw: Draw, inked: Inked) -> None:
        """An item that has no sprite is drawn. One that turns or fades never gets any."""
        ratio = painter.device().devicePixelRatioF()
        to_device, is_on_device = QTransform.fromScale(1 / ratio, 1 / ratio), False
        steps_across, steps_down, key = ratio * _ACROSS, ratio * _DOWN, f"sprites at {ratio}"
        firsts, laters = list[_Lack](), list[_Lack]()
        most_firsts, most_laters = ceil(_FIRSTS * len(crowd)), ceil(_LATERS * len(crowd))
        for placed in crowd:
            matrix, cache = placed.matrix, placed.item.cache
            sheet = cache.get(key)
            if sheet is None or sheet.turn != matrix[:4] or sheet.size != placed[2:5]:
                cache[key] = _Sheet(matrix[:4], placed[2:5])
            elif sheet.is_possible and placed.window is WHOLE:
                x, y = floor(matrix.e * steps_across + 0.5), floor(matrix.f * steps_down + 0.5)
                step, images = y % _DOWN * _ACROSS + x % _ACROSS, sheet.images
                if images:
                    if step not in images:
                        if len(laters) < most_laters:
                            laters.append(_Lack(sheet, placed, step))
                        step = next(iter(images))
                        x, y = x - step % _ACROSS + _ACROSS // 2, y - step // _ACROSS + _DOWN // 2
                    if not is_on_device:
                        painter.setTransform(to_device)
                        is_on_device = True
                    painter.drawImage(x // _ACROSS + sheet.left, y // _DOWN + sheet.top, images[step])
                    continue
                if len(firsts) < most_firsts:
                    firsts.append(_Lack(sheet, placed, step))
            draw(painter, placed)
            is_on_device = False
        self._count_now_and_then()
        self._make(firsts, self._most_bytes, painter, draw, inked)
        self._make(laters, self._most_bytes // 2, painter, draw, inked)

    def _count_now_and_then(self) -> None:
        self._frames += 1
        if not self._frames % _FRAMES_A_COUNT:
            self.memory = sum(4 * sheet.width * sheet.height * len(sheet.images) for sheet in self._sheets)

    def _make(self, lacks: list[_Lack], most_bytes: int, like: QPainter, draw: Draw, inked: Inked) -> None:
        for sheet, placed, step in lacks:
            if self.memory >= most_bytes:
                return
            if sheet.images or _measure(sheet, placed, inked(placed), like.device().devicePixelRatioF()):
                image = sheet.images[step] = _drawn(sheet, placed, step, like, draw)
                self.memory += image.sizeInBytes()
                self._sheets.add(sheet)


def _measure(sheet: _Sheet, placed: Placed, inked: QRectF | None, ratio: float) -> bool:
    """Gives the sheet its area, if the item can be kept."""
    sheet.is_possible = False
    if inked is not None:
        a, b, c, d = (each * ratio / PIXELS_PER_UNIT for each in placed.matrix[:4])
        area = QTransform(a, b, c, d, 0, 0).mapRect(inked)
        if (area.width() + 2) * (area.height() + 2) <= _MOST_PIXELS:
            # With room for a hairline, and for the step.
            whole = area.adjusted(-1, -1, 2, 2).toAlignedRect()
            sheet.left, sheet.top, sheet.width, sheet.height = (
                whole.x(),
                whole.y(),
                whole.width(),
                whole.height(),
            )
            sheet.is_possible = True
    return sheet.is_possible


def _drawn(sheet: _Sheet, placed: Placed, step: int, like: QPainter, draw: Draw) -> QImage:
    image = QImage(sheet.width, sheet.height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    (down, across), ratio = divmod(step, _ACROSS), like.device().devicePixelRatioF()
    a, b, c, d = (each * ratio for each in placed.matrix[:4])
    matrix = Matrix(a, b, c, d, across / _ACROSS - sheet.left, down / _DOWN - sheet.top)
    with QPainter(image) as painter:
        painter.setRenderHints(like.renderHints())
        draw(painter, placed._replace(matrix=matrix))
    return image
