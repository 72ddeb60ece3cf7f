"""Operators of the script language. Every value is a list, and lists combine element by element."""

import math
import operator as operators
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from pyscore.script.message import Argument, MessageList

_LONGEST_STRING = 1 << 24  # for all the texts of one result together
_ARITHMETIC = {"+": operators.add, "-": operators.sub, "*": operators.mul}
_ORDERINGS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operators.lt,
    "<=": operators.le,
    ">": operators.gt,
    ">=": operators.ge,
}


def combine(operator: str, left: Sequence[Argument], right: Sequence[Argument]) -> list[Argument]:
    """Raises ValueError with the cause."""
    if len(left) == 1:
        left = [left[0]] * len(right)
    elif len(right) == 1:
        right = [right[0]] * len(left)
    if len(left) != len(right):
        raise ValueError(f"'{operator}' cannot pair a list of {len(left)} with a list of {len(right)}")
    if (
        operator == "+"
        and sum(len(each) for each in (*left, *right) if isinstance(each, str)) > _LONGEST_STRING
    ):
        raise ValueError("the joined text is too long")
    return [_apply(operator, a, b) for a, b in zip(left, right, strict=True)]


def compare(operator: str, left: Sequence[Argument], right: Sequence[Argument]) -> list[Argument]:
    """Returns 1 or 0. The lists must have the same length, and every pair must pass the comparison."""
    if operator in ("==", "!="):
        return [int((left == right) == (operator == "=="))]
    _require_comparable([*left, *right])
    return [int(len(left) == len(right) and all(map(_ORDERINGS[operator], left, right)))]


def _require_comparable(values: Sequence[Argument]) -> None:
    if not any(all(isinstance(value, kind) for value in values) for kind in (int | float, str)):
        raise ValueError("only numbers can be compared with numbers, and texts with texts")


def _extreme(choose: Callable[[Sequence[Any]], Argument], values: Sequence[Argument]) -> list[Argument]:
    if not values:
        raise ValueError("a value is missing")
    _require_comparable(values)
    has_float = any(isinstance(value, float) for value in values)
    chosen = choose(values)
    return [float(chosen) if has_float and isinstance(chosen, int) else chosen]


def _character(values: Sequence[Argument]) -> list[Argument]:
    match values:
        case [int(code)] if 0 <= code <= 0x10FFFF:
            return [chr(code)]
    raise ValueError("@char takes the number of one Unicode character")


FUNCTIONS: dict[str, Callable[[Sequence[Argument]], list[Argument]]] = {
    "min": partial(_extreme, min),
    "max": partial(_extreme, max),
    "char": _character,
}


def _apply(operator: str, a: Argument, b: Argument) -> Argument:
    if isinstance(a, MessageList) or isinstance(b, MessageList):
        raise ValueError(f"'{operator}' does not apply to messages")
    if isinstance(a, str) or isinstance(b, str):
        if operator != "+":
            raise ValueError(f"'{operator}' needs numbers, not the text {a if isinstance(a, str) else b!r}")
        return f"{a}{b}"
    if operator in "/%" and b == 0:
        raise ValueError("division by zero")
    result: float = _ARITHMETIC[operator](a, b) if operator in _ARITHMETIC else _divide(operator, a, b)
    if not abs(result) < 1e38:
        raise ValueError("the result is too large")
    return result


def _divide(operator: str, a: float, b: float) -> float:
    # Two integers give an integer, truncated towards zero as in INScore.
    if isinstance(a, int) and isinstance(b, int):
        quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
        return quotient if operator == "/" else a - b * quotient
    return a / b if operator == "/" else math.fmod(a, b)
