import numpy as np
import pytest
from PIL import Image, ImageDraw

from support.pictures import draw

CONTENTS = {
    "notation": r"""gmn '[ c \noteFormat<color="navy">(e) \text<"fill:red">(f) ]'; ~/a scale 2""",
    "text": "txt Adagio; ~/a scale 9",
    "scan": "img scan.png",
    "drawing": """svg '<svg width="400" height="400"><style>.a { fill: navy }</style>
        <rect width="99" height="99"/><circle class="a" cx="200" cy="200" r="50"/>
        <path d="M0 300H300" style="stroke:rgb(0,0,0)" stroke-width="20"/></svg>'""",
    "timeline": "timeline; ~/a box b 1 2",
    "graph": "graph black",
}


def picture(script, *options):
    return draw(script, "--size=400x400", *options)


@pytest.mark.parametrize("kind", CONTENTS)
def test_ink_and_paper_change_places(kind):
    scan = Image.new("L", (400, 200), 255)
    ImageDraw.Draw(scan).rectangle((20, 20, 300, 40), 0)
    scan.save("scan.png")
    script = f"~/signal/black set 0. 0.5 0. -1. -1. 1.; ~/a set {CONTENTS[kind]};"
    day, night = (
        (each.max(axis=2) + each.min(axis=2)) / 2 for each in (picture(script), picture(script, "--dark"))
    )
    assert day.min() < 128
    assert np.percentile(np.abs(255 - day - night), 99.9) < 45


def test_hues_photographs_and_scenes_that_are_dark_already_stay():
    Image.new("RGB", (100, 100), (250, 200, 100)).save("photo.png")
    script = "~/a set rect 1 1; ~/a color red; ~/p set img photo.png;"
    night = picture(script, "--dark")
    assert [night[place].tolist() for place in ((5, 5), (110, 110), (200, 200))] == [
        [0, 0, 0],
        [225, 0, 0],
        [250, 200, 100],
    ]
    assert (picture(f"{script} ~ color 10 10 40;", "--dark") == picture(f"{script} ~ color 10 10 40;")).all()
