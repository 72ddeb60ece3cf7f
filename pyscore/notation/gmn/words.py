"""MEI for words and signs: dynamics, tempo, text, chord names, marks, pedals, jumps and lyrics."""

import re
from collections.abc import Callable
from fractions import Fraction

from pyscore.notation.gmn.anchors import Anchors
from pyscore.notation.gmn.markup import add, add_text, clean, colour, font, side
from pyscore.notation.gmn.music import Mark, Voice
from pyscore.notation.gmn.notes import NoteWriter
from pyscore.notation.gmn.repeats import times_played
from pyscore.notation.gmn.rhythm import nearest_value
from pyscore.notation.gmn.syllables import Syllable, syllables_of
from pyscore.notation.gmn.symbols import Symbol

_NOTE_VALUE = re.compile(r"\[([1-9]\d{0,2})/([1-9]\d{0,2})(\.*)\]", re.ASCII)
_METRONOME_NOTES = {
    Fraction(2, 2**index): glyph
    for index, glyph in enumerate("\ueca0\ueca2\ueca3\ueca5\ueca7\ueca9\uecab\uecad\uecaf")
}
_METRONOME_DOT = "\uecb7"
_JUMP_WORDS = {
    "fine": "Fine",
    "daCoda": "To Coda",
    "daCapo": "D.C.",
    "daCapoAlFine": "D.C. al Fine",
    "dalSegno": "D.S.",
    "dalSegnoAlFine": "D.S. al Fine",
}
_ACCIDENTAL_SIGNS = str.maketrans("#&\n", "\u266f\u266d ")
_AT_BAR_END = {"halign": "right", "fontweight": "bold"}
_ENCLOSURES = {"": "", "none": "", "circle": "circle", "oval": "circle"}
_ABOVE_STAFF = 5  # Guido's text starts under the staff, and this many half spaces lift the text above

_MOST_VERSES = 20


def write_words(anchors: Anchors) -> None:
    seen = set()
    for voice in anchors.setting.music.voices:
        for mark in voice.marks:
            if write := _WRITERS.get(mark.tag.name):
                # Parts often all carry the same tempo or rehearsal mark, and a score shows it once.
                staff = None if mark.tag.name in _FOR_SYSTEM else mark.staff
                key = mark.tag.name, mark.date, staff, tuple(mark.tag.parameters.items())
                if key not in seen:
                    seen.add(key)
                    write(anchors, voice, mark)


def dynamic_place(mark: Mark, symbol: Symbol | None) -> str:
    """A dynamic goes under the staff, unless `dy` lifts it or the note has lyrics."""
    is_lifted = (mark.tag.half_spaces("dy") or 0) > 2 * _ABOVE_STAFF
    return side(mark.tag) or ("above" if is_lifted or (symbol and "lyrics" in symbol.event.tags) else "below")


