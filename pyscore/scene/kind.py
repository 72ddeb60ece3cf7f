"""What an object type consists of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from pyscore.scene.arguments import Values
from pyscore.scene.attribute import Attribute
from pyscore.scene.call import Call, Method
from pyscore.scene.node import Node
from pyscore.scene.ports import Image

if TYPE_CHECKING:
    from pyscore.scene.registry import Registry

Trait = TypeVar("Trait")
Reading = Callable[[Node], list[Values]]  # The values of each reply to a `get`.


class Content(NamedTuple):
    """What `set` gives an object."""

    values: Mapping[str, Values]
    state: object = None
    file: Path | None = None


def _nothing(*_: object) -> None:
    pass


@dataclass(frozen=True, eq=False)
class Kind:
    """The registry adds what every object has to the type's `own_` tables."""

    name: str
    signature: str
    doc: str
    read_content: Callable[[Call], Content]  # `call.node` is the container, as the object may not exist yet.
    describe: Callable[[Node], Values]  # The arguments of the `set` that would rebuild the object.
    own_attributes: tuple[Attribute, ...] = ()
    own_methods: Mapping[str, Method] = field(default_factory=dict)
    own_readings: Mapping[str, Reading] = field(default_factory=dict)
    own_defaults: Mapping[str, Values] = field(default_factory=dict)
    private_keys: tuple[str, ...] = ()  # Other types give these keys another meaning.
    has_natural_size: bool = False  # Otherwise the object scales with its parent.
    has_natural_duration: bool = False
    traits: tuple[object, ...] = ()  # What other features need to know of the type, each found by its class.
    has_event: Callable[[Node, str], bool] = lambda node, name: False
    # The names that the method `param` takes, and whether each is a whole number.
    parameters: Callable[[Node], Mapping[str, bool]] = lambda node: {}

    after_set: Callable[[Call, Any], None] = _nothing  # Gets the former content, if the type is the same.
    before_removal: Callable[[Call], None] = _nothing
    # Where a worker makes the content, the answer to one of `late_readings` waits for `once_ready`.
    once_ready: Callable[[Node, Callable[[], None]], None] = lambda node, action: action()
    late_readings: frozenset[str] = frozenset()

    # For displays, by key: values made on demand, the images that a key names, and texts to fetch early.
    own_derived: Mapping[str, Callable[[Node], Values]] = field(default_factory=dict)
    images: Mapping[str, Callable[[Node], Iterable[Image]]] = field(default_factory=dict)
    ahead: Mapping[str, Callable[[Node], list[str]]] = field(default_factory=dict)

    # For `save`: the arguments of `set` if `describe` is not enough, and the state that no attribute holds.
    saved_content: Callable[[Call], Values] | None = None
    saved_state: Callable[[Node], Iterable[Values]] = lambda node: ()
    path_index: int = 0  # Which argument of `set` names the object's file.

    registered_in: Registry | None = None

    @cached_property
    def registry(self) -> Registry:
        assert self.registered_in
        return self.registered_in

    @cached_property
    def attributes(self) -> dict[str, Attribute]:
        common = (row for rows in self.registry.attributes.values() for row in rows.values())
        return {row.name: row for row in (*common, *self.own_attributes)}

    @cached_property
    def methods(self) -> dict[str, Method]:
        methods = dict(self.own_methods)
        for row in self.attributes.values():
            methods |= {row.name: row.write, **row.relatives}
        return methods

    @cached_property
    def defaults(self) -> dict[str, Values]:
        own_keys = (key for row in self.own_attributes for key in row.keys)
        defaults = {key.name: key.default for key in (*self.registry.keys.values(), *own_keys)}
        return {**defaults, **self.own_defaults}

    @cached_property
    def derived(self) -> dict[str, Callable[[Node], Values]]:
        return {**self.registry.derived, **self.own_derived}

    def trait(self, wanted: type[Trait]) -> Trait | None:
        for trait in self.traits:
            if isinstance(trait, wanted):
                return trait
        return None
