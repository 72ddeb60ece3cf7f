from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from pyscore.cli import main
from support.stage import SHARED, needs_shared

RED, WHITE = [255, 0, 0], [255, 255, 255]


def draw(script, *options):
    """200 by 200, so one unit is 100 pixels. Indexed by y, then x."""
    Path("s.inscore").write_text(script.replace("~", "/ITL/scene"))
    assert main(["render", "s.inscore", "--png=s.png", "--size=200x200", *options]) == 0
    return np.asarray(Image.open("s.png").convert("RGB")).astype(int)


def ink(pixels):
    rows, columns = np.nonzero(pixels.min(axis=2) < 200)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


@pytest.mark.parametrize(
    ("script", "inside", "outside"),
    [
        ("set rect 1 1", (52, 52), (48, 52)),
        ("set rect 1 1; ~/a radius 50 50", (60, 60), (52, 52)),
        ("set ellipse 1 1", (52, 100), (55, 55)),
        ("set polygon 0 0 1 0 0 1", (60, 60), (140, 140)),
        ("set line xy 1 1; ~/a penWidth 20", (140, 140), (140, 60)),
        ("set line xy 1 0; ~/a penWidth 8; ~/a arrows none disk", (150, 102), (50, 102)),
        ("set arc 1 1 0 90; ~/a penWidth 20; ~/a penColor red", (135, 65), (115, 85)),
        ("set arc 1 1 0 90; ~/a close 1; ~/a brushStyle solid", (110, 90), (90, 90)),
        ("set curve 0 0 0 1 1 1 1 0", (100, 130), (55, 130)),
        ("set rect 1 1; ~/a brushStyle none; ~/a penWidth 20; ~/a penColor red", (50, 100), (100, 100)),
        ("set layer; ~/a scale 0.5; ~/a/k set rect 1 1; ~/a/k color red", (80, 80), (70, 70)),
        ("set rect 1 1; ~/m set rect 1 0; ~/a date 1 2; ~/sync a m h", (145, 90), (155, 90)),
    ],
)
def test_shapes(script, inside, outside):
    pixels = draw(f"~/a {script}; ~/a color red;")
    assert (pixels[inside[::-1]].tolist(), pixels[outside[::-1]].tolist()) == (RED, WHITE)


@pytest.mark.parametrize("extension", ["png", "jpg", "gif", "bmp", "tiff", "webp"])
def test_an_image_has_400_pixels_a_unit_and_takes_alpha(extension):
    Image.new("RGB", (400, 200)).save(f"a.{extension}")
    pixels = draw(f"~/a set img a.{extension}; ~/a alpha 128;")
    assert ink(pixels) == (50, 75, 150, 125)
    assert pixels[100, 100] == pytest.approx([127] * 3, abs=2)


def test_text_is_centred_grows_with_its_size_and_hangs_from_its_origin():
    left, top, right, bottom = ink(draw("~/a set txt HOH; ~/a fontSize 120;"))
    assert ((left + right) / 2, (top + bottom) / 2) == pytest.approx((100, 100), abs=3)
    doubled = ink(draw("~/a set txt HOH; ~/a fontSize 240;"))
    assert doubled[2] - doubled[0] == pytest.approx(2 * (right - left), abs=3)
    assert 100 <= ink(draw("~/a set txt HOH; ~/a fontSize 120; ~/a xorigin -1;"))[0] <= 105


def test_the_picture_is_of_the_instant_asked_for():
    script = "~/m set rect 2 0; ~/c set rect 0.1 1; ~/sync c m; ~/c tempo 60;"
    assert ink(draw(script, "--at=1", "--seconds=3")) == (45, 50, 55, 150)
    assert ink(draw(script, "--seconds=3")) == (145, 50, 155, 150)


def test_text_stays_text_in_svg_and_a_pdf_has_the_size():
    draw("~/a set txt '<b>&amp;\1</text>'; ~/a fontFamily 'x\" onload=\"y';", "--svg=s.svg", "--pdf=s.pdf")
    elements = list(ElementTree.parse("s.svg").iter())
    assert [element.text for element in elements if element.tag.endswith("text")] == ["<b>&amp;</text>"]
    assert not [element for element in elements if "onload" in element.attrib]
    assert b"/MediaBox [0 0 200.000000 200.000000]" in Path("s.pdf").read_bytes()


@needs_shared
@pytest.mark.parametrize("name", ["4-nested-sync", "5-sync-modes", "6-wide-window"])
def test_we_draw_what_inscore_draws(name):
    reference = Image.open(SHARED / f"reference/pictures/{name}.png").convert("RGB")
    pixels = draw(
        (SHARED / f"reference/pictures/{name}.inscore").read_text(), "--size={}x{}".format(*reference.size)
    )
    assert (np.abs(pixels - np.asarray(reference)).max(axis=2) > 80).mean() < 0.008
