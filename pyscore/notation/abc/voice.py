"""One voice of an ABC tune, gathered note by note into MusicXML bars."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from fractions import Fraction
from math import prod
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.abc.clefs import Staff
from pyscore.notation.abc.fields import Key
from pyscore.notation.abc.markup import accidental_name
from pyscore.notation.abc.repeats import Repeats, is_first_ending
from pyscore.notation.abc.tokens import alter_of
from pyscore.notation.xml_trees import holding, nested

_Place = tuple[str, int]  # a step and its octave

_DEEPEST_TUPLET = 3
_TIE_AS_SLUR = 15  # this slur number and the next are kept for ties that become slurs; MusicXML has 16


class Head(NamedTuple):
    accidental: str
    step: str
    octave: int
    is_tied: bool = False


@dataclass
class Pitches:
    key: dict[str, float] = field(default_factory=dict)
    reach: str = "octave"  # how far an accidental holds, as %%propagate-accidentals names it
    tied: dict[int, dict[_Place, float]] = field(default_factory=dict)  # by overlay
    _altered: dict[_Place, dict[int, tuple[Fraction, float]]] = field(default_factory=dict)

    def forget_accidentals(self) -> None:
        self._altered = {}

    def note(self, head: Head, onset: Fraction, layer: int) -> Element:
        place = head.step, min(max(head.octave, 0), 9)
        signs = self._altered.setdefault((head.step, 0) if self.reach == "pitch" else place, {})
        if head.accidental:
            alter = alter_of(head.accidental)
            signs |= {} if self.reach == "not" else {layer: (onset, alter)}
        else:
            # An overlay restarts the bar, so only the earlier accidentals of other layers apply.
            earlier = [sign for other, sign in signs.items() if other == layer or sign[0] < onset]
            alter = max(earlier)[1] if earlier else self.key.get(head.step, 0)
        is_held = place in self.tied.get(layer, {}) and not head.accidental
        alter = self.tied[layer][place] if is_held else alter
        note = Element("note")
        note.append(holding("pitch", step=place[0], alter=f"{alter:g}", octave=place[1]))
        if head.accidental:
            note.append(nested("accidental", accidental_name(alter)))
        return note

    def tie(self, note: Element, layer: int) -> None:
        if (pitch := note.find("pitch")) is not None and note.find("notations/tied") is None:
            note.append(nested("notations/tied", type="start"))
            step, alter, octave = (part.text or "" for part in pitch)
            self.tied.setdefault(layer, {})[step, int(octave)] = float(alter)


class Moment(NamedTuple):
    bar: int
    onset: Fraction


@dataclass(eq=False)
class Item:
    """A note, a chord or a rest. Lengths are in whole notes, and `bar_length` is 0 in free metre."""

    notes: list[Element]
    moment: Moment
    length: Fraction
    bar_length: Fraction


@dataclass
class _Tuplet:
    actual: int
    normal: int
    left: int  # the notes still to come


@dataclass
class Voice:
    staff: Staff = field(default_factory=Staff)
    unit: Fraction | None = None
    metre: tuple[int, int] | None = None
    pitches: Pitches = field(default_factory=Pitches)
    bars: list[Element] = field(default_factory=lambda: [Element("measure")])
    items: list[Item] = field(default_factory=list)
    lyric_notes: list[Item] = field(default_factory=list)  # the notes that a `w:` line is for
    verse: int = 0
    _waiting: list[Element] = field(default_factory=list)  # notations for the next note
    _onset: Fraction = Fraction(0)
    _next_factor: Fraction = Fraction(1)  # what a broken rhythm does to the next note's length
    _layer: int = 1
    _tuplets: list[_Tuplet] = field(default_factory=list)  # from the outermost
    _is_beaming: bool = False
    _slurs: list[Element] = field(default_factory=list)  # the start of each open slur
    _repeats: Repeats = field(default_factory=Repeats)
    _tied_into_endings: dict[int, dict[tuple[str, int], float]] = field(default_factory=dict)

    @property
    def moment(self) -> Moment:
        return Moment(len(self.bars) - 1, self._onset)

    @property
    def is_in_bar(self) -> bool:
        return bool(self.items) and self.items[-1].moment.bar == len(self.bars) - 1

    @property
    def bar_length(self) -> Fraction:
        return Fraction(*self.metre) if self.metre else Fraction(1)

    def length_of(self, units: Fraction) -> Fraction:
        return units * (self.unit or Fraction(1, 16 if self.bar_length < Fraction(3, 4) else 8))

    def add(self, element: Element) -> None:
        if element.tag == "notations":
            self._waiting.append(element)
        else:
            self.bars[-1].append(element)

    def set_attribute(self, attribute: Element) -> None:
        SubElement(self.bars[-1], "attributes").append(deepcopy(attribute))

    def set_key(self, key: Key) -> None:
        self.set_attribute(key.signature)
        self.pitches.key = key.alters
        self.pitches.forget_accidentals()

    def set_staff(self, staff: Staff) -> None:
        for change in staff.changes_from(self.staff):
            self.set_attribute(change)
        self.staff = staff

    def add_chord(self, heads: Sequence[Head], length: Fraction) -> None:
        notes = [self._note(head) for head in heads]
        for note in notes[1:]:
            note.insert(0, Element("chord"))
        if len(notes) == 1 and self.items:
            self._slur_false_tie(self.items[-1], notes[0])
        self._add_item(notes, length)
        for note, head in zip(notes, heads, strict=True):
            if head.is_tied:
                self.pitches.tie(note, self._layer)
        if self.verse:
            self.lyric_notes, self.verse = [], 0
        self.lyric_notes.append(self.items[-1])

    def add_rest(self, length: Fraction, *, is_shown: bool) -> None:
        rest = nested("note/rest")
        rest.attrib = {} if is_shown else {"print-object": "no"}
        self._add_item([rest], length)

    def add_silent_bars(self, count: int, *, is_shown: bool) -> None:
        self.set_attribute(nested("measure-style/multiple-rest", count))
        for number in range(count):
            if number:
                self.bar_line("|")
            self.add_rest(self.bar_length, is_shown=is_shown)

    def add_graces(self, heads: Sequence[Head], *, is_slashed: bool) -> None:
        for place, head in enumerate(heads):
            note = self._note(head)
            note.insert(0, Element("grace", slash="yes" if is_slashed else "no"))
            note.append(nested("type", "eighth" if len(heads) == 1 else "16th"))
            if len(heads) > 1:
                note.append(nested("beam", "continue" if place else "begin"))
            note.append(nested("voice", self._layer))
            note.extend([mark for mark in self._waiting if mark.find("slur") is not None])
            self._waiting = [mark for mark in self._waiting if mark.find("slur") is None]
            self.bars[-1].append(note)

    def start_tuplet(self, actual: int, normal: int, count: int) -> None:
        is_compound = self.metre is not None and self.metre[0] % 3 == 0 and self.metre[0] > 3
        normal = normal or {1: 1, 2: 3, 3: 2, 4: 3, 6: 2, 8: 3}.get(actual, 3 if is_compound else 2)
        count = count or actual
        if self._tuplets[-1:] == [_Tuplet(actual, normal, count)] and self._unbegun_tuplet():
            return  # the sign is typed twice
        # An open tuplet with too few notes left for the new one is miscounted, as in (3A2B (3cde.
        while self._tuplets and (self._tuplets[-1].left < count or len(self._tuplets) == _DEEPEST_TUPLET):
            self._end_tuplet()
        self._tuplets.append(_Tuplet(actual, normal, count))
        start = nested("notations/tuplet", type="start", number=str(len(self._tuplets)))
        if len(self._tuplets) > 1:  # the notes give only the combined ratio of all the tuplets
            start[0].append(nested("tuplet-actual/tuplet-number", actual))
            start[0].append(nested("tuplet-normal/tuplet-number", normal))
        self._waiting.append(start)

    def start_slur(self, *, is_dotted: bool) -> None:
        style = {"line-type": "dotted"} if is_dotted else {}
        taken = {start[0].get("number") for start in self._slurs[-_TIE_AS_SLUR:]}
        number = next((str(number) for number in range(1, _TIE_AS_SLUR) if str(number) not in taken), "1")
        start = nested("notations/slur", type="start", number=number, **style)
        self._slurs.append(start)
        self._waiting.append(start)

    def end_slur(self) -> None:
        """In (c d (e) f g), one slur ends on the e and another starts there."""
        if not self._slurs:
            return
        start = self._slurs.pop()
        last = self.items[-1].notes[0] if self.items else Element("note")
        if start in last and self._slurs and self._slurs[-1] not in last:
            start, self._slurs[-1] = self._slurs[-1], start
        if start in last or start in self._waiting:
            start.clear()
        else:
            last.append(nested("notations/slur", type="stop", number=start[0].attrib["number"]))

    def tie(self) -> None:
        for note in self.items[-1].notes if self.items else ():
            self.pitches.tie(note, self._layer)

    def break_rhythm(self, dots: int, *, is_long_first: bool) -> None:
        short = Fraction(1, 2**dots)
        if self.items:
            last = self.items[-1]
            last.length *= 2 - short if is_long_first else short
            self._onset = self._onset and last.moment.onset + last.length
            self._next_factor = short if is_long_first else 2 - short

    def break_beam(self) -> None:
        self._is_beaming = False

    def overlay(self) -> None:
        SubElement(self.bars[-1], "backup")
        self._layer, self._onset = self._layer + 1, Fraction(0)
        self.break_beam()

    def bar_line(self, text: str) -> None:
        self._next_bar(text)
        self.pitches.forget_accidentals()

    def split_bar(self) -> None:
        """An ending or a part needs a new bar. The bar line is invisible, so accidentals still hold."""
        if self.is_in_bar:
            self._next_bar("[|]")

    def skip_to(self, bar: int) -> None:
        while len(self.bars) <= bar:
            self.bars.append(Element("measure"))
            self._onset = Fraction(0)

    def start_ending(self, passes: str) -> None:
        self.split_bar()
        self._repeats.start_ending(self.bars, passes)
        if is_first_ending(passes):
            self._tied_into_endings = deepcopy(self.pitches.tied)
        else:
            self.pitches.tied = deepcopy(self._tied_into_endings)

    def finish(self) -> None:
        self.bar_line("|")
        self._repeats.finish(self.bars)
        if len(self.bars) > 1:
            self.bars[-2].extend(child for child in self.bars.pop() if child.tag in ("direction", "note"))

    def _next_bar(self, text: str) -> None:
        if self.is_in_bar:
            self.bars.append(Element("measure"))
        self._repeats.add_bar_line(self.bars, text)
        # A fermata over a bar line goes to the note before it.
        if self.items and self._waiting and all(mark.find("fermata") is not None for mark in self._waiting):
            self.items[-1].notes[0].extend(self._waiting)
            self._waiting = []
        self._layer, self._onset = 1, Fraction(0)
        self.break_beam()

    def _slur_false_tie(self, last: Item, note: Element) -> None:
        """Turns a tie between two pitches into a slur, as many books mean it, except across a repeat sign."""
        tied = self.pitches.tied.get(self._layer, {})
        place = note.findtext("pitch/step"), int(note.findtext("pitch/octave", "0"))
        is_next = last.notes[0].findtext("voice") == str(self._layer) and (
            self.is_in_bar or self.bars[last.moment.bar].find("barline[@location='right']") is None
        )
        tie = last.notes[0].find("notations/tied")
        if tie is not None and len(last.notes) == 1 and is_next and place not in tied:
            number = str(_TIE_AS_SLUR + len(self.items) % 2)
            tie.tag, tie.attrib["number"] = "slur", number
            note.append(nested("notations/slur", type="stop", number=number))

    def _note(self, head: Head) -> Element:
        return self.pitches.note(
            head._replace(octave=head.octave + self.staff.octaves), self._onset, self._layer
        )

    def _add_item(self, notes: list[Element], length: Fraction) -> None:
        first = notes[0]
        length *= self._next_factor
        if first.find("pitch") is not None and length < Fraction(1, 4):
            first.append(nested("beam", "continue" if self._is_beaming else "begin"))
            self._is_beaming = True
        else:
            self.break_beam()
        actual = prod(tuplet.actual for tuplet in self._tuplets)
        normal = prod(tuplet.normal for tuplet in self._tuplets)
        for note in notes:
            if self._tuplets:
                note.append(holding("time-modification", actual_notes=actual, normal_notes=normal))
            note.append(nested("voice", self._layer))
        first.extend(self._waiting)
        self._waiting, self._next_factor = [], Fraction(1)
        self.pitches.tied.pop(self._layer, None)
        self.bars[-1].extend(notes)
        metre = self.bar_length if self.metre else Fraction(0)
        self.items.append(Item(notes, self.moment, length * Fraction(normal, actual), metre))
        self._onset += self.items[-1].length
        for tuplet in self._tuplets:
            tuplet.left -= 1
        while self._tuplets and not self._tuplets[-1].left:
            self._end_tuplet()

    def _unbegun_tuplet(self) -> list[Element]:
        """The start sign of the innermost tuplet, if that tuplet has no note yet."""
        return [
            mark for mark in self._waiting if mark.find(f"tuplet[@number='{len(self._tuplets)}']") is not None
        ]

    def _end_tuplet(self) -> None:
        if unbegun := self._unbegun_tuplet():
            self._waiting.remove(unbegun[0])
        else:
            stop = nested("notations/tuplet", type="stop", number=str(len(self._tuplets)))
            self.items[-1].notes[0].append(stop)
        self._tuplets.pop()
