"""Which messages set something going, so that their instant matters."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from pyscore.scene.patterns import is_pattern
from pyscore.script import Message

if TYPE_CHECKING:
    from pyscore.scene.score import Score

_STARTERS = (
    "tempo",
    "dtempo",
    "start",
    "play",
    "note",
    "param",
    "resume",
    "trigger",
    "key",
    "eval",
    "animate",
)
_JUMPS = ("date", "ddate", "clock", "vdate")  # which start nothing on an object that stands still
_MESSAGE_LIST = re.compile(r"\(\s*+[\w.:-]*+/[^()]*+\)")
_START = re.compile(
    rf"\b(?:{'|'.join(_STARTERS)}|load|read|event)\b|<\?|:\d*/|(?:^|;)[ \t]*+/(?!ITL)", re.MULTILINE
)
_JUMP = re.compile(rf"/([^\s/]++)\s++(?:{'|'.join(_JUMPS)})\b")


def starts_something(score: Score, message: Message) -> bool:
    method = message.args[0] if message.args else ""
    if message.to or method in _STARTERS or not message.address.startswith("/ITL"):
        return True  # an alias or a control message may stand for anything
    node = score.find(message.address)
    return method in _JUMPS and (not node or bool(node.playhead.anchor.tempo))


def may_start_something(score: Score, script: str) -> bool:
    """By its look alone, so it errs towards yes. What is in the list of a watch is for later."""
    script = _MESSAGE_LIST.sub("", script)
    if _START.search(script):
        return True
    jumping = set(_JUMP.findall(script))
    running = (node.name for node in score.nodes.values() if node.playhead.anchor.tempo)
    return bool(jumping) and (any(map(is_pattern, jumping)) or not jumping.isdisjoint(running))
