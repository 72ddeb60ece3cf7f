"""The window of one scene: it paints frames and notices, and sends clicks, keys and dropped files back."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QDragEnterEvent,
    QDropEvent,
    QFont,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QTouchEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from pyscore.display.drawing.sprites import Sprites
from pyscore.display.painting import measure_text, paint_frame
from pyscore.display.windows.attributes import WindowAttributes
from pyscore.display.windows.input import KeyInput, TimelineInput, TouchInput, report_pointer
from pyscore.layout import Frame, Hit, Item, lay_out
from pyscore.net import display_protocol as protocol
from pyscore.viewer import Viewer

# What page-turning pedals send, in their usual modes.
_TURNS: dict[int, int] = {
    **dict.fromkeys((Qt.Key.Key_PageDown, Qt.Key.Key_Right, Qt.Key.Key_Down), 1),
    **dict.fromkeys((Qt.Key.Key_PageUp, Qt.Key.Key_Left, Qt.Key.Key_Up), -1),
}
_BACKGROUND, _TEXT, _FLASH = QColor(32, 34, 40), QColor(220, 222, 228), QColor(255, 196, 0)
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
_PADDING = 6
_LONGEST = 300


class _Appearance(NamedTuple):
    """What a frame depends on, besides the score and the instant."""

    scene: Item | None = None
    notice: str = ""
    flash: str = ""
    part: str = ""
    dark: bool = False
    is_full_screen: bool = False  # on leaving full screen, the window takes the scene's size


class SceneWindow(QWidget):
    def __init__(
        self, viewer: Viewer, shortcuts: Mapping[int, Callable[[], None]], *, sizes_itself: bool
    ) -> None:
        super().__init__()
        self.frame: Frame | None = None
        self._viewer, self._attributes = viewer, WindowAttributes(self, sizes_itself=sizes_itself)
        self._shortcuts: dict[int, Callable[[], None]] = {
            **shortcuts,
            Qt.Key.Key_F11: lambda: self._attributes.fill_screen(not self.isFullScreen()),
        }
        self._appearance, self._sprites = _Appearance(), Sprites()
        self._hovered: str | None = None
        self._pressed: str | None = None
        self._pointer_at = (0.0, 0.0)
        self._timelines = TimelineInput(viewer)
        self._keys, self._touches = KeyInput(viewer), TouchInput(viewer)
        self.setWindowTitle("pyscore")
        self.setAcceptDrops(True)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_AcceptTouchEvents)

    def refresh(self, scene: Item | None, notice: str, has_changed: bool) -> None:
        """Call at each frame. The window is repainted only if its picture would differ."""
        viewer = self._viewer
        appearance = _Appearance(
            scene, notice, viewer.flash, viewer.part, bool(viewer.settings.dark), self.isFullScreen()
        )
        has_changed, self._appearance = has_changed or appearance != self._appearance, appearance
        if has_changed:
            names = (appearance.part, scene.name) if scene else ()
            self.setWindowTitle(" - ".join(filter(None, (*names, "pyscore"))))
        if has_changed and scene:
            self._attributes.apply(scene)
        if has_changed or (self.frame and not self.frame.is_valid_at(viewer.instant)):
            self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        area, self.frame = QRectF(self.rect()), None
        scene, notice, flash, part, dark, _ = self._appearance
        with QPainter(self) as painter:
            if scene:
                self.frame = lay_out(
                    scene, self._viewer.instant, area.width(), area.height(), measure_text, part
                )
                if scene.values["color"][3] != 255:
                    painter.fillRect(area, Qt.GlobalColor.black if dark else Qt.GlobalColor.white)
                images = self._viewer.playback.contents.images
                paint_frame(painter, self.frame, area, images, dark=dark, sprites=self._sprites)
                painter.setFont(self.font())
            if notice or not scene:
                (_paint_warning if scene else _paint_waiting)(painter, area, notice)
            if flash:
                _paint_flash(painter, area, flash)

    def event(self, event: QEvent) -> bool:
        """A touch that nothing watches is left to Qt, which makes a click of it."""
        if isinstance(event, QTouchEvent) and self.frame and self._touches.handle(self.frame, event):
            event.accept()
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._press(event, "mouseDown")

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Qt sends this in place of the second press, which a button tapped in time must not lose."""
        self._press(event, "mouseDown", "doubleClick")

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit = self._point(event)
        self._attributes.show_pointer(self._timelines.move(self.frame, *self._pointer_at))
        if self._pressed:
            self._report(self._pressed, "mouseMove")
        else:
            self._hover(hit)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        hit = self._point(event)
        self._timelines.release()
        self._report(self._pressed, "mouseUp")
        self._pressed = None
        self._hover(hit)

    def leaveEvent(self, _: QEvent) -> None:
        self._hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_watched = self._keys.press(self._appearance.scene, event)
        if event.key() == Qt.Key.Key_Escape and self.isFullScreen():
            self.showNormal()
        elif event.isAutoRepeat() or self._timelines.press_key(self.frame, event) or is_watched:
            pass
        elif shortcut := self._shortcuts.get(event.key()):
            shortcut()
        elif (step := _TURNS.get(event.key())) and self._appearance.scene:
            self._viewer.send(protocol.TURN, self._appearance.scene.address, step)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._keys.release(self._appearance.scene, event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._timelines.turn_wheel(self.frame, event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self._appearance.scene and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            if self._appearance.scene and url.isLocalFile():
                self._viewer.send(protocol.DROP, self._appearance.scene.address, url.toLocalFile())
        event.acceptProposedAction()

    def _point(self, event: QMouseEvent) -> Hit | None:
        self._pointer_at = event.position().x(), event.position().y()
        return self.frame.hit(*self._pointer_at) if self.frame else None

    def _press(self, event: QMouseEvent, *names: str) -> None:
        self._hover(self._point(event))
        self._pressed = self._hovered
        if self.frame and event.button() == Qt.MouseButton.LeftButton:
            self._timelines.press(self.frame, *self._pointer_at)
        for name in names:
            self._report(self._pressed, name)

    def _hover(self, hit: Hit | None) -> None:
        address = hit.item.address if hit else None
        if address != self._hovered:
            self._report(self._hovered, "mouseLeave")
            self._report(address, "mouseEnter")
            self._hovered = address

    def _report(self, address: str | None, event: str) -> None:
        # The event is sent even if nothing watches it yet, since a press may set the watch for its release.
        if address and self.frame:
            report_pointer(self._viewer, self.frame, address, event, *self._pointer_at)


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


def _paint_waiting(painter: QPainter, area: QRectF, notice: str) -> None:
    painter.fillRect(area, _BACKGROUND)
    painter.setPen(_TEXT)
    painter.drawText(area, _CENTRED, notice)


def _paint_warning(painter: QPainter, area: QRectF, notice: str) -> None:
    """The warning is small and in a corner, since the player is still reading."""
    margins = (_PADDING, _PADDING, -_PADDING, -_PADDING)
    corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
    box = QFontMetricsF(painter.font()).boundingRect(area.adjusted(*margins), corner, notice)
    painter.fillRect(box.adjusted(*(-side for side in margins)), _BACKGROUND)
    painter.setPen(_FLASH)
    painter.drawText(box, corner, notice)


def _paint_flash(painter: QPainter, area: QRectF, name: str) -> None:
    font = QFont(painter.font())
    font.setPixelSize(100)
    fitting = 90 * area.width() / max(QFontMetricsF(font).horizontalAdvance(name), 1)
    font.setPixelSize(max(int(min(fitting, area.height() / 5)), 1))
    band = QRectF(area.left(), area.center().y() - area.height() / 6, area.width(), area.height() / 3)
    painter.fillRect(band, _FLASH)
    painter.setFont(font)
    painter.setPen(_BACKGROUND)
    painter.drawText(band, Qt.AlignmentFlag.AlignCenter, name)
