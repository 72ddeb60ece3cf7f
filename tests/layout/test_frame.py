"""In a window of 200 by 200, one unit is 100 pixels and the centre is (100, 100)."""

import math

import pytest

from pyscore.layout import Replica, lay_out
from pyscore.scene import snapshot, take_changes
from support.geometry import boxes
from support.stage import Stage

TRACK = "~/m set rect 1.6 0.4; ~/m duration 4; ~/s set rect 0.2 0.1; ~/s date 1; ~/s duration 2;"


def centre(stage, name):
    [(left, top, right, bottom)] = boxes(stage, name)
    return pytest.approx(((left + right) / 2, (top + bottom) / 2), abs=0.01)


@pytest.mark.parametrize(
    ("script", "box"),
    [
        ("~/a x 0.5; ~/a y -0.5", (130, 40, 170, 60)),
        ("~/a xorigin -1; ~/a yorigin 1; ~/a scale 2", (100, 60, 180, 100)),
        ("~/a xorigin -1; ~/a angle 90", (90, 100, 110, 140)),
        ("~/a xorigin -1; ~/a rotatey 180", (60, 90, 100, 110)),
        ("~/a shear 1 0", (70, 90, 130, 110)),
        ("~/a x 0.2; ~ scale 2", (100, 80, 180, 120)),
        ("~/a set polygon 5 5 6 5 6 5.5", (50, 75, 150, 125)),
        ("~/a set curve 0 0 0 1 1 1 1 0", (50, 62.5, 150, 137.5)),
    ],
)
def test_transforms(script, box):
    assert boxes(Stage(f"~/a set rect 0.4 0.2; {script}"), "a") == [box]


def test_a_wide_window_does_not_distort():
    assert boxes(Stage("~/a set rect 1 1; ~/a x 1"), "a", width=400) == [(250, 50, 350, 150)]


def test_a_child_lives_on_its_parents_shorter_side_but_text_keeps_its_size():
    stage = Stage("~/a set rect 1.6 0.4; ~/a x 0.1; ~/a/k set rect 1 1; ~/a/k x 1; ~/a/t set txt hello")
    assert boxes(stage, "a/k") == [(120, 90, 140, 110)]
    assert boxes(stage, "a/t") == [(90, 95, 130, 105)]


def test_order_and_visibility():
    stage = Stage(
        "~/a set layer; ~/b set layer; ~/c set layer; ~/d set layer; ~/d/k set layer; ~/a z 1; ~/d show 0"
    )
    assert [placed.item.address[-1] for placed in stage.frame().placed] == ["b", "c", "a"]


@pytest.mark.parametrize(
    ("script", "drawn"),
    [
        ("~/sync s m", [(50, 95, 70, 105)]),
        ("~/sync s m h", [(60, 95, 140, 105)]),
        ("~/sync s m h; ~/s xorigin -1", [(60, 95, 140, 105)]),
        ("~/sync s m v", [(50, 80, 70, 120)]),
        ("~/sync s m hv; ~/s scale 3", [(60, 80, 140, 120)]),
        ("~/sync s m syncTop", [(50, 70, 70, 80)]),
        ("~/sync s m syncBottom", [(50, 120, 70, 130)]),
        ("~/sync s m; ~/s x 1; ~/s dy 1", [(50, 115, 70, 125)]),
        ("~/sync s m; ~/s x 0.5; ~/s dy 1; ~/sync s", [(140, 95, 160, 105)]),
        ("~/sync s m; ~/m scale 0.5; ~/m y 0.5", [(75, 147.5, 85, 152.5)]),
        ("~/sync s m; ~/m date 1", [(10, 95, 30, 105)]),
        ("~/sync s m absolute; ~/m date 1", [(50, 95, 70, 105)]),
        ("~/sync s m h; ~/s date 3", [(140, 95, 180, 105)]),
        ("~/sync s m; ~/s date -1", [(10, 95, 30, 105)]),
        ("~/sync s m; ~/s date -2", []),
        ("~/sync s m; ~/s date 4", []),
        ("~/sync s m; ~/m show 0", []),
        ("~/sync s m; ~/m duration 0", []),
        ("~/n set rect 1 1; ~/n duration 2; ~/sync s [mn]", [(50, 95, 70, 105), (90, 95, 110, 105)]),
    ],
)
def test_sync_modes(script, drawn):
    assert boxes(Stage(TRACK + script), "s") == drawn


