"""The notes that a score sounds, at the dates of its time maps.

`reading` gives the written notes, `dynamics` their loudness, and `performance` plays the repeats.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction

from pyscore.notation.form.unfolding import Pass
from pyscore.notation.notes import Note
from pyscore.notation.playing.dynamics import set_velocities
from pyscore.notation.playing.performance import perform
from pyscore.notation.playing.reading import WrittenMusic, read_written

__all__ = ["WrittenMusic", "played_notes", "read_written"]


def played_notes(
    written: WrittenMusic,
    parts: Sequence[Sequence[int]],
    passes: Sequence[Pass],
    endings: Collection[Fraction],
) -> list[Note]:
    """The staves of each of `parts` share their dynamics. Raises NotationError if the notes are too many."""
    notes = written.sounding()
    set_velocities(notes, written.marks, parts, passes)
    return perform(notes, passes, endings)
