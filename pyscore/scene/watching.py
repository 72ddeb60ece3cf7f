"""The messages `watch`, `watch+`, `event`, `push` and `pop`."""

from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from pyscore.scene import unsupported
from pyscore.scene.arguments import (
    Args,
    Values,
    expect,
    expect_any,
    spell_time,
    to_float,
    to_name,
    to_text,
    to_two_times,
)
from pyscore.scene.attribute import Key
from pyscore.scene.call import Call, messages_in
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.event_variables import USER_EVENT
from pyscore.scene.geometry import PIXELS_PER_UNIT
from pyscore.scene.keyboard import fire_key, note_keys, warn_of_unknown_key
from pyscore.scene.node import Node
from pyscore.scene.patterns import messages_to, readdressed
from pyscore.scene.registry import Level, Messages, Registration, Saved
from pyscore.scene.watch_table import (
    DURATION_EVENTS,
    KEY_EVENTS,
    POINTER_EVENTS,
    POINTER_LENGTHS,
    TIME_EVENTS,
    Event,
    Pointer,
    Reaction,
    Reactions,
    added,
    listed,
)
from pyscore.script import Argument, Message, MessageList, flatten, looks_like_address, suggestion
from pyscore.script.writing import can_be_listed
from pyscore.timing import Interval

_INTERVAL_EVENTS = (*TIME_EVENTS, *DURATION_EVENTS)
_DATA_EVENTS = ("newData", "newElement", "endPaint", "error", "success", "cancel")
_EVENTS = (*POINTER_EVENTS, *KEY_EVENTS, *_INTERVAL_EVENTS, *_DATA_EVENTS)
_EVENTS_ELSEWHERE = {  # Other programs call events by these names.
    **dict.fromkeys(("click", "clicked", "onclick", "mouseclick", "tap", "press"), "mouseDown"),
    **dict.fromkeys(("hover", "mouseover"), "mouseEnter"),
    **dict.fromkeys(("key", "keypress"), "keyDown"),
    "mouseout": "mouseLeave",
    "drag": "mouseMove",
    "release": "mouseUp",
    "dblclick": "doubleClick",
    "touch": "touchBegin",
    "touchstart": "touchBegin",
    "touchmove": "touchUpdate",
}


def _spell_watch(event: Event, reactions: Reactions) -> tuple[Argument, ...]:
    """The arguments of the `watch` that would set these reactions."""
    bounds = [part for bound in event.interval or () for part in spell_time(bound)]
    return event.name, *bounds, *filter(None, [event.key]), listed(reactions)


def _describe_stack(call: Call) -> list[Values]:
    """Each watch that was pushed, after its place in the stack."""
    tables = enumerate(call.node.watches.stack, 1)
    return [(place, *watch) for place, table in tables for watch in _described(table)]


def _described(table: dict[Event, Reactions]) -> list[Values]:
    return [tuple(flatten(_spell_watch(*watch))) for watch in table.items()]


def watches_changed(call: Call) -> None:
    node = call.node
    if (watched := node.watches.pointer_events()) != node.get("mouse"):
        node.put("mouse", watched)
    note_keys(call)
    call.score.events.follow(node)


def _event_name(call: Call) -> str:
    name, node = to_name(call.args[0]), call.node
    if node is call.score.root and name in (*POINTER_EVENTS, *KEY_EVENTS):
        raise BadParameters(f"{name} is for scenes and objects")
    events = (*_EVENTS, *call.score.registry.messages_of(node).events)
    if (
        name in events
        or call.score.registry.method_of(node, name)
        or USER_EVENT.fullmatch(name)
        or node.kind.has_event(node, name)
    ):
        return name
    if name in unsupported.EVENTS or name in unsupported.METHODS:
        raise Refusal(f"the event {name} is not supported")
    hint = suggestion(_EVENTS_ELSEWHERE.get(name.lower(), name), [*events, *node.kind.methods])
    hint = hint or "; a name of your own is in capitals and digits"
    raise BadParameters(f"'{name}' is no event{hint}")


def _read_watch(call: Call) -> tuple[Event, Reactions]:
    name, rest = _event_name(call), call.args[1:]
    event = Event(name)
    if name in KEY_EVENTS and rest:
        if isinstance(rest[0], MessageList) or not to_text(rest[0]) or _is_list_in_place_of_key(rest):
            raise BadParameters(f"{name} takes a key, such as a, [0-9], ArrowLeft or *, before its messages")
        event, rest = Event(name, key=to_text(rest[0])), rest[1:]
        warn_of_unknown_key(call, event.key)
    elif name in _INTERVAL_EVENTS and rest:
        bounds = list(takewhile(lambda arg: not _starts_messages(arg), rest))
        expect_any(bounds, (2, 4), f"{name} takes a start and an end: two times, or four integers")
        interval = Interval(*to_two_times(bounds))
        if interval.start >= interval.end:
            raise BadParameters(f"the interval from {interval.start} to {interval.end} is empty")
        event, rest = Event(name, interval), rest[len(bounds) :]
    return event, reactions_in(call, rest)


