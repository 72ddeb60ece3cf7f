"""An MEI score to its written notes, with bar repeats and ornaments written out, and its marks."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.durations import written_value
from pyscore.notation.outline import BARS_BACK, ID, Layer, Measure, Outline, target
from pyscore.notation.playing.layers import REPEAT_SIGNS, SOUNDING, Item, read_layer, readings
from pyscore.notation.playing.marks import Bar, Mark, Place, place_mark
from pyscore.notation.playing.ornaments import with_ornaments
from pyscore.notation.playing.staves import Staff, integer
from pyscore.notation.playing.written import BY_START, PitchReader, WrittenNote, check_count, starting_in
from pyscore.notation.signatures import octave_shift
from pyscore.notation.translation import Tone

_MARKS = ("dynam", "hairpin", "dir", "octave", "trill")
_SPACES = ("space", "mSpace")


class _Repeat(NamedTuple):
    """A sign that stands for the music of its layer, or its whole staff, from `delay` earlier."""

    start: Fraction
    end: Fraction
    delay: Fraction
    staff: int
    layer: str | None


class WrittenMusic(NamedTuple):
    heads: list[WrittenNote]  # every note on the page, in the order of time
    marks: list[Mark]
    tremolos: Mapping[Element, Element]  # by the note or chord in each tremolo
    repeats: list[_Repeat]

    def sounding(self) -> list[WrittenNote]:
        """The notes, with ornaments and bar repeats written out. Raises NotationError for too many notes."""
        notes = [note for note in self.heads if note.pitch is not None]
        trills = [mark for mark in self.marks if mark.element.tag == "trill"]
        return _with_repeats(with_ornaments(notes, self.tremolos, trills), self.repeats)


def read_written(
    music: Element, outline: Outline, dates: Dates, tones: Mapping[str, Tone] | None
) -> WrittenMusic:
    reader = _Reader(music, outline, dates, tones)
    reader.read(music)
    marks = reader.marks()
    if tones is None:
        _shift_octaves(reader.notes, marks)
    return WrittenMusic(reader.notes, marks, reader.tremolos, reader.repeats)


class _Reader:
    def __init__(
        self, music: Element, outline: Outline, dates: Dates, tones: Mapping[str, Tone] | None
    ) -> None:
        self.notes: list[WrittenNote] = []
        self.tremolos: dict[Element, Element] = {}  # by the note or chord in each tremolo
        self.repeats: list[_Repeat] = []
        self._numbers, self._dates, self._tones = outline.staves, dates, tones
        self._measures = outline.measures
        self._staves = {number: Staff() for number in outline.staves.values()}
        self._pitches = PitchReader(self._staves)
        self._bars: list[Bar] = []
        self._places: dict[str, Place] = {}
        self._marks: list[tuple[Element, int]] = []  # with the index of the bar
        self._tie_starts = {target(tie, "startid") for tie in music.iter("tie")} - {""}
        self._tie_ends = {target(tie, "endid") for tie in music.iter("tie")} - {""}
        self._trills = {target(trill, "startid"): trill for trill in music.iter("trill")}
        self._indices = {measure.element: index for index, measure in enumerate(outline.measures)}
        self._index = 0
        self._half_repeated: set[int] = set()  # the staves whose last bar had a two-bar repeat sign

    def read(self, parent: Element) -> None:
        for child in readings(parent, self._dates.starts):
            if child.tag == "measure":
                self._index = self._indices[child]
                self._read_bar(self._measures[self._index])
            elif child.tag == "staffDef":
                self._staves[self._numbers[child.get("n", "")]].define(child)
            else:
                if child.tag == "score":  # a movement starts afresh
                    self._staves.update({number: Staff() for number in self._staves})
                for staff in self._staves.values() if child.tag == "scoreDef" else ():
                    staff.define(child)
                self.read(child)

    def marks(self) -> list[Mark]:
        return [
            mark
            for element, bar in self._marks
            for mark in place_mark(element, bar, self._bars, self._places, self._numbers)
        ]

    def _read_bar(self, measure: Measure) -> None:
        span = self._dates.starts[measure.id], self._dates.ends[measure.id]
        for definition in measure.element.iter("staffDef"):
            self._staves[self._numbers[definition.get("n", "")]].define(definition)
        self._gather_marks(measure.element)
        beats = {number: staff.beat for number, staff in self._staves.items()}
        voices = {(layer.staff, layer.element.get("n", "1")): layer.voice for layer in measure.layers}
        self._bars.append(Bar(*span, beats, voices))
        notes: list[WrittenNote] = []
        keys: list[tuple[Fraction, int, Element]] = []
        half_repeated, self._half_repeated = self._half_repeated, set()
        for layer in measure.layers:
            items = read_layer(layer.element, span, self._staves[layer.staff].beat, self._dates.starts)
            if layer.staff in half_repeated and all(item.element.tag in _SPACES for item in items):
                self.repeats.append(_Repeat(*span, self._since(2), layer.staff, None))
                half_repeated.remove(layer.staff)
            for item in items:
                if item.element.tag == "keySig":
                    keys.append((item.start, layer.staff, item.element))
                elif item.element.tag == "meterSig":
                    self._staves[layer.staff].define(item.element)
                elif item.element.tag in REPEAT_SIGNS:
                    self._add_repeat(item, layer, measure)
                else:
                    notes += self._read_item(item, layer, closes_bar=item.start == items[-1].end)
        notes.sort(key=lambda note: (note.start, not note.is_grace))
        self._read_pitches(notes, keys)
        if self._tones is not None:
            _apply_tones(notes, self._tones)
        self.notes += notes

    def _gather_marks(self, parent: Element) -> None:
        for child in readings(parent, self._dates.starts):
            if child.tag in _MARKS:
                self._marks.append((child, len(self._bars)))
            elif child.tag != "staff":
                self._gather_marks(child)

    def _since(self, bars: int) -> Fraction:
        """The length of so many bars before this one."""
        return self._bars[-1].start - self._bars[max(len(self._bars) - 1 - bars, 0)].start

    def _add_repeat(self, item: Item, layer: Layer, measure: Measure) -> None:
        sign = item.element
        bars = {"mRpt": integer(sign, BARS_BACK, 1), "mRpt2": 2}.get(sign.tag)
        is_alone = sum(other.staff == layer.staff for other in measure.layers) == 1
        delay = self._since(bars) if bars else item.end - item.start
        name = None if is_alone else layer.element.get("n", "1")
        self.repeats.append(_Repeat(item.start, item.end, delay, layer.staff, name))
        if sign.tag == "mRpt2":
            self._half_repeated.add(layer.staff)

    def _read_item(self, item: Item, layer: Layer, *, closes_bar: bool) -> Iterator[WrittenNote]:
        holder, starts = item.element, self._dates.starts
        staff = self._numbers.get(item.staff, layer.staff)
        self._places[holder.get(ID, "?")] = Place(item.start, item.end, staff, layer.voice)
        if item.parent.tag in ("bTrem", "fTrem"):
            self.tremolos[holder] = item.parent
        for element in holder.iter("note") if holder.tag in SOUNDING else ():
            name = element.attrib[ID]
            if item.start != item.end and name not in starts:
                continue
            stands_on = self._numbers.get(element.get("staff", "?"), staff)
            home = layer.staff, layer.element.get("n", "1")
            note = WrittenNote(
                element, holder, item.start, item.end, stands_on, layer.voice, home, self._index
            )
            if element is not holder and "dur" in element.attrib and "dur" in holder.attrib:
                share = written_value(element) / written_value(holder)
                note.end = item.start + (item.end - item.start) * share
            tie, names = note.inherited("tie"), (name, holder.get(ID))
            note.starts_tie = "i" in tie or "m" in tie or not self._tie_starts.isdisjoint(names)
            note.ends_tie = "t" in tie or "m" in tie or not self._tie_ends.isdisjoint(names)
            note.closes_bar = closes_bar
            self._places[name] = Place(note.start, note.end, stands_on, layer.voice)
            yield note

    def _read_pitches(self, notes: list[WrittenNote], keys: list[tuple[Fraction, int, Element]]) -> None:
        self._pitches.start_bar()
        keys.sort(key=lambda key: key[0], reverse=True)
        for note in notes:
            while keys and keys[-1][0] <= note.start:
                self._pitches.change_key(*keys.pop()[1:])
            staff = self._staves[note.staff]
            note.key, note.transposition = staff.key, staff.transposition
            if self._tones is not None and not self._trills:
                continue
            trill = self._trills.get(note.element.attrib[ID], self._trills.get(note.holder.get(ID, "?")))
            self._pitches.read(note, trill)
            if note.inherited("cue") == "true" and not note.is_grace:
                note.pitch = None
        while keys:
            self._pitches.change_key(*keys.pop()[1:])


def _apply_tones(notes: list[WrittenNote], tones: Mapping[str, Tone]) -> None:
    for note in notes:
        note.pitch = None
        if tone := tones.get(note.element.attrib[ID]):
            note.pitch, length, note.starts_tie, note.ends_tie, note.transposition = tone
            if length and not note.is_grace:
                note.end = note.start + length


def _shift_octaves(notes: list[WrittenNote], marks: list[Mark]) -> None:
    """Shifts the notes under each octave line, except notes that give their own sounding octave."""
    for line, staff, _, start, last, _ in marks:
        if line.tag == "octave" and last is not None:
            shift = 12 * octave_shift(line)
            for note in starting_in(notes, start, last):
                if note.staff == staff and note.pitch is not None and "oct.ges" not in note.element.attrib:
                    note.pitch += shift


def _with_repeats(notes: list[WrittenNote], repeats: list[_Repeat]) -> list[WrittenNote]:
    if not repeats:
        return notes
    staves: defaultdict[int, list[WrittenNote]] = defaultdict(list)
    for note in notes:
        staves[note.layer[0]].append(note)
    count = len(notes)
    for start, end, delay, number, layer in sorted(repeats, key=BY_START):
        staff = staves[number]
        first, stop = (
            bisect_left(staff, date, key=BY_START) for date in (start - delay, min(end - delay, start))
        )
        copies = [
            replace(note, start=note.start + delay, end=min(note.end + delay, end))
            for note in staff[first:stop]
            if layer in (None, note.layer[1])
        ]
        check_count(count := count + len(copies))
        first, stop = (bisect_left(staff, date, key=BY_START) for date in (start, end))
        staff[first:stop] = sorted(staff[first:stop] + copies, key=BY_START)
    return sorted((note for staff in staves.values() for note in staff), key=BY_START)
