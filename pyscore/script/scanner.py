"""A cursor over a script's text. What a character means depends on its place, so the parser drives it."""

import re
from bisect import bisect_right

from pyscore.script.comments import comment_end
from pyscore.script.message import Location, ScriptError

_STRING = r""""(?:\\"|[^"])*+"|'(?:\\'|[^'])*+'"""
STRING = re.compile(_STRING)
_QUOTED = 80  # characters
_SPACES = re.compile(r"\s*+")
_BLANK = re.compile(r"(?:\s+|#.*)*")
_BLANK_IN_LINE = re.compile(r"(?:[^\S\n]+|#.*)*")
JAVASCRIPT = re.compile(r"<\?(?s:.*?)(?:\?>|\Z)")
_END = re.compile(r"__END__\b|\Z")
# What may hide a semicolon, then what ends a statement.
_LANDMARK = re.compile(rf"{_STRING}|#.*|{JAVASCRIPT.pattern}|\(\*|;|\n|\b__END__\b|\Z")
_BRACKET_OR_QUESTION = re.compile(rf"{_STRING}|#.*|{JAVASCRIPT.pattern}|\(\*|[();]|\?(?=\s)")


class Scanner:
    """With `at`, the text was made there, and every place in it is that one."""

    def __init__(self, text: str, file: str, at: Location | None = None) -> None:
        self.text = text
        self.position = 0
        self._file, self._at = file, at
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def location(self, position: int | None = None) -> Location:
        return self._at or Location(self._file, *self._line_and_column(position))

    def error(self, cause: str, position: int | None = None) -> ScriptError:
        if self._at:
            line, column = self._line_and_column(position)
            start = self._line_starts[line - 1] + max(column - _QUOTED // 2, 0)
            quoted = self.text[start : start + _QUOTED].partition("\n")[0].strip()
            cause = f"{cause}, in the script that this makes: {quoted}"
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
        line_start = self.position - self._line_and_column(None)[1] + 1
        return bool(_SPACES.fullmatch(self.text, line_start, self.position))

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

    def asks_before_closing(self) -> bool:
        """Whether the bracket that is open here holds the `?` of a conditional."""
        position, depth = self.position, 0
        while depth >= 0 and (found := _BRACKET_OR_QUESTION.search(self.text, position)):
            if found[0] in ("?", ";") and not depth:
                return found[0] == "?"
            depth += (found[0] == "(") - (found[0] == ")")
            position = (
                (comment_end(self.text, found.start()) or len(self.text)) if found[0] == "(*" else found.end()
            )
            if found[0] == ";" and not self.text.startswith(")", position):  # as `$(/a get x;)` has
                break
        return False

    def _line_and_column(self, position: int | None) -> tuple[int, int]:
        position = self.position if position is None else position
        line = bisect_right(self._line_starts, position)
        return line, position - self._line_starts[line - 1] + 1

    def _skip_comment(self) -> bool:
        end = comment_end(self.text, self.position)
        self.position = end or len(self.text)
        return end is not None
