"""The messages to `signal` and `signal/NAME`, in any container. `call.node` is the container."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from pyscore.features.remote.aliases import aliases_of
from pyscore.features.signals.connections import (
    connect,
    connections_of,
    describe_connections,
    disconnect,
    drop_connections_to,
    rebind_connections,
)
from pyscore.features.signals.dating import follow, stop_following
from pyscore.features.signals.feeding import (
    announce,
    checked_size,
    distribute,
    ensure_signal,
    redraw_graphs_of,
    require_room,
)
from pyscore.features.signals.formulas import read_parts
from pyscore.features.signals.signal import Constant, Part, Ring, Signal, Sum, signals_of
from pyscore.scene import unsupported
from pyscore.scene.arguments import Args, Values, expect, to_float, to_floats, to_int, to_name, within
from pyscore.scene.attribute import saved_attributes
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.node import Node
from pyscore.scene.patterns import is_pattern, matcher, messages_to, require_name
from pyscore.scene.registry import Level, Messages, NodeGroup, Registration, Saved
from pyscore.script import Message

MOST_PARTS = 600
_VALUES_A_LINE = 1000  # A saved signal has so many values in each message.
_PROJECTION = re.compile(r"\[(\d{1,6})(~([1-9]\d{0,5})?)?\]")
_READINGS: dict[str, Callable[[Signal], Values]] = {
    "size": lambda signal: (signal.size,),
    "dimension": lambda signal: (len(signal.parts),),
    "default": lambda signal: tuple(part.default for part in signal.parts),
    "follow": lambda signal: min((ring.dating.written for ring in signal.rings if ring.dating), default=()),
}


def _use_signals(call: Call, pattern: str) -> bool:
    """Returns False if there is no such signal, and the message does not make a signal."""
    signals = signals_of(call.node)
    names = list(filter(matcher(pattern), signals)) if is_pattern(pattern) else [pattern]
    for name in names:
        if name not in signals:
            if not _creates(call.args):
                return False
            require_name(name, f"{call.node.address}/signal")
        _run(call, name)
    return True


def _use_signal_node(call: Call) -> None:
    match tuple(call.args):
        case ("connect", *rest):
            connect(replace(call, args=rest))
        case ("disconnect", *rest):
            disconnect(replace(call, args=rest))
        case ("get", "connect"):
            describe_connections(call)
        case ("get",):
            _use_signals(call, "*")
        case _:
            raise BadParameters("the signal node takes connect, disconnect, get or get connect")


def _remove_signals(call: Call) -> None:
    """Remove all of a container's signals, with their connections."""
    container = call.node
    for name, signal in (signals_of.drop(container) or {}).items():
        stop_following(signal.rings)
        aliases_of(call.score).remove(_address(container, name))
        rebind_connections(container, name)
        redraw_graphs_of(container, name)


def _address(container: Node, name: str) -> str:
    return f"{container.address}/signal/{name}"


def _creates(args: Args) -> bool:
    return bool(args) and (args[0] in ("size", "set") or isinstance(args[0], int | float))


def _run(call: Call, name: str) -> None:
    container, rest = call.node, call.args[1:]
    signals = signals_of(container)
    match call.args[0] if call.args else None:
        case int() | float():
            values = [to_float(argument) for argument in call.args]
            if name not in signals:
                ensure_signal(call, name, len(values))
            _feed(call, values, signals[name].parts)
        case "size":
            size = checked_size(call, to_int(expect(rest, 1)[0]), signals.get(name))
            ensure_signal(call, name, size)
            _empty(call, signals[name], size)
        case "set":
            if name not in signals:
                require_room(container)
            _replace(container, name, _parallel(signals, rest))
        case "default":
            _set_defaults(signals[name], rest)
            announce(container, signals[name].sources)
        case "reset":
            expect(rest, 0)
            _empty(call, signals[name], None)
        case "at":
            _place(replace(call, args=rest), signals[name])
        case "follow":
            follow(replace(call, args=rest), signals[name])
            announce(container, signals[name].rings)
        case "del":
            expect(rest, 0)
            _replace(container, name, None)
            aliases_of(call.score).remove(_address(container, name))
        case "alias":
            aliases_of(call.score).set(_address(container, name), rest)
        case "get":
            _describe(replace(call, args=rest), name)
        case str(method) if found := _PROJECTION.fullmatch(method):
            parts = signals[name].parts
            if int(found[1]) >= len(parts):
                raise BadParameters(f"{name} has {len(parts)} parts, counted from 0")
            step = int(found[3] or 1) if found[2] else len(parts)
            _feed(call, [to_float(each) for each in rest], parts[int(found[1]) :: step])
        case _:
            raise BadParameters(
                "a signal takes values, size, set, default, reset, at, follow, alias, del or get"
            )


def _feed(call: Call, values: list[float], parts: Sequence[Part]) -> None:
    if all(isinstance(part, Sum) for part in parts):
        raise BadParameters("a formula takes no values; send them to the signals in it")
    distribute(call, values, parts)


