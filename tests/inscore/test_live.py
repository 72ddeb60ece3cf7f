"""Real services, sockets and windows."""

import json
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
from PIL import Image
from pythonosc.osc_bundle_builder import OscBundleBuilder
from pythonosc.osc_message_builder import build_msg

from support.programs import PYSCORE, Client, eventually, pyscore
from support.screen import see, windows, xdotool

TOUCHING = """
import sys
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pyscore.display.application import Display, Options
from pyscore.script import Destination

application = QApplication(["pyscore", "-platform", "offscreen"])
display = Display(Options(connect=Destination("127.0.0.1", int(sys.argv[1])), size=(400, 400)))
window, device = display.main, QTest.createTouchDevice()
while not (window.frame and window.frame.placed):
    QTest.qWait(10)
QTest.touchEvent(window, device).press(0, QPoint(100, 200)).press(1, QPoint(300, 200)).commit()
QTest.touchEvent(window, device).stationary(0).move(1, QPoint(325, 200)).commit()
QTest.touchEvent(window, device).release(0, QPoint(100, 200)).release(1, QPoint(325, 200)).commit()
QTest.touchEvent(window, device).press(0, QPoint(200, 350)).commit()
QTest.touchEvent(window, device).release(0, QPoint(200, 350)).commit()
application.exec()
"""


def save(name, script):
    Path(name).write_text(script.replace("~", "/ITL/scene"))


def test_two_services_that_forward_to_each_other_keep_one_tempo_and_do_not_echo(serve, start, client):
    with closing(Client()) as other:
        start(*PYSCORE, "serve", "--audio=none", "--no-advertise", "--port", other.port).expect("Listening")
        service = serve(f"/ITL forward 'localhost:{other.port}';")
        other.send("/ITL", "forward", f"127.0.0.1:{client.port}")
        other.get("/ITL", "forward")
        for args in (("set", "layer"), ("dx", 1), ("tempo", 60), ("dtempo", 30)):
            client.send("/ITL/scene/a", *args)
        client.send("/ITL/scene", "z", 1)
        eventually(lambda: other.get("/ITL/scene", "z") == 1, "the last message")
        other.send("/ITL/scene/a", "dy", 1)
        eventually(lambda: client.get("/ITL/scene/a", "y"), "a message back")
        for each in (client, other):
            assert [each.get("/ITL/scene/a", name) for name in ("x", "y", "tempo")] == [1, 1, 90]
        client.send("/ITL", "forward", f"localhost:{client.port}")
        client.send("/ITL/scene/a", "dx", 1)
        service.expect("forwarded to itself")
        assert client.get("/ITL/scene/a", "x") == 2


def test_javascript_cannot_leave_its_folder_by_a_cue_to_its_own_service(serve, client):
    service = serve()
    client.send(
        "/ITL/scene/javascript",
        "run",
        f"post('localhost:{client.port}/ITL/scene/a', 'set', 'txtf', '{__file__}')",
    )
    service.expect("may read only the piece's folder")


def test_watch_reloads_a_good_edit_and_plays_on_through_a_broken_one(serve, client):
    save("part.inscore", "~/b set txtf word.txt;")
    Path("word.txt").write_text("one")
    service = serve("~/a set layer; ~/a lock 1; ~/v set video v.mp4; /ITL load part.inscore;", "--watch")
    service.expect("Watching 3 files")
    client.send("/ITL/scene/a", "x", 0.5)
    save("part.inscore", "~/* show 0;\n~/b set img new.png;")
    service.expect("part.inscore:2:1: cannot find new.png")
    service.expect("the last good score plays on")
    assert [client.get("/ITL/scene/a", name) for name in ("x", "show")] == [0.5, 1]
    Image.new("RGB", (40, 40)).save("new.png")
    service.expect("Reloaded")
    assert (client.get("/ITL/scene/a", "x"), client.get("/ITL/scene/b", "width")) == (0, pytest.approx(0.1))
    save("draft", "~/c set layer; <?javascript let once = 1 ?> ~ save state.inscore;")
    Path("draft").replace("score.inscore")
    service.expect("Reloaded")
    assert client.get("/ITL/scene", "count") == 1
    save("score.inscore", "<?javascript '~ x ' + (typeof once).length ?>")
    service.expect("Reloaded")
    assert client.get("/ITL/scene", "x") == len("undefined")


def test_a_watched_file_fires_when_it_is_saved_and_a_replay_has_that_too(serve, client):
    Path("é a.txt").write_text("one")
    service = serve(
        "~/fileWatcher watch 'é a.txt' (~/t set txtf 'é a.txt', localhost:{port}/saved);", "--record=in.jsonl"
    )
    Path("é a.txt").write_text("two")
    assert client.read(client.cues) == ["/saved"]
    assert client.get("/ITL/scene/t", "text") == "two"
    service.interrupt()
    assert pyscore("render", "score.inscore", "--input=in.jsonl", "--log=out.jsonl").returncode == 0
    assert json.loads(Path("out.jsonl").read_text().splitlines()[0])["address"] == "/saved"


