"""A note as it stands in the score, before ties are joined and repeats unfolded."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.engraving import NotationError

MOST_NOTES = 200_000


@dataclass(eq=False, slots=True)
class Written:
    """`holder` is the note's chord, or else the note. A grace starts and ends at the date it leads to."""

    element: Element
    holder: Element
    start: Fraction
    end: Fraction
    staff: int  # the staff that the note stands on
    voice: int
    layer: tuple[int, str]  # the staff that it is written in, and the `n` of its layer
    bar: int  # counted from 0
    key: Mapping[str, float] = field(default_factory=dict)  # alterations by letter
    transposition: float = 0  # semitones from the written pitch to `pitch`
    pitch: float | None = None  # None for a note that is not played
    step_up: float = 2  # in semitones, to the note that a trill would take
    starts_tie: bool = False
    ends_tie: bool = False
    closes_bar: bool = False  # true for a grace with no note after it
    is_articulated: bool = True  # the later strokes of a trill or a tremolo are not
    velocity: int = 0

    @property
    def is_grace(self) -> bool:
        return self.start == self.end

    def inherited(self, name: str) -> str:
        """An attribute of the note or of its chord."""
        return self.element.get(name) or self.holder.get(name, "")

    def articulations(self) -> set[str]:
        """An articulation on any note of a chord applies to all its notes."""
        parts = self.holder.iter() if self.is_articulated else ()
        return {name for part in parts for name in part.get("artic", "").split()}


def check_count(notes: int) -> None:
    if notes > MOST_NOTES:
        raise NotationError(f"with its repeats and ornaments it has over {MOST_NOTES:,} notes")
