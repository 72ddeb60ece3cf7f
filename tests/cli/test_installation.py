import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from support.audio import read_wav
from support.programs import install_wheel
from support.stage import ROOT

PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]


def test_a_wheel_installed_elsewhere_previews_the_demo_and_hands_out_its_examples(tmp_path):
    install_wheel("site")
    installed = {
        "env": {**os.environ, "PYTHONPATH": str(tmp_path / "site")},
        "capture_output": True,
        "text": True,
    }
    where = subprocess.run(
        [sys.executable, "-c", "from pyscore.cli.play import DEMO; print(DEMO)"], **installed
    )
    assert Path(where.stdout.strip()).is_relative_to(tmp_path)

    result = subprocess.run([tmp_path / "site/bin/pyscore", "play"], **installed)
    assert result.returncode == 0
    first, *written = result.stdout.splitlines()
    assert first.startswith("No screen")
    assert written == [f"Wrote {tmp_path}/orbits-preview.{extension}" for extension in ("wav", "png")]
    assert 0.2 < np.abs(read_wav("orbits-preview.wav")).max() < 0.9
    assert len(Image.open("orbits-preview.png").getcolors(1 << 20)) > 100

    copies = Path("pyscore-examples")
    copies.mkdir()
    (copies / "orbits.inscore").write_text("mine")
    result = subprocess.run([tmp_path / "site/bin/pyscore", "install", "examples"], **installed)
    assert result.stdout.splitlines()[1:] == [
        f"Kept your version of {tmp_path / copies}/orbits.inscore.",
        f"Try: pyscore play {tmp_path / copies}/reading.inscore",
    ]
    named = re.findall(r"pyscore-examples/([\w/.-]*\w)", "".join(page.read_text("utf-8") for page in PAGES))
    assert len(named) >= 5
    assert [name for name in named if not (copies / name).exists()] == []
    assert (copies / "orbits.inscore").read_text() == "mine"
    assert (copies / "boxes/ode.xml").read_bytes() == (ROOT / "pyscore/examples/boxes/ode.xml").read_bytes()
