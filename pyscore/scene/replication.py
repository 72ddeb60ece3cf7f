"""The score's state as messages, from which a display builds its replica.

`<address> set <type>` makes a node, or returns one to its defaults; `<address> del` removes one; and
`<address> <key> <values>` sets one of the registered keys.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from pyscore.scene.node import Node
from pyscore.scene.ports import Image
from pyscore.script import Message

if TYPE_CHECKING:
    from pyscore.scene.score import Score


class Update(NamedTuple):
    instant: Fraction
    messages: list[Message]
    images: dict[str, Image]  # The messages name these images, by their digests.
    ahead: dict[str, list[str]]  # These pages and maps of each address are likely to be shown next.


def snapshot(score: Score, scene: Node | None = None) -> Update:
    nodes = (scene, *scene.descendants()) if scene else score.root.descendants()
    return _update(score.now, [], ((node, None) for node in nodes))


def take_changes(score: Score, most: int | None = None) -> Update:
    """The changes since the last call, of `most` nodes or of all. A value set many times goes once."""
    changes = score.changes
    removals = [Message(address, ("del",)) for address in changes.removed[:most]]
    del changes.removed[:most]
    if changes.removed:  # All removals must go before any other change.
        return _update(changes.instant, removals, [])
    ready: Iterable[Node] = changes.altered
    if score.pauses.is_in_script:
        bulky = {key.name for key in score.registry.keys.values() if key.is_bulky}
        ready = (node for node, keys in changes.altered.items() if bulky.isdisjoint(keys or ()))
    nodes = [(node, changes.altered.pop(node)) for node in list(islice(ready, most))]
    return _update(changes.instant, removals, nodes)


def _update(
    instant: Fraction, messages: list[Message], nodes: Iterable[tuple[Node, set[str] | None]]
) -> Update:
    update = Update(instant, messages, {}, {})
    for node, keys in nodes:
        if keys is None:
            messages.append(Message(node.address, ("set", node.kind.name)))
        kind, derived = node.kind, node.kind.derived
        sent = [*node.values, *derived] if keys is None else sorted(keys)
        for key in sent:
            values = derived[key](node) if key in derived else node.get(key)
            if values or keys is not None:
                messages.append(Message(node.address, (key, *values)))
            if key in kind.images:
                update.images.update(
                    (image.digest, image) for image in kind.images[key](node) if image.digest
                )
            if key in kind.ahead:
                update.ahead[node.address] = kind.ahead[key](node)
    return update
