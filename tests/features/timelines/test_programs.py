"""Interactive scores in a real service, in a real window, and from Python."""

import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from pythonosc.osc_message_builder import build_msg

from pyscore import Client, Score, ScoreError, Timeline
from pyscore.boxes.files.reading import read_piece
from pyscore.cli import main
from pyscore.layout.timelines import TimelineView
from support.pieces import EXAMPLES, Show
from support.programs import PATIENCE, PYSCORE, eventually
from support.screen import grab, see, windows, xdotool

PIECE = """<score><applications><application id="x"><ip>127.0.0.1</ip><port>{cues}</port>
</application></applications>
<boxes><box id="a" id-application="x" start-date="0" duration="100"><start-message>/a</start-message>
<interaction-points><interaction-point event="0"><control-message>/one</control-message></interaction-point>
</interaction-points></box>
<box id="b" id-application="x" start-date="100" duration="900000"><start-message>/b</start-message>
<end-message>/b/off</end-message><interaction-points><interaction-point event="0">
<control-message>/two</control-message></interaction-point></interaction-points></box></boxes>
<gaps><gap from="a.start" to="b.start"/></gaps><receiving-port>{port}</receiving-port></score>"""
# In a window of 628 by 481, a second is 60 pixels from x = 14, and a posy of 1 is 4 from y = 467 upwards.
DESK = """~/p set timeline; ~/p view 0 10; ~/p box a 1 2; ~/p box b 4 2; ~/p relate a before b;
~/p with a row 90 20; ~/p with b row 50 20; ~/p with a image red.png; ~/p with b image blue.svg;"""
ACT_AS_DISPLAY = """
import socket
from pyscore.net import display_protocol as p
with socket.create_connection(("10.9.0.1", 7000)) as link:
    link.sendall(p.packet(p.JOIN, 1))
    for args in (("stop",), ("save",), ("drag", "a", "box", 1.0, 0.0), ("del",), ("key", "space")):
        link.sendall(p.packet(p.TIMELINE, "/ITL/scene/p", *args))
    link.sendall(p.packet(p.PING, 0.0))
    while p.PONG.encode() not in link.recv(65536):
        pass
"""


def free_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_like(colour, x, y):
    eventually(
        lambda: max(abs(a - b) for a, b in zip(grab().getpixel((x, y)), colour, strict=True)) < 45, colour
    )


@pytest.fixture
def pictures():
    Image.new("RGB", (8, 8), "red").save("red.png")
    Path("blue.svg").write_text('<svg width="9" height="9"><rect width="9" height="9" fill="blue"/></svg>')


@pytest.fixture
def desk(serve, client, screen, start, pictures):
    def launch(script=""):
        serve(DESK + script)
        start(*PYSCORE, "display", f"--connect=127.0.0.1:{client.port}", "--size=628x481")
        see((241, 242, 245), 620, 2)
        xdotool("windowfocus", "--sync", windows()[0])

    return launch


def test_serve_listens_on_the_scores_port_records_it_and_ends_what_runs(start, client):
    port = free_port()
    Path("piece.xml").write_text(PIECE.format(cues=client.cue_port, port=port))
    options = "--port", client.port, "--no-advertise", "--audio=none", "--record=live.jsonl"
    service = start(*PYSCORE, "serve", "piece.xml", *options)
    service.expect(f"receiving port is 127.0.0.1:{port}")

    def press(address):
        client.replies.sendto(build_msg(address, []).dgram, ("127.0.0.1", port))

    press("/two")
    assert client.read(client.errors) == ["error:", " warning: /two is ignored: b.start waits for a.start"]
    press("/one")
    assert client.read(client.cues) == ["/a"]
    client.send("/two", "save")  # a control message is recorded, whatever its arguments
    assert client.read(client.cues) == ["/b"]
    client.send("/ITL/scene/piece", "save", "copy.xml")
    assert client.get("/ITL/scene/piece", "state") == "playing"
    assert service.interrupt() == 0
    assert client.read(client.cues) == ["/b/off"]
    Path("copy.xml").unlink()
    assert main(["render", "piece.xml", "--input=live.jsonl", "--log=out.jsonl", "--seconds=60"]) == 0
    live, replayed = ([json.loads(line) for line in open(name)] for name in ("live.jsonl", "out.jsonl"))  # noqa: SIM115
    assert [entry["address"] for entry in replayed[:2]] == ["/a", "/b"]
    assert [entry["t"] for entry in replayed[:2]] == [entry["t"] for entry in live[2:4]]
    assert not Path("copy.xml").exists()


