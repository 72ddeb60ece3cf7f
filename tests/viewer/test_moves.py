"""An update of nothing but moves has a reader of its own, which must agree with the general one."""

import math
import random

import pytest

from pyscore.net.display_protocol import SNAPSHOT, UPDATE, bundle, packet
from pyscore.net.osc import decode
from pyscore.scene import snapshot
from pyscore.viewer.moves import Moves, moves_in
from pyscore.viewer.playback import Playback
from support.stage import Stage

MOVE = packet("/ITL/scene/a", "x", 0.5)


def update(*elements, first=UPDATE):
    return bundle(packet(first, 2.0), elements)[4:]


def test_moves_are_read_in_order():
    turn = packet("/ITL/scene/été", "rotatez", -1e-300)
    targets = [("/ITL/scene/a", "x"), ("/ITL/scene/été", "rotatez"), ("/ITL/scene/a", "x")]
    assert moves_in(update(MOVE, turn, MOVE)) == Moves(2.0, targets, (0.5, -1e-300, 0.5))


@pytest.mark.parametrize(
    "data",
    [
        update(),
        update(MOVE, first=SNAPSHOT),
        update(MOVE)[:-1],
        update(MOVE) + bytes(4),
        update(MOVE, packet("/ITL/scene/a", "width", 0.5)),
        update(MOVE, packet("/ITL/scene/a", "x", 1)),
        update(MOVE, packet("/ITL/scene/a", "x", 0.5, 0.5)),
        update(MOVE, packet("/ITL/scene/a", "x", math.nan)),
        update(MOVE, packet("/ITL/scene/" + "a" * 300, "x", 0.5)),
        update(bundle(MOVE, [])),
    ],
    ids=range(10),
)
def test_anything_else_is_left_to_the_general_reader(data):
    assert moves_in(data) is None


def test_what_is_read_of_a_damaged_update_is_what_the_general_reader_finds():
    chance, read = random.Random(1), 0
    for _ in range(1000):
        data = bytearray(update(MOVE, MOVE))
        data[chance.randrange(len(data))] = chance.choice((0, 4, 40, chance.randrange(256)))
        if moves := moves_in(bytes(data)):
            read += 1
            first, *rest = ((each.address, *each.args) for each, _ in decode(bytes(data)))
            assert first == (UPDATE, moves.instant)
            assert rest == [(*target, value) for target, value in zip(*moves[1:], strict=True)]
    assert 100 < read < 900


def test_moves_wait_for_their_instant_and_pass_over_what_is_not_there():
    playback = Playback()
    playback.start(0.0, snapshot(Stage("~/a set rect 1 1").score).messages)
    playback.advance(1.0)
    playback.add_moves(moves_in(update(packet("/ITL/scene/b", "x", 0.1), packet("/ITL", "x", 0.1), MOVE)))
    item = playback.replica.find("/ITL/scene/a")
    assert (playback.advance(1.5), item.x, playback.wants("", "")) == (False, 0, [])
    assert (playback.advance(2.5), item.x, item.values["x"]) == (True, 0.5, (0.5,))
