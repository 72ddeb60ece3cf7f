"""Signals, their sums and differences, and the traces of a graph."""

from dataclasses import dataclass
from typing import NamedTuple

from pyscore.api import attributes
from pyscore.api.attributes import Addressed
from pyscore.api.channel import Time, atom, time_text
from pyscore.api.items import Item
from pyscore.script import Atom, Message


class _Arithmetic:
    __slots__ = ()

    def __add__(self, other: "Part") -> "Formula":
        return _joined(self, "+", other)

    def __radd__(self, other: float) -> "Formula":
        return _joined(other, "+", self)

    def __sub__(self, other: "Part") -> "Formula":
        return _joined(self, "-", other)

    def __rsub__(self, other: float) -> "Formula":
        return _joined(other, "-", self)

    def __mul__(self, factor: float) -> "Formula":
        return _joined(self, "*", factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Formula":
        return _joined(self, "/", divisor)

    def __neg__(self) -> "Formula":
        return self * -1


@dataclass(frozen=True)
class Formula(_Arithmetic):
    written: str


class Signal(Addressed, _Arithmetic):
    __slots__ = ()

    size = attributes.integer("size")

    @property
    def values(self) -> list[float]:
        """The signal's values, with the oldest first."""
        args = self._channel.call(Message(self.address, ("get",)), wants_reply=True)[0].args
        return [value for value in args if isinstance(value, float)]

    def push(self, *values: float) -> None:
        self.send(*values)

    def follow(self, cursor: Item, start: Time, end: Time) -> None:
        """Fill the signal by the cursor's date, instead of scrolling."""
        self.send("follow", cursor.name, time_text(start), time_text(end))

    def connect(
        self, item: Item, attribute: str, low: float | None = None, high: float | None = None
    ) -> None:
        """Drive an attribute or a sound's parameter. `low` and `high` are what -1 and 1 become."""
        scale = "" if low is None or high is None else f"[{atom(low)},{atom(high)}]"
        self._to_node("connect", self.name, f"{item.name}:{_camel_case(attribute)}{scale}")

    def disconnect(self) -> None:
        self._to_node("disconnect", self.name)

    def _to_node(self, *args: Atom) -> None:
        self._channel.call(Message(self.address.rpartition("/")[0], args))


Part = _Arithmetic | float


class Trace(NamedTuple):
    """Each part runs from -1 to 1, and is a number, a signal, or a sum of signals."""

    y: Part = 0.0
    thickness: Part = 0.0
    hue: Part = 0.0
    saturation: Part = 0.0
    brightness: Part = -1.0
    alpha: Part = 1.0


def spell_part(part: Part) -> Atom:
    if isinstance(part, Signal):
        return part.name
    return part.written if isinstance(part, Formula) else float(atom(part))


def _joined(left: Part, operator: str, right: Part) -> Formula:
    return Formula(f"({spell_part(left)} {operator} {spell_part(right)})")


def _camel_case(attribute: str) -> str:
    return {"pen_width": "penWidth", "font_size": "fontSize"}.get(attribute, attribute)
