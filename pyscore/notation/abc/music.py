"""Adds a line of ABC music, with its decorations, and the syllables of a w: line to a voice."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.abc.markup import plain_text
from pyscore.notation.abc.tokens import MARK, NOTE, Token, octave_of
from pyscore.notation.abc.voice import Head, Item, Voice
from pyscore.notation.engraving import NotationError
from pyscore.notation.musicxml.parts import direction_of
from pyscore.notation.xml_trees import holding, nested

_SYLLABLE = re.compile(r"((?:\\-|[^\s_*|-])+)(-?)|[_*|-]")

SHORTHANDS = {".": "staccato", "~": "roll", "H": "fermata", "L": "accent", "M": "mordent", "O": "coda"}
SHORTHANDS |= {"P": "pralltriller", "S": "segno", "T": "trill", "u": "upbow", "v": "downbow"}
_ON_NOTE = {
    "articulations/staccato": "staccato",
    "articulations/accent": "accent > emphasis",
    "articulations/strong-accent": "marcato ^",
    "articulations/tenuto": "tenuto",
    "articulations/staccatissimo": "wedge",
    "articulations/breath-mark": "breath",
    "articulations/scoop": "slide",
    "ornaments/trill-mark": "trill trill(",
    "ornaments/turn": "turn roll turnx",
    "ornaments/inverted-turn": "invertedturn invertedturnx",
    "ornaments/mordent": "mordent lowermordent",
    "ornaments/inverted-mordent": "pralltriller uppermordent",
    "technical/up-bow": "upbow",
    "technical/down-bow": "downbow",
    "technical/open-string": "open",
    "technical/stopped": "+ plus",
    "technical/snap-pizzicato": "snap",
    "technical/thumb-position": "thumb",
    "technical/fingering": "0 1 2 3 4 5",
    "fermata": "fermata invertedfermata",
    "arpeggiate": "arpeggio",
}
_NOTE_PATHS = {name: path for path, names in _ON_NOTE.items() for name in names.split()}
_JUMP_WORDS = {"D.C.": "D.C.", "D.S.": "D.S.", "dacapo": "Da Capo", "dacoda": "To Coda", "fine": "Fine"}
_JUMP_WORDS |= {
    f"{jump}al{goal}": f"{jump} al {goal.title()}" for jump in ("D.C.", "D.S.") for goal in ("fine", "coda")
}
_WEDGES = {"<(": "crescendo", "crescendo(": "crescendo", ">(": "diminuendo", "diminuendo(": "diminuendo"}
_WEDGES |= {name[:-1] + ")": "stop" for name in _WEDGES}


def read_token(
    token: Token, voice: Voice, shorthands: Mapping[str, str], warn: Callable[[str], None]
) -> None:
    """`shorthands` has what each letter stands for, such as `!trill!` for T."""
    kind, text = token[:2]
    if kind == "ending":
        voice.start_ending(text.strip("[."))
    elif kind == "bar":
        voice.bar_line(text)
    elif kind == "note":
        _add_chord(voice, text, "", token)
    elif kind in ("chord", "old_chord"):
        inner, _, length = text[1:].rpartition("]" if kind == "chord" else "+")
        for mark in dict.fromkeys(re.findall(rf"{MARK.pattern}|\.(?!-)|[~H-Wh-w]", inner)):
            _add_mark(voice, shorthands.get(mark, mark), warn)
        if NOTE.search(inner := MARK.sub("", inner)):
            _add_chord(voice, inner, length, token)
        else:
            warn("this chord has no notes, and is skipped")
    elif kind == "rest":
        voice.add_rest(voice.length_of(_units(text[1:], token)), is_shown=text[0] == "z")
    elif kind == "silent_bars":
        voice.add_silent_bars(int(text[1:] or 1), is_shown=text[0] == "Z")
    elif kind == "graces":
        voice.add_graces(_heads(MARK.sub("", text)), is_slashed=text[1] == "/")
    elif kind == "tuplet":
        voice.start_tuplet(*(int(number or 0) for number in f"{text[1:]}::".split(":")[:3]))
    elif kind in ("quoted", "decoration"):
        _add_mark(voice, shorthands.get(text, text), warn)
    elif kind == "broken":
        voice.break_rhythm(len(text), is_long_first=text[0] == ">")
    elif kind == "sign":
        _add_sign(voice, text)
    elif kind == "long_overlay":
        raise NotationError(
            f"{text} lays a voice over several bars; write & in each bar, or use V:", *token[2:]
        )
    elif text == '"':  # nothing tells where the words end and the notes go on
        raise NotationError('" is never closed', *token[2:])
    elif kind == "stray":
        fault = "is never closed" if text in "[{" else "has no meaning here in ABC"
        warn(f"{text[:20]} {fault}, and is skipped")


def _add_chord(voice: Voice, notes: str, length: str, token: Token) -> None:
    """A chord lasts as long as its first note."""
    units = _units(NOTE.findall(notes)[0][3], token) * _units(length, token)
    voice.add_chord(_heads(notes), voice.length_of(units))


def _heads(text: str) -> list[Head]:
    return [
        Head(accidental, letter.upper(), octave_of(letter, marks), bool(tie))
        for accidental, letter, marks, _, tie in NOTE.findall(text)
    ]


def _units(text: str, token: Token) -> Fraction:
    numerator, slashes, denominator = re.split("(/+)", text) if "/" in text else (text, "", "")
    above, below = int(numerator or 1), int(denominator or 2 ** len(slashes))
    if not above or not below:
        raise NotationError(f"{text} is not a length", *token[2:])
    return Fraction(above, below)


def _add_mark(voice: Voice, text: str, warn: Callable[[str], None]) -> None:
    name = text[1:-1] if len(text) > 1 else text
    if text[0] == '"' or " " in name:
        if name.strip("^_<>@ "):
            voice.add(_read_quoted(name))
    elif (mark := _read_decoration(name)) is not None:
        voice.add(mark)
    elif name not in ("trill)", "nil", "none"):
        warn(f"the decoration {name} is not drawn")


def _add_sign(voice: Voice, sign: str) -> None:
    if "(" in sign:
        voice.start_slur(is_dotted=sign[0] == ".")
    elif ")" in sign:
        voice.end_slur()
    elif "-" in sign:
        voice.tie()
    elif sign == "&":
        voice.overlay()
    elif sign == "$" and not voice.is_in_bar:
        voice.add(Element("print", {"new-system": "yes"}))
    else:
        voice.break_beam()


def add_lyrics(line: str, items: Sequence[Item], verse: int) -> None:
    place, is_in_word = 0, False
    for token in _SYLLABLE.finditer(line):
        if token[0] == "|":
            while 0 < place < len(items) and items[place].moment.bar == items[place - 1].moment.bar:
                place += 1
            continue
        if token[1] and place < len(items):
            position = (("single", "begin"), ("end", "middle"))[is_in_word][bool(token[2])]
            words = plain_text(token[1]).replace("~", "\u00a0").replace("\\-", "-")
            lyric = holding("lyric", syllabic=position, text=words)
            lyric.set("number", str(verse))
            if not token[2] and line[token.end() :].lstrip().startswith("_"):
                SubElement(lyric, "extend")
            items[place].notes[0].append(lyric)
            is_in_word = bool(token[2])
        place += 1


def _read_decoration(name: str) -> Element | None:
    """Returns a <notations> for the next note, a <direction>, or None for an unknown name."""
    if path := _NOTE_PATHS.get(name):
        shape = {"type": "inverted"} if name == "invertedfermata" else {}
        return nested(f"notations/{path}", name if name.isdigit() else None, **shape)
    if name in ("segno", "coda"):
        return direction_of("above", name)
    if name in _JUMP_WORDS:
        return direction_of("above", "words", _JUMP_WORDS[name])
    if name in _WEDGES:
        return direction_of("below", "wedge", type=_WEDGES[name])
    if re.fullmatch("p{1,4}|f{1,4}|m[pf]|sfz?|fp", name):
        return direction_of("below", f"dynamics/{name}")
    return _read_decoration(name.lower()) if name[1:] and name != name.lower() else None


def _read_quoted(text: str) -> Element:
    """Quoted text becomes a chord symbol if it looks like one, and words otherwise."""
    chord = re.fullmatch(r"([A-G])((?:[^a-z]|b|m|aj|in|dim|aug|sus|add|no|alt|o)*)", text)
    if not chord or re.search(r"\.[CS]\b", text):
        words = plain_text(re.sub(r"^@-?[\d.]+,-?[\d.]+", "", text).lstrip("^_<>@"))
        return direction_of("below" if text[:1] == "_" else "above", "words", words)
    harmony = nested("harmony/root/root-step", chord[1])
    quality = chord[2].replace("#", "♯").replace("b", "♭")
    harmony.append(nested("kind", "other", text=quality))
    return harmony
