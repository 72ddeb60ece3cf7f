"""The notes that a score sounds, at the dates of its time maps.

`reading` gives them as written, `dynamics` their loudness, and `performance` plays them through the repeats.
"""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.maps import Pass
from pyscore.notation.notes import Note
from pyscore.notation.outline import Outline
from pyscore.notation.playing.dynamics import set_velocities
from pyscore.notation.playing.performance import perform
from pyscore.notation.playing.reading import read_written
from pyscore.notation.playing.staves import braced_staves
from pyscore.notation.translation import Sign, Translation

__all__ = ["read_notes"]


def read_notes(
    music: Element,
    outline: Outline,
    dates: Dates,
    translation: Translation,
    signs: Sequence[Sign],
    passes: Sequence[Pass],
) -> list[Note]:
    """Raises NotationError if they are too many."""
    notes, marks = read_written(music, outline, dates, translation.tones)
    parts = braced_staves(music, outline.staves) if translation.parts is None else translation.parts
    set_velocities(notes, marks, parts, passes)
    return perform(notes, passes, {sign.date for sign in signs if sign.kind == "ending"})
