"""The score's state as messages, from which a display builds its replica.

`<address> set <type>` makes a node, or returns one to its defaults; `<address> del` removes one; and
`<address> <key> <values>` sets one of the keys in `defaults`.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from pyscore.scene.map_parts import replicate_maps
from pyscore.scene.node import Node
from pyscore.scene.ports import Image
from pyscore.scene.score import Score
from pyscore.script import Message


class Update(NamedTuple):
    instant: Fraction
    messages: list[Message]
    images: dict[str, Image]  # those that the messages name


def snapshot(score: Score) -> Update:
    return _update(score, [], ((node, None) for node in score.root.descendants()))


def take_changes(score: Score) -> Update:
    """All that has changed since the last call. A value that was set many times goes once."""
    removals = [Message(address, ("del",)) for address in score.changes.removed]
    update = _update(score, removals, score.changes.altered.items())
    score.changes.clear()
    return update


def _update(score: Score, messages: list[Message], nodes: Iterable[tuple[Node, set[str] | None]]) -> Update:
    images: dict[str, Image] = {}
    for node, keys in nodes:
        if keys is None:
            messages.append(Message(node.address, ("set", node.kind.name)))
        derived = {"maps": replicate_maps, **node.kind.derived}
        sent = [*node.values, *derived] if keys is None else sorted(keys)
        for key in sent:
            values = derived[key](node) if key in derived else node.get(key)
            if values or keys is not None:
                messages.append(Message(node.address, (key, *values)))
        if "image" in sent or "skins" in sent:
            images |= {image.digest: image for image in node.kind.images(node)}
    return Update(score.now, messages, images)
