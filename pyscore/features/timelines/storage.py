"""A timeline's file, and what the file brings with it: images, sounds and a receiving port."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path, PurePath

from pyscore.boxes.files.reading import read_piece
from pyscore.boxes.files.writing import write_piece
from pyscore.boxes.model import Heading, PieceError
from pyscore.features.graphics.svg_documents import read_svg
from pyscore.features.timelines.box_sounds import sound_named
from pyscore.features.timelines.timeline import Timeline, announce, timeline_of, timelines_of
from pyscore.notation import NotationError
from pyscore.scene.call import Call
from pyscore.scene.errors import Problem, Refusal
from pyscore.scene.keyboard import warn_of_unknown_key
from pyscore.scene.patterns import require_name
from pyscore.scene.ports import FileFormat, Image
from pyscore.script import Location, Message

INTERACTIVE_SCORE = FileFormat("an interactive score", (".xml",))


def read_timeline(call: Call, name: str) -> Timeline:
    """A fault that loses only a part of the piece is reported, and the rest is read."""
    path, files = call.locate(name), call.score.files
    file = files.display_name(path)
    data = files.read(path)
    try:
        piece, faults, warnings, places = call.meanwhile(lambda: read_piece(data, file), len(data))
    except NotationError as error:
        raise Refusal(error.remark.cause, Location(file, *error.remark[1:])) from None
    for remarks, is_warning in ((faults, False), (warnings, True)):
        for cause, line, column in remarks:
            call.score.report(Problem(cause, Location(file, line, column), is_warning), call.origin)
    return Timeline(piece, name, path, bool(faults), places)


def relative_to_file(call: Call, timeline: Timeline) -> Call:
    """The paths in a file are relative to that file."""
    return call.inside_file(timeline.path) if timeline.path else call


def unpack(call: Call, timeline: Timeline) -> None:
    score = call.score
    for name, box in {box.image: box for box in timeline.piece.boxes.values() if box.image}.items():
        try:
            timeline.skins[name] = load_skin(call, name)
        except Refusal as refusal:
            score.report(Problem(str(refusal), refusal.where or timeline.places[box.id]), call.origin)
    for key in dict.fromkeys(each.key for each in timeline.piece.interactions()):
        warn_of_unknown_key(call, key)
    for name, sound in timeline.piece.heading.sounds.items():
        try:
            require_name(name, call.node.address)
        except Refusal as refusal:
            score.report(Problem(str(refusal), sound.where), call.origin)
        else:
            message = Message(f"{call.node.address}/{name}", ("set", "sound", *sound.args), where=sound.where)
            score.execute(message, call.origin)


def load_skin(call: Call, name: str) -> Image | str:
    path, files = call.locate(name), call.score.files
    if path.suffix.lower() == ".svg":
        return read_svg(call.read_text(path), files.display_name(path)).svg
    image, node = files.image(path), call.node
    if not image.digest:
        call.once_read(image, lambda: node.resend("skins") if node in timelines_of(call.score) else None)
    return image


def save(call: Call) -> None:
    timeline, files = timeline_of(call.node), call.score.files
    try:
        path = _target(call, timeline)
        files.write(path, write_piece(timeline.piece, _with_sounds(call, timeline)).encode())
    except Refusal as refusal:
        raise PieceError(str(refusal)) from None
    timeline.path, timeline.has_faults, call.node.file = path, False, path
    call.node.put("unsaved", (0,))
    announce(call, f"Saved {path.name}")


def _target(call: Call, timeline: Timeline) -> Path:
    files = call.score.files
    name = call.only_name() if call.args else str(timeline.path or f"{call.node.name}.xml")
    if PurePath(name).suffix.lower() != ".xml" and name != str(timeline.path):
        raise Refusal(f"cannot save as {name}: the name must end in .xml")
    folders = call.folders if call.args else timeline.player.call.folders
    path = files.locate_new(name, folders, call.origin)
    shown = files.display_name(path)
    if path == timeline.path and timeline.has_faults:
        raise Refusal(f"{shown} has faults, and saving over it would lose those parts; give another name")
    if path != timeline.path and not call.args and files.exists(path):
        raise Refusal(f"{shown} holds something else; give another name")
    is_reopened = path == timeline.path or all(
        path != each.path for each in timelines_of(call.score).values()
    )
    files.require_writable(path, INTERACTIVE_SCORE, call.origin, is_reopened=is_reopened)
    return path


def _with_sounds(call: Call, timeline: Timeline) -> Heading:
    """Sounds beside the timeline go into the file, so that the file plays by itself."""
    heading = timeline.piece.heading
    sounds = dict(heading.sounds)
    for box in timeline.piece.boxes.values():
        if box.tone and box.tone.sound not in sounds and (node := sound_named(call.node, box.tone.sound)):
            sounds[node.name] = Message(node.name, node.kind.describe(node))
    return replace(heading, sounds=sounds)
