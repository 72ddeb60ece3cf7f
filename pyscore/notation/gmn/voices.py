"""GMN text to voices and back. Each note has its own octave and duration, so voices can be cut and joined."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TypeAlias

from pyscore.notation.durations import dotted
from pyscore.notation.engraving import NotationError
from pyscore.notation.gmn.parser import Item, WrittenChord, WrittenNote, WrittenTag, parse
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.tags import Argument

Voices: TypeAlias = list[list[Item]]
Event: TypeAlias = WrittenNote | WrittenChord

TIMELESS = ("grace", "cue")
_SILENT = ("_", "empty")


def read_voices(text: str, *, unfinished: bool = False) -> Voices:
    """Raises NotationError."""
    return parse(Source(text, in_message=True), unfinished=unfinished)


def write_voices(voices: Voices) -> str:
    written = [f"[ {_Writer().spell(voice)} ]" for voice in voices or [[]]]
    return written[0] if len(written) == 1 else "{ " + ",\n  ".join(written) + " }"


def finished(stream: str) -> str:
    """Closes whatever the stream leaves open. A faulty text comes back unchanged."""
    try:
        return write_voices(read_voices(stream, unfinished=True))
    except NotationError:
        return stream


def has_pitch(note: WrittenNote) -> bool:
    return note.name not in _SILENT and not note.name.endswith(":")


def notes_in(items: list[Item]) -> Iterator[WrittenNote]:
    for item in items:
        if isinstance(item, WrittenNote):
            yield item
        else:
            yield from notes_in(item.items if isinstance(item, WrittenChord) else item.range or [])


def events_in(items: list[Item]) -> Iterator[Event]:
    """The notes, rests and chords that take time."""
    for item in items:
        if not isinstance(item, WrittenTag):
            yield item
        elif item.range and item.name not in TIMELESS:
            yield from events_in(item.range)


def length_of(event: Event) -> Fraction:
    lengths = (dotted(note.duration, note.dots) for note in notes_in([event]))
    return max(lengths, default=Fraction(0))


def voice_length(items: list[Item]) -> Fraction:
    return sum(map(length_of, events_in(items)), Fraction(0))


def with_notes(items: list[Item], change: Callable[[WrittenNote], WrittenNote]) -> list[Item]:
    def changed(item: Item) -> Item:
        if isinstance(item, WrittenNote):
            return change(item)
        if isinstance(item, WrittenChord):
            return item._replace(items=with_notes(item.items, change))
        return item._replace(range=with_notes(item.range, change)) if item.range else item

    return list(map(changed, items))


def with_events(items: list[Item], change: Callable[[Event], list[Item]]) -> list[Item]:
    changed: list[Item] = []
    for item in items:
        if not isinstance(item, WrittenTag):
            changed += change(item)
        else:
            is_timed = item.range and item.name not in TIMELESS
            changed.append(item._replace(range=with_events(item.range or [], change)) if is_timed else item)
    return changed


class _Writer:
    """Leaves out an octave or a duration that a note can take from the note before."""

    def __init__(self) -> None:
        self._octave: int | None = None
        self._value: tuple[Fraction | None, int] = (None, 0)

    def spell(self, items: list[Item], *, in_chord: bool = False) -> str:
        words = [self._item(item, in_chord) for item in items]
        if in_chord:
            sounding = [index for index, item in enumerate(items) if any(notes_in([item]))]
            for index in sounding[:-1]:
                words[index] += ","
        return " ".join(words)

    def _item(self, item: Item, in_chord: bool) -> str:
        if isinstance(item, WrittenNote):
            return self._note(item)
        if isinstance(item, WrittenChord):
            return "{" + self.spell(item.items, in_chord=True) + "}"
        number = "" if item.id is None else f":{item.id}"
        arguments = f"<{', '.join(map(_argument, item.arguments))}>" if item.arguments else ""
        reach = "" if item.range is None else f"( {self.spell(item.range, in_chord=in_chord)} )"
        return f"\\{item.name}{number}{arguments}{reach}"

    def _note(self, note: WrittenNote) -> str:
        word = note.name + "#" * note.accidentals + "&" * -note.accidentals
        if has_pitch(note) and note.octave != self._octave:
            word, self._octave = f"{word}{note.octave}", note.octave
        if (note.duration, note.dots) != self._value:
            count, unit = note.duration.as_integer_ratio()
            word += f"{f'*{count}' * (count != 1)}/{unit}{'.' * note.dots}"
            self._value = note.duration, note.dots
        return word


def _argument(argument: Argument) -> str:
    name, value = argument
    if isinstance(value, str):
        spelt = '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    else:
        spelt = f"{value.value:f}".rstrip("0").rstrip(".") + value.unit
    return f"{name}={spelt}" if name else spelt
