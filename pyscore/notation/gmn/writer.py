"""Typeset music to an MEI document, with the exact dates and tones that MEI cannot hold."""

from fractions import Fraction
from xml.etree.ElementTree import Element, tostring

from pyscore.notation.gmn.anchors import Anchors
from pyscore.notation.gmn.definitions import write_changes, write_score_definition
from pyscore.notation.gmn.layers import write_staff
from pyscore.notation.gmn.lines import write_lines
from pyscore.notation.gmn.markup import add, clean
from pyscore.notation.gmn.measures import Measure
from pyscore.notation.gmn.notes import NoteWriter
from pyscore.notation.gmn.ornaments import write_ornaments
from pyscore.notation.gmn.repeats import Volta
from pyscore.notation.gmn.staves import START
from pyscore.notation.gmn.typesetting import Typesetting
from pyscore.notation.gmn.words import write_lyrics, write_words
from pyscore.notation.translation import Tone

_ROOT = {"xmlns": "http://www.music-encoding.org/ns/mei", "meiversion": "5.1"}


def write_mei(setting: Typesetting) -> str:
    mei = Element("mei", _ROOT)
    head = add(add(mei, "meiHead"), "fileDesc")
    add(add(head, "titleStmt"), "title")
    add(head, "pubStmt")
    score = add(add(add(add(mei, "music"), "body"), "mdiv"), "score")
    write_score_definition(score, setting)
    notes = NoteWriter(setting)
    measures = _write_measures(add(score, "section"), setting, notes)
    _number_bars(measures, setting)
    anchors = Anchors(setting, measures)
    write_lines(anchors)
    write_ornaments(anchors)
    write_lyrics(anchors, notes)
    write_words(anchors)
    return tostring(mei, "unicode")


def exact_dates(setting: Typesetting) -> dict[str, Fraction]:
    """The dates of the measures, notes and rests that `write_mei` has written, by id."""
    dates = {}
    for index, measure in enumerate(setting.measures):
        dates[f"m{index}"] = measure.start
        for symbol in measure.symbols():
            dates |= dict.fromkeys((symbol.id, *(head.id for head in symbol.heads)), symbol.date)
            dates |= {head.id: symbol.date + symbol.duration / 2 for head in symbol.alternates}
    return dates


def _write_measures(section: Element, setting: Typesetting, notes: NoteWriter) -> list[Element]:
    breaks = setting.layout.breaks
    voltas = {volta.start: volta for volta in setting.repeats.voltas}
    volta_ends = {volta.end for volta in voltas.values()}
    elements, parent = [], section
    for index, measure in enumerate(setting.measures):
        if index and measure.start in breaks:
            add(parent, breaks[measure.start])
        if index == 1 and not breaks:
            _forbid_breaks(parent)
        if measure.start in volta_ends:
            parent = section
        if index:
            write_changes(parent, setting, index)
        if measure.start in voltas:
            parent = _write_ending(section, voltas[measure.start])
        element = add(parent, "measure", {"xml:id": f"m{index}", **_bar_lines(measure, setting)})
        for staff in setting.staves.values():
            write_staff(element, measure, staff, setting, notes)
        elements.append(element)
    return elements


def _forbid_breaks(parent: Element) -> None:
    """Verovio breaks lines itself if it finds no break, so it gets a break in a reading that is not drawn."""
    readings = add(parent, "app")
    add(readings, "lem")
    add(add(readings, "rdg"), "sb")


def _bar_lines(measure: Measure, setting: Typesetting) -> dict[str, str]:
    return {
        "left": "rptstart" * (measure.start in setting.repeats.begins),
        "metcon": "false" * (measure.pace < 1),  # or a bar's rest would keep the length of the meter
        "right": setting.bars.shared.get(measure.end, "invis"),
    }


def _write_ending(section: Element, volta: Volta) -> Element:
    label = clean(volta.label)
    return add(
        section,
        "ending",
        label=f"{label}." if label.isdecimal() else label,
        lstartsym="" if volta.format.startswith("|") else "none",
        lendsym="angledown" if volta.format.endswith("|") else "none",
    )


def _number_bars(elements: list[Element], setting: Typesetting) -> None:
    """Verovio shows the `n` of the first measure of each line, and any <mNum>."""
    modes = {mark.date: mark.tag.text("autoMeasuresNum") for mark in reversed(setting.music.marks("meter"))}
    wishes = {
        mark.date: mark.tag.text("displayMeasNum")
        for mark in setting.music.marks("bar", "doubleBar", "endBar")
        if mark.tag.text("displayMeasNum")
    }
    if not wishes and not any(modes.values()):
        return
    number, mode = 0 if _has_upbeat(setting) else 1, ""
    for measure, element in zip(setting.measures, elements, strict=True):
        mode = modes.get(measure.start) or mode
        if measure.start not in setting.bars.shared:
            continue
        wish = wishes.get(measure.start, "")
        if wish == "skipped":
            continue
        number += 1
        if wish in ("true", "on") or (not wish and mode in ("on", "true")):
            add(element, "mNum").text = str(number)
        elif not wish and mode in ("system", "page"):
            element.set("n", str(number))


def _has_upbeat(setting: Typesetting) -> bool:
    meter = next(iter(setting.staves.values())).meter.at(START)
    return meter is not None and min(setting.bars.shared, default=Fraction(0)) < meter.length


def read_tones(setting: Typesetting) -> dict[str, Tone]:
    """The tones, by the ids that `write_mei` has given. Cue notes and muted strings are left out."""
    ties = [(start[1], end[1]) for start, end, _ in setting.ties if start[1].pitch.midi == end[1].pitch.midi]
    starts, ends = {start for start, _ in ties}, {end for _, end in ties}
    tones = {}
    for note, heads in setting.heads.items():
        if not note.pitch or "cue" in note.tags or (note.fret and note.fret.number is None):
            continue
        shift = -setting.staves[note.staff].transposition.at(note.event.date).semitones
        for symbol, head in heads:
            length = symbol.duration
            if symbol.alternates:
                length /= 2
            elif length and note is not note.event.longest:
                length = min(length, note.event.date + note.duration - symbol.date)
                if length <= 0:
                    break
            tones[head.id] = Tone(note.pitch.midi, length, head in starts, head in ends, shift)
            for other in symbol.alternates:
                tones[other.id] = Tone(other.pitch.midi + shift, length, False, False, shift)
    return tones
