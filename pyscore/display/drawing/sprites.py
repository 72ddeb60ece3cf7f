"""In a crowded window, small items are cached as sprites, which Qt copies several times faster than it draws.

An item gradually gets a sprite for each quarter of a pixel across and each half down, so that it still moves
smoothly. Until then, its first sprite stands in, on the nearest whole pixel.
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

CROWD = 250  # items; a frame with fewer is fast enough without sprites
_ACROSS, _DOWN = 4, 2
_MOST_PIXELS = 128 * 128  # of one sprite
_MOST_BYTES = 96 << 20  # of all sprites; above half of this, only items' first sprites are made
# The shares of a crowd that may get a sprite in one frame, so that no frame pays for them all.
_FIRST_SPRITES, _LATER_SPRITES = 0.08, 0.01
_FRAMES_PER_COUNT = 60  # the memory is recounted, since items drop their sprites as they change

Draw = Callable[[QPainter, Placed], None]  # paints an item at its matrix
Bounds = Callable[[Placed], QRectF | None]  # in the item's own pixels; None if it can have no sprite


@dataclass(slots=True, eq=False, weakref_slot=True)
class _SpriteSet:
    """The sprites of one item. The set is in the item's cache, so a change of appearance drops it."""

    a: float  # a, b, c and d are the item's matrix without its translation
    b: float
    c: float
    d: float
    width: float
    height: float
    unit: float
    area: QRect | None = None  # relative to the pixel of the item's centre
    is_possible: bool = True
    memory: int = 0
    # For each position within a pixel: left, top, the sprite, and whether it is only a stand-in.
    sprites: list[tuple[int, int, QPixmap, bool]] = field(default_factory=list)


class _Missing(NamedTuple):
    sprite_set: _SpriteSet
    placed: Placed
    step: int


class Sprites:
    """The sprites of one window."""

    def __init__(self, most_bytes: int = _MOST_BYTES) -> None:
        self.memory = 0
        self._most_bytes, self._frames = most_bytes, 0
        self._sprite_sets: WeakSet[_SpriteSet] = WeakSet()

    def paint(self, painter: QPainter, crowd: list[Placed], draw: Draw, bounds: Bounds) -> None:
        """Copies each item's sprite, or else draws the item.

        An item that keeps turning or fading gets none.
        """
        ratio = painter.device().devicePixelRatioF()
        to_device, is_on_device = QTransform.fromScale(1 / ratio, 1 / ratio), False
        steps_across, steps_down, key = ratio * _ACROSS, ratio * _DOWN, sys.intern(f"sprites at {ratio}")
        firsts, laters = list[_Missing](), list[_Missing]()
        copy, smoothing = painter.drawPixmap, painter.renderHints()
        most_firsts, most_laters = ceil(_FIRST_SPRITES * len(crowd)), ceil(_LATER_SPRITES * len(crowd))
        for placed in crowd:
            item, matrix, width, height, unit, clip = placed[:]  # a plain tuple unpacks faster
            a, b, c, d, e, f = matrix[:]
            sprite_set = item.cache.get(key)
            if (
                sprite_set is None
                or not (a == sprite_set.a and b == sprite_set.b and c == sprite_set.c and d == sprite_set.d)
                or not (width == sprite_set.width and height == sprite_set.height and unit == sprite_set.unit)
            ):
                item.cache[key] = _SpriteSet(a, b, c, d, width, height, unit)
            elif clip is WHOLE:
                x, y = floor(e * steps_across + 0.5), floor(f * steps_down + 0.5)
                step = y % _DOWN * _ACROSS + x % _ACROSS
                if sprite_set.sprites:
                    left, top, sprite, is_stand_in = sprite_set.sprites[step]
                    if is_stand_in and len(laters) < most_laters:
                        laters.append(_Missing(sprite_set, placed, step))
                    if not is_on_device:
                        painter.setTransform(to_device)
                        painter.setRenderHints(smoothing, False)  # smoothing makes Qt copy more slowly
                        is_on_device = True
                    copy(x // _ACROSS + left, y // _DOWN + top, sprite)
                    continue
                if sprite_set.is_possible and len(firsts) < most_firsts:
                    firsts.append(_Missing(sprite_set, placed, step))
            if is_on_device:
                painter.setRenderHints(smoothing)
                is_on_device = False
            draw(painter, placed)
        painter.setRenderHints(smoothing)
        self._recount_memory()
        self._make(firsts, self._most_bytes, painter, draw, bounds)
        self._make(laters, self._most_bytes // 2, painter, draw, bounds)

    def _recount_memory(self) -> None:
        self._frames += 1
        if not self._frames % _FRAMES_PER_COUNT:
            self.memory = sum(sprite_set.memory for sprite_set in self._sprite_sets)

    def _make(
        self, missing: list[_Missing], most_bytes: int, like: QPainter, draw: Draw, bounds: Bounds
    ) -> None:
        ratio = like.device().devicePixelRatioF()
        for sprite_set, placed, step in missing:
            if self.memory >= most_bytes:
                return
            area = sprite_set.area = sprite_set.area or _area_of(placed, bounds(placed), ratio)
            if area is None:
                sprite_set.is_possible = False
                continue
            sprite = _drawn(area, placed, step, like, draw)
            sprite_set.sprites = sprite_set.sprites or _stand_ins(area, sprite, step)
            sprite_set.sprites[step] = area.x(), area.y(), sprite, False
            sprite_set.memory += (size := 4 * area.width() * area.height())
            self.memory += size
            self._sprite_sets.add(sprite_set)


def _area_of(placed: Placed, bounds: QRectF | None, ratio: float) -> QRect | None:
    if bounds is None:
        return None
    a, b, c, d = (each * ratio / PIXELS_PER_UNIT for each in placed.matrix[:4])
    area = QTransform(a, b, c, d, 0, 0).mapRect(bounds).adjusted(0, 0, 1 - 1 / _ACROSS, 1 - 1 / _DOWN)
    return area.toAlignedRect() if (area.width() + 1) * (area.height() + 1) <= _MOST_PIXELS else None


def _stand_ins(area: QRect, sprite: QPixmap, step: int) -> list[tuple[int, int, QPixmap, bool]]:
    """Fills every step with the one sprite that exists, moved to the nearest whole pixel."""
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
