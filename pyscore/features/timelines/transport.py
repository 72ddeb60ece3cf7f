"""The messages of a performance: starting and stopping, and the performer's triggers."""

from collections.abc import Callable
from functools import partial

from pyscore.boxes.model import ANY_POINT_KEY, ORIGIN, Interaction, PieceError, Point
from pyscore.boxes.performing.performance import Choice, Ignored
from pyscore.features.timelines.player import Player
from pyscore.features.timelines.timeline import announce, timeline_of, timelines_of, to_nanoseconds
from pyscore.scene.arguments import expect, to_name, to_text
from pyscore.scene.call import Call, Method
from pyscore.scene.errors import BadParameters, Problem
from pyscore.scene.keyboard import is_same_key
from pyscore.scene.ports import Origin
from pyscore.scene.score import Score
from pyscore.script import Argument, Message


def take_control(score: Score, message: Message, origin: Origin) -> bool:
    """Returns False if no timeline has a control message with that address."""
    listeners = [
        node for node, timeline in timelines_of(score).items() if message.address in timeline.controls()
    ]
    for node in listeners:
        if any(each.answers(message) for each in timelines_of(score)[node].piece.interactions()):
            call = Call(score, node, (), origin, message.where)
            _fire(call, str(message), lambda _, interaction: interaction.answers(message))
    return bool(listeners)


def to_point(call: Call, argument: Argument) -> Point:
    point = Point.named(to_name(argument))
    if point != ORIGIN:
        timeline_of(call.node).piece.box(point.box)
    return point


def _fire(call: Call, name: str, chosen: Choice, *, only_one: bool = False) -> None:
    try:
        timeline_of(call.node).player.trigger(chosen, only_one=only_one)
    except Ignored as reason:
        text = f"{name} is ignored: {reason}"
        announce(call, text)
        call.score.report(Problem(text, call.where, is_warning=True, is_for_sender=True), call.origin)
        call.score.events.fire(call.node, "ignored", (text,))


def _trigger(call: Call) -> None:
    if not call.args:
        _fire(call, "the trigger", lambda *_: True, only_one=True)
        return
    point, boxes = to_point(call, expect(call.args, 1)[0]), timeline_of(call.node).piece.boxes
    if point == ORIGIN or not boxes[point.box].interactions[point.edge]:
        raise PieceError(f"{point} is no interaction point")
    _fire(call, "the trigger", lambda other, _: other == point)


def _press(call: Call) -> None:
    key = to_text(expect(call.args, 1)[0]).lower()

    def has_key(_: Point, interaction: Interaction) -> bool:
        return is_same_key(interaction.key or ANY_POINT_KEY, key)

    _fire(call, f"the {key} key", has_key, only_one=is_same_key(key, ANY_POINT_KEY))


def _start(call: Call) -> None:
    timeline = timeline_of(call.node)
    match call.args:
        case []:
            date = 0
        case [str(point)]:
            date = timeline.piece.dates[to_point(call, point)]
        case [seconds] if (date := to_nanoseconds(seconds)) >= 0:
            pass
        case _:
            raise BadParameters("it starts from a second, from a point such as BOX.start, or else from 0")
    call.score.pauses.before_touching(len(timeline.piece.boxes), call.origin)
    if timelines_of(call.score).get(call.node) is timeline:
        timeline.player.start(date)


def _tell_player(action: Callable[[Player], None], call: Call) -> None:
    expect(call.args, 0)
    action(timeline_of(call.node).player)


TRANSPORT_METHODS: dict[str, Method] = {
    "start": _start,
    "pause": partial(_tell_player, Player.pause),
    "resume": partial(_tell_player, Player.resume),
    "stop": partial(_tell_player, Player.stop),
    "trigger": _trigger,
    "key": _press,
}
