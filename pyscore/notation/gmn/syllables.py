"""Lyrics dealt out to notes, a syllable each."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pyscore.notation.gmn.markup import clean
from pyscore.notation.gmn.music import Event, Mark, Voice

_SYLLABLE = re.compile(r"([^ _-]*)([ _-]|\Z)")


class Syllable(NamedTuple):
    event: Event
    text: str
    link: str  # what follows the syllable: a space, a hyphen or an underscore


def syllables_of(voice: Voice, mark: Mark) -> Iterator[Syllable]:
    """A rest takes a syllable too, and a grace does not."""
    events = dict.fromkeys(note.event for note in voice.notes[mark.first : mark.stop] if note.event.duration)
    for event, (text, link) in zip(events, _SYLLABLE.findall(mark.tag.text("text")), strict=False):
        if text.strip():
            yield Syllable(event, clean(text).replace("~", "\u00a0").replace("\n", "\u00a0"), link)
