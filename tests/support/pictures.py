"""What `pyscore render` draws."""

from pathlib import Path

import numpy as np
from PIL import Image

from pyscore.cli import main

RED, WHITE = [255, 0, 0], [255, 255, 255]


def draw(script, *options):
    """Renders the script at 200 by 200, so one unit is 100 pixels. The result is indexed by y, then x."""
    Path("s.inscore").write_text(script.replace("~", "/ITL/scene").removesuffix(";") + ";")
    assert main(["render", "s.inscore", "--png=s.png", "--size=200x200", *options]) == 0
    return np.asarray(Image.open("s.png").convert("RGB")).astype(int)


def ink(pixels):
    rows, columns = np.nonzero(pixels.min(axis=2) < 200)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
