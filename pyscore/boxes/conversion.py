"""Notes to boxes, with the relations that their dates show, and interaction points for one player."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from pyscore.boxes import editing
from pyscore.boxes.constraints import Relation, relation_between
from pyscore.boxes.model import (
    START,
    Application,
    Box,
    Cue,
    Heading,
    Interaction,
    Lead,
    PieceError,
    Point,
    Tone,
)
from pyscore.boxes.piece import Piece
from pyscore.boxes.units import LEAST_GAP, MILLISECOND
from pyscore.notation import Note, Part, Pulse
from pyscore.notation.notes import LOUDEST
from pyscore.script import Destination, Message

TAP = Message("/tap")
_QUICKEST_TAP = 70 * MILLISECOND  # notes that are closer are a spread chord or an ornament
_NOTE_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
_TAPS, _CURSOR, _APPLICATION = "taps", "cursor", "out"
_TAPS_HEIGHT, _SPACE = 11.0, 2.0
_LOUDEST_SUM = 1.2


@dataclass(frozen=True)
class Choices:
    """With `to`, notes are sent there as `/note PITCH VELOCITY PART`, and pyscore makes no sound."""

    part: Part | None = None
    points: Literal["note", "beat", "bar"] = "note"
    strategy: Literal["tempo", "fermata"] = "tempo"
    to: Destination | None = None


class _Span(NamedTuple):
    box: str
    start: int
    end: int


def piece_from(notes: Sequence[Note], pulse: Pulse, choices: Choices) -> Piece:
    if not notes:
        raise PieceError("it has no notes")
    converter = _Converter(
        sorted(notes, key=lambda note: (note.start, -note.pitch, note.end)), pulse, choices
    )
    converter.convert()
    converter.piece.history.forget()
    return converter.piece


class _Converter:
    def __init__(self, notes: Sequence[Note], pulse: Pulse, choices: Choices) -> None:
        self.piece = Piece()
        self._notes, self._pulse, self._choices = notes, pulse, choices
        self._seconds_at = pulse.clock()

    def convert(self) -> None:
        parts = {number: part for number, part in enumerate(self._pulse.parts, 1) if self._notes_of(part)}
        self._write_heading(parts)
        taps = self._add_taps(self._choices.part) if self._choices.part else []
        room = 100 - (_TAPS_HEIGHT + _SPACE) * bool(taps)
        voices: list[list[_Span]] = []
        for place, (number, part) in enumerate(parts.items()):
            height = room / len(parts)
            row = round(room - place * height, 2), round(height - min(_SPACE, height / 4), 2)
            voices += self._add_part(number, part, *row)
        for voice in voices:
            for earlier, later in pairwise(voice):
                self._relate(earlier, later)
        self._tie_to(taps, voices) if taps else self._tie_together(voices)

    def _date(self, date: Fraction) -> int:
        """Rounds to milliseconds, as Iscore's files do. Each date is rounded alone, so none drifts."""
        return round(self._seconds_at(date) * 1000) * MILLISECOND

    def _notes_of(self, part: Part) -> list[Note]:
        return [note for note in self._notes if note.staff in part.staves]

    def _write_heading(self, parts: dict[int, Part]) -> None:
        heading = Heading(self._pulse.title, self._pulse.composer)
        if self._choices.to:
            heading.applications[_APPLICATION] = Application(_APPLICATION, "Instrument", self._choices.to)
        else:
            amp = round(min(_LOUDEST_SUM / self._loudest_chord(), 0.5), 3)
            for number, part in parts.items():
                words = ("noise", "decay", 0.15) if part.is_percussion else ("synth",)
                heading.sounds[f"part{number}"] = Message(f"part{number}", (*words, "amp", amp))
        self.piece.put_heading(heading)

    def _loudest_chord(self) -> float:
        """A note's release overlaps the next note, so each note counts for 50 ms past its end."""
        changes = []
        for note in self._notes:
            level = (note.velocity / LOUDEST) ** 2
            changes += [(self._date(note.start), level), (self._date(note.end) + 50 * MILLISECOND, -level)]
        return 1.5 * max(accumulate((level for _, level in sorted(changes)), initial=0.01))

    def _add_part(self, number: int, part: Part, posy: float, height: float) -> list[list[_Span]]:
        name, notes = f"part{number}", self._notes_of(part)
        end = max(self._date(note.end) for note in notes)
        self._add(Box(name, name=part.name, posy=posy, height=height), 0, end)
        lowest, highest = min(note.pitch for note in notes), max(note.pitch for note in notes)
        step = 100 / max(highest - lowest + 2, 8)
        voices = defaultdict(list)
        for count, note in enumerate(notes, 1):
            key = round(note.pitch)
            box = Box(
                f"{name}-{count}",
                name,
                name=f"{_NOTE_NAMES[key % 12]}{key // 12 - 1}",
                posy=round(50 + (note.pitch - (lowest + highest) / 2 + 1) * step, 2),
                height=round(2 * step, 2),
            )
            span = self._add(self._sounding(box, note, number), self._date(note.start), self._date(note.end))
            voices[note.voice].append(span)
        return [voices[voice] for voice in sorted(voices)]

    def _sounding(self, box: Box, note: Note, part: int) -> Box:
        if not self._choices.to:
            return replace(box, tone=Tone(box.parent, note.pitch, note.velocity))
        pitch = int(note.pitch) if note.pitch == int(note.pitch) else note.pitch
        on, off = ((Cue(Message("/note", (pitch, velocity, part))),) for velocity in (note.velocity, 0))
        return replace(box, application=_APPLICATION, cues=(on, off))

    def _add_taps(self, part: Part) -> list[_Span]:
        """Adds a box from each tap to the next. These boxes move the cursor, and notes are tied to them."""
        if not (own := self._notes_of(part)):
            raise PieceError(f"{part.name} has no notes")
        marks: list[tuple[Fraction, str]] = []
        for date, label in self._tap_dates(own):
            if not marks or self._date(date) - self._date(marks[-1][0]) >= _QUICKEST_TAP:
                marks.append((date, label))
        end = max(note.end for note in self._notes)
        self._add(Box(_TAPS, name=f"Taps: {part.name}", posy=100, height=_TAPS_HEIGHT), 0, self._date(end))
        taps: list[_Span] = []
        for (date, label), (following, _) in pairwise([*marks, (end, "")]):
            box = Box(
                f"tap-{len(taps) + 1}", _TAPS, label, lead=Lead(_CURSOR, date, following), posy=72, height=72
            )
            taps.append(self._add(box, self._date(date), self._date(following)))
        # The first tap gives no tempo, and does not cut an introduction short.
        editing.interact(self.piece, Point(taps[0].box, START), Interaction(TAP, "space"))
        for earlier, later in pairwise(taps):
            self._relate(earlier, later)
            interaction = Interaction(TAP, "space", self._choices.strategy, hurry=True)
            editing.interact(self.piece, Point(later.box, START), interaction)
        return taps

    def _tap_dates(self, notes: Sequence[Note]) -> list[tuple[Fraction, str]]:
        if self._choices.points == "note":
            starts = sorted({note.start for note in notes})
            return [(date, str(count)) for count, date in enumerate(starts, 1)]
        marks = list(self._pulse.beats() if self._choices.points == "beat" else self._pulse.bar_starts())
        dates = [date for date, _ in marks]
        first = max(bisect_right(dates, notes[0].start) - 1, 0)
        return marks[first : bisect_left(dates, max(note.end for note in notes))]

    def _tie_to(self, taps: Sequence[_Span], voices: Sequence[Sequence[_Span]]) -> None:
        """Relates each note to the tap in which the note starts, and to the tap in which it ends."""
        starts = [tap.start for tap in taps]
        for note in (note for voice in voices for note in voice):
            for index in {bisect_right(starts, note.start) - 1, bisect_left(starts, note.end) - 1}:
                self._relate(taps[max(index, 0)], note)

    def _tie_together(self, voices: Sequence[Sequence[_Span]]) -> None:
        """Relates notes of different voices that start together, so that they stay together."""
        firsts: dict[int, _Span] = {}
        for voice in voices:
            own = {note.start: note for note in reversed(voice)}
            for start, note in reversed(own.items()):
                if firsts.setdefault(start, note) is not note:
                    self._relate(firsts[start], note)

    def _add(self, box: Box, start: int, end: int) -> _Span:
        span = _Span(box.id, start, max(end, start + LEAST_GAP))
        editing.add_box(self.piece, box, start, span.end - start)
        return span

    def _relate(self, first: _Span, second: _Span) -> None:
        editing.relate(self.piece, Relation(first.box, relation_between(first[1:], second[1:]), second.box))
