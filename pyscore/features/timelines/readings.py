"""`get` on a timeline. A part of the piece is answered with the message that would make it."""

from collections.abc import Callable, Iterator

from pyscore.boxes.constraints import Gap, Relation
from pyscore.boxes.files.values import spell_message
from pyscore.boxes.model import Box, Interaction
from pyscore.boxes.piece import Piece
from pyscore.features.timelines.timeline import timeline_of, to_seconds
from pyscore.scene.arguments import Values, expect, to_text
from pyscore.scene.call import Call
from pyscore.scene.kind import Reading
from pyscore.scene.node import Node
from pyscore.script import Atom


def where(call: Call) -> None:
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


def _waiting(node: Node) -> list[Values]:
    performance = timeline_of(node).player.performance
    return [
        tuple(
            str(point) for event in (performance.turns if performance else ()) for point in event.interactions
        )
    ]


def _of_piece(read: Callable[[Piece], list[Values]]) -> Reading:
    return lambda node: read(timeline_of(node).piece)


READINGS: dict[str, Reading] = {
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
    "waiting": _waiting,
}