def test_a_slave_of_a_slave_is_stretched_with_it():
    stage = Stage(TRACK + "~/t set rect 0.02 0.02; ~/t date 2; ~/sync s m h syncTop; ~/sync t s")
    assert boxes(stage, "t") == [(96, 74, 104, 76)]


HALF = 50 * math.sqrt(0.5)


@pytest.mark.parametrize(
    ("master", "points"),
    [
        ("rect 1.2 0.4", [(40, 80), (120, 80), (160, 120), (80, 120)]),
        ("ellipse 1 0.5", [(50, 100), (100, 75), (150, 100), (100, 125)]),
        ("arc 1 1 0 180", [(50, 100), (100 - HALF, 100 - HALF), (100, 50), (100 + HALF, 100 - HALF)]),
        ("line xy 0.8 -0.4", [(60, 120), (80, 110), (100, 100), (120, 90)]),
        ("polygon 0 0 0 1 1 1 1 0", [(50, 50), (50, 150), (150, 150), (150, 50)]),
        ("curve 0 0 0.2 0 0.3 0 1 0", [(50, 100), (75, 100), (100, 100), (125, 100)]),
    ],
)
def test_a_running_slave_travels_the_frame(master, points):
    stage = Stage(f"~/m set {master}; ~/s set ellipse 0.1 0.1; ~/sync s m syncFrame; ~/s tempo 60")
    assert points == [centre(stage.advance(second), "s") for second in range(4)]
    assert stage.frame().still_seconds <= 0
    assert boxes(stage.advance(5), "s") == []
    assert stage.run("~/s tempo 0").frame().still_seconds == math.inf


def test_the_pointer_finds_the_front_object_that_watches_it():
    stage = Stage("~/a set rect 1 1; ~/b set ellipse 1 1; ~/? watch mouseUp (out/x); ~/cover set rect 2 2")
    assert stage.frame().hit(100, 100).item.address == "/ITL/scene/b"
    hit = stage.frame().hit(55, 145)
    assert (hit.item.address, hit.pointer) == (
        "/ITL/scene/a",
        pytest.approx((20, 380, 0.05, 0.95, -0.45, 0.45, -1)),
    )
    assert stage.frame().hit(10, 10) is None
    assert stage.run("~ watch mouseDown (out/x)").frame().hit(10, 10).item.address == "/ITL/scene"


def test_a_slave_too_small_to_stretch_is_left_out():
    assert boxes(Stage(TRACK + "~/s set rect 1e-200 1e-200; ~/s scale 1e-200; ~/sync s m hv"), "s") == []


def test_what_is_absurdly_large_is_left_out():
    assert boxes(Stage("~/a set rect 1 1; ~/a scale 1e30"), "a") == []


def test_a_text_is_measured_again_when_its_look_changes_and_not_when_it_moves():
    stage, replica, measured = Stage("~/t set txt a"), Replica(), []
    stage.score.changes.wanted = True
    replica.apply(snapshot(stage.score).messages)

    def after(script):
        replica.apply(take_changes(stage.run(script).score).messages)
        frame = lay_out(replica.scenes["scene"], 0, 200, 200, lambda item, _: measured.append(item) or (1, 1))
        return frame.placed[0].matrix.e, len(measured)

    assert [after(script) for script in ("~/t x 0", "~/t x 0.5", "~/t fontSize 9")] == [
        (100, 1),
        (150, 1),
        (150, 2),
    ]
