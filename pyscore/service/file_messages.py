"""What a file turns into when it is named on the command line, or dropped on a display."""

import contextlib
from pathlib import Path, PurePath

from pyscore.boxes.files.reading import LONGEST_PROLOGUE, is_piece
from pyscore.scene import Score
from pyscore.scene.patterns import name_after
from pyscore.script import Message, MessageList

_NOTATION = {
    ".gmn": "gmnf",
    **dict.fromkeys((".xml", ".musicxml", ".mxl"), "musicxmlf"),
    ".mei": "meif",
    ".abc": "abcf",
}
_TYPES = {
    **dict.fromkeys((".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp"), ("img",)),
    ".svg": ("svgf",),
    **dict.fromkeys((".txt", ".text"), ("txtf",)),
    **dict.fromkeys((".wav", ".aif", ".aiff", ".caf", ".flac", ".ogg", ".mp3"), ("sound", "file")),
}


def notation_type(path: PurePath) -> str | None:
    return _NOTATION.get(path.suffix.lower())


def is_notation(path: PurePath) -> bool:
    return bool(notation_type(path)) and not is_interactive_score(path)


def is_interactive_score(path: PurePath) -> bool:
    """Only its root tells it from MusicXML."""
    with contextlib.suppress(OSError, ValueError):
        if Path(path).is_file():
            with open(path, "rb") as file:
                return is_piece(file.read(LONGEST_PROLOGUE))
    return False


def load_message(path: Path) -> Message:
    """Notation is shown in the first scene. Anything else is a script or an interactive score."""
    if is_notation(path):
        return _show_notation("/ITL/scene", str(path.absolute()))
    return Message("/ITL", ("load", str(path.absolute())))


def message_for_drop(scene: str, path: str) -> Message:
    """Notation, a picture, text or sound becomes an object named after it. Anything else is loaded."""
    if is_notation(PurePath(path)):
        return _show_notation(scene, path)
    if kind := _TYPES.get(PurePath(path).suffix.lower()):
        return Message(_address(scene, path), ("set", *kind, path))
    return Message(scene, ("load", path))


def _show_notation(scene: str, path: str) -> Message:
    """A page at a time, filling the window."""
    address = _address(scene, path)
    steps = ("set", _NOTATION[PurePath(path).suffix.lower()], path), ("columns", 1), ("fit", 2.0, 2.0)
    return Message(scene, ("eval", MessageList(tuple(Message(address, args) for args in steps))))


def _address(scene: str, path: str) -> str:
    return f"{scene}/{name_after(PurePath(path), Score.OWN_NODES)}"
