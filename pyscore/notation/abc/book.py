"""The lines of one tune, out of an ABC file that may hold many."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pyscore.notation.engraving import NotationError, Remark

_BLOCK = re.compile(r"\s*(?:%%|I:) *begin(\w+)")
_TUNE_START = re.compile(r"\s*X:(?![|:])\s*(?:0*(\d{1,9}))?")
_MOST_LISTED = 12

Warn = Callable[[Remark], None]


class Line(NamedTuple):
    """A line without its comment. A %% directive is rewritten as the equivalent I: field."""

    number: int
    text: str


def read_book(text: str, tune: int, warn: Warn) -> tuple[list[Line], list[Line]]:
    """The file's header and one tune's lines. `tune` is an X: number, or else a position in the file."""
    lines = list(_lines(text, warn))
    starts = [index for index, line in enumerate(lines) if _TUNE_START.match(line.text)]
    if not starts and tune in (0, 1):
        return [], lines
    place = _place_of(tune, [lines[start] for start in starts])
    if not tune and len(starts) > 1:
        warn(Remark(f"only the first of {len(starts)} tunes is engraved", lines[starts[1]].number))
    return lines[: starts[0]], lines[starts[place] : [*starts, len(lines)][place + 1]]


def _lines(text: str, warn: Warn) -> Iterator[Line]:
    """Skips blocks of text, PostScript or SVG, and joins each +: line to the field before it."""
    lines = text.split("\n")
    last_ends = {
        found[1]: at for at, line in enumerate(lines) if (found := re.match(r"\s*(?:%%|I:) *end(\w+)", line))
    }
    kept: list[tuple[int, list[str]]] = []
    closing = None
    for at, line in enumerate(lines):
        if closing:
            closing = None if re.match(closing, line) else closing
            if line.strip() or closing:
                continue
        if block := _BLOCK.match(line):
            closing = rf"\s*(?:%%|I:) *end{block[1]}"
            if last_ends.get(block[1], 0) < at:
                closing = r"\s*$"
                warn(Remark(f"%%begin{block[1]} has no %%end{block[1]}, so it runs to a blank line", at + 1))
            continue
        plain = re.sub(r"(?<!\\)%.*", "", re.sub(r"^\s*%%", "I:", line)).rstrip()
        if plain.startswith("+:") and kept and kept[-1][1][0][1:2] == ":":
            kept[-1][1].append(plain[2:].strip())
        elif plain or not line.strip():
            kept.append((at + 1, [plain]))
    return (Line(number, " ".join(pieces)) for number, pieces in kept)


def _place_of(tune: int, starts: list[Line]) -> int:
    numbers = [found[1] for line in starts if (found := _TUNE_START.match(line.text))]
    if tune and str(tune) in numbers:
        return numbers.index(str(tune))
    if 0 <= tune <= len(starts):
        return max(tune - 1, 0)
    names = [f"X:{number or ''}" for number in numbers]
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED - 2 : -1] = ["…"]
    count = f"{len(starts)} tunes" if len(starts) > 1 else "one tune"
    raise NotationError(
        f"there is no tune {tune}; the file has {count}" + f": {', '.join(names)}" * bool(names)
    )
