"""A GMN text, and the faults and warnings that point into it."""

from functools import cached_property

from pyscore.notation.engraving import NotationError, Remark
from pyscore.script import LineIndex


class Source:
    """A place is an offset into the text. Text from a message may do without braces, which Pd cannot type."""

    def __init__(self, text: str, *, in_message: bool = False) -> None:
        self.text, self.in_message = text, in_message
        self._warnings: dict[str, tuple[int, str]] = {}

    def error(self, cause: str, place: int) -> NotationError:
        return NotationError(cause, *self._lines.line_and_column(place))

    def warn(self, subject: str, cause: str, place: int) -> None:
        """Keeps one warning for each subject: the warning that comes first in the text."""
        if subject not in self._warnings or place < self._warnings[subject][0]:
            self._warnings[subject] = place, cause

    def warnings(self) -> tuple[Remark, ...]:
        found = sorted(self._warnings.values())
        return tuple(Remark(cause, *self._lines.line_and_column(place)) for place, cause in found)

    @cached_property
    def _lines(self) -> LineIndex:
        """Guido also ends a line at a lone carriage return. The replacements keep every offset."""
        return LineIndex(self.text.replace("\r\n", " \n").replace("\r", "\n"))
