"""What a display on another machine may do, with and without a key."""

import socket
from pathlib import Path

import pytest

from benchmarks.plain_display import PlainDisplay
from support.ensemble import refusal, until
from support.programs import PYSCORE, pyscore

KEY = "Öffne dich"
QUIET = {"awaited": "Listening on"}


@pytest.fixture
def laptop(venue):
    return venue.machine()


@pytest.fixture
def call(dial, laptop):
    return lambda machine=laptop, host="10.9.0.1": dial((host, 7000), machine.inside(socket.socket))


def test_the_key_admits_those_who_know_it_and_a_replay_of_their_proof_admits_nobody(perform, venue, call):
    service = perform("~/a set txt secret;", "--key", KEY, "--allow=10.9.0.0/24", **QUIET)
    assert PlainDisplay(call, "stranger", key="guess").answer == ["/pyscore/refused", "its key is wrong"]
    service.expect("refused a display at 10.9.0.2: its key is wrong")
    (honest := call()).send("/pyscore/join", 2, "Desk", "token", "nonce")
    (again := call()).socket.sendall(honest.sent)
    assert honest.receive() != again.receive()
    desk = PlainDisplay(call, "Desk", key=KEY)
    again.socket.sendall(desk.wire.sent)
    assert refusal(again) == "its key is wrong"
    until(desk, "snapshot")
    assert desk.objects["/ITL/scene/a"]["text"] == ["secret"]
    honest.send("/pyscore/mouse", "/ITL/scene/a", "mouseDown", *[0.0] * 6)
    assert refusal(honest) == "its key is wrong"
    (old := call()).send("/pyscore/join", 1)
    assert "protocol 1 has no key" in refusal(old)
    (thief := call(venue.machine())).send("/pyscore/fetcher", desk.ticket)
    assert refusal(thief) == "it has no ticket"
    assert PlainDisplay(lambda: call(venue.stage, "127.0.0.1"), "local").answer[0] == "/pyscore/welcome"


def test_a_real_display_proves_the_key_without_sending_it(perform, laptop, start, monkeypatch):
    perform("~ color red;", f"--key={KEY}", **QUIET)
    command = ["display", "--connect=10.9.0.1:7000", "--snapshot=a.png"]
    start(*laptop.prefix, *PYSCORE, *command).expect(
        "the service asks for a key; start the display with --key"
    )
    all_frames = socket.htons(3)
    with laptop.inside(lambda: socket.socket(socket.AF_PACKET, socket.SOCK_RAW, all_frames)) as cable:
        monkeypatch.setenv("PYSCORE_KEY", "O\u0308ffne dich")  # as macOS may spell it
        assert pyscore(*command, prefix=laptop.prefix).returncode == 0
        overheard = b""
        while b"/pyscore/snapshot" not in overheard:
            overheard += cable.recv(1 << 16)
    assert b"/pyscore/proof" in overheard
    assert b"ffne" not in overheard
    assert "the key is empty" in pyscore("serve", "--key=").stderr


def test_a_display_with_a_key_shuns_a_service_that_lacks_it(perform, laptop, start):
    perform("", **QUIET)
    display = start(
        *laptop.prefix, *PYSCORE, "display", "--connect=10.9.0.1:7000", "--snapshot=a.png", "--key=k"
    )
    display.expect("the service does not prove that it has the key")
    assert not Path("a.png").exists()


def test_a_player_may_turn_pages_but_not_conduct_or_see_the_others(perform, venue, call):
    allowed = venue.machine()
    script = r"~/m set gmn '[ c \newPage d ]'; ~/m columns 1; ~/m part oboe;"
    script += "~ watch turn (/ITL/log write '$1' '$2');"
    service = perform(script, f"--allow={allowed.address}", **QUIET)
    player, conductor = PlainDisplay(call, "player"), PlainDisplay(lambda: call(allowed), "conductor")
    assert (player.answer[5], conductor.answer[5]) == (0, 1)
    for forbidden in (
        ("/pyscore/conduct", "conductor", "part", "tuba"),
        ("/pyscore/roster/watch", 1),
        ("/pyscore/drop", "/ITL/scene", "score.inscore"),
        ("/pyscore/turn", "/ITL/scene", 50),
        ("/pyscore/fetch", "a" * 64, 0, 1),
        ("/pyscore/attach", 1),
        ("/ITL", "quit"),
    ):
        player.wire.send(*forbidden)
        service.expect(f"may not send {forbidden[0]}")
    conductor.wire.send("/pyscore/conduct", "player", "part", "oboe")
    until(player, "order")
    player.report()
    for address, step in (("/ITL/*", -1), ("/ITL", -1), ("/ITL/scene/m", -1), ("/ITL/scene", 1)):
        player.wire.send("/pyscore/turn", address, step)
    assert service.expect(" oboe") == "1 oboe"
    assert ["/ITL/scene/m", "page", 2] in until(player, "update")
    until(conductor, "time")
    assert conductor.part == ""
    assert "/pyscore/roster" not in [first[0] for first in player.heard]
