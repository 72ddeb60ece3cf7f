"""The list from which a player picks a service, a scene or a part."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from pyscore.display.questions import Question

_HEADINGS = {"service": "Which service?", "scene": "Which scene?", "part": "Which part?"}
_NONE = {"scene": "All of them", "part": "No part of my own"}
_STYLE = """
QListWidget { background: #202228; color: #dcdee4; font-size: 20px; border: 1px solid #60646e; outline: 0; }
QListWidget::item { padding: 7px 16px; }
QListWidget::item:selected { background: #2f6fd0; color: white; }
QListWidget::item:disabled { color: #9094a0; }
"""
_WIDTH, _MARGIN = 380, 8
_ANSWER = Qt.ItemDataRole.UserRole


class Chooser(QListWidget):
    def __init__(
        self,
        window: QWidget,
        answer: Callable[[str, str], None],
        dismiss: Callable[[], None],
        hold: Callable[[], None],
    ) -> None:
        super().__init__(window)
        self._window, self._answer, self._dismiss, self._hold = window, answer, dismiss, hold
        self._questions: Sequence[Question] = ()
        self.setStyleSheet(_STYLE)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._pick)
        self.hide()

    def put(self, questions: Sequence[Question]) -> None:
        """With none, it goes away."""
        if questions != self._questions:
            self._questions = questions
            self._fill()
            self.setVisible(bool(questions))
            (self if questions else self._window).setFocus()
        if questions:
            room = self._window.rect().adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
            self.resize(
                min(_WIDTH, room.width()), min(self.sizeHintForRow(0) * self.count() + 4, room.height())
            )
            self.move(room.center() - self.rect().center())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Any other key is the score's."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._pick(self.currentItem())
        elif event.key() == Qt.Key.Key_Escape:
            self._dismiss()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._hold()
            super().keyPressEvent(event)
        else:
            event.ignore()

    def _fill(self) -> None:
        """The row that was marked stays so, for the list may grow just as a player presses Enter."""
        marked = self.currentItem().data(_ANSWER) if self.currentItem() else None
        self.clear()
        rows = []
        for what, options, present in self._questions:
            QListWidgetItem(_HEADINGS[what], self).setFlags(Qt.ItemFlag.NoItemFlags)
            for option in options:
                rows.append(
                    row := QListWidgetItem((option or _NONE[what]) + "  •" * (option == present), self)
                )
                row.setData(_ANSWER, f"{what} {option}")
        if rows:
            self.setCurrentItem(next((row for row in rows if row.data(_ANSWER) == marked), rows[0]))

    def _pick(self, row: QListWidgetItem | None) -> None:
        if row and row.data(_ANSWER):
            what, _, option = row.data(_ANSWER).partition(" ")
            self._answer(what, option)
