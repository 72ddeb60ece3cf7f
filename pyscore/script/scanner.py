"""A cursor over a script's text. A character's meaning depends on its context, so the parser drives."""

import re
from collections.abc import Iterator

from pyscore.script.lists import DEEPEST_NESTING
from pyscore.script.message import Location, ScriptError
from pyscore.script.text import LineIndex, comment_end

STRING = re.compile(r""""(?:\\"|[^"])*+"|'(?:\\'|[^'])*+'""")
_QUOTED = 80  # characters
_SPACES = re.compile(r"\s*+")
_BLANK = re.compile(r"(?:\s+|#.*)*")
_BLANK_IN_LINE = re.compile(r"(?:[^\S\n]+|#.*)*")
JAVASCRIPT = re.compile(r"<\?(?s:.*?)(?:\?>|\Z)")
_END = re.compile(r"__END__\b|\Z")
_HIDING = rf"""["']|#.*|{JAVASCRIPT.pattern}|\(\*"""  # the start of text that hides marks
_STATEMENT_MARKS = re.compile(rf"{_HIDING}|(;|\n|\b__END__\b)")
_BRACKET_MARKS = re.compile(rf"{_HIDING}|([()]|;(?!\))|\?(?=\s))")  # `$(/a get x;)` ends no statement


class Scanner:
    """With `at`, the text was generated at that location, and every position in the text reports it."""

    def __init__(self, text: str, file: str, at: Location | None = None) -> None:
        self.text = text
        self.position = 0
        self._file, self._at = file, at
        self._unclosed = dict.fromkeys("\"'", len(text))
        self._lines = LineIndex(text)

    def location(self, position: int | None = None) -> Location:
        position = self.position if position is None else position
        return self._at or Location(self._file, *self._lines.line_and_column(position))

    def error(self, cause: str, position: int | None = None) -> ScriptError:
        if self._at:
            line, column = self._lines.line_and_column(self.position if position is None else position)
            start = self._lines.starts[line - 1] + max(column - _QUOTED // 2, 0)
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
        line_start = self.position - self._lines.line_and_column(self.position)[1] + 1
        return bool(_SPACES.fullmatch(self.text, line_start, self.position))

    def skip_blanks(self, *, newlines: bool = True) -> None:
        while self.take(_BLANK if newlines else _BLANK_IN_LINE) and self.text.startswith("(*", self.position):
            start = self.position
            end = comment_end(self.text, start)
            self.position = end or len(self.text)
            if end is None:
                raise self.error("this comment has no closing '*)'", start)

    def take_string(self) -> re.Match[str] | None:
        found = self._string_at(self.position)
        if found:
            self.position = found.end()
        return found

    def skip_past(self, terminator: str) -> bool:
        """Move past the next `terminator` outside strings and comments. False if the script ends first."""
        for mark in self._marks(_STATEMENT_MARKS):
            if mark[0] in (terminator, "__END__"):
                self.position = mark.end() if mark[0] == terminator else mark.start()
                return mark[0] == terminator
        self.position = len(self.text)
        return False

    def opens_conditional(self) -> bool:
        """Whether the bracket that is open here holds the `?` of a conditional."""
        depth = 0
        for mark in self._marks(_BRACKET_MARKS):
            depth += (mark[0] == "(") - (mark[0] == ")")
            if depth < 0 or depth > DEEPEST_NESTING or mark[0] == ";" or (mark[0] == "?" and not depth):
                return mark[0] == "?"
        return False

    def _marks(self, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """The matches from here on that are outside strings, comments and JavaScript."""
        position = self.position
        while found := pattern.search(self.text, position):
            position = found.end()
            if found[1]:
                yield found
            elif found[0] == "(*":
                position = comment_end(self.text, found.start()) or len(self.text)
            elif string := self._string_at(found.start()):
                position = string.end()

    def _string_at(self, position: int) -> re.Match[str] | None:
        """After an unclosed quote no later quote of its kind can close, so the search is not repeated."""
        quote = self.text[position]
        if position >= self._unclosed.get(quote, -1):
            return None
        found = STRING.match(self.text, position)
        if not found:
            self._unclosed[quote] = position
        return found
