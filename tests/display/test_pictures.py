from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from pyscore.cli import main
from pyscore.display.drawing.bitmaps import Bitmap
from support.pictures import RED, WHITE, draw, ink
from support.stage import SHARED, needs_shared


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


def test_the_pieces_of_a_stretched_picture_land_on_their_notes_with_no_seam():
    strip = Image.new("RGB", (200, 40), "red")
    strip.paste("blue", (100, 0, 200, 40))
    strip.save("strip.png")
    cells = ("-1., -0.777", "0, 1/4"), ("-0.777, 0.5", "1/4, 1/2"), ("0.5, 1.", "1/2, 1")
    written = " ".join(f"( [{place}[ [-1., 1.[ ) ( [{time}[ )" for place, time in cells)
    row = draw(f"~/m set rect 1.8 0; ~/m map '{written}'; ~/s set img strip.png; ~/sync s m h;")[100]
    assert row[10:143].tolist() == [RED] * 133
    assert row[147:190].tolist() == [[0, 0, 255]] * 43
    assert row[[9, 190]].tolist() == [WHITE, WHITE]


def test_notation_takes_its_colour_and_stays_sharp_at_any_zoom():
    def blur_of_a_staff_line(scale):
        column = draw(f"~/a set gmn '[ empty*2 ]'; ~/a color red; ~/a scale {scale};")[:, 100]
        assert RED in column.tolist()
        lines = np.count_nonzero(np.diff((column[:, 1] < 128).astype(int)) == 1)
        return np.count_nonzero((column[:, 1] > 0) & (column[:, 1] < 255)) / lines

    assert max(map(blur_of_a_staff_line, (8, 30))) <= 2


def test_notation_goes_into_svg_and_pdf_as_outlines_and_text():
    draw(r"""~/a set gmn '[ \lyrics<"a<b">(c) ]';""", "--svg=s.svg", "--pdf=s.pdf")
    elements = list(ElementTree.parse("s.svg").iter())
    assert "a<b" in [element.text for element in elements if element.tag.endswith("text")]
    assert not [element for element in elements if element.tag.endswith("image")]
    assert b"/Subtype /Image" not in Path("s.pdf").read_bytes()


def test_an_svg_is_drawn_at_its_size_and_reads_no_other_file(tmp_path):
    Image.new("RGB", (9, 9), "blue").save("private.png")
    Path(
        "a.svg"
    ).write_text(f"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:l="http://www.w3.org/1999/xlink"
        width="400px" viewBox="0 0 2 1"><defs><rect id="r" width="2" height="1" fill="red"/></defs>
        <use l:href="#r"/><image width="2" height="1" l:href="{tmp_path}/private.png"/></svg>""")
    pixels = draw("~/a set svgf a.svg;")
    assert (ink(pixels), pixels[100, 100].tolist()) == ((50, 75, 150, 125), RED)


def test_a_graph_has_its_newest_frame_on_the_right_and_y_up():
    pixels = draw("~/signal/y 0. 0. 0.5 0.5; ~/signal/g set y 0.2 0. 1. 1. 1.; ~/a set graph g;")
    assert [ink(pixels[:, x : x + 1])[1::2] for x in (55, 145)] == [(95, 105), (70, 80)]
    assert pixels[100, 55].tolist() == RED


@pytest.mark.parametrize(
    ("effect", "point", "colour"),
    [
        ("shadow 20 10 0 0 255 255 0", (165, 155), [0, 0, 255]),
        ("shadow 20 10 0 0 255 255 0", (140, 140), RED),
        ("blur 12", (150, 100), [255, 140, 140]),
        ("colorize 1. 0 0 255", (100, 100), [76, 76, 255]),
    ],
)
def test_effects(effect, point, colour):
    pixels = draw(f"~/a set rect 1 1; ~/a color red; ~/a effect {effect};")
    assert pixels[point[::-1]] == pytest.approx(colour, abs=4)


def test_debug_map_tints_the_cells():
    pixels = draw("~/a set layer; ~/a map '( [0., 0.5[ [-1., 0.[ ) ( [0, 1[ )'; ~/a/debug map 1;")
    assert ink(pixels) == (100, 0, 150, 100)


@needs_shared
@pytest.mark.parametrize("name", ["1-cursor-on-score", "2-stretched-image"])
def test_notation_has_about_the_size_that_inscore_gives_it(name):
    pictures = SHARED / "reference/pictures"
    assert main(["render", f"{pictures}/{name}.inscore", "--png=s.png", "--size=500x500"]) == 0
    ours, theirs = (
        np.asarray(Image.open(path).convert("RGB")) for path in ("s.png", pictures / f"{name}.png")
    )
    assert ink(ours) == pytest.approx(ink(theirs), abs=15)


@needs_shared
@pytest.mark.parametrize("name", ["3-graph-signal", "4-nested-sync", "5-sync-modes", "6-wide-window"])
def test_we_draw_what_inscore_draws(name):
    reference = Image.open(SHARED / f"reference/pictures/{name}.png").convert("RGB")
    pixels = draw(
        (SHARED / f"reference/pictures/{name}.inscore").read_text(), "--size={}x{}".format(*reference.size)
    )
    assert (np.abs(pixels - np.asarray(reference)).max(axis=2) > 80).mean() < 0.008


def test_an_image_that_is_too_large_or_in_another_format_is_not_decoded():
    Image.new("1", (8001, 8000)).save("vast.png")
    Image.new("RGB", (4, 4)).save("a.ppm")
    for data in (
        Path("vast.png").read_bytes(),
        Path("a.ppm").read_bytes(),
        b"<svg width='9' height='9'/>",
        b"?",
    ):
        assert Bitmap(data).whole.isNull()
