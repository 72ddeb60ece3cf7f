"""Fingers. Each stays with the object that it first touched."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QEventPoint, QTouchEvent

from pyscore.layout import Frame
from pyscore.net import display_protocol as protocol
from pyscore.scene import TOUCH_EVENTS
from pyscore.viewer import Viewer

_EVENTS = {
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

    def take(self, frame: Frame, event: QTouchEvent) -> bool:
        """False if no finger is on an object that watches touches."""
        was_held = bool(self._held)
        for point in event.points():
            x, y = point.position().x(), point.position().y()
            if point.state() == QEventPoint.State.Pressed and (hit := frame.hit(x, y, TOUCH_EVENTS)):
                self._held[point.id()] = hit.item.address, x, y
            if point.id() in self._held and (name := _EVENTS.get(point.state())):
                address, *_ = self._held.pop(point.id())
                report_pointer(self._viewer, frame, address, name, x, y)
                if name != "touchEnd":
                    self._held[point.id()] = address, x, y
        while self._held and event.type() == QEvent.Type.TouchCancel:
            address, x, y = self._held.popitem()[1]
            report_pointer(self._viewer, frame, address, "touchEnd", x, y)
        return was_held or bool(self._held)
