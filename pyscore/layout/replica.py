"""A display's copy of the score, built from the messages of `scene.replication`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import ref

from pyscore.features.builtin import KINDS, REGISTRY
from pyscore.features.ensemble.parts import is_in_part, usual_part
from pyscore.features.graphics.effects import EFFECTS
from pyscore.features.music.notation import NOTATION_KINDS
from pyscore.features.sync.links import Link, links_in
from pyscore.scene import WINDOW_SHARES, Values
from pyscore.scene.lifecycle import DEEPEST_TREE
from pyscore.script import Message, flatten

if TYPE_CHECKING:
    from pyscore.layout.placement import Pose

# A change to any key drops the item's pose and its cache, unless the key is listed here. So a new key is safe
# without an entry, and an entry only saves work.
_KEYS_KEEPING_POSE = frozenset(("x", "y", "z", "anchor", "part", "color", "penColor", "traces", "sweep"))
# These keys only place an item, so a moving text is not measured again, nor a moving picture scaled again.
_KEYS_KEEPING_CACHE = frozenset(
    (
        *("x", "y", "z", "anchor", "duration", "sync", "syncMaps", "syncOffset", "part"),
        *("xorigin", "yorigin", "rotatex", "rotatey", "rotatez", "scale", "shear"),
    )
)
_KEYS_CHANGING_ORDER = frozenset(("z", "show", "part", "sync", "syncMaps"))
_DEFAULTS = {name: key.default for name, key in REGISTRY.keys.items()}
_TYPES = {name: tuple(map(type, values)) for name, values in _DEFAULTS.items()}
_RECORDS = {name: key.record for name, key in REGISTRY.keys.items() if key.record}
_OF_NATURAL_SIZE = frozenset(name for name, kind in KINDS.items() if kind.has_natural_size)
_NOTATION = frozenset(kind.name for kind in NOTATION_KINDS)
_SHARES = frozenset(WINDOW_SHARES.values())


class DrawOrder(NamedTuple):
    """A parent's visible children, from back to front."""

    part: str
    free: list[Item]
    slaves: dict[str, list[tuple[Item, Link]]]  # by the name of their master


