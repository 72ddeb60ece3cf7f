"""A GMN text, the faults and warnings that point into it, and the limits on its size."""

from functools import cached_property

from pyscore.notation.engraving import NotationError, Remark
from pyscore.script import LineIndex

# A larger text is refused, so that no text can hang the engraver.
MAX_TOKENS = 1_000_000
MAX_EXPANSION = 300_000  # characters that variables put into the text
MAX_DEPTH = 100  # of ranges, and of variables in variables
MAX_DIGITS = 18
MAX_OCTAVE = 20
MAX_VOICES = 1_000
MAX_STAVES = 200
MAX_LENGTH = 10_000  # in whole notes
MAX_DENOMINATOR = 10**100  # of a date
MAX_BARS = 20_000
MAX_STAFF_BARS = 100_000  # bars times staves
MAX_SYMBOLS = 200_000  # notes and rests, once they are split and tied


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
