"""The score's attributes as typed Python attributes. Nothing is kept here: a read asks the score."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Generic, Self, TypeAlias, TypedDict, TypeVar, overload

from pyscore.api.channel import Channel, ScoreError, Time, Value, atom, time_text
from pyscore.script import Atom, Message, flatten

Read = TypeVar("Read")
Written = TypeVar("Written")
Color: TypeAlias = str | Sequence[float]


class Addressed:
    """An object at an OSC address. It has no `__dict__`, so setting a misspelt attribute raises an error."""

    __slots__ = ("_channel", "address")

    def __init__(self, channel: Channel, address: str) -> None:
        self._channel = channel
        self.address = address

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.address}>"

    @property
    def name(self) -> str:
        return self.address.rpartition("/")[2]

    def send(self, *args: Value) -> None:
        """Send this object any message that a script could send it."""
        self._channel.call(Message(self.address, tuple(map(atom, args))))

    def get(self, attribute: str) -> tuple[Atom, ...]:
        """The values of `get ATTRIBUTE`."""
        replies = self._channel.call(Message(self.address, ("get", attribute)), wants_reply=True)
        if not replies:
            raise ScoreError(f"{self.address} has no {attribute}")
        return tuple(value for reply in replies for value in flatten(reply.args[1:]))

    def delete(self) -> None:
        self.send("del")


class Attribute(Generic[Read, Written]):
    def __init__(
        self, name: str, read: Callable[..., Read], write: Callable[[Written], Sequence[Value]]
    ) -> None:
        self._name, self._read, self._write = name, read, write

    @overload
    def __get__(self, owner: None, _: type) -> Self: ...
    @overload
    def __get__(self, owner: Addressed, _: type) -> Read: ...
    def __get__(self, owner: Addressed | None, _: type) -> Any:
        return self if owner is None else self._read(*owner.get(self._name))

    def __set__(self, owner: Addressed, value: Written) -> None:
        owner.send(self._name, *self._write(value))


def number(name: str) -> Attribute[float, float]:
    return Attribute(name, float, lambda value: [value])


def integer(name: str) -> Attribute[int, int]:
    return Attribute(name, int, lambda value: [value])


def switch(name: str) -> Attribute[bool, bool]:
    return Attribute(name, bool, lambda value: [bool(value)])


def word(name: str) -> Attribute[str, str]:
    return Attribute(name, str, lambda value: [value])


def words(name: str) -> Attribute[tuple[str, ...], str | Sequence[str]]:
    return Attribute(
        name, lambda *each: each, lambda value: [value] if isinstance(value, str) else list(value)
    )


def time(name: str) -> Attribute[Fraction, Time]:
    return Attribute(name, Fraction, lambda value: [time_text(value)])


def color(name: str) -> Attribute[tuple[int, ...], Color]:
    return Attribute(
        name, lambda *each: each, lambda value: [value] if isinstance(value, str) else _channels(*value)
    )


def channel(name: str) -> Attribute[int, float]:
    return Attribute(name, int, _channels)


def _channels(*values: float) -> Sequence[Value]:
    """Round colour channels that are on the scale of 255, since a message reads floats as -1 to 1."""
    atoms = list(map(atom, values))
    numbers = [each for each in atoms if not isinstance(each, str)]
    is_past_one = len(numbers) == len(atoms) and any(abs(each) > 1 for each in numbers)
    return list(map(round, numbers)) if is_past_one else atoms


class Look(TypedDict, total=False):
    """The attributes that any object can be given when it is made."""

    x: float
    y: float
    z: float
    scale: float
    angle: float
    show: bool
    part: str | Sequence[str]
    color: Color
    alpha: float
    opacity: float
    pen_width: float
    pen_color: Color
    date: Time
    duration: Time
    tempo: float
