"""Writing XML a line at a time, at any depth, with text and attributes escaped."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from pyscore.boxes.model import Extras, PieceError

Attributes = Mapping[str, object]  # an attribute whose value is None is left out

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# xml.sax can escape too, but importing it brings urllib into every one of our processes.
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_ATTRIBUTES = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
_DEEPEST_INDENT = 40
_NO_EXTRAS = Extras()


class Markup:
    def __init__(self, *prologue: str) -> None:
        self._lines = ['<?xml version="1.0" encoding="UTF-8"?>', *prologue]
        self._open: list[tuple[str, Extras]] = []

    def document(self) -> str:
        """Raises `PieceError` for a character that XML forbids, since such a file could not be read back."""
        for line in self._lines:
            if found := _NOT_IN_XML.search(line):
                raise PieceError(f"XML cannot hold the character {found[0]!r} in {line.strip()[:80]!r}")
        return "\n".join(self._lines) + "\n"

    def open(self, tag: str, attributes: Attributes | None = None, extras: Extras = _NO_EXTRAS) -> None:
        for comment in extras.comments:
            self._write(f"<!--{comment}-->")
        self._write(f"<{_tag(tag, {**(attributes or {}), **dict(extras.attributes)})}>")
        self._open.append((tag, extras))

    def close(self) -> None:
        for markup in self._open[-1][1].markup:
            self._write(markup)
        tag, _ = self._open.pop()
        start = self._lines[-1].lstrip()
        if re.fullmatch(rf"<{tag}( [^>]*)?(?<!/)>", start):
            self._lines[-1] = f"{self._lines[-1][:-1]}/>"
        else:
            self._write(f"</{tag}>")

    @contextmanager
    def element(
        self, tag: str, attributes: Attributes | None = None, extras: Extras = _NO_EXTRAS
    ) -> Iterator[None]:
        self.open(tag, attributes, extras)
        yield
        self.close()

    def leaf(self, tag: str, text: object = "", attributes: Attributes | None = None) -> None:
        start = _tag(tag, attributes or {})
        self._write(f"<{start}/>" if text == "" else f"<{start}>{str(text).translate(_IN_TEXT)}</{tag}>")

    def _write(self, line: str) -> None:
        self._lines.append("  " * min(len(self._open), _DEEPEST_INDENT) + line)


def _tag(name: str, attributes: Attributes) -> str:
    given = ((key, str(value)) for key, value in attributes.items() if value is not None)
    return " ".join([name, *(f'{key}="{value.translate(_IN_ATTRIBUTES)}"' for key, value in given)])
