"""Sync through maps. The page is 160 by 80 pixels of the window, with two lines of two whole notes each."""

from itertools import pairwise

import pytest
from PIL import Image

from pyscore.layout import Replica, lay_out
from pyscore.scene import snapshot, take_changes
from pyscore.script import Message
from support.geometry import boxes, click
from support.stage import Stage, typewriter

# The first bar of each line takes a quarter of its width.
LINES = """( [-1., -0.5[ [-1., -0.5[ ) ( [0/1, 1/1[ )  ( [-0.5, 1.[ [-1., -0.5[ ) ( [1/1, 2/1[ )
           ( [-1., -0.5[ [0.5, 1.[ ) ( [2/1, 3/1[ )  ( [-0.5, 1.[ [0.5, 1.[ ) ( [3/1, 4/1[ )"""
PAGE = f"~/m set rect 1.6 0.8; ~/m map '{LINES}'; ~/s set rect 0.2 0.1; ~/s duration 2;"
HALVES = "~/s map '( [-1., 0.[ [-1., 1.[ ) ( [0, 1/2[ ) ( [0., 1.[ [-1., 1.[ ) ( [1/2, 3[ )';"


def windows(stage, name):
    placings = (placed for placed in stage.frame().placed if placed.item.address == f"/ITL/scene/{name}")
    return [pytest.approx(placed.clip[:2]) for placed in placings]


@pytest.mark.parametrize(
    ("script", "drawn"),
    [
        ("~/sync s m; ~/s date 1 2", [(30, 65, 50, 75)]),
        ("~/sync s m; ~/s date 2", [(10, 125, 30, 135)]),
        ("~/sync s m v; ~/s date 7 2", [(110, 120, 130, 140)]),
        ("~/sync s m syncTop; ~/s date 2", [(10, 110, 30, 120)]),
        ("~/sync s m syncBottom; ~/s date 1", [(50, 80, 70, 90)]),
        ("~/sync s m; ~/s date -1", [(10, 65, 30, 75)]),
        ("~/sync s m; ~/s date 4", []),
        ("~/sync s m; ~/s date 3; ~/m date 1", [(10, 125, 30, 135)]),
        ("~/sync s m h absolute; ~/s date 3; ~/m date 1", [(60, 125, 180, 135)]),
        ("~/sync s m h; ~/s date 3; ~/m date 3", [(20, 65, 60, 75), (60, 65, 180, 75)]),
        ("~/sync s m h; ~/s date 3 2", [(120, 65, 180, 75), (20, 125, 60, 135), (60, 125, 120, 135)]),
        ("~/sync s m H; ~/s date 3 2", [(120, 65, 180, 75), (20, 125, 120, 135)]),
        ("~/sync s m Hv", [(20, 60, 180, 80)]),
        ("~/sync s m hv syncBottom; ~/s date 1", [(60, 80, 180, 100), (20, 140, 60, 160)]),
        ("~/sync s m h; ~/s duration 0", []),
        ("~/sync s m; ~/m map del; ~/s date 1 2", [(90, 95, 110, 105)]),
        ("~/m map gap '( [0., 1.[ [-1., 1.[ ) ( [0, 1[ ) ( [-1., 0.[ [-1., 1.[ ) ( [2, 3[ )'; ~/s date 1;"
         "~/sync s m:gap", []),
        ("~/m map all '( [-1., 1.[ [-1., 1.[ ) ( [0, 4[ )'; ~/s date 2; ~/sync s m; ~/sync s m:all",
         [(10, 125, 30, 135), (90, 95, 110, 105)]),
        ("~/m map all '( [-1., 1.[ [-1., 1.[ ) ( [0, 4[ )'; ~/sync s m; ~/sync s m:all; ~/sync s m:all del",
         [(10, 65, 30, 75)]),
    ],
)  # fmt: skip
def test_modes(script, drawn):
    assert boxes(Stage(PAGE + script), "s") == drawn


