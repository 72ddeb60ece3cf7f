"""Written notes played through the repeats, with their ties, graces and staccatos."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from operator import attrgetter

from pyscore.notation.form.unfolding import Pass
from pyscore.notation.notes import Note
from pyscore.notation.playing.written import BY_START, WrittenNote, check_count, starting_in

_GRACE_LENGTH = Fraction(1, 32)


@dataclass(eq=False, slots=True)
class _TiedNote:
    """A note, joined with the notes that are tied to it. Its dates are as performed."""

    first: WrittenNote
    last: WrittenNote
    start: Fraction
    end: Fraction


def perform(
    notes: Sequence[WrittenNote], passes: Sequence[Pass], endings: Collection[Fraction]
) -> list[Note]:
    """`endings` holds the written dates where first and later endings start."""
    voices: defaultdict[int, list[_TiedNote]] = defaultdict(list)
    graces: defaultdict[tuple[int, Fraction], list[WrittenNote]] = defaultdict(list)
    ties: defaultdict[tuple[Fraction, float | None], list[_TiedNote]] = defaultdict(list)  # by end and pitch
    count = 0
    for start, end, delay in passes:
        visited = starting_in(notes, start, end)
        check_count(count := count + len(visited))
        for note in visited:
            date = note.start + delay
            if note.is_grace:
                if note.start != (start if note.closes_bar else end):
                    graces[note.voice, date].append(note)
            elif note.start != end:
                # After a jump, a tie holds only if it is drawn at both ends, or leads into an ending.
                may_hold = note.start != start or note.ends_tie or start in endings
                held = _take_tie(ties.get((date, note.pitch), []), note) if ties and may_hold else None
                if held is None:
                    voices[note.voice].append(held := _TiedNote(note, note, date, date))
                held.last, held.end = note, min(note.end, end) + delay
                if note.starts_tie:
                    ties[held.end, note.pitch].append(held)
    for held in (held for voice in voices.values() for held in voice):
        _apply_staccato(held)
    ornaments = [
        held for (voice, date), run in graces.items() for held in _place_graces(run, date, voices[voice])
    ]
    return [
        Note(held.start, held.end, pitch, held.first.velocity, held.first.staff, held.first.voice)
        for line in (*voices.values(), ornaments)
        for held in line
        if (pitch := held.first.pitch) is not None and 0 <= pitch <= 127
    ]


def _take_tie(waiting: list[_TiedNote], note: WrittenNote) -> _TiedNote | None:
    """A tie passes to another voice only if the note there is marked as its end."""
    fitting = [held for held in waiting if held.last.voice == note.voice]
    if not fitting and note.ends_tie:
        fitting = [held for held in waiting if held.last.staff == note.staff] or waiting
    return waiting.pop(waiting.index(fitting[0])) if fitting else None


def _apply_staccato(held: _TiedNote) -> None:
    """A staccato on the last of several tied notes shortens only that last note."""
    if silence := _silence(held.first):
        held.end -= (held.end - held.start) * silence
    elif held.last is not held.first and (silence := _silence(held.last)):
        held.end -= min(held.last.end - held.last.start, held.end - held.start) * silence


def _silence(note: WrittenNote) -> Fraction | None:
    """The share of its length that a note gives up."""
    signs = note.articulations()
    if "stacciss" in signs or "spicc" in signs:
        return Fraction(3, 4)
    if "stacc" in signs:
        return Fraction(1, 4) if "ten" in signs else Fraction(1, 2)
    return None


def _place_graces(run: list[WrittenNote], date: Fraction, voice: list[_TiedNote]) -> Iterator[_TiedNote]:
    """Graces take up to half of the note before. At the very start, they sound over their main note."""
    index = bisect_left(voice, date, key=BY_START)
    main = voice[index : bisect_right(voice, date, key=BY_START)]
    chords = [list(chord) for _, chord in groupby(run, attrgetter("holder"))]
    previous = voice[index - 1].start if index else Fraction(0)
    room = date - previous or (main[0].end if main else _GRACE_LENGTH * 2)
    step = min(_GRACE_LENGTH, room / (2 * len(chords)))
    first = date - step * len(chords) if date else date
    for held in voice[bisect_left(voice, previous, key=BY_START) : index]:
        if first < held.end <= date:
            held.end = first
    for place, chord in enumerate(chords):
        for note in chord:
            if not (note.starts_tie and any(held.first.pitch == note.pitch for held in main)):
                yield _TiedNote(note, note, first + step * place, first + step * (place + 1))
