"""Guido, MusicXML, MEI and ABC to engraved pages with their time maps.

Only the engraver's worker imports `notation.engraver`, and with it Verovio.
"""

from pyscore.notation.engraving import (
    A4,
    Breaks,
    Engraving,
    Job,
    Language,
    NotationError,
    Page,
    Remark,
    RollStyle,
    Turn,
)
from pyscore.notation.notes import Note, unpack_notes
from pyscore.notation.pulse import Part, Pulse

__all__ = [
    "A4",
    "Breaks",
    "Engraving",
    "Job",
    "Language",
    "NotationError",
    "Note",
    "Page",
    "Part",
    "Pulse",
    "Remark",
    "RollStyle",
    "Turn",
    "unpack_notes",
]
