"""A crowd that is copied from sprites, beside the same crowd drawn afresh. One unit is 200 pixels."""

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from pyscore.display import painting
from pyscore.display.drawing.sprites import Sprites
from pyscore.display.painting import measure_text
from pyscore.display.pictures import replica_of
from pyscore.layout import lay_out
from pyscore.scene import snapshot, take_changes
from support.stage import Stage

SIDE = 400


class Screen:
    def __init__(self, script, sprites=None, ratio=1):
        self.stage, self.sprites, self.ratio = Stage(script), sprites or Sprites(), ratio
        self.stage.score.changes.wanted = True
        self.replica, self.images = replica_of(snapshot(self.stage.score))

    def run(self, script):
        self.replica.apply(take_changes(self.stage.run(script).score).messages)

    def pixels(self, sprites, *, dark=False, width=SIDE):
        image = QImage(width * self.ratio, SIDE * self.ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(self.ratio)
        frame = lay_out(self.replica.scenes["scene"], 0, width, SIDE, measure_text)
        with QPainter(image) as painter:
            area = QRectF(0, 0, width, SIDE)
            painting.paint_frame(painter, frame, area, self.images, dark=dark, sprites=sprites)
        return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4).astype(np.int16)

    def error(self, frames=4, **view):
        """The largest difference in any channel between sprites and plain drawing, after some frames."""
        for _ in range(frames):
            copied = self.pixels(self.sprites, **view)
        return np.abs(copied - self.pixels(None, **view)).max()


@pytest.fixture(autouse=True)
def _one_is_a_crowd(monkeypatch):
    monkeypatch.setattr(painting, "CROWD", 1)


@pytest.mark.parametrize(
    ("script", "is_kept"),
    [
        ("set rect 0.2 0.1; ~/a color 200 10 10 100", True),
        ("set rect 0.2 0.1; ~/a penWidth 9; ~/a penColor blue; ~/a angle 30", True),
        ("set ellipse 0.2 0.1; ~/a penWidth 9; ~/a penColor blue", True),
        ("set polygon 0 0 0.2 0.03 0 0.06; ~/a penWidth 12", True),
        ("set line xy 0.1 0.1; ~/a penWidth 6; ~/a arrows triangle diamond", True),
        ("set curve 0 0 0 0.2 0.2 0.2 0.2 0", True),
        ("set txt 'ÅfjŘf'; ~/a fontSize 60; ~/a fontStyle italic", True),
        ("set img blue.png", True),
        ("set rect 1.5 1.5", False),
        ("set rect 0.2 0.2; ~/a brushStyle cross", False),
        ("set rect 0.2 0.2; ~/a effect shadow", False),
        ("set rect 0.2 0.2; ~/a/debug name 1", False),
    ],
)
def test_on_a_step_a_sprite_is_the_drawing(script, is_kept):
    Image.new("RGB", (40, 20), "blue").save("blue.png")
    screen = Screen(f"~/a {script}; ~/a x 0.10125; ~/a y -0.1025")
    assert screen.error() <= 20
    assert bool(screen.sprites.memory) == is_kept


@pytest.mark.parametrize("ratio", [1, 2])
def test_a_sprite_glides_and_keeps_its_place_among_what_is_drawn(ratio):
    script = "~/back set rect 1.5 1.5; ~/back color yellow; ~/a set ellipse 0.1 0.1; ~/front set ellipse 1 1"
    screen = Screen(f"{script}; ~/front color 0 0 255 128; ~/front x 0.5", ratio=ratio)
    screen.error()
    for step in range(-4, 4):
        screen.run(f"~/a x {step / 800 / ratio}; ~/a y {step // 2 / 400 / ratio}")
        assert screen.error(frames=1) <= 0.75 * 255  # the first stands in, half a pixel off each way
        assert screen.error(frames=1) <= 3


@pytest.mark.parametrize("change", ["color red", "scale 2", "angle 45", "width 0.3", "set ellipse 0.2 0.1"])
def test_a_change_of_look_shows_at_once(change):
    screen = Screen("~/a set rect 0.2 0.1")
    screen.error()
    before = screen.pixels(screen.sprites)
    screen.run(f"~/a {change}")
    assert (screen.pixels(screen.sprites) != before).any()
    assert screen.error() <= 3


def test_sprites_follow_the_dark_mode_and_the_width_of_the_window():
    screen = Screen("~/a set rect 1 0.1; ~/a width 0.2sw")
    assert max(screen.error(), screen.error(frames=1, dark=True), screen.error(dark=True)) <= 3
    rows = [screen.pixels(screen.sprites, width=width)[SIDE // 2, :, 0] for width in (400,) * 3 + (800,)]
    assert [(row == 0).sum() for row in rows] == [40, 40, 40, 80]


def test_memory_is_bounded_and_comes_back():
    screen = Screen("; ".join(f"~/a{n} set rect 0.1 0.1; ~/a{n} x 0.{n}" for n in range(9)), Sprites(5000))
    assert screen.error(frames=12) <= 3
    assert 5000 <= screen.sprites.memory < 7500
    screen.run("~/a* del; ~/large set rect 1 1")
    screen.error(frames=60)
    assert screen.sprites.memory == 0
