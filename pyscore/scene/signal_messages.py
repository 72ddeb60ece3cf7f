"""The messages to `signal/NAME`, in any container."""

import re
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace

from pyscore.scene.arguments import Args, Values, expect, to_float, to_floats, to_int, to_name
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.scene.patterns import is_pattern, matcher, require_name
from pyscore.scene.ports import BadParameters
from pyscore.scene.signals import Ring, Signal

LONGEST_SIGNAL = 1_000_000
MOST_PARTS = 600
_PROJECTION = re.compile(r"\[(\d{1,6})(?:~([1-9]\d{0,5}))?\]")
_READINGS: dict[str, Callable[[Signal], Values]] = {
    "size": lambda signal: (signal.size,),
    "dimension": lambda signal: (len(signal.parts),),
    "default": lambda signal: tuple(
        part.default if isinstance(part, Ring) else part for part in signal.parts
    ),
}


def use_signals(call: Call, pattern: str) -> bool:
    """`call.node` is the container. False if it has no such signal, and the message makes none."""
    signals = call.node.signals
    names = list(filter(matcher(pattern), signals)) if is_pattern(pattern) else [pattern]
    for name in names:
        if name not in signals:
            if not _creates(call.args):
                return False
            require_name(name, f"{call.node.address}/signal")
        _run(call, name)
    if call.args[:1] != ("get",):
        _redraw_graphs(call.node, is_resized=bool(call.args) and call.args[0] in ("size", "set", "del"))
    return True


def use_signal_node(call: Call) -> None:
    if call.args != ("get",):
        raise BadParameters("the signal node takes get; connect and disconnect are not supported")
    use_signals(call, "*")


def _creates(args: Args) -> bool:
    return bool(args) and (args[0] in ("size", "set") or isinstance(args[0], int | float))


def _run(call: Call, name: str) -> None:
    signals, rest = call.node.signals, call.args[1:]
    match call.args[0] if call.args else None:
        case int() | float():
            values = [to_float(argument) for argument in call.args]
            if name not in signals:
                signals[name] = _simple(len(values))
            _deal(values, signals[name].parts)
        case "size":
            _resize(signals, name, to_int(expect(rest, 1)[0]))
        case "set":
            signals[name] = _parallel(signals, rest)
        case "default":
            [value] = to_floats(rest, 1)
            for ring in signals[name].rings:
                ring.default = value
        case "reset":
            expect(rest, 0)
            for ring in signals[name].rings:
                ring.values.clear()
        case "del":
            expect(rest, 0)
            del signals[name]
        case "get":
            _describe(replace(call, args=rest), name)
        case str(method) if found := _PROJECTION.fullmatch(method):
            parts = signals[name].parts
            if int(found[1]) >= len(parts):
                raise BadParameters(f"{name} has {len(parts)} parts, counted from 0")
            _deal([to_float(each) for each in rest], parts[int(found[1]) :: int(found[2] or len(parts))])
        case _:
            raise BadParameters("a signal takes values, size, set, default, reset, del or get")


def _simple(size: int) -> Signal:
    return Signal([Ring(deque(maxlen=size))])


def _deal(values: list[float], parts: Sequence[Ring | float]) -> None:
    for index, part in enumerate(parts):
        if isinstance(part, Ring):
            part.values.extend(values[index :: len(parts)])


def _resize(signals: dict[str, Signal], name: str, size: int) -> None:
    if not 0 < size <= LONGEST_SIGNAL:
        raise BadParameters(f"a size runs from 1 to {LONGEST_SIGNAL}")
    for ring in signals.setdefault(name, _simple(size)).rings:
        ring.values = deque(maxlen=size)


def _parallel(signals: dict[str, Signal], args: Args) -> Signal:
    parts: list[Ring | float] = []
    for argument in args:
        parts += _parts_named(signals, argument) if isinstance(argument, str) else [to_float(argument)]
        if len(parts) > MOST_PARTS:
            break
    if not 0 < len(parts) <= MOST_PARTS:
        raise BadParameters(f"a parallel signal has from 1 to {MOST_PARTS} parts")
    return Signal(parts, tuple(each if isinstance(each, str) else to_float(each) for each in args))


def _parts_named(signals: dict[str, Signal], text: str) -> Sequence[Ring | float]:
    name, slash, index = text.partition("/")
    parts = signals[name].parts if name in signals else []
    if slash:
        parts = [part for number, part in enumerate(parts) if str(number) == index]
    if not parts:
        raise BadParameters(f"there is no signal {text}")
    return parts


def _describe(call: Call, name: str) -> None:
    signal, address = call.node.signals[name], f"{call.node.address}/signal/{name}"
    if not call.args and signal.composition:
        call.reply("set", *signal.composition, address=address)
    elif not call.args:
        call.reply(*signal.rings[0].values or ("size", signal.size), address=address)
    for key in map(to_name, call.args):
        if key in _READINGS:
            call.reply(key, *_READINGS[key](signal), address=address)


def _redraw_graphs(container: Node, *, is_resized: bool) -> None:
    for graph in container.graphs:
        graph.changes.note(graph, "traces")
        if is_resized:
            graph.changes.note(graph, "maps")