def test_h_draws_each_piece_of_the_slave_into_the_matching_piece_of_the_master():
    stage = Stage(PAGE + HALVES + "~/sync s m h; ~/s date 1")
    assert boxes(stage, "s") == [
        (60, 65, 120, 75),
        (120, 65, 180, 75),
        (20, 125, 60, 135),
        (60, 125, 180, 135),
    ]
    assert windows(stage, "s") == [(0, 0.5), (0.5, 0.6), (0.6, 0.8), (0.8, 1)]


def test_a_slave_is_cut_by_the_map_that_the_link_names():
    stage = Stage(PAGE + "~/s map end '( [0., 1.[ [0., 1.[ ) ( [0, 1[ )'; ~/sync s:end m hv")
    assert (boxes(stage, "s"), stage.frame().placed[1].clip) == ([(20, 60, 60, 80)], (0.5, 1, 0.5, 1))
    assert stage.ask("~/sync get") == ['~/sync "s:end" m hv']


def test_a_date_with_two_places_is_drawn_at_each_and_a_place_may_have_two_dates():
    both = "( [-1., -0.5[ [0.5, 1.[ ) ( [0/1, 1/1[ ) ( [-1., -0.5[ [-1., -0.5[ ) ( [4/1, 5/1[ )"
    stage = Stage(PAGE + f"~/m map+ '{both}'; ~/sync s m")
    assert boxes(stage, "s") == [(10, 65, 30, 75), (10, 125, 30, 135)]
    assert boxes(stage.run("~/s date 4"), "s") == [(10, 65, 30, 75)]


@pytest.mark.parametrize(
    ("date", "drawn"),
    [("1 2", [(80, 90, 240, 170)]), ("7 2", [(0, 30, 160, 110)]), ("4", [])],
)
def test_a_page_that_is_the_slave_of_a_cursor_slides_under_it(date, drawn):
    stage = Stage(PAGE + f"~/s set rect 0 0.1; ~/sync m s; ~/m xorigin -1; ~/s date {date}")
    assert boxes(stage, "m") == drawn


def test_a_running_cursor_takes_the_line_break_on_its_instant():
    stage = Stage(PAGE + "~/sync s m; ~/s tempo 70")
    assert boxes(stage.advance("47999/7000"), "s")[0][0] == pytest.approx(170, abs=0.01)
    assert boxes(stage.advance("48/7"), "s") == [(10, 125, 30, 135)]


@pytest.mark.parametrize(("date", "centre"), [("3 2", (120, 70)), ("2", (20, 130)), ("5 2", (40, 130))])
def test_a_slave_of_a_stretched_slave_follows_it_over_the_line_break(date, centre):
    stage = Stage(PAGE + f"~/s date 1; ~/t set rect 0 0; ~/t date {date}; ~/sync s m h; ~/sync t s")
    assert boxes(stage, "t") == [centre * 2]


def test_stretched_slaves_chain_to_any_depth():
    names = ["s", *(f"s{number}" for number in range(1200))]
    stage = Stage(PAGE + "~/s date 1; ~/sync s m h")
    for master, slave in pairwise(names):
        stage.run(
            f"~/{slave} set rect 0.2 0.1; ~/{slave} date 1; ~/{slave} duration 2; ~/sync {slave} {master} h"
        )
    assert boxes(stage, names[-1]) == [(60, 65, 180, 75), (20, 125, 60, 135)]


def test_a_child_is_drawn_once_on_the_piece_that_it_stands_on():
    stage = Stage(PAGE + "~/s date 1; ~/sync s m h; ~/s/k set rect 0 0; ~/s/k x 1")
    assert boxes(stage, "s/k") == [(40, 130, 40, 130)]


def test_the_cursor_of_section_4_2(tmp_path):
    Image.new("L", (800, 600)).save(tmp_path / "score.png")
    (tmp_path / "score.map").write_text(
        "( [27,780[ [15,193[ ) ( [0/4,225/4[ )\n( [27,782[ [216,394[ ) ( [225/4,520/4[ )\n"
        "( [27,511[ [417,594[ ) ( [520/4,594/4[ )"
    )
    stage = Stage("~/t set img score.png; ~/t mapf score.map; ~/c set rect 0 0.2; ~/sync c t v", tmp_path)
    [box] = boxes(stage.run("~/c date 123 4"), "c", width=800, height=800)
    assert box == pytest.approx((438.64, 100 + 15, 438.64, 100 + 193))


