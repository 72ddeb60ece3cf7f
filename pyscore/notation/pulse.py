"""The bars, tempos and parts of some music: what a conductor needs besides its notes."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from pyscore.timing import Anchor

USUAL_TEMPO = Fraction(120)


class Metre(NamedTuple):
    beats: int = 4
    unit: int = 4

    @property
    def length(self) -> Fraction:
        return Fraction(self.beats, self.unit)

    @property
    def beat(self) -> Fraction:
        """Six, nine or twelve are counted in threes."""
        return Fraction(3 if self.beats > 3 and not self.beats % 3 else 1, self.unit)


class Bar(NamedTuple):
    start: Fraction
    end: Fraction
    metre: Metre
    number: str
    lacks: Fraction = Fraction(0)  # what is missing from the start of an upbeat


class Part(NamedTuple):
    name: str
    staves: tuple[int, ...]
    is_percussion: bool = False


class Pulse(NamedTuple):
    """Dates are in whole notes with the repeats unfolded, and tempos in quarter notes a minute."""

    bars: list[Bar]
    tempos: dict[Fraction, Fraction]  # by date
    parts: list[Part]
    title: str = ""
    composer: str = ""

    def clock(self) -> Callable[[Fraction], Fraction]:
        """Returns a function from a date to its time in seconds."""
        changes = sorted({Fraction(0): USUAL_TEMPO, **self.tempos}.items())
        lengths = (Anchor(Fraction(0), *change).instant_of(later) for change, (later, _) in pairwise(changes))
        instants = accumulate(lengths, initial=Fraction(0))
        anchors = [Anchor(instant, *change) for instant, change in zip(instants, changes, strict=True)]
        dates = [date for date, _ in changes]
        return lambda date: anchors[bisect_right(dates, date) - 1].instant_of(date)

    def bar_starts(self) -> Iterator[tuple[Fraction, str]]:
        return ((bar.start, bar.number) for bar in self.bars)

    def beats(self) -> Iterator[tuple[Fraction, str]]:
        """Yields each beat's date and label. An upbeat that starts between beats gets a beat at its start."""
        for start, end, metre, number, lacks in self.bars:
            for count in range(lacks // metre.beat, math.ceil((end - start + lacks) / metre.beat)):
                yield max(start - lacks + count * metre.beat, start), f"{number}.{count + 1}"