class Item:
    """One object of the score. The keys that layout reads at every frame are also plain attributes."""

    __slots__ = (
        *("address", "name", "kind", "children", "values", "is_dark", "_parent", "__weakref__"),
        *("x", "y", "z", "may_animate", "anchor", "links", "has_shares"),
        *("pose", "order", "cache", "map_cache"),
    )

    def __init__(self, address: str, parent: Item | None = None) -> None:
        self.address, self.name = address, address.rpartition("/")[2]
        self._parent = parent and ref(parent)  # without cycles, a dropped replica is freed at once
        self.kind = ""
        self.is_dark = False  # whether the item is being drawn in the dark mode
        self.has_shares = False  # whether a length has been given in sw or sh
        self.children: dict[str, Item] = {}
        self.values: dict[str, Values] = {}
        self.x = self.y = self.z = 0.0
        self.may_animate = False  # whether the picture may move by itself, as a timeline's or an SVG's does
        self.anchor = (0.0, 0.0, 0.0)  # instant, date, tempo
        self.links: tuple[Link, ...] = ()
        self.pose: Pose | None = None
        self.order: DrawOrder | None = None
        self.cache: dict[Any, Any] = {}  # fonts, paths and pixels; emptied when the appearance changes
        self.map_cache: dict[Any, Any] = {}  # maps are slow to index, so they outlive such a change

    def reset(self, kind: str) -> None:
        known = REGISTRY.scene if kind == REGISTRY.scene.name else KINDS.get(kind)
        self.kind, self.values = kind, dict(known.defaults if known else _DEFAULTS)
        self.x, self.y = self.number("x"), self.number("y")
        self.links, self.pose = (), None
        for key in ("anchor", "animate", "z"):
            self.put(key, self.values[key])
        self.cache.clear()
        self.map_cache.clear()

    def put(self, key: str, values: Values) -> None:
        self.values[key] = values
        if key == "x":
            self.x = float(values[0])
        elif key == "y":
            self.y = float(values[0])
        else:
            self._update_derived(key, values)

    def _update_derived(self, key: str, values: Values) -> None:
        if key in _KEYS_CHANGING_ORDER and (parent := self._parent and self._parent()):
            parent.order = None
        if key not in _KEYS_KEEPING_POSE:
            self.pose = None
        if key not in _KEYS_KEEPING_CACHE:
            self.cache.clear()
        match key:
            case "anchor":
                since, date, tempo = map(float, values)
                self.anchor = since, date, tempo
            case "z":
                self.z = float(values[0])
            case "animate":
                self.may_animate = self.kind == "timeline" or bool(values[0])
            case "maps":
                self.map_cache.clear()
            case "sync" | "syncMaps":
                self.links = _shared_links(self.values["sync"], self.values["syncMaps"])
            case _:
                self.has_shares |= key in _SHARES

    def draw_order(self, part: str) -> DrawOrder:
        """The children that this part sees. The result is cached until a child changes it."""
        if self.order is None or self.order.part != part:
            order = self.order = DrawOrder(part, [], {})
            shown = [
                child
                for child in self.children.values()
                if child.values["show"][0] and is_in_part(child.values["part"], part)
            ]
            for item in sorted(shown, key=attrgetter("z")):
                if not item.links:
                    order.free.append(item)
                for link in item.links:
                    order.slaves.setdefault(link.master, []).append((item, link))
        return self.order

    def walk(self) -> Iterator[Item]:
        """This item and all its descendants."""
        pending = [self]
        while pending:
            yield (item := pending.pop())
            pending += item.children.values()

    def number(self, key: str) -> float:
        return float(self.values[key][0])

    def numbers(self, key: str) -> list[float]:
        return [float(value) for value in self.values[key]]

    def records(self, key: str) -> list[Values]:
        values, size = self.values[key], len(_RECORDS[key])
        return [values[start : start + size] for start in range(0, len(values), size)]

    def word(self, key: str) -> str:
        return str(self.values[key][0])

    @property
    def has_natural_size(self) -> bool:
        return self.kind in _OF_NATURAL_SIZE

    @property
    def is_notation(self) -> bool:
        return self.kind in _NOTATION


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
        """The digests of the images in use. The set also holds the other words of `skins`."""
        items = (item for item in self._items.values() if item.kind)
        return {str(word) for item in items for word in (*item.values["image"], *item.values["skins"])}

    def find(self, address: str) -> Item | None:
        return self._items.get(address)

    def main_scene(self, name: str | None) -> Item | None:
        """The named scene, or without a name the first scene that has anything in it."""
        if name:
            return self.scenes.get(name)
        return min(self.scenes.values(), key=lambda scene: not scene.children, default=None)

    def is_seen_by(self, address: str, part: str) -> bool:
        """True unless the item, or one of its ancestors, is shown only to other parts."""
        scene = "/".join(address.split("/")[:3])
        part = part or usual_part(self._in_parts.get(scene, ()))
        while len(address) > len(scene):
            if not is_in_part(self._in_parts.get(address, ()), part):
                return False
            address = address.rpartition("/")[0]
        return True

    def apply(self, messages: Iterable[Message]) -> None:
        """A message that does not fit the protocol is ignored, since it may come from a later version."""
        for message in messages:
            if args := flatten(message.args):
                self._apply_one(message.address, str(args[0]), tuple(args[1:]))

    def put_numbers(self, targets: Iterable[tuple[str, str]], values: Iterable[float]) -> None:
        """Each target is an address, and a key that holds one float."""
        find = self._items.get
        for (address, key), value in zip(targets, values, strict=True):
            if (item := find(address)) and item.kind:
                item.put(key, (value,))

    def _apply_one(self, address: str, key: str, values: Values) -> None:
        if _has_right_types(key, values):
            if (item := self._items.get(address)) and item.kind:  # the root has no values
                item.put(key, values)
                if key == "part":
                    self._note_parts(address, values)
        elif key == "set" and len(values) == 1 and isinstance(values[0], str):
            self._reset(address, values[0])
        elif key == "del" and not values:
            self._remove(address)

    def _note_parts(self, address: str, parts: Values) -> None:
        if parts != self._in_parts.get(address, ()):
            self._in_parts[address] = parts
            vars(self).pop("parts", None)
        if not parts:
            self._in_parts.pop(address, None)

    def _reset(self, address: str, kind: str) -> None:
        parent_address, _, name = address.rpartition("/")
        if (parent := self._items.get(parent_address)) and address.count("/") <= DEEPEST_TREE + 1:
            self._note_parts(address, ())
            item = self._items[address] = parent.children.setdefault(name, Item(address, parent))
            item.reset(kind)

    def _remove(self, address: str) -> None:
        parent_address, _, name = address.rpartition("/")
        parent = self._items.get(parent_address)
        if parent and (item := parent.children.get(name)):
            for child in list(item.children.values()):
                self._remove(child.address)
            del parent.children[name], self._items[address]
            parent.order = None
            self._note_parts(address, ())


@lru_cache(maxsize=1024)
def _shared_links(sync: Values, maps: Values) -> tuple[Link, ...]:
    """Items share equal links, because a frame of thousands of items is limited by memory traffic."""
    return tuple(links_in(sync, maps))


def _has_right_types(key: str, values: Values) -> bool:
    types = tuple(map(type, values))
    if record := _RECORDS.get(key):
        return types == record * (len(types) // len(record))
    if key == "effect":
        usual = EFFECTS.get(str(values[0])) if values else None
        return usual is not None and types[1:] == tuple(map(type, usual))
    return types == _TYPES.get(key)
