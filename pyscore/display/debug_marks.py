"""What an object's `debug` node shows: the cells of its maps, and its name."""

from fractions import Fraction

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from pyscore.display import fonts, paths
from pyscore.layout import Placed, all_cells

_TINTS = (QColor(0, 90, 220, 70), QColor(220, 60, 0, 70))
_INK = QColor(150, 0, 60)
_FLAGS = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextDontClip
_LETTER_HEIGHT = 12


def paint_debug_marks(painter: QPainter, placed: Placed) -> None:
    item, box = placed.item, paths.box_of(placed)
    font = QFont("Carlito")
    font.setPixelSize(_LETTER_HEIGHT)
    painter.setFont(font)
    painter.setPen(_INK)
    for cells in all_cells(item, fonts.measure_plain) if item.number("debugMap") else ():
        for index, cell in enumerate(cells):
            area = paths.part_of(box, *cell[:4])
            painter.fillRect(area, _TINTS[index % 2])
            if item.number("debugMap") == 2:
                painter.drawText(area, _FLAGS, str(Fraction(cell.start).limit_denominator(1 << 16)))
    if item.number("debugName"):
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
        painter.drawText(
            QRectF(box).translated(0, -1.3 * _LETTER_HEIGHT), _FLAGS, item.address.rpartition("/")[2]
        )
