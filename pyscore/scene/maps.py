"""The messages `map`, `map+` and `mapf`, which tie places in an object to time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from pyscore.mapping import Mapping, Overlap, Segment
from pyscore.mapping.relation import grow
from pyscore.scene.arguments import Values, to_name
from pyscore.scene.call import LONG_TEXT, Call, Method
from pyscore.scene.map_parts import MapUnits, WrittenMap
from pyscore.scene.map_syntax import Entry, MapFault, line_and_column, read_map, spell_map
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters, Refusal, fault_in_text


def name_and_last(call: Call, what: str) -> tuple[str, str]:
    if len(call.args) not in (1, 2):
        raise BadParameters(f"{what} is expected, after the map's name if it has one")
    return to_name(call.args[0]) if len(call.args) == 2 else "", to_name(call.args[-1])


def describe_maps(node: Node) -> list[Values]:
    return [(*filter(None, [name]), spell_map(written.relation)) for name, written in node.maps.items()]


def saved_maps(node: Node) -> list[Values]:
    """With every digit, and with the dots that say what an SVG is measured in."""
    return [
        (*filter(None, [name]), spell_map(written.relation, _with_dot if written.has_decimals else str))
        for name, written in node.maps.items()
    ]


def _with_dot(coordinate: float) -> str:
    return repr(float(coordinate))


def _set_map(call: Call) -> None:
    name, text = name_and_last(call, "a map in quotes, or del,")
    if text == "del":
        call.node.maps.pop(name, None)
        _announce(call.node)
    else:
        _store(call, name, text)


def _add_to_map(call: Call) -> None:
    name, text = name_and_last(call, "a map in quotes")
    _store(call, name, text, former=call.node.maps.get(name))


def _load_map(call: Call) -> None:
    name, file = name_and_last(call, "a path")
    path = call.locate(file)
    _store(call, name, call.read_text(path), path=path)


def _store(
    call: Call, name: str, text: str, *, path: Path | None = None, former: WrittenMap | None = None
) -> None:
    node = call.node
    if not node.kind.map_units:
        raise BadParameters(f"{node.kind.name} takes no map")
    former = former or WrittenMap(Mapping(), False)
    units, is_live = node.kind.map_units, bool(call.score.pauses.pacer)
    extents = {dotted: units.extent(node, replace(former, has_decimals=dotted)) for dotted in (False, True)}

    def read() -> WrittenMap:
        written = _checked(node.kind.name, units, extents, text, former)
        if is_live and len(text) >= LONG_TEXT:
            _ = written.packed  # or the score would wait for it when a display wants it
        return written

    try:
        written = call.meanwhile(read, len(text))
    except MapFault as fault:
        file = call.score.files.display_name(path) if path else None
        place = line_and_column(text, fault.offset)
        raise fault_in_text(f"invalid map for {node.address}", fault.cause, file, *place) from None
    if node.kind.map_units is not units:
        raise Refusal(f"{node.address} became another type while this was read")
    node.maps[name] = written
    _announce(node)


def _announce(node: Node) -> None:
    node.changes.note(node, "maps")
    node.tell_followers()


@contextmanager
def _no_collection() -> Iterator[None]:
    """A large map makes millions of tuples and no cycles. Searching them took two fifths of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_no_collection()
def _checked(
    kind: str, units: MapUnits, extents: dict[bool, Segment], text: str, former: WrittenMap
) -> WrittenMap:
    """`extents` has the object's box for a map with decimals, and for one without."""
    entries = read_map(text)
    has_decimals = any(
        isinstance(value, float) for entry in entries for axis in entry.place for value in axis
    )
    written = replace(former, has_decimals=has_decimals or former.has_decimals)
    extent = extents[written.has_decimals]
    for place, _, offset in entries:
        if len(place) != units.axes:
            count = ("one interval", "two intervals")[units.axes - 1]
            raise MapFault(f"a segment of {kind} has {count}, in {units.name}", offset)
        if units.is_limit and not extent.includes(place):
            raise MapFault(f"{place} reaches outside the object, which is {extent}", offset)
    # The score may be reading the former map while a long addition is read.
    add = grow if len(text) < LONG_TEXT else Mapping.union
    try:
        return replace(written, relation=add(former.relation, (entry[:2] for entry in entries)))
    except Overlap as overlap:
        raise _located(overlap, entries, text) from None


def _located(overlap: Overlap, entries: list[Entry], text: str) -> MapFault:
    # By identity, since a place on one axis may equal a time.
    found = [
        (entry.offset, each)
        for entry in entries
        for each in entry[:2]
        for bad in overlap.segments
        if each is bad
    ]
    offset, later = found[-1]
    [other] = (each for each in overlap.segments if each is not later)
    whose = (
        f"on line {line_and_column(text, found[0][0])[0]}" if len(found) > 1 else "which the map already has"
    )
    return MapFault(f"{later} overlaps {other}, {whose}", offset)


MAP_METHODS: dict[str, Method] = {"map": _set_map, "map+": _add_to_map, "mapf": _load_map}
