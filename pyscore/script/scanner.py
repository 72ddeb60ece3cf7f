"""A cursor over a script's text. What a character means depends on its place, so the parser drives it."""

import re
from bisect import bisect_right

from pyscore.script.comments import comment_end
from pyscore.script.message import Location, ScriptError

_STRING = r""""(?:\\"|[^"])*+"|'(?:\\'|[^'])*+'"""
STRING = re.compile(_STRING)
_BLANK = re.compile(r"(?:\s+|#.*)*")
_BLANK_IN_LINE = re.compile(r"(?:[^\S\n]+|#.*)*")
_END = re.compile(r"__END__\b|\Z")
# What may hide a semicolon, then what ends a statement.
_LANDMARK = re.compile(rf"{_STRING}|#.*|<\?(?s:.*?)(?:\?>|\Z)|\(\*|;|\n|\b__END__\b|\Z")


class Scanner:
    def __init__(self, text: str, file: str) -> None:
        self.text = text
        self.position = 0
        self._file = file
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def location(self, position: int | None = None) -> Location:
        position = self.position if position is None else position
        line = bisect_right(self._line_starts, position)
        return Location(self._file, line, position - self._line_starts[line - 1] + 1)

    def error(self, cause: str, position: int | None = None) -> ScriptError:
        return ScriptError(self.location(position), cause)

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.position)
        if found:
            self.position = found.end()
        return found

    @property
    def character(self) -> str:
        return self.text[self.position : self.position + 1]

    def at_end(self) -> bool:
        return bool(self.peek(_END))

    def starts_line(self) -> bool:
        line_start = self.position - self.location().column + 1
        return not self.text[line_start : self.position].strip()

    def skip_blanks(self, *, newlines: bool = True) -> None:
        while self.take(_BLANK if newlines else _BLANK_IN_LINE) and self.text.startswith("(*", self.position):
            start = self.position
            if not self._skip_comment():
                raise self.error("this comment has no closing '*)'", start)

    def skip_past(self, terminator: str) -> bool:
        """Move past the next `terminator` outside strings and comments. False if the script ends first."""
        while found := _LANDMARK.search(self.text, self.position):
            if found[0] in ("", "__END__"):
                self.position = found.start()
                break
            self.position = found.end()
            if found[0] == terminator:
                return True
            if found[0] == "(*":
                self.position = found.start()
                self._skip_comment()
        return False

    def _skip_comment(self) -> bool:
        end = comment_end(self.text, self.position)
        self.position = end or len(self.text)
        return end is not None
