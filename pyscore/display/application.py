"""The display program: one window for each scene, redrawn when something in it changes or moves."""

import gc
import hashlib
import math
import os
import signal
import socket
import sys
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from PySide6.QtCore import QObject, QSettings, QStandardPaths, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.display.pictures import Size, View, natural_size, picture, qt_arguments
from pyscore.display.windows.menus import Menu, Menus, MenuWidget
from pyscore.display.windows.scene_window import SceneWindow, notice_for
from pyscore.display.windows.status import StatusWindow
from pyscore.features.ensemble.roster import LONGEST_LABEL
from pyscore.layout import Item
from pyscore.net import keys
from pyscore.scene import Refusal
from pyscore.script import Atom, Destination, printable
from pyscore.viewer import DiskCache, Identity, Settings, Viewer, frame_end

_SNAPSHOT_TIMEOUT_MILLISECONDS = 20_000
_WAITING_SIZE = (500, 500)
_MOST_WINDOWS = 64
_YOUNG_OBJECTS = 50_000  # more than a frame makes and drops, so that frames alone start no collection


@dataclass(frozen=True)
class Options:
    service: str | None = None
    connect: Destination | None = None
    scene: str | None = None
    part: str | None = None
    name: str | None = None
    key: str | None = field(default=None, repr=False)
    offset: float | None = None
    dark: bool | None = None
    status: bool = False
    fullscreen: bool = False
    size: Size | None = None
    snapshot: Path | None = None
    write_snapshot: Callable[[Path, bytes], object] = Path.write_bytes  # may raise `Refusal`
    attached: bool = False  # started by `play` or a patch

    @property
    def sought(self) -> str:
        if self.connect:
            return f"a pyscore service at {self.connect}"
        return f'the service "{self.service}"' if self.service else "a pyscore service"


class Display(QObject):
    _content_arrived = Signal()

    def __init__(self, options: Options) -> None:
        super().__init__()
        self._options = options
        name = options.name or socket.gethostname().partition(".")[0][:LONGEST_LABEL] or "display"
        has_player = not (options.attached or options.snapshot)
        given = {what: getattr(options, what) for what in ("service", "scene", "part", "offset", "dark")}
        given = {what: value for what, value in given.items() if value is not None}
        settings = saved_settings(given, name) if has_player else Settings(given)
        caches = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericCacheLocation)
        # Engraving and fetching have already delayed new pages, so they are drawn before the next frame.
        self._content_arrived.connect(self._draw, Qt.ConnectionType.QueuedConnection)
        identity = Identity(name, options.key or "", keys.nonce())
        self.viewer = Viewer(
            identity,
            options.connect,
            settings,
            DiskCache(Path(caches, "pyscore"), Bitmap),
            self._content_arrived.emit,
        )
        self._menus = Menus(self.viewer, browses=not options.connect, has_player=has_player)
        self._status = StatusWindow(self.viewer)
        self.main = self._new_window()
        self._menu_widget = MenuWidget(self.main, self._menus)
        self._others: dict[str, SceneWindow] = {}
        self._said, self._is_done = "", False
        self.main.resize(*options.size or _WAITING_SIZE)
        self._timer = QTimer(singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._next_frame)
        self._timer.start(0)
        if not options.snapshot:
            self.main.showFullScreen() if options.fullscreen else self.main.show()
            self._status.setVisible(options.status)

    def _new_window(self) -> SceneWindow:
        settings, status = self.viewer.settings, self._status
        shortcuts: dict[int, Callable[[], None]] = {
            Qt.Key.Key_F2: self._menus.toggle_all,
            Qt.Key.Key_F3: lambda: settings.choose("dark", 1 - settings.dark),
            Qt.Key.Key_F4: lambda: status.setVisible(not status.isVisible()),
        }
        return SceneWindow(self.viewer, shortcuts, sizes_itself=not self._options.size)

    def _next_frame(self) -> None:
        try:
            self._draw()
        finally:
            now = self.viewer.now()
            self._timer.start(math.ceil((frame_end(now) - now) * 1000))

    def _draw(self) -> None:
        viewer = self.viewer
        changed = viewer.advance()
        scene = viewer.playback.replica.main_scene(viewer.scene)
        notice, menus = notice_for(viewer, scene, self._options.sought), self._menus.open_menus()
        self._announce(notice, menus)
        if self._options.snapshot:
            if scene and not self._is_done and viewer.playback.is_complete(scene.name, viewer.part):
                self._save(scene, self._options.snapshot)
            return
        self._menu_widget.show_menus(menus)
        self.main.refresh(scene, notice, changed)
        self._show_others(scene, notice, changed)
        if self._status.isVisible():
            self._status.refresh()

    def _show_others(self, main: Item | None, notice: str, changed: bool) -> None:
        scenes = {} if self.viewer.scene else self.viewer.playback.replica.scenes
        # The default scene always exists, so it gets a window only if the score has put something in it.
        asked = ((name, each) for name, each in scenes.items() if each.children or name != "scene")
        others = dict(
            [(name, each) for name, each in asked if each is not main and each.number("show")][:_MOST_WINDOWS]
        )
        for name in self._others.keys() - others.keys():
            self._others.pop(name).deleteLater()
        for name, other in others.items():
            is_new = name not in self._others
            window = self._others[name] = self._others.get(name) or self._new_window()
            window.refresh(other, notice, changed)
            if is_new:
                window.show()

    def _announce(self, notice: str, menus: list[Menu]) -> None:
        joined, part = self.viewer.joined, self.viewer.part
        line = notice or f"Showing {joined.found.name if joined else ''}{f', part {part}' * bool(part)}."
        if menus:
            line = " ".join(
                f"Pick a {what}: {', '.join(filter(None, options))}." for what, options, _ in menus
            )
        if line != self._said and not self._options.attached:
            self._said = line
            _say(line)

    def _save(self, scene: Item, path: Path) -> None:
        self._is_done, viewer = True, self.viewer
        view = View(self._options.size or natural_size(scene), viewer.part, bool(viewer.settings.dark))
        try:
            if _digest_of(path) in viewer.playback.replica.images:
                raise Refusal(f"cannot write {path}: the score shows that picture; give another name")
            images = viewer.playback.contents.images
            self._options.write_snapshot(path, picture(scene, viewer.instant, view, images, "png"))
        except Refusal as refusal:
            _fail(str(refusal))
        else:
            _say(f"Wrote {path}.")
            QApplication.exit(0)


