"""Splits lines of ABC music into tokens, and tells lines of prose from lines of music."""

import re
from collections.abc import Container, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from pyscore.notation.abc.book import Line, Warn
from pyscore.notation.engraving import Remark

ACCIDENTAL = r"\^\^|__|=|[_^](?:(?:[1-9]\d?)?/(?:[1-9]\d{0,2})?)?"
_LENGTH = r"\d{0,3}/{0,6}\d{0,3}"
_NOTE = rf"({ACCIDENTAL})?([A-Ga-g])([,']*)({_LENGTH})"
_QUOTED = r'"(?:\\"|[^"])*"'
NOTE = re.compile(rf"{_NOTE}(?:\.?(-))?")
MARK = re.compile(rf"{_QUOTED}|![^!]*!|\+[^+]*\+")
_TOKENS = {
    "field": r"\[[A-Za-z]:[^\]]{0,999}\]",
    "ending": r"(?:\[|(?<=\|)|(?<=\|\])|(?<=::))[1-9]\d?(?:[,-]\d{1,2})*(?![\d/])(?:\.(?=\s))?",
    "bar": r"\[\|\]|\.\||(?::+ ?)?\[?\|(?:\[?\|(?!\])|\|)*\]?(?::+| :+(?![:|\]]| \|))?|::+|:\]",
    "chord": rf'\[(?:"[^"\]|]*"|[^\[\]|"])*\]{_LENGTH}',
    "old_chord": rf"\+(?![fp]+\+)(?:{_NOTE}){{2,12}}\+",
    "note": _NOTE,
    "rest": rf"[zx]{_LENGTH}",
    "silent_bars": r"[ZX](?:[1-9]\d{0,2})?",
    "graces": r"\{[^{}|]*\}",
    "tuplet": r"\([1-9]\d?(?::(?!:?\|)\d{0,2}){0,2}",
    "quoted": _QUOTED,
    "long_overlay": r"\(&|&\)|&&+",
    "sign": r"\.?(?:-|\)|\((?!\d)[,']?)|[&$]|\s+",
    "decoration": r"![^!\s|]+!|![A-Za-z.]+ [a-z]*[h-w][A-Za-z. ]*!|\+[^+\s|]+\+|[.~H-Wh-w]",
    "broken": r"<{1,3}|>{1,3}",
    "nothing": rf"y{_LENGTH}(?:\.\d+)?|[`\\!*#;?@]",
    "stray": r"\d+|.",
}
_TOKEN = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _TOKENS.items()))


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    column: int


def read_tokens(lines: Sequence[Line], warn: Warn) -> Iterator[Token]:
    """Reads consecutive lines together, because mail programs wrap lines anywhere, even inside a note."""
    column = 0
    for line, following in pairwise([*lines, Line(0, "")]):
        text, after = line.text.removesuffix("\\"), following.text.removesuffix("\\")
        joined = text + after
        while column < len(text):
            token = _match(text, column)
            # Mail programs also end a wrapped line with an =, which is not a natural sign.
            is_open = token.lastgroup == "stray" and token[0] != "="
            is_open = is_open and (token[0] != '"' or after.count('"') % 2 == 1)
            is_cut = token.end() == len(text) and after and _match(after, 0).lastgroup == "stray"
            if is_open or is_cut:
                longer = _match(joined, column)
                if longer.end() > len(text) and longer.lastgroup != "stray":
                    token = longer
                    warn(
                        Remark(
                            "this line is wrapped inside a note or a sign, and is joined to the next",
                            line.number,
                            column + 1,
                        )
                    )
            yield Token(token.lastgroup or "", token[0], line.number, column + 1)
            column = token.end()
        if column == len(line.text):
            yield Token("sign", " ", line.number, column + 1)
        column -= len(text)


def is_words(text: str, shorthands: Container[str], *, in_header: bool) -> bool:
    """Whether a line is prose, such as the wrapped end of a field. In a header, only clean bars are music."""
    tokens = list(_TOKEN.finditer(text))
    unknown = sum(
        token.lastgroup == "decoration" and token[0].isalpha() and token[0] not in shorthands
        for token in tokens
    )
    kinds = [token.lastgroup for token in tokens]
    if in_header:
        return bool(unknown) or "stray" in kinds or "bar" not in kinds
    return "bar" not in kinds and unknown >= 2 and 2 * unknown > kinds.count("note")


def alter_of(accidental: str) -> float:
    """The alteration in semitones. A fraction after the sign is a fraction of a semitone."""
    above, slash, below = accidental.lstrip("^_=").partition("/")
    size = min(Fraction(int(above or 1), int(below or 2)), Fraction(2)) if slash else len(accidental)
    return float(size) * {"^": 1, "=": 0, "_": -1}[accidental[0]] or 0


def octave_of(letter: str, marks: str) -> int:
    return 4 + letter.islower() + marks.count("'") - marks.count(",")


def _match(text: str, column: int) -> re.Match[str]:
    token = _TOKEN.match(text, column)
    assert token
    return token
