"""The text of a map: pairs of a segment of the object and a segment of time."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from pyscore.mapping import Segment
from pyscore.script import comment_end
from pyscore.script.typography import CURLY_QUOTE, CURLY_QUOTES, DECIMAL_COMMA

_COMMENT = re.compile(r"(?:#|//|%)[^\n]*|/\*")
_VALUE = r"(?:[^\s()\[\],/]++|\s*+/\s*+)++"
_INTERVAL = rf"\[\s*({_VALUE})\s*,\s*({_VALUE})\s*\[\s*"
_PAIR = re.compile(rf"\s*(\()\s*{_INTERVAL}(?:{_INTERVAL})?\)\s*\(\s*{_INTERVAL}\)\s*")
_TOKEN = re.compile(rf"\s*([()\[\],]|{_VALUE}|\Z)")
_DIGITS = r"\d{1,15}"
_NUMBER = re.compile(rf"[+-]?(?:{_DIGITS}(\.\d{{0,30}})?|(\.\d{{1,30}}))([eE][+-]?\d{{1,2}})?", re.ASCII)
_RATIO = re.compile(rf"([+-]?{_DIGITS})\s*/\s*({_DIGITS})", re.ASCII)
_CLOCK_TIME = re.compile(rf"({_DIGITS}):({_DIGITS}):({_DIGITS})", re.ASCII)
_CENTS_PER_WHOLE_NOTE = 400  # A second counts as a quarter note.

_Number = int | float | Fraction


class MapFault(Exception):
    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.cause, self.offset = cause, offset


class Entry(NamedTuple):
    place: Segment
    time: Segment
    offset: int  # The pair starts here in the text.


def read_map(text: str) -> list[Entry]:
    """A coordinate is a float if it has a dot, and otherwise an int. Raises `MapFault`."""
    text = _without_comments(text).rstrip()
    if not text:
        raise MapFault("it has no segments", 0)
    coordinate, date = cache(_coordinate), cache(_date)  # Most values stand in several pairs.
    entries, position = [], 0
    while position < len(text):
        found = _PAIR.match(text, position)
        if not found:
            raise _fault_in_pair(text, position)
        _, left, right, top, bottom, start, end = found.groups()
        try:
            across = coordinate(left), coordinate(right)
            place = Segment(across, (coordinate(top), coordinate(bottom))) if top else Segment(across)
            time = Segment((date(start), date(end)))
        except ValueError:
            raise _fault_in_pair(text, position) from None
        if place.is_empty or time.is_empty:
            raise _fault_in_pair(text, position)
        entries.append(Entry(place, time, found.start(1)))
        position = found.end()
    return entries


def spell_map(pairs: Iterable[tuple[Segment, Segment]], spell: Callable[[Any], str] = "{:.9g}".format) -> str:
    """Write a map as INScore answers `get map`, unless `spell` writes the coordinates another way."""
    lines = []
    for place, time in pairs:
        sides = " ".join(f"[{spell(start)}, {spell(end)}[" for start, end in place)
        start, end = ("{}/{}".format(*date.as_integer_ratio()) for date in time[0])
        lines.append(f"( {sides} ) ( [{start}, {end}[ ) \n")
    return "".join(lines)


def _fault_in_pair(text: str, position: int) -> MapFault:
    reader = _Reader(text, position)
    start = reader.offset
    try:
        reader.segment(_coordinate)
        reader.segment(_date)
    except MapFault as fault:
        return fault
    return MapFault("a pair has a place of one or two intervals, and then a time of one", start)


class _Reader:
    """Goes through a faulty pair word by word, to say what is wrong with it."""

    def __init__(self, text: str, position: int) -> None:
        self._tokens = ((found[1], found.start(1)) for found in _TOKEN.finditer(text, position))
        self.token, self.offset = next(self._tokens)

    def segment(self, read: Callable[[str], _Number]) -> None:
        self._expect("(")
        self._interval(read)
        while self.token == "[":
            self._interval(read)
        self._expect(")")

    def _interval(self, read: Callable[[str], _Number]) -> None:
        offset = self.offset
        self._expect("[")
        start = self._number(read)
        self._expect(",")
        end = self._number(read)
        self._expect("[", "an interval is written [start, end[")
        if start >= end:
            raise MapFault(f"[{start}, {end}[ must end after it starts", offset)

    def _number(self, read: Callable[[str], _Number]) -> _Number:
        try:
            number = read(self.token)
        except ValueError as error:
            raise MapFault(f"{error} is expected, not {self._found()}", self.offset) from None
        self.token, self.offset = next(self._tokens)
        return number

    def _expect(self, mark: str, hint: str = "") -> None:
        if self.token != mark:
            hint = CURLY_QUOTES if CURLY_QUOTE.search(self.token) else hint
            hint = DECIMAL_COMMA if self.token == "," else hint
            raise MapFault(f"'{mark}' is expected, not {self._found()}{hint and '; '}{hint}", self.offset)
        self.token, self.offset = next(self._tokens)

    def _found(self) -> str:
        return f"'{self.token[:30]}'" if self.token else "the end"


def _without_comments(text: str) -> str:
    """Blanks replace the comments, so that offsets stay the same."""
    parts: list[str] = []
    position = 0
    while found := _COMMENT.search(text, position):
        end = comment_end(text, found.start(), "/*", "*/") if found[0] == "/*" else found.end()
        if end is None:
            raise MapFault("this comment is never closed", found.start())
        parts += (text[position : found.start()], " " * (end - found.start()))
        position = end
    return "".join([*parts, text[position:]])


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
