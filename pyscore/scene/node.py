"""One scene or object in the tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from pyscore.scene.arguments import Spelling, Values
from pyscore.scene.patterns import is_pattern, matcher
from pyscore.scene.watch_table import WatchTable
from pyscore.timing import Crossing, Playhead, Scheduler

if TYPE_CHECKING:
    from pyscore.scene.kind import Kind

Value = TypeVar("Value")


class Changes:
    """What the displays have not been told yet. Nothing is noted while no display is connected."""

    def __init__(self, scheduler: Scheduler) -> None:
        self.wanted = False
        self.removed: list[str] = []
        self.altered: dict[Node, set[str] | None] = {}  # None stands for the whole node.
        self.instant = scheduler.now  # This is the instant of the latest change.
        self._scheduler = scheduler

    def __bool__(self) -> bool:
        return bool(self.removed or self.altered)

    def note(self, node: Node, key: str) -> None:
        if self.wanted:
            self.instant = self._scheduler.now
            if node not in self.altered:
                self.altered[node] = {key}
            elif (keys := self.altered[node]) is not None:
                keys.add(key)

    def note_whole(self, node: Node) -> None:
        if self.wanted:
            self.instant = self._scheduler.now
            self.altered[node] = None

    def note_removal(self, node: Node) -> None:
        if self.wanted:
            self.instant = self._scheduler.now
            self.altered.pop(node, None)
            self.removed.append(node.address)

    def clear(self) -> None:
        self.removed, self.altered = [], {}


class Node:
    """`values` holds all that a display draws from, by key. A key that is absent has its default."""

    def __init__(
        self,
        name: str,
        parent: Node | None,
        kind: Kind,
        scheduler: Scheduler,
        changes: Changes,
        on_crossing: Callable[[Node, Crossing], None],
    ) -> None:
        self.name = name
        self.parent = parent
        self.address: str = f"{parent.address}/{name}" if parent else f"/{name}"
        self.scene: Node = parent.scene if parent and parent.parent else self
        self.kind = kind
        self.children: dict[str, Node] = {}
        self.values: dict[str, Values] = {}
        self.content: object = None  # The type's own record of what `set` gave. `content_of` reads it.
        self.file: Path | None = None  # The file that `set` read.
        self.states: dict[object, Any] = {}  # Features keep their own data here, through `State`.
        self.playhead = Playhead(scheduler, lambda crossing: on_crossing(self, crossing))
        self.duration = Fraction(1)
        self.is_duration_given = False  # A duration given since the last `set` overrules the content's own.
        self.spellings: dict[str, Spelling] = {}
        self.watches = WatchTable(self.playhead)
        self.date_listeners: list[Callable[[], None]] = []
        self.root_path: Path | None = None
        self.deleted = False
        self.changes = changes

    @property
    def container(self) -> Node:
        """The node that holds an object or a scene."""
        assert self.parent
        return self.parent

    def get(self, key: str) -> Values:
        found = self.values.get(key)
        return self.kind.defaults[key] if found is None else found

    def number(self, key: str) -> float:
        return float(self.get(key)[0])

    def put(self, key: str, values: Values) -> None:
        if self.values.get(key) != values:
            self.values[key] = values
            self.changes.note(self, key)

    def resend(self, *keys: str) -> None:
        """Call when the values of derived keys have changed, so that displays get them again."""
        for key in keys:
            self.changes.note(self, key)

    def tell_date_listeners(self) -> None:
        """Call when the date jumps, or changes its tempo."""
        for listener in tuple(self.date_listeners):
            listener()

    @property
    def size(self) -> tuple[float, float]:
        """The size before scaling. A text's size is an estimate, since only displays have the fonts."""
        readings = self.kind.own_readings
        width, height = (
            float(readings[side](self)[0][0]) if side in readings else self.number(side)
            for side in ("width", "height")
        )
        return width, height

    def matching(self, name: str) -> list[Node]:
        """The children that a name or a pattern stands for, in order of creation."""
        if child := self.children.get(name):
            return [child]
        if not is_pattern(name):
            return []
        matches = matcher(name)
        return [child for child in self.children.values() if matches(child.name)]

    def descendants(self) -> Iterator[Node]:
        for child in self.children.values():
            yield child
            yield from child.descendants()


def content_of(expected: type[Value]) -> Callable[[Node], Value]:
    """A typed reader for the content of one type's objects."""

    def read(node: Node) -> Value:
        assert isinstance(node.content, expected)
        return node.content

    return read
