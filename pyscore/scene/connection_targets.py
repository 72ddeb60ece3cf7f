"""What a signal can be connected to: `object:attribute[low,high]`, and the message that a value becomes."""

import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from pyscore.scene.arguments import Values, to_float
from pyscore.scene.colour_attributes import COLOUR_ATTRIBUTES, PEN_COLOUR_ATTRIBUTES
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters
from pyscore.script import INTEGER

_GLIDE = 0.02  # seconds: a parameter that moved in steps would buzz
_FINEST_TIME = 1_000_000
_COLOURS = frozenset(row.name for row in (*COLOUR_ATTRIBUTES, *PEN_COLOUR_ATTRIBUTES))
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
    is_whole: bool = False  # a range of integers puts a colour on its own scale, as in a message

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


def read_settings(container: Node, text: str) -> tuple[list[Node], list[Setting]]:
    name, *settings = text.split(":")
    nodes = container.matching(name)
    if not nodes:
        raise BadParameters(f"there is no object {name} in {container.address}")
    return nodes, [_read_setting(setting) for setting in settings]


def find_target(node: Node, setting: Setting, dimension: int) -> Target:
    name = setting.name
    parameters = node.kind.own_readings.get("param")
    if parameters and any(row[0] == name for row in parameters(node)):
        _require_dimension(name, dimension, ["f"])
        is_whole = node.source.spec.parameters[name].is_whole
        return Target("param", _as_integer if is_whole else _as_float, before=(name,), after=(_GLIDE,))
    row = next((row for row in node.kind.attributes.values() if name in (row.name, *row.relatives)), None)
    types = row.signature.split() if row else []
    if not row or types[0] not in _CONVERSIONS or name in _WITHOUT_VALUES:
        raise BadParameters(f"{node.name} has no attribute {name} that takes numbers")
    _require_dimension(name, dimension, types)
    convert = _CONVERSIONS[types[0]]
    if row.name in _COLOURS:
        convert = _as_channel if setting.is_whole else _as_share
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


def _as_float(value: float) -> Values:
    return (value,)


def _as_integer(value: float) -> Values:
    return (round(value),)


def _as_channel(value: float) -> Values:
    return (int(value),)


def _as_share(value: float) -> Values:
    """A whole float above 1 would be read as an integer, and the colour would flash as a signal passed it."""
    return (math.nextafter(value, 0) if abs(value) > 1 and value.is_integer() else value,)


def _as_time(value: float) -> Values:
    return Fraction(value).limit_denominator(_FINEST_TIME).as_integer_ratio()


_CONVERSIONS: dict[str, Conversion] = {"f": _as_float, "i": _as_integer, "0/1": _as_integer, "time": _as_time}
