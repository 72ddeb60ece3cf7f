"""The engraver's requests and results, as plain data that the service can hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from pyscore.notation.pulse import Pulse

Language = Literal["gmn", "gmnstream", "musicxml", "mei", "abc", "midi"]
Breaks = Literal["auto", "keep", "drop"]  # what becomes of written line and page breaks

STAFF_SIZE = 8.5  # INScore's, in mm
PIXELS_PER_CM = 80  # INScore's: an A4 page is 4.2 scene units wide
A4 = (21.0, 29.7)


class Remark(NamedTuple):
    """A fault or a warning, at a place in the notation's own text."""

    cause: str
    line: int = 1
    column: int = 1


class NotationError(Exception):
    def __init__(self, cause: str, line: int = 1, column: int = 1) -> None:
        super().__init__(cause, line, column)
        self.remark = Remark(cause, line, column)


class RollStyle(NamedTuple):
    has_keyboard: bool = False
    has_bars: bool = False
    colours_voices: bool = False
    colours: tuple[tuple[int, ...], ...] = ()  # each row is a voice, then red, green, blue and alpha
    lines: frozenset[int] = frozenset(range(12))  # the pitch classes that have a grid line
    times: tuple[Fraction, Fraction] | None = None
    pitches: tuple[int, int] | None = None


class Job(NamedTuple):
    """A `gmnstream` is GMN that may stop anywhere. Bytes are a file, in any encoding or zipped."""

    language: Language
    source: str | bytes
    page_format: tuple[float, float] = A4  # in cm; the music's own format wins
    wants_pulse: bool = False
    roll: RollStyle | None = None  # for a piano roll in place of staves, as MIDI needs
    staff_size: float = 0  # in mm; with 0 the engraver chooses
    breaks: Breaks = "auto"
    movement: int = 0  # counted from 1; with 0 all are engraved
    tune: int = 0  # of an ABC book; with 0 the first is engraved
    writes: tuple[str, ...] = ()  # the latest writes to a stream; the engraver leaves out faulty writes


class Page(NamedTuple):
    """Sizes are in pixels at 400 a scene unit, from the top left corner.

    `svg` is flat enough for Qt, and its plain ink is `currentColor`. `maps` holds packed regions by name
    (`page`, `system`, `systemflat`, `staff1`, `voice1` and so on), with dates as performed.
    """

    svg: str
    width: float
    height: float
    maps: Mapping[str, str]


class Turn(NamedTuple):
    """From this performed date until the next turn, the music is on this page, counted from 0."""

    date: Fraction
    page: int


@dataclass(frozen=True)
class Engraving:
    """`written` and `performed` are the lengths in whole notes, before and after repeats are unfolded."""

    pages: tuple[Page, ...]
    turns: tuple[Turn, ...]
    systems: tuple[int, ...]  # how many each page has
    voices: int
    written: Fraction
    performed: Fraction
    onsets: str  # the written dates of all notes and rests, in order, parted by spaces
    warnings: tuple[Remark, ...] = ()
    notes: str = ""  # what is played, for `unpack_notes`
    pulse: Pulse | None = None
    movements: int = 1  # in the whole file
    refused_writes: tuple[tuple[int, Remark], ...] = ()  # by index in the job's `writes`
