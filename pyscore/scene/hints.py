"""The errors for an unknown method or address, with a guess at what was meant."""

from collections.abc import Iterable
from itertools import chain

from pyscore.scene import unsupported
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.node import Node
from pyscore.script import nearest, suggestion


def unknown_method(node: Node, name: str) -> Refusal:
    registry = node.kind.registry
    common = registry.messages_of(node).methods
    if name in unsupported.METHODS:
        return BadParameters(f"{name} is not supported")
    if not node.parent:
        return BadParameters(f"/ITL has no method {name}{suggestion(name, common)}")
    known, parameters = [*node.kind.methods, *common], node.kind.parameters(node)
    meant = next((each for each in registry.synonyms.get(name, ()) if each in (*parameters, *known)), name)
    if (found := nearest(meant, [*parameters, *known])) in parameters and found not in known:
        hint = f"; did you mean param {found}?"
    else:
        hint = suggestion(meant, known)
    return BadParameters(f"{node.kind.name} has no method {name}{hint}")


def unknown_address(root: Node, address: str, outside_addresses: Iterable[str]) -> Refusal:
    names = address.split("/")[1:]
    if names[:1] == ["ITL"] and names[1:2] and names[1] in unsupported.APPLICATION_NODES:
        remark = f" (the {names[1]} node is not supported)"
    else:
        found = _nearest_address(root, names) or nearest(address, outside_addresses)
        remark = f" (did you mean {found}?)" if found and found != address else _missing_level(root, names)
    return Refusal(f"incorrect OSC address: {address}{remark}")


def _missing_level(root: Node, names: list[str]) -> str:
    """Which level of an address under /ITL is missing, and which method makes that level."""
    if names[:1] != [root.name]:
        return ""
    node, rest, registry = root, names[1:], root.kind.registry
    while len(rest) > 1 and rest[0] in node.children:
        node, rest = node.children[rest[0]], rest[1:]
    if not rest or not rest[0] or rest[0] in (*node.children, *registry.messages_of(node).nodes):
        return f" (there is no {rest[0]} {rest[1]})" if len(rest) == 2 and rest[0] in registry.groups else ""
    what, method = ("scene", "new") if node is root else ("object", "set")
    return f" (there is no {what} {rest[0]}; {method} makes one)"


def _nearest_address(root: Node, names: list[str]) -> str | None:
    """Corrects each level in turn. A last name that is like no other stays, since `set` may make it."""
    if not names or not nearest(names[0], [root.name]):
        return None
    node, registry = root, root.kind.registry
    for index, name in enumerate(names[1:], 2):
        others = chain(registry.messages_of(node).nodes, node.children)
        found, rest = name if name in node.children else nearest(name, others), names[index:]
        if found in registry.groups and len(rest) == 1:
            return f"{node.address}/{found}/{nearest(rest[0], registry.groups[found].names(node)) or rest[0]}"
        if found not in node.children:
            return None if rest else f"{node.address}/{found or name}"
        node = node.children[found]
    return node.address
