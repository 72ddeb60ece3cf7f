"""Reads and writes logs of messages, as JSON Lines.

A recording begins with a heading, which has a "format" key and the message that sets the seed. A log with no
such key is in format 1.
"""

import contextlib
import json
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, TextIO, TypeGuard

from pyscore.scene import LARGEST_SEED, LOOPBACK, Origin, Problem
from pyscore.script import Location, Message, flatten, typographic_hint
from pyscore.service import CannotStart
from pyscore.timing import exact

FORMAT = 1


class Entry(NamedTuple):
    instant: Fraction
    message: Message
    origin: Origin
    is_heading: bool = False


def recorded_seed(entries: list[Entry]) -> tuple[int | None, list[Entry]]:
    """Split the seed from the other entries, since it must be set before the scores load."""
    match entries[:1]:
        case [Entry(0, Message("/ITL", ("seed", int(seed))), _, True)] if 0 <= seed <= LARGEST_SEED:
            return seed, entries[1:]
    return None, entries


def format_entry(instant: Fraction, message: Message, origin: Origin | None = None) -> str:
    entry: dict[str, Any] = {"t": float(instant), "address": message.address, "args": flatten(message.args)}
    if message.to:
        entry["to"] = str(message.to)
    if origin and origin.confined:
        entry["from"] = origin.host
    if origin and origin.folders:
        entry["folder"] = str(origin.folders[0])
    # A recording is in ASCII, so that a line which is cut off inside a letter cannot spoil its encoding.
    return json.dumps(entry, ensure_ascii=origin is not None) + "\n"


def parse_log(text: str, file: str) -> Iterator[Entry | Problem]:
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            yield _entry(json.loads(line), Location(file, number, 1))
        except json.JSONDecodeError as error:
            hint = typographic_hint(line[max(error.pos - 2, 0) : error.pos + 1])
            is_cut = number == len(lines) and line.startswith('{"t": ') and not line.rstrip().endswith("]}")
            cause = "the log was cut off in this line" if is_cut else f"this is not JSON: {error.msg}{hint}"
            yield Problem(cause, Location(file, number, error.colno), is_warning=is_cut)
        except RecursionError:
            yield Problem("this nests too deep", Location(file, number, 1))
        except ValueError as error:
            yield Problem(str(error), Location(file, number, 1))


def _entry(fields: Any, where: Location) -> Entry:
    if not isinstance(fields, dict):
        raise ValueError('a line is an object such as {"t": 1.25, "address": "/ITL/scene/a", "args": []}')
    if fields.get("format", FORMAT) != FORMAT:
        raise ValueError(f"this is log format {fields['format']}, and this pyscore reads format {FORMAT}")
    instant, address, args = fields.get("t"), fields.get("address"), fields.get("args", [])
    if not _is_number(instant) or instant < 0:
        raise ValueError('"t" must be a number of seconds, from 0 up')
    if not isinstance(address, str):
        raise ValueError('"address" must be a string')
    if not isinstance(args, list) or not all(isinstance(arg, str) or _is_number(arg) for arg in args):
        raise ValueError('"args" must be a list of strings and finite numbers')
    if not isinstance(folder := fields.get("folder", ""), str):
        raise ValueError('"folder" must be a string')
    folders = (Path(folder),) if folder else ()
    origin = Origin(str(fields.get("from", LOOPBACK)), confined="from" in fields, folders=folders)
    return Entry(exact(instant), Message(address, tuple(args), where=where), origin, "format" in fields)


def _is_number(value: Any) -> TypeGuard[float]:
    return type(value) in (int, float) and abs(value) < 1e300


class Recorder:
    """Writes each input as it arrives, so that a crash loses none."""

    def __init__(self, path: Path, complain: Callable[[str], None]) -> None:
        self._path, self._complain = path, complain
        self._file: TextIO | None = None

    def open(self, seed: int) -> None:
        """Call once the service is sure to start, so that a failed start leaves no file."""
        path = self._path
        try:
            self._file = path.open("x", buffering=1, encoding="utf-8")
        except FileExistsError:
            raise CannotStart(f"{path} exists, and a recording is never overwritten") from None
        except OSError as error:
            raise CannotStart(f"cannot record to {path}: {error.strerror}") from None
        self._write(
            json.dumps({"format": FORMAT, "t": 0.0, "address": "/ITL", "args": ["seed", seed]}) + "\n"
        )

    def write(self, instant: Fraction, message: Message, origin: Origin) -> None:
        self._write(format_entry(instant, message, origin))

    def close(self) -> None:
        file, self._file = self._file, None
        if file:
            with contextlib.suppress(OSError):  # `write` has reported the error
                file.close()

    def _write(self, line: str) -> None:
        if not self._file:
            return
        try:
            self._file.write(line)
        except OSError as error:
            self._complain(f"recording has stopped, and the score plays on: {self._path}: {error.strerror}")
            self.close()
