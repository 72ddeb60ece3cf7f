"""Live sound, recorded from JACK."""

import os
import random
import signal
import socket
from pathlib import Path

import numpy as np
import pytest
from pythonosc.osc_message_builder import build_msg

from support.audio import click_instants, click_score
from support.live_sound import LIVE, connections, record, recorded
from support.programs import eventually, freeze, has_unread_input


def assert_spacing(samples, count, rate):
    """The piece starts between two samples, so a click may round either way. None may be further off."""
    onsets = np.flatnonzero(samples)
    assert len(onsets) == count
    errors = onsets - np.array([float(instant * rate) for instant in click_instants(count)])
    assert errors.max() - errors.min() < 1


@pytest.mark.parametrize(("rate", "period"), [(48000, 256), (44100, 1024)])
def test_1000_live_clicks_have_the_spacing_of_the_rendered_ones(jack, serve, client, start, rate, period):
    jack(rate, period)
    # The clicks start at the first whole second after the recorder, so their samples are those of a render.
    lead_in = "~/lead set layer; ~/lead tempo 240; ~/lead watch timeLeave 0 1 (~/lead date 0);"
    service = serve(click_score(1000) + lead_in, *LIVE)
    recorder = record(start, 11)
    client.send("/ITL/scene/lead", "watch", "timeLeave", 0, 1, 1, 1, "/ITL/scene/time", "event", "GO")
    samples = recorded(recorder)
    expected = [round(instant * rate) for instant in click_instants(1000)]
    assert np.diff(np.flatnonzero(samples)).tolist() == np.diff(expected).tolist()
    assert samples[samples != 0].min() > 0.9999
    assert service.interrupt() == 0
    assert service.lines[0] == f"Sound: JACK at {rate} Hz, in blocks of {period}."
    assert not [line for line in service.lines if "late" in line]


def test_killing_the_display_leaves_the_score_and_its_sound_running(jack, screen, serve, client, start):
    jack()
    service = serve(
        click_score(300) + "~/time watch+ timeEnter 50 96 51 96 (localhost:{port}/on);", *LIVE, command="play"
    )
    service.has_printed("A display joined")
    [display] = service.children("display")
    recorder = record(start, 5)
    client.send("/ITL/scene/time", "event", "GO")
    assert client.read(client.cues) == ["/on"]
    os.kill(display, signal.SIGKILL)
    service.expect("left; the score plays on")
    assert client.read(client.cues) == ["/done"]
    assert_spacing(recorded(recorder), 300, 48000)


def test_engraving_and_a_crash_of_the_engraver_leave_every_click_in_place(jack, serve, client, start):
    jack()
    service = serve(click_score(300) + "~/time watch+ timeEnter 50 96 51 96 (localhost:{port}/on);", *LIVE)
    [engraver] = eventually(lambda: service.children("engraver"), "the engraver")
    recorder = record(start, 5)
    client.send("/ITL/scene/time", "event", "GO")
    freeze(engraver)
    client.send("/ITL/scene/a", "set", "gmn", "[ c ]")
    assert client.read(client.cues) == ["/on"]
    eventually(lambda: has_unread_input(engraver), "the job reach the engraver")
    os.kill(engraver, signal.SIGKILL)
    assert "the engraver ended" in client.read(client.errors)[1]
    client.send("/ITL/scene/a", "set", "gmn", f"[ {'c/8 d e f ' * 100}]")
    assert client.get("/ITL/scene/a", "duration") == [50, 1]
    assert client.read(client.cues) == ["/done"]
    assert_spacing(recorded(recorder), 300, 48000)


def test_a_flood_of_malformed_packets_leaves_the_score_and_its_sound_running(jack, serve, client, start):
    jack()
    service = serve(click_score(300), *LIVE)
    chance, good = random.Random(2), build_msg("/ITL/scene/time", ["tempo", 1.0]).dgram
    packets = [b"", good[:-4], b"#bundle\0" + bytes(8) + b"\xff\xff\xff\xfc", b"/" * 60000]
    packets += [
        chance.choice([b"", b"/", b"#bundle\0"]) + chance.randbytes(chance.randrange(200)) for _ in range(500)
    ]
    recorder = record(start, 5)
    client.send("/ITL/scene/time", "event", "GO")
    sent = 0
    while recorder.process.poll() is None:
        for packet in packets:
            client.send_raw(packet)
        with socket.create_connection(("127.0.0.1", client.port)) as stream:
            stream.sendall(chance.choice(packets[4:]))
        sent += len(packets)
    assert sent > 20_000
    assert client.read(client.cues) == ["/done"]
    assert_spacing(recorded(recorder), 300, 48000)
    assert "malformed packet" in client.read(client.errors)[1]
    assert service.interrupt() == 0
    assert len(service.lines) < 300
    assert not [line for line in service.lines if "Traceback" in line or "internal error" in line]


@pytest.mark.parametrize("victim", ["worker", "jack"])
def test_sound_comes_back_after_a_crash(jack, serve, client, start, victim):
    server = jack(period=2048, synchronous=False)  # in synchronous mode, JACK waits for the dead client
    service = serve(click_score(100), *LIVE)
    if victim == "worker":
        os.kill(service.children("sound.worker")[0], signal.SIGKILL)
    else:
        server.close()
    service.expect("the score plays on while it is restarted")
    assert client.get("/ITL/scene", "count") == 2
    if victim == "jack":
        jack(period=2048, synchronous=False)
    service.expect("Sound is back")
    recorder = record(start, 3)
    client.send("/ITL/scene/time", "event", "GO")
    assert np.count_nonzero(recorded(recorder)) > 50  # in this mode a busy machine may lose a block


def test_portaudio_plays_through_an_alsa_device(jack, serve, client, start, monkeypatch):
    """The device is ALSA's JACK plug-in, which has a real clock and can be recorded."""
    plugin = next(Path("/usr/lib").glob("*/alsa-lib/libasound_module_pcm_jack.so"), None)
    if not plugin:
        pytest.skip("libasound2-plugins is not installed")
    Path("alsa.conf").write_text(
        f'pcm_type.jack {{ lib "{plugin}" }}\n'
        'pcm.default { type jack name "card" playback_ports { 0 system:playback_1 1 system:playback_2 } }\n'
    )
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(Path("alsa.conf").absolute()))
    jack(44100, 1024)
    service = serve(click_score(100), "--audio", "portaudio", "--latency", "400")
    assert service.lines[0].startswith("Sound: PortAudio at 44100 Hz")
    port = connections().split("system:playback_1\n")[1].split()[0]
    recorder = record(start, 3, port)
    client.send("/ITL/scene/time", "event", "GO")
    assert 50 < np.count_nonzero(recorded(recorder)) <= 100  # ALSA drops its buffer after an underrun
