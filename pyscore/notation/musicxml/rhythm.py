"""When each note of a MusicXML part starts, how long it lasts, and in which voice.

Verovio goes by a note's type and by the tuplet brackets, and the file by durations. So the notes are given
ids on the way in, and the MEI that comes out is held to the times that are read here.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.durations import (
    WHOLE_BAR_EVENTS,
    dotted,
    put_gap_before,
    space,
    stretch,
    timed_elements,
)
from pyscore.notation.engraving import NotationError
from pyscore.notation.musicxml.parts import number_in, set_child
from pyscore.notation.outline import ID
from pyscore.notation.xml_trees import remove_children

_TYPE_NAMES = "maxima long breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th"
_TYPES = {name: Fraction(8, 2**place) for place, name in enumerate(_TYPE_NAMES.split())}
_VOICES_A_STAFF = 20
_LONGEST_BAR = 1000
_FINEST = 2**16  # Verovio's fractions are of machine integers


@dataclass(eq=False)
class Note:
    """A note or a rest. Its onset is counted from the start of its bar."""

    element: Element
    bar: int
    onset: Fraction
    duration: Fraction
    voice: str
    staff: int
    head: "Note | None" = None  # the first note of the chord; None for that note itself

    @property
    def is_grace(self) -> bool:
        return self.element.find("grace") is not None

    @property
    def is_rest(self) -> bool:
        return self.element.find("rest") is not None


@dataclass
class Part:
    element: Element
    staves: range  # numbered across the whole score
    notes: list[Note]
    lengths: list[Fraction]  # of each bar
    metres: list[Fraction | None]
    onsets: dict[Element, Fraction]  # of each <attributes> and <direction>, within its bar


def read_part(element: Element, first_staff: int) -> Part:
    """Also mends each note, so that it has an id, a type, a staff and a voice of its own."""
    staves = int(number_in(element, "measure/attributes/staves", 1))
    part = Part(element, range(first_staff, first_staff + staves), [], [], [], {})
    divisions, metre = Fraction(1), None
    staff_of_voice: dict[str, int] = {}
    for bar, measure in enumerate(element):
        if (time := measure.find("attributes/time")) is not None:
            metre = _bar_length(time)
        notes, length, divisions = _read_bar(measure, bar, divisions, part.onsets)
        for note in notes:
            usual = note.head.staff if note.head else staff_of_voice.get(note.voice, 1)
            note.staff = staff_of_voice[note.voice] = min(max(note.staff or usual, 1), staves)
        _separate_overlapping_voices(notes)
        part.lengths.append(_settle_durations(notes, length, metre))
        _move_with_notes(measure, notes, part.onsets)
        part.metres.append(metre)
        part.notes += notes
    _number_voices(part.notes)
    for number, note in enumerate(part.notes):
        note.element.set("id", f"{element.get('id')}n{number}")
        set_child(note.element, "voice", note.voice)
        set_child(note.element, "staff", note.staff)
    return part


def _bar_length(time: Element) -> Fraction | None:
    pairs = zip(time.iterfind("beats"), time.iterfind("beat-type"), strict=False)
    lengths = [
        Fraction(sum(map(int, re.findall(r"\d{1,4}", beats.text or ""))), number_in(unit, ".") or 4)
        for beats, unit in pairs
    ]
    return sum(lengths, Fraction(0)) or None


def _read_bar(
    measure: Element, bar: int, divisions: Fraction, onsets: dict[Element, Fraction]
) -> tuple[list[Note], Fraction, Fraction]:
    notes: list[Note] = []
    position = length = Fraction(0)
    for child in measure:
        if child.tag == "attributes" and number_in(child, "divisions") > 0:
            divisions = number_in(child, "divisions")
        duration = max(number_in(child, "duration"), Fraction(0)) / divisions / 4
        if child.tag == "backup":
            position = max(position - duration, Fraction(0))
        elif child.tag == "forward":
            position += duration
        elif child.tag == "note":
            notes.append(note := _read_note(child, bar, position, duration, notes[-1] if notes else None))
            position += 0 if note.head else note.duration
        elif child.tag in ("attributes", "direction"):
            onsets[child] = position
        length = max(length, position)
    if length > _LONGEST_BAR:
        raise NotationError(
            f"bar {measure.get('number', bar + 1)} lasts more than {_LONGEST_BAR} whole notes"
        )
    return notes, length, divisions


def _move_with_notes(measure: Element, notes: Sequence[Note], onsets: dict[Element, Fraction]) -> None:
    """A sign keeps its place beside its note, whose onset may have been mended."""
    by_element = {note.element: note.head or note for note in notes}
    end: Fraction | None = None
    waiting: list[Element] = []
    for child in measure:
        if child in onsets:
            waiting.append(child)
            onsets[child] = onsets[child] if end is None else end
        elif note := by_element.get(child):
            onsets |= dict.fromkeys(waiting, note.onset)
            waiting, end = [], note.onset + note.duration
        elif child.tag in ("backup", "forward"):
            waiting, end = [], None


def _read_note(element: Element, bar: int, onset: Fraction, duration: Fraction, last: Note | None) -> Note:
    voice = (element.findtext("voice") or "").strip() or "1"
    note = Note(element, bar, onset, duration, voice, int(number_in(element, "staff")))
    note.duration = Fraction(0) if note.is_grace else duration or _written_duration(element) or Fraction(1, 4)
    if element.find("chord") is not None:
        if last and not (last.is_rest or note.is_rest) and last.is_grace == note.is_grace:
            note.head = last.head or last
            note.onset, note.voice = note.head.onset, note.head.voice
        else:
            remove_children(element, "chord")
    return note


def _written_duration(note: Element) -> Fraction | None:
    value = _TYPES.get((note.findtext("type") or "").strip())
    return value and dotted(value, len(note.findall("dot"))) * _tuplet_ratio(note)


def _tuplet_ratio(note: Element) -> Fraction:
    actual, normal = (number_in(note, f"time-modification/{kind}-notes") for kind in ("actual", "normal"))
    return normal / actual if actual > 0 and normal > 0 else Fraction(1)


def _separate_overlapping_voices(notes: Sequence[Note]) -> None:
    """Some programs give no voices, or start again from 1 on each staff."""
    ends: dict[str, Fraction] = {}
    for note in notes:
        if note.head:
            note.voice = note.head.voice
            continue
        while ends.get(note.voice, 0) > note.onset:
            note.voice += "+"
        ends[note.voice] = note.onset + note.duration


def _settle_durations(notes: Sequence[Note], length: Fraction, metre: Fraction | None) -> Fraction:
    """Reconciles the notes' durations with their types. Returns the length of the bar."""
    voices: defaultdict[str, list[Note]] = defaultdict(list)
    for note in notes:
        if not note.head and not note.is_grace:
            voices[note.voice].append(note)
    if any([_retime_by_types(voice, metre) for voice in voices.values()]):  # noqa: C419
        length = max(voice[-1].onset + voice[-1].duration for voice in voices.values())
    for voice in voices.values():
        for note in voice:
            _give_type(note, is_whole_bar=len(voice) == 1 and note.duration == metre and not note.onset)
    for note in notes:
        if note.head and note.element.find("type") is None:
            note.element.extend(child for child in note.head.element if child.tag in ("type", "dot"))
        elif note.is_grace and note.element.find("type") is None:
            set_child(note.element, "type", "eighth")
    return length


