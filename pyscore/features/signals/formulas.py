"""Reading a part of a parallel signal: a name, or a formula such as `(f0 - 69) / 12`."""

import re
from collections import deque
from collections.abc import Mapping, Sequence

from pyscore.features.signals.signal import Part, Signal, Sum, parts_named
from pyscore.scene.arguments import LARGEST_FLOAT
from pyscore.scene.errors import BadParameters

_LONGEST = 2000
_DEEPEST = 32
# A hyphen inside a name belongs to the name, and so does the /N of a projection.
_REFERENCE = re.compile(r"[^\W\d][\w-]*(?:/[0-9]+(?![\w.]))?")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_TOKEN = re.compile(rf"{_REFERENCE.pattern}|{_NUMBER.pattern}|\S")


def read_parts(signals: Mapping[str, Signal], text: str) -> Sequence[Part]:
    if _REFERENCE.fullmatch(text):
        return parts_named(signals, text)
    if len(text) > _LONGEST:
        raise BadParameters(f"a formula has at most {_LONGEST} characters")
    return [_Reader(signals, text).formula()]


class _Reader:
    def __init__(self, signals: Mapping[str, Signal], text: str) -> None:
        self._signals = signals
        self._tokens: deque[str] = deque(_TOKEN.findall(text))

    def formula(self) -> Sum:
        total = self._sum(0)
        if self._tokens:
            raise self._unexpected("+, -, * or /")
        return total

    def _sum(self, depth: int) -> Sum:
        total = self._product(depth)
        while sign := self._take("+", "-"):
            total = _added(total, _scaled(self._product(depth), -1.0 if sign == "-" else 1.0))
        return total

    def _product(self, depth: int) -> Sum:
        product = self._operand(depth)
        while operator := self._take("*", "/"):
            other = self._operand(depth)
            if operator == "*" and other.factors:
                product, other = other, product
            if other.factors:
                raise BadParameters("a signal can be multiplied or divided by a number only")
            if operator == "/" and not other.offset:
                raise BadParameters("the formula divides by zero")
            product = _scaled(product, other.offset if operator == "*" else 1 / other.offset)
        return product

    def _operand(self, depth: int) -> Sum:
        if depth > _DEEPEST:
            raise BadParameters(f"a formula nests at most {_DEEPEST} deep")
        if sign := self._take("+", "-"):
            return _scaled(self._operand(depth + 1), -1.0 if sign == "-" else 1.0)
        if self._take("("):
            inner = self._sum(depth + 1)
            if not self._take(")"):
                raise self._unexpected("a )")
            return inner
        if self._tokens and _NUMBER.fullmatch(self._tokens[0]):
            return _checked(Sum(float(self._tokens.popleft()), {}))
        if self._tokens and _REFERENCE.fullmatch(self._tokens[0]):
            return self._reference(self._tokens.popleft())
        raise self._unexpected("a signal or a number")

    def _reference(self, name: str) -> Sum:
        part, *others = parts_named(self._signals, name)
        if others:
            raise BadParameters(f"{name} has {len(others) + 1} parts, and a formula takes one, as {name}/0")
        return part if isinstance(part, Sum) else Sum(0.0, {part: 1.0})

    def _take(self, *wanted: str) -> str:
        return self._tokens.popleft() if self._tokens and self._tokens[0] in wanted else ""

    def _unexpected(self, wanted: str) -> BadParameters:
        found = f"before '{self._tokens[0]}'" if self._tokens else "at its end"
        return BadParameters(f"the formula needs {wanted} {found}")


def _added(first: Sum, second: Sum) -> Sum:
    factors = dict(first.factors)
    for source, factor in second.factors.items():
        factors[source] = factors.get(source, 0.0) + factor
    return _checked(Sum(first.offset + second.offset, factors))


def _scaled(total: Sum, by: float) -> Sum:
    return _checked(Sum(total.offset * by, {source: factor * by for source, factor in total.factors.items()}))


def _checked(total: Sum) -> Sum:
    """A formula whose numbers are in this range can never give infinity or NaN."""
    if not all(abs(number) <= LARGEST_FLOAT for number in (total.offset, *total.factors.values())):
        raise BadParameters("a number in the formula is out of range")
    return total
