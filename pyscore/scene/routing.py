"""From an address and a method's name to the code that carries the message out."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pyscore.scene import lifecycle, unsupported
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.hints import unknown_address, unknown_method
from pyscore.scene.node import Node
from pyscore.scene.patterns import is_pattern
from pyscore.scene.ports import Origin
from pyscore.script import Message

if TYPE_CHECKING:
    from pyscore.scene.score import Score

# A pattern's matches all run at one instant. That is slow for these methods, or for very many matches.
_MOST_AT_ONCE = 2000
_COSTLY = (("del",), ("tempo",), ("set",))


def route(score: Score, message: Message, origin: Origin) -> None:
    """Raises `Refusal`. If one match of a pattern refuses, its fault is reported and the rest go on."""
    root = score.root
    if node := score.nodes.get(message.address):
        try:
            _invoke(score, node, message, origin)
        except Refusal as refusal:
            if node is root:
                raise
            score.refuse(refusal, message, origin)
        return
    top, *names = message.address.split("/")[1:] or [""]
    if top != root.name or not message.address.startswith("/"):
        raise unknown_address(root, message.address, score.receivers)
    group = score.registry.groups.get(names[-2]) if len(names) > 2 else None
    parents = [root]
    for name in names[: -2 if group else -1]:
        parents = [child for parent in parents for child in parent.matching(name)]
    reached = False
    for parent in parents:
        try:
            if group:
                reached |= group.deliver(Call(score, parent, message.args, origin, message.where), names[-1])
            else:
                reached |= _deliver(score, parent, names[-1], message, origin)
        except Refusal as refusal:
            reached = True
            score.refuse(refusal, message, origin)
    if not reached and not is_pattern(message.address):
        raise unknown_address(root, message.address, score.receivers)


def _deliver(score: Score, parent: Node, name: str, message: Message, origin: Origin) -> bool:
    """Returns False if `parent` has no child or node of that name."""
    if parent.deleted:
        return True
    if targets := parent.matching(name):
        if message.args[:1] in _COSTLY or len(targets) > _MOST_AT_ONCE:
            score.pauses.before_touching(len(targets), origin)
        with score.pauses.one_instant():
            for node in targets:
                try:
                    _invoke(score, node, message, origin)
                except Refusal as refusal:
                    score.refuse(refusal, message, origin)
        return True
    if use := score.registry.messages_of(parent).nodes.get(name):
        use(Call(score, parent, message.args, origin, message.where))
        return True
    at_top = parent is score.root
    is_reserved = is_pattern(name) or (at_top and name in unsupported.APPLICATION_NODES)
    if is_reserved or message.args[:1] != ("new" if at_top else "set",):
        return False
    create = lifecycle.create_scene if at_top else lifecycle.create_object
    create(Call(score, parent, message.args[1:], origin, message.where), name)
    return True


def _invoke(score: Score, node: Node, message: Message, origin: Origin) -> None:
    if node.deleted:
        return
    name = message.args[0] if message.args else None
    if not isinstance(name, str):
        raise BadParameters("the first argument must be a method, such as set or x")
    method = score.registry.method_of(node, name)
    if method is None:
        raise unknown_method(node, name)
    method(Call(score, node, message.args[1:], origin, message.where))
    if node.scene.watches.reactions and name != "get":
        score.events.note_change(node.scene)
    if node.watches.reactions and not score.is_asking and name not in score.registry.messages_of(node).events:
        score.events.fire(node, name, message.args[1:])
