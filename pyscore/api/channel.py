"""How Python objects reach a score, in this program or in another."""

import math
import numbers
import os
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Protocol, TypeAlias

from pyscore.script import Argument, Atom, Message, split_address
from pyscore.sound.processes import Process
from pyscore.sound.user_processes import describe_fault

Time: TypeAlias = int | float | Fraction | str  # in whole notes
FilePath: TypeAlias = str | os.PathLike[str]
Value: TypeAlias = Time | FilePath
Callback = Callable[..., object]

_FINEST_TIME = 10**6


class ScoreError(Exception):
    """The score refused a message, or could not be played."""


class Channel(Protocol):
    def call(self, message: Message, *, wants_reply: bool = False) -> list[Message]:
        """Run a message and return its replies. Raises `ScoreError`."""

    def hook(self, function: Callback, *, once: bool = False) -> Message:
        """Returns a message that makes the score call `function` with the message's arguments."""

    def process_name(self, process: Process) -> str: ...

    def path(self, path: FilePath) -> str:
        """Returns the path in a form that the score can find."""


def atom(value: object) -> Atom:
    if isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    raise ScoreError(f"a score takes finite numbers and strings, and not {value!r}")


def addressed(address: str, values: Iterable[Value]) -> Message:
    """`address` may start with `host:port`."""
    try:
        path, to = split_address(address)
    except ValueError as error:
        raise ScoreError(str(error)) from None
    return Message(path, tuple(map(atom, values)), to)


def time_text(time: Time) -> str:
    """A float stands for the simple fraction nearest to it, so 1 / 3 is a third."""
    try:
        exact = Fraction(time if isinstance(time, str | Fraction) else atom(time))
    except (ValueError, ZeroDivisionError):
        raise ScoreError(f"{time!r} is no time; write 0.75, '3/4' or a Fraction") from None
    exact = exact.limit_denominator(_FINEST_TIME if isinstance(time, float) else 10**9)
    return f"{exact.numerator}/{exact.denominator}"


def run_callback(function: Callback, args: tuple[Argument, ...]) -> str | None:
    """Call a user's function. A fault is returned as text and not raised, since the score must play on."""
    try:
        function(*args)
    except Exception as fault:
        code = getattr(function, "__code__", None)
        return describe_fault(fault, code.co_filename if code else repr(function))
    return None
