"""The examples play their phrase, analyse it and draw it.

At 400 pixels square, a plot has 45 pixels a second from x = 20, and 110 pixels a unit up from y = 270.
"""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from pyscore.cli import main
from pyscore.cli.play import DEMO
from support.geometry import boxes
from support.stage import Stage

EXAMPLES = DEMO.parent / "signals"


def render(name, seconds):
    """The example's picture, with all that is grey or white set to 0."""
    assert (
        main(["render", f"{EXAMPLES / name}.inscore", "--png=s.png", "--size=400x400", f"--at={seconds}"])
        == 0
    )
    pixels = np.asarray(Image.open("s.png").convert("RGB")).astype(int)
    return np.where(np.ptp(pixels, axis=2, keepdims=True) > 80, pixels, 0)


def trace(pixels, second):
    """The trace's height and thickness, from -1 to 1, and its strongest colour channel."""
    column = pixels[160:380, round(20 + 45 * second)]
    rows = np.flatnonzero(column.any(axis=1))
    if not len(rows):
        return None
    return (109.5 - rows.mean()) / 110, len(rows) / 110, "rgb"[column[rows].sum(axis=0).argmax()]


def test_pitch():
    pixels = render("pitch", 4)
    heights = [trace(pixels, second)[0] for second in (0.25, 0.62, 1.25, 1.75)]
    assert heights == pytest.approx([(pitch - 69) / 10 for pitch in (62, 65, 69, 74)], abs=0.02)
    assert trace(pixels, 3.75) is None


def test_intonation():
    pixels = render("intonation", 4.5)
    heights, _, colours = zip(*(trace(pixels, second) for second in (0.25, 2.07, 4.25)), strict=True)
    assert (heights, colours) == (pytest.approx((0, 0.8, -0.7), abs=0.05), ("g", "r", "b"))


def test_articulation():
    pixels = render("articulation", 3.5)
    soft, loud, gap = ((trace(pixels, second) or (0, 0))[1] for second in (0.05, 3.05, 2.7))
    assert gap < 0.05 < soft < loud / 2


def test_pitch_with_articulation():
    pixels = render("pitch-articulation", 3.5)
    (low, soft, _), (high, loud, _) = trace(pixels, 0.1), trace(pixels, 3.1)
    assert (low, high) == pytest.approx((-7 / 13, 5 / 13), abs=0.02)
    assert loud > 2 * soft


def test_harmonics_are_stacked_around_the_fundamental():
    column = render("harmonics", 2)[160:380, 20 + 72]
    navy, teal, yellow, red = (26, 36, 128), (27, 178, 178), (255, 201, 38), (230, 62, 46)
    extents = []
    for colour in (navy, teal, yellow, red):
        rows = np.flatnonzero(np.abs(column - colour).max(axis=1) < 60)
        assert (rows[0] + rows[-1]) / 2 == pytest.approx(109.5 - 110 * 5 / 13, abs=2)
        extents.append(np.ptp(rows))
    assert extents == sorted(set(extents))


def test_practice_draws_each_note_under_its_place_and_nothing_ahead():
    pixels, stage = render("practice", 8.4), Stage(f"/ITL load '{EXAMPLES}/practice.inscore'")

    def under_cursor(second):
        [(left, _, right, bottom)] = boxes(stage.advance(second), "cursor")
        column = pixels[round(2 * bottom) + 3 :, round(left + right)][:85]
        return "rgb"[column.sum(axis=0).argmax()] if column.any() else None

    # In tune; sharp; a rest; and on the slower line, in tune; flat; not yet played.
    assert [under_cursor(second) for second in (0.3, 3.12, 5.75, 6.3, 8.2, 9)] == [
        "g",
        "r",
        None,
        "g",
        "b",
        None,
    ]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.inscore")), ids=lambda path: path.stem)
def test_the_change_for_live_input_that_the_comment_gives(path):
    shutil.copy(EXAMPLES / "phrase.gmn", ".")
    text, count = re.subn(r"(?s)# For live input.*?with: (.*?\n).*?\n\n", r"\1", path.read_text())
    Path("live.inscore").write_text(text)
    stage = Stage(f"/ITL load '{Path('live.inscore').resolve()}'").advance(20)
    assert (count, stage.errors, stage.ask("~/voice get")) == (1, [], ["~/voice set sound input"])
