"""`$1`, `$self`, `$date`, `$random` and the other variables, which get their values when an event fires."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from pyscore.scene.arguments import LARGEST_INT, Args, spell_time, to_text
from pyscore.scene.errors import Refusal
from pyscore.scene.node import Node
from pyscore.scene.watch_table import Pointer
from pyscore.script import Argument, Atom, Message, MessageList, flatten, looks_like_address

USER_EVENT = re.compile(r"[A-Z][A-Z0-9]*")
_NUMBERED = re.compile(r"\$(\d{1,6})(?!\d)")
_NUMBER = r"\s*([+-]?(?:\d{1,18}\.?\d*|\.\d+))\s*"
OPTIONAL_RANGE = rf"(?:\[{_NUMBER},{_NUMBER}\])?"
_COORDINATE = re.compile(rf"\$(x|y|z|absx|absy|sx|sy){OPTIONAL_RANGE}")
_DATE = re.compile(r"\$(r?)date(?::([\w-]*))?(?:\[([1-9]\d{0,8})/([1-9]\d{0,8})\])?(?:%([fa]))?")
_QUERY = re.compile(r"\$\(\s*(/\S+)\s+get\b([^);]*);?\s*\)")
_IDENTITY = re.compile(r"\$(self|scene)\b")
_LONGEST_TEXT = 1 << 20
LARGEST_SEED = LARGEST_INT  # The answer to `get seed` must fit in OSC.
_DRAWING = re.compile(r"\$(random|choose)\[([^\]]*)\]")
_INTEGER = re.compile(r"[+-]?\d{1,9}", re.ASCII)
_FLOAT = re.compile(r"[+-]?(?:\d{1,18}\.?\d*|\.\d+)", re.ASCII)


@dataclass(slots=True)
class Occurrence:
    node: Node
    ask: Callable[[Message], list[Message]]
    chance: Random
    args: Args = ()
    pointer: Pointer | None = None

    def fill(self, message: Message) -> Message:
        args = message.args
        # A watch that this message sets gets its variables when its own event fires.
        sets_watch = args[:1] in (("watch",), ("watch+",))
        filled: list[Argument] = []
        for index, argument in enumerate(args):
            if sets_watch and (isinstance(argument, MessageList) or looks_like_address(argument)):
                takes_arguments = len(filled) > 1 and USER_EVENT.fullmatch(str(filled[1]))
                filled += args[index:] if takes_arguments else self._fill_numbered(args[index:])
                break
            filled += self._value(argument)
        address = self._fill_address(message.address)
        return Message(address, tuple(filled), message.to, message.where)

    def _fill_address(self, address: str) -> str:
        if "$" not in address:
            return address
        names = {"self": self.node.name, "scene": self.node.scene.name}
        return self._in_text(_IDENTITY.sub(lambda found: names[found[1]], address))

    def _value(self, argument: Argument) -> Args:
        if isinstance(argument, MessageList):
            return [MessageList(tuple(map(self.fill, argument.messages)))]
        if not isinstance(argument, str) or "$" not in argument:
            return [argument]
        if found := _COORDINATE.fullmatch(argument):
            return [self._coordinate(*found.groups())]
        if found := _DATE.fullmatch(argument):
            return self._date(*found.groups())
        if found := _DRAWING.fullmatch(argument):
            return [_draw(found, self.chance)]
        if found := _QUERY.fullmatch(argument):
            return self._answer(found[1], found[2].split())
        identities = {"$name": self.node.name, "$address": self.node.address, "$scene": self.node.scene.name}
        return [identities.get(argument) or self._numbered(argument)]

    def _fill_numbered(self, args: Args) -> tuple[Argument, ...]:
        def fill(argument: Argument) -> Argument:
            if isinstance(argument, MessageList):
                inner = (replace(each, args=self._fill_numbered(each.args)) for each in argument.messages)
                return MessageList(tuple(inner))
            return self._numbered(argument) if isinstance(argument, str) else argument

        return tuple(map(fill, args))

    def _numbered(self, text: str) -> Argument:
        whole = _NUMBERED.fullmatch(text)
        if whole and 1 <= int(whole[1]) <= len(self.args):
            return self.args[int(whole[1]) - 1]
        return self._in_text(text)

    def _in_text(self, text: str) -> str:
        def spelt(found: re.Match[str]) -> str:
            number = int(found[1])
            return to_text(self.args[number - 1]) if 1 <= number <= len(self.args) else found[0]

        filled = _NUMBERED.sub(spelt, text)
        if len(filled) > max(len(text), _LONGEST_TEXT):  # A loop can double a text on every tick.
            raise Refusal(f"the event's arguments make a text of over {_LONGEST_TEXT} characters")
        return filled

    def _coordinate(self, name: str, low: str | None, high: str | None) -> Atom:
        value = self.node.number(name[-1])
        if self.pointer and name != "z":
            value = getattr(self.pointer, name)
            if name in ("x", "y") and (origin := self.node.number(f"{name}origin")):
                value = abs(value - (1 + min(max(origin, -1), 1)) / 2)
        if low is None or high is None:
            return value
        scaled = float(low) + value * (float(high) - float(low))
        return scaled if "." in low + high else int(scaled)

    def _date(
        self, relative: str, name: str | None, count: str | None, unit: str | None, form: str | None
    ) -> Args:
        date = self.node.playhead.date
        if self.pointer:
            inside = self.node.kind.registry.date_under(self.node, name or "", self.pointer)
            date = inside if relative else date + inside
        if count and unit:
            step = Fraction(int(count), int(unit))
            date = math.floor(date / step) * step
        if form:
            return [float(date * (4 if form == "a" else 1))]
        return spell_time(date)

    def _answer(self, address: str, names: list[str]) -> Args:
        query = Message(self._fill_address(address), ("get", *names))
        return values_in(self.ask(query), query)


def values_in(replies: list[Message], query: Message) -> list[Atom]:
    if not replies:
        raise Refusal(f"$({query}) has no answer")
    return [value for reply in replies for value in flatten(reply.args[1:])]


def _draw(found: re.Match[str], chance: Random) -> Atom:
    """Only `random()` is used, since Python promises to keep its sequence and no other method's."""
    items = [_atom(item.strip()) for item in found[2].split(",")]
    match found[1], items:
        case "choose", _ if "" not in items:
            return items[int(chance.random() * len(items))]
        case "choose", _:
            raise Refusal(f"{found[0]} has an empty choice")
        case _, [int(low), int(high)] if low <= high:
            return low + int(chance.random() * (high - low + 1))
        case _, [int() | float() as start, int() | float() as end] if start <= end:
            return start + chance.random() * (end - start)
    raise Refusal(f"{found[0]} needs two numbers, the lower one first")


def _atom(text: str) -> Atom:
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) else text
