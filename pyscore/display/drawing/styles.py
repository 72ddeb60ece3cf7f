"""An item's colours, pen, brush and font, as Qt objects."""

import re
import unicodedata

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPen

from pyscore.display.drawing.dark_mode import darkened
from pyscore.layout import Item, Point
from pyscore.scene import PIXELS_PER_UNIT

_PEN_STYLES = {
    "dash": Qt.PenStyle.DashLine,
    "dot": Qt.PenStyle.DotLine,
    "dashDot": Qt.PenStyle.DashDotLine,
    "dashDotDot": Qt.PenStyle.DashDotDotLine,
}
_BRUSH_STYLES = {
    "none": Qt.BrushStyle.NoBrush,
    "hor": Qt.BrushStyle.HorPattern,
    "ver": Qt.BrushStyle.VerPattern,
    "cross": Qt.BrushStyle.CrossPattern,
    "bdiag": Qt.BrushStyle.BDiagPattern,
    "fdiag": Qt.BrushStyle.FDiagPattern,
    "diagCross": Qt.BrushStyle.DiagCrossPattern,
    **{f"dense{level}": getattr(Qt.BrushStyle, f"Dense{level}Pattern") for level in range(1, 8)},
}
WIDEST_PEN = 10_000
_THINNEST_DASHED_PEN = 0.25  # dashes scale with the pen, so a thinner pen would have millions

# Text is set at one size and then scaled, so that no size is too small to be even or too large to draw.
BASE_FONT_SIZE = 64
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


def colour_of(item: Item, key: str = "color") -> QColor:
    return darkened(written_colour(item, key)) if item.is_dark else written_colour(item, key)


def written_colour(item: Item, key: str = "color") -> QColor:
    red, green, blue, alpha = (min(max(int(channel), 0), 255) for channel in item.values[key])
    return QColor(red, green, blue, alpha)


def brush_of(item: Item) -> QBrush:
    return QBrush(colour_of(item), _BRUSH_STYLES.get(item.word("brushStyle"), Qt.BrushStyle.SolidPattern))


def pen_of(item: Item, colour_key: str = "penColor") -> QPen:
    width = min(item.number("penWidth"), WIDEST_PEN)
    if width <= 0:
        return QPen(Qt.PenStyle.NoPen)
    style = _PEN_STYLES.get(item.word("penStyle")) if width >= _THINNEST_DASHED_PEN else None
    colour = colour_of(item, colour_key)
    return QPen(
        colour, width, style or Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin
    )


def clean_text(text: str) -> str:
    """Drops control characters, and joins accents to their letters, which Qt then sets better."""
    return unicodedata.normalize("NFC", _NOT_IN_XML.sub("", text))


def font_of(item: Item) -> QFont:
    if "font" not in item.cache:
        font = item.cache["font"] = QFont()
        font.setFamilies([_NOT_IN_A_FAMILY.sub("", item.word("fontFamily")), "Carlito", "Calibri"])
        font.setStyleHint(QFont.StyleHint.SansSerif)
        font.setPixelSize(BASE_FONT_SIZE)
        font.setWeight(_WEIGHTS.get(item.word("fontWeight"), QFont.Weight.Normal))
        font.setStyle(_STYLES.get(item.word("fontStyle"), QFont.Style.StyleNormal))
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    found: QFont = item.cache["font"]
    return found


def font_scale(item: Item) -> float:
    return item.number("fontSize") / BASE_FONT_SIZE / PIXELS_PER_UNIT


def measure_plain(item: Item, text: str) -> Point:
    box = QFontMetricsF(font_of(item)).boundingRect(QRectF(), TEXT_FLAGS, clean_text(text))
    return box.width() * font_scale(item), box.height() * font_scale(item)
