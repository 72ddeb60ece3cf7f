"""What layout keeps between frames must never show."""

import math
import random

import pytest

from pyscore.layout import Replica, lay_out
from pyscore.scene import snapshot, take_changes
from support.stage import Stage, typewriter

NAMES = ("a", "b", "c", "d", "a/k", "a/l")
START = "; ".join(f"~/{name} set rect 0.8 0.4; ~/{name} duration 2" for name in NAMES)
MAPS = (
    "( [-1., 0.[ [-1., 0.[ ) ( [0/4, 1/4[ ) ( [0., 1.[ [-1., 0.[ ) ( [1/4, 4/4[ )",
    "( [-1., 0.[ [-1., 0.[ ) ( [1/4, 2/4[ ) ( [-1., 1.[ [0., 1.[ ) ( [4/4, 6/4[ )",
    "( [-1., 0.[ [-1., 0.[ ) ( [0/4, 2/4[ ) ( [0., 1.[ [0., 1.[ ) ( [0/4, 2/4[ )",
    "( [0, 1[ [0, 1[ ) ( [0/4, 2/4[ ) ( [1, 2[ [0, 1[ ) ( [2/4, 6/4[ )",
)
CHANGES = (
    *("set rect 0.5 0.3", "set ellipse 1 0.6", "set txt ab", "set txt 'ab cd'", "set polygon 0 0 1 0 1 1"),
    *("x 0.3", "y -0.2", "x 0.5sw", "dy 0.2", "z 1", "z -1", "width 0.6", "width 0.4sw", "height 0.2"),
    *("scale 0.5", "angle 30", "xorigin -1", "yorigin 1", "shear 0.2 0", "rotatex 40", "color red"),
    *("show 0", "show 1", "show 1", "part oboe", "part", "del", "map del", "duration 1 2", "duration 3"),
    *(f"map '{each}'" for each in MAPS * 2),
    *(f"date {quarters} 4" for quarters in (-5, -1, 0, 0, 1, 2, 4, 9)),
    *(f"tempo {tempo}" for tempo in (0, 60, 60, 60, 90, 240, -60)),
)
MODES = (
    "",
    "",
    "",
    "v",
    "h",
    "hv",
    "H",
    "syncTop",
    "syncFrame",
    "absolute",
    "absolute",
    "syncFrame absolute",
)
PAIRS = ("~/sync b a", "~/sync c a", "~/sync c b", "~/sync d c", "~/sync d a", "~/a/sync l k")


def some_change(chance):
    if chance.random() < 0.25:
        return f"{chance.choice(PAIRS)} {chance.choice(MODES)}"
    return f"~/{chance.choice(NAMES)} {chance.choice(CHANGES)}"


def replica_of(stage):
    replica = Replica()
    replica.apply(snapshot(stage.score).messages)
    return replica


def assert_alike(frame, other):
    assert [each.item.address for each in frame.placed] == [each.item.address for each in other.placed]
    for one, two in zip(frame.placed, other.placed, strict=True):
        assert math.dist((*one.matrix, *one[2:5], *one.clip), (*two.matrix, *two[2:5], *two.clip)) < 1e-5


@pytest.mark.parametrize("seed", range(12))
def test_a_kept_layout_is_a_fresh_one_and_a_frame_stands_no_longer_than_it_is_true(seed):
    chance, stage, view = random.Random(seed), Stage(START), (200, 200, typewriter, "")
    stage.score.changes.wanted = True
    kept = replica_of(stage)
    for _ in range(40):
        stage.attempt("; ".join(some_change(chance) for _ in range(2)))
        kept.apply(take_changes(stage.score).messages)
        if chance.random() < 0.1:
            view = chance.choice((200, 350)), 200, typewriter, chance.choice(("", "oboe"))
        state, last = snapshot(stage.score).messages, None
        for later in (0, 0.125, 0.5, 1, 2.5, 7):
            instant, fresh = float(stage.score.now) + later, Replica()
            fresh.apply(state)
            expected = lay_out(fresh.scenes["scene"], instant, *view)
            if last and last.is_valid_at(instant):
                assert_alike(last, expected)
            last = lay_out(kept.scenes["scene"], instant, *view)
            assert_alike(last, expected)
        stage.advance(stage.score.now + chance.choice((0, 0.25)))


@pytest.mark.parametrize(
    ("script", "seconds"),
    [
        ("~/s tempo 60", math.inf),
        ("~/sync s m; ~/s tempo 60", 0),
        ("~/sync s m; ~/m tempo -60", 0),
        ("~/sync s m; ~/[sm] tempo 60", math.inf),
        ("~/sync s m absolute; ~/m tempo 60", math.inf),
        ("~/sync s m; ~/s date 5; ~/s tempo 60", math.inf),
        ("~/sync s m; ~/s date 5; ~/s tempo -60", 4),
        ("~/sync s m; ~/s date -3; ~/s tempo 60", 8),
        ("~/sync s m; ~/s date -1 2; ~/s tempo 60", 2),
        ("~/sync s m h; ~/s tempo 60", 0),
        ("~/sync s m h; ~/s date 5; ~/s tempo 60", math.inf),
        ("~/sync s m h; ~/s date -3; ~/s tempo 60", 8),
        ("~/sync s m syncFrame; ~/s date 5; ~/s tempo 60", math.inf),
        ("~/sync s m syncFrame; ~/s date -1; ~/s tempo 60", 4),
    ],
)
def test_a_frame_stands_until_something_moves_on_the_screen(script, seconds):
    frame = Stage(f"~/m set rect 1 1; ~/m duration 4; ~/s set rect 0.1 0.1; {script}").frame()
    assert frame.still_seconds == pytest.approx(seconds, abs=1e-6)
    assert (frame.is_valid_at(1), frame.is_valid_at(-1)) == (seconds > 1, False)


def test_a_slave_keeps_its_place_on_each_map_of_one_master():
    maps = f"~/a map '{MAPS[0]}'; ~/a map low '( [-1., 1.[ [0., 1.[ ) ( [0/4, 4/4[ )'"
    stage = Stage(f"{START}; {maps}; ~/sync b a; ~/sync b 'a:low'; ~/b tempo 60")
    kept = replica_of(stage).scenes["scene"]
    for instant in (0.1, 0.2, 0.3, 0.4):
        frame = lay_out(kept, instant, 200, 200, typewriter)
        assert len({each.matrix for each in frame.placed if each.item.name == "b"}) == 2
        assert_alike(frame, lay_out(replica_of(stage).scenes["scene"], instant, 200, 200, typewriter))


def test_a_key_that_layout_does_not_list_drops_the_pose_and_the_cache():
    scene = replica_of(Stage("~/a set rect 1 1")).scenes["scene"]
    [placed] = lay_out(scene, 0, 200, 200, typewriter).placed
    assert placed.item.pose
    assert placed.item.cache
    placed.item.put("unheardOf", (1.0,))
    assert (placed.item.pose, placed.item.cache) == (None, {})
