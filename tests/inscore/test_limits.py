"""Each input would take hours or all the memory if it were obeyed. `render` runs it under a cap on both."""

import resource
import struct
import zlib
from fractions import Fraction
from pathlib import Path

import pytest

from pyscore.scene import lifecycle
from pyscore.service.live.packets import MOST_BYTES, MOST_MESSAGES, FutureBundles
from support.programs import pyscore
from support.stage import Stage

MEMORY, CPU_SECONDS = 3 << 30, 40


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def huge_png():
    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    heading = chunk(b"IHDR", struct.pack(">IIBBBBB", 60_000, 60_000, 8, 6, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + heading + chunk(b"IDAT", zlib.compress(bytes(1000))) + chunk(b"IEND", b"")


def doubled(name, start, times):
    return f"{name} = {start};" + f"{name} = ${name} + ${name};" * times


BOMBS = {
    "~/a set txtf huge.txt;": "it is over 128 MB",
    "~/a set img huge.png;": "more than 64,000,000 pixels",
    "/ITL load self.inscore;": "loads itself",
    "/ITL load twice0.inscore;": "have done too much in one instant",
    "~/a x " + "(" * 100_000 + ";": "brackets nest more than 32 deep",
    "~/a set gmn '[" + "\\slur(" * 100_000 + "';": "nested more than 100 deep",
    "~/a set gmn expr" + "(seq [c] " * 100_000 + ";": "nests at most 32 deep",
    "~/a set gmn [c]; ~/a set gmn expr(seq &a &a);"
    + "~/a set gmn expr(seq TILDEa TILDEa);" * 12: "at most 1,000 scores",
    doubled("t", "'c d '", 17)
    + "t = '[' + $t + ']'; ~/a set gmn expr(seq $t [c]);": "at most 300,000 characters",
    doubled("t", "text", 40): "the joined text is too long",
    doubled("t", "'<table><tr><td>'", 10) + "~/a set html $t;": "its tables more than 8",
    "~/a set html '<table><td colspan=20000 rowspan=20000>';": "over 50,000 cells",
    "~/a set txt " + '\\"' * 200_000 + ";": "this string has no closing quote",
    "~/a set gmn expr(" + " " * 1_000_000 + ";": "this expression has no closing ')'",
    "~/a set layer;" + "~/a watch+ GO (/x);" * 10_001: "gathers at most 10,000 messages",
    "~/a set grid 100000 100000;": "from 1 to 40,000 cells",
    "~/signal/s size 2000000000;": "a size runs from 1 to 1000000",
    "".join(f"~/signal/s{n} size 1000000;" for n in range(60)): "all signals together hold at most",
    "~/a set layer; ~/a watch GO (~/a event GO, ~/a event GO); ~/a event GO;": "triggers itself more than",
    "~/a set sound sine freq 1e39;": "this number is too large",
}


def test_each_limit_is_a_clear_refusal_and_the_score_plays_on():
    with open("huge.txt", "wb") as file:
        file.truncate(5 << 30)
    Path("huge.png").write_bytes(huge_png())
    Path("self.inscore").write_text("/ITL load self.inscore;")
    for level in range(30):
        Path(f"twice{level}.inscore").write_text(f"/ITL load twice{level + 1}.inscore;" * 2)
    Path("twice30.inscore").touch()
    names = [f"bomb{number}.inscore" for number in range(len(BOMBS))]
    for name, script in zip(names, BOMBS, strict=True):
        Path(name).write_text(f"~/* del; {script}\nh:1/on;".replace("~", "/ITL/scene").replace("TILDE", "~"))
    order = sorted(names, key=lambda name: "event GO" in Path(name).read_text())
    result = pyscore("render", *order, "--seconds=0.2", "--log=out.jsonl", "--png=out.png", preexec_fn=capped)
    assert result.returncode == 1
    assert [cause for cause in BOMBS.values() if cause not in result.stderr] == []
    assert "internal error" not in result.stderr
    assert Path("out.jsonl").read_text().count('"/on"') == len(BOMBS)


def test_a_script_of_nothing_but_errors_is_given_up():
    errors = Stage().read("/a (;" * 100_000)
    assert (len(errors), errors[-1].partition(" ")[2]) == (1001, "after 1,000 errors, the rest is not read")


def test_there_is_room_for_an_object_again_once_one_has_gone(monkeypatch):
    monkeypatch.setattr(lifecycle, "MOST_OBJECTS", 3)
    stage = Stage("~/a set layer; ~/a/k set layer")
    assert "a score has at most 3 objects" in stage.attempt("~/b set layer")[0]
    assert stage.run("~/a del; ~/b set layer; ~/c set layer").get("", "count") == 2


def test_a_sender_with_a_wrong_clock_leaves_room_for_the_others():
    waiting, now = FutureBundles(), Fraction(0)

    def admitted(due, ports):
        return sum(waiting.admits(now, Fraction(due), 1000, 1, ("127.0.0.1", port)) for port in ports)

    assert (admitted(3600, [1] * 200), admitted(7200, [2]), admitted(3600, range(3, 300))) == (100, 1, 49)
    assert (admitted(30, [1] * 200), admitted(0.5, [2])) == (100, 1)


@pytest.mark.parametrize("load", [(MOST_MESSAGES // 2, 1), (1, MOST_BYTES // 2)])
def test_bundles_are_admitted_again_once_earlier_ones_are_due(load):
    waiting = FutureBundles()
    admitted = [
        waiting.admits(Fraction(now), Fraction(due), *load) for now, due in ((0, 9), (0, 5), (4, 6), (5, 6))
    ]
    assert admitted == [True, True, False, True]
