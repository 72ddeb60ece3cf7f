"""Ties: between the symbols of one note, and between like notes in the range of a \\tie."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from pyscore.notation.gmn.music import Mark, Note, Voice
from pyscore.notation.gmn.symbols import Head, Symbol
from pyscore.notation.gmn.tags import Tag

Placed = tuple[Symbol, Head]


class Tie(NamedTuple):
    """A tie between different pitches is drawn as a slur."""

    start: Placed
    end: Placed
    tag: Tag | None


def find_ties(voice: Voice, heads: Mapping[Note, Sequence[Placed]]) -> Iterator[Tie]:
    """Also sets `is_tied_to` on each head that a tie leads to."""
    for note in voice.notes:
        if not note.tags.get("tremolo") or not note.tags["tremolo"].text("pitch"):
            for start, end in pairwise(heads.get(note, ())):
                end[1].is_tied_to = True
                yield Tie(start, end, note.tags.get("tie"))
    marks = [mark for mark in voice.marks if mark.tag.name == "tie" and mark.stop > mark.first]
    for first, second, tag in _tied_notes(voice, marks) if marks else ():
        start, end = heads[first][-1], heads[second][0]
        end[1].is_tied_to |= first.pitch == second.pitch
        yield Tie(start, end, tag)


def _tied_notes(voice: Voice, marks: list[Mark]) -> Iterator[tuple[Note, Note, Tag]]:
    notes = voice.notes
    followers = _followers(voice)
    # A tie that is never ended reaches the next note and no further.
    marks = [m if m.is_ended else replace(m, stop=followers.get(m.first, m.first) + 1) for m in marks]
    tied = [0] * (len(notes) + 1)  # how many ties start before each note
    covering: Mark | None = None
    waiting = marks[::-1]
    for index, note in enumerate(notes):
        while waiting and waiting[-1].first <= index:
            mark = waiting.pop()
            covering = mark if not covering or mark.stop >= covering.stop else covering
        follower = followers.get(index)
        is_tied = covering is not None and follower is not None and follower < covering.stop
        tied[index + 1] = tied[index] + is_tied
        if is_tied and covering and follower:
            yield note, notes[follower], covering.tag
    for mark in marks:
        first, last = notes[mark.first], notes[mark.stop - 1]
        ties_nothing = tied[mark.stop - 1] == tied[mark.first]
        if ties_nothing and first.event is not last.event and first.pitch and last.pitch:
            yield first, last, mark.tag


def _followers(voice: Voice) -> dict[int, int]:
    """For each note, by index, the note of the same sound in the next event that is not a grace."""
    indices = {note: index for index, note in enumerate(voice.notes)}
    followers = {}
    later: dict[float, int] = {}
    for event in reversed(voice.events):
        sounds = {note.pitch.midi: indices[note] for note in event.notes if note.pitch}
        followers.update({index: later[sound] for sound, index in sounds.items() if sound in later})
        if event.duration:
            later = sounds
    return followers
