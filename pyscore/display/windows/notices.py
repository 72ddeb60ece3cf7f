"""What a window says over its scene: that the link is down, or whose screen this is."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from pyscore.layout import Item
from pyscore.viewer import Viewer

_BACKGROUND, _TEXT, _FLASH = QColor(32, 34, 40), QColor(220, 222, 228), QColor(255, 196, 0)
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
_PADDING = 6
_LONGEST = 300


def notice_for(viewer: Viewer, scene: Item | None, sought: str) -> str:
    if viewer.is_live:
        if not scene:
            return f"Waiting for the scene {viewer.scene}".strip() + "..."
        if viewer.playback.contents.is_full:
            return "The score's images take too much memory, and some are left out."
        parts = viewer.playback.replica.parts
        if viewer.part and viewer.part not in parts:
            return f"The score has no part {viewer.part}; it has: {', '.join(parts) or 'none'}."[:_LONGEST]
        return ""
    if viewer.refusal:
        return f"This display cannot join: {viewer.refusal[:_LONGEST]}."
    if viewer.joined:
        return f"Lost {viewer.joined.found.name}. Looking for it..."
    return viewer.link.zeroconf_error or f"Looking for {sought}..."


def paint_waiting(painter: QPainter, area: QRectF, notice: str) -> None:
    painter.fillRect(area, _BACKGROUND)
    painter.setPen(_TEXT)
    painter.drawText(area, _CENTRED, notice)


def paint_warning(painter: QPainter, area: QRectF, notice: str) -> None:
    """The warning is small and in a corner, since the player is still reading."""
    margins = (_PADDING, _PADDING, -_PADDING, -_PADDING)
    corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
    box = QFontMetricsF(painter.font()).boundingRect(area.adjusted(*margins), corner, notice)
    painter.fillRect(box.adjusted(*(-side for side in margins)), _BACKGROUND)
    painter.setPen(_FLASH)
    painter.drawText(box, corner, notice)


def paint_flash(painter: QPainter, area: QRectF, name: str) -> None:
    font = QFont(painter.font())
    font.setPixelSize(100)
    fitting = 90 * area.width() / max(QFontMetricsF(font).horizontalAdvance(name), 1)
    font.setPixelSize(max(int(min(fitting, area.height() / 5)), 1))
    band = QRectF(area.left(), area.center().y() - area.height() / 6, area.width(), area.height() / 3)
    painter.fillRect(band, _FLASH)
    painter.setFont(font)
    painter.setPen(_BACKGROUND)
    painter.drawText(band, Qt.AlignmentFlag.AlignCenter, name)
