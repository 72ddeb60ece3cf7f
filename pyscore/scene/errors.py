"""How a message fails, and how a fault is reported."""

from collections.abc import Callable
from typing import NamedTuple

from pyscore.script import Location, UnreadableText, decode_text


class Refusal(Exception):
    """A message cannot be carried out, and has changed nothing. `where` locates a fault in another file."""

    def __init__(self, cause: str, where: Location | None = None) -> None:
        super().__init__(cause)
        self.where = where


class BadParameters(Refusal):
    """This refusal is reported in INScore's words, with the whole message."""


class Problem(NamedTuple):
    cause: str
    where: Location | None = None
    is_warning: bool = False
    is_for_sender: bool = False  # Such a warning also goes to the error port.

    def __str__(self) -> str:
        text = f"warning: {self.cause}" if self.is_warning else self.cause
        return f"{self.where}: {text}" if self.where else text


def fault_in_text(title: str, cause: str, file: str | None, line: int, column: int) -> Refusal:
    """A fault in a map, notation or drawing. With no `file`, the text came inside a message."""
    place = "" if file else f"line {line}, column {column}"
    return Refusal(
        ": ".join(filter(None, (title, place, cause))), Location(file, line, column) if file else None
    )


def text_of(data: bytes, name: str, warn: Callable[[Problem], None]) -> str:
    """Decode a text file, which errors call `name`. Raises `Refusal`."""
    try:
        decoded = decode_text(data)
    except UnreadableText as error:
        raise Refusal(f"cannot read {name}: {error}") from None
    if decoded.warning:
        warn(Problem(decoded.warning, Location(name, decoded.line, 1), is_warning=True))
    return decoded.text
