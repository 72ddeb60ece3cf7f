"""A display's copy of the score, built from the messages of `scene.replication`."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from pyscore.scene import (
    DEFAULTS,
    EFFECTS,
    KINDS,
    NOTATION_KINDS,
    RECORDS,
    SCENE,
    WINDOW_SHARES,
    Link,
    Values,
    is_in_part,
    links_in,
    usual_part,
)
from pyscore.scene.lifecycle import DEEPEST_TREE
from pyscore.script import Message, flatten
from pyscore.timing import SECONDS_PER_WHOLE_NOTE

# These say only where an item is. A moving text is not measured again, nor a moving picture scaled again.
_PLACING_KEYS = frozenset(("x", "y", "z", "anchor", "duration", "sync", "syncMaps", "syncOffset", "part"))
_OF_NATURAL_SIZE = frozenset(name for name, kind in KINDS.items() if kind.has_natural_size)
_NOTATION = frozenset(kind.name for kind in NOTATION_KINDS)
_SHARES = frozenset(WINDOW_SHARES.values())


class Item:
    __slots__ = (
        "address",
        "cache",
        "children",
        "has_shares",
        "is_dark",
        "kind",
        "links",
        "map_cache",
        "values",
    )

    def __init__(self, address: str) -> None:
        self.address = address
        self.kind = ""
        self.is_dark = False  # whether it is being drawn for a dark stage
        self.has_shares = False  # whether a length has been given in sw or sh
        self.children: dict[str, Item] = {}
        self.values: dict[str, Values] = {}
        self.links: list[Link] = []
        self.cache: dict[Any, Any] = {}  # whatever is derived from the values; emptied when its look changes
        self.map_cache: dict[Any, Any] = {}  # maps are slow to index, and outlive a change of look

    def put(self, key: str, values: Values) -> None:
        self.values[key] = values
        if key not in _PLACING_KEYS:
            self.cache.clear()
        self.has_shares |= key in _SHARES
        if key == "maps":
            self.map_cache.clear()
        if key in ("sync", "syncMaps"):
            self.links = links_in(self.values["sync"], self.values["syncMaps"])

    def number(self, key: str) -> float:
        return float(self.values[key][0])

    def numbers(self, key: str) -> list[float]:
        return [float(value) for value in self.values[key]]

    def records(self, key: str) -> list[Values]:
        values, size = self.values[key], len(RECORDS[key])
        return [values[start : start + size] for start in range(0, len(values), size)]

    def word(self, key: str) -> str:
        return str(self.values[key][0])

    @property
    def has_natural_size(self) -> bool:
        return self.kind in _OF_NATURAL_SIZE

    @property
    def is_notation(self) -> bool:
        return self.kind in _NOTATION

    @property
    def is_running(self) -> bool:
        return bool(self.values["anchor"][2])

    def date_at(self, instant: float) -> float:
        since, date, tempo = map(float, self.values["anchor"])
        return date + (instant - since) * tempo / SECONDS_PER_WHOLE_NOTE


class Replica:
    def __init__(self) -> None:
        root = Item("/ITL")
        self.scenes = root.children
        self._items = {root.address: root}
        self._in_parts: dict[str, Values] = {}  # by address

    @cached_property
    def parts(self) -> list[str]:
        return list(dict.fromkeys(str(part) for parts in self._in_parts.values() for part in parts))

    @property
    def images(self) -> set[str]:
        """Their digests, among other words."""
        items = (item for item in self._items.values() if item.kind)
        return {str(word) for item in items for word in (*item.values["image"], *item.values["skins"])}

    def find(self, address: str) -> Item | None:
        return self._items.get(address)

    def belongs(self, address: str, part: str) -> bool:
        """Whether neither the item nor one that holds it is kept for other parts."""
        scene = "/".join(address.split("/")[:3])
        part = part or usual_part(self._in_parts.get(scene, ()))
        while len(address) > len(scene):
            if not is_in_part(self._in_parts.get(address, ()), part):
                return False
            address = address.rpartition("/")[0]
        return True

    def apply(self, messages: Iterable[Message]) -> None:
        """What does not fit the protocol is passed over: it may come from a later version."""
        for message in messages:
            match flatten(message.args):
                case ["set", str(kind)]:
                    self._renew(message.address, kind)
                case ["del"]:
                    self._remove(message.address)
                case [str(key), *values] if _fits(key, values) and (item := self._items.get(message.address)):
                    if item.kind:  # the root has no values
                        item.put(key, tuple(values))
                    if key == "part":
                        self._note_parts(item.address, tuple(values))

    def _note_parts(self, address: str, parts: Values) -> None:
        if parts != self._in_parts.get(address, ()):
            self._in_parts[address] = parts
            vars(self).pop("parts", None)
        if not parts:
            self._in_parts.pop(address, None)

    def _renew(self, address: str, kind: str) -> None:
        parent_address, _, name = address.rpartition("/")
        if (parent := self._items.get(parent_address)) and address.count("/") <= DEEPEST_TREE + 1:
            self._note_parts(address, ())
            item = self._items[address] = parent.children.setdefault(name, Item(address))
            known = SCENE if kind == SCENE.name else KINDS.get(kind)
            item.kind, item.values = kind, {**DEFAULTS, **(known.defaults if known else {})}
            item.links = []
            item.cache.clear()
            item.map_cache.clear()

    def _remove(self, address: str) -> None:
        parent_address, _, name = address.rpartition("/")
        parent = self._items.get(parent_address)
        if parent and (item := parent.children.get(name)):
            for child in list(item.children.values()):
                self._remove(child.address)
            del parent.children[name], self._items[address]
            self._note_parts(address, ())


def _fits(key: str, values: list[Any]) -> bool:
    types = tuple(map(type, values))
    if record := RECORDS.get(key):
        return types == record * (len(types) // len(record))
    if key == "effect":
        return bool(values) and values[0] in EFFECTS and types[1:] == tuple(map(type, EFFECTS[values[0]]))
    return key in DEFAULTS and types == tuple(map(type, DEFAULTS[key]))
