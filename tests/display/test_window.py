"""A real display on a virtual screen. In a window of 400 by 400, one unit is 200 pixels."""

import os
import signal
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.programs import PYSCORE, eventually, pyscore
from support.screen import grab, red_cursor, see, windows, xdotool

RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)
DROP = """
import sys
from PySide6.QtCore import QMimeData, Qt, QUrl
from PySide6.QtGui import QDrag
from PySide6.QtWidgets import QApplication, QWidget

class Source(QWidget):
    def paintEvent(self, event):
        print("shown", flush=True)

    def mousePressEvent(self, event):
        drag, data = QDrag(self), QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in sys.argv[1:]])
        drag.setMimeData(data)
        drag.actionChanged.connect(lambda action: print(action, flush=True))
        print("dragging", flush=True)
        drag.exec(Qt.CopyAction)

application = QApplication([])
source = Source()
source.setGeometry(600, 0, 100, 100)
source.show()
application.exec()
"""


@pytest.fixture
def show(screen, start, client):
    return lambda *options: start(*PYSCORE, "display", f"--connect=127.0.0.1:{client.port}", *options)


def test_a_snapshot_then_updates(serve, client, show):
    Image.new("RGB", (100, 100), BLUE).save("blue.png")
    serve("~/a set rect 0.5 0.5; ~/a color red;")
    show("--size=400x400")
    see(RED, 200, 200)
    client.send("/ITL/scene/a", "x", 0.5)
    see(RED, 300, 200)
    see(WHITE, 200, 200)
    client.send("/ITL/scene/b", "set", "img", "blue.png")
    see(BLUE, 200, 200)
    client.send("/ITL/scene/*", "del")
    see(WHITE, 300, 200)


def test_notation_that_is_sent_live_appears_and_a_dense_screen_gets_all_its_pixels(
    serve, client, show, monkeypatch
):
    def staff_lines():
        column = np.asarray(grab())[:400, 200]
        return np.flatnonzero((column == RED).all(axis=1))

    serve("~/a set gmnstream ''; ~/a color red; ~/a scale 3;")
    monkeypatch.setenv("QT_SCALE_FACTOR", "2")
    show("--size=200x200")
    see(WHITE, 5, 5)
    client.send("/ITL/scene/a", "write", "[ empty*4")
    lines = eventually(lambda: (found := staff_lines()).size and found.tolist(), "the staff")
    assert lines[-1] - lines[0] == pytest.approx(0.17 * 3 * 200, abs=3)
    assert np.count_nonzero(np.diff(lines) > 1) == 4


def test_a_cursor_moves_from_its_anchor_with_no_word_from_the_service(serve, client, show):
    service = serve("~/m set rect 2 0; ~/c set rect 0.02 1; ~/c color red; ~/sync c m; ~/c tempo 4;")
    show("--size=400x400")

    def fresh_cursor():
        """A busy display may still show an old frame, but never a frame that is ahead of the score."""
        before, found = client.get("/ITL/scene/c", "date%f"), red_cursor()
        assert found <= [client.get("/ITL/scene/c", "date%f") * 400 + 4]
        return found >= [before * 400 - 4] and found

    [seen] = eventually(fresh_cursor, "the cursor at the score's date")
    service.process.send_signal(signal.SIGSTOP)
    try:
        eventually(lambda: red_cursor() > [seen + 8], "the cursor move")
    finally:
        service.process.send_signal(signal.SIGCONT)


def test_the_mouse_goes_back(serve, client, show):
    events = ("mouseEnter", "mouseDown", "mouseMove", "mouseUp", "mouseLeave", "doubleClick")
    watches = "".join(f"~/a watch {event} (localhost:{{port}}/{event} $x $sy $date);" for event in events)
    serve(f"~/a set rect 1 1; ~/a color red; ~/a duration 2; {watches}")
    show("--size=400x400")
    see(RED, 200, 200)
    xdotool("mousemove", 150, 250)
    assert client.read(client.cues) == ["/mouseEnter", 0.25, 0.25, 1, 2]
    xdotool("mousedown", 1)
    assert client.read(client.cues) == ["/mouseDown", 0.25, 0.25, 1, 2]
    xdotool("mousemove", 250, 200)
    assert client.read(client.cues) == ["/mouseMove", 0.75, 0.0, 3, 2]
    # Qt takes two presses in one millisecond for no double click.
    xdotool("mouseup", 1, "click", "--repeat", 2, "--delay", 80, 1, "mousemove", 20, 20)
    names = [client.read(client.cues)[0][1:] for _ in range(7)]
    assert names == ["mouseUp", "mouseDown", "mouseUp", "mouseDown", "doubleClick", "mouseUp", "mouseLeave"]


