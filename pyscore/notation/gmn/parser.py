"""GMN tokens to voices of notes, chords and tags. A note takes what it leaves out from the note before."""

import re
from fractions import Fraction
from typing import NamedTuple

from pyscore.notation.engraving import NotationError
from pyscore.notation.gmn.scanner import END, Token, scan
from pyscore.notation.gmn.source import MAX_DEPTH, MAX_DIGITS, MAX_LENGTH, MAX_OCTAVE, Source
from pyscore.notation.gmn.tags import UNITS, Amount, Argument, Value, split_name
from pyscore.script.typography import DECIMAL_COMMA

_DECIMAL_COMMA = re.compile(r"(?<=\d),\d")  # the parser would take this for a second parameter
_CLOSED = {">>": "chord", "]": "voice", ")": "range", "}": "chord"}


class WrittenNote(NamedTuple):
    """The name may be `_`, `empty` or a fret, as `s1:5:`."""

    name: str
    accidentals: int
    octave: int
    duration: Fraction
    dots: int
    place: int


class WrittenChord(NamedTuple):
    items: list["Item"]
    place: int


class WrittenTag(NamedTuple):
    name: str
    id: int | None
    arguments: list[Argument]
    range: list["Item"] | None
    place: int


Item = WrittenNote | WrittenChord | WrittenTag
_BEFORE_FIRST_NOTE = WrittenNote("c", 0, 1, Fraction(1, 4), 0, 0)


class _CutShortError(Exception):
    """An unfinished text has stopped where more was needed."""


def parse(source: Source, *, unfinished: bool = False) -> list[list[Item]]:
    return _Parser(source, unfinished).score()


