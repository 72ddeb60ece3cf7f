"""The message, which is the unit of scripts, of OSC and of logs, and the numbers that it carries."""

from __future__ import annotations

import re
import struct
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

HOST = re.compile(r"[\w.-]+")
PATCH_NAME = re.compile(r"(?!localhost(?![\w-]))[\w-]{2,}")  # one letter would be a Windows drive
PATCH_NAME_RULE = "the name of a patch has two or more letters, digits, _ or -"
_REMOTE_ADDRESS = re.compile(rf"({HOST.pattern}):(\d{{1,9}})(/.*)", re.DOTALL)
_PATCH_ADDRESS = re.compile(rf"({PATCH_NAME.pattern}):(/(?!/).*)", re.DOTALL)
_BARE_WORD = re.compile(r"[A-Za-z_/][\w./%+*-]*")

INTEGER = re.compile(r"[+-]?\d{1,18}", re.ASCII)  # an integer that fits 64 bits
LARGEST_FLOAT32 = 3.4028234e38
_float32 = struct.Struct("f").pack


class Location(NamedTuple):
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class ScriptError(Exception):
    def __init__(self, where: Location, cause: str) -> None:
        super().__init__(f"{where}: {cause}")
        self.where = where
        self.cause = cause


class Destination(NamedTuple):
    """With no port, `host` is the name of a Pd or Max patch."""

    host: str
    port: int = 0

    @property
    def is_patch(self) -> bool:
        return not self.port

    def __str__(self) -> str:
        return f"{self.host}:{self.port or ''}"


@dataclass(unsafe_hash=True, slots=True)
class Message:
    """`to` names another application; without it, the message is for the score.

    A message is never changed. The class is not frozen only because that triples the cost of making one.
    """

    address: str
    args: tuple[Argument, ...] = ()
    to: Destination | None = None
    where: Location | None = field(default=None, compare=False)

    @property
    def full_address(self) -> str:
        return f"{self.to or ''}{self.address}"

    def __str__(self) -> str:
        return " ".join([self.full_address, *map(_spell, self.args)])


@dataclass(frozen=True, slots=True)
class MessageList:
    messages: tuple[Message, ...]

    def __str__(self) -> str:
        return f"({', '.join(map(str, self.messages))})"


Atom: TypeAlias = int | float | str
Argument: TypeAlias = Atom | MessageList


def split_address(text: str) -> tuple[str, Destination | None]:
    """Separate `host:port/address` or `patch:/address`. Raises ValueError for a port that cannot be."""
    if named := _PATCH_ADDRESS.fullmatch(text):
        return named[2], Destination(named[1])
    remote = _REMOTE_ADDRESS.fullmatch(text)
    if not remote:
        return text, None
    host, port, address = remote.groups()
    if not 0 < int(port) < 65536:
        raise ValueError(f"port {port} is not between 1 and 65535")
    return address, Destination(host, int(port))


def to_patch(text: str) -> Destination | None:
    """The patch that `NAME:` stands for."""
    name = text.removesuffix(":")
    return Destination(name) if name != text and PATCH_NAME.fullmatch(name) else None


def _spell(argument: Argument) -> str:
    if isinstance(argument, str) and not _BARE_WORD.fullmatch(argument):
        return '"' + argument.replace('"', '\\"') + '"'
    return str(argument)


def as_typed(number: float) -> float:
    """The short decimal behind a float32, so that a tempo of 72.3 is the same when sent as in a script."""
    short = float("%.7g" % number)  # noqa: UP031 (an f-string takes half as long again)
    if short == number or not (abs(short) <= LARGEST_FLOAT32 and abs(number) <= LARGEST_FLOAT32):
        return number
    return short if _float32(short) == _float32(number) else number


def is_float32(number: float) -> bool:
    return abs(number) <= LARGEST_FLOAT32 and struct.unpack("f", _float32(number)) == (number,)