def test_files_dragged_from_another_program_load(serve, client, show, start, tmp_path):
    Path("new score.inscore").write_text("/ITL/scene color red;")
    Image.new("RGB", (100, 100), BLUE).save("2 blue.png")
    serve("")
    show("--size=400x400")
    see(WHITE, 200, 200)
    source = start(sys.executable, "-c", DROP, tmp_path / "new score.inscore", tmp_path / "2 blue.png")
    source.expect("shown")
    xdotool("mousemove", 650, 50, "mousedown", 1)
    source.expect("dragging")

    def accepted():
        xdotool("mousemove", 300, 100, "mousemove", 310, 100)
        return any("CopyAction" in line for line in source.lines)

    eventually(accepted, "the display accept the drag")
    xdotool("mouseup", 1)
    see(RED, 20, 20)
    see(BLUE, 200, 200)
    assert client.get("/ITL/scene/_2_blue", "width") == 0.25


def test_with_no_service_the_window_says_that_it_is_looking(serve, show):
    display = show("--size=400x400")
    display.expect("Looking for a pyscore service at")
    eventually(lambda: np.asarray(grab())[185:215, :400].max() > 180, "the notice")
    assert grab().getpixel((20, 20)) != WHITE
    serve("~ color red;")
    see(RED, 20, 390)


def test_each_scene_has_a_window_of_its_size(serve, client, show):
    serve("~ width 1.5; ~/a set layer; /ITL/two new; /ITL/two/a set layer;")
    show()

    def sizes():
        return sorted(
            xdotool("getwindowname", w)[:1] + xdotool("getwindowgeometry", w)[-1:] for w in windows()
        )

    eventually(lambda: sizes() == [["scene", "600x400"], ["two", "400x400"]], "two windows of those sizes")
    client.send("/ITL/two", "del")
    eventually(lambda: len(windows()) == 1, "one window")


def test_a_window_grows_about_its_centre(serve, client, screen, start):
    def geometry():
        words = xdotool("getwindowgeometry", *windows())
        return (words[3], words[-1]) if words else None

    serve("~ width 0.5; ~ height 0.5;")
    start(*PYSCORE, "display", "--connect", f"127.0.0.1:{client.port}")
    eventually(lambda: geometry() == ("0,0", "200x200"), "the scene's size")
    xdotool("windowmove", "--sync", *windows(), 400, 300)
    eventually(lambda: geometry() == ("400,300", "200x200"), "the move")
    client.send("/ITL/scene", "width", 1.5)
    eventually(lambda: geometry() == ("200,300", "600x200"), "the same centre")


def test_a_frozen_display_is_dropped_and_catches_up_when_it_wakes(serve, client, show):
    service = serve("~ color red;")
    display = show("--size=400x400")
    see(RED, 20, 20)
    os.kill(display.process.pid, signal.SIGSTOP)
    service.expect("left; the score plays on")
    client.send("/ITL/scene", "color", "blue")
    os.kill(display.process.pid, signal.SIGCONT)
    see(BLUE, 20, 390)


def test_the_first_frame_shows_a_cursor_that_has_only_just_started(serve, client):
    serve("~/m set rect 1 0; ~/c set rect 1 1; ~/c color red; ~/sync c m syncFrame;", "--latency=5000")
    client.send("/ITL/scene/c", "tempo", 1)
    assert pyscore("display", f"--connect=127.0.0.1:{client.port}", "--snapshot=a.png").returncode == 0
    assert Image.open("a.png").getpixel((200, 400))[:3] == RED


def test_a_snapshot_needs_no_screen_and_equals_the_render(serve, client):
    Image.effect_noise((1500, 1500), 80).save("noise.png")
    serve("~/i set img noise.png; ~/i scale 0.3; ~/t set txt hello; ~/t y 0.8;")
    address = f"--connect=127.0.0.1:{client.port}"
    assert pyscore("display", address, "--snapshot=live.png", "--size=300x200").returncode == 0
    assert pyscore("render", "score.inscore", "--png=offline.png", "--size=300x200").returncode == 0
    assert Path("live.png").read_bytes() == Path("offline.png").read_bytes()
    result = pyscore("display", address)
    assert (result.returncode, result.stderr) == (
        1,
        "pyscore: no screen (DISPLAY is not set); --snapshot needs none\n",
    )
