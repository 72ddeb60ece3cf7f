"""One tune of an ABC file to MEI, by way of MusicXML."""

from dataclasses import replace

from pyscore.notation.abc.tune import read_abc
from pyscore.notation.musicxml.translation import translate_musicxml
from pyscore.notation.toolkit import Verovio
from pyscore.notation.translation import Translation


def translate_abc(text: str, tune: int, verovio: Verovio) -> Translation:
    score, warnings, order = read_abc(text, tune)
    translation = translate_musicxml(score, verovio)
    return replace(translation, warnings=(*warnings, *translation.warnings), order=order)
