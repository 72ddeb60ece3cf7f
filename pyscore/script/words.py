"""A message from the atoms of a Pd or Max patch, which knows no integers, quotes or brackets."""

import math
import re
from collections import deque
from collections.abc import Iterator, Sequence

from pyscore.script.lists import looks_like_address
from pyscore.script.message import Atom, Message, as_typed, is_float32, split_address

_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?", re.ASCII)
_FORCED_FLOAT = re.compile(rf"({_NUMBER.pattern})f|([+-]?\d+\.)", re.ASCII)
_BLANK = re.compile(r"\s")
_QUOTES = ("'", '"')
_LIST_MARKS = "),"
_TAKES_MESSAGES = ("watch", "watch+", "eval", "on", "require")
_TEXT_TYPES = (
    "txt",
    "gmn",
    "gmnstream",
    "abc",
    "mei",
    "musicxml",
    "svg",
    "html",
    "pianoroll",
    "pianorollstream",
)


def read_words(atoms: Sequence[Atom]) -> Message:
    """Lists come out flat, as they travel in OSC. Raises ValueError with the cause."""
    words = [atom if isinstance(atom, str) else _typed(atom) for atom in atoms]
    if not words or not looks_like_address(words[0]):
        raise ValueError(
            f"a message starts with an address such as /ITL/scene/a, not with '{spell(words[:1])}'"
        )
    address, to = split_address(str(words[0]))
    args = words[1:]
    start = _start_of_text(args)
    if start and args[start:] and not _is_quoted(args[start:]):
        return Message(address, (*args[:start], spell(args[start:])), to)
    has_lists = bool(args) and args[0] in _TAKES_MESSAGES
    return Message(address, tuple(_arguments(deque(args), has_lists)), to)


def spell(words: Sequence[Atom]) -> str:
    return " ".join(map(str, words))


def _typed(number: float) -> int | float:
    if not math.isfinite(number):
        raise ValueError(f"{number} is not a usable number")
    if number == int(number) and abs(number) < 2**31:
        return int(number)
    return as_typed(number) if is_float32(number) else number


def _start_of_text(args: Sequence[Atom]) -> int:
    """The index of the first word of a free text, such as the music of `set gmn`; 0 for no such text."""
    match args:
        case ["set", kind, *_] if kind in _TEXT_TYPES:
            return 2
        case ["write" | "read" | "run", *_]:
            return 1
    return 0


def _is_single_word(word: Atom) -> bool:
    """Whether the patch split this word from a line. A symbol that holds a blank is literal text."""
    return isinstance(word, str) and not _BLANK.search(word)


def _is_quoted(words: Sequence[Atom]) -> bool:
    rest = deque(words[1:])
    return _is_single_word(words[0]) and _string(str(words[0]), rest, "") is not None and not rest


def _arguments(words: deque[Atom], has_lists: bool) -> Iterator[Atom]:
    depth = 0
    while words:
        word = words.popleft()
        if not isinstance(word, str) or not _is_single_word(word):
            yield word
            continue
        if has_lists and word.startswith("("):
            depth += 1
            yield "("
            words.extendleft([word[1:]] if word[1:] else [])
            continue
        endings = _LIST_MARKS if depth else ""
        if quoted := _string(word, words, endings):
            text, marks = quoted
            yield text
        else:
            bare = word.rstrip(endings)
            marks = word[len(bare) :]
            yield from [_value(bare, was_joined=bool(marks))] if bare or not marks else []
        depth -= min(depth, marks.count(")"))
        yield from marks


def _string(first: str, words: deque[Atom], endings: str) -> tuple[str, str] | None:
    """The quoted text that starts with `first`, and the marks after it. An unclosed quote gives None."""
    if not first.startswith(_QUOTES):
        return None
    taken: list[str] = []
    for word in (first[1:], *map(str, words)):
        bare = word.rstrip(endings)
        if bare.endswith(first[0]):
            for _ in taken:
                words.popleft()
            return " ".join([*taken, bare[:-1]]), word[len(bare) :]
        taken.append(word)
    return None


def _value(word: str, *, was_joined: bool) -> Atom:
    """A number that touched a bracket or a comma arrives as a symbol, and is converted back."""
    if forced := _FORCED_FLOAT.fullmatch(word):
        return float(_typed(float(forced[1] or forced[2])))
    return _typed(float(word)) if was_joined and _NUMBER.fullmatch(word) else word
