"""Signals that drive attributes: `connect`, `disconnect` and `get connect`. `call.node` is the container."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from pyscore.features.graphics.colours import COLOUR_NAMES
from pyscore.features.signals.signal import Signal, parts_named, signals_of
from pyscore.scene.arguments import Values, to_float, to_name
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.node import Node
from pyscore.scene.state import State
from pyscore.script import INTEGER
from pyscore.timing import Timer

_GLIDE = 0.02  # A parameter glides for so many seconds, since steps would buzz.
_FINEST_TIME = 1_000_000
_WITHOUT_VALUES = ("clock", "durClock")
_SETTING = re.compile(r"([^\[\]]+)(?:\[([^\[\],]*),([^\[\],]*)\])?")
_RATIO = re.compile(r"([+-]?\d{1,18})(?:\s+|/)([1-9]\d{0,17})", re.ASCII)

Conversion = Callable[[float], Values]


class Setting(NamedTuple):
    """One attribute, with the range onto which -1 to 1 is mapped."""

    written: str
    name: str
    low: float = -1.0
    high: float = 1.0
    is_whole: bool = False  # A range of integers uses a colour's own scale, as integers in a message do.

    def scaled(self, value: float) -> float:
        if (self.low, self.high) == (-1, 1):
            return value
        return to_float(self.low + (self.high - self.low) * (value + 1) / 2)


class Target(NamedTuple):
    method: str
    convert: Conversion
    is_relative: bool = False
    before: Values = ()
    after: Values = ()

    def arguments(self, values: Sequence[float]) -> Values:
        return (*self.before, *(each for value in values for each in self.convert(value)), *self.after)


def _read_settings(container: Node, text: str) -> tuple[list[Node], list[Setting]]:
    name, *settings = text.split(":")
    nodes = container.matching(name)
    if not nodes:
        raise BadParameters(f"there is no object {name} in {container.address}")
    return nodes, [_read_setting(setting) for setting in settings]


def _find_target(node: Node, setting: Setting, dimension: int) -> Target:
    name = setting.name
    if (is_whole := node.kind.parameters(node).get(name)) is not None:
        _require_dimension(name, dimension, ["f"])
        return Target("param", _CONVERSIONS["i" if is_whole else "f"], before=(name,), after=(_GLIDE,))
    row = next((row for row in node.kind.attributes.values() if name in (row.name, *row.relatives)), None)
    types = row.signature.split() if row else []
    if not row or types[0] not in _CONVERSIONS or name in _WITHOUT_VALUES:
        raise BadParameters(f"{node.name} has no attribute {name} that takes numbers")
    _require_dimension(name, dimension, types)
    convert = _CONVERSIONS[types[0]]
    if row.name in COLOUR_NAMES:
        convert = (lambda value: (int(value),)) if setting.is_whole else _as_share
    return Target(name, convert, is_relative=name != row.name)


def _require_dimension(name: str, dimension: int, types: list[str]) -> None:
    counts = sorted({len(types), sum(not each.endswith("?") for each in types)})
    if dimension not in counts:
        wanted = " or ".join(map(str, counts))
        raise BadParameters(f"{name} needs a signal of dimension {wanted}, not {dimension}")


def _read_setting(text: str) -> Setting:
    found = _SETTING.fullmatch(text)
    if not found:
        raise BadParameters(f"'{text}' is neither attribute nor attribute[low,high]")
    if found[2] is None:
        return Setting(text, found[1])
    low, high = found[2].strip(), found[3].strip()
    is_whole = bool(INTEGER.fullmatch(low) and INTEGER.fullmatch(high))
    return Setting(text, found[1], _read_bound(low), _read_bound(high), is_whole)


def _read_bound(text: str) -> float:
    if ratio := _RATIO.fullmatch(text):
        return int(ratio[1]) / int(ratio[2])
    try:
        return to_float(float(text))
    except ValueError:
        raise BadParameters(f"'{text}' is not a number") from None


def _as_share(value: float) -> Values:
    """A whole float above 1 would be read as an integer, and the colour would flash as a signal passed it."""
    return (math.nextafter(value, 0) if abs(value) > 1 and value.is_integer() else value,)


def _as_time(value: float) -> Values:
    return Fraction(value).limit_denominator(_FINEST_TIME).as_integer_ratio()


_CONVERSIONS: dict[str, Conversion] = {
    "f": lambda value: (value,),
    **dict.fromkeys(("i", "0/1"), lambda value: (round(value),)),
    "time": _as_time,
}


class Connection:
    """Each new value sets the attribute. A relative method such as `dx` is a speed, and runs on each tick.

    The events that the attribute sets off are queued like any others, so a connection cannot loop.
    """

    def __init__(self, call: Call, source: str, node: Node, setting: Setting) -> None:
        self.source, self.node, self.setting = source, node, setting
        self.signal = Signal(parts_named(signals_of(call.node), source))
        self._call = call
        self._target = _find_target(node, setting, len(self.signal.parts))
        self._timer: Timer | None = None
        self._has_reported = False

    def __str__(self) -> str:
        return f"{self.node.name}:{self.setting.written}"

    def start(self) -> None:
        if self._target.is_relative:
            self._await_tick()
        else:
            self._run()

    def stop(self) -> None:
        self._call.score.scheduler.cancel(self._timer)

    def follow_change(self) -> None:
        if not self._target.is_relative:
            self._run()

    def _await_tick(self) -> None:
        score = self._call.score
        self._timer = score.scheduler.at(score.events.next_tick, self._tick)

    def _tick(self) -> None:
        self._await_tick()
        self._run()

    def _run(self) -> None:
        call, node, target = self._call, self.node, self._target
        try:
            method = node.kind.methods.get(target.method)
            if not method:
                raise Refusal(f"{node.kind.name} has no method {target.method}")
            args = target.arguments([self.setting.scaled(part.latest) for part in self.signal.parts])
            method(Call(call.score, node, args, call.origin, call.where))
            if node.watches.reactions:
                call.score.events.fire(node, target.method, args)
        except Refusal as refusal:
            # A signal's default need not suit the attribute, as 0 does not suit a frequency.
            if all(ring.has_values for ring in self.signal.rings):
                self._report(str(refusal))
        except Exception as fault:  # A bug of ours must not end a performance.
            self._report(f"internal error {fault!r}")

    def _report(self, cause: str) -> None:
        if not self._has_reported:
            self._has_reported = True
            call = self._call
            call.report(
                f"the connection of {call.node.address}/signal/{self.source} to {self} fails: {cause}"
            )


# A container has its connections, by child and attribute. A child has its connected attributes.
connections_of: State[Node, dict[tuple[Node, str], Connection]] = State(lambda _: {})
_driven: State[Node, set[str]] = State(lambda _: set())


def connect(call: Call) -> None:
    if len(call.args) < 2:
        raise BadParameters("a signal is expected, and then object:attribute")
    source, *texts = map(to_name, call.args)
    made = []
    for text in texts:
        nodes, settings = _read_settings(call.node, text)
        if not settings:
            raise BadParameters(f"the attribute is missing, as in {text}:scale")
        made += [
            Connection(replace(call, args=()), source, node, each) for node in nodes for each in settings
        ]
    for connection in made:
        key = connection.node, connection.setting.name
        if former := connections_of(call.node).pop(key, None):
            former.stop()
        connections_of(call.node)[key] = connection
        _driven(key[0]).add(key[1])
        connection.start()


def disconnect(call: Call) -> None:
    if not call.args:
        raise BadParameters("a signal is expected, and then object or object:attribute if wanted")
    source, *texts = map(to_name, call.args)
    parts_named(signals_of(call.node), source)
    own = [
        each for each in connections_of(call.node).values() if source in (each.source, _whole(each.source))
    ]
    ended = set() if texts else set(own)
    for text in texts:
        nodes, settings = _read_settings(call.node, text)
        found = [each for each in own if each.node in nodes]
        names = {setting.name for setting in settings}
        if missing := names - {each.setting.name for each in found}:
            raise BadParameters(f"{source} is not connected to {text.partition(':')[0]}:{min(missing)}")
        ended |= {each for each in found if not names or each.setting.name in names}
    _drop_connections(call.node, ended.__contains__)


def describe_connections(call: Call) -> None:
    for connection in connections_of(call.node).values():
        call.reply("connect", connection.source, str(connection), address=f"{call.node.address}/signal")


def drop_connections_to(node: Node) -> None:
    for attribute in _driven.find(node) or ():
        if connection := connections_of(node.container).pop((node, attribute), None):
            connection.stop()


def _drop_connections(container: Node, is_ended: Callable[[Connection], bool]) -> None:
    for key, connection in list(connections_of(container).items()):
        if is_ended(connection):
            connections_of(container).pop(key).stop()


def rebind_connections(container: Node, name: str) -> None:
    """Call when a signal is replaced or removed. A connection stays with the name while its part exists."""
    lost = set()
    for connection in connections_of(container).values():
        if _whole(connection.source) == name:
            try:
                connection.signal = Signal(parts_named(signals_of(container), connection.source))
            except Refusal:
                lost.add(connection)
            else:
                connection.follow_change()
    _drop_connections(container, lost.__contains__)


def _whole(source: str) -> str:
    return source.partition("/")[0]
