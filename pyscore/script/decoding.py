"""Bytes of a text file to text. Every text format that we read comes through here."""

import codecs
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
