"""A real service on loopback, and displays that know only what docs/protocol.md says."""

import hashlib
import os
import socket
from pathlib import Path

import pytest
from PIL import Image

from benchmarks.plain_display import PlainDisplay
from pyscore.service.connections.displays import MOST_DISPLAYS
from pyscore.service.connections.peers import MOST_PEERS
from support.ensemble import refusal, roster, until
from support.programs import eventually

LONG = "Grüße " * 500


def noise(path, side):
    Image.frombytes("RGB", (side, side), os.urandom(3 * side**2)).save(path, compress_level=0)
    data = Path(path).read_bytes()
    return hashlib.sha256(data).hexdigest(), data


def test_a_late_joiner_gets_the_present_state_with_images_texts_and_pages_by_their_hash(serve, client, join):
    digest, data = noise("a.png", 200)
    serve(f"~/i set img a.png; ~/t set txt '{LONG}'; ~/m set gmn '[ c d e f g a ]'; ~/x set layer;")
    early = join("early")
    until(early, "snapshot")
    client.send("/ITL/scene/x", "del")
    client.send("/ITL/scene/t", "x", 0.5)
    while early.objects["/ITL/scene/t"].get("x") != [0.5]:
        until(early, "update")
    late = join("late")
    assert len(repr(until(late, "snapshot"))) < 3000
    assert late.objects == early.objects
    assert list(late.objects) == ["/ITL/scene", "/ITL/scene/i", "/ITL/scene/t", "/ITL/scene/m"]
    assert (late.objects["/ITL/scene/t"]["text"], late.files[digest]) == ([LONG], data)
    assert late.objects["/ITL/scene/m"]["sheets"][0].startswith("<svg")


def test_updates_carry_the_instant_of_their_event_and_a_steady_tempo_sends_nothing(serve, client, join):
    serve("~/a set rect 1 1; ~/a watch timeEnter 1/4 1 (~/a x 1); ~/a watch timeEnter 1/2 1 (~/a x 2);")
    until(display := join(), "snapshot")
    client.send("/ITL/scene/a", "tempo", 240)
    [(_, start), (_, key, *anchor)] = until(display, "update")
    assert (key, anchor) == ("anchor", [start, 0, 240])
    for x in (1, 2):
        assert until(display, "update") == [
            ["/pyscore/update", pytest.approx(start + x / 4, abs=1e-9)],
            ["/ITL/scene/a", "x", x],
        ]
    [(_, _, steady, zero)] = until(display, "time")
    assert start + 0.4 < steady - zero < start + 30


def test_a_service_that_has_fallen_behind_still_gives_each_update_its_own_instant(serve, client, join):
    Path("slow.inscore").write_text("/ITL/scene get nothing;" * 5000)
    serve("~/a set rect 1 1; ~/a watch timeEnter 1/100 1 (~/a x 1); ~/a watch timeEnter 2/100 1 (~/a x 2);")
    until(display := join(), "snapshot")
    client.send("/ITL/scene", "eval", "(", "./a", "tempo", 240, ",", "/ITL", "load", "slow.inscore", ")")
    instants = []
    while display.objects["/ITL/scene/a"].get("x") != [2]:
        instants.append(until(display, "update")[0][1])
    assert [each - instants[0] for each in instants] == pytest.approx([0, 0.01, 0.02])


