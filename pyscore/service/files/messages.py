"""The message that a file becomes when it is named on the command line, or dropped on a display."""

import contextlib
from pathlib import Path, PurePath

from pyscore.boxes.files.reading import LONGEST_PROLOGUE, is_piece
from pyscore.features.builtin import REGISTRY, RESERVED_NAMES
from pyscore.features.music.notation import NOTATION_KINDS
from pyscore.scene.patterns import name_after
from pyscore.script import Message, MessageList

_NOTATION = {kind.name for kind in NOTATION_KINDS}


def _type_of(path: PurePath) -> str:
    return REGISTRY.types_by_suffix.get(path.suffix.lower(), "")


def notation_type(path: PurePath) -> str | None:
    return _type_of(path) if _type_of(path) in _NOTATION else None


def is_notation(path: PurePath) -> bool:
    return bool(notation_type(path)) and not is_interactive_score(path)


def is_interactive_score(path: PurePath) -> bool:
    """Reads the root element, since an interactive score and MusicXML are both named .xml."""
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
    if kind := _type_of(PurePath(path)):
        return Message(
            _address(scene, path), ("set", *(("sound", "file") if kind == "audio" else [kind]), path)
        )
    return Message(scene, ("load", path))


def _show_notation(scene: str, path: str) -> Message:
    """Show the notation a page at a time, filling the window."""
    address, kind = _address(scene, path), _type_of(PurePath(path))
    layout = () if kind == "gmnf" else ("breaks", "drop")  # a Guido file keeps its author's breaks
    steps = ("set", kind, path, *layout), ("columns", 1), ("fit", 2.0, 2.0)
    return Message(scene, ("eval", MessageList(tuple(Message(address, args) for args in steps))))


def _address(scene: str, path: str) -> str:
    return f"{scene}/{name_after(PurePath(path), RESERVED_NAMES)}"
