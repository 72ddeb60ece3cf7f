"""What follows from any edit, and the edits that a display makes: dragging, undo and redo."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from pyscore.boxes import editing, moving
from pyscore.boxes.model import END, START, PieceError
from pyscore.boxes.piece import Piece
from pyscore.boxes.rows import rows_of
from pyscore.boxes.units import MILLISECOND
from pyscore.features.application.messages import ports_of
from pyscore.features.timelines.timeline import Drag, confine, timeline_of, to_nanoseconds
from pyscore.scene.arguments import expect, to_choice, to_float, to_text
from pyscore.scene.call import Call, Method


def editing_method(edit: Callable[[Call, Piece], None]) -> Method:
    def method(call: Call) -> None:
        piece = timeline_of(call.node).piece
        revision, before = piece.revision, piece.history.last_edit
        with piece.history.edit():
            edit(call, piece)
        if piece.history.last_edit is not before:
            confine(call)
            _show_edit(call, revision)
            _apply_edit(call)

    return method


def _show_edit(call: Call, former_revision: int) -> None:
    timeline = timeline_of(call.node)
    call.node.put("unsaved", (1,))
    redrawn = ("chart", "turns") if timeline.piece.revision != former_revision else ()
    call.node.resend("times", *redrawn)


def _apply_edit(call: Call) -> None:
    timeline = timeline_of(call.node)
    timeline.drag = None
    timeline.player.apply_edit()
    call.node.resend("reach")
    ports_of(call.score).ask(call.node, timeline.piece.heading.port)


def _step(name: str, call: Call) -> None:
    expect(call.args, 0)
    piece = timeline_of(call.node).piece
    revision = piece.revision
    if not (piece.history.undo() if name == "undo" else piece.history.redo()):
        raise PieceError(f"there is nothing to {name}")
    _show_edit(call, revision)
    _apply_edit(call)


def _drag(call: Call) -> None:
    """Each step counts from the drag's start, so pushed boxes come back. The whole drag is one edit."""
    timeline, (name, part, seconds, down) = timeline_of(call.node), expect(call.args, 4)
    piece, part, share = timeline.piece, to_choice(part, ("box", "start", "end")), to_float(down)
    box, change = piece.box(to_text(name)).id, round(to_nanoseconds(seconds) / MILLISECOND) * MILLISECOND
    history, revision = piece.history, piece.revision
    if timeline.drag == Drag(box, part, history.last_edit) and history.last_edit:
        history.undo()
    before = history.last_edit
    with history.edit():
        if part == "box":
            moving.move(piece, box, piece.start(box) + change, clamp=True)
            _lower(piece, box, share)
        else:
            edge, growth = (START, -change) if part == "start" else (END, change)
            moving.resize(piece, box, piece.duration(box) + growth, edge, clamp=True)
    timeline.drag = Drag(box, part, None if history.last_edit is before else history.last_edit)
    _show_edit(call, revision)


def _lower(piece: Piece, box: str, share: float) -> None:
    """Move a box down by a share of the whole picture, but not out of its structure."""
    if share:
        row = rows_of(piece)[box]
        posy = min(max(row.posy - share / (row.unit or 1), min(row.height, row.posy)), max(100, row.posy))
        editing.change_box(piece, replace(piece.boxes[box], posy=round(posy, 1), height=round(row.height, 2)))


def _drop(call: Call) -> None:
    expect(call.args, 0)
    if timeline_of(call.node).drag:
        _apply_edit(call)


EDIT_METHODS: dict[str, Method] = {
    "undo": partial(_step, "undo"),
    "redo": partial(_step, "redo"),
    "drag": _drag,
    "drop": _drop,
}
