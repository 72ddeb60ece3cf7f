"""The messages `watch`, `watch+`, `event`, `push` and `pop`."""

from itertools import takewhile

from pyscore.scene import unsupported
from pyscore.scene.arguments import Args, Values, expect, spell_time, to_float, to_name, to_time
from pyscore.scene.call import Call, Method
from pyscore.scene.defaults import PIXELS_PER_UNIT
from pyscore.scene.event_variables import POINTER_LENGTHS, USER_EVENT, Pointer
from pyscore.scene.message_lists import messages_in
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters, Refusal
from pyscore.scene.watch_table import DURATION_EVENTS, MOUSE_EVENTS, TIME_EVENTS, Event, Reaction
from pyscore.script import MessageList, flatten, looks_like_address
from pyscore.timing import Interval

_INTERVAL_EVENTS = (*TIME_EVENTS, *DURATION_EVENTS)
_DATA_EVENTS = ("newData", "newElement", "pageCount")


def describe_watches(node: Node) -> list[Values]:
    described: list[Values] = []
    for event, reactions in node.watches.reactions.items():
        bounds = [part for bound in event.interval or () for part in spell_time(bound)]
        messages = MessageList(tuple(reaction.message for reaction in reactions))
        described.append((event.name, *bounds, *flatten([messages])))
    return described


def watches_changed(call: Call) -> None:
    node = call.node
    if (watched := node.watches.mouse_events()) != node.get("mouse"):
        node.put("mouse", watched)
    call.score.events.follow(node)


def _event_name(call: Call) -> str:
    name = to_name(call.args[0])
    known = name in (*MOUSE_EVENTS, *_INTERVAL_EVENTS, *_DATA_EVENTS) or call.score.method(call.node, name)
    if known or USER_EVENT.fullmatch(name) or call.node.kind.has_event(call.node, name):
        return name
    if name in unsupported.EVENTS or name in unsupported.METHODS:
        raise Refusal(f"the event {name} is not supported")
    raise BadParameters(f"'{name}' is no event; a name of your own is in capitals and digits")


def _read_watch(call: Call) -> tuple[Event, tuple[Reaction, ...]]:
    name, rest = _event_name(call), call.args[1:]
    interval = None
    if name in _INTERVAL_EVENTS and rest:
        bounds = list(takewhile(lambda arg: not _starts_messages(arg), rest))
        if len(bounds) not in (2, 4):
            raise BadParameters(f"{name} takes a start and an end: two times, or four integers")
        half = len(bounds) // 2
        interval = Interval(to_time(bounds[:half]), to_time(bounds[half:]))
        if interval.start >= interval.end:
            raise BadParameters(f"the interval from {interval.start} to {interval.end} is empty")
        rest = rest[len(bounds) :]
    return Event(name, interval), tuple(Reaction(message, call.origin) for message in messages_in(call, rest))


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
        elif event.interval:
            table.forget(event)
        else:
            table.clear(event.name)
    watches_changed(call)


def _watch_more(call: Call) -> None:
    event, reactions = _read_watch(call) if call.args else (None, ())
    if not event or not reactions:
        raise BadParameters("an event and its messages are expected")
    table = call.node.watches
    table.watch(event, (*table.reactions.get(event, ()), *reactions))
    watches_changed(call)


def _raise_event(call: Call) -> None:
    if not call.args:
        raise BadParameters("the event's name is missing")
    name, args = _event_name(call), call.args[1:]
    if name in _INTERVAL_EVENTS:
        raise BadParameters(f"{name} cannot be raised by a message")
    if name in MOUSE_EVENTS:
        call.score.events.fire(call.node, name, pointer=_pointer(call.node, args))
    elif not call.score.events.fire(call.node, name, args):
        raise BadParameters(f"{call.node.address} does not watch {name}")


def _pointer(node: Node, args: Args) -> Pointer:
    """A score gives the position in pixels. A display adds the rest, which only it knows."""
    numbers = [to_float(argument) for argument in args or (0, 0)]
    if len(numbers) in POINTER_LENGTHS:
        return Pointer(*numbers)
    if len(numbers) != 2:
        raise BadParameters("a mouse event takes x and y, in pixels")
    across, in_scene = [], []
    for pixels, axis, side in zip(numbers, "xy", ("width", "height"), strict=True):
        reading = node.kind.own_readings.get(side)
        size = float(reading(node)[0][0]) if reading else node.number(side)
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


WATCH_METHODS: dict[str, Method] = {
    "watch": _watch,
    "watch+": _watch_more,
    "event": _raise_event,
    "push": _push,
    "pop": _pop,
}
