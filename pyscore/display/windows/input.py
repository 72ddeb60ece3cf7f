"""Reports keys, the pointer and touches to the service.

Only keys that the score watches leave the display.
"""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QEventPoint, QKeyEvent, QKeySequence, QTouchEvent

from pyscore.layout import Frame, Item
from pyscore.net import display_protocol as protocol
from pyscore.scene import TOUCH_EVENTS, matches_key
from pyscore.viewer import Viewer

_KEY_NAMES: dict[int, str] = {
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
        self._down: dict[int, str] = {}  # by physical key, since Shift may be released first

    def press(self, scene: Item | None, event: QKeyEvent) -> bool:
        """True if the score watches this very key, and not just any key with `*`."""
        name = self._down[event.nativeScanCode() or event.key()] = _name_of(event)
        return any(pattern != "*" for pattern in self._send(scene, "keyDown", name))

    def release(self, scene: Item | None, event: QKeyEvent) -> None:
        if not event.isAutoRepeat():
            self._send(scene, "keyUp", self._down.pop(event.nativeScanCode() or event.key(), ""))

    def _send(self, scene: Item | None, event: str, name: str) -> list[str]:
        items = scene.walk() if scene and name else ()
        patterns = [
            str(each) for item in items for each in item.values["keys"] if matches_key(str(each), name)
        ]
        if scene and patterns:
            self._viewer.send(protocol.KEY, scene.address, event, name)
        return patterns


def _name_of(event: QKeyEvent) -> str:
    if len(event.text()) == 1 and event.text().isprintable():
        return event.text()
    name = _KEY_NAMES.get(event.key()) or QKeySequence(event.key()).toString()
    return (
        name if len(name) > 1 and name.isascii() and name.isalnum() and event.key() not in _MODIFIERS else ""
    )


_TOUCH_NAMES = {
    QEventPoint.State.Pressed: "touchBegin",
    QEventPoint.State.Updated: "touchUpdate",
    QEventPoint.State.Released: "touchEnd",
}


def report_pointer(viewer: Viewer, frame: Frame, address: str, event: str, x: float, y: float) -> None:
    if hit := frame.relative_to(address, x, y):
        viewer.send(
            protocol.MOUSE, address, event, *(hit.pointer if hit.pointer.column >= 0 else hit.pointer[:-1])
        )


class TouchInput:
    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._held: dict[int, tuple[str, float, float]] = {}

    def handle(self, frame: Frame, event: QTouchEvent) -> bool:
        """Each finger stays with the object that it first touched. False if no such object watches it."""
        was_held = bool(self._held)
        for point in event.points():
            x, y = point.position().x(), point.position().y()
            if point.state() == QEventPoint.State.Pressed and (hit := frame.hit(x, y, TOUCH_EVENTS)):
                self._held[point.id()] = hit.item.address, x, y
            if point.id() in self._held and (name := _TOUCH_NAMES.get(point.state())):
                address, *_ = self._held.pop(point.id())
                report_pointer(self._viewer, frame, address, name, x, y)
                if name != "touchEnd":
                    self._held[point.id()] = address, x, y
        while self._held and event.type() == QEvent.Type.TouchCancel:
            address, x, y = self._held.popitem()[1]
            report_pointer(self._viewer, frame, address, "touchEnd", x, y)
        return was_held or bool(self._held)
