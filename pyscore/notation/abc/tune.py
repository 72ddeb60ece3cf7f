"""An ABC tune to MusicXML.

Verovio reads ABC too, but it drops triplets, endings and an unclosed last bar, plays voices one after
another, and crashes on a tune with no key.
"""

import re
from copy import deepcopy
from fractions import Fraction
from math import lcm
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.abc import fields
from pyscore.notation.abc.fields import holding, nested, plain_text
from pyscore.notation.abc.voice import Head, Voice
from pyscore.notation.engraving import NotationError, Remark

_LENGTH = r"\d{0,3}/{0,6}\d{0,3}"
_NOTE = re.compile(rf"(\^\^|__|[_^]/|[_=^])?([A-Ga-g])([,']*)({_LENGTH})(-?)")
_FIELD = re.compile(r"([A-Za-z+]):(?![|:\]])\s*(.*)")
_TOKENS = {
    "field": r"\[[A-Za-z]:[^\]]*\]",
    "ending": r"(?:\[|(?<=\|))\d{1,2}(?:[,-]\d{1,2})*",
    "bar": r"\[\|\]|\.\||:*\[?\|+\]?:*|::+|:\]",
    "chord": rf"\[[^\[\]|]*\]{_LENGTH}",
    "note": _NOTE.pattern.removesuffix("(-?)"),
    "rest": rf"[zx]{_LENGTH}",
    "silent_bars": r"[ZX]\d{0,3}",
    "graces": r"\{[^{}]*\}",
    "tuplet": r"\([2-9]\d?(?::\d{0,2}){0,2}",
    "quoted": r'"[^"]*"',
    "decoration": r"![^!\s|]+!|\+[^+\s|]+\+|[.~H-Wh-w]",
    "broken": r"<{1,3}|>{1,3}",
    "sign": r"[-()&$]|\s+",
    "nothing": r"[`\\!y*#;?@]",
}
_TOKEN = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _TOKENS.items()))
_MOST_WARNINGS = 5


def read_abc(text: str) -> tuple[Element, list[Remark]]:
    """The first tune of the text."""
    tune = _Tune()
    lines = text.split("\n")
    starts = [number for number, line in enumerate(lines) if line.startswith("X:")]
    for number, line in enumerate(lines[: starts[1]] if len(starts) > 1 else lines):
        if not line.strip() and tune.has_notes and starts:
            break  # free text may follow a tune
        if not starts or number >= starts[0] or _FIELD.match(line):
            tune.read_line(line, number + 1)
    if len(starts) > 1:
        tune.warnings.append(Remark(f"only the first of {len(starts)} tunes is engraved", starts[1] + 1))
    return tune.score(), tune.warnings


