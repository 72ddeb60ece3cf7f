"""Applies each update to the replica at its instant. An object's content changes once all of it has come."""

from collections import deque
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from pyscore.display.following.cache import Value
from pyscore.display.following.fetcher import LARGE
from pyscore.display.following.moves import Moves
from pyscore.display.following.shelf import Shelf
from pyscore.layout import Replica
from pyscore.net import display_protocol as protocol
from pyscore.net.display_protocol import Content
from pyscore.script import Argument, Message

_SIZE_KEYS = ("width", "height")  # which must not change before the content does
_PREFACES = frozenset((protocol.TEXT, protocol.FILE, protocol.AHEAD))
_WANT_CHANGING = frozenset((("del",), ("part",)))
_ADDRESS = attrgetter("address")
_MOST_WAITING = 5000  # updates; beyond this they are shown early
_FURTHEST_AHEAD = 15.0  # seconds, which is more than the longest latency and offset together


class _Step(NamedTuple):
    message: Message
    names: tuple[tuple[Content, int], ...]  # with the index of the value that a text is for


_Version = dict[Argument, _Step]  # of one object's content, by key


class _Update(NamedTuple):
    instant: float
    messages: list[Message]
    steps: list[_Step] | None  # None if no content is named, as in nearly all


class Playback:
    """`part` and `scene` are the display's. What is large, or only likely, is fetched for those alone."""

    def __init__(self, shelf: Shelf | None = None) -> None:
        self.replica, self.shelf = Replica(), shelf or Shelf()
        self.instant = 0.0  # of the latest update that it holds
        self._waiting: deque[_Update | Moves] = deque()
        # The newest version, and the one on its way, which must arrive however fast they follow each other.
        self._held: dict[str, list[_Version]] = {}
        self._ahead: dict[str, list[Content]] = {}
        self._has_changed = False
        self.has_new_wants = False

    def start(self, instant: float, messages: Iterable[Message]) -> None:
        """From a snapshot."""
        self.replica, self.instant, self._held, self._ahead = Replica(), instant, {}, {}
        self._waiting.clear()
        self._take(self._update(instant, messages))
        self.has_new_wants = True

    def add(self, instant: float, messages: Iterable[Message]) -> None:
        self._waiting.append(self._update(instant, messages))

    def add_moves(self, moves: Moves) -> None:
        self._waiting.append(moves)

    def take_content(self, content: Content, value: Value) -> None:
        self.shelf.add(content, value)
        self.has_new_wants = True

    def advance(self, until: float) -> bool:
        """Bring the replica up to just before `until`. True if it has changed since the last call."""
        while self._waiting:
            instant = self._waiting[0].instant
            if until <= instant < until + _FURTHEST_AHEAD and len(self._waiting) <= _MOST_WAITING:
                break
            self.instant = max(self.instant, instant) if instant < until else self.instant
            self._take(self._waiting.popleft())
        if self.has_new_wants:
            self._release()
            self.shelf.tidy(self._digests_in_use)
        has_changed, self._has_changed = self._has_changed, False
        return has_changed

    def is_whole(self, scene: str, part: str) -> bool:
        return not any(self._is_mine(address, scene, part) for address in self._held)

    def wants(self, scene: str, part: str) -> list[Content]:
        """The most needed first."""
        self.has_new_wants = False
        self._ahead = {address: each for address, each in self._ahead.items() if self._may_come(address)}
        needed = {
            content
            for message, names in self._unapplied()
            for content, _ in names
            if content.size <= LARGE or self._is_mine(message.address, scene, part)
        }
        likely = [
            each
            for address, ahead in self._ahead.items()
            if self._is_mine(address, scene, part)
            for each in ahead
        ]
        in_order = [*sorted(needed, key=lambda content: content.size), *likely]
        missing = [each for each in dict.fromkeys(in_order) if each not in self.shelf]
        return [] if self.shelf.is_full else sorted(missing, key=lambda content: content.size > LARGE)

    def _is_mine(self, address: str, scene: str, part: str) -> bool:
        return (not scene or address.startswith(f"/ITL/{scene}/")) and self.replica.belongs(address, part)

    def _may_come(self, address: str) -> bool:
        return bool(self._waiting or self.replica.find(address))

    def _update(self, instant: float, messages: Iterable[Message]) -> _Update:
        listed = list(messages)
        is_plain = _PREFACES.isdisjoint(map(_ADDRESS, listed))
        return _Update(instant, listed, None if is_plain else self._steps(listed))

    def _take(self, update: _Update | Moves) -> None:
        if isinstance(update, Moves):
            self.replica.put_numbers(update.targets, update.values)
        elif update.steps is not None:
            self._apply(update.steps)
        elif self._held:
            self._apply(self._steps(update.messages))
        else:
            self.replica.apply(update.messages)
            self.has_new_wants |= not _WANT_CHANGING.isdisjoint([each.args[:1] for each in update.messages])
        self._has_changed = True

    def _steps(self, messages: Iterable[Message]) -> list[_Step]:
        steps, names = [], list[tuple[Content, int]]()
        for message in messages:
            match message.address, message.args:
                case protocol.TEXT, [str(digest), int(size), int(index)]:
                    names.append((Content(digest, size), index))
                case protocol.FILE, [str(digest), int(size)]:
                    names.append((Content(digest, size, is_image=True), -1))
                case protocol.AHEAD, [str(address), *pairs]:
                    self._ahead[address], self.has_new_wants = _texts_in(pairs), True
                case _, [_, *values]:
                    if all(each.is_valid and (each.is_image or 0 <= at < len(values)) for each, at in names):
                        steps.append(_Step(message, tuple(names)))
                    self.has_new_wants |= bool(names)
                    names = []
        return steps

    def _apply(self, steps: list[_Step]) -> None:
        incomplete = {step.message.address for step in steps if step.names and not self._is_here(step)}
        ready, fresh, versions = [], set(), dict[str, _Version]()
        for step in steps:
            address, key = step.message.address, step.message.args[0]
            if key in ("set", "del"):
                self.has_new_wants |= bool(self._held.pop(address, None)) or key == "del"
                versions.pop(address, None)
                fresh.add(address)
            self.has_new_wants |= key == "part"
            is_content = (
                step.names or key in protocol.CONTENT_KEYS or (key in _SIZE_KEYS and address not in fresh)
            )
            if is_content and (address in incomplete or address in self._held):
                versions.setdefault(address, {})[key] = step
            else:
                ready.append(self._filled(step))
        self.replica.apply(ready)
        for address, version in versions.items():
            held = self._held.get(address, [])
            self._held[address] = [*held[:1], (held[-1] if held else {}) | version]
        self.has_new_wants |= bool(versions)

    def _release(self) -> None:
        for address, held in list(self._held.items()):
            whole = [index for index, version in enumerate(held) if all(map(self._is_here, version.values()))]
            if whole:
                self.replica.apply(map(self._filled, held[whole[-1]].values()))
                self._has_changed = True
                del held[: whole[-1] + 1]
            if not held:
                del self._held[address]

    def _is_here(self, step: _Step) -> bool:
        return all(content in self.shelf for content, _ in step.names)

    def _filled(self, step: _Step) -> Message:
        if not step.names:
            return step.message
        args = list(step.message.args)
        for content, index in step.names:
            if not content.is_image:
                args[index + 1] = self.shelf.texts[content.digest]
        return Message(step.message.address, tuple(args))

    def _unapplied(self) -> Iterator[_Step]:
        for held in self._held.values():
            for version in held:
                yield from version.values()
        for update in self._waiting:
            if isinstance(update, _Update):
                yield from update.steps or ()

    def _digests_in_use(self) -> set[str]:
        named = {content.digest for step in self._unapplied() for content, _ in step.names}
        return named | self.replica.images | {each.digest for ahead in self._ahead.values() for each in ahead}


def _texts_in(pairs: list[Argument]) -> list[Content]:
    named = zip(pairs[::2], pairs[1::2], strict=False)
    contents = (Content(str(digest), size) for digest, size in named if isinstance(size, int))
    return [content for content in contents if content.is_valid]
