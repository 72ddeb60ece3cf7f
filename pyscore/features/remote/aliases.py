"""Other addresses for objects and signals, as a controller's faders need."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pyscore.scene.arguments import Args, Values, to_float, to_name
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.event_variables import OPTIONAL_RANGE
from pyscore.scene.patterns import messages_to
from pyscore.scene.ports import Origin
from pyscore.scene.registry import Level, Messages, Registration, Saved
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.script import Argument, Message

_METHOD = re.compile(rf"([^\s\[\]]+){OPTIONAL_RANGE}", re.ASCII)


class _Method(NamedTuple):
    written: str
    name: str
    bounds: tuple[float, float] | None  # Values in this range are scaled to -1 to 1.

    def scaled(self, value: Argument) -> Argument:
        if not self.bounds:
            return value
        low, high = self.bounds
        return to_float(2 * (to_float(value) - low) / (high - low) - 1)


class Aliases:
    """Several objects may share an alias, and one object may have several aliases."""

    def __init__(self, score: Score) -> None:
        self._score = score
        self._by_alias: dict[str, dict[str, tuple[_Method, ...]]] = {}
        self._by_target: dict[str, dict[str, tuple[_Method, ...]]] = {}

    def set(self, target: str, args: Args) -> None:
        """`args` are those of the message `alias`."""
        if not args:
            self.remove(target)
            return
        alias, methods = to_name(args[0]), tuple(_read_method(to_name(each)) for each in args[1:])
        if not alias.startswith("/") or alias == "/ITL":
            raise BadParameters("an alias is an address such as /fader")
        self._by_alias.setdefault(alias, {})[target] = self._by_target.setdefault(target, {})[alias] = methods
        self._score.receivers[alias] = self._receive

    def remove(self, target: str) -> None:
        for alias in self._by_target.pop(target, ()):
            del self._by_alias[alias][target]
            if not self._by_alias[alias]:
                del self._by_alias[alias], self._score.receivers[alias]

    def of(self, target: str) -> list[Values]:
        aliases = self._by_target.get(target, {})
        return [(alias, *(method.written for method in methods)) for alias, methods in aliases.items()]

    def saved(self, target: str) -> Iterator[Message]:
        return messages_to(target, (("alias", *alias) for alias in self.of(target)))

    def _receive(self, message: Message, origin: Origin) -> None:
        self._score.offer(message, origin)
        meant = [
            Message(target, args, where=message.where)
            for target, methods in self._by_alias[message.address].items()
            for args in _spread(methods, message.args)
        ]
        for each in meant:
            self._score.dispatch(each, origin)


aliases_of: State[Score, Aliases] = State(Aliases)


def _spread(methods: tuple[_Method, ...], values: tuple[Argument, ...]) -> Iterable[tuple[Argument, ...]]:
    """A single method takes all the values, and several methods take one value each."""
    if len(methods) <= 1:
        return [(method.name, *map(method.scaled, values)) for method in methods] or [values]
    if len(values) < len(methods):
        raise BadParameters(f"this alias takes {len(methods)} values, not {len(values)}")
    return [(method.name, method.scaled(value)) for method, value in zip(methods, values, strict=False)]


def _read_method(text: str) -> _Method:
    found = _METHOD.fullmatch(text)
    if not found:
        raise BadParameters(f"'{text}' is neither method nor method[low,high]")
    bounds = (float(found[2]), float(found[3])) if found[2] else None
    if bounds and bounds[0] == bounds[1]:
        raise BadParameters(f"the range of '{text}' is empty")
    return _Method(text, found[1], bounds)


def _saved(call: Call, _: Path | None) -> list[Message]:
    return [Message(call.node.address, ("alias",)), *aliases_of(call.score).saved(call.node.address)]


REGISTRATION = Registration(
    messages=(
        Messages(
            Level.NODE,
            {"alias": lambda call: aliases_of(call.score).set(call.node.address, call.args)},
            {"alias": lambda call: aliases_of(call.score).of(call.node.address)},
        ),
    ),
    saved=(Saved("contents", _saved, "alias"),),
    on_removal=lambda call: aliases_of(call.score).remove(call.node.address),
)
