"""What keeps a piece going for weeks, and what it leaves for a replay."""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from pyscore.cli import main
from support.audio import read_wav, write_wav
from support.live_sound import LIVE, connections, record, recorded
from support.programs import PYSCORE, eventually, require
from support.sound import RATE, amplitude_at, assert_close, hertz, tone
from support.stage import ROOT, Stage

PIECE = ROOT / "pyscore/examples/installation"
PROCESSES = """
import os, pyo, pyscore

@pyscore.process
def hum(freq=300):
    return pyo.Sine(freq)

@pyscore.process
def broken():
    return 1 / 0

@pyscore.process
def deadly():
    os.abort()
"""


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGSTOP], ids=["crashed", "hung"])
def test_a_new_worker_takes_up_what_should_be_sounding(jack, serve, client, start, fault):
    jack(period=2048, synchronous=False)  # in synchronous mode, JACK waits for the dead client
    Path("mine.py").write_text(PROCESSES)
    write_wav("take.wav", tone(700, 1, [0.2]))
    service = serve(
        "~/a set sound hum; ~/b set sound file take.wav loop 1; ~/c set sound sine freq 1100;"
        "~/d set sound sine freq 1500; ~/m set gmn '[ a3*100 ]'; ~/n set sound notes m sine; ~/n tempo 60;"
        "~/e set sound broken; ~/{a,b,c,e,n} start",
        *(*LIVE, "--processes", "mine.py"),
    )
    service.expect("/ITL/scene/e cannot play: mine.py:10: ZeroDivisionError")
    os.kill(service.children("sound.worker")[0], fault)
    client.send("/ITL/scene/c", "stop")
    client.send("/ITL/scene/d", "start")
    service.expect("the score plays on while it is restarted")
    service.expect("Sound is back")
    port = eventually(lambda: re.findall(r"   (pyscore\S*:output_1)", connections()), "the new worker")[-1]
    blocks = recorded(record(start, 2, port))[RATE:][: 20 * 2048].reshape(20, -1)  # JACK may lose one or two
    levels = [np.median([amplitude_at(each, at) for each in blocks]) for at in (300, 700, 1100, 1500, 1760)]
    assert levels == pytest.approx([0.2, 0.2, 0, 0.2, 0.2 * (80 / 127) ** 2], abs=0.005)


def test_a_process_that_kills_the_worker_does_not_keep_the_rest_silent(serve, client):
    Path("mine.py").write_text(PROCESSES)
    service = serve(
        "~/a set sound sine; ~/a start; ~/b set sound deadly; ~/b start", "--processes", "mine.py"
    )
    service.expect("/ITL/scene/b may have stopped the worker twice")
    service.expect("Sound is back")
    eventually(lambda: client.get("/ITL", "voices") == 1, "the sine again")
    eventually(lambda: client.get("/ITL", "streams") > 0, "its streams")


def test_the_live_input_is_analysed_and_what_it_drove_replays(jack, serve, client, start):
    jack()
    service = serve(
        "~/mic set sound input; ~/mic analyse pitch f0; ~/mic analyse rms level;"
        "~/source set sound sine freq 277.18 amp 0.5 channel 2; ~/source start;"
        "~/echo set sound sine freq 1000 channel 1; ~/echo start; ~/signal connect level 'echo:amp';"
        "~/signal connect f0 'mic:x'",
        *(*LIVE, "--record", "take.jsonl"),
    )
    subprocess.run(["jack_connect", "pyscore:output_2", "pyscore:input_1"], check=True)
    eventually(lambda: client.get("/ITL/scene/mic", "x") == pytest.approx(61, abs=0.05), "the pitch")
    assert amplitude_at(recorded(record(start, 2))[-9600:], 1000) == pytest.approx(0.5 / 2**0.5, rel=0.01)
    service.interrupt()
    assert main(["render", "score.inscore", "--input", "take.jsonl", "--wav", "replay.wav"]) == 0
    assert amplitude_at(read_wav("replay.wav")[-9600:, 0], 1000) == pytest.approx(0.5 / 2**0.5, rel=0.01)


