"""How a feature adds to the core: each of its modules has a `REGISTRATION`, and a `Registry` joins them."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from fractions import Fraction
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from pyscore.scene.arguments import Values
from pyscore.scene.attribute import Attribute, Key
from pyscore.scene.call import Call, Method, Query
from pyscore.scene.kind import Kind
from pyscore.scene.node import Node
from pyscore.scene.pauses import Pauses
from pyscore.scene.ports import Origin
from pyscore.scene.watch_table import Pointer
from pyscore.script import Message

if TYPE_CHECKING:
    from pyscore.scene.score import Score

_NONE: Mapping[str, Any] = MappingProxyType({})


class Level(Flag):
    """What an address leads to: `/ITL`, a scene or an object."""

    APPLICATION = auto()
    SCENE = auto()
    OBJECT = auto()
    NODE = SCENE | OBJECT
    ANY = APPLICATION | NODE


@dataclass
class Messages:
    """What the nodes of a level take, whatever their type."""

    level: Level
    methods: dict[str, Method] = field(default_factory=dict)
    readings: dict[str, Query] = field(default_factory=dict)  # The names for `get`.
    # An address such as `sync` or `log`. `call.node` is its owner, and `call.args` starts with the method.
    nodes: dict[str, Method] = field(default_factory=dict)
    events: tuple[str, ...] = ()  # The feature fires these events itself, even if a method has the name.


class NodeGroup(NamedTuple):
    """Addresses such as `signal/NAME` under a container, which are not objects."""

    deliver: Callable[[Call, str], bool]  # Returns False if no member has the name.
    names: Callable[[Node], Iterable[str]]


class Saved(NamedTuple):
    """The messages that restore a feature's state on one node, in a script that goes to a folder.

    Each stage is written for all nodes before the next. With a `name`, `save NAME` writes the messages alone,
    and `get *` answers that name too.
    """

    stage: Literal["contents", "links", "watches"]
    messages: Callable[[Call, Path | None], Iterable[Message]]
    name: str = ""


class Registration(NamedTuple):
    """What one module adds. The `on_` hooks are called in the order of registration."""

    kinds: tuple[Kind, ...] = ()
    suffixes: Mapping[str, str] = _NONE  # By type, the file endings for `set file`.
    # Rows for every object, by their heading in the reference. A row replaces an earlier one of its name.
    attributes: Mapping[str, tuple[Attribute, ...]] = _NONE
    keys: tuple[Key, ...] = ()  # Keys that belong to no attribute.
    derived: Mapping[str, Callable[[Node], Values]] = _NONE  # Keys made on demand.
    messages: tuple[Messages, ...] = ()
    groups: Mapping[str, NodeGroup] = _NONE
    synonyms: Mapping[str, tuple[str, ...]] = _NONE  # Other programs call methods by these names.
    saved: tuple[Saved, ...] = ()

    on_set: Callable[[Call, Kind], None] | None = None  # Gets the type that the object had before.
    on_removal: Method | None = None
    on_scene_reset: Method | None = None
    on_reset: Method | None = None
    on_quit: Callable[[Score], None] | None = None
    # Is offered each message to an address outside the tree, and returns whether it knows the address.
    on_outside_message: Callable[[Score, Message, Origin], bool] | None = None
    # The date under the mouse, by the named map, counted from the object's own date.
    date_under: Callable[[Node, str, Pointer], Fraction] | None = None
    pauses: Callable[[Score], Pauses] | None = None


class Registry:
    """All that a score can do."""

    def __init__(self, registrations: Iterable[Registration]) -> None:
        parts = tuple(registrations)
        self.kinds: dict[str, Kind] = {}
        self.attributes: dict[str, dict[str, Attribute]] = {}
        self.keys: dict[str, Key] = {}
        self.messages = {level: Messages(level) for level in Level}
        for part in parts:
            self._add(part)
        self.scene = self.kinds.pop("scene")
        self.derived = {key: derive for part in parts for key, derive in part.derived.items()}
        self.groups = {name: group for part in parts for name, group in part.groups.items()}
        self.synonyms = {word: meant for part in parts for word, meant in part.synonyms.items()}
        self.saved = [saved for part in parts for saved in part.saved]
        self.types_by_suffix = {
            f".{suffix}": name
            for part in parts
            for name, suffixes in part.suffixes.items()
            for suffix in suffixes.split()
        }
        self.on_set = [part.on_set for part in parts if part.on_set]
        self.on_removal = [part.on_removal for part in parts if part.on_removal]
        self.on_scene_reset = [part.on_scene_reset for part in parts if part.on_scene_reset]
        self.on_reset = [part.on_reset for part in parts if part.on_reset]
        self.on_quit = [part.on_quit for part in parts if part.on_quit]
        self.on_outside_message = [part.on_outside_message for part in parts if part.on_outside_message]
        self.date_under = next((part.date_under for part in parts if part.date_under), lambda *_: Fraction(0))
        self.pauses = next((part.pauses for part in parts if part.pauses), Pauses)
        self._application, self._scenes, self._objects = self.messages.values()

    def messages_of(self, node: Node) -> Messages:
        if node.scene is not node:
            return self._objects
        return self._scenes if node.parent else self._application

    def method_of(self, node: Node, name: str) -> Method | None:
        own = node.kind.methods.get(name) if node.parent else None
        return own or self.messages_of(node).methods.get(name)

    def _add(self, part: Registration) -> None:
        _join(self.kinds, {kind.name: replace(kind, registered_in=self) for kind in part.kinds})
        for heading, rows in part.attributes.items():
            self.attributes.setdefault(heading, {}).update((row.name, row) for row in rows)
        tables = (*part.attributes.values(), *(kind.own_attributes for kind in part.kinds))
        for key in (*part.keys, *(key for rows in tables for row in rows for key in row.keys)):
            # A display checks a key's types without knowing the object's type.
            first = self.keys.setdefault(key.name, key)
            if (first.record, *map(type, first.default)) != (key.record, *map(type, key.default)):
                raise ValueError(f"the key {key.name} is registered twice, with different types")
        for messages in part.messages:
            for table in (self.messages[level] for level in messages.level):
                _join(table.methods, messages.methods)
                _join(table.readings, messages.readings)
                _join(table.nodes, messages.nodes)
                table.events += messages.events


def registrations_in(package: str) -> Iterator[Registration]:
    """The registrations of a folder's modules: those that its `FIRST` lists, and then the rest by name."""
    folder = importlib.import_module(package)
    names = (module.name for module in pkgutil.iter_modules(folder.__path__))
    for name in dict.fromkeys((*getattr(folder, "FIRST", ()), *names)):
        if registration := getattr(importlib.import_module(f"{package}.{name}"), "REGISTRATION", None):
            yield registration


def _join(table: dict[str, Any], more: Mapping[str, Any]) -> None:
    if twice := table.keys() & more.keys():
        raise ValueError(f"{min(twice)} is registered twice")
    table.update(more)
