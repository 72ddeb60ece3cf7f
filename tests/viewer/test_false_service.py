"""A real display, and a service of the test's own that tells it lies."""

import hashlib
import io
import os
import socketserver
import threading
from contextlib import closing
from pathlib import Path

import pytest
from PIL import Image

from pyscore.net import display_protocol as protocol
from pyscore.net.display_protocol import bundle, packet
from pyscore.net.osc import decode
from pyscore.script import Destination
from pyscore.viewer.cache import DiskCache
from pyscore.viewer.link import Identity, Link, Lost
from support.programs import PYSCORE, eventually, pyscore
from support.screen import windows

WELCOME = packet(protocol.WELCOME, 2, "false", "run", "desk", 0, "ticket", "")
RED, WHITE = (255, 0, 0, 255), (255, 255, 255, 255)


def scene(*elements):
    return bundle(packet(protocol.SNAPSHOT, 0.0), [packet("/ITL/scene", "set", "scene"), *elements])


def red_file():
    Image.new("RGBA", (400, 400), RED).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


@pytest.fixture
def pretend():
    """A function that starts the false service and returns its --connect option. Fetches get `answers`."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            stream = protocol.PacketStream(1 << 16)
            while data := self.request.recv(4096):
                for [(message, _)] in map(decode, stream.feed(data)):
                    if message.address == protocol.JOIN:
                        self.request.sendall(server.greeting)
                    elif message.address == protocol.PROBE:
                        self.request.sendall(packet(protocol.TIME, *message.args, *message.args, 0.0))
                    elif message.address == protocol.FETCH:
                        self.request.sendall(
                            b"".join(
                                protocol.with_blob(protocol.PIECE, message.args[:2], server.answers.pop(0))
                            )
                        )

    def begin(greeting, answers=None):
        server.greeting, server.answers = greeting, answers
        return "--connect={}:{}".format(*server.server_address)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield begin
        server.shutdown()


@pytest.mark.parametrize(
    ("greeting", "line"),
    [
        (packet(protocol.WELCOME, 3), "it speaks protocol 2, and the service 3; install the same release"),
        (packet(protocol.REFUSED, "go\x1b[2J away"), "This display cannot join: go\\x1b[2J away"),
        (WELCOME + b"\x7f\xff\xff\xff", "what answers there is not a pyscore service"),
    ],
    ids=["version", "escape", "size"],
)
def test_an_answer_that_cannot_be_used_gets_a_clear_line(pretend, start, greeting, line):
    start(*PYSCORE, "display", pretend(greeting), "--snapshot=a.png").expect(line)


def test_a_file_is_taken_only_with_its_size_and_hash_and_the_second_time_comes_from_the_cache(pretend):
    data = red_file()
    digest, answers = hashlib.sha256(data).hexdigest(), [data + b"more", data[::-1], data]
    sides = [packet("/ITL/scene/a", side, 1.0) for side in ("width", "height")]
    image = [packet(protocol.FILE, digest, len(data)), packet("/ITL/scene/a", "image", digest)]
    escape = [
        packet(protocol.FILE, "../../escaped", len(data)),
        packet("/ITL/scene", "image", "../../escaped"),
    ]
    option = pretend(WELCOME + scene(packet("/ITL/scene/a", "set", "img"), *sides, *image, *escape), answers)
    for _ in range(2):
        assert pyscore("display", option, "--snapshot=a.png").returncode == 0
        assert (Image.open("a.png").getpixel((400, 400)), answers) == (RED, [])
    assert os.listdir(Path(os.environ["XDG_CACHE_HOME"], "pyscore")) == [digest]


def test_a_drawing_opens_no_file_of_the_displays(pretend, tmp_path):
    Path("private.png").write_bytes(red_file())
    root = '<svg xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 9 9">'
    image, elements = '<image width="9" height="9" {}/>', []
    hidden = image.format("xlink:hr&#101;f=&#34;private.png&#34;")
    for number, drawing in enumerate(
        [
            root + image.format(f'xlink:href="{tmp_path}/private.png"'),
            root + image.format("xlink:href = 'private.png'"),
            f"<!DOCTYPE svg [<!ENTITY e '{hidden}'>]>{root}&e;",
        ]
    ):
        address = f"/ITL/scene/a{number}"
        elements += [
            packet(address, "set", "svg"),
            packet(address, "sheets", f"{drawing}</svg>", 0.0, 0.0, 1.0, 1.0),
        ]
        elements += [packet(address, side, 1.0) for side in ("width", "height")]
    assert pyscore("display", pretend(WELCOME + scene(*elements)), "--snapshot=a.png").returncode == 0
    assert Image.open("a.png").getcolors() == [(800 * 800, WHITE)]


def test_times_that_cannot_be_do_not_reach_the_clock(pretend):
    lies = [packet(protocol.TIME, *times) for times in ((1e9, 1.0, 0.0), (1.0, 1e308, -1e308))]
    result = pyscore("display", pretend(WELCOME + b"".join(lies) + scene()), "--snapshot=a.png")
    assert (result.returncode, result.stderr) == (0, "")


def test_a_thousand_scenes_open_a_bounded_number_of_windows(pretend, screen, start):
    made = [
        (f"/ITL/s{number}{child}", kind)
        for number in range(1000)
        for child, kind in (("", "scene"), ("/a", "layer"))
    ]
    start(
        *PYSCORE,
        "display",
        pretend(WELCOME + scene(*(packet(each, "set", kind) for each, kind in made))),
        "--size=20x20",
    )
    eventually(lambda: len(windows()) >= 65, "the windows")
    assert len(windows()) == 65


def test_a_link_whose_events_nobody_takes_hangs_up(pretend, tmp_path):
    option = pretend(WELCOME + scene() + bundle(packet(protocol.UPDATE, 0.0), []) * 21_000)
    address = Destination("127.0.0.1", int(option.rpartition(":")[2]))
    with closing(Link(Identity("desk", "", "token"), address, DiskCache(tmp_path), lambda: None)) as link:
        eventually(lambda: link.inbox.qsize() > 20_001, "the inbox fill")
    events = [link.inbox.get() for _ in range(link.inbox.qsize())]
    assert events.index(Lost("")) == 20_001
