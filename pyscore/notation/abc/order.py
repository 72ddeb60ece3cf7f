"""The order of parts in a P: field, as ranges of bars."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.translation import read_passes

_MOST_PARTS = 1000


class Label(NamedTuple):
    name: str
    bar: int


def read_order(value: str) -> str | None:
    """Expands an order, so A(BC)2 gives ABCBC. None if the value is not an order, or is too long."""
    groups: list[list[str]] = [[]]
    size = 0
    for token in re.findall(r"\d{1,4}|[^\s.,+-]", value):
        if token == "(":
            groups.append([])
        elif token == ")" and len(groups) > 1:
            inner = "".join(groups.pop())
            groups[-1].append(inner)
        elif token.isdecimal() and groups[-1]:
            size += len(groups[-1][-1]) * (int(token) - 1)
            groups[-1][-1] *= int(token)
        elif "A" <= token <= "Z":
            size += 1
            groups[-1].append(token)
        else:
            return None
        if size > _MOST_PARTS:
            return None
    return "".join(groups[0]) if len(groups) == 1 else None


def bars_in_order(
    order: str, labels: Sequence[Label], bars: Sequence[Element], warn: Callable[[str], None]
) -> tuple[range, ...]:
    """The ranges of bars to play. The result is empty if the tune is to be played as written."""
    # A label such as Chorus stands for C, unless a part has that letter alone.
    letters = set(order) - {label.name for label in labels}
    starts = [label for label in labels if re.match(r"[A-Z]\b", label.name) or label.name[0] in letters]
    starts = sorted((label for label in starts if label.bar < len(bars)), key=lambda label: label.bar)
    parts: dict[str, range] = {}
    for label, following in pairwise([*starts, Label("", len(bars))]):
        parts.setdefault(label.name[0], range(label.bar, following.bar))
    for letter in sorted(set(order) - set(parts)):
        warn(f"P: names a part {letter}, but the tune has no P:{letter}")
    if not set(order) & set(parts):
        return ()
    played = [range(starts[0].bar)]
    for letter, run in groupby(order):
        part, times = parts.get(letter, range(0)), len(list(run))
        played += [part] * (1 if _has_an_ending_each_time(bars[part.start : part.stop], times) else times)
    return tuple(filter(None, played))


def _has_an_ending_each_time(bars: Sequence[Element], times: int) -> bool:
    """In the standard, P:A4 plays a part with four endings and no opening repeat sign four times in all."""
    marks = [mark for bar in bars for mark in bar.iterfind("barline/*")]
    passes = [number for mark in marks for number in read_passes(mark.get("number", ""))]
    return max(passes, default=0) == times > 2 and all(mark.get("direction") != "forward" for mark in marks)
