"""Written voices to timed music: notes given their dates and pitches, and tags given their reach."""

import re
from collections import defaultdict
from fractions import Fraction

from pyscore.notation.durations import dotted
from pyscore.notation.gmn.music import Event, Fret, Mark, Music, Note, Pitch, Voice
from pyscore.notation.gmn.parser import Item, WrittenChord, WrittenNote, WrittenTag, parse
from pyscore.notation.gmn.scanner import unescaped
from pyscore.notation.gmn.source import MAX_DENOMINATOR, MAX_DEPTH, MAX_LENGTH, MAX_VOICES, Source
from pyscore.notation.gmn.tags import UNDRAWN, Kind, Tag, bind, split_name
from pyscore.notation.notes import GUITAR

# Tags that cancel each other are kept under one name.
_SLOTS = {
    **dict.fromkeys(("stemsAuto", "stemsDown", "stemsOff", "stemsUp"), "stems"),
    **dict.fromkeys(("beamsAuto", "beamsFull", "beamsOff"), "beams"),
    "fBeam": "beam",
}
_SPELLINGS = ((0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (3, 0), (3, 1), (4, 0), (4, 1), (5, 0), (5, 1), (6, 0))


def read(source: Source, *, unfinished: bool = False) -> Music:
    """Raises NotationError. Warnings are left in the source."""
    written = parse(source, unfinished=unfinished)
    if len(written) > MAX_VOICES:
        raise source.error(f"this score has more than {MAX_VOICES:,} voices", 0)
    voices = [Voice(number, staff=number) for number in range(1, len(written) + 1)]
    for voice, items in zip(voices[:], written, strict=True):
        _VoiceReader(source, voices, voice, unfinished).read(items)
    _gather_stray_marks(voices)
    return Music(voices, max((voice.end for voice in voices), default=Fraction(0)))


def _gather_stray_marks(voices: list[Voice]) -> None:
    """A clef before the voice's first \\staff would otherwise make a staff that has nothing else."""
    used = {voice.staff for voice in voices} | {note.staff for voice in voices for note in voice.notes}
    for voice in voices:
        for mark in voice.marks:
            mark.staff = mark.staff if mark.staff in used else voice.staff


class _VoiceReader:
    def __init__(self, source: Source, voices: list[Voice], voice: Voice, unfinished: bool) -> None:
        self._source = source
        self._voices = voices
        self._voice = voice
        self._unfinished = unfinished
        self._staff = voice.staff
        self._chord: Event | None = None
        self._grace_of_chord: Tag | None = None
        self._in_force: dict[str, Tag] = {}  # notes share this dict, so it is replaced and never changed
        self._ranges: defaultdict[str, list[Tag]] = defaultdict(list)
        self._states: dict[str, Tag] = {}
        self._for_next_note: dict[str, Tag] = {}
        self._begun: defaultdict[tuple[str, int | None], list[Mark]] = defaultdict(list)

    def read(self, items: list[Item]) -> None:
        self._read(items)
        for marks in self._begun.values():
            for mark in marks:
                self._close_at_end(mark)
        if self._for_next_note and self._voice.notes:
            last = self._voice.notes[-1]
            last.tags = {**last.tags, **self._for_next_note}
            last.event.tags = {**last.event.tags, **self._for_next_note}

    def _read(self, items: list[Item]) -> None:
        for item in items:
            if isinstance(item, WrittenNote):
                self._note(item)
            elif isinstance(item, WrittenChord):
                self._chord = chord = Event(self._voice.end)
                self._grace_of_chord = self._in_force.get("grace")
                self._read(item.items)
                self._chord = None
                self._add(chord)
            else:
                self._tag(item)

    def _note(self, written: WrittenNote) -> None:
        tags = self._in_force
        if self._for_next_note:
            tags, self._for_next_note = tags | self._for_next_note, {}
        # A \grace that opens inside a chord takes its note out of the chord.
        chord = self._chord if tags.get("grace") in (None, self._grace_of_chord) else None
        event = chord or Event(self._voice.end)
        duration = dotted(written.duration, written.dots)
        note = Note(event, None, duration, written.dots, self._staff, tags, written.place)
        self._give_pitch(note, written)
        self._voice.notes.append(note)
        if note.pitch or (written.name == "_" and event.kind == "empty"):
            event.kind = "note" if note.pitch else "rest"
        event.tuplets = event.tuplets or tuple(self._ranges["tuplet"][-MAX_DEPTH:])
        event.add(note)
        if not chord:
            self._add(event)

    def _give_pitch(self, note: Note, written: WrittenNote) -> None:
        if written.name.endswith(":"):
            number = re.search(r"\d{1,2}", written.name[3:], re.ASCII)
            note.fret = Fret(
                int(written.name[1]), unescaped(written.name[3:-1]), int(number[0]) if number else None
            )
            octave, semitone = divmod(GUITAR[note.fret.string - 1] + (note.fret.number or 0), 12)
            note.pitch = Pitch(*_SPELLINGS[semitone], octave - 4)
        elif written.name not in ("_", "empty"):
            detune = note.tags["alter"].number("detune") if "alter" in note.tags else None
            note.pitch = Pitch.named(written.name, written.accidentals + (detune or 0), written.octave)

    def _add(self, event: Event) -> None:
        if not event.notes:
            return
        voice = self._voice
        voice.events.append(event)
        if "grace" not in event.tags:
            event.duration = event.longest.duration
            voice.end = event.end = event.date + event.duration
        if voice.end > MAX_LENGTH:
            raise self._source.error(
                f"the music lasts more than {MAX_LENGTH:,} whole notes", event.notes[0].place
            )
        if voice.end.denominator > MAX_DENOMINATOR:
            raise self._source.error(
                "the durations up to here add up to too fine a date", event.notes[0].place
            )

    def _tag(self, written: WrittenTag) -> None:
        kind, edge = split_name(written.name)
        if not kind:
            known = written.name in UNDRAWN
            cause = "is not drawn" if known else "is not a Guido tag"
            self._source.warn(
                UNDRAWN.get(written.name, written.name), f"\\{written.name} {cause}", written.place
            )
            if written.name == "systemFormat":  # its indent moves the line breaks
                self._mark(Tag(written.name, written.name, written.place, dict(written.arguments)))
            self._read(written.range or [])
            return
        tag = Tag(kind.name, written.name, written.place, bind(kind, written.arguments))
        if edge:
            self._edge(tag, edge, written.id)
            self._read(written.range or [])
        elif written.range is None:
            self._position(tag, kind)
        elif tag.name == "cue" and not self._chord and not self._ranges["cue"]:
            self._cue(tag, written.range)
        else:
            staff = self._staff
            mark = self._open(tag)
            self._read(written.range)
            self._close(mark)
            self._staff = staff if tag.name == "staff" else self._staff

    def _edge(self, tag: Tag, edge: str, number: int | None) -> None:
        begun = self._begun[tag.name, number]
        if edge == "Begin":
            begun.append(self._open(tag))
        elif begun:
            self._close(begun.pop())
        else:
            tag.warn(self._source, "ends nothing")

    def _position(self, tag: Tag, kind: Kind) -> None:
        if kind.reach == "span":
            tag.warn(self._source, "is not drawn without a range of notes")
            return
        self._mark(tag)
        if kind.reach == "sign":
            self._for_next_note[tag.name] = tag
        elif kind.reach == "state":
            slot = _SLOTS.get(tag.name, tag.name)
            self._states[slot] = tag
            self._in_force = self._in_force | {slot: tag}

    def _mark(self, tag: Tag) -> Mark:
        voice = self._voice
        if tag.name == "staff":
            self._change_staff(tag)
        mark = Mark(tag, voice.end, self._staff, len(voice.notes), len(voice.notes), voice.end)
        voice.marks.append(mark)
        return mark

    def _change_staff(self, tag: Tag) -> None:
        number, voice = tag.number("id"), self._voice
        if number is None:
            tag.warn(self._source, "needs the number of a staff")
            return
        self._staff = int(number)
        if not voice.notes:
            voice.staff = self._staff

    def _open(self, tag: Tag) -> Mark:
        slot = _SLOTS.get(tag.name, tag.name)
        self._ranges[slot].append(tag)
        self._update(slot)
        return self._mark(tag)

    def _close(self, mark: Mark) -> None:
        slot = _SLOTS.get(mark.tag.name, mark.tag.name)
        ranges = self._ranges[slot]
        del ranges[next(i for i in reversed(range(len(ranges))) if ranges[i] is mark.tag)]
        mark.stop, mark.end = len(self._voice.notes), self._voice.end
        if self._chord and self._chord.notes:
            mark.end += self._chord.longest.duration
        self._update(slot)

    def _close_at_end(self, mark: Mark) -> None:
        if not self._unfinished:
            mark.tag.warn(self._source, "is never ended")
        mark.stop, mark.end = len(self._voice.notes), self._voice.end
        mark.is_ended = False

    def _update(self, slot: str) -> None:
        """The innermost range wins, except that an inner beam only subdivides the outer beam."""
        ranges = self._ranges[slot]
        tags = dict(self._in_force)
        tags.pop(slot, None)
        if tag := ranges[0 if slot == "beam" else -1] if ranges else self._states.get(slot):
            tags[slot] = tag
        if slot == "beam":
            tags.pop("inner beam", None)
            if len(ranges) > 1:
                tags["inner beam"] = ranges[-1]
        self._in_force = tags

    def _cue(self, tag: Tag, items: list[Item]) -> None:
        """Cue notes take no time from the voice that holds them."""
        if len(self._voices) >= MAX_VOICES:
            raise self._source.error(f"with its cues, this score has over {MAX_VOICES:,} voices", tag.place)
        voice = Voice(len(self._voices) + 1, self._staff, end=self._voice.end)
        self._voices.append(voice)
        reader = _VoiceReader(self._source, self._voices, voice, self._unfinished)
        mark = reader._open(tag)
        reader.read(items)
        reader._close(mark)
