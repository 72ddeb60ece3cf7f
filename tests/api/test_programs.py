"""Python programs as users write them, each in a process of its own."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from support.audio import read_wav
from support.live_sound import record, recorded
from support.programs import PYSCORE, eventually
from support.stage import ROOT

EXAMPLES = [
    text
    for page in (ROOT / "README.md", ROOT / "docs/python.md")
    for text in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)
]


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_python_in_the_manual_runs_as_it_is_written(example, machine, start):
    _, inside = machine()  # they use the default port, and zeroconf
    if "Client(" in example:
        start(*inside, *PYSCORE, "serve", "--audio", "none").expect("Listening on")
    Path("example.py").write_text(example)
    result = subprocess.run(
        [*inside, sys.executable, "example.py"], capture_output=True, text=True, timeout=60
    )
    assert result.returncode == 0
    assert not re.search(r"example\.py|pyscore|rror", result.stderr)
    for name in re.findall(r'^score.render\("(\w+\.wav)"', example, re.M):
        assert 0.02 < np.abs(read_wav(name)).max() < 1


def test_the_examples_type_check_and_a_wrong_type_does_not():
    for index, example in enumerate(
        [*EXAMPLES, "import pyscore; pyscore.Score().rect('a', 1, 1).tempo = 'fast'"]
    ):
        Path(f"example_{index}.py").write_text(example)
    options = ["--ignore-missing-imports", "--follow-imports=silent", "--check-untyped-defs", "."]
    environment = {**os.environ, "MYPYPATH": str(ROOT)}
    result = subprocess.run(
        [sys.executable, "-m", "mypy", *options], capture_output=True, text=True, env=environment
    )
    assert re.findall(r"(\S+): error", result.stdout) == [f"example_{len(EXAMPLES)}.py:1"]


def test_a_client_finds_its_service_by_name(machine, start):
    _, inside = machine()
    for name, port in (("foyer", 7000), ("hall", 7010)):
        start(
            *inside, *PYSCORE, "serve", "--audio=none", "--name", name, "--port", port, "--seed", port
        ).expect("Listening")
    program = "import pyscore; c = pyscore.Client(name='hall', timeout=20); c.rect('a', 1, 1, x=0.5)"
    subprocess.run([*inside, sys.executable, "-c", program], check=True)
    asked = subprocess.check_output([*inside, *PYSCORE, "send", "--port=7010", "/ITL/scene/a", "get", "x"])
    assert asked == b"/ITL/scene/a x 0.5\n"


PIECE = """
import pyo, pyscore

@pyscore.process(attack=0, amp=1)
def blip():
    return pyo.Trig()

score = pyscore.Score()
tick, beat = score.sound("tick", {process}), score.rect("beat", 1, 1)

@beat.on_leave(0, 1 / 16)
def again():
    tick.start()
    beat.date, beat.tempo = 0, beat.tempo + 7.3 if beat.tempo < 400 else 0

@beat.on("GO")
def go():
    beat.tempo = 233

options = dict(port={port}, advertise=False, latency=0.4, record="take.jsonl")
{run}
score.render("replay.wav", input="take.jsonl")
print("rendered")
"""
ATTACHED = """
server = pyo.Server(audio="jack", duplex=0, jackname="pyscore").boot().start()
score.attach(server, **options)
score.wait()
assert server.getIsStarted() and server.getNumberOfStreams() == 0
server.stop()
server.shutdown()
"""


@pytest.mark.parametrize(
    ("process", "run"),
    [("'click'", "score.play(**options)"), ("blip", "score.play(**options)"), ("blip", ATTACHED)],
    ids=["worker", "own function", "own server"],
)
def test_the_same_code_plays_live_and_renders_the_same_clicks(jack, start, client, process, run):
    jack()
    Path("piece.py").write_text(PIECE.format(process=process, port=client.port, run=run))
    program = start(sys.executable, "-u", "piece.py")
    program.expect("Listening on")
    recorder = record(start, 3)
    client.send("/ITL/scene/beat", "event", "GO")
    live = np.flatnonzero(recorded(recorder))
    eventually(lambda: client.get("/ITL/scene/beat", "tempo") == 0, "the last click")
    client.send("/ITL", "quit")
    program.expect("rendered")
    assert program.wait() == 0
    assert len(live) == 24
    assert np.diff(live).tolist() == np.diff(np.flatnonzero(read_wav("replay.wav")[:, 0])).tolist()


def test_play_opens_a_window_and_ctrl_c_ends_it_cleanly(screen, start, client):
    piece = f"score = pyscore.Score(); score.rect('a', 1, 1); score.play(port={client.port}, advertise=False)"
    # Tests that run as a shell's background job inherit a Ctrl-C that is ignored.
    as_in_a_terminal = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    program = start(sys.executable, "-u", "-c", f"{as_in_a_terminal}; import pyscore; {piece}; print('over')")
    program.expect("Listening on")
    program.has_printed("A display joined")
    assert client.get("/ITL/scene/a", "width") == 1
    assert program.interrupt() == 0
    assert program.lines[-1] == "over"