def test_after_kill_9_the_log_replays_to_the_very_samples_that_were_played(jack, serve, client, start):
    jack()
    service = serve(
        "~/tick set sound click; ~/hiss set sound noise; ~/lead set sound synth;"
        "~/lead watch timeLeave 0 1 1 16 (~/lead note $random[50,80] 80 0.1, ~/lead date 0,"
        " ~/lead tempo $random[90.,300.]);"
        "~/lead watch GO (~/tick start, ~/hiss start, ~/lead tempo 100);",
        *(*LIVE, "--record", "take.jsonl"),
    )
    recorder = record(start, 3)
    client.send("/ITL/scene/lead", "event", "GO")
    client.send("/ITL/scene/hiss", "param", "high", 500, 1)
    live = np.trim_zeros(recorded(recorder), "f")
    service.process.kill()
    service.wait()
    heading, *inputs = map(json.loads, Path("take.jsonl").read_text().splitlines())
    assert (heading["format"], heading["args"][0], len(inputs)) == (1, "seed", 2)
    takes = []
    for options in ([], [], ["--seed", str(heading["args"][1] ^ 1)]):
        assert main(["render", "score.inscore", "--input=take.jsonl", "--wav=out.wav", *options]) == 0
        takes.append(np.trim_zeros(read_wav("out.wav")[:, 0], "f")[: len(live)])
    assert len(live) > RATE
    assert np.array_equal(takes[0], takes[1])
    assert_close(live[:, None], takes[0], 1e-5)
    assert np.abs(takes[2] - takes[0]).max() > 0.05


def test_a_recording_that_was_cut_off_in_a_line_still_replays(capsys):
    Path("s.inscore").write_text("/ITL/scene/a set sound click")
    whole = '{"t": 0.5, "address": "/ITL/scene/a", "args": ["start"]}\n'
    Path("take.jsonl").write_text(whole + whole[:30])
    assert main(["render", "s.inscore", "--input", "take.jsonl", "--wav", "out.wav", "--seconds", "1"]) == 0
    assert "take.jsonl:2:23: warning: the log was cut off" in capsys.readouterr().err
    assert np.flatnonzero(read_wav("out.wav")[:, 0]).tolist() == [24000]


def test_the_units_command_plays_the_piece_and_nothing_loads_qt(jack, start, client):
    jack()
    unit = (PIECE / "pyscore.service").read_text().replace("\\\n", "")
    command = re.search("ExecStart=/opt/pyscore/bin/pyscore (.*)", unit)[1].replace("portaudio", "jack")
    command = command.replace("/opt/pyscore/piece", str(PIECE)).replace("%S/pyscore/${INVOCATION_ID}", "run")
    service = start(*PYSCORE, *shlex.split(command), "--port", client.port)
    service.expect("Listening on")
    eventually(lambda: client.get("/ITL", "voices") >= 4, "the sea and the first chord")
    assert 0 < np.abs(recorded(record(start, 1))).max() < 1
    for pid in (service.process.pid, *service.children()):
        assert "libQt" not in Path(f"/proc/{pid}/maps").read_text()
    service.process.terminate()
    assert service.wait() == 0


def test_systemd_accepts_the_unit():
    require("systemd-analyze")
    unit = (PIECE / "pyscore.service").read_text().replace("/opt/pyscore/bin/pyscore", sys.executable)
    Path("pyscore.service").write_text(unit)
    result = subprocess.run(
        ["systemd-analyze", "verify", "./pyscore.service"], capture_output=True, text=True
    )
    assert (result.returncode, "pyscore" in result.stderr) == (0, False)


def test_the_piece_goes_on_for_hours():
    stage = Stage(f"/ITL load '{PIECE}/tides.inscore'").advance(2 * 3600)
    assert stage.errors == []
    late = [command for instant, command in stage.sounds if instant > 2 * 3600 - 120]
    assert {each.voice.rpartition("/")[2] for each in late} == {"sea", "depths", "buoy", "singer"}
    assert all(hertz(37) < each.parameters["freq"] < hertz(87) for each in late if each.action == "start")
    assert len(stage.score.scheduler._queue) < 200
