"""An interactive score as an object of the scene."""

from pyscore.boxes.model import EDGES
from pyscore.boxes.piece import Piece
from pyscore.scene.arguments import Values, expect, to_floats, to_name
from pyscore.scene.attribute import numbers, stored
from pyscore.scene.call import Call
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters
from pyscore.scene.timelines import readings, showing, storage
from pyscore.scene.timelines.composing import COMPOSING_METHODS
from pyscore.scene.timelines.edits import EDIT_METHODS
from pyscore.scene.timelines.player import Player
from pyscore.scene.timelines.timeline import Timeline, refusing, timeline_of
from pyscore.scene.timelines.transport import TRANSPORT_METHODS
from pyscore.script import Message

_EVENTS = ("waiting", "ignored", "finished")


def _read(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0]) if call.args else ""
    timeline = storage.read_timeline(call, name) if name else Timeline(Piece())
    return Content({}, source=timeline, file=timeline.path)


def _after_set(call: Call, former: Timeline | None) -> None:
    if former:
        _put_away(call, former)
    timeline = call.score.timelines[call.node] = timeline_of(call.node)
    call = storage.beside_file(call, timeline)
    timeline.player = Player(call, timeline)
    storage.unpack(call, timeline)
    call.score.tell_ports()
    call.node.put("unsaved", (0,))
    for key in showing.SHOWN:
        call.node.changes.note(call.node, key)


def _before_removal(call: Call) -> None:
    _put_away(call, call.score.timelines.pop(call.node))
    call.score.tell_ports()


def _put_away(call: Call, timeline: Timeline) -> None:
    timeline.player.stop()
    for name in timeline.piece.heading.sounds.keys() & call.node.children.keys():
        call.score.execute(Message(f"{call.node.address}/{name}", ("del",)), call.origin)


def _has_event(node: Node, name: str) -> bool:
    box, _, edge = name.rpartition(".")
    return name in _EVENTS or (edge in EDGES and box in timeline_of(node).piece.boxes)


def _view(call: Call) -> Values:
    if min(view := to_floats(call.args, 2)) < 0:
        raise BadParameters("a view starts at 0 or later, and shows 0 seconds or more")
    return view


_METHODS = {**COMPOSING_METHODS, **EDIT_METHODS, **TRANSPORT_METHODS, "save": storage.save}

TIMELINE = Kind(
    "timeline",
    "path?",
    "An [interactive score](boxes.md), empty or from a file",
    _read,
    lambda node: tuple(filter(None, [timeline_of(node).written])),
    own_attributes=(
        numbers("width", "At 0 it is that of the window"),
        numbers("height", "At 0 it is that of the window"),
        stored("view", "f f", "The first second on show, and how many. With 0 seconds, it chooses", _view),
    ),
    own_methods={"where": readings.where, **{name: refusing(method) for name, method in _METHODS.items()}},
    own_readings=readings.READINGS,
    saved_content=lambda node: tuple(filter(None, [timeline_of(node).written or str(node.file or "")])),
    derived=showing.SHOWN,
    has_event=_has_event,
    images=showing.images_of,
    after_set=_after_set,
    before_removal=_before_removal,
)
