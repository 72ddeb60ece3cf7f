"""Ctrl-C and a full disk end a command with no traceback."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.programs import PYSCORE, pyscore, without_progress

SCORE = "/ITL/scene/s set sound sine; /ITL/scene/s start; localhost:9/cue;"
INTERRUPTED_AT_IMPORT = """
import signal, sys
from pyscore.cli import main

class Interrupter:
    def find_spec(self, name, *_):
        if name == sys.argv[1]:
            signal.raise_signal(signal.SIGINT)

sys.meta_path.insert(0, Interrupter())
sys.exit(main(sys.argv[2:]))
"""
needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")


@pytest.fixture(autouse=True)
def _score():
    Path("s.inscore").write_text(SCORE)


@pytest.mark.parametrize("module", ["numpy", "pyo", "PySide6.QtGui"])
def test_ctrl_c_during_an_import(module):
    command = [sys.executable, "-c", INTERRUPTED_AT_IMPORT, module, "render", "s.inscore"]
    result = subprocess.run([*command, "--wav=a.wav", "--png=a.png"], capture_output=True, text=True)
    assert (result.returncode, result.stderr, os.listdir()) == (130, "", ["s.inscore"])


def test_ctrl_c_during_a_render(start):
    render = start(*PYSCORE, "render", "s.inscore", "--seconds=14000", "--block=16", "--wav=a.wav")
    render.expect("Rendering")
    assert render.interrupt() == 130
    assert [line for line in render.lines if not line.startswith("Rendering")] == []
    assert os.listdir() == ["s.inscore"]


@needs_full_device
@pytest.mark.parametrize("option", ["wav", "log", "png"])
def test_a_full_disk_is_one_line_that_names_the_file(option):
    outputs = {"wav": "a.wav", "log": "a.jsonl"} | {option: "/dev/full"}
    result = pyscore("render", "s.inscore", *(f"--{name}={path}" for name, path in outputs.items()))
    assert (result.returncode, without_progress(result.stderr)) == (
        1,
        ["pyscore: cannot write /dev/full: No space left on device"],
    )
    assert os.listdir() == ["s.inscore"]


@needs_full_device
def test_a_full_disk_under_the_standard_output():
    with open("/dev/full", "w") as full:
        command = [*PYSCORE, "check", "--json", "s.inscore"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.stderr == "pyscore: cannot write the standard output: No space left on device\n"
