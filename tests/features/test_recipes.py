"""The recipes of docs/extending.md, followed as they are written in a copy of the package."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from docs.make_pictures import DOCS, save_files
from support.audio import read_wav
from support.pictures import RED, WHITE
from support.stage import ROOT


@pytest.fixture
def run(tmp_path):
    """Runs Python in the test's folder, where the copy of the package takes the place of the real one."""
    shutil.copytree(ROOT / "pyscore", tmp_path / "pyscore")
    save_files(DOCS / "extending.md", tmp_path)

    def run(*arguments):
        done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def render(run, script, *options):
    Path("s.inscore").write_text(script.replace("~", "/ITL/scene") + ";")
    run("-m", "pyscore", "render", "s.inscore", "--seconds=1", "--log=out.jsonl", *options)
    return [json.loads(line)["args"] for line in Path("out.jsonl").read_text().splitlines()]


def test_a_new_type_is_one_module_and_one_painter(run):
    script = "~/a set wedge 1 1; ~/a color red; ~/a get apex; ~/a dapex 1; ~/a get; ~ save saved.inscore"
    assert render(run, script) == [["apex", 0.0], ["set", "wedge", 1.0, 1.0]]
    assert render(run, "/ITL load saved.inscore; ~/a get apex", "--png=s.png", "--size=200x200") == [
        ["apex", 1.0]
    ]
    pixels = np.asarray(Image.open("s.png").convert("RGB")).tolist()
    corners = [pixels[y][x] for y in (60, 145) for x in (60, 145)]
    assert corners == [WHITE, RED, RED, RED]


def test_a_new_attribute_is_one_row(run):
    script = "~/a set txt tutti; ~/a get players; ~/a players 3; ~ save saved.inscore"
    assert render(run, script) == [["players", 1]]
    assert render(run, "/ITL load saved.inscore; ~/a get players") == [["players", 3]]
    in_a_replica = """
from pathlib import Path
from pyscore.layout import Replica
from pyscore.scene import snapshot
from pyscore.script import Message
from pyscore.service.offline.run import OfflineRun

offline, replica = OfflineRun([Path("saved.inscore")], print), Replica()
offline.load()
offline.score.receive(Message("/ITL/scene/a", ("players", 0)))
replica.apply(snapshot(offline.score).messages)
print(replica.find("/ITL/scene/a").values["players"])
"""
    refusal, replicated = run("-c", in_a_replica).splitlines()
    assert "players must be above 0" in refusal
    assert replicated == "(3,)"
    reference = run(
        "-c", f"import runpy; runpy.run_path({str(DOCS / 'make_reference.py')!r}, None, '__main__')"
    )
    assert "| `players i` | 1 |  | How many play it |" in reference
    assert "`set wedge width height`: A triangle." in reference


def test_a_new_sound_process_is_one_module_and_one_entry(run):
    table = Path("pyscore/sound/processes/__init__.py")
    listed = table.read_text().replace("(CLICK, ", "(RING, CLICK, ")
    table.write_text(f"from pyscore.sound.processes.ring import RING\n{listed}")
    render(run, "~/a set sound ring freq 1000 shift 100; ~/a start", "--wav=s.wav")
    spectrum = np.abs(np.fft.rfft(read_wav("s.wav")[:, 0]))
    assert sorted(np.argsort(spectrum)[-2:]) == [900, 1100]
