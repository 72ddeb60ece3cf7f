"""The messages `map`, `map+` and `mapf`, which tie places in an object to time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from pyscore.features.sync.map_parts import MapUnits, WrittenMap, date_under, maps_of, replicate_maps
from pyscore.features.sync.map_syntax import Entry, MapFault, read_map, spell_map
from pyscore.mapping import Mapping, Overlap, Segment
from pyscore.mapping.relation import grow
from pyscore.scene.arguments import Values, expect_any, to_name
from pyscore.scene.attribute import Key
from pyscore.scene.call import LONG_TEXT, Call
from pyscore.scene.errors import BadParameters, Refusal, fault_in_text
from pyscore.scene.kind import Kind
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration, Saved
from pyscore.script import LineIndex, Message


def name_and_last(call: Call, what: str) -> tuple[str, str]:
    expect_any(call.args, (1, 2), f"{what} is expected, after the map's name if it has one")
    return to_name(call.args[0]) if len(call.args) == 2 else "", to_name(call.args[-1])


def _set_map(call: Call) -> None:
    name, text = name_and_last(call, "a map in quotes, or del,")
    if text == "del":
        maps_of(call.node).pop(name, None)
        _announce(call.node)
    else:
        _store(call, name, text)


def _add_to_map(call: Call) -> None:
    name, text = name_and_last(call, "a map in quotes")
    _store(call, name, text, former=maps_of(call.node).get(name))


def _load_map(call: Call) -> None:
    name, file = name_and_last(call, "a path")
    path = call.locate(file)
    _store(call, name, call.read_text(path), path=path)


def _store(
    call: Call, name: str, text: str, *, path: Path | None = None, former: WrittenMap | None = None
) -> None:
    node = call.node
    if not (units := node.kind.trait(MapUnits)):
        raise BadParameters(f"{node.kind.name} takes no map")
    former = former or WrittenMap(Mapping(), False)
    is_live = call.score.pauses.is_live
    extents = {dotted: units.extent(node, replace(former, has_decimals=dotted)) for dotted in (False, True)}

    def read() -> WrittenMap:
        written = _checked(node.kind.name, units, extents, text, former)
        if is_live and len(text) >= LONG_TEXT:
            _ = written.packed  # The map is packed now, or the score would wait when a display wants the map.
        return written

    try:
        written = call.meanwhile(read, len(text))
    except MapFault as fault:
        file = call.score.files.display_name(path) if path else None
        place = LineIndex(text).line_and_column(fault.offset)
        raise fault_in_text(f"invalid map for {node.address}", fault.cause, file, *place) from None
    if node.kind.trait(MapUnits) is not units:
        raise Refusal(f"{node.address} became another type while this was read")
    maps_of(node)[name] = written
    _announce(node)


def _announce(node: Node) -> None:
    node.resend("maps")
    node.tell_date_listeners()


@contextmanager
def _no_collection() -> Iterator[None]:
    """A large map makes millions of tuples and no cycles. Collecting took two fifths of the time."""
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
    # Segments are compared by identity, since a place on one axis may equal a time.
    written = ((entry.offset, each) for entry in entries for each in entry[:2])
    found = [(offset, each) for offset, each in written for bad in overlap.segments if each is bad]
    offset, later = found[-1]
    [other] = (each for each in overlap.segments if each is not later)
    line, _ = LineIndex(text).line_and_column(found[0][0])
    whose = f"on line {line}" if len(found) > 1 else "which the map already has"
    return MapFault(f"{later} overlaps {other}, {whose}", offset)


def _describe(call: Call) -> list[Values]:
    return [(*filter(None, [name]), spell_map(each.relation)) for name, each in maps_of(call.node).items()]


def _saved(call: Call, _: Path | None) -> Iterator[Message]:
    """Every digit is kept, and so are the dots that say what an SVG is measured in."""
    node = call.node
    if node.kind.trait(MapUnits) and "" not in maps_of(node):
        yield Message(node.address, ("map", "del"))
    for name, written in maps_of(node).items():
        text = spell_map(
            written.relation, (lambda value: repr(float(value))) if written.has_decimals else str
        )
        yield Message(node.address, ("map", *filter(None, [name]), text))


def _after_set(call: Call, former_kind: Kind) -> None:
    node = call.node
    if maps_of.find(node):
        if node.kind.trait(MapUnits) is former_kind.trait(MapUnits):
            node.resend("maps")
        else:
            maps_of.drop(node)


REGISTRATION = Registration(
    keys=(Key("maps", record=(str, float, float, float, float, str)),),  # Each record is a `MapPart`.
    derived={"maps": replicate_maps},
    messages=(
        Messages(Level.OBJECT, {"map": _set_map, "map+": _add_to_map, "mapf": _load_map}),
        Messages(Level.NODE, readings={"map": _describe}),
    ),
    saved=(Saved("contents", _saved, "map"),),
    on_set=_after_set,
    date_under=date_under,
)