def _dynamic(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    before, sign, after = (mark.tag.text(name).strip() for name in ("before", "type", "after"))
    # Verovio knows the sign by the plain spaces around it, which alone would be too narrow.
    if text := " ".join(filter(None, (before and f"{before}\u00a0", sign, after and f"\u00a0{after}"))):
        place = dynamic_place(mark, anchors.first(voice, mark))
        add_text(anchors.on_mark("dynam", voice, mark, {"place": place}), text)


def _text(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    tag = mark.tag
    if tag.text("text").strip():
        place = side(tag) or ("above" if (tag.half_spaces("dy") or 0) > _ABOVE_STAFF else "below")
        add_text(anchors.on_mark("dir", voice, mark, {"place": place}), tag.text("text"), font(tag))


def _name(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    """Writes the name of a cue, or of a later instrument. The first instrument labels the staff instead."""
    tag, staff = mark.tag, anchors.setting.staves[mark.staff]
    is_label = staff.name and not mark.date and staff.name.text("name") == tag.text("name")
    if tag.text("name").strip() and not is_label:
        add_text(anchors.on_mark("dir", voice, mark, {"place": "above"}), tag.text("name"), font(tag))


def _harmony(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    if text := mark.tag.text("text").strip():
        place = side(mark.tag) or anchors.setting.options.get("harmonyPos")
        element = anchors.chord_names.get((mark.staff, mark.date))
        if element is None:
            element = anchors.on_mark(
                "harm", voice, mark, {"place": "below" if place == "below" else "above"}
            )
        anchors.chord_names[mark.staff, mark.date] = element
        # Names at one date are set side by side.
        element.text = f"{element.text or ''}   {clean(text).translate(_ACCIDENTAL_SIGNS)}".lstrip()


def _rehearsal_mark(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    if text := mark.tag.text("text").strip():
        style = {"rend": _ENCLOSURES.get(mark.tag.text("enclosure"), "box"), "fontweight": "bold"}
        add_text(anchors.on_mark("reh", voice, mark, {"place": "above"}), text, style)


def _tempo(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    """In the text of a tempo, [1/4] stands for a quarter note."""
    text = clean(mark.tag.text("tempo")).replace("\n", " ")
    if not text.strip():
        return
    element = anchors.on_mark("tempo", voice, mark, {"place": "above"})
    element.text, *parts = _NOTE_VALUE.split(text)
    for top, bottom, dots, after in zip(*[iter(parts)] * 4, strict=True):
        value = nearest_value(Fraction(int(top), int(bottom)))
        note = add(element, "rend", {"glyph.auth": "smufl"})
        note.text = _METRONOME_NOTES.get(value.base, "\uecaf") + _METRONOME_DOT * (value.dots + len(dots))
        note.tail = after


def _tempo_change(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    tag = mark.tag
    start, end = anchors.first(voice, mark), anchors.last(voice, mark)
    if not start or not end:
        return
    line = {"extender": "true", "endid": f"#{end.id}"} if start.date < end.date else {}
    word = "rit." if tag.name == "ritardando" else "accel."
    add_text(
        anchors.on_symbol("dir", start, tag, {"place": "above", **line}),
        f"{tag.text('before')} {word}".strip(),
    )
    if tag.text("after"):
        add_text(anchors.on_symbol("dir", end, tag, {"place": "above"}), tag.text("after"))


def _pedal(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    anchors.on_mark("pedal", voice, mark, {"dir": "down" if mark.tag.name == "pedalOn" else "up"})


def _breath(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    before = anchors.last(voice, mark)
    date = before.end - before.duration / 4 if before else mark.date
    anchors.at_date("breath", mark, date, {"place": "above"})


def _target(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    anchors.on_mark("repeatMark", voice, mark, {"func": mark.tag.name, "place": "above"})


def _jump(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    element = anchors.at_date("dir", mark, mark.date, {"place": "above"}, closes=True)
    add_text(element, _JUMP_WORDS[mark.tag.name], _AT_BAR_END if mark.date else {"fontweight": "bold"})


def _repeat_count(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    if times_played(mark) > 2:
        element = anchors.at_date("dir", mark, mark.date, {"place": "above"}, closes=True)
        add_text(element, f"{times_played(mark)}\u00d7", _AT_BAR_END)


def _feathered_beam(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    mark.tag.warn(anchors.setting.source, "is drawn as a plain beam")


_WRITERS: dict[str, Callable[[Anchors, Voice, Mark], None]] = {
    "intensity": _dynamic,
    "text": _text,
    "instrument": _name,
    "cue": _name,
    "harmony": _harmony,
    "mark": _rehearsal_mark,
    "tempo": _tempo,
    "ritardando": _tempo_change,
    "accelerando": _tempo_change,
    "pedalOn": _pedal,
    "pedalOff": _pedal,
    "breathMark": _breath,
    "segno": _target,
    "coda": _target,
    "repeatEnd": _repeat_count,
    "fBeam": _feathered_beam,
    **dict.fromkeys(_JUMP_WORDS, _jump),
}
_FOR_SYSTEM = ("tempo", "mark", "segno", "coda", "repeatEnd", *_JUMP_WORDS)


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
