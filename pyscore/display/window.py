"""The window of one scene: it paints frames, and sends clicks, keys and dropped files back."""

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QDragEnterEvent,
    QDropEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from pyscore.display.connection import Connection
from pyscore.display.fonts import measure_text
from pyscore.display.painting import paint_frame
from pyscore.display.timeline_input import TimelineInput
from pyscore.layout import Frame, Hit, Item, lay_out
from pyscore.net import display_protocol as protocol

_NOTICE_BACKGROUND, _NOTICE_TEXT = QColor(32, 34, 40), QColor(220, 222, 228)
_BANNER_HEIGHT = 28


class SceneWindow(QWidget):
    def __init__(self, connection: Connection) -> None:
        super().__init__()
        self.scene: Item | None = None
        self.instant = 0.0
        self.notice = ""
        self.asked_to_fill = False  # by the score; the user may still leave or enter full screen
        self.frame: Frame | None = None
        self._connection = connection
        self._hovered: str | None = None
        self._pressed: str | None = None
        self._pointer_at = (0.0, 0.0)
        self._timelines = TimelineInput(connection)
        self.setAcceptDrops(True)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def paintEvent(self, _: QPaintEvent) -> None:
        area = QRectF(self.rect())
        with QPainter(self) as painter:
            self.frame = None
            if self.scene:
                self.frame = lay_out(self.scene, self.instant, area.width(), area.height(), measure_text)
                if self.scene.values["color"][3] != 255:
                    painter.fillRect(area, Qt.GlobalColor.white)
                paint_frame(painter, self.frame, area, self._connection.images)
                area.setTop(area.bottom() - _BANNER_HEIGHT)
            if self.notice or not self.scene:
                painter.fillRect(area, _NOTICE_BACKGROUND)
                painter.setPen(_NOTICE_TEXT)
                painter.setFont(self.font())
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.notice)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._press(event, "mouseDown")

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Qt sends this in place of the second press, which a button tapped in time must not lose."""
        self._press(event, "mouseDown", "doubleClick")

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit = self._point(event)
        self.setCursor(self._timelines.move(self.frame, *self._pointer_at))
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
        if event.key() == Qt.Key.Key_Escape and self.isFullScreen():
            self.showNormal()
        elif not event.isAutoRepeat():
            self._timelines.press_key(self.frame, event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._timelines.turn_wheel(self.frame, event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self.scene and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            if self.scene and url.isLocalFile():
                self._connection.send(protocol.DROP, self.scene.address, url.toLocalFile())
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
        # Whether or not it is watched now: a press may be about to set the watch for its release.
        if address and self.frame and (hit := self.frame.relative_to(address, *self._pointer_at)):
            values = hit.pointer if hit.pointer.column >= 0 else hit.pointer[:-1]
            self._connection.send(protocol.MOUSE, address, event, *values)
