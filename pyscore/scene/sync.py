"""The `sync` node of a container: which of its children follow which."""

from typing import NamedTuple

from pyscore.scene.arguments import Args, Values, to_choice, to_name
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.scene.patterns import is_pattern
from pyscore.scene.ports import BadParameters, Refusal

_OPTIONS = {
    **dict.fromkeys(("syncOver", "syncTop", "syncBottom", "syncFrame"), "position"),
    **dict.fromkeys(("h", "H", "v", "hv", "Hv"), "stretch"),
    **dict.fromkeys(("relative", "absolute"), "dating"),
}


class Link(NamedTuple):
    master: str
    position: str = "syncOver"
    stretch: str = ""
    dating: str = "relative"


def links_in(values: Values) -> list[Link]:
    size = len(Link._fields)
    return [Link._make(map(str, values[start : start + size])) for start in range(0, len(values), size)]


def synchronise(call: Call) -> None:
    """`call.node` is the container. The message has no method."""
    match call.args:
        case []:
            raise BadParameters("the name of a slave is missing")
        case ["get", *names] if len(names) <= 1:
            _describe(call, to_name(names[0]) if names else "*")
        case [slaves]:
            for slave in _named(call.node, slaves):
                _store(slave, [])
        case [slaves, masters, "del"]:
            dropped = {master.name for master in _named(call.node, masters)}
            for slave in _named(call.node, slaves):
                _store(slave, _links_except(slave, dropped))
        case [slaves, masters, *options]:
            _link(_named(call.node, slaves), _named(call.node, masters), options)


def unlink(node: Node) -> None:
    """Remove every link to and from a node that is about to go."""
    assert node.parent
    _store(node, [])
    for name in sorted(node.slaves):
        slave = node.parent.children[name]
        _store(slave, _links_except(slave, {node.name}))


def _named(container: Node, argument: object) -> list[Node]:
    name = str(argument)
    if ":" in name:
        raise Refusal(f"named maps are not supported: {name}")
    found = container.matching(name)
    if not found and not is_pattern(name):
        raise BadParameters(f"there is no object {name} in {container.address}")
    return found


def _link(slaves: list[Node], masters: list[Node], options: Args) -> None:
    chosen = [to_choice(option, list(_OPTIONS)) for option in options]
    modes = {_OPTIONS[option]: option for option in chosen}
    if "v" in chosen and (horizontal := {"h", "H"}.intersection(chosen)):
        modes["stretch"] = f"{max(horizontal)}v"
    pairs = [(slave, master) for slave in slaves for master in masters]
    if len(pairs) > 1:  # a pattern may well match on both sides
        pairs = [(slave, master) for slave, master in pairs if slave is not master]
    before = [(slave, links_in(slave.get("sync"))) for slave in slaves]
    for slave, master in pairs:
        if _leads(slave, master):
            for changed, links in before:
                _store(changed, links)
            raise BadParameters(f"{slave.name} and {master.name} would follow each other in a loop")
        _store(slave, [*_links_except(slave, {master.name}), Link(master.name, **modes)])


def _leads(first: Node, last: Node) -> bool:
    assert first.parent
    seen, pending = {first.name}, [first]
    while pending:
        followers = pending.pop().slaves - seen
        seen |= followers
        pending += (first.parent.children[name] for name in followers)
    return last.name in seen


def _links_except(slave: Node, masters: set[str]) -> list[Link]:
    return [link for link in links_in(slave.get("sync")) if link.master not in masters]


def _store(slave: Node, links: list[Link]) -> None:
    assert slave.parent
    old = links_in(slave.get("sync"))
    if old == links:
        return
    for link in old:
        slave.parent.children[link.master].slaves.discard(slave.name)
    for link in links:
        slave.parent.children[link.master].slaves.add(slave.name)
    slave.put("sync", tuple(part for link in links for part in link))
    if not links:
        slave.put("syncOffset", (0.0,))


def _describe(call: Call, pattern: str) -> None:
    for slave in call.node.matching(pattern):
        for link in links_in(slave.get("sync")):
            options = (option for option in link[1:] if option not in Link._field_defaults.values())
            call.reply(slave.name, link.master, *options, address=f"{call.node.address}/sync")