def _place(call: Call, signal: Signal) -> None:
    first, values = to_int(call.args[0]) if call.args else -1, [to_float(each) for each in call.args[1:]]
    if signal.composition or not 0 <= first <= signal.size - len(values):
        raise BadParameters("a frame of a simple signal is expected, and the values that fit from there on")
    signal.rings[0].place(first, values)
    announce(call.node, signal.rings)


def _empty(call: Call, signal: Signal, size: int | None) -> None:
    for ring in signal.rings:
        ring.empty(size or ring.size)
        if ring.dating:
            ring.dating.forget(call.score.now)
    announce(call.node, signal.rings, is_resized=bool(size))


def _set_defaults(signal: Signal, args: Args) -> None:
    """Takes one default for all the signal's rings, or one default for each part."""
    if len(args) == 1:
        pairs: list[tuple[Part, float]] = [(ring, to_float(args[0])) for ring in signal.rings]
    else:
        pairs = list(zip(signal.parts, to_floats(args, len(signal.parts)), strict=True))
    for part, value in pairs:
        if isinstance(part, Ring):
            part.default = value
        elif isinstance(part, Constant):
            part.latest = value


def _parallel(signals: dict[str, Signal], args: Args) -> Signal:
    if args and args[0] in unsupported.TYPES and args[0] not in signals:
        raise BadParameters(f"{args[0]} is not supported")
    composition = [each if isinstance(each, str) else Constant(to_float(each)) for each in args]
    parts: list[Part] = []
    for each in composition:
        parts += read_parts(signals, each) if isinstance(each, str) else [each]
        if len(parts) > MOST_PARTS:
            break
    within(len(parts), 1, MOST_PARTS, "a parallel signal has", " parts")
    return Signal(parts, composition)


def _replace(container: Node, name: str, signal: Signal | None) -> None:
    signals = signals_of(container)
    former = signals.get(name)
    if signal:
        signals[name] = signal
    else:
        del signals[name]
    dated = [ring for ring in former.rings if ring.dating] if former else []
    stop_following([ring for ring in dated if not any(ring in each.sources for each in signals.values())])
    rebind_connections(container, name)
    redraw_graphs_of(container, name)


def _describe(call: Call, name: str) -> None:
    signal, address = signals_of(call.node)[name], _address(call.node, name)
    if not call.args and signal.composition:
        call.reply("set", *signal.written, address=address)
    elif not call.args:
        call.reply(*signal.rings[0].values() or ("size", signal.size), address=address)
    for key in map(to_name, call.args):
        if key in _READINGS:
            call.reply(key, *_READINGS[key](signal), address=address)
        for alias in aliases_of(call.score).of(address) if key == "alias" else ():
            call.reply(key, *alias, address=address)


def _before_removal(call: Call) -> None:
    drop_connections_to(call.node)
    _remove_signals(call)


def _saved_signals(call: Call, _: Path | None) -> Iterator[Message]:
    """A parallel signal is written after the signals that it names."""
    container = call.node
    pending, made = dict(signals_of(container)), dict[str, Signal]()
    while name := next((name for name, signal in pending.items() if _can_be_built(signal, made)), ""):
        made[name] = signal = pending.pop(name)
        address = _address(container, name)
        yield from messages_to(address, _building(signal))
        yield from aliases_of(call.score).saved(address)
    for name in pending:
        call.report(f"{_address(container, name)} is not saved: a signal in it is gone", is_warning=True)


def _saved_connections(call: Call, _: Path | None) -> Iterator[Message]:
    """What ties signals to objects: the cursors that date a signal, and what `connect` has made."""
    container = call.node
    for name, signal in signals_of(container).items():
        if not signal.composition and (ring := signal.rings[0]).is_laid_out:
            address = _address(container, name)
            if ring.dating:
                yield Message(address, ("follow", *ring.dating.written))
            for first, values in ring.runs() or [(0, [])]:
                for start in range(0, len(values) or 1, _VALUES_A_LINE):
                    yield Message(address, ("at", first + start, *values[start : start + _VALUES_A_LINE]))
    for connection in connections_of(container).values():
        yield Message(f"{container.address}/signal", ("connect", connection.source, str(connection)))
    # Connecting sets an attribute, so the object's own values are written again.
    for connected in dict.fromkeys(child for child, _ in connections_of(container)):
        yield from saved_attributes(connected)


def _can_be_built(signal: Signal, made: dict[str, Signal]) -> bool:
    try:
        return all(read_parts(made, part) for part in signal.composition if isinstance(part, str))
    except Refusal:
        return False


def _building(signal: Signal) -> Iterator[Values]:
    if signal.composition:
        yield "set", *signal.written
        return
    [ring] = signal.rings
    yield from (("size", ring.size), ("default", ring.default))
    values = [] if ring.is_laid_out else ring.values()
    for start in range(0, len(values), _VALUES_A_LINE):
        yield tuple(values[start : start + _VALUES_A_LINE])


REGISTRATION = Registration(
    messages=(Messages(Level.NODE, nodes={"signal": _use_signal_node}),),
    groups={"signal": NodeGroup(_use_signals, signals_of)},
    saved=(Saved("contents", _saved_signals), Saved("links", _saved_connections)),
    on_removal=_before_removal,
    on_scene_reset=_remove_signals,
)
