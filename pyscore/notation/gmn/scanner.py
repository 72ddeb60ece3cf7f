"""GMN text to tokens, with comments left out and variables expanded."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pyscore.notation.engraving import NotationError
from pyscore.notation.gmn.source import MAX_DEPTH, MAX_EXPANSION, MAX_TOKENS, Source
from pyscore.script import comment_end
from pyscore.script.typography import CURLY_QUOTE, CURLY_QUOTES

END = "end"

_COMMON = r"""
    (?P<blank>[\s\ufeff]+|%[^\r\n]*) | (?P<comment>\(\*) | (?P<variable>\$[A-Za-z_]\w*)
  | (?P<string>"(?:[^"\\]|\\[\s\S])*+"|'(?:[^'\\]|\\[\s\S])*+')
"""
_MUSIC = re.compile(
    _COMMON
    + r"""
  | (?P<fret>s[1-6]:(?:\\[: ]|[^:\\\n])*+:)
  | (?P<name>empty|[cdfga]is|sol|do|re|m[ie]|fa|la|[st]i|[a-h_]) | (?P<accidentals>[\#&]+)
  | (?P<number>[-+]?\d+) | (?P<dots>\.+) | (?P<tag>\\[A-Za-z_]\w*)
  | (?P<mark>ms|<<|>>|[][{}()<,|*/:\xa0])
    """,
    re.VERBOSE | re.ASCII,
)
_VALUES = re.compile(
    _COMMON + r"| (?P<number>[-+]?(?:\d*\.\d+|\d+\.?)) | (?P<word>[A-Za-z_]\w*) | (?P<mark>[][{>,=;\xa0])",
    re.VERBOSE | re.ASCII,
)
_ESCAPE = re.compile(r"""\\([\\n"'; :])""")
_HALF_WRITTEN = re.compile(
    r"""(?:m|mp|mpt|[irlst]|so|s[1-6](?::[^:\n]*\n?)?|[-+]?\.?|[\\$(>]|["'][\s\S]*)\Z"""
)


class Token(NamedTuple):
    """The kind of a punctuation mark is the mark itself."""

    kind: str
    text: str
    place: int


def scan(source: Source, *, unfinished: bool) -> list[Token]:
    """The tokens of the score, after its declarations. The last token is of kind END."""
    is_bare = unfinished and _opens_with_music(source.text)
    tokens = _split(source, source.text, in_music=is_bare, unfinished=unfinished)
    if is_bare:
        tokens.insert(0, Token("[", "[", 0))
    variables = _Variables(source)
    start = variables.declare(tokens, unfinished=unfinished)
    return [*variables.expanded(tokens[start:]), Token(END, "", len(source.text))]


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: "\n" if found[1] == "n" else found[1], text)


def _opens_with_music(text: str) -> bool:
    """A stream may leave out its opening bracket."""
    place: int | None = 0
    while place is not None and (found := _MUSIC.match(text, place)):
        if found.lastgroup not in ("blank", "comment") and found[0] != "\xa0":
            return found.lastgroup != "variable" and found[0] not in ("[", "{") and text[place:] != "("
        place = comment_end(text, place) if found.lastgroup == "comment" else found.end()
    return place is not None and text[place:] not in ("", "$")


def _split(source: Source, text: str, *, in_music: bool, unfinished: bool = False) -> list[Token]:
    tokens: list[Token] = []
    pattern, place = _MUSIC if in_music else _VALUES, 0
    while place < len(text):
        found = pattern.match(text, place)
        if not found or (unfinished and place == len(text) - 1 and found[0] == "("):  # it may open a comment
            if unfinished and _HALF_WRITTEN.match(text, place):
                in_empty = text.startswith("em", place - 1) and tokens[-1].text == "e"
                return tokens[:-1] if in_empty else tokens
            raise source.error(_stray(text, place), place)
        kind, word, end = found.lastgroup or "", found[0], found.end()
        if kind == "comment":
            closed = comment_end(text, place)
            if closed is None and unfinished:
                break
            if closed is None:
                raise source.error("this comment has no closing '*)'", place)
            end = closed
        elif kind == "string":
            tokens.append(Token(kind, unescaped(word[1:-1]), place))
        elif kind != "blank" and word != "\xa0":
            tokens.append(Token(word if kind == "mark" else kind, word, place))
            if kind == "mark" and word in ("<", ">", "[", "{"):
                pattern = _VALUES if word == "<" else _MUSIC
        if len(tokens) > MAX_TOKENS:
            raise source.error(f"this text has more than {MAX_TOKENS:,} symbols", place)
        place = end
    return tokens


def _stray(text: str, place: int) -> str:
    character = text[place]
    if character in "\"'":
        return "this string has no closing quote"
    if CURLY_QUOTE.match(character):
        return CURLY_QUOTES
    if character == "\\":
        return "a tag needs a name after its backslash"
    if character.isalpha():
        return f"{character!r} is not the name of a note"
    return f"{character!r} has no meaning here"


class _Variables:
    """A variable is a value among a tag's parameters, and a piece of GMN text anywhere else."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._values: dict[str, Token] = {}
        self._expansions: dict[str, list[Token]] = {}
        self._expanding: list[str] = []
        self._room = MAX_EXPANSION

    def declare(self, tokens: list[Token], *, unfinished: bool) -> int:
        """Read the declarations, and give the index of the token after them."""
        index = 0
        while index < len(tokens) and tokens[index].kind == "variable":
            name, *rest = tokens[index : index + 4]
            if unfinished and len(rest) < 3:
                return len(tokens)
            if [token.kind for token in rest] not in (["=", "string", ";"], ["=", "number", ";"]):
                raise self._source.error(f'a variable is declared as {name.text} = "value";', name.place)
            self._values[name.text] = rest[1]
            index += 4
        if unfinished and tokens and self._is_cut_short(tokens[-1]):
            tokens.pop()
        return index

    def expanded(self, tokens: list[Token]) -> Iterator[Token]:
        in_parameters = False
        for token in tokens:
            if token.kind != "variable":
                in_parameters = token.kind == "<" or (in_parameters and token.kind != ">")
                yield token
            elif token.text not in self._values:
                raise self._source.error(f"the variable {token.text} is not declared", token.place)
            elif in_parameters:
                self._spend([self._values[token.text]], token)
                yield self._values[token.text]._replace(place=token.place)
            else:
                yield from (Token(kind, text, token.place) for kind, text, _ in self._expansion(token))

    def _is_cut_short(self, token: Token) -> bool:
        at_end = token.place + len(token.text) == len(self._source.text)
        return token.kind == "variable" and at_end and token.text not in self._values

    def _expansion(self, use: Token) -> list[Token]:
        name = use.text
        if name in self._expanding:
            raise self._source.error(f"the variable {name} contains itself", use.place)
        if len(self._expanding) > MAX_DEPTH:
            raise self._source.error(f"variables are nested more than {MAX_DEPTH} deep", use.place)
        if name not in self._expansions:
            self._expanding.append(name)
            self._expansions[name] = list(self.expanded(self._tokens_of(use)))
            self._expanding.pop()
        self._spend(self._expansions[name], use)
        return self._expansions[name]

    def _spend(self, tokens: list[Token], use: Token) -> None:
        self._room -= sum(len(token.text) for token in tokens)
        if self._room < 0:
            raise self._source.error(f"variables expand to more than {MAX_EXPANSION:,} characters", use.place)

    def _tokens_of(self, use: Token) -> list[Token]:
        try:
            tokens = _split(self._source, self._values[use.text].text, in_music=True)
        except NotationError as error:
            raise self._source.error(f"in {use.text}: {error.remark.cause}", use.place) from None
        return [token._replace(place=use.place) for token in tokens]