def test_a_large_image_that_is_set_live_does_not_hold_up_the_next_message(serve, client, join):
    digest, data = noise("large.png", 2000)
    Path("damaged.png").write_bytes(data[: len(data) // 2])
    serve("")
    until(display := join(), "snapshot")
    client.send("/ITL/scene", "eval", "(", "./a", "set", "img", "large.png", ",", "./a", "x", 1, ")")
    until(display, "update")
    assert display.objects["/ITL/scene/a"] == {"set": ["img"], "width": [5], "height": [5], "x": [1]}
    until(display, "update")
    assert (display.objects["/ITL/scene/a"]["image"], display.files[digest]) == ([digest], data)
    client.send("/ITL/scene/b", "set", "img", "damaged.png")
    assert "cannot show damaged.png: it is damaged" in client.read(client.errors)[1]


def test_the_conductor_lists_assigns_and_flashes(serve, client, join):
    serve("/ITL display Desk part viola;")
    desk, twin = join("Desk"), join("Desk")
    assert (desk.answer[4], twin.answer[4]) == ("Desk", "Desk-2")
    assert until(desk, "order") == [["/pyscore/order", "part", "viola"]]
    desk.report()
    until(desk, "time")
    assert roster(client)["Desk"] == ["present", "127.0.0.1", "viola", 1.5, 0.75, 0]
    desk.wire.send("/pyscore/conduct", "*-2", "flash")
    assert until(twin, "order") == [["/pyscore/order", "flash", 1]]
    twin.wire.close()
    eventually(lambda: roster(client)["Desk-2"][0] == "gone", "the twin leave")
    desk.wire.send("/pyscore/roster/watch", 1)
    assert [row[1:3] for row in until(desk, "roster")[1:]] == [["Desk", "present"], ["Desk-2", "gone"]]


def test_a_display_that_comes_back_takes_its_own_seat_and_the_orders_that_it_missed(serve, client, join):
    serve("")
    lost = join("Desk", token="mine")
    client.send("/ITL", "display", "Desk", "part", "cello")
    assert roster(client)["Desk"][2] == "cello"
    back = join("Desk", token="mine")
    assert until(back, "order") == [["/pyscore/order", "part", "cello"]]
    with pytest.raises((EOFError, ConnectionError)):
        until(lost, "nothing")
    back.report()
    until(back, "time")
    again = join("Desk", token="mine")
    until(again, "snapshot")
    assert (again.part, list(roster(client))) == ("", ["Desk"])


def test_a_silent_display_is_gone_and_one_that_probes_is_not(serve, client, join):
    serve("")
    _, alive = join("silent"), join("alive")
    eventually(lambda: until(alive, "time") and roster(client)["silent"][0] == "gone", "it given up")
    assert roster(client)["alive"][0] == "present"


def test_a_stalled_display_gets_a_bounded_queue_then_a_fresh_snapshot_and_slows_nobody(
    serve, client, join, dial
):
    def narrow():
        connection = socket.socket()
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        return dial(("127.0.0.1", client.port), connection)

    serve("".join(f"~/t{number} set txt a;" for number in range(50)))
    stalled, sound = PlainDisplay(narrow, "stalled"), join("sound")
    until(stalled, "snapshot")
    until(sound, "snapshot")
    for count in range(50):  # of 100 kB each
        client.send("/ITL/scene/*", "set", "txt", text := f"{count:2}" * 1000)
        until(sound, "update")
        assert sound.objects["/ITL/scene/t49"]["text"] == [text]
        stalled.report()
    until(sound, "time")
    assert roster(client)["stalled"][0] == "behind"
    until(stalled, "snapshot")
    assert stalled.objects == sound.objects
    assert 5 < [first[0] for first in stalled.heard].count("/pyscore/update") < 20


def test_version_1_is_still_served_with_everything_inline(serve, client, wire):
    (digest, data), (second, _) = noise("a.png", 33), noise("b.png", 400)
    serve(f"~/i set img a.png; ~/t set txt '{LONG}'; ~/t watch mouseDown (~/i set img b.png);")
    old = wire()
    old.send("/pyscore/join", 1)
    assert [old.receive() for _ in range(2)] == [
        [["/pyscore/welcome", 1]],
        [["/pyscore/image", digest, data]],
    ]
    first, *rest = old.receive()
    assert (first[0], rest[-2:]) == (
        "/pyscore/snapshot",
        [["/ITL/scene/t", "text", LONG], ["/ITL/scene/t", "mouse", "mouseDown"]],
    )
    old.send("/pyscore/ping", 1.5)
    assert old.receive()[0][:2] == ["/pyscore/pong", 1.5]
    old.send("/pyscore/mouse", "/ITL/scene/t", "mouseDown", *[0.0] * 6)
    while (packet := old.receive())[0][0] != "/pyscore/image":
        pass
    assert packet[0][1] == second
    assert ["/ITL/scene/i", "image", second] in old.receive()


def test_a_faulty_greeting_is_refused_with_the_reason(serve, wire):
    service = serve("")
    for greeting, reason in [
        (("/pyscore/join", 3, "more"), "it speaks protocol 3, and the service 2; install the same release"),
        (("/pyscore/join", 2), "it must first send /pyscore/join 2 NAME TOKEN NONCE"),
        (("/pyscore/join", 2, "a\x1b[2J", "t", "n"), "it must first send"),
        (("/pyscore/mouse", "/ITL/scene", "mouseDown"), "it must first send"),
        (("/pyscore/fetch", "a" * 64, 0, 1), "it must first send"),
        (("/pyscore/fetcher", "guess"), "it has no ticket"),
        (("/pyscore/join", "x" * 9000), "above the limit of 8192"),
    ]:
        (stranger := wire()).send(*greeting)
        assert reason in refusal(stranger)
        service.expect(reason)


def test_a_display_fetches_only_what_the_score_uses_and_only_while_it_is_joined(serve, join, wire):
    (digest, data), (unused, _) = noise("a.png", 200), noise("unused.png", 10)
    service = serve("~/i set img a.png; ~/j set img unused.png; ~/j del;")
    until(display := join(), "snapshot")

    def fetcher():
        (opened := wire()).send("/pyscore/fetcher", display.ticket)
        return opened

    asking = fetcher()
    for name, start in ((unused, 0), ("a.png", 0), (str(Path("a.png").absolute()), 0), (digest, len(data))):
        asking.send("/pyscore/fetch", name, start, 100)
        assert asking.receive() == [["/pyscore/missing", name]]
    for request in (
        ("fetch", digest, -1, 10),
        ("fetch", digest, 0, 65537),
        ("fetch", digest, 0, 0),
        ("join", 1),
    ):
        (asking := fetcher()).send(f"/pyscore/{request[0]}", *request[1:])
        assert refusal(asking) == "it sent a faulty fetch"
    (asking := fetcher()).send("/pyscore/fetch", digest, 7, 3)
    assert asking.receive() == [["/pyscore/piece", digest, 7, data[7:10]]]
    display.wire.close()
    service.expect("left; the score plays on")
    with pytest.raises(EOFError):
        asking.receive()
    assert refusal(fetcher()) == "it has no ticket"


def test_one_that_asks_and_never_reads_is_dropped(serve, client, join, wire):
    digest, _ = noise("a.png", 200)
    serve("~/i set img a.png;")
    until(display := join(), "snapshot")
    (greedy := wire()).send("/pyscore/fetcher", display.ticket)

    def ask_for_ever():
        for _ in range(5000):
            greedy.send("/pyscore/fetch", digest, 0, 65536)
            until(display, "time")

    with pytest.raises(ConnectionError):
        ask_for_ever()
    assert roster(client)["desk"][0] == "present"


def test_a_stranger_that_probes_and_never_reads_is_dropped(serve, client, wire):
    serve("")
    (stranger := wire()).send("/pyscore/probe", 1.0)
    with pytest.raises(ConnectionError):
        stranger.socket.sendall(stranger.sent * 1_000_000)
    assert client.get("/ITL/scene", "count") == 0


def test_a_large_image_that_a_box_is_given_live_comes_once_it_is_read(serve, client, join):
    digest, data = noise("large.png", 400)
    serve("~/p set timeline; ~/p box a 1 2;")
    until(display := join(), "snapshot")
    client.send("/ITL/scene/p", "with", "a", "image", "large.png")
    while display.objects["/ITL/scene/p"].get("skins") != ["large.png", "", digest]:
        until(display, "update")
    assert display.files[digest] == data


def test_a_flood_of_input_is_thinned_out(serve, client, join):
    service = serve("~/a set rect 1 1;")
    display = join()
    display.wire.send("/pyscore/mouse", "/ITL/scene/gone", "mouseMove")
    display.wire.socket.sendall(display.wire.sent * 20_000)
    service.expect("sends too fast")
    assert client.get("/ITL/scene", "count") == 1


def test_idle_connections_cannot_keep_a_player_out_and_the_displays_have_a_limit(serve, client, join, wire):
    serve("")
    idle = [wire() for _ in range(MOST_PEERS)]
    crowd = []
    for number in range(MOST_DISPLAYS):
        crowd.append(join(str(number)))
        for display in crowd if number % 20 == 0 else ():
            display.probe()
    assert {display.answer[0] for display in crowd} == {"/pyscore/welcome"}
    assert "480 connections already" in refusal(idle[0])
    assert join().answer == ["/pyscore/refused", "the service has 200 displays already"]
    client.send("/ITL/scene", "x", 1)
    for display in crowd:
        while display.objects.get("/ITL/scene", {}).get("x") != [1]:
            display.step()
