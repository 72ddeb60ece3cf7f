"""An object's maps laid over its box, from 0 to 1 each way: for displays, and to date a click."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Protocol

from pyscore.mapping import ContinuousMapping, Mapping, Relation, Segment
from pyscore.mapping.regions import Region, pack_regions, unpack_regions
from pyscore.scene.arguments import Values
from pyscore.scene.errors import Refusal
from pyscore.scene.node import Node
from pyscore.scene.state import State
from pyscore.scene.watch_table import Pointer

_FINEST_SHARE = 10_000


class Regions(Protocol):
    """One map in two forms. Each form is made when it is first needed."""

    @property
    def packed(self) -> str: ...

    @property
    def relation(self) -> Relation:
        """The map from place to time."""


@dataclass(frozen=True)
class WrittenMap:
    relation: Mapping
    has_decimals: bool

    @cached_property
    def packed(self) -> str:
        return pack_regions(
            Region(*_sides(place), Fraction(start), Fraction(end)) for place, [(start, end)] in self.relation
        )


@dataclass(frozen=True)
class PackedMap:
    """A map that the program worked out, and no user wrote."""

    packed: str

    @cached_property
    def relation(self) -> Relation:
        return Relation(
            (Segment((left, right), (top, bottom)), Segment((start, end)))
            for left, right, top, bottom, start, end in unpack_regions(self.packed, Fraction)
            if left < right and top < bottom
        )


@dataclass(frozen=True)
class MapUnits:
    """The trait of a type that takes written maps: what their places are measured in."""

    name: str
    axes: int
    extent: Callable[[Node, WrittenMap], Segment]  # This gives the object's box.
    is_limit: bool = True  # A map may reach beyond content that can still grow.
    # This gives the mouse's place, if shares of the box do not.
    place_of: Callable[[Node, Pointer], tuple[float, float]] | None = None


class MapPart(NamedTuple):
    """A place (x, y) of `regions` is at (left + x * across, top + y * down) in the object's box."""

    name: str
    left: float
    top: float
    across: float
    down: float
    regions: Regions


maps_of: State[Node, dict[str, WrittenMap]] = State(lambda _: {})  # A map's name may be empty.


def written_parts(node: Node, name: str | None) -> list[MapPart]:
    """The parts of the map `name`, or with None the parts of every map."""
    parts = []
    for each, written in (maps_of.find(node) or {}).items():
        if name in (None, each) and (units := node.kind.trait(MapUnits)):
            left, right, top, bottom = _sides(units.extent(node, written))
            across, down = 1 / (right - left), 1 / (bottom - top)
            parts.append(MapPart(each, -left * across, -top * down, across, down, written))
    return parts


class OwnMaps(NamedTuple):
    """The trait of a type that makes its own maps."""

    parts: Callable[[Node, str | None], list[MapPart]] = written_parts
    has_map: Callable[[Node, str], bool] = lambda node, name: name in maps_of(node)
    are_sent_when_used: bool = False  # Displays get only the maps that a link uses.


_WRITTEN = OwnMaps()


def own_maps_of(node: Node) -> OwnMaps:
    return node.kind.trait(OwnMaps) or _WRITTEN


def _parts_of(node: Node, name: str | None) -> list[MapPart]:
    return own_maps_of(node).parts(node, name)


def replicate_maps(node: Node) -> Values:
    parts = _parts_of(node, None)
    return tuple(value for part in parts for value in (*part[:5], part.regions.packed))


def date_under(node: Node, name: str, pointer: Pointer) -> Fraction:
    """The date of the mapped place nearest to the mouse. In a repeat, the first pass counts."""
    x, y, units = pointer.x, pointer.y, node.kind.trait(MapUnits)
    if units and units.place_of and name in maps_of(node):
        x, y = units.place_of(node, pointer)
    parts = _parts_of(node, name)
    if not parts:
        if name:
            raise Refusal(missing_map(node, name))
        return _exact(x) * node.duration
    return min(_nearest_date(part, x, y) for part in parts)[1]


def first_place(node: Node, date: Fraction) -> float | None:
    """Where the unnamed map has a date, on its first axis."""
    written = maps_of(node).get("")
    places = ContinuousMapping(written.relation).points_to(date) if written else []
    return float(places[0][0]) if places else None


def missing_map(node: Node, name: str) -> str:
    return f"mapping is missing: {node.address} has no map named {name}"


def _nearest_date(part: MapPart, x: float, y: float) -> tuple[float, Fraction]:
    """The distance from the point to the nearest mapped place, and that place's date."""
    x, y = (x - part.left) / part.across, (y - part.top) / part.down
    relation = part.regions.relation
    axes = len(next(iter(relation.sources)))
    place = relation.sources.nearest((x, y)[:axes])
    assert place
    left, right, top, bottom = _sides(place)
    near_x, near_y = min(max(x, left), right), min(max(y, top), bottom)
    start, end = (Fraction(date) for date in relation.forward(place)[0][0])
    distance = math.hypot((near_x - x) * part.across, (near_y - y) * part.down)
    return distance, start + _exact((near_x - left) / (right - left)) * (end - start)


def _sides(place: Segment) -> tuple[float, float, float, float]:
    """A place with one axis has the object's whole height."""
    (left, right), (top, bottom), *_ = (*place, (0, 1))
    return float(left), float(right), float(top), float(bottom)


def _exact(share: float) -> Fraction:
    return Fraction(share).limit_denominator(_FINEST_SHARE)
