"""Blur, tint and shadow, applied to the pixels of one item."""

import math

from PIL import Image, ImageFilter, ImageOps
from PySide6.QtGui import QImage

from pyscore.scene import Values

_WIDEST = 400  # pixels


def spread_of(effect: Values) -> int:
    """How many pixels the effect reaches beyond the item."""
    match effect:
        case ["blur", int(radius), _]:
            return math.ceil(3 * _deviation(radius))
        case ["shadow", int(dx), int(dy), *_, int(radius)]:
            return min(max(abs(dx), abs(dy)), _WIDEST) + math.ceil(3 * _deviation(radius))
    return 0


def apply_effect(effect: Values, image: QImage) -> QImage:
    straight = image.convertToFormat(QImage.Format.Format_RGBA8888)
    picture = Image.frombytes("RGBA", (straight.width(), straight.height()), bytes(straight.constBits()))
    match effect:
        case ["blur", int(radius), _]:
            # The blur is premultiplied, or the black of transparent pixels would seep in.
            picture = (
                picture.convert("RGBa").filter(ImageFilter.GaussianBlur(_deviation(radius))).convert("RGBA")
            )
        case ["colorize", float(strength), *colour]:
            tinted = ImageOps.colorize(picture.convert("L"), _channels(colour), "white").convert("RGBA")
            tinted.putalpha(picture.getchannel("A"))
            picture = Image.blend(picture, tinted, min(max(strength, 0.0), 1.0))
        case ["shadow", int(dx), int(dy), *colour, int(radius)]:
            picture = Image.alpha_composite(_shadow(picture, dx, dy, _channels(colour), radius), picture)
    data = picture.tobytes()
    result = QImage(data, picture.width, picture.height, QImage.Format.Format_RGBA8888)
    return result.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def _shadow(picture: Image.Image, dx: int, dy: int, colour: tuple[int, ...], radius: int) -> Image.Image:
    cover = Image.new("L", picture.size)
    if max(abs(dx), abs(dy)) <= _WIDEST:
        cover.paste(colour[3], (dx, dy), picture.getchannel("A"))
    shadow = Image.new("RGBA", picture.size, colour)
    shadow.putalpha(cover.filter(ImageFilter.GaussianBlur(_deviation(radius))))
    return shadow


def _deviation(radius: int) -> float:
    return min(max(radius, 0), _WIDEST) / 3


def _channels(colour: list[int | float | str]) -> tuple[int, ...]:
    return tuple(min(max(int(channel), 0), 255) for channel in colour)
