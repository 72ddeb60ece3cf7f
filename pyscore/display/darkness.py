"""The dark mode. Light and dark change places and hues stay, so paper turns black and red stays red."""

import re

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage

_BRIGHTEST = 225  # pure white dazzles in a dark hall
_SVG_COLOUR = re.compile(
    r"""(?<![\w-])((?:fill|stroke|color|stop-color)\s*(?:=\s*["']|:)\s*)(#?\w+|rgb\([^)<>]*\))"""
)
_SVG_ROOT = re.compile(r"<svg\b(?![^>]*\sfill=)")
_CHANNELS = re.compile(r"\d+")


def is_light(colour: QColor) -> bool:
    return colour.lightness() > 127 or colour.alpha() < 128  # a window is white behind its scene


def darkened(colour: QColor) -> QColor:
    channels = colour.red(), colour.green(), colour.blue()
    shift = 255 - max(channels) - min(channels)
    red, green, blue = ((channel + shift) * _BRIGHTEST // 255 for channel in channels)
    return QColor(red, green, blue, colour.alpha())


def darkened_svg(svg: str) -> str:
    def swap(found: re.Match[str]) -> str:
        channels = [min(int(each[:4]), 255) for each in _CHANNELS.findall(found[2])]
        colour = QColor(*channels) if found[2].startswith("rgb(") and len(channels) == 3 else QColor(found[2])
        return found[1] + darkened(colour).name() if colour.isValid() and colour.alpha() else found[0]

    ink = darkened(QColor(Qt.GlobalColor.black)).name()  # for what names no colour
    return _SVG_ROOT.sub(f'<svg fill="{ink}"', _SVG_COLOUR.sub(swap, svg), count=1)


def darkened_image(image: QImage) -> QImage:
    """A scan of a page is inverted. A photograph is left as it is."""
    sample = image.scaled(64, 64).convertToFormat(QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(sample.constBits(), np.uint8).reshape(-1, 4)
    darkest, lightest, is_clear = pixels[:, :3].min(axis=1), pixels[:, :3].max(axis=1), pixels[:, 3] < 128
    is_paper, is_grey = is_clear | (darkest > 190), is_clear | (lightest - darkest < 48)
    if is_paper.mean() < 0.6 or is_grey.mean() < 0.9:
        return image
    inverted = image.convertToFormat(QImage.Format.Format_ARGB32).copy()
    inverted.invertPixels()
    return inverted
