"""Events, and the table of those that one node watches."""

from typing import NamedTuple

from pyscore.scene.errors import Refusal
from pyscore.scene.ports import Origin
from pyscore.script import Message, MessageList
from pyscore.timing import Interval, IntervalSet, Playhead

MOUSE_EVENTS = ("mouseDown", "mouseUp", "mouseMove", "mouseEnter", "mouseLeave", "doubleClick")
TOUCH_EVENTS = ("touchBegin", "touchUpdate", "touchEnd")
POINTER_EVENTS = (*MOUSE_EVENTS, *TOUCH_EVENTS)
KEY_EVENTS = ("keyDown", "keyUp")
TIME_EVENTS = ("timeEnter", "timeLeave")
DURATION_EVENTS = ("durEnter", "durLeave")
_DEEPEST_STACK = 1000
MOST_ADDED = 10_000  # `watch+` gathers at most so many messages for one event.


class Pointer(NamedTuple):
    """Where the mouse is: in the object's pixels, from 0 to 1 across it, and in the scene."""

    absx: float
    absy: float
    x: float
    y: float
    sx: float
    sy: float
    column: float = -1.0  # In a text, the fraction says how far into the letter the mouse is.


POINTER_LENGTHS = (len(Pointer._fields) - 1, len(Pointer._fields))


class Event(NamedTuple):
    name: str
    interval: Interval | None = None
    key: str = ""  # A key event has a pattern of keys.


class Reaction(NamedTuple):
    message: Message
    origin: Origin


Reactions = tuple[Reaction, ...]


def listed(reactions: Reactions) -> MessageList:
    return MessageList(tuple(reaction.message for reaction in reactions))


def added(former: Reactions, more: Reactions) -> Reactions:
    if len(former) >= MOST_ADDED:
        raise Refusal(f"watch+ gathers at most {MOST_ADDED:,} messages for an event")
    return *former, *more


class WatchTable:
    """A node's watches. The table tells the playhead and `durations` which intervals are watched."""

    def __init__(self, playhead: Playhead) -> None:
        self.reactions: dict[Event, Reactions] = {}
        self.durations = IntervalSet()
        self.keys: dict[Event, None] = {}  # These events have a key.
        self.stack: list[dict[Event, Reactions]] = []
        self._playhead = playhead

    def watch(self, event: Event, reactions: Reactions) -> None:
        self.reactions[event] = reactions
        if event.key:
            self.keys[event] = None
        if event.interval:
            (self._playhead.watch if event.name in TIME_EVENTS else self.durations.add)(event.interval)

    def forget(self, event: Event) -> None:
        self.keys.pop(event, None)
        if self.reactions.pop(event, None) is None or not event.interval:
            return
        pair = TIME_EVENTS if event.name in TIME_EVENTS else DURATION_EVENTS
        if not any(Event(name, event.interval) in self.reactions for name in pair):
            (self._playhead.unwatch if pair is TIME_EVENTS else self.durations.discard)(event.interval)

    def clear(self, name: str | None = None) -> None:
        if name and name not in (*TIME_EVENTS, *DURATION_EVENTS, *KEY_EVENTS):
            self.forget(Event(name))
            return
        for event in [event for event in self.reactions if name in (None, event.name)]:
            self.forget(event)

    def push(self) -> None:
        if len(self.stack) >= _DEEPEST_STACK:
            raise Refusal(f"the stack of watches is full: {_DEEPEST_STACK} were pushed and not popped")
        self.stack.append(dict(self.reactions))

    def pop(self) -> None:
        if self.stack:
            self.clear()
            for event, reactions in self.stack.pop().items():
                self.watch(event, reactions)

    def pointer_events(self) -> tuple[str, ...]:
        return tuple(name for name in POINTER_EVENTS if Event(name) in self.reactions)
