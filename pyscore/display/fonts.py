"""Fonts, and the size of text in them."""

import re
import unicodedata

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF

from pyscore.layout import Item, Point
from pyscore.scene import PIXELS_PER_UNIT

# Text is set at one size and then scaled, so that no size is too small to be even or too large to draw.
SET_SIZE = 64
TEXT_FLAGS = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextExpandTabs | Qt.TextFlag.TextDontClip

_WEIGHTS = {
    "light": QFont.Weight.Light,
    "demibold": QFont.Weight.DemiBold,
    "bold": QFont.Weight.Bold,
    "black": QFont.Weight.Black,
}
_STYLES = {"italic": QFont.Style.StyleItalic, "oblique": QFont.Style.StyleOblique}
# Qt writes the family into an SVG file unescaped, and text with characters that XML cannot hold.
_NOT_IN_A_FAMILY = re.compile(r"[^\w .+-]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def legible(text: str) -> str:
    """An accent that is written apart from its letter would be set less well."""
    return unicodedata.normalize("NFC", _NOT_IN_XML.sub("", text))


def font_of(item: Item) -> QFont:
    if "font" not in item.cache:
        font = item.cache["font"] = QFont()
        font.setFamilies([_NOT_IN_A_FAMILY.sub("", item.word("fontFamily")), "Carlito", "Calibri"])
        font.setStyleHint(QFont.StyleHint.SansSerif)
        font.setPixelSize(SET_SIZE)
        font.setWeight(_WEIGHTS.get(item.word("fontWeight"), QFont.Weight.Normal))
        font.setStyle(_STYLES.get(item.word("fontStyle"), QFont.Style.StyleNormal))
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    found: QFont = item.cache["font"]
    return found


def units_per_set_pixel(item: Item) -> float:
    return item.number("fontSize") / SET_SIZE / PIXELS_PER_UNIT


def measure_plain(item: Item, text: str) -> Point:
    box = QFontMetricsF(font_of(item)).boundingRect(QRectF(), TEXT_FLAGS, legible(text))
    return box.width() * units_per_set_pixel(item), box.height() * units_per_set_pixel(item)
