"""The message, which is the unit of scripts, of OSC and of logs."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

HOST = re.compile(r"[\w.-]+")
_REMOTE_ADDRESS = re.compile(rf"({HOST.pattern}):(\d{{1,9}})(/.*)", re.DOTALL)
_BARE_WORD = re.compile(r"[A-Za-z_/][\w./%+*-]*")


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
    host: str
    port: int

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


@dataclass(frozen=True, slots=True)
class Message:
    """`to` names another application; without it, the message is for the score."""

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
    """Separate `host:port/address`. Raises ValueError for a port that cannot be."""
    remote = _REMOTE_ADDRESS.fullmatch(text)
    if not remote:
        return text, None
    host, port, address = remote.groups()
    if not 0 < int(port) < 65536:
        raise ValueError(f"port {port} is not between 1 and 65535")
    return address, Destination(host, int(port))


def _spell(argument: Argument) -> str:
    if isinstance(argument, str) and not _BARE_WORD.fullmatch(argument):
        return '"' + argument.replace('"', '\\"') + '"'
    return str(argument)
