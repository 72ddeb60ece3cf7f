"""One voice of an ABC tune, gathered note by note into MusicXML bars."""

import re
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.abc.fields import ALTERS, holding, nested, plain_text

_ACCIDENTALS = {"__": "flat-flat", "_": "flat", "=": "natural", "^": "sharp", "^^": "double-sharp"}
_ACCIDENTALS |= {"_/": "quarter-flat", "^/": "quarter-sharp"}
_BAR_STYLES = {"||": "light-light", "|]": "light-heavy", "[|": "heavy-light", "[|]": "none", ".|": "dotted"}
_SYLLABLE = re.compile(r"((?:\\-|[^\s_*|-])+)(-?)|[_*|-]")


class Head(NamedTuple):
    accidental: str
    step: str
    octave: int
    is_tied: bool = False


@dataclass(eq=False)
class Item:
    """A note, a chord or a rest, with its length in whole notes."""

    notes: list[Element]
    bar: Element
    length: Fraction
    is_pitched: bool


@dataclass
class Voice:
    name: str = ""
    unit: Fraction | None = None
    metre: tuple[int, int] | None = None
    key: dict[str, float] = field(default_factory=dict)
    octave: int = 0
    clef_octave: int = 0  # ABC writes what is seen, and MusicXML what sounds
    bars: list[Element] = field(default_factory=lambda: [Element("measure")])
    items: list[Item] = field(default_factory=list)
    waiting: list[Element] = field(default_factory=list)  # notations for the next note
    _next_factor: Fraction = Fraction(1)  # of a broken rhythm
    unsung: list[Item] = field(default_factory=list)  # the notes that a `w:` line is for
    verse: int = 0
    _layer_number: int = 1
    _altered: dict[tuple[str, int], float] = field(default_factory=dict)
    _tied: dict[tuple[str, int], float] = field(default_factory=dict)
    _tuplet: tuple[int, int, int] = (1, 1, 0)  # so many in the time of so many, and the notes still to come
    _is_beaming: bool = False
    _slurs: int = 0
    _ending: str = ""

    @property
    def bar_length(self) -> Fraction:
        return Fraction(*self.metre) if self.metre and self.metre[0] else Fraction(1)

    def length_of(self, units: Fraction) -> Fraction:
        return units * (self.unit or Fraction(1, 16 if self.bar_length < Fraction(3, 4) else 8))

    def add(self, element: Element) -> None:
        if element.tag == "notations":
            self.waiting.append(element)
        else:
            self.bars[-1].append(element)

    def set_attribute(self, attribute: Element) -> None:
        SubElement(self.bars[-1], "attributes").append(deepcopy(attribute))

    def add_chord(self, heads: Sequence[Head], length: Fraction) -> None:
        notes = [self._note(head) for head in heads]
        for note in notes[1:]:
            note.insert(0, Element("chord"))
        self._tied = {}
        self._add_item(Item(notes, self.bars[-1], length, True))
        self.tie([note for note, head in zip(notes, heads, strict=True) if head.is_tied])
        if self.verse:
            self.unsung, self.verse = [], 0
        self.unsung.append(self.items[-1])

    def add_rest(self, length: Fraction, *, is_shown: bool) -> None:
        rest = nested("note/rest")
        rest.attrib = {} if is_shown else {"print-object": "no"}
        self._add_item(Item([rest], self.bars[-1], length, False))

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
            note.append(nested("voice", self._layer_number))
            self.bars[-1].append(note)

    def start_tuplet(self, actual: int, normal: int, count: int) -> None:
        is_compound = self.metre is not None and self.metre[0] % 3 == 0 and self.metre[0] > 3
        normal = normal or {2: 3, 3: 2, 4: 3, 6: 2, 8: 3}.get(actual, 3 if is_compound else 2)
        self._tuplet = actual, normal, count or actual
        self.waiting.append(nested("notations/tuplet", type="start"))

    def start_slur(self) -> None:
        self._slurs += 1
        self.waiting.append(nested("notations/slur", type="start", number=str(self._slurs)))

    def end_slur(self) -> None:
        if self._slurs and self.items:
            self.items[-1].notes[0].append(nested("notations/slur", type="stop", number=str(self._slurs)))
            self._slurs -= 1

    def tie(self, notes: Sequence[Element]) -> None:
        for note in notes:
            if (pitch := note.find("pitch")) is not None:
                note.append(nested("notations/tied", type="start"))
                step, alter, octave = (part.text or "" for part in pitch)
                self._tied[step, int(octave)] = float(alter)

    def break_rhythm(self, dots: int, *, is_long_first: bool) -> None:
        short = Fraction(1, 2**dots)
        if self.items:
            self.items[-1].length *= 2 - short if is_long_first else short
            self._next_factor = short if is_long_first else 2 - short

    def break_beam(self) -> None:
        self._is_beaming = False

    def overlay(self) -> None:
        SubElement(self.bars[-1], "backup")
        self._layer_number += 1
        self.break_beam()

    def bar_line(self, text: str) -> None:
        closing, opening = len(text) - len(text.lstrip(":")), text.endswith(":")
        is_bare = not text.strip(":")
        if self.bars[-1].find("note") is not None:
            self.bars.append(Element("measure"))
        if len(self.bars) > 1 and text != "|":
            line = SubElement(self.bars[-2], "barline", location="right")
            if closing:
                SubElement(line, "repeat", direction="backward", times=str(2 if is_bare else closing + 1))
            elif text in _BAR_STYLES:
                line.append(nested("bar-style", _BAR_STYLES[text]))
            self.close_ending("stop" if closing else "discontinue")
        if opening:
            self.bars[-1].append(nested("barline/repeat", direction="forward"))
            self.bars[-1][-1].set("location", "left")
        # A fermata over a bar line goes to the note before it.
        if self.items and self.waiting and all(mark.find("fermata") is not None for mark in self.waiting):
            self.items[-1].notes[0].extend(self.waiting)
            self.waiting = []
        self._altered, self._layer_number = {}, 1
        self.break_beam()

    def start_ending(self, passes: str) -> None:
        if self.bars[-1].find("note") is not None:
            self.bar_line("[|]")
        self.close_ending("discontinue")
        self._ending = passes
        self.bars[-1].append(nested("barline/ending", passes, type="start", number=passes))
        self.bars[-1][-1].set("location", "left")

    def close_ending(self, how: str) -> None:
        if self._ending and len(self.bars) > 1:
            self.bars[-2].append(nested("barline/ending", type=how, number=self._ending))
            self.bars[-2][-1].set("location", "right")
            self._ending = ""

    def sing(self, line: str) -> None:
        self.verse += 1
        place, is_in_word = 0, False
        for token in _SYLLABLE.finditer(line):
            if token[0] == "|":
                while 0 < place < len(self.unsung) and self.unsung[place].bar is self.unsung[place - 1].bar:
                    place += 1
                continue
            if token[1] and place < len(self.unsung):
                position = (("single", "begin"), ("end", "middle"))[is_in_word][bool(token[2])]
                words = plain_text(token[1]).replace("~", "\u00a0").replace("\\-", "-")
                lyric = holding("lyric", syllabic=position, text=words)
                lyric.set("number", str(self.verse))
                if not token[2] and line[token.end() :].lstrip().startswith("_"):
                    SubElement(lyric, "extend")
                self.unsung[place].notes[0].append(lyric)
                is_in_word = bool(token[2])
            place += 1

    def finish(self) -> None:
        self.bar_line("|")
        self.close_ending("discontinue")
        if len(self.bars) > 1:
            self.bars[-2].extend(self.bars.pop().findall("direction"))

    def write_into(self, part: Element, divisions: int, place: int) -> None:
        """`place` counts the voices that are on this staff already."""
        for item in self.items:
            for note in item.notes:
                note.append(nested("duration", item.length * 4 * divisions))
        for number, bar in enumerate(self.bars):
            for voice in bar.iter("voice"):
                voice.text = f"{place}.{voice.text}"
            if number < len(part):
                SubElement(part[number], "backup")
                part[number].extend(
                    child for child in bar if child.tag not in ("attributes", "barline", "print")
                )
            else:
                part.append(bar)
                bar.set("number", str(number + 1))
            _measure_backups(part[number])

    def _note(self, head: Head) -> Element:
        place = head.step, min(max(head.octave + self.octave + self.clef_octave, 0), 9)
        if head.accidental:
            self._altered[place] = ALTERS[head.accidental]
        is_held = place in self._tied and not head.accidental
        alter = self._tied[place] if is_held else self._altered.get(place, self.key.get(head.step, 0))
        note = Element("note")
        note.append(holding("pitch", step=place[0], alter=f"{alter:g}", octave=place[1]))
        if head.accidental:
            note.append(nested("accidental", _ACCIDENTALS[head.accidental]))
        return note

    def _add_item(self, item: Item) -> None:
        first = item.notes[0]
        item.length *= self._next_factor
        if item.is_pitched and item.length < Fraction(1, 4):
            first.append(nested("beam", "continue" if self._is_beaming else "begin"))
            self._is_beaming = True
        else:
            self.break_beam()
        actual, normal, left = self._tuplet
        if left:
            item.length *= Fraction(normal, actual)
            self._tuplet = actual, normal, left - 1
            for note in item.notes:
                note.append(holding("time-modification", actual_notes=actual, normal_notes=normal))
        first.extend(self.waiting)
        if left == 1:
            first.append(nested("notations/tuplet", type="stop"))
        for note in item.notes:
            note.append(nested("voice", self._layer_number))
        self.waiting, self._next_factor = [], Fraction(1)
        self.bars[-1].extend(item.notes)
        self.items.append(item)


def _measure_backups(bar: Element) -> None:
    """Each goes back to the start of the bar."""
    position = 0
    for child in bar:
        if child.tag == "backup":
            child[:] = [nested("duration", position)]
            position = 0
        elif child.find("chord") is None:
            position += int(child.findtext("duration", "0"))
