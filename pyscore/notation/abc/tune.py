"""One tune of an ABC file to MusicXML, and from there to MEI.

Verovio reads ABC too, but it drops triplets, endings and an unclosed last bar, plays voices one after
another, and crashes on a tune with no key.
"""

import re
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.abc import fields
from pyscore.notation.abc.book import Line, read_book
from pyscore.notation.abc.clefs import read_staff
from pyscore.notation.abc.markup import plain_text
from pyscore.notation.abc.music import SHORTHANDS, add_lyrics, read_token
from pyscore.notation.abc.repeats import Label, bars_in_order, read_order
from pyscore.notation.abc.score import add_parts
from pyscore.notation.abc.tokens import is_words, read_tokens
from pyscore.notation.abc.voice import Voice
from pyscore.notation.engraving import NotationError, Remark
from pyscore.notation.musicxml.parts import direction_of
from pyscore.notation.musicxml.translation import translate_musicxml
from pyscore.notation.toolkit import Verovio
from pyscore.notation.translation import Translation
from pyscore.notation.xml_trees import nested

_FIELD = re.compile(r"\s*([A-Za-z+]):\s*(.*)")
_BEFORE_REPEAT_SIGN = re.compile(r"\s*[A-Ga-gxyzXZHOS]:[|:\]]")  # so a line of music may look like a field
_NOT_FOLLOWED = {"m": "macros in m: are not expanded", "s": "the symbols of an s: line are not drawn"}
_MOST_WARNINGS = 20


def translate_abc(text: str, tune: int, verovio: Verovio) -> Translation:
    score, warnings, order = read_abc(text, tune)
    translation = translate_musicxml(score, verovio)
    return replace(translation, warnings=(*warnings, *translation.warnings), order=order)


class Tune(NamedTuple):
    score: Element
    warnings: list[Remark]
    order: tuple[range, ...]


def read_abc(text: str, tune: int = 0) -> Tune:
    """`tune` is an X: number, or else a place in the file. With 0 it is the first tune."""
    reader = _Reader()
    header, lines = read_book(text, tune, reader.remark)
    reader.read_file_header(header)
    reader.read_tune(lines)
    return reader.finish()


