"""`get`. Each reply has the form of the message that would set the value."""

from collections.abc import Callable

from pyscore.scene.arguments import Values, to_name
from pyscore.scene.call import Call
from pyscore.scene.corners import corners_of
from pyscore.scene.kinds import SCENE
from pyscore.scene.maps import describe_maps
from pyscore.scene.node import Node
from pyscore.scene.watching import describe_stack, describe_watches

_READINGS: dict[str, Callable[[Node], list[Values]]] = {
    "date%f": lambda node: [(float(node.playhead.date),)],
    "date%a": lambda node: [(float(node.playhead.date * 4),)],
    "count": lambda node: [(len(node.children),)],
    "rcount": lambda node: [(sum(1 for _ in node.descendants()),)],
    "watch": describe_watches,
    "stack": describe_stack,
    "map": describe_maps,
    "frame": lambda node: [corners_of(node)],
}
SCENE_READINGS: dict[str, Callable[[Call], Values]] = {
    "forward": lambda call: call.score.forwarding.destinations_of(call.node),
    "rootPath": lambda call: (str(next(iter(call.folders), "")),),
}
ENGRAVED = frozenset(("*", "duration", "width", "height", "frame", "page", "pageCount", "systemCount"))


def get(call: Call) -> None:
    names = [to_name(argument) for argument in call.args]
    if call.node.sheet and ENGRAVED.intersection(names) and not call.score.is_asking:
        call.node.sheet.once_engraved(lambda: _answer(call, names))
    else:
        _answer(call, names)


def _answer(call: Call, names: list[str]) -> None:
    node = call.node
    if not names:
        _describe(call, node, *node.descendants())
    for name in names:
        if name == "*":
            _describe(call, node)
        for each in [*sorted(node.kind.attributes), "alias", "map", "watch"] if name == "*" else [name]:
            for values in _read(call, each):
                call.reply(each, *values)


def _describe(call: Call, *nodes: Node) -> None:
    for node in nodes:
        if node.kind is not SCENE:
            call.reply("set", node.kind.name, *node.kind.describe(node), address=node.address)


def _read(call: Call, name: str) -> list[Values]:
    """An unknown name has no reply and is no error, as in INScore."""
    node = call.node
    if name == "alias":
        return call.score.aliases.of(node.address)
    if name in SCENE_READINGS and node.kind is SCENE:
        return [SCENE_READINGS[name](call)]
    if row := node.kind.attributes.get(name):
        return [row.read(node)]
    reading = node.kind.own_readings.get(name) or _READINGS.get(name)
    return reading(node) if reading else []
