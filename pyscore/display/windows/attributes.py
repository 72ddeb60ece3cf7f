"""Applies a scene's size, position, frame and pointer to its window.

An attribute is applied only when the scene changes it, so the user can still move and resize the window.
"""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from pyscore.display.pictures import natural_size
from pyscore.layout import Item

_FARTHEST = 30_000  # pixels


class WindowAttributes:
    def __init__(self, window: QWidget, *, sizes_itself: bool) -> None:
        self._window, self._sizes_itself = window, sizes_itself
        self._applied: dict[str, object] = {"place": (0.0, 0.0, 0.0), "opacity": 1.0}

    def apply(self, scene: Item) -> None:
        window = self._window
        if self._has_changed("frameless", is_frameless := bool(scene.number("frameless"))):
            was_shown = window.isVisible()
            window.setWindowFlag(Qt.WindowType.FramelessWindowHint, is_frameless)  # this hides the window
            window.setVisible(was_shown)
        if self._has_changed("fullscreen", fills := bool(scene.number("fullscreen"))):
            self.fill_screen(fills)
        if self._has_changed(
            "opacity", opacity := 1.0 if scene.number("windowOpacity") else scene.numbers("color")[3] / 255
        ):
            window.setWindowOpacity(opacity)
        if self._has_changed("hides_pointer", scene.word("pointer") == "hide"):
            self.show_pointer(Qt.CursorShape.ArrowCursor)
        if self._has_changed("foreground", scene.number("foreground")):
            window.raise_()
        if not window.isFullScreen():
            self._apply_size(scene)
            self._apply_position(scene)

    def fill_screen(self, is_wanted: bool) -> None:
        self._window.showFullScreen() if is_wanted else self._window.showNormal()

    def show_pointer(self, shape: Qt.CursorShape) -> None:
        self._window.setCursor(Qt.CursorShape.BlankCursor if self._applied.get("hides_pointer") else shape)

    def _has_changed(self, what: str, value: object) -> bool:
        former, self._applied[what] = self._applied.get(what, False), value
        return value != former

    def _apply_size(self, scene: Item) -> None:
        screen = self._window.screen().availableSize()
        width, height = natural_size(scene, min(screen.width(), screen.height()) / 2)
        size = min(width, screen.width()), min(height, screen.height())
        if self._sizes_itself and self._has_changed("size", size):
            self._grow_about_centre(*size)
            if self._applied["place"] != (0.0, 0.0, 0.0):
                self._applied["place"] = None

    def _grow_about_centre(self, width: int, height: int) -> None:
        """The window opens before the scene's size is known, and a plain resize would leave it off centre."""
        window, screen = self._window, self._window.screen().availableGeometry()
        across, down = max(width - window.width(), 0) // 2, max(height - window.height(), 0) // 2
        if window.isVisible() and (across or down):
            window.move(max(window.x() - across, screen.left()), max(window.y() - down, screen.top()))
        window.resize(width, height)

    def _apply_position(self, scene: Item) -> None:
        x, y, is_absolute = place = scene.number("x"), scene.number("y"), scene.number("absolutexy")
        if self._has_changed("place", place):
            if not is_absolute:
                screen, window = self._window.screen().geometry(), self._window
                x = screen.left() + (screen.width() * (1 + x) - window.width()) / 2
                y = screen.top() + (screen.height() * (1 + y) - window.height()) / 2
            self._window.move(*(round(min(max(each, -_FARTHEST), _FARTHEST)) for each in (x, y)))