def test_a_receiving_port_that_cannot_be_had_is_told_and_one_that_is_given_up_is_free(serve, client):
    service, port = serve(f"~/p set timeline; ~/p port {client.port + 2};"), free_port()
    assert any("replies and errors go there" in line for line in service.lines)
    client.send("/ITL/scene/p", "port", client.cue_port)
    service.expect(f"cannot listen on the score's receiving port {client.cue_port}")
    client.send("/ITL/scene/p", "port", port)
    service.expect(f"receiving port is 127.0.0.1:{port}")
    client.send("/ITL/scene/p", "del")
    client.get("/ITL/scene", "x")
    with socket.socket(type=socket.SOCK_DGRAM) as taker:
        taker.bind(("127.0.0.1", port))


def test_a_display_on_the_network_may_perform_but_not_conduct_or_edit(hosts, start):
    stage, laptop = hosts
    script = "~ set timeline; ~ box a 0 1; ~ point a.start; ~ on a.start (/ITL/log write fired); ~ start;"
    Path("s.inscore").write_text(script.replace("~", "/ITL/scene/p"))
    service = start(*stage, *PYSCORE, "serve", "s.inscore", "--audio=none", "--lan", "--no-advertise")
    service.expect("Listening on")
    subprocess.run([*laptop, sys.executable, "-c", ACT_AS_DISPLAY], check=True, timeout=PATIENCE)
    service.expect("fired")
    assert any("may not send /pyscore/timeline" in line for line in service.lines)
    assert not Path("p.xml").exists()


def test_boxes_are_dragged_resized_undone_and_saved_with_the_mouse(desk, client):
    def drag(*places):
        xdotool("mousemove", *places[0], "mousedown", 1)
        for place in places[1:]:
            xdotool("mousemove", *place)
        xdotool("mouseup", 1)

    def expect(box, *times):
        def where():
            client.send("/ITL/scene/p", "where", box)
            return client.read(client.replies)[3:]

        eventually(lambda: where() == pytest.approx(times), f"{box} at {times}")

    desk()
    is_like((255, 0, 0), 130, 160)
    drag((130, 160), (400, 160), (250, 163))
    expect("b", 5.001, 2)
    is_like((255, 0, 0), 300, 160)
    is_like((0, 0, 255), 420, 320)
    drag((432, 320), (492, 320))
    expect("b", 5.001, 3)
    drag((250, 160), (250, 200))
    is_like((255, 0, 0), 250, 215)
    xdotool("key", "ctrl+z", "key", "ctrl+z")
    expect("b", 5.001, 2)
    xdotool("mousemove", 170, 17, "click", 1)
    expect("a", 1, 2)
    xdotool("key", "ctrl+shift+z", "key", "ctrl+s")
    eventually(Path("p.xml").exists, "the file")
    assert read_piece(Path("p.xml").read_bytes(), "p.xml").piece.start("a") == 3 * 10**9


def test_points_are_fired_by_keys_and_clicks_and_the_ruler_starts_a_rehearsal(desk, client):
    points = "~/p point a.start key q; ~/p point a.end; ~/p point b.start; ~/p point b.end;"
    desk(points + "~/p watch waiting (localhost:{port}/turn $1); ~/p view 0 1000; ~/p resize b 900;")
    xdotool("mousemove", 40, 17, "click", 1)
    assert client.read(client.cues) == ["/turn", "a.start"]
    for key, turn in (("q", "a.end"), ("space", "b.start")):
        xdotool("key", key)
        assert client.read(client.cues) == ["/turn", turn]

    def click_until_fired():  # the display must first have heard whose turn it is
        xdotool("mousemove", 300, 320, "click", 1)
        return client.get("/ITL/scene/p", "waiting") != "b.start"

    eventually(click_until_fired, "the click")
    xdotool("mousemove", 314, 45, "click", 1)
    eventually(lambda: 500 <= client.get("/ITL/scene/p", "position") < 540, "the rehearsal")


def test_the_wheel_scrolls_and_a_hidden_timeline_takes_keys(desk, client):
    desk("~/p point a.start; ~/p on a.start (localhost:{port}/a);")
    xdotool("mousemove", 314, 400, "click", 5)
    eventually(lambda: client.get("/ITL/scene/p", "view") == [1, 10], "the scroll")
    is_like((255, 0, 0), 30, 160)
    xdotool("keydown", "ctrl", "click", 4, "keyup", "ctrl")
    eventually(lambda: client.get("/ITL/scene/p", "view") == [2, 8], "the zoom")
    client.send("/ITL/scene/p", "start")
    client.send("/ITL/scene/p", "show", 0)
    see((255, 255, 255), 620, 2)
    xdotool("key", "space")
    assert client.read(client.cues) == ["/a"]


def view_of(show, width=628, height=481):
    frame = show.frame(width, height)
    return TimelineView(frame.placed[0], frame.instant), frame


