"""The form of an ABC tune: its bar lines, repeats and endings, and the order of parts in its P: field."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.musicxml.parts import add_barline, is_repeated
from pyscore.notation.translation import read_passes

_BAR_STYLES = {"||": "light-light", "|]": "light-heavy", "[|": "heavy-light", "[|]": "none", ".|": "dotted"}

_MOST_PARTS = 1000


@dataclass
class _Ending:
    passes: str
    start: int
    stop: int | None = None


@dataclass
class Repeats:
    """Each method takes the bars of the voice. The last of those bars is still empty."""

    _endings: list[_Ending] = field(default_factory=list)
    _times: int = 0  # how often the open repeat is played; 0 if no repeat is open
    _last_end: int = 0  # the bar after the last repeat or ending
    _section: int = 0  # the bar after the last double bar line that ends a section

    def add_bar_line(self, bars: Sequence[Element], text: str) -> None:
        text, here = text.replace(" ", ""), len(bars) - 1
        closing, opening = len(text) - len(text.lstrip(":")), len(text) - len(text.rstrip(":"))
        if not text.strip(":"):
            closing = opening = max(len(text) // 2, 1)
        if here and closing:
            times = str(max(closing + 1, self._times))
            add_barline(bars[-2], "right", "repeat", direction="backward", times=times)
            # A repeat with no opening sign goes back to a double bar line, so an opening sign goes there.
            if not self._times and self._last_end < self._section < here:
                add_barline(bars[self._section], "left", "repeat", direction="forward")
            self._times, self._last_end = 0, here
        elif here and text != "|" and not opening:
            add_barline(bars[-2], "right", "bar-style", _BAR_STYLES.get(text, "light-light"))
            # Before any repeat, a thin double bar line more often marks a phrase of the same section.
            if text == "|]" or (self._last_end and text not in ("[|]", ".|")):
                self._section = here
        if text not in ("|", ".|", "[|]"):
            self._close_ending(here)
        if opening:
            add_barline(bars[-1], "left", "repeat", direction="forward")
            self._times = opening + 1

    def start_ending(self, bars: Sequence[Element], passes: str) -> None:
        self._close_ending(len(bars) - 1)
        self._endings.append(_Ending(passes, len(bars) - 1))

    def finish(self, bars: Sequence[Element]) -> None:
        self._close_ending(len(bars) - 1)
        endings = [(each.passes, range(each.start, each.stop or 0)) for each in self._endings]
        endings = [(passes, span) for passes, span in endings if span]
        for index, (passes, span) in enumerate(endings):
            following, next_span = endings[index + 1] if index + 1 < len(endings) else ("1", range(0))
            runs_on = is_repeated(bars[span[-1]]) or next_span.start == span.stop
            if index and not is_first_ending(passes) and is_first_ending(following) and runs_on:
                # With no double bar line, the last ending would swallow the next repeat.
                span = span[: len(endings[index - 1][1])]
            how = "stop" if is_repeated(bars[span[-1]]) else "discontinue"
            add_barline(bars[span[0]], "left", "ending", passes, type="start", number=passes)
            add_barline(bars[span[-1]], "right", "ending", type=how, number=passes)

    def _close_ending(self, here: int) -> None:
        if self._endings and self._endings[-1].stop is None:
            self._endings[-1].stop = self._last_end = here


def is_first_ending(passes: str) -> bool:
    return 1 in read_passes(passes)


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
