"""What every text format needs: decoding, line numbers, nested comments and safe printing."""

import codecs
import re
from bisect import bisect_right
from typing import NamedTuple

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LEGACY = {"cp1252": "Latin-1 (Windows-1252)", "mac_roman": "Mac Roman"}

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class UnreadableText(ValueError):
    pass


class DecodedText(NamedTuple):
    text: str
    warning: str = ""  # set when the encoding was a guess
    line: int = 1  # where the guess first matters


def decode_text(data: bytes) -> DecodedText:
    """Decode, and turn every line end into a newline."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return DecodedText(_normalised(data.decode(marked or "utf-8")))
    except UnicodeDecodeError as error:
        if marked:
            raise UnreadableText(f"it starts as {marked.removesuffix('-sig')}, but is not") from None
        line = len((data[: error.start] + b".").splitlines())
    patched = data.decode("utf-8", "replace")
    if patched.count("\ufffd") * 2 <= sum(not letter.isascii() for letter in patched):
        return DecodedText(_normalised(patched), "this is UTF-8 but for stray bytes, shown as \ufffd", line)
    encoding = max(_LEGACY, key=lambda name: _lower_case_letters(data.decode(name, "replace")))
    warning = f"this is not UTF-8, so it was read as {_LEGACY[encoding]}; save it as UTF-8 to be sure"
    return DecodedText(_normalised(data.decode(encoding, "replace")), warning, line)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) * 2 > len(odd) and not even.count(0):
        return "utf-16-le"
    if even.count(0) * 2 > len(even) and not odd.count(0):
        return "utf-16-be"
    return None


def _lower_case_letters(text: str) -> int:
    """Accents mostly fall on lower-case letters, which the wrong code page turns into capitals or signs."""
    return sum(letter.islower() and "\xdf" <= letter <= "\xff" for letter in text)


def _normalised(text: str) -> str:
    if "\0" in text:
        raise UnreadableText("it is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def comment_end(text: str, start: int, opening: str = "(*", closing: str = "*)") -> int | None:
    """The offset after the comment that opens at `start`. None if it is never closed."""
    depth = 0
    for edge in re.compile(f"{re.escape(opening)}|{re.escape(closing)}").finditer(text, start):
        depth += 1 if edge[0] == opening else -1
        if not depth:
            return edge.end()
    return None


class LineIndex:
    """Finds the line and the column of an offset in a text. Both count from 1, and a newline ends a line."""

    def __init__(self, text: str) -> None:
        self.starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self.starts, offset)
        return line, offset - self.starts[line - 1] + 1


def printable(text: str) -> str:
    """Escapes control characters, so that text from a packet or a file cannot steer the terminal."""
    return _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)
