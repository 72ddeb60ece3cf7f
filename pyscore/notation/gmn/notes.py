"""One symbol to MEI: a note, chord, rest or space, with what is written on it."""

from collections.abc import Mapping
from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.gmn.accidentals import ACCIDENTALS
from pyscore.notation.gmn.markup import Attributes, add, colour, side, timing
from pyscore.notation.gmn.music import LETTERS
from pyscore.notation.gmn.rhythm import nearest_value
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.staves import Staff
from pyscore.notation.gmn.symbols import Head, Symbol
from pyscore.notation.gmn.tags import Tag
from pyscore.notation.gmn.typesetting import Typesetting

# By tag, then by its type, from the nearest to the note to the farthest.
_ARTICULATIONS = {
    "staccato": {"": "stacc", "heavy": "stacciss"},
    "tenuto": {"": "ten"},
    "accent": {"": "acc"},
    "marcato": {"": "marc"},
    "harmonic": {"": "harm"},
    "pizzicato": {"": "lhpizz", "snap": "snap", "bartok": "snap", "fingernail": "fingernail"},
    "bow": {"": "upbow", "down": "dnbow"},
}
_USUALLY_ABOVE = ("marcato", "harmonic", "pizzicato", "bow")
# Black, then white. Verovio's fonts have no round or triangular heads.
_HEAD_SHAPES = {"diamond": ("diamond", "diamond"), "x": ("x", "x"), "square": ("U+E0B9", "U+E0B8")}
_STEMS = {"stemsUp": "up", "stemsDown": "down", "above": "up", "below": "down"}
_SMALL = 0.85
_HALF = Fraction(1, 2)


class NoteWriter:
    def __init__(self, setting: Typesetting) -> None:
        self._setting = setting
        self.elements: dict[Symbol, Element] = {}
        self.shows_tablature_rhythm = all(staff.is_tablature for staff in setting.staves.values())

    def write(self, parent: Element, symbol: Symbol, home: Staff, ratio: Fraction | int = 1) -> None:
        """`ratio` is the ratio of the enclosing tuplet. A symbol of no duration is a grace."""
        event = symbol.event
        staff = self._setting.staves[event.staff]
        duration = self._setting.measures[symbol.measure].counted(symbol.date, symbol.duration)
        attributes = {
            "xml:id": symbol.id,
            **timing(symbol.value, duration if ratio == 1 else duration * ratio),
        }
        if staff is not home and event.kind != "empty":
            attributes["staff"] = str(staff.number)
        if event.kind == "empty":
            element = add(parent, "space", attributes)
        elif event.kind == "rest":
            element = self._rest(parent, symbol, attributes)
        elif home.is_tablature and staff is home:
            element = self._frets(parent, symbol, attributes)
        else:
            element = self._sounding(parent, symbol, attributes | _stem(symbol), home)
        self.elements[symbol] = element

    def _rest(self, parent: Element, symbol: Symbol, attributes: Attributes) -> Element:
        tags = symbol.event.tags
        if symbol.fills_bar:
            attributes = {key: attributes.get(key, "") for key in ("xml:id", "staff")}
        ink = colour(tags.get("restFormat")) or colour(tags.get("color"))
        name = "mRest" if symbol.fills_bar else "rest"
        return add(parent, name, attributes, color=ink, cue=_cue(tags, "restFormat"))

    def _frets(self, parent: Element, symbol: Symbol, attributes: Attributes) -> Element:
        group = add(parent, "tabGrp", attributes, grace="" if symbol.duration else "unacc")
        if self.shows_tablature_rhythm:
            add(group, "tabDurSym")
        for head in symbol.heads:
            string, _, number = head.note.fret or (1, "", None)
            place = {"xml:id": head.id, "tab.course": str(string), "tab.fret": str(number or 0)}
            add(group, "note", place, visible="false" * (number is None), color=_ink(head.note.tags))
        return group

    def _sounding(self, parent: Element, symbol: Symbol, attributes: Attributes, home: Staff) -> Element:
        tags = symbol.event.tags
        if not symbol.duration:
            is_alone = symbol.beam is None and "grace" in tags
            attributes["grace"] = "unacc" if is_alone else "acc"
        elif tremolo := tags.get("tremolo"):
            strokes = str(min(tremolo.text("style", "///").count("/") or 3, 6))
            if symbol.alternates:
                parent = add(parent, "fTrem", beams=strokes, color=colour(tremolo))
            else:
                parent = add(parent, "bTrem")
                attributes["stem.mod"] = f"{strokes}slash"
        element = self._heads(parent, symbol, symbol.heads, attributes, home)
        if symbol.alternates:
            self._heads(parent, symbol, symbol.alternates, attributes | {"xml:id": f"{symbol.id}t"}, home)
        if symbol.opens_event:
            _add_articulations(element, symbol)
        return element

    def _heads(
        self, parent: Element, symbol: Symbol, heads: list[Head], attributes: Attributes, home: Staff
    ) -> Element:
        if len(heads) == 1:
            heads[0].id = attributes["xml:id"]
            return self._note(parent, symbol, heads[0], attributes)
        tags = symbol.event.tags
        inks = {_ink(head.note.tags) for head in heads}
        attributes |= {"color": inks.pop() if len(inks) == 1 else "", "cue": _cue(tags, "noteFormat")}
        if "cluster" in tags:
            attributes |= {"cluster": "chromatic", "dots": str(symbol.value.dots)}
        staves = [self._setting.staves[head.note.staff] for head in heads]
        is_spread = len(set(staves)) > 1
        chord = add(parent, "chord", attributes | ({"staff": ""} if is_spread else {}))
        for head, staff in zip(heads, staves, strict=True):
            own = {"xml:id": head.id, "staff": str(staff.number) if is_spread and staff is not home else ""}
            self._note(chord, symbol, head, own | self._own_value(symbol, head))
        return chord

    def _own_value(self, symbol: Symbol, head: Head) -> Attributes:
        """A shorter note of a chord has its own head and dots."""
        if not symbol.duration or head.note.duration == symbol.event.duration:
            return {}
        value = nearest_value(symbol.value.length * head.note.duration / symbol.event.duration)
        is_plain = symbol.duration == symbol.event.duration and symbol.value.base < 1
        if not is_plain or (value.base != symbol.value.base and value.base < _HALF / 2):
            cause = "the notes of a chord share a stem, so this one is drawn longer than it is"
            self._setting.source.warn("chord lengths", cause, head.note.place)
            return {}
        return {
            "dur": str(value.base.denominator),
            "dots": str(value.dots) * (value.dots != symbol.value.dots),
        }

    def _note(self, parent: Element, symbol: Symbol, head: Head, attributes: Attributes) -> Element:
        tags, pitch, shift = head.note.tags, head.pitch, head.octaves
        attributes = attributes | {"pname": LETTERS[pitch.step], "oct": str(pitch.octave + 3 - shift)}
        if shift:
            attributes["oct.ges"] = str(pitch.octave + 3)
        if location := self._location(head, symbol.date):
            attributes["loc"] = location
        if tags:
            attributes |= {
                "color": _ink(tags),
                "cue": _cue(tags, "noteFormat"),
                **_head_style(symbol, tags, self._setting.source),
            }
        note = add(parent, "note", attributes)
        if head.accidental is not None:
            tag = tags.get("accidental")
            brackets = "paren" if tag and tag.text("style") == "cautionary" else ""
            add(note, "accid", accid=ACCIDENTALS[head.accidental], enclose=brackets, color=colour(tag))
        elif pitch.alter in (-1, 1):
            note.set("accid.ges", ACCIDENTALS[pitch.alter])
        return note

    def _location(self, head: Head, date: Fraction) -> str:
        """With no clef of pitch, a note stands where the treble clef would put it."""
        staff = self._setting.staves[head.note.staff]
        clef = staff.clef.at(date)
        if clef.is_shown and clef.shape != "perc":
            return ""
        lowest_line = 2 if staff.lines == 1 else 0  # a lone line is the G line
        return str(head.degree - clef.bottom_degree - lowest_line)


