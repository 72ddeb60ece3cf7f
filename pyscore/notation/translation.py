"""The result of translating any format: MEI, with the facts that MEI does not state plainly."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from pyscore.notation.engraving import Remark

SignKind = Literal[
    "repeatBegin", "repeatEnd", "ending", "segno", "coda", "toCoda", "fine", "daCapo", "dalSegno"
]
_PASS_RANGE = re.compile(r"(\d{1,3})(?:\.?\s*[-\u2013]\s*(\d{1,3}))?")


class Sign(NamedTuple):
    """A repeat or jump sign at a written date."""

    kind: SignKind
    date: Fraction
    times: int = 2  # of a repeatEnd: how often its passage is played
    passes: tuple[int, ...] = ()  # of an ending or a jump: the passes that take it
    end: Fraction = Fraction(0)  # of an ending: the written date where it stops
    name: str = ""  # of a segno or a coda, or of the one that a jump leads to
    repeats_again: bool = False  # of a repeatEnd or a jump: the repeat is taken after the jump too


def read_passes(label: str) -> tuple[int, ...]:
    """The passes that an ending's label names, such as `1.`, `1, 2` or `1.-3.`. Passes count from 1."""
    runs = (range(int(first), int(last or first) + 1) for first, last in _PASS_RANGE.findall(label[:100]))
    return tuple(sorted({number for run in runs for number in run if number}))


class Tone(NamedTuple):
    """How one note head sounds. `length` is in whole notes, and 0 where the MEI is to give it."""

    pitch: float
    length: Fraction
    starts_tie: bool
    ends_tie: bool
    transposition: float = 0  # semitones from the written pitch to `pitch`


class PageFormat(NamedTuple):
    """The size and the margins of a page, in cm."""

    width: float
    height: float
    left: float = 2.0
    top: float = 2.0
    right: float = 2.0
    bottom: float = 2.0

    @property
    def inside(self) -> tuple[float, float]:
        """The width and the height between the margins."""
        return self.width - self.left - self.right, self.height - self.top - self.bottom


@dataclass(frozen=True)
class Translation:
    """With `voices`, the `n` of each layer is the number of its voice, whatever staff it is on.

    `signs` is None where they are to be read from the MEI.

    `dates` holds the written dates of measures, notes and rests, by id. With `length`, it takes the place of
    Verovio's time map, which is slow and counts in 32-bit fractions.

    `tones` holds the notes that sound, by id, and `parts` the staves that share their dynamics. Each is None
    where it is to be read from the MEI.

    `order` holds ranges of bars, counted from 0, in the order of playing. Each takes its own repeats.

    With `is_laid_out`, lines and pages break only where the MEI has an <sb> or a <pb>. `page_format`
    always holds, and `own_page` and `own_staff_size` only together with the file's own breaks.
    """

    mei: str
    voices: int | None = None
    signs: tuple[Sign, ...] | None = None
    page_format: PageFormat | None = None
    title: str = ""
    composer: str = ""
    footer: str = ""
    warnings: tuple[Remark, ...] = ()
    dates: Mapping[str, Fraction] | None = None
    length: Fraction | None = None
    tones: Mapping[str, Tone] | None = None
    parts: tuple[tuple[int, ...], ...] | None = None
    order: tuple[range, ...] = ()
    is_laid_out: bool = False
    own_page: PageFormat | None = None
    own_staff_size: float = 0  # in mm
    hides_staves: bool = False  # whether staves are left out of the lines where they rest