def test_a_display_shifts_what_waits_along_with_the_playhead_from_one_snapshot():
    show = Show(source=f"'{EXAMPLES / 'nested.xml'}'").do("box free 8 1; start").at(1)
    view, frame = view_of(show)
    assert (view.plot.times, frame.still_seconds <= 0) == ([0.5, 5.5, 3, 7.5, 9, 14, 10.5, 13, 8, 9], True)
    later = TimelineView(frame.placed[0], 5.0)
    assert later.plot.times == [0.5, 7.5, 5, 9.5, 11, 16, 12.5, 15, 8, 9]
    assert (later.plot.running, later.plot.turns) == ({0}, {2})
    assert later.target(*later.plot.flag_place(later.chart.flags[0])).message == ("trigger", "E2.start")
    view, frame = view_of(show.at(5, "/control").at(6, "pause; lock 1").at(60))
    assert (view.plot.times, view.plot.running, frame.still_seconds <= 0) == (later.plot.times, {0, 1}, False)
    assert view.target(40, 17).message == view.target(300, 45).message == ()


def test_displays_are_told_whether_there_is_something_to_save(tmp_path):
    show, marks = Show(folder=tmp_path), []
    for step in ("", "box a 0 1", "save", "undo", "~/p set timeline"):
        marks.append(view_of(show.do(step))[0].item.number("unsaved"))
    assert marks == [0, 1, 0, 1, 0]


def test_a_long_piece_scrolls_and_all_of_it_waits_for_a_tap():
    show = Show()
    show.run(";".join(f"~/p box b{n} {n} 1" for n in range(600)))
    show.run(";".join(f"~/p relate b{n} meets b{n + 1}" for n in range(599)))
    view, _ = view_of(show.do("point b50.start; start").at(70))
    assert view.plot.times[::2] == [*range(50), *range(70, 620)]
    assert view.plot.first < 70 < view.plot.first + view.plot.span / 2 < 100


def test_a_box_that_is_half_out_of_sight_keeps_its_size_so_its_image_is_not_squeezed():
    assert view_of(Show("box a 0 20; view 10 10"))[0].plot.box(0)[::2] == (-586, 1200)


@pytest.mark.parametrize("chart", ["", "[1]", '["",[["a","a",0,1,"red","",0]],[[0,9,"x",0]],[]]', "[" * 9999])
def test_a_chart_that_makes_no_sense_is_drawn_as_an_empty_piece(chart):
    _, frame = view_of(Show("box a 0 1"))
    frame.placed[0].item.put("chart", (chart,))
    assert TimelineView(frame.placed[0], 0.0).chart.figures == []


@pytest.mark.parametrize("name", ["nested.xml", "held.inscore", "tap.inscore"])
def test_the_examples_draw_a_point_that_waits(name):
    assert main(["render", str(EXAMPLES / name), "--png", "out.png", "--at", "7"]) == 0
    assert (245, 163, 0) in {colour for _, colour in Image.open("out.png").convert("RGB").getcolors(1 << 20)}


def compose(score):
    piece = score.timeline("piece")
    part = piece.box("part", 1, 6)
    first, second = piece.box("first", 0, 2, inside=part), piece.box("second", 1, 1, inside=part)
    piece.relate(first, "meets", second)
    piece.gap("first.start", "first.end", 1, 5)
    first.wait("end", "/pedal", key="p")
    second.play(score.sound("bell", "fm"), 72)
    second.cue("start", "localhost:9000/second", 1, "a b")
    second.lead(score.rect("cursor", 0.1, 0.1), 0, "3/4")
    second.wear(name="Bell", color=(0, 128, 128), image="red.png")
    first.duration = 3
    assert (second.start, piece["second"].duration, piece.state) == (3, 1, "stopped")
    with pytest.raises(ScoreError, match="first equals second contradicts first meets second"):
        piece.relate(first, "equals", second)
    second.start += 1
    piece.undo()
    piece.redo()
    assert (first.start, type(score["piece"])) == (1, Timeline)
    piece.box("spare", 0, 1).delete()
    with pytest.raises(KeyError):
        piece["spare"]
    return piece


def test_a_piece_is_written_saved_and_rendered_from_python(pictures):
    score, ends = Score(), []
    piece = compose(score)
    piece.save("saved.xml")
    Path("saved.xml").rename("kept.xml")
    piece["second"].on("end")(lambda: ends.append(score.now))
    score.after(4.5)(piece.trigger)
    piece.start()
    score.render("out.jsonl")
    assert json.loads(Path("out.jsonl").read_text()) == {
        "t": 4.5,
        "address": "/second",
        "args": [1, "a b"],
        "to": "localhost:9000",
    }
    assert (ends, Path("saved.xml").exists()) == ([5.5], False)
    assert Score().timeline("again", "kept.xml")["second"].start == 4


def test_a_client_writes_and_conducts_a_piece(serve, client, pictures):
    serve()
    with Client(port=client.port, timeout=PATIENCE) as score:
        piece = compose(score)
        piece.unrelate(piece["first"], piece["second"])
        piece.start("first.end")
        piece.pause()
        assert (piece.state, piece.waiting) == ("paused", ["first.end"])
        assert 5 <= piece.position < 7
        piece.resume()
        piece.stop()
        assert piece.position == 0
