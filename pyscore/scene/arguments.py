"""Arguments to values. Numbers convert freely, since Pd has only floats; the count is strict."""

import re
from collections.abc import Container, Sequence
from fractions import Fraction
from typing import TypeVar

from pyscore.scene.errors import BadParameters
from pyscore.script import Argument, Atom, MessageList, suggestion, typographic_hint
from pyscore.timing import exact

Args = Sequence[Argument]
Values = tuple[Atom, ...]
Spelling = tuple[int, int]  # A date is kept as written, since INScore does not reduce 2/8.

Number = TypeVar("Number", int, float)
LARGEST_FLOAT = 3.4e38  # OSC's floats have 32 bits.
LARGEST_INT = 2**31 - 1
_RATIONAL = re.compile(r"([+-]?\d{1,18})/([+-]?\d{1,18})", re.ASCII)


def expect(args: Args, count: int) -> Args:
    if len(args) != count:
        raise BadParameters(f"{count or 'no'} value{'s' * (count != 1)} expected, not {len(args)}")
    return args


def expect_any(args: Args, counts: Container[int], usage: str) -> Args:
    """For a message with optional arguments. `usage` is the error."""
    if len(args) not in counts:
        raise BadParameters(usage)
    return args


def within(value: Number, low: float, high: float, rule: str, unit: str = "") -> Number:
    """`rule` starts the error, as in "a port runs"."""
    if not low <= value <= high:
        raise BadParameters(f"{rule} from {low} to {high}{unit}")
    return value


def to_float(argument: Argument) -> float:
    if type(argument) is float and -LARGEST_FLOAT <= argument <= LARGEST_FLOAT:
        return argument
    if not isinstance(argument, int | float):
        raise BadParameters(f"'{argument}' is not a number{typographic_hint(str(argument))}")
    if not abs(argument) <= LARGEST_FLOAT:
        raise BadParameters(f"{argument} is out of range")
    return float(argument)


def to_floats(args: Args, count: int) -> tuple[float, ...]:
    if count == len(args) == 1:
        return (to_float(args[0]),)
    return tuple(map(to_float, expect(args, count)))


def to_int(argument: Argument) -> int:
    if not to_float(argument).is_integer():
        raise BadParameters(f"{argument} is not a whole number")
    assert isinstance(argument, int | float)
    return int(argument)


def to_switch(args: Args) -> int:
    return int(to_floats(args, 1)[0] != 0)


def to_text(argument: Argument) -> str:
    if isinstance(argument, MessageList):
        raise BadParameters("a message list cannot stand here")
    return f"{argument:.7g}" if isinstance(argument, float) else str(argument)


def to_name(argument: Argument) -> str:
    if not isinstance(argument, str):
        raise BadParameters(f"a name is expected, not {argument}")
    return argument


def to_choice(argument: Argument, choices: Sequence[str]) -> str:
    if argument not in choices:
        raise BadParameters(
            f"'{argument}' is not one of {', '.join(choices)}{suggestion(str(argument), choices)}"
        )
    return str(argument)


def first_choice(args: Args, choices: Sequence[str]) -> str:
    return to_choice(args[0] if args else "", choices)


def to_spelling(args: Args) -> Spelling:
    """A time in whole notes: `n d`, `n`, `"n/d"`, or a float, of which four decimals count."""
    match args:
        case [numerator, denominator]:
            spelling = to_int(numerator), to_int(denominator)
        case [str(text)] if found := _RATIONAL.fullmatch(text):
            spelling = int(found[1]), int(found[2])
        case [int(whole)]:
            spelling = to_int(whole), 1
        case [float(number)]:
            spelling = int(exact(to_float(number)) * 10000), 10000
        case _:
            hint = typographic_hint(" ".join(map(str, args)))
            raise BadParameters(f'a time is written n d, n, "n/d" or as a float{hint}')
    if not spelling[1]:
        raise BadParameters("the denominator is zero")
    if abs(spelling[0]) > LARGEST_INT * abs(spelling[1]):
        raise BadParameters("the time is out of range")
    return spelling


def to_time(args: Args) -> Fraction:
    return Fraction(*to_spelling(args))


def to_two_times(args: Args) -> tuple[Fraction, Fraction]:
    expect_any(args, (2, 4), "a start and an end are expected: two times, or four integers")
    return to_time(args[: len(args) // 2]), to_time(args[len(args) // 2 :])


def spell_time(time: Fraction, written: Spelling | None = None) -> Spelling:
    """A time as two int32: the written spelling if that is still right, or else the nearest that fits."""
    if written and Fraction(*written) == time and max(map(abs, written)) <= LARGEST_INT:
        return written
    if max(abs(time.numerator), time.denominator) > LARGEST_INT:
        time = min(max(time, Fraction(-LARGEST_INT)), Fraction(LARGEST_INT))
        time = time.limit_denominator(max(1, LARGEST_INT // (int(abs(time)) + 1)))
    return time.numerator, time.denominator
