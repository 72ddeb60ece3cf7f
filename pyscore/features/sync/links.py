"""The `sync` node of a container, which links each slave to its masters."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pyscore.features.sync.map_parts import missing_map, own_maps_of
from pyscore.scene.arguments import Args, Values, to_choice, to_name
from pyscore.scene.attribute import Attribute, Key, numbers
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.geometry import X, Y
from pyscore.scene.node import Node
from pyscore.scene.patterns import is_pattern, messages_to
from pyscore.scene.registry import Level, Messages, Registration, Saved
from pyscore.scene.state import State
from pyscore.script import Message, suggestion
from pyscore.timing import Anchor

_OPTIONS = {
    **dict.fromkeys(("syncOver", "syncTop", "syncBottom", "syncFrame"), "position"),
    **dict.fromkeys(("h", "H", "v", "hv", "Hv"), "stretch"),
    **dict.fromkeys(("relative", "absolute"), "dating"),
}


class Link(NamedTuple):
    """A slave has one link to each map of a master. The first four fields are the key `sync`."""

    master: str
    position: str = "syncOver"
    stretch: str = ""
    dating: str = "relative"
    master_map: str = ""
    slave_map: str = ""


class _Side(NamedTuple):
    nodes: list[Node]
    map: str


slaves_of: State[Node, set[str]] = State(lambda _: set())  # A master has its slaves' names.


def links_in(sync: Values, maps: Values) -> list[Link]:
    return [
        Link(*map(str, (*sync[4 * index : 4 * index + 4], *maps[2 * index : 2 * index + 2])))
        for index in range(len(sync) // 4)
    ]


def links_of(slave: Node) -> list[Link]:
    return links_in(slave.get("sync"), slave.get("syncMaps"))


def _synchronise(call: Call) -> None:
    """`call.node` is the container. The message has no method."""
    match call.args:
        case []:
            raise BadParameters("the name of a slave is missing")
        case ["get", *names] if len(names) <= 1:
            _describe(call, to_name(names[0]) if names else "*")
        case [slaves]:
            for slave in _side(call.node, slaves).nodes:
                _store(slave, [])
        case [slaves, masters, "del"]:
            dropped = _side(call.node, masters)
            gone = {master.name for master in dropped.nodes}
            for slave in _side(call.node, slaves).nodes:
                _drop(slave, lambda link: link.master in gone and dropped.map in ("", link.master_map))
        case [slaves, masters, *options]:
            sides = _side(call.node, slaves), _side(call.node, masters)
            _link(*sides, options)
            for side in sides:
                _expect_map(call, side)


def _unlink(call: Call) -> None:
    """Remove every link to and from a node that is about to go."""
    node = call.node
    _store(node, [])
    for name in sorted(slaves_of(node)):
        _drop(call.node.container.children[name], lambda link: link.master == node.name)


def _side(container: Node, argument: object) -> _Side:
    name, _, map_name = str(argument).partition(":")
    found = container.matching(name)
    if not found and not is_pattern(name):
        raise BadParameters(
            f"there is no object {name} in {container.address}{suggestion(name, container.children)}"
        )
    return _Side(found, map_name)


def _link(slaves: _Side, masters: _Side, options: Args) -> None:
    chosen = [to_choice(option, list(_OPTIONS)) for option in options]
    modes = {_OPTIONS[option]: option for option in chosen}
    if "v" in chosen and (horizontal := {"h", "H"}.intersection(chosen)):
        modes["stretch"] = f"{max(horizontal)}v"
    pairs = [(slave, master) for slave in slaves.nodes for master in masters.nodes]
    if len(pairs) > 1:  # A pattern may match the same object on both sides.
        pairs = [(slave, master) for slave, master in pairs if slave is not master]
    before = [(slave, links_of(slave)) for slave in slaves.nodes]
    for slave, master in pairs:
        if _is_master_of(slave, master):
            for changed, links in before:
                _store(changed, links)
            raise BadParameters(f"{slave.name} and {master.name} would follow each other in a loop")
        others = (
            link for link in links_of(slave) if (link.master, link.master_map) != (master.name, masters.map)
        )
        _store(slave, [*others, Link(master.name, **modes, master_map=masters.map, slave_map=slaves.map)])


def _expect_map(call: Call, side: _Side) -> None:
    """A missing map is reported later, since the rest of the script or the engraver may still make it."""

    def check(node: Node) -> None:
        if not node.deleted and not own_maps_of(node).has_map(node, side.map):
            call.report(missing_map(node, side.map))

    def check_all() -> None:
        for node in side.nodes:
            node.kind.once_ready(node, partial(check, node))

    if side.map:
        call.score.scheduler.at(call.score.now, check_all)


def _is_master_of(first: Node, last: Node) -> bool:
    """The search runs from both ends at once, so a long chain is quick to lengthen at either end."""
    down = _reached(first, slaves_of)
    up = _reached(last, lambda node: {link.master for link in links_of(node)})
    return any(below is last or above is first for below, above in zip(down, up, strict=False))


def _reached(start: Node, neighbours: Callable[[Node], set[str]]) -> Iterator[Node]:
    seen, pending = {start.name}, [start]
    while pending:
        yield (node := pending.pop())
        names = neighbours(node) - seen
        seen |= names
        pending += (start.container.children[name] for name in names)


def _drop(slave: Node, is_dropped: Callable[[Link], bool]) -> None:
    _store(slave, [link for link in links_of(slave) if not is_dropped(link)])


def _store(slave: Node, links: list[Link]) -> None:
    old, siblings = links_of(slave), slave.container.children
    if old == links:
        return
    for link in old:
        slaves_of(siblings[link.master]).discard(slave.name)
    for link in links:
        slaves_of(siblings[link.master]).add(slave.name)
    slave.put("sync", tuple(part for link in links for part in link[:4]))
    slave.put("syncMaps", tuple(part for link in links for part in link[4:]))
    if not links:
        slave.put("syncOffset", (0.0,))
    for node in (slave, *(siblings[link.master] for link in links)):
        if own_maps_of(node).are_sent_when_used:
            node.resend("maps")
    slave.tell_date_listeners()


def _spell_links(slave: Node) -> list[Values]:
    """Each link as the arguments of the `sync` message that makes it."""
    spelt: list[Values] = []
    for link in links_of(slave):
        sides = (slave.name, link.slave_map), (link.master, link.master_map)
        options = (option for option in link[1:4] if option not in Link._field_defaults.values())
        spelt.append((*(":".join(filter(None, side)) for side in sides), *options))
    return spelt


def _describe(call: Call, pattern: str) -> None:
    for slave in call.node.matching(pattern):
        for link in _spell_links(slave):
            call.reply(*link, address=f"{call.node.address}/sync")


def motion_in(music: Node, cursor: Node, now: Fraction) -> Anchor:
    """A cursor's motion counted from the music's date, as in a sync. Music may be its own cursor."""
    links = (link for link in links_of(cursor) if link.master == music.name)
    date, tempo = cursor.playhead.date, cursor.playhead.anchor.tempo
    if cursor is music or any(link.dating == "absolute" for link in links):
        return Anchor(now, date, tempo)
    return Anchor(now, date - music.playhead.date, tempo - music.playhead.anchor.tempo)


def _saved(call: Call, _: Path | None) -> Iterator[Message]:
    for child in call.node.children.values():
        yield from messages_to(f"{call.node.address}/sync", [(child.name,), *_spell_links(child)])
        if offset := child.number("syncOffset"):
            yield Message(child.address, ("dy", offset))


def _for_slaves(row: Attribute, key: str, doc: str) -> Attribute:
    """On a slave, the row's relative method adds to `key` and keeps a share of the window."""
    [(name, usual)] = row.relatives.items()
    [add] = numbers(key, "").relatives.values()
    return replace(
        row, doc=doc, relatives={name: lambda call: (add if call.node.values.get("sync") else usual)(call)}
    )


REGISTRATION = Registration(
    attributes={
        "Position": (
            _for_slaves(X, "x", X.doc),
            _for_slaves(Y, "syncOffset", f"{Y.doc}. On a synced object, `dy` offsets in master half-heights"),
        )
    },
    keys=(Key("sync", record=(str,) * 4), Key("syncMaps", record=(str, str)), Key("syncOffset", (0.0,))),
    messages=(Messages(Level.NODE, nodes={"sync": _synchronise}),),
    saved=(Saved("links", _saved),),
    on_removal=_unlink,
)
