"""An interactive score as an object of the scene. `get` answers with the messages that would make it."""

from collections.abc import Callable, Iterator

from pyscore.boxes.constraints import Gap, Relation
from pyscore.boxes.files.values import spell_message
from pyscore.boxes.model import EDGES, Box, Interaction
from pyscore.boxes.piece import Piece
from pyscore.features.application.messages import ports_of
from pyscore.features.timelines import replication, storage
from pyscore.features.timelines.composing import COMPOSING_METHODS
from pyscore.features.timelines.edits import EDIT_METHODS
from pyscore.features.timelines.player import Player
from pyscore.features.timelines.timeline import Timeline, refusing, timeline_of, timelines_of, to_seconds
from pyscore.features.timelines.transport import TRANSPORT_METHODS, take_control
from pyscore.scene.arguments import Values, expect, to_floats, to_text
from pyscore.scene.attribute import Key, numbers, stored
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.kind import Content, Kind, Reading
from pyscore.scene.node import Node
from pyscore.scene.ports import Origin
from pyscore.scene.registry import Registration
from pyscore.scene.score import Score
from pyscore.script import Atom, Message

_EVENTS = ("waiting", "ignored", "finished")


def _read(call: Call) -> Content:
    name = call.only_name() if call.args else ""
    timeline = storage.read_timeline(call, name) if name else Timeline(Piece())
    return Content({}, state=timeline, file=timeline.path)


def _after_set(call: Call, former: Timeline | None) -> None:
    if former:
        _unload(call, former)
    timeline = timelines_of(call.score)[call.node] = timeline_of(call.node)
    call = storage.relative_to_file(call, timeline)
    timeline.player = Player(call, timeline)
    storage.unpack(call, timeline)
    ports_of(call.score).ask(call.node, timeline.piece.heading.port)
    call.node.put("unsaved", (0,))
    call.node.resend(*replication.SHOWN)


def _before_removal(call: Call) -> None:
    _unload(call, timelines_of(call.score).pop(call.node))
    ports_of(call.score).ask(call.node, None)


def _unload(call: Call, timeline: Timeline) -> None:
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


def _saved_content(call: Call) -> Values:
    node, timeline = call.node, timeline_of(call.node)
    if node.number("unsaved") or not timeline.path:
        call.report(f"the boxes of {node.address} are saved by its own save", is_warning=True)
    return tuple(filter(None, [timeline.written or str(node.file or "")]))


def _stop_all(score: Score) -> None:
    for node in list(timelines_of(score)):
        score.execute(Message(node.address, ("stop",)), Origin())


def _where(call: Call) -> None:
    """`get box` for one box. Like any `get`, it has no reply for an unknown name."""
    piece = timeline_of(call.node).piece
    if box := piece.boxes.get(to_text(expect(call.args, 1)[0])):
        call.reply("box", *_box(piece, box))


def _box(piece: Piece, box: Box) -> Values:
    times = to_seconds(piece.start(box.id)), to_seconds(piece.duration(box.id))
    return box.id, *times, *filter(None, [box.parent])


def _gap(gap: Gap) -> Values:
    limits = (to_seconds(limit) for limit in (gap.minimum, gap.maximum) if limit is not None)
    return str(gap.first), str(gap.second), *limits


def _options(interaction: Interaction) -> Iterator[Atom]:
    options: dict[str, Atom | None] = {
        "control": spell_message(interaction.control) if interaction.control else None,
        "key": interaction.key or None,
        "strategy": interaction.strategy,
        "until": interaction.until and str(interaction.until),
        "maximum": None if interaction.maximum is None else to_seconds(interaction.maximum),
        "hurry": 1 if interaction.hurry else None,
    }
    return (part for name, value in options.items() if value is not None for part in (name, value))


def _points(piece: Piece) -> list[Values]:
    pairs = (pair for box in piece.walk() for pair in zip(box.points, box.interactions, strict=True))
    return [(str(point), *_options(interaction)) for point, interaction in pairs if interaction]


def _of_piece(read: Callable[[Piece], list[Values]]) -> Reading:
    return lambda node: read(timeline_of(node).piece)


_READINGS: dict[str, Reading] = {
    "box": _of_piece(lambda piece: [_box(piece, box) for box in piece.walk()]),
    "relate": _of_piece(
        lambda piece: [
            (each.first, each.type, each.second) for each in piece.relations() if isinstance(each, Relation)
        ]
    ),
    "gap": _of_piece(lambda piece: [_gap(each) for each in piece.relations() if isinstance(each, Gap)]),
    "point": _of_piece(_points),
    "length": _of_piece(lambda piece: [(to_seconds(piece.length),)]),
    "state": lambda node: [(timeline_of(node).player.state,)],
    "position": lambda node: [(float(timeline_of(node).player.position),)],
    "waiting": lambda node: [tuple(map(str, timeline_of(node).player.turns))],
}


_METHODS = {**COMPOSING_METHODS, **EDIT_METHODS, **TRANSPORT_METHODS, "save": storage.save}

_TIMELINE = Kind(
    "timeline",
    "path?",
    "An [interactive score](boxes.md), empty or from a file",
    _read,
    lambda node: tuple(filter(None, [timeline_of(node).written])),
    own_attributes=(
        numbers("width", "At 0 it is that of the window"),
        numbers("height", "At 0 it is that of the window"),
        stored(
            Key("view", (0.0, 0.0)),
            "f f",
            "The first second on show, and how many. With 0 seconds, it chooses",
            _view,
        ),
    ),
    own_methods={"where": _where, **{name: refusing(method) for name, method in _METHODS.items()}},
    own_readings=_READINGS,
    saved_content=_saved_content,
    own_derived=replication.SHOWN,
    has_event=_has_event,
    images={"skins": replication.images_of},
    after_set=_after_set,
    before_removal=_before_removal,
)


REGISTRATION = Registration(
    kinds=(_TIMELINE,),
    keys=(
        Key("reach", (10.0,)),  # The seconds on show, unless `view` gives them.
        Key("chart", ("",), is_bulky=True),  # The boxes, relations and points, as `boxes.chart` packs them.
        Key("skins", record=(str, str, str)),  # Each image of a box: its name, and an SVG or else a SHA-256.
        Key("times", ("",)),  # Each control point's second and lead, as doubles in Base64.
        Key("turns", record=(int,)),  # The control points that the performer can fire.
        Key("transport", ("stopped", 0.0, 0.0)),  # The state, an instant, and the playhead's second then.
        Key("unsaved", (0,)),
        Key("notice", ("", 0.0)),  # A text, and the instant when the text was given.
    ),
    on_quit=_stop_all,
    on_outside_message=take_control,
)