def test_an_export_is_painted_in_the_background_and_is_not_lost_to_quit(serve, client):
    service = serve("~/a set gmn '[c]'; ~/a watch export (localhost:{port}/written);")
    client.send("/ITL/scene/a", "export", "one.png")
    assert client.read(client.cues) == ["/written"]
    assert Image.open("one.png").getbbox()
    for name in ("two", "three"):
        client.send("/ITL/scene", "export", f"{name}.png")
    client.send("/ITL", "quit")
    assert service.wait() == 0
    assert Image.open("three.png").size == (800, 800)


def test_ports_and_the_address_of_errors_can_be_changed(serve, client):
    with closing(Client()) as other:
        service = serve(
            f"/ITL port {other.port}; /ITL outport {other.port + 1}; /ITL errport {other.port + 2};"
        )
        assert service.lines[-1].endswith(
            f"Replies go to port {other.port + 1}, errors to {other.port + 2}. Ctrl-C stops."
        )
        for message in (("/ITL/debug", "osc", 0), ("/unheard",), ("/ITL/debug", "osc", 1)):
            other.send(*message)
        other.send("/ITL", "errorAddress", "/oops")
        other.send("/nowhere")
        assert other.read(other.errors) == ["/oops", " incorrect OSC address: /nowhere"]
        assert other.get("/ITL", "port") == other.port


def test_bundles_beyond_the_limit_are_refused_and_the_service_answers(serve, client):
    serve()
    bundle = OscBundleBuilder(time.time() + 3600)
    for _ in range(3000):
        bundle.add_content(build_msg("/a", []))
    packet = bundle.build().dgram
    for _ in range(34):
        client.send_raw(packet)
        assert client.get("/ITL/scene", "count") == 0
    assert "100,000 messages or 32 MB are waiting" in client.read(client.errors)[1]


def test_keys_that_are_watched_reach_the_score_and_do_not_turn_pages(serve, client, screen, start):
    watches = (
        f"~/a watch {each} (localhost:{{port}}/{each.split()[0]} $1);"
        for each in ("keyDown [A-Z]", "keyUp A", "keyDown ArrowRight", "keyDown space", "keyDown return")
    )
    serve(
        "~/n set gmn '[c \\newPage d \\newPage e]'; ~/n columns 1; ~/n show 1; "
        "~/a set rect 2 2; ~/a color red;" + "".join(watches)
    )
    start(*PYSCORE, "display", f"--connect=127.0.0.1:{client.port}", "--size=400x400")
    see((255, 0, 0), 200, 200)
    xdotool("mousemove", 200, 200, "key", "a", "shift+a", "Right", "space", "Return", "Next")
    assert [client.read(client.cues) for _ in range(5)] == [
        ["/keyDown", "A"],
        ["/keyUp", "A"],
        ["/keyDown", "ArrowRight"],
        ["/keyDown", " "],
        ["/keyDown", "Enter"],
    ]
    assert eventually(lambda: client.get("/ITL/scene/n", "page") - 1, "a turn") == 1


def test_each_finger_keeps_its_object_and_an_unwatched_touch_is_a_click(serve, client, start):
    watches = "".join(
        f"~/? watch {name} (localhost:{{port}}/{name} $name $x);"
        for name in ("touchBegin", "touchUpdate", "touchEnd")
    )
    shapes = "~/l set rect 0.5 0.5; ~/l x -0.5; ~/r set rect 0.5 0.5; ~/r x 0.5;"
    serve(f"{shapes} {watches} ~ watch mouseDown (localhost:{{port}}/click $sy);")
    start(sys.executable, "-c", TOUCHING, client.port)
    expected = [
        ["/touchBegin", "l", 0.5],
        ["/touchBegin", "r", 0.5],
        ["/touchUpdate", "r", 0.75],
        ["/touchEnd", "l", 0.5],
        ["/touchEnd", "r", 0.75],
        ["/click", 0.75],
    ]
    # QTest counts from the window's frame, which is 2 pixels wide.
    assert [client.read(client.cues) for _ in expected] == [
        pytest.approx(each, abs=0.03) for each in expected
    ]


def test_a_scene_places_its_window_and_a_new_one_opens_its_own(serve, client, screen, start):
    serve("~/a set layer; ~ color red; ~ width 0.5; ~ height 0.5; ~ x 0.5; ~ frameless 1;")
    start(*PYSCORE, "display", f"--connect=127.0.0.1:{client.port}")
    see((255, 0, 0), 995, 495)
    for args in (("new",), ("color", "blue"), ("absolutexy", 1), ("x", 700), ("y", 300)):
        client.send("/ITL/two", *args)
    see((0, 0, 255), 900, 400)
    client.send("/ITL/scene", "foreground")
    see((255, 0, 0), 900, 400)
    client.send("/ITL/two", "show", 0)
    eventually(lambda: len(windows()) == 1, "one window")
