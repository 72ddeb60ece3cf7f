"""What a file turns into when it is named on the command line, or dropped on a display."""

import re
from pathlib import Path, PurePath

from pyscore.scene import OWN_NODES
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
    return bool(notation_type(path))


def load_message(path: Path) -> Message:
    """Notation is shown in the first scene. Anything else is a script."""
    if is_notation(path):
        return _show_notation("/ITL/scene", str(path.absolute()))
    return Message("/ITL", ("load", str(path.absolute())))


def message_for_drop(scene: str, path: str) -> Message:
    """Notation, a picture, text or sound becomes an object named after it. Anything else is a script."""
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
    name = re.sub(r"[^\w-]|^(?=[\d-])", "_", PurePath(path).stem)
    return f"{scene}/_{name}" if name in OWN_NODES else f"{scene}/{name}"
