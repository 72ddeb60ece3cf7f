"""An item's colours, pen and brush, as Qt has them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPen

from pyscore.display.darkness import darkened
from pyscore.layout import Item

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
_THINNEST_DASHED_PEN = 0.25  # dashes scale with the pen, and there would be millions


def colour_of(item: Item, key: str = "color") -> QColor:
    return darkened(written_colour(item, key)) if item.is_dark else written_colour(item, key)


def written_colour(item: Item, key: str = "color") -> QColor:
    red, green, blue, alpha = (min(max(int(channel), 0), 255) for channel in item.values[key])
    return QColor(red, green, blue, alpha)


def brush_of(item: Item) -> QBrush:
    return QBrush(colour_of(item), _BRUSH_STYLES.get(item.word("brushStyle"), Qt.BrushStyle.SolidPattern))


def pen_of(item: Item) -> QPen:
    width = min(item.number("penWidth"), WIDEST_PEN)
    if width <= 0:
        return QPen(Qt.PenStyle.NoPen)
    style = _PEN_STYLES.get(item.word("penStyle")) if width >= _THINNEST_DASHED_PEN else None
    colour = colour_of(item, "color" if item.kind == "line" else "penColor")
    return QPen(
        colour, width, style or Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin
    )