@pytest.mark.parametrize(
    ("content", "places", "box"),
    [
        ("txt 'one two\nthree four'", "[6, 10[ [1, 2[", (108, 100, 140, 110)),
        ("txt 'one two\nthree four'", "[4, 99[ [0, 1[", (92, 90, 116, 100)),
        ("""svg '<svg viewBox="0 0 400 200"/>'""", "[0, 100[ [100, 200[", (50, 100, 75, 125)),
        ("""svg '<svg viewBox="0 0 400 200"/>'""", "[0., 1.[ [-1., 0.[", (100, 75, 150, 100)),
        ("polygon 0 0 1 0 1 1", "[0., 1.[ [-1., 0.[", (100, 50, 150, 100)),
        ("graph wave", "[20, 60[", (75, 50, 125, 150)),
    ],
)
def test_each_type_has_its_own_units(content, places, box):
    stage = Stage(f"~/signal/wave size 80; ~/m set {content}; ~/m map '( {places} ) ( [0, 1[ )'")
    assert boxes(stage.run("~/s set rect 1 1; ~/sync s m hv"), "s") == [box]


def test_a_display_follows_changes_of_a_map_and_of_what_it_measures():
    stage, replica = Stage("~/signal/w size 10; ~/m set graph w; ~/s set rect 0 0; ~/sync s m"), Replica()
    stage.score.changes.wanted = True
    replica.apply(snapshot(stage.score).messages)

    def after(script):
        replica.apply(take_changes(stage.run(script).score).messages)
        return lay_out(replica.scenes["scene"], 0, 200, 200, typewriter).placed[-1].matrix.e

    steps = ("~/m map '( [5, 9[ ) ( [0, 1[ )'", "~/signal/w size 20", "~/m map del")
    assert [after(script) for script in steps] == pytest.approx([100, 75, 50])


@pytest.mark.parametrize(
    "packed", ["nonsense", "0 1 0 1 0 1/0", "1 0 0 1 0 1", "0 nan 0 1 0 1", "0 1 0 1 1 1"]
)
def test_a_damaged_map_from_the_wire_is_passed_over(packed):
    replica = Replica()
    replica.apply(snapshot(Stage(PAGE + "~/sync s m").score).messages)
    replica.apply([Message("/ITL/scene/m", ("maps", "", 0.0, 0.0, 1.0, 1.0, packed))])
    assert lay_out(replica.scenes["scene"], 0, 200, 200, typewriter).placed[-1].matrix[4:] == (20, 100)


REPEAT = "~/m map+ '( [-1., -0.5[ [-1., -0.5[ ) ( [4, 5[ )'"
WORDS = "~/t set txt 'ab cdef'; ~/t map '( [0, 2[ [0, 1[ ) ( [0, 1[ ) ( [3, 7[ [0, 1[ ) ( [1, 2[ )'"


@pytest.mark.parametrize(
    ("script", "name", "variable", "point", "date"),
    [
        ("", "m", "$date", (120, 70), "3 2"),
        ("", "m", "$date[1/1]", (170, 130), "3 1"),
        ("", "m", "$date", (40, 110), "5 2"),
        ("~/m date 8", "m", "$date", (40, 70), "17 2"),
        ("~/m date 8", "m", "$rdate%f", (40, 70), "0.5"),
        (REPEAT, "m", "$date", (40, 70), "1 2"),
        ("~/m map b '( [-1., 1.[ [-1., 1.[ ) ( [0, 8[ )'", "m", "$date:b[1/2]", (65, 70), "2 1"),
        ("~/s date 1; ~/sync s m h", "s", "$date", (40, 130), "5 2"),
        ("~/n set rect 1 0.1; ~/sync s [mn]", "s", "$rdate", (15, 70), "1 2"),
        (WORDS, "t", "$date", (108, 100), "11 8"),
    ],
)
def test_a_click_gives_the_date_under_it(script, name, variable, point, date):
    stage = Stage(PAGE + script).run(f"~/{name} watch mouseDown (out/go '{variable}')")
    assert click(stage, *point) == [f"go {date}"]
