"""Real displays on machines of their own, with clocks that are wrong, which are given no address."""

import json
import os
import shutil
import socket
import sys
import time
from pathlib import Path

from PIL import Image

from benchmarks import watched_display
from support.programs import PYSCORE, eventually, pyscore
from support.stage import ROOT

QUARTET = ROOT / "pyscore/examples/quartet.inscore"
PLAYERS = (("violin1", 1234.5, 200), ("viola", -987.6, -150), ("cello", 86400, 40))
STILL = """/ITL load quartet.inscore; ~/cursor tempo 0; ~/cursor date 7 1;
~/photo set img photo.png; ~/photo scale 0.1; ~/photo x -1.2; ~/photo y -0.8;
~/notes set txtf notes.txt; ~/notes fontSize 4; ~/notes x 1.3; ~/notes mapf notes.map;
~/sync cursor notes hv;"""


def write_the_piece():
    Path("piece").mkdir()
    shutil.copy(QUARTET, "piece")
    Image.frombytes("RGB", (900, 900), os.urandom(3 * 900**2)).save("piece/photo.png")
    Path("piece/notes.txt").write_text("Très lent, et doux\n" * 150)
    Path("piece/notes.map").write_text(
        "".join(f"([0, 9[ [{n}, {n + 1}[) ([{n}/4, {n + 1}/4[)\n" for n in range(150))
    )


def display_on(laptop, part, skew, drift):
    """The command for a display that cannot see the piece's folder, and has a cache of its own."""
    hiding = ["unshare", "--mount", "sh", "-c", 'mount -t tmpfs none piece && exec "$@"', "-"]
    program = [sys.executable, watched_display.__file__, f"{part}.jsonl", skew, drift]
    cache = f"XDG_CACHE_HOME={Path(part).absolute()}"
    return [
        *laptop.prefix,
        *hiding,
        "env",
        cache,
        "QT_QPA_PLATFORM=offscreen",
        *program,
        f"--name={part}",
        f"--part={part}",
    ]


def frames(part, last=0):
    """Polling parses only the `last` frames, so that the test does not starve the displays that it times."""
    return [json.loads(line) for line in Path(f"{part}.jsonl").read_text().split("\n")[:-1][-last:]]


def test_displays_that_share_no_files_draw_what_render_draws(venue, perform, start):
    write_the_piece()
    perform(STILL)
    for part, *clock in PLAYERS:
        view = ["--size=600x400", *["--dark"] * (part == "viola")]
        live = start(*display_on(venue.machine(), part, *clock), *view, f"--snapshot={part}.png")
        assert (
            pyscore("render", "piece/score.inscore", f"--part={part}", *view, "--png=offline.png").returncode
            == 0
        )
        assert live.wait() == 0
        assert Path(f"{part}.png").read_bytes() == Path("offline.png").read_bytes()
    assert len({Path(f"{part}.png").read_bytes() for part, *_ in PLAYERS}) == 3


def test_every_replica_equals_the_score_soon_after_a_partition_a_killed_display_and_a_restart(
    venue, perform, start
):
    def send(message):
        return pyscore("send", "--port=7100", message, prefix=venue.stage.prefix).stdout

    write_the_piece()
    service, laptops = perform("/ITL load quartet.inscore;"), [venue.machine() for _ in PLAYERS]
    displays = [start(*display_on(laptop, *player)) for laptop, player in zip(laptops, PLAYERS, strict=True)]
    for display, laptop in zip(displays, laptops, strict=True):
        display.expect("Showing pyscore, part")
        venue.cut(laptop)
    cut_at = time.perf_counter()
    for display in displays:
        display.expect("Lost pyscore")
        service.expect("left; the score plays on")
    displays[0].process.kill()
    displays[0] = start(*display_on(laptops[0], *PLAYERS[0]))
    service.process.kill()
    perform(STILL, "--port=7100")
    send("/ITL/scene/title set txt Again")
    truth = watched_display.digest_at_service(venue.stage.inside(socket.socket), 7100)
    displays[0].expect("Looking for a pyscore service")
    eventually(lambda: frames("viola", last=1)[0][0] > cut_at + 10, "10 s of partition")
    (first, since, *_), *_, (last, until, *_) = (frame for frame in frames("viola") if frame[0] > cut_at)
    assert abs((until - since) - (last - first)) < 0.02  # its cursors have kept time
    mended_at = time.perf_counter()
    for laptop in laptops:
        venue.mend(laptop)
    for part, *_ in PLAYERS:
        eventually(lambda part=part: [frame for frame in frames(part, last=1) if frame[4] == truth], part)
    for part, *_ in PLAYERS:
        assert 0 < next(frame[0] for frame in frames(part) if frame[4] == truth) - mended_at < 3
    assert send("/ITL get displays").count(" present ") == 3
    assert not [line for display in displays for line in display.lines if "Traceback" in line]


def test_machines_with_several_interfaces_find_each_other(venue, perform, start):
    """Both have Docker's address, and each has a network that the other would reach only in vain."""
    laptop = venue.machine()
    for machine, network in ((venue.stage, "10.1.0"), (laptop, "10.2.0")):
        machine.ip(
            "link add name docker up type veth peer name other",
            "link set other up",
            "address add 10.0.0.1/24 dev docker",
            f"address add {network}.1/24 dev other",
            f"route add default via {network}.254",
        )
    perform("~ color red;", "--name=hall")
    perform("~ color blue;", "--name=practice", machine=laptop)
    assert "hall\t10.9.0.1:7000" in pyscore("discover", prefix=laptop.prefix).stdout
    for name, colour in (("hall", (255, 0, 0, 255)), ("practice", (0, 0, 255, 255))):
        assert (
            pyscore("display", f"--service={name}", "--snapshot=a.png", prefix=laptop.prefix).returncode == 0
        )
        assert Image.open("a.png").getpixel((5, 5)) == colour


def test_the_cables_may_be_plugged_in_last(venue, perform, start):
    desk, laptop = venue.machine(is_plugged=False), venue.machine(is_plugged=False)
    display = start(*laptop.prefix, *PYSCORE, "display", "--snapshot=a.png")
    perform("", machine=desk)
    display.expect("Looking for a pyscore service")
    venue.plug(desk)
    venue.plug(laptop)
    assert display.wait() == 0