class _Tune:
    def __init__(self) -> None:
        self.warnings: list[Remark] = []
        self._model = Voice()  # what the header sets, and every voice starts from
        self._voices: dict[str, Voice] = {}
        self._definitions: dict[str, str] = {}  # of the voices named in the header
        self._current = ""
        self._in_header = True
        self._texts: dict[str, list[str]] = {"T": [], "C": []}
        self._shorthands = dict(fields.SHORTHANDS)
        self._grouping = ""
        self._place = 1, 1

    @property
    def has_notes(self) -> bool:
        return any(voice.items for voice in self._voices.values())

    @property
    def _voice(self) -> Voice:
        if self._in_header:
            return self._model
        if self._current not in self._voices:
            voice = self._voices[self._current] = deepcopy(self._model)
            self._model.bars[0][:] = self._model.bars[0].findall("attributes")  # one tempo mark is enough
            self._set_staff(voice, self._definitions.get(self._current, ""))
        return self._voices[self._current]

    def read_line(self, line: str, number: int) -> None:
        self._place = number, 1
        if grouping := re.match(r"(?:%%|I:) *(?:score|staves)\b(.*)", line):
            self._grouping = grouping[1]
        line = re.sub(r"(?<!\\)%.*", "", line).rstrip()
        if field := _FIELD.match(line.lstrip()):
            self._read_field(field[1], field[2])
        elif line:
            self._in_header = False
            self._read_music(line, number)

    def score(self) -> Element:
        self._in_header = False
        voices = {name: voice for name, voice in self._voices.items() if voice.items} or {"": self._voice}
        for voice in voices.values():
            voice.finish()
        score = Element("score-partwise")
        score.append(nested("work/work-title", "\n".join(self._texts["T"])))
        score.append(nested("identification/creator", "\n".join(self._texts["C"]), type="composer"))
        _add_parts(score, _staves(voices, self._grouping), self._grouping)
        return score

    def _warn(self, cause: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS and all(known.cause != cause for known in self.warnings):
            self.warnings.append(Remark(cause, *self._place))

    def _read_field(self, letter: str, value: str) -> None:
        value = value.strip()
        if letter in self._texts and self._in_header:
            self._texts[letter].append(plain_text(value))
        elif letter == "V":
            self._choose_voice(*re.split(r"\s+", value + " ", maxsplit=1))
        elif letter == "K":
            self._set_key(value)
        elif letter == "M":
            self._set_metre(value)
        elif letter == "L":
            if not (unit := re.fullmatch(r"1(?:/([1-9]\d{0,2}))?", value.replace(" ", ""))):
                raise NotationError(f"the unit note length must be as in L:1/8, not L:{value}", *self._place)
            self._voice.unit = Fraction(1, int(unit[1] or 1))
        elif letter == "Q":
            self._voice.add(fields.read_tempo(value))
        elif letter == "P" and self._in_header:
            self._warn("the order of parts in P: is not followed")
        elif letter == "P":
            self._voice.add(fields.read_part_name(value))
        elif letter == "w":
            self._voice.sing(value)
        elif letter == "U" and (shorthand := re.fullmatch(r"(\S) *= *[!+](.+)[!+]", value)):
            self._shorthands[shorthand[1]] = shorthand[2]

    def _choose_voice(self, name: str, definition: str) -> None:
        if self._in_header:
            self._definitions[name] = definition
            self._current = self._current or name
        else:
            self._current = name
            self._set_staff(self._voice, definition)

    def _set_key(self, value: str) -> None:
        if key := fields.read_key(value):
            self._voice.set_attribute(key[0])
            self._voice.key = key[1]
        elif fields.read_clef(value) is None and "=" not in value:
            raise NotationError(f"K:{value} is not a key", *self._place)
        self._set_staff(self._voice, value)
        if self._in_header:
            self._model.unit = self._model.length_of(Fraction(1))  # a later metre leaves it as it is
        self._in_header = False

    def _set_metre(self, value: str) -> None:
        metre = fields.read_metre(value)
        self._voice.metre = metre[1:] if metre else None
        if metre:
            self._voice.set_attribute(metre[0])

    def _set_staff(self, voice: Voice, definition: str) -> None:
        if (clef := fields.read_clef(definition)) is not None:
            voice.set_attribute(clef)
            voice.clef_octave = int(clef.findtext("clef-octave-change", "0"))
        if name := re.search(r'\b(?:name|nm)=(?:"([^"]*)"|(\S+))', definition):
            voice.name = plain_text(name[1] or name[2] or "")
        if octave := re.search(r"\boctave=([+-]?\d)", definition):
            voice.octave = int(octave[1])
        if semitones := re.search(r"\btranspose=([+-]?\d{1,2})", definition):
            voice.set_attribute(holding("transpose", chromatic=int(semitones[1])))

    def _read_music(self, line: str, number: int) -> None:
        column = 0
        while column < len(line):
            self._place = number, column + 1
            if not (token := _TOKEN.match(line, column)):
                is_opening = line[column] in '"[{'
                cause = "is never closed" if is_opening else "has no meaning here in ABC"
                raise NotationError(f"{line[column]} {cause}", *self._place)
            self._read_token(token.lastgroup or "", token[0])
            column = token.end()
        self._voice.break_beam()

    def _read_token(self, kind: str, text: str) -> None:
        if kind == "field":
            self._read_field(text[1], text[3:-1])
            return
        voice = self._voice
        if kind == "ending":
            voice.start_ending(text.lstrip("["))
        elif kind == "bar":
            voice.bar_line(text)
        elif kind in ("note", "chord"):
            self._read_chord(text)
        elif kind == "rest":
            voice.add_rest(voice.length_of(self._units(text[1:])), is_shown=text[0] == "z")
        elif kind == "silent_bars":
            voice.add_silent_bars(int(text[1:] or 1), is_shown=text[0] == "Z")
        elif kind == "graces":
            voice.add_graces([_head(note) for note in _NOTE.finditer(text)], is_slashed=text[1] == "/")
        elif kind == "tuplet":
            voice.start_tuplet(*(int(number or 0) for number in f"{text[1:]}::".split(":")[:3]))
        elif kind == "quoted" and text[1:-1].strip("^_<>@ "):
            voice.add(fields.read_quoted(text[1:-1]))
        elif kind == "decoration":
            self._decorate(self._shorthands.get(text, text) if len(text) == 1 else text[1:-1])
        elif kind == "broken":
            voice.break_rhythm(len(text), is_long_first=text[0] == ">")
        elif kind == "sign":
            _read_sign(voice, text)

    def _read_chord(self, text: str) -> None:
        inner, _, outer = text.rpartition("]") if text[0] == "[" else (text, "", "")
        notes = list(_NOTE.finditer(re.sub(r'![^!]*!|"[^"]*"', "", inner)))
        if not notes:
            raise NotationError("this chord has no notes", *self._place)
        length = self._voice.length_of(self._units(notes[0][4]) * self._units(outer))
        self._voice.add_chord([_head(note) for note in notes], length)

    def _units(self, text: str) -> Fraction:
        numerator, slashes, denominator = re.split("(/+)", text) if "/" in text else (text, "", "")
        above, below = int(numerator or 1), int(denominator or 2 ** len(slashes))
        if not above or not below:
            raise NotationError(f"{text} is not a length", *self._place)
        return Fraction(above, below)

    def _decorate(self, name: str) -> None:
        if (mark := fields.read_decoration(name)) is not None:
            self._voice.add(mark)
        elif name != "trill)":
            self._warn(f"the decoration {name} is not drawn")


def _head(note: re.Match[str]) -> Head:
    octave = 4 + note[2].islower() + note[3].count("'") - note[3].count(",")
    return Head(note[1] or "", note[2].upper(), min(max(octave, 0), 9), bool(note[5]))


def _read_sign(voice: Voice, sign: str) -> None:
    if sign == "(":
        voice.start_slur()
    elif sign == ")":
        voice.end_slur()
    elif sign == "-":
        voice.tie(voice.items[-1].notes if voice.items else ())
    elif sign == "&":
        voice.overlay()
    elif sign == "$" and voice.bars[-1].find("note") is None:
        voice.add(Element("print", {"new-system": "yes"}))
    else:
        voice.break_beam()


def _staves(voices: dict[str, Voice], grouping: str) -> list[list[Voice]]:
    """In a `%%score` line, voices in round brackets share a staff."""
    left = dict(voices)
    groups = [re.findall(r"\w+", group) for group in re.findall(r"\([^)]*\)|\w+", grouping)]
    staves = [[left.pop(name) for name in group if name in left] for group in groups]
    return [staff for staff in staves if staff] + [[voice] for voice in left.values()]


def _add_parts(score: Element, staves: list[list[Voice]], grouping: str) -> None:
    divisions = lcm(
        *((item.length * 4).denominator for staff in staves for voice in staff for item in voice.items)
    )
    listing = SubElement(score, "part-list")
    if len(staves) > 1:
        listing.append(holding("part-group", group_symbol="brace" if "{" in grouping[:3] else "bracket"))
        listing[0].set("type", "start")
    for number, staff in enumerate(staves):
        listing.append(holding("score-part", part_name=staff[0].name))
        listing[-1].set("id", str(number))
        part = SubElement(score, "part", id=str(number))
        for place, voice in enumerate(staff):
            voice.write_into(part, divisions, place)
        part[0].insert(0, nested("attributes/divisions", divisions))
