"""Adding, changing and removing boxes and relations. Each call is one edit, and keeps every relation."""

from dataclasses import replace

from pyscore.boxes import moving
from pyscore.boxes.constraints import Constraint, Gap, Length, Nesting, Payback, Relation
from pyscore.boxes.model import ORIGIN, START, TOP, Box, Cue, Interaction, PieceError, Point
from pyscore.boxes.piece import Piece
from pyscore.boxes.units import LATEST, LEAST_GAP, in_seconds

MOST_BOXES = 100_000


def add_box(piece: Piece, box: Box, start: int, duration: int) -> None:
    """`start` counts from the box's structure, which grows to fit. Add interaction points with `interact`."""
    assert not any(box.interactions)
    if not box.id or box.id in piece.boxes:
        raise PieceError(f"there is a box {box.id} already" if box.id else "a box needs an id")
    if len(piece.boxes) >= MOST_BOXES:
        raise PieceError(f"a piece has at most {MOST_BOXES:,} boxes")
    begins = start + piece.dates[ORIGIN if box.parent == TOP else piece.box(box.parent).points[START]]
    if start < 0 or duration < LEAST_GAP or begins + duration > LATEST:
        limits = f"lasts {in_seconds(LEAST_GAP)} or more, and ends within {in_seconds(LATEST)}"
        raise PieceError(f"a box starts at 0 or later, {limits}")
    _require_applications(piece, box)
    with piece.history.edit():
        piece.insert_box(box, begins, begins + duration)
        piece.add_member(box.id)
        moving.hold(piece, Length(box.id), box.id)
        moving.hold(piece, Nesting(box.id, box.parent), box.parent)


def change_box(piece: Piece, box: Box) -> None:
    """Replaces the box of the same id. The caller must keep its structure and its interaction points."""
    _require_applications(piece, box)
    if box != piece.box(box.id):
        with piece.history.edit():
            piece.put_box(box)


def set_cues(piece: Piece, point: Point, cues: tuple[Cue, ...]) -> None:
    box = piece.box(point.box)
    change_box(piece, replace(box, cues=(cues, box.cues[1]) if point.edge == START else (box.cues[0], cues)))


def interact(piece: Piece, point: Point, interaction: Interaction | None) -> None:
    if point == ORIGIN:
        raise PieceError("an interaction point is the start or the end of a box")
    box = piece.box(point.box)
    if interaction:
        _check_interaction(piece, interaction)
    former, (first, second) = box.interactions[point.edge], box.interactions
    with piece.history.edit():
        if former and former.until:
            moving.release(piece, Payback(point, former.until))
        if interaction and interaction.until:
            if piece.dates[interaction.until] < piece.dates[point] + LEAST_GAP:
                raise PieceError(f"a rubato is paid back later, and {interaction.until} is not after {point}")
            moving.hold(piece, Payback(point, interaction.until), interaction.until.box)
        both = (interaction, second) if point.edge == START else (first, interaction)
        piece.put_box(replace(box, interactions=both))


def remove_box(piece: Piece, name: str) -> None:
    """Removes the box, every box inside it, and all their relations."""
    with piece.history.edit():
        for box in reversed([piece.box(name), *piece.walk(name)]):
            for constraint in piece.network.constraints_on(box.id):
                _drop(piece, constraint)
            piece.remove_member(box.id)
            piece.delete_box(box.id)


def relate(piece: Piece, relation: Relation | Gap) -> None:
    """Adds the relation. If the dates break the relation, its second box moves by preference."""
    ends = _box_of(relation.first), _box_of(relation.second)
    for name in ends if isinstance(relation, Relation) else filter(None, ends):
        piece.box(name)
    if isinstance(relation, Relation) and relation.first == relation.second:
        raise PieceError("a relation lies between two different boxes")
    if not piece.has(relation):
        with piece.history.edit():
            moving.hold(piece, relation, ends[1])
            piece.add_member(relation)


def unrelate(piece: Piece, first: str | Point, second: str | Point) -> bool:
    """Remove the relation between two boxes, or the gaps between two points. False if there is none."""
    box = _box_of(second if first == ORIGIN else first)
    found = [
        each
        for each in piece.network.constraints_on(piece.box(box).id)
        if isinstance(each, Relation | Gap) and {each.first, each.second} == {first, second}
    ]
    with piece.history.edit():
        for relation in found:
            _drop(piece, relation)
    return bool(found)


def _box_of(end: str | Point) -> str:
    return end if isinstance(end, str) else end.box


def _drop(piece: Piece, constraint: Constraint) -> None:
    if isinstance(constraint, Payback):
        interaction = piece.boxes[constraint.first.box].interactions[constraint.first.edge]
        assert interaction
        interact(piece, constraint.first, replace(interaction, strategy="fermata", until=None))
        return
    moving.release(piece, constraint)
    if isinstance(constraint, Relation | Gap):
        piece.remove_member(constraint)


def _require_applications(piece: Piece, box: Box) -> None:
    for name in (box.application, *(cue.application for cues in box.cues for cue in cues)):
        if name and name not in piece.heading.applications:
            raise PieceError(f"there is no application {name}")


def _check_interaction(piece: Piece, interaction: Interaction) -> None:
    control, until = interaction.control, interaction.until
    if (interaction.strategy == "rubato") != bool(until):
        raise PieceError("a rubato, and no other strategy, names the point by which it has paid back")
    if until and until != ORIGIN:
        piece.box(until.box)
    if control and (control.to or not control.address.startswith("/") or control.address.startswith("/ITL")):
        raise PieceError("a control message has an address such as /pedal, outside /ITL")
    if interaction.maximum is not None and interaction.maximum < 0:
        raise PieceError("a point's maximum runs from 0 up")
