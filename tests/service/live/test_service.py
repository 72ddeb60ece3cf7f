import json
import resource
import signal
import socket
import time
from pathlib import Path

import pytest
from pythonosc.osc_bundle_builder import OscBundleBuilder
from pythonosc.osc_message_builder import build_msg

from support.programs import eventually, is_alive, pyscore
from support.screen import close_window


def test_replies_errors_and_cues_go_to_their_ports(serve, client):
    serve("~/a set rect 1 1; ~/a watch timeLeave 0 1 (localhost:{port}/cue 'a b' $date);")
    client.send("/ITL", "hello")
    assert client.read(client.replies) == ["/ITL", "127.0.0.1", client.port, client.port + 1, client.port + 2]
    client.send("/ITL/scene/b", "x", 1)
    assert client.read(client.errors) == [
        "error:",
        " incorrect OSC address: /ITL/scene/b (there is no object b; set makes one)",
    ]
    client.send("/ITL/scene/a", "tempo", 2400.0)
    assert client.read(client.cues) == ["/cue", "a b", 1, 1]


def test_a_reply_overtakes_a_cue_which_waits_for_its_instant(serve, client):
    serve("~/a set rect 1 1; ~/a watch x (localhost:{port}/cue);", "--latency", "1500")
    sent = time.monotonic()
    client.send("/ITL/scene/a", "x", 0.5)
    assert client.get("/ITL/scene/a", "x") == 0.5
    client.read(client.cues)
    assert time.monotonic() - sent >= 1.499


def test_time_tags_are_honoured(serve, client):
    serve("~/a set rect 1 1; ~/a tempo 240; ~/a watch GO (localhost:{port}/cue $1 '$date%f');")
    due = time.time() + 1
    for name, delay in (("second", 0.25), ("first", 0)):
        bundle = OscBundleBuilder(due + delay)
        bundle.add_content(build_msg("/ITL/scene/a", ["event", "GO", name]))
        client.send_raw(bundle.build().dgram)
    (_, first, early), (_, second, late) = client.read(client.cues), client.read(client.cues)
    assert time.time() >= due + 0.249
    assert (first, second) == ("first", "second")
    assert late - early == pytest.approx(0.25, abs=0.01)


def test_a_recording_replays_to_the_same_instants_and_samples(serve, client):
    service = serve(
        "~/a set sound sine; ~/a watch timeEnter 1 16 1 1 (~/a start, localhost:{port}/cue $1);"
        "~/a watch param (localhost:{port}/at $date);",
        *("--record", "take.jsonl"),
    )
    client.send("/ITL/scene/a", "tempo", 133.7)
    heard = [client.read(client.cues)]
    for frequency in (300, 400, 500):
        client.send("/ITL/scene/a", "param", "freq", frequency, 0.01)
        heard.append(client.read(client.cues))
    assert service.interrupt() == 0
    for take in "12":
        options = ("--input", "take.jsonl", "--wav", f"{take}.wav", "--log", f"{take}.jsonl")
        assert pyscore("render", "score.inscore", *options).returncode == 0
    replayed = [json.loads(line) for line in Path("1.jsonl").read_text().splitlines()]
    assert [[entry["address"], *entry["args"]] for entry in replayed] == heard
    assert Path("1.wav").read_bytes() == Path("2.wav").read_bytes()
    again = pyscore(
        "serve", "--record", "take.jsonl", "--audio", "none", "--no-advertise", "--port", client.port
    )
    assert (again.returncode, again.stderr) == (
        1,
        "pyscore: take.jsonl exists, and a recording is never overwritten\n",
    )


@pytest.mark.parametrize(("kind", "name"), [(socket.SOCK_DGRAM, "UDP"), (socket.SOCK_STREAM, "TCP")])
def test_a_busy_port_is_a_clear_error(client, kind, name):
    with socket.socket(type=kind) as other:
        other.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, name == "TCP")  # past earlier tests' links
        other.bind(("127.0.0.1", client.port))
        if name == "TCP":
            other.listen()
        result = pyscore("serve", "--port", client.port, "--audio", "none", "--no-advertise")
    assert result.returncode == 1
    assert result.stderr.startswith(f"pyscore: {name} port {client.port} is in use")
    assert len(result.stderr.splitlines()) == 1


def test_with_no_sound_card_it_says_so_in_one_line(serve):
    service = serve("", "--audio", "auto")
    assert service.lines[0].startswith("No sound card (JACK: ")
    assert service.lines[0].endswith("running on the silent clock.")
    assert len(service.lines) == 2


def test_the_engine_runs_on_the_silent_clock_too(serve, client):
    service = serve("~/s set sound sine freq 440; ~/s start; ~/s analyse pitch f0; ~/signal connect f0 's:x'")
    eventually(lambda: client.get("/ITL/scene/s", "x") == pytest.approx(69, abs=0.05), "the pitch")
    assert service.interrupt() == 0


def test_a_full_disk_ends_the_recording_and_not_the_score(serve, client):
    service = serve("", "--record", "take.jsonl")
    resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (10, 10))
    client.send("/ITL/scene", "x", 0.5)
    service.expect("recording has stopped")
    assert client.get("/ITL/scene", "x") == 0.5
    assert service.interrupt() == 0


def test_a_backend_that_was_asked_for_and_fails_is_an_error(client):
    result = pyscore("serve", "--port", client.port, "--audio", "jack", "--no-advertise")
    assert result.returncode == 1
    assert result.stderr.startswith("pyscore: JACK: no server is running")


@pytest.mark.parametrize("ending", ["Ctrl-C", "SIGTERM", "SIGKILL", "quit", "window"])
def test_no_process_is_left_behind(screen, serve, client, ending):
    service = serve("~/s set sound sine; ~/s start;", command="play")
    service.has_printed("A display joined")
    children = service.children()
    assert len(children) == 3  # the display, the sound worker and the engraver
    if ending == "Ctrl-C":
        service.interrupt()
    elif ending == "quit":
        client.send("/ITL", "quit")
    elif ending == "window":
        close_window()
    else:
        service.process.send_signal(getattr(signal, ending))
    assert service.wait() == (-9 if ending == "SIGKILL" else 0)
    eventually(lambda: not any(map(is_alive, children)), "the children end")
    assert not [line for line in service.lines if "Traceback" in line]


def test_a_score_too_heavy_for_real_time_still_answers(serve, client):
    loops = "".join(f"~/a{n} set layer;" for n in range(50))
    serve(loops + "~/a* watch timeLeave 0 1 (~/$self date 0); ~/a* tempo 1e9;")
    assert client.get("/ITL/scene", "count") == 50


def test_the_service_loads_neither_qt_nor_pyo_nor_verovio(serve):
    service = serve("~/s set sound sine; ~/s start; ~/a set gmn '[ c ]';")
    libraries = Path(f"/proc/{service.process.pid}/maps").read_text()
    assert "PySide6" not in libraries
    assert "_pyo" not in libraries
    assert "verovio" not in libraries
    [worker] = service.children("sound.worker")
    eventually(lambda: "_pyo" in Path(f"/proc/{worker}/maps").read_text(), "pyo in the worker")
