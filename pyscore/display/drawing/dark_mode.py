"""The dark mode. Light and dark change places and hues stay, so paper turns black and red stays red."""

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage

_BRIGHTEST = 225 / 255  # pure white dazzles in a dark hall
# This matches tags and style sheets, and not the text between tags.
_SVG_MARKUP = re.compile(r"<style\b.*?(?:</style>|\Z)|<[^<>]*>", re.DOTALL | re.IGNORECASE)
_SVG_COLOUR = re.compile(
    r"""\b((?:fill|stroke|color|bgcolor|background)\s*(?:=\s*["']?|:)\s*)(rgb\([^)<>]*\)|#?\w+)"""
)
_SVG_ROOT = re.compile(r"<svg\b(?![^>]*\sfill=)")
_CHANNELS = re.compile(r"\d+")


def is_light(colour: QColor) -> bool:
    return colour.lightness() > 127 or colour.alpha() < 128  # a window is white behind its scene


def darkened(colour: QColor) -> QColor:
    return QColor(*_darkened(colour.red(), colour.green(), colour.blue()), colour.alpha())


@lru_cache(maxsize=1024)  # called for every text and page at every frame
def _darkened(*channels: int) -> tuple[int, int, int]:
    red, green, blue = darkened_channels(np.array(channels) / 255) * 255
    return round(red), round(green), round(blue)


def darkened_channels(channels: NDArray[np.float64]) -> NDArray[np.float64]:
    """`channels` has three rows, for red, green and blue, with values from 0 to 1."""
    exchanged: NDArray[np.float64] = channels + 1 - channels.max(axis=0) - channels.min(axis=0)
    return exchanged * _BRIGHTEST


def darkened_markup(markup: str) -> str:
    """Darkens the colours that SVG or HTML names."""

    def swap(found: re.Match[str]) -> str:
        channels = [min(int(each[:4]), 255) for each in _CHANNELS.findall(found[2])]
        colour = QColor(*channels) if found[2].startswith("rgb(") and len(channels) == 3 else QColor(found[2])
        return found[1] + darkened(colour).name() if colour.isValid() and colour.alpha() else found[0]

    return _SVG_MARKUP.sub(lambda tag: _SVG_COLOUR.sub(swap, tag[0]), markup)


def darkened_svg(svg: str) -> str:
    swapped = darkened_markup(svg)
    ink = darkened(QColor(Qt.GlobalColor.black)).name()  # for elements that name no colour
    return _SVG_ROOT.sub(f'<svg fill="{ink}"', swapped, count=1)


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
