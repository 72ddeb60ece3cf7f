"""What is drawn for an event: one symbol, or several that are tied."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from pyscore.notation.durations import dotted
from pyscore.notation.gmn.music import Event, Note, Pitch
from pyscore.notation.gmn.tags import Tag


class Value(NamedTuple):
    """A note value: 1/4 with one dot is a dotted quarter."""

    base: Fraction
    dots: int = 0

    @property
    def length(self) -> Fraction:
        return dotted(self.base, self.dots)


@dataclass(eq=False, slots=True)
class Tuplet:
    """`count` notes in the time of `usual`, as printed."""

    count: int
    usual: int
    shows_ratio: bool = False
    tag: Tag | None = None


@dataclass(eq=False, slots=True)
class Head:
    note: Note
    pitch: Pitch  # as written, before any octave line shifts it
    id: str
    is_first: bool  # whether this is the first of the tied heads that draw the note
    accidental: float | None = None  # the alteration that is shown
    is_tied_to: bool = False
    octaves: int = 0  # how much higher it sounds than it is drawn, under an octave line

    @property
    def degree(self) -> int:
        """The degree at which the head is drawn."""
        return self.pitch.degree - 7 * self.octaves


@dataclass(eq=False, slots=True)
class Symbol:
    """A note, chord, rest or space. Its duration is exact, whatever value is drawn."""

    event: Event
    date: Fraction
    duration: Fraction
    value: Value
    tuplets: tuple[Tuplet, ...] = ()
    beam: object = None  # the same object for all the symbols under one beam
    fills_bar: bool = False
    id: str = ""
    heads: list[Head] = field(default_factory=list)
    alternates: list[Head] = field(default_factory=list)  # the second notes of a tremolo
    graces: list["Symbol"] = field(default_factory=list)
    measure: int = 0
    side: str = ""  # above or below, where voices share a staff
    end: Fraction = field(init=False)
    opens_event: bool = field(init=False)

    def __post_init__(self) -> None:
        self.opens_event = self.date is self.event.date or self.date == self.event.date
        self.end = self.event.end if self.duration is self.event.duration else self.date + self.duration
