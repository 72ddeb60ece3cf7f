"""ABC's accidentals and escaped text, as MusicXML spells them."""

import re
import unicodedata
from html import unescape

from pyscore.notation.musicxml.tones import ACCIDENTALS

_ACCENTS = {
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    '"': "\u0308",
    "c": "\u0327",
    "v": "\u030c",
}
_LIGATURES = {
    "ss": "ß",
    "ae": "æ",
    "AE": "Æ",
    "oe": "œ",
    "OE": "Œ",
    "/o": "ø",
    "/O": "Ø",
    "aa": "å",
    "AA": "Å",
}


def accidental_name(alter: float) -> str:
    """The name of the nearest accidental, for up to two semitones either way."""
    return ACCIDENTALS[round(2 * alter) or (alter > 0) - (alter < 0)]


def plain_text(text: str) -> str:
    """Turns ABC's escapes for accents and ligatures into plain letters."""

    def letter(escape: re.Match[str]) -> str:
        code = escape[1]
        return _LIGATURES.get(code) or unicodedata.normalize("NFC", code[1] + _ACCENTS[code[0]])

    escapes = "|".join(_LIGATURES) + f"|[{re.escape(''.join(_ACCENTS))}][A-Za-z]"
    return unescape(re.sub(rf"\\({escapes})", letter, text)).replace("\\%", "%").replace('\\"', '"').strip()
