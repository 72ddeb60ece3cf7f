"""The conductor's table of displays."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from pyscore.features.ensemble.roster import AWAITED, BEHIND, GONE, MOST_SEATS, PRESENT
from pyscore.net import display_protocol as protocol
from pyscore.scene import Values
from pyscore.script import Atom
from pyscore.viewer import Viewer

_HEADINGS = ("Display", "State", "Address", "Part", "Round trip", "Clock error", "Offset")
_TINTS = {BEHIND: QColor(240, 170, 0, 90), GONE: QColor(230, 40, 40, 90), AWAITED: QColor(128, 128, 128, 60)}
_NO_RIGHT = "Only the service's own machine, or one that --allow lists, may see the displays."


class StatusWindow(QWidget):
    def __init__(self, viewer: Viewer) -> None:
        super().__init__()
        self._viewer = viewer
        self._rows: list[Values] = []
        self._offered: list[str] = []
        self.setWindowTitle("Displays - pyscore")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.resize(760, 300)
        table = self._table = QTableWidget(0, len(_HEADINGS))
        table.setHorizontalHeaderLabels(_HEADINGS)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.verticalHeader().hide()
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self._summary, self._parts = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True), QComboBox()
        self._parts.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        assign, flash = QPushButton("&Assign"), QPushButton("&Flash")
        assign.clicked.connect(lambda: self._order(self._selected(), "part", self._parts.currentData() or ""))
        flash.clicked.connect(lambda: self._order(self._selected() or ["*"], "flash"))
        column, line = QVBoxLayout(self), QHBoxLayout()
        column.addWidget(table)
        column.addLayout(line)
        line.addWidget(self._summary, 1)
        for widget in (self._parts, assign, flash):
            line.addWidget(widget)

    def showEvent(self, _: QShowEvent) -> None:
        self._viewer.watch_roster(True)

    def hideEvent(self, _: QHideEvent) -> None:
        self._viewer.watch_roster(False)

    def refresh(self) -> None:
        viewer = self._viewer
        may_see = viewer.is_live and viewer.joined and viewer.joined.welcome.may_command
        rows = [row for row in viewer.roster[:MOST_SEATS] if len(row) == len(_HEADINGS)] if may_see else []
        count = f"{sum(row[1] == PRESENT for row in rows)} of {len(rows)} present"
        self._summary.setText(
            count if may_see else _NO_RIGHT if viewer.is_live else "Looking for the service..."
        )
        self._table.setRowCount(len(rows))
        for index, row in enumerate(rows):
            if self._rows[index : index + 1] != [row]:
                self._show_row(index, row)
        self._rows = rows
        if (parts := viewer.playback.replica.parts) != self._offered:
            self._offered = parts
            self._parts.clear()
            for part in (*parts, ""):
                self._parts.addItem(part or "No part", part)

    def _show_row(self, index: int, row: Values) -> None:
        is_timed = row[1] in (PRESENT, BEHIND) and row[4] != 0
        times = (f"{sign}{value} ms" * is_timed for sign, value in zip(("", "≤ ", ""), row[4:], strict=True))
        for column, text in enumerate((*row[:4], *times)):
            if not (cell := self._table.item(index, column)):
                self._table.setItem(index, column, cell := QTableWidgetItem())
            cell.setText(str(text))
            cell.setBackground(_TINTS.get(str(row[1]), QColor(0, 0, 0, 0)))

    def _selected(self) -> list[Atom]:
        return [self._rows[each.row()][0] for each in self._table.selectionModel().selectedRows()]

    def _order(self, names: list[Atom], *order: Atom) -> None:
        for name in names:
            self._viewer.send(protocol.CONDUCT, name, *order)