def reactions_in(call: Call, args: Args) -> Reactions:
    messages = (readdressed(message, call.node.address, None) for message in messages_in(call, args))
    return tuple(Reaction(message, call.origin) for message in messages)


def _is_list_in_place_of_key(args: Args) -> bool:
    """Whether the key is missing. `(` and `/` can be keys, and can also start a message list."""
    return _starts_messages(args[0]) and (
        len(str(args[0])) > 1 or (args[0] == "(" and args[-1] == ")" and args[1] != "(")
    )


def _starts_messages(argument: object) -> bool:
    return isinstance(argument, MessageList) or argument == "(" or looks_like_address(str(argument))


def _watch(call: Call) -> None:
    table = call.node.watches
    if not call.args:
        table.clear()
    else:
        event, reactions = _read_watch(call)
        if reactions:
            table.watch(event, reactions)
        elif event.interval or event.key:
            table.forget(event)
        else:
            table.clear(event.name)
    watches_changed(call)


def _watch_more(call: Call) -> None:
    event, reactions = _read_watch(call) if call.args else (None, ())
    if not event or not reactions:
        raise BadParameters("an event and its messages are expected")
    table = call.node.watches
    table.watch(event, added(table.reactions.get(event, ()), reactions))
    watches_changed(call)


def _raise_event(call: Call) -> None:
    if not call.args:
        raise BadParameters("the event's name is missing")
    name, args = _event_name(call), call.args[1:]
    if name in _INTERVAL_EVENTS:
        raise BadParameters(f"{name} cannot be raised by a message")
    if name in KEY_EVENTS:
        fire_key(call, call.node, name, to_text(expect(args, 1)[0]))
    elif name in POINTER_EVENTS:
        call.score.events.fire(call.node, name, pointer=_pointer(call.node, args))
    elif not call.score.events.fire(call.node, name, args):
        watched = (event.name for event in call.node.watches.reactions if event.name.isupper())
        raise BadParameters(f"{call.node.address} does not watch {name}{suggestion(name, watched)}")


def _pointer(node: Node, args: Args) -> Pointer:
    """A score gives the position in pixels. A display also gives the values that only it knows."""
    numbers = [to_float(argument) for argument in args or (0, 0)]
    if len(numbers) in POINTER_LENGTHS:
        return Pointer(*numbers)
    if len(numbers) != 2:
        raise BadParameters("a mouse event takes x and y, in pixels")
    across, in_scene = [], []
    for pixels, axis, size in zip(numbers, "xy", node.size, strict=True):
        across.append(min(max(pixels / PIXELS_PER_UNIT / size, 0.0), 1.0) if size else 0.0)
        from_origin = (across[-1] - (1 + node.number(f"{axis}origin")) / 2) * size
        in_scene.append(node.number(axis) + from_origin * node.number("scale"))
    return Pointer(*numbers, *across, *in_scene)


def _push(call: Call) -> None:
    expect(call.args, 0)
    call.node.watches.push()


def _pop(call: Call) -> None:
    expect(call.args, 0)
    call.node.watches.pop()
    watches_changed(call)


def _saved(call: Call, _: Path | None) -> Iterator[Message]:
    def table(watches: dict[Event, Reactions]) -> Iterator[Args]:
        for event, reactions in watches.items():
            if all(can_be_listed(reaction.message) for reaction in reactions):
                yield "watch", *_spell_watch(event, reactions)
            else:
                yield from (("watch+", *_spell_watch(event, (each,))) for each in reactions)

    node = call.node
    for pushed in node.watches.stack:
        yield from messages_to(node.address, (*table(pushed), ("push",), ("watch",)))
    yield from messages_to(node.address, table(node.watches.reactions))


REGISTRATION = Registration(
    keys=(Key("mouse", record=(str,)),),  # The mouse and touch events that the node watches.
    messages=(
        Messages(
            Level.ANY,
            {"watch": _watch, "watch+": _watch_more, "event": _raise_event, "push": _push, "pop": _pop},
            {"watch": lambda call: _described(call.node.watches.reactions)},
        ),
        Messages(Level.NODE, readings={"stack": _describe_stack}),
    ),
    saved=(Saved("watches", _saved, "watch"),),
)
