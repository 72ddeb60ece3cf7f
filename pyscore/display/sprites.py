"""In a crowded window, small items are kept as pixels, which are copied several times faster than drawn.

An item comes to have a sprite for each quarter of a pixel across and each half down, so that it still
glides. Until then, its first sprite stands in, on the nearest whole pixel.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from math import ceil, floor
from typing import NamedTuple
from weakref import WeakSet

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap, QTransform

from pyscore.layout import WHOLE, Matrix, Placed
from pyscore.scene import PIXELS_PER_UNIT

CROWD = 250  # items; fewer are drawn afresh in good time
_ACROSS, _DOWN = 4, 2
_MOST_PIXELS = 128 * 128  # of one sprite
_MOST_BYTES = 96 << 20  # of all; beyond half of this, only first sprites are made
# The shares of a crowd that may get a sprite in one frame, so that no frame pays for them all.
_FIRSTS, _LATERS = 0.08, 0.01
_FRAMES_A_COUNT = 60  # of the memory, which items free as they change or go

Draw = Callable[[QPainter, Placed], None]  # paints an item at its matrix
Inked = Callable[[Placed], QRectF | None]  # all that it inks, in its own pixels; None if it cannot be kept


@dataclass(slots=True, eq=False, weakref_slot=True)
class _Sheet:
    """The sprites of one item. It lies in the item's cache, and so goes when its look changes."""

    a: float  # with the next three, its matrix without the move
    b: float
    c: float
    d: float
    width: float
    height: float
    unit: float
    area: QRect | None = None  # from the pixel of the item's centre
    is_possible: bool = True
    memory: int = 0
    # For each step within a pixel: left, top, a sprite, and whether that only stands in.
    stamps: list[tuple[int, int, QPixmap, bool]] = field(default_factory=list)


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
        steps_across, steps_down, key = ratio * _ACROSS, ratio * _DOWN, sys.intern(f"sprites at {ratio}")
        firsts, laters = list[_Lack](), list[_Lack]()
        copy, smoothing = painter.drawPixmap, painter.renderHints()
        most_firsts, most_laters = ceil(_FIRSTS * len(crowd)), ceil(_LATERS * len(crowd))
        for placed in crowd:
            item, matrix, width, height, unit, window = placed[:]  # a plain tuple unpacks faster
            a, b, c, d, e, f = matrix[:]
            sheet = item.cache.get(key)
            if (
                sheet is None
                or not (a == sheet.a and b == sheet.b and c == sheet.c and d == sheet.d)
                or not (width == sheet.width and height == sheet.height and unit == sheet.unit)
            ):
                item.cache[key] = _Sheet(a, b, c, d, width, height, unit)
            elif window is WHOLE:
                x, y = floor(e * steps_across + 0.5), floor(f * steps_down + 0.5)
                step = y % _DOWN * _ACROSS + x % _ACROSS
                if sheet.stamps:
                    left, top, sprite, stands_in = sheet.stamps[step]
                    if stands_in and len(laters) < most_laters:
                        laters.append(_Lack(sheet, placed, step))
                    if not is_on_device:
                        painter.setTransform(to_device)
                        painter.setRenderHints(smoothing, False)  # or Qt takes a slower way to copy
                        is_on_device = True
                    copy(x // _ACROSS + left, y // _DOWN + top, sprite)
                    continue
                if sheet.is_possible and len(firsts) < most_firsts:
                    firsts.append(_Lack(sheet, placed, step))
            if is_on_device:
                painter.setRenderHints(smoothing)
                is_on_device = False
            draw(painter, placed)
        painter.setRenderHints(smoothing)
        self._count_now_and_then()
        self._make(firsts, self._most_bytes, painter, draw, inked)
        self._make(laters, self._most_bytes // 2, painter, draw, inked)

    def _count_now_and_then(self) -> None:
        self._frames += 1
        if not self._frames % _FRAMES_A_COUNT:
            self.memory = sum(sheet.memory for sheet in self._sheets)

    def _make(self, lacks: list[_Lack], most_bytes: int, like: QPainter, draw: Draw, inked: Inked) -> None:
        ratio = like.device().devicePixelRatioF()
        for sheet, placed, step in lacks:
            if self.memory >= most_bytes:
                return
            area = sheet.area = sheet.area or _area_of(placed, inked(placed), ratio)
            if area is None:
                sheet.is_possible = False
                continue
            sprite = _drawn(area, placed, step, like, draw)
            sheet.stamps = sheet.stamps or _standing_in(area, sprite, step)
            sheet.stamps[step] = area.x(), area.y(), sprite, False
            sheet.memory += (size := 4 * area.width() * area.height())
            self.memory += size
            self._sheets.add(sheet)


def _area_of(placed: Placed, inked: QRectF | None, ratio: float) -> QRect | None:
    if inked is None:
        return None
    a, b, c, d = (each * ratio / PIXELS_PER_UNIT for each in placed.matrix[:4])
    area = QTransform(a, b, c, d, 0, 0).mapRect(inked).adjusted(0, 0, 1 - 1 / _ACROSS, 1 - 1 / _DOWN)
    return area.toAlignedRect() if (area.width() + 1) * (area.height() + 1) <= _MOST_PIXELS else None


def _standing_in(area: QRect, sprite: QPixmap, step: int) -> list[tuple[int, int, QPixmap, bool]]:
    """For every step, the sprite of this one on the nearest pixel."""
    left, top = area.x(), area.y()
    own_down, own_across = divmod(step, _ACROSS)
    return [
        (left + round((across - own_across) / _ACROSS), top + round((down - own_down) / _DOWN), sprite, True)
        for down in range(_DOWN)
        for across in range(_ACROSS)
    ]


def _drawn(area: QRect, placed: Placed, step: int, like: QPainter, draw: Draw) -> QPixmap:
    sprite = QPixmap(area.size())
    sprite.fill(Qt.GlobalColor.transparent)
    (down, across), ratio = divmod(step, _ACROSS), like.device().devicePixelRatioF()
    a, b, c, d = (each * ratio for each in placed.matrix[:4])
    matrix = Matrix(a, b, c, d, across / _ACROSS - area.x(), down / _DOWN - area.y())
    with QPainter(sprite) as painter:
        painter.setRenderHints(like.renderHints())
        draw(painter, placed._replace(matrix=matrix))
    return sprite
