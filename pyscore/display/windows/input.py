"""Reports keys, touches and edits of timelines to the service. Unwatched keys never leave the display."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QEventPoint, QKeyEvent, QKeySequence, QTouchEvent, QWheelEvent

from pyscore.boxes.model import ANY_POINT_KEY
from pyscore.layout import Frame, Item
from pyscore.layout.timelines import Target, TimelineView, chart_in
from pyscore.net import display_protocol as protocol
from pyscore.scene import TOUCH_EVENTS, is_same_key, matches_key
from pyscore.script import Atom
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
_LEAST_DRAG, _LEAST_DROP = 4.0, 12.0  # pixels, so that a click moves nothing, and a drag keeps its row
_NOTCH = 120
_SHORTCUTS = {
    QKeySequence.StandardKey.Undo: "undo",
    QKeySequence.StandardKey.Redo: "redo",
    QKeySequence.StandardKey.Save: "save",
}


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


@dataclass
class _Drag:
    view: TimelineView  # the timeline as it was at the press
    target: Target
    place: tuple[float, float]
    has_moved: bool = False


class TimelineInput:
    """The service does the editing, so every display sees each edit."""

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._drag: _Drag | None = None

    def press(self, frame: Frame, x: float, y: float) -> None:
        if view := _timeline_at(frame, x, y):
            target = view.target(*view.from_window(x, y))
            if target.message:
                self._send(view, *target.message)
            elif target.part:
                self._drag = _Drag(view, target, view.from_window(x, y))

    def move(self, frame: Frame | None, x: float, y: float) -> Qt.CursorShape:
        """Returns the shape that the pointer should have."""
        if drag := self._drag:
            self._send_drag(drag, *drag.view.from_window(x, y))
        if not (view := drag.view if drag else _timeline_at(frame, x, y)):
            return Qt.CursorShape.ArrowCursor
        target = drag.target if drag else view.target(*view.from_window(x, y))
        if target.part in ("start", "end") and not view.is_locked:
            return Qt.CursorShape.SizeHorCursor
        return Qt.CursorShape.PointingHandCursor if target.message else Qt.CursorShape.ArrowCursor

    def release(self) -> None:
        """Ends a drag. A click on a box triggers its start or its end, if the performer may fire that now."""
        drag, self._drag = self._drag, None
        if drag and drag.has_moved:
            self._send(drag.view, "drop")
        elif drag:
            start = 2 * drag.target.box
            if points := {start, start + 1}.intersection(drag.view.plot.turns):
                self._send(drag.view, "trigger", str(drag.view.chart.point(min(points))))

    def press_key(self, frame: Frame | None, event: QKeyEvent) -> bool:
        """False if no timeline takes the key. A hidden timeline takes keys too."""
        method = next((name for keys, name in _SHORTCUTS.items() if event.matches(keys)), None)
        key, is_taken = QKeySequence(event.key()).toString().lower(), False
        for view in _visible_timelines(frame) if method else ():
            if not view.is_locked:
                self._send(view, str(method))
                return True
        for item in frame.scene.item.walk() if frame and not method else ():
            if item.kind == "timeline" and any(
                is_same_key(flag.key or ANY_POINT_KEY, key) for flag in chart_in(item).flags
            ):
                self._viewer.send(protocol.TIMELINE, item.address, "key", key)
                is_taken = True
        return is_taken

    def turn_wheel(self, frame: Frame | None, event: QWheelEvent) -> None:
        place, delta = (event.position().x(), event.position().y()), event.angleDelta()
        if (view := _timeline_at(frame, *place)) and not view.is_locked:
            first, span, notches = view.plot.first, view.plot.span, (delta.y() or delta.x()) / _NOTCH
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                pivot, factor = view.plot.seconds(view.from_window(*place)[0]), 0.8**notches
                first, span = pivot - (pivot - first) * factor, span * factor
            else:
                first -= notches * span / 10
            self._send(view, "view", max(first, 0.0), span)

    def _send_drag(self, drag: _Drag, x: float, y: float) -> None:
        view, (from_x, from_y) = drag.view, drag.place
        if view.is_locked or not (drag.has_moved or math.dist(drag.place, (x, y)) >= _LEAST_DRAG):
            return
        drag.has_moved = True
        seconds = view.plot.seconds(x) - view.plot.seconds(from_x)
        down = (y - from_y) / view.plot.area.height if abs(y - from_y) >= _LEAST_DROP else 0.0
        self._send(view, "drag", view.chart.figures[drag.target.box].id, drag.target.part, seconds, down)

    def _send(self, view: TimelineView, *message: Atom) -> None:
        self._viewer.send(protocol.TIMELINE, view.item.address, *message)


def _visible_timelines(frame: Frame | None) -> list[TimelineView]:
    """The timeline in front comes first."""
    if not frame:
        return []
    return [
        TimelineView(placed, frame.instant)
        for placed in reversed(frame.placed)
        if placed.item.kind == "timeline"
    ]


def _timeline_at(frame: Frame | None, x: float, y: float) -> TimelineView | None:
    return next(
        (view for view in _visible_timelines(frame) if view.area.holds(*view.from_window(x, y))), None
    )