def _ink(tags: Mapping[str, Tag]) -> str:
    return colour(tags.get("cluster")) or colour(tags.get("noteFormat")) or colour(tags.get("color"))


def _cue(tags: Mapping[str, Tag], format_name: str) -> str:
    size = tags[format_name].number("size") if format_name in tags else None
    return "true" if "cue" in tags or (size is not None and size < _SMALL) else ""


def _stem(symbol: Symbol) -> Attributes:
    tag = symbol.event.tags.get("stems")
    if not tag:
        return {"stem.dir": _STEMS.get(symbol.side, "")}
    if tag.name == "stemsOff":
        return {"stem.visible": "false"}
    length = tag.half_spaces("length") if symbol.beam is None else None
    return {
        "stem.dir": _STEMS.get(tag.name) or _STEMS.get(symbol.side, ""),
        "stem.len": f"{max(5, min(length, 40)):.1f}" if length else "",
    }


def _head_style(symbol: Symbol, tags: Mapping[str, Tag], source: Source) -> Attributes:
    style = tags["noteFormat"].text("style").lower() if "noteFormat" in tags else ""
    if style in ("none", "empty"):
        return {"head.visible": "false"}
    name = style.strip("()[]<>")
    shapes = _HEAD_SHAPES.get(name)
    if not shapes and name not in ("", "standard"):
        tags["noteFormat"].warn(source, f'cannot draw the head "{name}", so a usual one is drawn')
    return {
        "head.shape": shapes[symbol.value.base >= _HALF] if shapes else "",
        "head.mod": "paren" if style.startswith(("(", "[", "<")) else "",
    }


def _add_articulations(element: Element, symbol: Symbol) -> None:
    tags = symbol.event.tags
    for name, forms in _ARTICULATIONS.items():
        if tag := tags.get(name):
            place = side(tag) or symbol.side or "above" * (name in _USUALLY_ABOVE)
            artic = add(
                element, "artic", artic=forms.get(tag.text("type"), forms[""]), place=place, color=colour(tag)
            )
            if tag.text("type") == "buzz":
                artic.attrib |= {"glyph.auth": "smufl", "glyph.name": "pluckedBuzzPizzicato"}