def _retime_by_types(voice: Sequence[Note], metre: Fraction | None) -> bool:
    """Types win where durations are rounded, as in septuplets, or where only types fill the bar."""
    written = [_written_duration(note.element) or note.duration for note in voice]
    if len(voice) == 1 and voice[0].element.find("rest[@measure='yes']") is not None and metre:
        written = [min(voice[0].duration, metre)]
    if all(value == note.duration for value, note in zip(written, voice, strict=True)):
        return False
    played = sum(note.duration for note in voice)
    is_unbroken = voice[-1].onset + voice[-1].duration == played
    is_rounded = all(
        abs(value - note.duration) * 8 < value for value, note in zip(written, voice, strict=True)
    )
    is_plainer = sum(written, Fraction(0)).denominator <= Fraction(played).denominator
    if not is_unbroken or not (sum(written) == metre or (is_rounded and is_plainer and played != metre)):
        return False
    onset = Fraction(0)
    for note, value in zip(voice, written, strict=True):
        note.onset, note.duration = onset, value
        onset += value
    return True


def _give_type(note: Note, *, is_whole_bar: bool) -> None:
    element, rest = note.element, note.element.find("rest")
    kind = (element.findtext("type") or "").strip()
    if rest is not None and is_whole_bar and (kind in ("", "whole") or rest.get("measure") == "yes"):
        rest.set("measure", "yes")
        remove_children(element, "type", "dot")
        return
    if rest is not None and rest.attrib.pop("measure", None) == "yes":
        kind = ""
    if kind in _TYPES:
        set_child(element, "type", kind)
        return
    shown = note.duration / _tuplet_ratio(element)
    name, value = next((pair for pair in _TYPES.items() if pair[1] <= shown), ("1024th", _TYPES["1024th"]))
    remove_children(element, "dot")
    set_child(element, "type", name)
    for _ in range(next((dots for dots in range(5) if dotted(value, dots) == shown), 0)):
        SubElement(element, "dot")


