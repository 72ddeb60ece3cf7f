"""Applies each update to the replica at its instant.

An object keeps its old content until all the images and long texts of its new content have arrived.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from pyscore.layout import Replica
from pyscore.net import display_protocol as protocol
from pyscore.net.display_protocol import Content
from pyscore.script import Argument, Message
from pyscore.viewer.cache import MemoryCache, Value
from pyscore.viewer.fetcher import LARGE
from pyscore.viewer.moves import Moves

_SIZE_KEYS = ("width", "height")  # an object's size must change together with its content
_CONTENT_ADDRESSES = frozenset((protocol.TEXT, protocol.FILE, protocol.AHEAD))
_CHANGES_WANTS = frozenset((("del",), ("part",)))
_ADDRESS = attrgetter("address")
_LONGEST_QUEUE = 5000  # updates; if more are waiting, the oldest are applied early
_FURTHEST_AHEAD = 15.0  # seconds, which is more than the longest latency and offset together


class _Change(NamedTuple):
    message: Message
    needs: tuple[tuple[Content, int], ...]  # each content, with the index of the value that a text fills


_Version = dict[Argument, _Change]  # the changes to one object's content, by key


class _Update(NamedTuple):
    instant: float
    messages: list[Message]
    changes: list[_Change] | None  # None if the update names no content, as is usual


class Playback:
    """Large contents and coming pages are fetched only for the display's own `scene` and `part`."""

    def __init__(self, contents: MemoryCache | None = None) -> None:
        self.replica, self.contents = Replica(), contents or MemoryCache()
        self.instant = 0.0  # of the latest update in the replica
        self._queue: deque[_Update | Moves] = deque()
        # Each address has at most two versions: the one being fetched, and the newest. The first is never
        # dropped, so content that changes faster than it travels is still shown.
        self._incomplete: dict[str, list[_Version]] = {}
        self._ahead: dict[str, list[Content]] = {}
        self._has_changed = False
        self.wants_changed = False

    def start(self, instant: float, messages: Iterable[Message]) -> None:
        """Replaces the replica with a snapshot."""
        self.replica, self.instant, self._incomplete, self._ahead = Replica(), instant, {}, {}
        self._queue.clear()
        self._take(self._update(instant, messages))
        self.wants_changed = True

    def add(self, instant: float, messages: Iterable[Message]) -> None:
        self._queue.append(self._update(instant, messages))

    def add_moves(self, moves: Moves) -> None:
        self._queue.append(moves)

    def take_content(self, content: Content, value: Value) -> None:
        self.contents.add(content, value)
        self.wants_changed = True

    def advance(self, until: float) -> bool:
        """Applies the updates before `until`. True if the replica has changed since the last call."""
        while self._queue:
            instant = self._queue[0].instant
            if until <= instant < until + _FURTHEST_AHEAD and len(self._queue) <= _LONGEST_QUEUE:
                break
            self.instant = max(self.instant, instant) if instant < until else self.instant
            self._take(self._queue.popleft())
        if self.wants_changed:
            self._apply_completed()
            self.contents.evict(self._digests_in_use)
        has_changed, self._has_changed = self._has_changed, False
        return has_changed

    def is_complete(self, scene: str, part: str) -> bool:
        return not any(self._is_shown(address, scene, part) for address in self._incomplete)

    def wants(self, scene: str, part: str) -> list[Content]:
        """The contents to fetch, with the most urgent first."""
        self.wants_changed = False
        self._ahead = {address: each for address, each in self._ahead.items() if self._may_exist(address)}
        needed = {
            content
            for message, needs in self._unapplied()
            for content, _ in needs
            if content.size <= LARGE or self._is_shown(message.address, scene, part)
        }
        likely = [
            each
            for address, ahead in self._ahead.items()
            if self._is_shown(address, scene, part)
            for each in ahead
        ]
        in_order = [*sorted(needed, key=lambda content: content.size), *likely]
        missing = [each for each in dict.fromkeys(in_order) if each not in self.contents]
        return [] if self.contents.is_full else sorted(missing, key=lambda content: content.size > LARGE)

    def _is_shown(self, address: str, scene: str, part: str) -> bool:
        return (not scene or address.startswith(f"/ITL/{scene}/")) and self.replica.is_seen_by(address, part)

    def _may_exist(self, address: str) -> bool:
        return bool(self._queue or self.replica.find(address))

    def _update(self, instant: float, messages: Iterable[Message]) -> _Update:
        listed = list(messages)
        is_plain = _CONTENT_ADDRESSES.isdisjoint(map(_ADDRESS, listed))
        return _Update(instant, listed, None if is_plain else self._changes(listed))

    def _take(self, update: _Update | Moves) -> None:
        if isinstance(update, Moves):
            self.replica.put_numbers(update.targets, update.values)
        elif update.changes is not None:
            self._apply(update.changes)
        elif self._incomplete:
            self._apply(self._changes(update.messages))
        else:
            self.replica.apply(update.messages)
            self.wants_changed |= not _CHANGES_WANTS.isdisjoint([each.args[:1] for each in update.messages])
        self._has_changed = True

    def _changes(self, messages: Iterable[Message]) -> list[_Change]:
        changes, needs = [], list[tuple[Content, int]]()
        for message in messages:
            match message.address, message.args:
                case protocol.TEXT, [str(digest), int(size), int(index)]:
                    needs.append((Content(digest, size), index))
                case protocol.FILE, [str(digest), int(size)]:
                    needs.append((Content(digest, size, is_image=True), -1))
                case protocol.AHEAD, [str(address), *pairs]:
                    self._ahead[address], self.wants_changed = _texts_in(pairs), True
                case _, [_, *values]:
                    if all(each.is_valid and (each.is_image or 0 <= at < len(values)) for each, at in needs):
                        changes.append(_Change(message, tuple(needs)))
                    self.wants_changed |= bool(needs)
                    needs = []
        return changes

    def _apply(self, changes: list[_Change]) -> None:
        lacking = {
            change.message.address for change in changes if change.needs and not self._has_arrived(change)
        }
        ready, recreated, versions = [], set(), dict[str, _Version]()
        for change in changes:
            address, key = change.message.address, change.message.args[0]
            if key in ("set", "del"):
                self.wants_changed |= bool(self._incomplete.pop(address, None)) or key == "del"
                versions.pop(address, None)
                recreated.add(address)
            self.wants_changed |= key == "part"
            is_content = (
                change.needs
                or key in protocol.CONTENT_KEYS
                or (key in _SIZE_KEYS and address not in recreated)
            )
            if is_content and (address in lacking or address in self._incomplete):
                versions.setdefault(address, {})[key] = change
            else:
                ready.append(self._with_texts(change))
        self.replica.apply(ready)
        for address, version in versions.items():
            pending = self._incomplete.get(address, [])
            self._incomplete[address] = [*pending[:1], (pending[-1] if pending else {}) | version]
        self.wants_changed |= bool(versions)

    def _apply_completed(self) -> None:
        for address, pending in list(self._incomplete.items()):
            whole = [
                index
                for index, version in enumerate(pending)
                if all(map(self._has_arrived, version.values()))
            ]
            if whole:
                self.replica.apply(map(self._with_texts, pending[whole[-1]].values()))
                self._has_changed = True
                del pending[: whole[-1] + 1]
            if not pending:
                del self._incomplete[address]

    def _has_arrived(self, change: _Change) -> bool:
        return all(content in self.contents for content, _ in change.needs)

    def _with_texts(self, change: _Change) -> Message:
        if not change.needs:
            return change.message
        args = list(change.message.args)
        for content, index in change.needs:
            if not content.is_image:
                args[index + 1] = self.contents.texts[content.digest]
        return Message(change.message.address, tuple(args))

    def _unapplied(self) -> Iterator[_Change]:
        for pending in self._incomplete.values():
            for version in pending:
                yield from version.values()
        for update in self._queue:
            if isinstance(update, _Update):
                yield from update.changes or ()

    def _digests_in_use(self) -> set[str]:
        named = {content.digest for change in self._unapplied() for content, _ in change.needs}
        return named | self.replica.images | {each.digest for ahead in self._ahead.values() for each in ahead}


def _texts_in(pairs: list[Argument]) -> list[Content]:
    named = zip(pairs[::2], pairs[1::2], strict=False)
    contents = (Content(str(digest), size) for digest, size in named if isinstance(size, int))
    return [content for content in contents if content.is_valid]
