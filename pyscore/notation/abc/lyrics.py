"""A w: line of ABC, put under its notes."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import SubElement

from pyscore.notation.abc.markup import holding, plain_text
from pyscore.notation.abc.voice import Item

_SYLLABLE = re.compile(r"((?:\\-|[^\s_*|-])+)(-?)|[_*|-]")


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