def _number_voices(notes: Sequence[Note]) -> None:
    """Numbers each voice by the staff that it is mostly on. Verovio turns the stems of odd voices up."""
    staves: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for note in notes:
        staves[note.voice][note.staff] += 1
    taken: Counter[int] = Counter()
    numbers = {}
    for voice in sorted(staves, key=lambda voice: (len(voice.rstrip("+")), voice)):
        home = staves[voice].most_common(1)[0][0]
        taken[home] += 1
        numbers[voice] = str((home - 1) * _VOICES_A_STAFF + taken[home])
    for note in notes:
        note.voice = numbers[note.voice]


def align_to_onsets(
    staves: Sequence[Element], notes: Mapping[str, Note], length: Fraction, *, has_compound_metre: bool
) -> None:
    """Stretch the notes of one part's MEI bar and fill its gaps, until each starts where the file has it."""
    ends = {
        layer: _align_layer(layer, notes)
        for staff in staves
        for layer in staff.iter("layer")
        if not any(child.tag in (*WHOLE_BAR_EVENTS, "beatRpt") for child in layer)
    }
    if ends:
        longest = max(ends, key=ends.__getitem__)
        if ends[longest] < length:
            longest.append(space(_bounded(length - ends[longest])))
    elif has_compound_metre and length and staves:
        # Verovio gives a bar's rest no time in a metre such as 3/8 + 2/4.
        SubElement(staves[0], "layer", n=str(_VOICES_A_STAFF**3)).append(space(_bounded(length)))


def _align_layer(layer: Element, notes: Mapping[str, Note]) -> Fraction:
    for parent in layer.iter():
        parent[:] = [child for child in parent if child.tag != "mSpace" and not _is_filler(child, notes)]
    position = Fraction(0)
    for timed in list(timed_elements(layer)):
        note = next(_notes_in(timed.element, notes), None)
        if note is None:
            position += timed.duration
            continue
        note = note.head or note
        if note.onset > position:
            put_gap_before(layer, timed.element, _bounded(note.onset - position))
        if timed.duration != note.duration:
            stretch(timed.element, _bounded(note.duration / timed.duration))
        position = max(position, note.onset) + note.duration
    return position


def _is_filler(element: Element, notes: Mapping[str, Note]) -> bool:
    return element.tag == "space" and element.get(ID) not in notes


def _notes_in(element: Element, notes: Mapping[str, Note]) -> Iterator[Note]:
    return (notes[name] for part in element.iter() if (name := part.get(ID, "")) in notes)


def _bounded(value: Fraction) -> Fraction:
    return value.limit_denominator(_FINEST) or Fraction(1, _FINEST)
