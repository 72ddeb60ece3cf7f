"""The decorations, chord symbols and annotations of ABC, as MusicXML."""

import re
from xml.etree.ElementTree import Element

from pyscore.notation.abc.markup import plain_text
from pyscore.notation.musicxml.parts import direction_of
from pyscore.notation.xml_trees import nested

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


def read_decoration(name: str) -> Element | None:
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
    return read_decoration(name.lower()) if name[1:] and name != name.lower() else None


def read_quoted(text: str) -> Element:
    """Quoted text becomes a chord symbol if it looks like one, and words otherwise."""
    chord = re.fullmatch(r"([A-G])((?:[^a-z]|b|m|aj|in|dim|aug|sus|add|no|alt|o)*)", text)
    if not chord or re.search(r"\.[CS]\b", text):
        words = plain_text(re.sub(r"^@-?[\d.]+,-?[\d.]+", "", text).lstrip("^_<>@"))
        return direction_of("below" if text[:1] == "_" else "above", "words", words)
    harmony = nested("harmony/root/root-step", chord[1])
    quality = chord[2].replace("#", "♯").replace("b", "♭")
    harmony.append(nested("kind", "other", text=quality))
    return harmony
