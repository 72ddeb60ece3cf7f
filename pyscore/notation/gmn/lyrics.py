"""Lyrics to MEI verses."""

from pyscore.notation.gmn.anchors import Anchors
from pyscore.notation.gmn.markup import add, add_text, colour, font
from pyscore.notation.gmn.music import Mark
from pyscore.notation.gmn.notes import NoteWriter
from pyscore.notation.gmn.syllables import Syllable, syllables_of

_MOST_VERSES = 20


def write_lyrics(anchors: Anchors, notes: NoteWriter) -> None:
    """Overlapping ranges become further verses, and so do the lyrics of another voice on the staff."""
    verses_above: dict[int, int] = {}
    for voice in anchors.setting.music.voices:
        first_verse = verses_above.get(voice.staff, 0)
        stops: list[int] = []
        for mark in (mark for mark in voice.marks if mark.tag.name == "lyrics"):
            verse = next((number for number, stop in enumerate(stops) if stop <= mark.first), len(stops))
            if verse >= _MOST_VERSES:
                mark.tag.warn(anchors.setting.source, f"is drawn for {_MOST_VERSES} verses at most")
                continue
            stops[verse : verse + 1] = [mark.stop]
            _write_verse(anchors, notes, mark, list(syllables_of(voice, mark)), first_verse + verse + 1)
        verses_above[voice.staff] = first_verse + len(stops)


def _write_verse(
    anchors: Anchors, notes: NoteWriter, mark: Mark, syllables: list[Syllable], verse: int
) -> None:
    in_word = False
    for number, (event, text, link) in enumerate(syllables, 1):
        symbol = anchors.setting.of_event[event][0]
        element = notes.elements[symbol]
        if element.tag not in ("note", "chord"):
            add_text(anchors.on_symbol("dir", symbol, mark.tag, {"place": "below"}), text, font(mark.tag))
            continue
        goes_on = link == "-" and number < len(syllables)
        attributes = {
            "wordpos": ("m" if in_word else "i") if goes_on else "t" * in_word,
            "con": "d" if goes_on else "u" * (link == "_" and number < len(syllables)),
            "fontstyle": "italic" * ("i" in mark.tag.text("fattrib")),
            "fontweight": "bold" * ("b" in mark.tag.text("fattrib")),
        }
        syllable = add(add(element, "verse", n=str(verse), color=colour(mark.tag)), "syl", attributes)
        syllable.text = text + "-" * (link == "-" and not goes_on)
        in_word = goes_on