class _Reader:
    def __init__(self) -> None:
        self._warnings: dict[str, Remark] = {}
        self._template = Voice()  # the header's settings, which every voice starts from
        self._voices: dict[str, Voice] = {}
        self._definitions: dict[str, str] = {}  # the V: fields of the header, by voice
        self._current = ""
        self._in_header = True
        self._texts: dict[str, list[str]] = {"T": [], "C": []}
        self._file_texts: dict[str, list[str]] = {}
        # The header's Q: and P: fields, with their places. They are read when the header ends.
        self._deferred: dict[str, tuple[str, tuple[int, int]]] = {}
        self._shorthands = {letter: f"!{name}!" for letter, name in SHORTHANDS.items()}
        self._grouping = ""
        self._order = ""
        self._labels: list[Label] = []
        self._is_new_part = False  # from a new label until its first music
        self._part_start = 0
        self._place = 1, 1

    @property
    def _voice(self) -> Voice:
        if self._current not in self._voices:
            voice = self._voices[self._current] = deepcopy(self._template)
            self._template.bars[0][:] = self._template.bars[0].findall(
                "attributes"
            )  # one tempo mark is enough
            self._set_staff(voice, self._definitions.get(self._current, ""))
        return self._voices[self._current]

    @property
    def _target(self) -> Voice:
        """The voice that a field changes. Until a voice has begun, a field applies to every voice."""
        return self._voice if self._voices else self._template

    def remark(self, remark: Remark) -> None:
        if len(self._warnings) < _MOST_WARNINGS:
            self._warnings.setdefault(remark.cause, remark)

    def read_file_header(self, lines: Sequence[Line]) -> None:
        for line in lines:
            if (field := _FIELD.match(line.text)) and field[1] in "TCLMQUImK":
                self._place = line.number, 1
                self._read_field(field[1], field[2])
        self._file_texts, self._texts = self._texts, {"T": [], "C": []}

    def read_tune(self, lines: Sequence[Line]) -> None:
        is_numbered = bool(lines) and lines[0].text.lstrip().startswith("X:")
        has_header = is_numbered and any(line.text.lstrip().startswith("K:") for line in lines)
        music: list[Line] = []
        for index, line in enumerate(lines):
            in_header = has_header and self._in_header and not music
            field = _FIELD.match(line.text) if in_header or not _BEFORE_REPEAT_SIGN.match(line.text) else None
            if line.text and not field and not is_words(line.text, self._shorthands, in_header=in_header):
                music.append(line)
                continue
            self._read_music(music)
            music, self._place = [], (line.number, 1)
            if field:
                self._read_field(field[1], field[2])
                if field[1] == "K":
                    self._end_header()
            elif line.text:
                self._warn("this line is neither a field nor music, and is skipped")
            elif is_numbered and any(voice.items for voice in self._voices.values()):
                self._warn_of_music_in(lines[index:])  # free text may follow a tune
                break
        self._read_music(music)

    def finish(self) -> Tune:
        self._end_header()
        voices = {name: voice for name, voice in self._voices.items() if voice.items} or {"": self._voice}
        for voice in voices.values():
            voice.finish()
        title, composer = ("\n".join(self._texts[letter] or self._file_texts[letter]) for letter in "TC")
        score = Element("score-partwise")
        score.append(nested("work/work-title", title))
        score.append(nested("identification/creator", composer, type="composer"))
        bars = add_parts(score, voices, self._grouping)
        labels = list(dict.fromkeys(self._labels))
        for name, bar in labels:
            bars[min(bar, len(bars) - 1)].insert(0, direction_of("above", "rehearsal", name))
        self._place = self._deferred.get("P", ("", self._place))[1]
        order = bars_in_order(self._order, labels, bars, self._warn)
        return Tune(score, sorted(self._warnings.values(), key=lambda remark: remark[1:]), order)

    def _warn(self, cause: str) -> None:
        self.remark(Remark(cause, *self._place))

    def _warn_of_music_in(self, lines: Sequence[Line]) -> None:
        for number, text in lines:
            if (
                "|" in text
                and not _FIELD.match(text)
                and not is_words(text, self._shorthands, in_header=True)
            ):
                self.remark(Remark("a blank line has ended the tune, so this music is left out", number))

    def _end_header(self) -> None:
        if not self._in_header:
            return
        self._in_header = False
        self._template.unit = self._template.length_of(Fraction(1))  # a later metre must not change the unit
        for letter, (value, self._place) in self._deferred.items():  # noqa: B020
            if letter == "Q":
                self._read_field(letter, value)
            elif (order := read_order(value)) is None:
                self._warn(f"P:{value[:40]} is not an order of up to 1,000 parts, such as P:A2(BC)3")
            else:
                self._order = order

    def _read_music(self, lines: Sequence[Line]) -> None:
        for token in read_tokens(lines, self.remark):
            is_blank = token.text.isspace()
            if token.kind != "field" and not is_blank:
                self._end_header()
                self._is_new_part = False
            self._place = token.line, token.column
            if token.kind == "field":
                self._read_inline_field(token.text[1], token.text[3:-1])
            elif self._voices or not is_blank:
                read_token(token, self._voice, self._shorthands, self._warn)

    def _read_inline_field(self, letter: str, value: str) -> None:
        place = self._place
        self._end_header()
        self._place = place
        if letter in "KML":
            self._voice.break_beam()
        self._read_field(letter, value)

    def _read_field(self, letter: str, value: str) -> None:
        value = value.strip()
        if letter in self._texts and self._in_header:
            self._texts[letter].append(plain_text(value))
        elif letter in "QP" and self._in_header:
            self._deferred[letter] = value, self._place
        elif letter == "V":
            self._choose_voice(*re.split(r"\s+", value + " ", maxsplit=1))
        elif letter == "K":
            self._set_key(value)
        elif letter == "M":
            self._set_metre(value)
        elif letter == "L":
            if not (unit := re.fullmatch(r"([1-9]\d?)(?:/([1-9]\d{0,2}))?", value.replace(" ", ""))):
                raise NotationError(f"the unit note length must be as in L:1/8, not L:{value}", *self._place)
            self._target.unit = Fraction(int(unit[1]), int(unit[2] or 1))
        elif letter == "Q":
            self._set_tempo(value)
        elif letter == "P" and value:
            self._start_part(plain_text(value) or value)
        elif letter == "w":
            self._target.verse += 1
            add_lyrics(value.removesuffix("\\"), self._target.lyric_notes, self._target.verse)
        elif letter == "U" and (shorthand := re.fullmatch(r'(\S) *= *([!+"].+[!+"]|\w+)', value)):
            self._shorthands[shorthand[1]] = f"!{shorthand[2]}!" if shorthand[2].isalnum() else shorthand[2]
        elif letter == "I":
            self._read_directive(*re.split(r"[\s=]+", value + " ", maxsplit=1))
        elif letter in _NOT_FOLLOWED:
            self._warn(_NOT_FOLLOWED[letter])

    def _read_directive(self, directive: str, value: str) -> None:
        if directive in ("score", "staves"):
            self._grouping = value
        elif directive == "propagate-accidentals":
            for voice in (self._template, *self._voices.values()):
                voice.pitches.reach = value.strip()
        elif directive in ("abc-include", "transpose"):
            self._warn(f"%%{directive} is not followed")

    def _choose_voice(self, name: str, definition: str) -> None:
        if self._in_header:
            self._definitions[name] = f"{self._definitions.get(name, '')} {definition}"
            self._current = self._current or name
            self._set_staff(Voice(), definition)  # for its warnings, at this line
            return
        if name == "1" and name not in self._voices and "" in self._voices:  # music before any V: is voice 1
            self._voices = {other or name: voice for other, voice in self._voices.items()}
        self._current = name
        self._set_staff(self._voice, definition)
        if self._is_new_part:  # a label before V: is for all voices, and a silent voice enters there
            self._part_start = max(voice.moment.bar for voice in self._voices.values())
            self._labels[-1] = self._labels[-1]._replace(bar=self._part_start)
        self._voice.skip_to(self._part_start)

    def _start_part(self, name: str) -> None:
        voice = self._target
        if voice.is_in_bar and not (self._order and name[0].isupper()):
            voice.add(direction_of("above", "rehearsal", name))
            return
        voice.split_bar()
        self._is_new_part = bool(self._order) and all(label.name != name for label in self._labels)
        self._labels.append(Label(name, voice.moment.bar))

    def _set_key(self, value: str) -> None:
        voice = self._target
        key, rest = fields.read_key(value, voice.pitches.key)
        if key:
            voice.set_key(key)
        elif "=" not in rest and len(read_staff(rest, voice.staff)[1]) == len(rest.split()):
            raise NotationError(f"K:{value} is not a key", *self._place)
        self._set_staff(voice, rest)

    def _set_staff(self, voice: Voice, definition: str) -> None:
        staff, unknown = read_staff(definition, voice.staff)
        voice.set_staff(staff)
        if unknown:
            self._warn(f"{' '.join(unknown)[:40]} is not understood in a key or a voice, and is skipped")

    def _set_metre(self, value: str) -> None:
        voice, metre = self._target, fields.read_metre(value)
        if metre or voice.metre:
            voice.set_attribute(metre[0] if metre else fields.free_metre())
        voice.metre = metre[1:] if metre else None
        if not metre and value.lower() not in ("", "none"):
            self._warn(f"M:{value[:40]} is not a metre, so the bars are free")

    def _set_tempo(self, value: str) -> None:
        mark, is_understood = fields.read_tempo(value, self._target.length_of(Fraction(1)))
        if len(mark):
            self._target.add(mark)
        if not is_understood:
            self._warn(f"Q:{value[:40]} is not a tempo, such as Q:1/4=120")
