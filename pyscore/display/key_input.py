"""Keys that the score watches. No other key leaves the display."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from pyscore.layout import Item
from pyscore.net import display_protocol as protocol
from pyscore.scene import matches_key
from pyscore.viewer import Viewer

_NAMES: dict[int, str] = {
    **{getattr(Qt.Key, f"Key_{way}"): f"Arrow{way}" for way in ("Left", "Right", "Up", "Down")},
    **{
        getattr(Qt.Key, f"Key_{name}"): name
        for name in ("Enter", "Escape", "Backspace", "Delete", "Home", "End", "PageUp", "PageDown")
    },
    Qt.Key.Key_Return: "Enter",
}
_MODIFIERS = (Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_Alt, Qt.Key.Key_Meta, Qt.Key.Key_AltGr)


class KeyInput:
    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._down: dict[int, str] = {}  # by the physical key, since Shift may be let go first

    def press(self, scene: Item | None, event: QKeyEvent) -> bool:
        """True if the score asks for just this key, and not merely for any."""
        name = self._down[event.nativeScanCode() or event.key()] = _name_of(event)
        return any(pattern != "*" for pattern in self._send(scene, "keyDown", name))

    def release(self, scene: Item | None, event: QKeyEvent) -> None:
        if not event.isAutoRepeat():
            self._send(scene, "keyUp", self._down.pop(event.nativeScanCode() or event.key(), ""))

    def _send(self, scene: Item | None, event: str, name: str) -> list[str]:
        patterns, pending = [], [scene] if scene and name else []
        while pending:
            item = pending.pop()
            pending += item.children.values()
            patterns += [str(each) for each in item.values["keys"] if matches_key(str(each), name)]
        if scene and patterns:
            self._viewer.send(protocol.KEY, scene.address, event, name)
        return patterns


def _name_of(event: QKeyEvent) -> str:
    if len(event.text()) == 1 and event.text().isprintable():
        return event.text()
    name = _NAMES.get(event.key()) or QKeySequence(event.key()).toString()
    return (
        name if len(name) > 1 and name.isascii() and name.isalnum() and event.key() not in _MODIFIERS else ""
    )
