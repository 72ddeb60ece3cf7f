"""`get`. Each reply has the form of the message that would set the value."""

from pyscore.scene.arguments import Values, to_name
from pyscore.scene.call import Call, Query
from pyscore.scene.kind import Kind
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration


def _get(call: Call) -> None:
    names, kind = [to_name(argument) for argument in call.args], call.node.kind
    if kind.late_readings.intersection(names) and not call.score.is_asking:
        kind.once_ready(call.node, lambda: _answer(call, names))
    else:
        _answer(call, names)


def _answer(call: Call, names: list[str]) -> None:
    node = call.node
    if not names:
        _describe(call, node, *node.descendants())
    for name in names:
        if name == "*":
            _describe(call, node)
        for each in _all_names(node.kind) if name == "*" else [name]:
            for values in _read(call, each):
                call.reply(each, *values)


def _all_names(kind: Kind) -> list[str]:
    return [*sorted(kind.attributes), *sorted(saved.name for saved in kind.registry.saved if saved.name)]


def _describe(call: Call, *nodes: Node) -> None:
    for node in nodes:
        if node is not node.scene:
            call.reply("set", node.kind.name, *node.kind.describe(node), address=node.address)


def _read(call: Call, name: str) -> list[Values]:
    """An unknown name has no reply and is no error, as in INScore."""
    node = call.node
    if row := node.kind.attributes.get(name):
        return [row.read(node)]
    if own := node.kind.own_readings.get(name):
        return own(node)
    reading = call.score.registry.messages_of(node).readings.get(name)
    return reading(call) if reading else []


_READINGS: dict[str, Query] = {
    "count": lambda call: [(len(call.node.children),)],
    "rcount": lambda call: [(sum(1 for _ in call.node.descendants()),)],
}

REGISTRATION = Registration(messages=(Messages(Level.NODE, {"get": _get}, _READINGS),))
