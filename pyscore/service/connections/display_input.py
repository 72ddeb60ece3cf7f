"""What a display may ask of the score. Any display may perform, and one with the right may also command."""

import re
from collections.abc import Sequence

from pyscore.net import display_protocol as protocol
from pyscore.scene import KEY_EVENTS, POINTER_EVENTS, POINTER_LENGTHS, Score
from pyscore.script import Argument, Message
from pyscore.service.files.messages import message_for_drop

_KEY = re.compile(r".|[A-Za-z0-9]{2,20}")  # a key becomes `$1`, so it must not be able to hold a message
_TIMELINE_INPUTS = ("trigger", "key")
_TIMELINE_COMMANDS = ("start", "pause", "resume", "stop", "view", "drag", "drop", "undo", "redo", "save")


class Forbidden(Exception):
    pass


def message_for(sent: Message, score: Score, part: str, *, may_command: bool) -> Message | None:
    """The score's message for a display's input, or None if its object has gone. Raises `Forbidden`."""
    match sent.address, sent.args:
        case protocol.MOUSE, [str(address), str(event), *pointer] if event in POINTER_EVENTS:
            is_valid = len(pointer) in POINTER_LENGTHS and address != "/ITL" and score.find(address)
            return Message(address, ("event", event, *pointer)) if is_valid else None
        case protocol.TURN, [str(address), 1 | -1 as step]:
            return Message(address, ("turn", step, part)) if _is_scene(score, address) else None
        case protocol.KEY, [str(address), str(event), str(key)] if event in KEY_EVENTS and _KEY.fullmatch(
            key
        ):
            return Message(address, (event, key)) if _is_scene(score, address) else None
        case protocol.TIMELINE, [str(address), str(method), *args] if _allows(method, args, may_command):
            return Message(address, (method, *args)) if score.find(address) in score.timelines else None
        case protocol.DROP, [str(scene), str(path)] if may_command:
            return message_for_drop(scene, path)
        case protocol.CONDUCT, args if may_command:
            return Message("/ITL", ("display", *args))
    raise Forbidden


def _is_scene(score: Score, address: str) -> bool:
    scene = score.find(address)
    return bool(scene and scene.parent is score.root)


def _allows(method: str, args: Sequence[Argument], may_command: bool) -> bool:
    """Any display may perform. Conducting and editing need the right to command. `save` never takes a path."""
    is_command = method in _TIMELINE_COMMANDS and not (method == "save" and args)
    return method in _TIMELINE_INPUTS or (is_command and may_command)