def _from_milliseconds(milliseconds: int) -> Fraction:
    """A second is a quarter note. As in Guido, the value is halved until it fits to within 10 ms."""
    step, denominator = 1000, 4
    while milliseconds % step > 10:
        step, denominator = step // 2, denominator * 2
    return Fraction(milliseconds // step, denominator)


class _Parser:
    def __init__(self, source: Source, unfinished: bool) -> None:
        self._source = source
        self._unfinished = unfinished
        self._tokens = scan(source, unfinished=unfinished)[::-1]
        self._depth = 0
        self._last = _BEFORE_FIRST_NOTE
        self._in_angles = False  # the chord is written <<c e g>>, and needs no commas

    def score(self) -> list[list[Item]]:
        if self._has_stopped():
            return []
        if opening := self._take("{"):
            voices = self._voices(opening)
        else:
            voices = [self._voice("'[' or '{' to open the score")]
            while self._source.in_message and self._tokens[-1].kind in ("[", ","):
                self._take(",")
                if not self._has_stopped():
                    voices.append(self._voice())
        self._expect(END, "nothing after the end of the score")
        return voices

    def _take(self, kind: str) -> Token | None:
        return self._tokens.pop() if self._tokens[-1].kind == kind else None

    def _has_stopped(self) -> bool:
        return self._unfinished and self._tokens[-1].kind == END

    def _expect(self, kind: str, wanted: str) -> Token:
        if token := self._take(kind):
            return token
        if self._has_stopped():
            raise _CutShortError
        raise self._unexpected(wanted)

    def _unexpected(self, wanted: str) -> NotationError:
        token = self._tokens[-1]
        found = {END: "the end of the text", "string": "a string"}.get(token.kind, f"'{token.text[:20]}'")
        return self._source.error(f"expected {wanted}, not {found}", token.place)

    def _voices(self, opening: Token) -> list[list[Item]]:
        voices: list[list[Item]] = []
        while not (self._take("}") or self._has_stopped()):
            if self._tokens[-1].kind == END:
                raise self._source.error("this score has no closing '}'", opening.place)
            if voices:
                self._expect(",", "',' or '}' after a voice")
            if not self._has_stopped():
                voices.append(self._voice())
        return voices

    def _voice(self, wanted: str = "'[' to open a voice") -> list[Item]:
        self._last = _BEFORE_FIRST_NOTE
        return self._items(self._expect("[", wanted), "]")

    def _items(self, opening: Token, closing: str, *, in_chord: bool = False) -> list[Item]:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self._source.error(f"ranges are nested more than {MAX_DEPTH} deep", opening.place)
        items: list[Item] = []
        needs_comma = False
        while not (self._take(closing) or self._has_stopped()):
            kind = self._tokens[-1].kind
            if kind in ("name", "fret"):
                if needs_comma:
                    raise self._unexpected("',' between the notes of a chord")
                items.append(self._note())
                needs_comma = in_chord and not self._in_angles
            elif kind in ("tag", "|"):
                items += self._tag(in_chord)
            elif (kind == "{" or (kind == "<<" and self._source.in_message)) and not in_chord:
                items.append(self._chord())
            elif kind == "<" and self._unfinished and self._tokens[-2].kind == END:  # half of a <<
                self._tokens.pop()
            elif kind == "," and in_chord:
                self._tokens.pop()
                needs_comma = False
            elif kind == END or (kind == "]" or (kind == "}" and in_chord)):
                raise self._source.error(f"this {_CLOSED[closing]} has no closing '{closing}'", opening.place)
            else:
                raise self._unexpected(f"a note, a tag or '{closing}'")
        self._depth -= 1
        return items

    def _chord(self) -> WrittenChord:
        opening = self._tokens.pop()
        self._in_angles = opening.kind == "<<"
        return WrittenChord(
            self._items(opening, ">>" if self._in_angles else "}", in_chord=True), opening.place
        )

    def _note(self) -> WrittenNote:
        name = self._tokens.pop()
        accidentals, octave, duration = 0, self._last.octave, None
        try:
            if self._take("<"):  # a note may carry a number, which means nothing
                self._expect("number", "a number")
                self._expect(">", "'>'")
            if name.kind == "name" and name.text != "_":
                while signs := self._take("accidentals"):
                    accidentals += signs.text.count("#") - signs.text.count("&")
                octave = self._octave()
            duration = self._duration()
        except _CutShortError:
            pass
        dots = self._take("dots")
        if dots and len(dots.text) > 3:
            raise self._source.error("a note has three dots at most", dots.place)
        if duration and duration > MAX_LENGTH:
            raise self._source.error(f"this lasts more than {MAX_LENGTH:,} whole notes", name.place)
        dot_count = len(dots.text) if dots else 0
        if duration is None:
            duration, dot_count = self._last.duration, dot_count or self._last.dots
        self._last = WrittenNote(name.text, accidentals, octave, duration, dot_count, name.place)
        return self._last

    def _octave(self) -> int:
        token = self._take("number")
        if token and abs(self._integer(token)) > MAX_OCTAVE:
            raise self._source.error(f"there is no octave {token.text}", token.place)
        return int(token.text) if token else self._last.octave

    def _duration(self) -> Fraction | None:
        numerator = self._count("'*'") if self._take("*") else None
        if numerator is not None and self._take("ms"):
            return _from_milliseconds(numerator)
        if slash := self._take("/"):
            denominator = self._count("'/'")
            if not denominator:
                raise self._source.error("a duration cannot be divided by 0", slash.place)
            return Fraction(1 if numerator is None else numerator, denominator)
        return None if numerator is None else Fraction(numerator)

    def _count(self, after: str) -> int:
        token = self._expect("number", f"a number after {after}")
        if token.text.startswith("-"):
            raise self._source.error(f"the number after {after} cannot be negative", token.place)
        return self._integer(token)

    def _integer(self, token: Token) -> int:
        if len(token.text.partition(".")[0]) > MAX_DIGITS:
            raise self._source.error(f"this number has more than {MAX_DIGITS} digits", token.place)
        return int(token.text.partition(".")[0].rstrip("+-") or 0)

    def _tag(self, in_chord: bool) -> list[WrittenTag]:
        """Returns the tag in a list, which is empty if the text stops inside the tag."""
        token = self._tokens.pop()
        name = "bar" if token.kind == "|" else token.text[1:]
        try:
            number = self._count("':'") if self._take(":") else None
            arguments = self._arguments() if self._take("<") else []
        except _CutShortError:
            return []
        items = None
        if opening := self._take("("):
            items = self._items(opening, ")", in_chord=in_chord)
        elif self._has_stopped():
            kind, edge = split_name(name)
            if not kind or (
                kind.parameters and not (arguments or edge or name.lower().endswith(("bar", "end")))
            ):
                return []
            items = [] if kind.reach != "point" and not edge else None  # the tag's range may be yet to come
        return [WrittenTag(name, number, arguments, items, token.place)]

    def _arguments(self) -> list[Argument]:
        arguments: list[Argument] = []
        while not self._take(">"):
            if arguments:
                comma = self._expect(",", "',' or '>' after a parameter")
                if arguments[-1].name and _DECIMAL_COMMA.match(self._source.text, comma.place):
                    self._source.warn("decimal comma", DECIMAL_COMMA, comma.place)
            word = self._take("word")
            if word and not self._take("="):
                arguments.append(Argument("", word.text))
            else:
                arguments.append(Argument(word.text if word else "", self._value()))
        return arguments

    def _value(self) -> Value:
        if token := self._take("string") or self._take("word"):
            return token.text
        number = self._expect("number", "a number or a string")
        self._integer(number)
        unit = self._take("word")
        if unit and unit.text not in UNITS and not self._has_stopped():
            units = ", ".join(sorted(UNITS))
            raise self._source.error(f"'{unit.text[:20]}' is not a unit: they are {units}", unit.place)
        return Amount(float(number.text), unit.text if unit else "")
