"""The menus from which a player picks a service, a scene or a part, and what happens if nobody does."""

import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from pyscore.viewer import Viewer

TIMEOUT_SECONDS = 15.0  # a display may run unattended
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


class Menu(NamedTuple):
    what: str
    options: list[str]
    current: str | None = None

    @property
    def has_choice(self) -> bool:
        """With only one scene, "All of them" is not a second choice."""
        return len(self.options) > 1 + (self.what == "scene")


class Menus:
    """Decides which menus are open. Scenes and parts are asked for only on joining, never in mid-piece."""

    def __init__(
        self, viewer: Viewer, *, browses: bool, has_player: bool, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._viewer, self._has_player, self._clock = viewer, has_player, clock
        self._browses = browses
        self._service = ""
        self._to_ask = ["scene", "part"] if has_player else []
        self._deadline: float | None = None
        self._shows_all = False

    def open_menus(self) -> list[Menu]:
        viewer = self._viewer
        viewer.link.keeps_browsing = self._shows_all
        if self._shows_all:
            asked = map(self._menu, ["part", "scene", *["service"] * self._browses])
            worth_asking = [each for each in asked if each.has_choice or each.what == "service"]
            self._shows_all = bool(worth_asking)
            return worth_asking
        menu = self._service_menu() if self._browses and not self._service else self._scene_or_part_menu()
        if not menu:
            self._deadline = None
            return []
        self._deadline = self._deadline or self._clock() + TIMEOUT_SECONDS * self._has_player
        if self._clock() < self._deadline:
            return [menu]
        self.dismiss()
        if menu.what == "service":
            self._join(menu.options[0], is_guess=True)
        return []

    def toggle_all(self) -> None:
        self._shows_all = not self._shows_all

    def answer(self, what: str, option: str) -> None:
        self._viewer.settings.choose(what, option)
        self._shows_all, self._deadline = False, None
        if what == "service":
            self._join(option, is_guess=True)

    def dismiss(self) -> None:
        if not self._shows_all and self._viewer.is_live:
            self._to_ask = self._to_ask[1:]
        self._shows_all, self._deadline = False, None

    def cancel_timeout(self) -> None:
        """A player has touched the menu, so it waits for their answer."""
        self._deadline = math.inf

    def _service_menu(self) -> Menu | None:
        menu = self._menu("service")
        chosen = self._viewer.settings.choice("service", menu.options)
        if chosen or len(menu.options) == 1:
            self._join(
                chosen or menu.options[0], is_guess=not self._viewer.settings.is_decided("service", ())
            )
        return menu if menu.options and not self._service else None

    def _scene_or_part_menu(self) -> Menu | None:
        while self._to_ask and self._viewer.is_live:
            menu = self._menu(what := self._to_ask[0])
            if menu.has_choice and not self._viewer.settings.is_decided(what, menu.options):
                return menu._replace(current=None)
            del self._to_ask[0]
        return None

    def _menu(self, what: str) -> Menu:
        viewer, replica = self._viewer, self._viewer.playback.replica
        if what == "part":
            return Menu(what, [*replica.parts, ""], viewer.part)
        if what == "scene":
            return Menu(
                what, [*(name for name, each in replica.scenes.items() if each.children), ""], viewer.scene
            )
        # The advertisement of a dead service lingers, and may point to the port of a live one.
        names = {each.address: each.name for each in viewer.link.services_found}
        return Menu(what, list(names.values()), self._service)

    def _join(self, name: str, *, is_guess: bool) -> None:
        self._service = name
        self._viewer.link.join(name, is_guess=is_guess)


class MenuWidget(QListWidget):
    def __init__(self, window: QWidget, model: Menus) -> None:
        super().__init__(window)
        self._window, self._model = window, model
        self._menus: Sequence[Menu] = ()
        self.setStyleSheet(_STYLE)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._pick)
        self.hide()

    def show_menus(self, menus: Sequence[Menu]) -> None:
        """The widget hides itself if there are no menus."""
        if menus != self._menus:
            self._menus = menus
            self._fill()
            self.setVisible(bool(menus))
            (self if menus else self._window).setFocus()
        if menus:
            room = self._window.rect().adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
            self.resize(
                min(_WIDTH, room.width()), min(self.sizeHintForRow(0) * self.count() + 4, room.height())
            )
            self.move(room.center() - self.rect().center())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that the list does not use go on to the score."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._pick(self.currentItem())
        elif event.key() == Qt.Key.Key_Escape:
            self._model.dismiss()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._model.cancel_timeout()
            super().keyPressEvent(event)
        else:
            event.ignore()

    def _fill(self) -> None:
        """The selected row stays selected, since the list may grow just as a player presses Enter."""
        selected = self.currentItem().data(_ANSWER) if self.currentItem() else None
        self.clear()
        rows = []
        for what, options, current in self._menus:
            QListWidgetItem(_HEADINGS[what], self).setFlags(Qt.ItemFlag.NoItemFlags)
            for option in options:
                rows.append(
                    row := QListWidgetItem((option or _NONE[what]) + "  •" * (option == current), self)
                )
                row.setData(_ANSWER, f"{what} {option}")
        if rows:
            self.setCurrentItem(next((row for row in rows if row.data(_ANSWER) == selected), rows[0]))

    def _pick(self, row: QListWidgetItem | None) -> None:
        if row and row.data(_ANSWER):
            what, _, option = row.data(_ANSWER).partition(" ")
            self._model.answer(what, option)
