"""The text of a map: pairs of a segment of the object and a segment of time."""

import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from pyscore.mapping import Segment

_TOKEN = re.compile(r"(?:\s+|(?:#|//|%)[^\n]*)*+(/\*|[()\[\],]|(?:[^\s()\[\],#%/]|\s*/(?![*/])\s*)+|\Z)")
_COMMENT_MARK = re.compile(r"/\*|\*/")
_DIGITS = r"\d{1,15}"
_NUMBER = re.compile(rf"[+-]?(?:{_DIGITS}(\.\d{{0,30}})?|(\.\d{{1,30}}))([eE][+-]?\d{{1,2}})?", re.ASCII)
_RATIO = re.compile(rf"([+-]?{_DIGITS})\s*/\s*({_DIGITS})", re.ASCII)
_CLOCK_TIME = re.compile(rf"({_DIGITS}):({_DIGITS}):({_DIGITS})", re.ASCII)
_CENTS_PER_WHOLE_NOTE = 400  # a second counts as a quarter note

_Number = int | float | Fraction


class MapFault(Exception):
    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.cause, self.offset = cause, offset


class Entry(NamedTuple):
    place: Segment
    time: Segment
    offset: int  # in the text


def read_map(text: str) -> list[Entry]:
    """A coordinate is a float if it has a dot, and otherwise an int. Raises `MapFault`."""
    reader, entries = _Reader(text), []
    while reader.token:
        offset = reader.offset
        place, time = reader.segment(_coordinate), reader.segment(_date)
        if len(time) > 1:
            raise MapFault("the second segment of a pair is its time, which has one interval", offset)
        entries.append(Entry(place, time, offset))
    if not entries:
        raise MapFault("it has no segments", 0)
    return entries


def spell_map(pairs: Iterable[tuple[Segment, Segment]]) -> str:
    """As INScore answers `get map`."""
    lines = []
    for place, time in pairs:
        sides = " ".join(f"[{start:.9g}, {end:.9g}[" for start, end in place)
        start, end = ("{}/{}".format(*date.as_integer_ratio()) for date in time[0])
        lines.append(f"( {sides} ) ( [{start}, {end}[ ) \n")
    return "".join(lines)


def line_and_column(text: str, offset: int) -> tuple[int, int]:
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)


class _Reader:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self.token, self.offset = next(self._tokens)

    def segment(self, read: Callable[[str], _Number]) -> Segment:
        self._expect("(")
        intervals = [self._interval(read)]
        while self.token == "[":
            intervals.append(self._interval(read))
        self._expect(")")
        return Segment(*intervals)

    def _interval(self, read: Callable[[str], _Number]) -> tuple[_Number, _Number]:
        offset = self.offset
        self._expect("[")
        start = self._number(read)
        self._expect(",")
        end = self._number(read)
        self._expect("[", "an interval is written [start, end[")
        if start >= end:
            raise MapFault(f"[{start}, {end}[ must end after it starts", offset)
        return start, end

    def _number(self, read: Callable[[str], _Number]) -> _Number:
        try:
            number = read(self.token)
        except ValueError as error:
            raise MapFault(f"{error} is expected, not {self._found()}", self.offset) from None
        self.token, self.offset = next(self._tokens)
        return number

    def _expect(self, mark: str, hint: str = "") -> None:
        if self.token != mark:
            raise MapFault(f"'{mark}' is expected, not {self._found()}{hint and '; '}{hint}", self.offset)
        self.token, self.offset = next(self._tokens)

    def _found(self) -> str:
        return f"'{self.token[:30]}'" if self.token else "the end"


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    position = 0
    while found := _TOKEN.match(text, position):
        position = found.end()
        if found[1] == "/*":
            position = _after_comment(text, found.start(1))
        else:
            yield found[1], found.start(1)


def _after_comment(text: str, start: int) -> int:
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    raise MapFault("this comment is never closed", start)


def _coordinate(token: str) -> _Number:
    if not (found := _NUMBER.fullmatch(token)):
        raise ValueError("a number")
    return float(token) if found.lastindex else int(token)


def _date(token: str) -> Fraction:
    if (found := _RATIO.fullmatch(token)) and int(found[2]):
        return Fraction(int(found[1]), int(found[2]))
    if found := _CLOCK_TIME.fullmatch(token):
        minutes, seconds, cents = map(int, found.groups())
        return Fraction((minutes * 60 + seconds) * 100 + cents, _CENTS_PER_WHOLE_NOTE)
    if _NUMBER.fullmatch(token):
        return Fraction(token)
    raise ValueError("a date such as 3/4, or minutes:seconds:hundredths,")
