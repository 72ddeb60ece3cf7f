"""What an object type consists of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pyscore.scene.arguments import Values
from pyscore.scene.attribute import Attribute
from pyscore.scene.attributes import COMMON_ATTRIBUTES
from pyscore.scene.call import Call, Method
from pyscore.scene.map_parts import MapPart, MapUnits, written_parts
from pyscore.scene.node import Node
from pyscore.scene.ports import Image


class Content(NamedTuple):
    """What `set` gives an object."""

    values: Mapping[str, Values]
    source: Any = None
    image: Image | None = None
    file: Path | None = None


def _nothing(*_: object) -> None:
    pass


@dataclass(frozen=True, eq=False)
class Kind:
    name: str
    signature: str
    doc: str
    read_content: Callable[[Call], Content]  # its node is the container, since the object may not exist yet
    describe: Callable[[Node], Values]  # the arguments of the `set` that would rebuild it
    own_attributes: tuple[Attribute, ...] = ()
    own_methods: Mapping[str, Method] = field(default_factory=dict)
    own_readings: Mapping[str, Callable[[Node], list[Values]]] = field(default_factory=dict)
    defaults: Mapping[str, Values] = field(default_factory=dict)
    derived: Mapping[str, Callable[[Node], Values]] = field(default_factory=dict)  # keys made for displays
    is_all_pen: bool = False
    has_natural_size: bool = False  # otherwise it scales with its parent
    map_units: MapUnits | None = None
    map_parts: Callable[[Node, str | None], list[MapPart]] = written_parts
    has_map: Callable[[Node, str], bool] = lambda node, name: name in node.maps
    has_event: Callable[[Node, str], bool] = lambda node, name: False  # besides those of every object
    images: Callable[[Node], Iterable[Image]] = lambda node: filter(None, [node.image])
    # For `save`: what follows `set`, if `describe` is not enough, and the messages that attributes leave out.
    saved_content: Callable[[Node], Values] | None = None
    saved_state: Callable[[Node], Iterable[Values]] = lambda node: ()
    after_set: Callable[[Call, Any], None] = _nothing  # is given the former source, if of this kind
    before_removal: Callable[[Call], None] = _nothing

    @cached_property
    def attributes(self) -> dict[str, Attribute]:
        common = (row for rows in COMMON_ATTRIBUTES.values() for row in rows)
        return {row.name: row for row in (*common, *self.own_attributes)}

    @cached_property
    def methods(self) -> dict[str, Method]:
        methods = dict(self.own_methods)
        for row in self.attributes.values():
            methods |= {row.name: row.write, **row.relatives}
        return methods
