"""Operators of the script language. Every value is a list, and lists combine element by element."""

import math
from collections.abc import Sequence

from pyscore.script.message import Argument, MessageList

_LONGEST_STRING = 1 << 20


def combine(operator: str, left: Sequence[Argument], right: Sequence[Argument]) -> list[Argument]:
    """Raises ValueError with the cause."""
    if len(left) == 1:
        left = [left[0]] * len(right)
    elif len(right) == 1:
        right = [right[0]] * len(left)
    if len(left) != len(right):
        raise ValueError(f"'{operator}' cannot pair a list of {len(left)} with a list of {len(right)}")
    return [_apply(operator, a, b) for a, b in zip(left, right, strict=True)]


def _apply(operator: str, a: Argument, b: Argument) -> Argument:
    if isinstance(a, MessageList) or isinstance(b, MessageList):
        raise ValueError(f"'{operator}' does not apply to messages")
    if isinstance(a, str) or isinstance(b, str):
        if operator != "+":
            raise ValueError(f"'{operator}' needs numbers, not the text {a if isinstance(a, str) else b!r}")
        joined = f"{a}{b}"
        if len(joined) > _LONGEST_STRING:
            raise ValueError("the joined text is too long")
        return joined
    if operator in "/%" and b == 0:
        raise ValueError("division by zero")
    result = _calculate(operator, a, b)
    if not abs(result) < 1e38:
        raise ValueError("the result is too large")
    return result


def _calculate(operator: str, a: float, b: float) -> float:
    match operator:
        case "+":
            return a + b
        case "-":
            return a - b
        case "*":
            return a * b
    # Two integers give an integer, truncated towards zero as in INScore.
    if isinstance(a, int) and isinstance(b, int):
        quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
        return quotient if operator == "/" else a - b * quotient
    return a / b if operator == "/" else math.fmod(a, b)