def run(options: Options) -> int:
    # Qt splits every fill among threads, and on two cores would wait for the core that the service uses.
    if (os.cpu_count() or 1) <= 2:
        os.environ.setdefault("QT_NO_GUI_THREADPOOL", "1")
    application = QApplication(qt_arguments(windows=not options.snapshot))
    sys.setswitchinterval(0.001)  # otherwise the link's thread waits much of a frame for the GIL
    gc.freeze()  # a collection that scanned every imported module would take several frames
    gc.set_threshold(_YOUNG_OBJECTS)
    for number in (signal.SIGINT, signal.SIGTERM):
        # Under `play`, a status of 0 means that the user closed the window, and ends the score.
        signal.signal(number, lambda received, _: application.exit(128 + received if options.attached else 0))
    display = Display(options)
    with closing(display.viewer) as viewer:

        def give_up() -> None:
            if not (viewer.is_live and viewer.playback.replica.main_scene(viewer.scene)):
                _fail(viewer.refusal or "found no service with that scene")

        if options.snapshot:
            watchdog = QTimer(interval=_SNAPSHOT_TIMEOUT_MILLISECONDS)
            watchdog.timeout.connect(give_up)
            watchdog.start()
        return application.exec()


def saved_settings(given: Mapping[str, Atom], name: str) -> Settings:
    """Settings that are read from, and saved to, the display's own section of displays.ini."""
    file = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "pyscore", "displays")
    file.beginGroup(quote(name, safe=""))
    return Settings(given, {key: str(file.value(key)) for key in file.childKeys()}, file.setValue)


def _digest_of(path: Path) -> str | None:
    """A display knows the score's images only by their SHA-256."""
    with suppress(OSError):
        return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None
    return None


def _say(line: str) -> None:
    with suppress(OSError):  # a full disk must not cost a player the page
        print(printable(line), flush=True)


def _fail(cause: str) -> None:
    print(printable(f"pyscore: {cause}"), file=sys.stderr)
    QApplication.exit(1)
