"""MusicXML to MEI. Verovio converts it, between a mending of the input and a check of the output."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from xml.etree.ElementTree import Element, tostring

from pyscore.notation.engraving import NotationError
from pyscore.notation.form.signs import SIGN_NOTE, times_in_words
from pyscore.notation.musicxml.changes import pair_endings, place_line_changes, take_hidden_staves
from pyscore.notation.musicxml.marks import Swaps, mend_marks, swap_shapes
from pyscore.notation.musicxml.notes import mend_notes
from pyscore.notation.musicxml.octave_lines import OctaveLine, place_octave_lines, take_octave_lines
from pyscore.notation.musicxml.page import own_page, page_texts
from pyscore.notation.musicxml.parts import direction_of, number_in, parts_of
from pyscore.notation.musicxml.rhythm import Note, Part, align_to_onsets, read_part
from pyscore.notation.musicxml.signatures import Change, place_signatures, take_signatures
from pyscore.notation.musicxml.tones import mark_long_repeats, read_tones
from pyscore.notation.outline import ID
from pyscore.notation.signatures import VOICE
from pyscore.notation.toolkit import Verovio
from pyscore.notation.translation import Translation
from pyscore.notation.xml_trees import SOURCE_LINE, parse_xml, remove_children

# The attribute of a <sound> is the kind of its sign, in lower case.
_SOUNDS = {kind.lower(): kind for kind in ("segno", "coda", "toCoda", "fine", "daCapo", "dalSegno")}
_JUMPS = _SOUNDS.keys() - {"segno", "coda"}


def translate_musicxml(score: Element, verovio: Verovio) -> Translation:
    parts: list[Part] = []
    for element in parts_of(score):
        parts.append(read_part(element, parts[-1].staves.stop if parts else 1))
    title, composer, footer = page_texts(score)
    page, staff_size = own_page(score)
    remove_children(score, "credit", "defaults", "identification", "work", "movement-title")
    bars = list(zip(*(part.element for part in parts), strict=True))
    lengths = [_bar_length(parts, index) for index in range(len(bars))]
    labels = [_label(bar[0]) for bar in bars]
    source_lines = [[measure.get(SOURCE_LINE, "1") for measure in bar] for bar in bars]
    long_rests = [_take_long_rest(bar) for bar in bars]
    hides_staves = any([take_hidden_staves(part.element) for part in parts])  # noqa: C419
    swaps: Swaps = {}
    signatures: list[Change] = []
    octave_lines: list[OctaveLine] = []
    for part in parts:
        pair_endings(part.element)
        mend_notes(part)
        octave_lines += take_octave_lines(part)
        swaps |= mend_marks(part)
        signatures += take_signatures(part)
    signs = [list(_signs(bar)) for bar in bars]
    repeats = []
    for index, bar in enumerate(bars):
        _show_repeat_count(bar)
        repeats.append(_take_repeats(bar))
        for measure in bar:
            # Verovio joins the parts by these numbers, which files repeat and leave out.
            measure.attrib = {"number": str(index + 1)}
    mei = parse_xml(verovio.convert(tostring(score, "unicode")))
    measures = list(mei.iter("measure"))
    if len(measures) != len(bars):
        raise NotationError(f"Verovio read {len(measures)} of the {len(bars)} bars of this score")
    notes = {note.element.attrib["id"]: note for part in parts for note in part.notes}
    has_compound_metre = mei.find(".//meterSigGrp") is not None
    for index, measure in enumerate(measures):
        drawn = {staff.get("n"): staff for staff in measure.iter("staff")}
        for part, line in zip(parts, source_lines[index], strict=True):
            own = [drawn[name] for name in map(str, part.staves) if name in drawn]
            align_to_onsets(own, notes, part.lengths[index], has_compound_metre=has_compound_metre)
            for staff in own:
                staff.set(SOURCE_LINE, line)
        measure.extend(signs[index])
        measure.attrib |= {**labels[index], **repeats[index]}
    for section in mei.iter("section"):
        remove_children(section, "expansion")  # Verovio's own, made without the repeat signs
    swap_shapes(mei, swaps)
    place_signatures(mei, signatures, lengths)
    place_octave_lines(mei, octave_lines)
    place_line_changes(mei, parts)
    mark_long_repeats(measures, parts)
    voices = _number_voices(mei, parts, notes)
    _join_long_rests(mei, measures, long_rests)
    *starts, length = accumulate(lengths, initial=Fraction(0))
    dates = {measure.attrib[ID]: start for measure, start in zip(measures, starts, strict=True)}
    dates |= {name: starts[note.bar] + (note.head or note).onset for name, note in notes.items()}
    return Translation(
        tostring(mei, "unicode"),
        voices,
        own_page=page,
        own_staff_size=staff_size,
        hides_staves=hides_staves,
        title=title,
        composer=composer,
        footer=footer,
        dates=dates,
        length=length,
        tones={name: tone for part in parts for name, tone in read_tones(part)},
        parts=tuple(tuple(part.staves) for part in parts),
    )


def _label(measure: Element) -> dict[str, str]:
    """An implicit bar, such as an upbeat, shows no number and need not fill its metre."""
    if measure.get("implicit") == "yes":
        return {"n": "", "metcon": "false"}
    return {"n": measure.get("number", ""), "metcon": "true"}


def _bar_length(parts: Sequence[Part], index: int) -> Fraction:
    """A bar with nothing in it still takes its time."""
    return max(part.lengths[index] for part in parts) or parts[0].metres[index] or Fraction(0)


def _show_repeat_count(bar: Sequence[Element]) -> None:
    """A player must see that a passage goes round more than twice."""
    repeat = bar[0].find("barline/repeat[@direction='backward'][@times]")
    is_told = bar[0].find("barline/ending") is not None or any(
        times_in_words(words.text or "") for words in bar[0].iter("words")
    )
    if repeat is not None and repeat.attrib["times"] not in ("0", "1", "2") and not is_told:
        text = f"{repeat.attrib['times']}\u00d7"
        bar[0].append(direction_of("above", "words", text, justify="right", halign="right"))


def _signs(bar: Sequence[Element]) -> Iterator[Element]:
    def sign(kind: str, **attributes: str) -> Element:
        return Element(
            "annot", {name: value for name, value in attributes.items() if value}, type=SIGN_NOTE, label=kind
        )

    for measure in bar:
        for sound in (*measure.iter("sound"), *measure.iterfind("barline")):
            is_at_end = sound.tag == "barline" and sound.get("location", "right") == "right"
            for attribute, kind in _SOUNDS.items():
                if (name := sound.get(attribute, "no")) != "no":
                    yield sign(kind, n="end" * is_at_end, name=name, passes=sound.get("time-only", ""))
            if sound.get("forward-repeat") == "yes":
                yield sign("repeatBegin")
        for repeat in measure.iterfind("barline/repeat[@direction='backward']"):
            if "times" in repeat.attrib or "after-jump" in repeat.attrib:
                yield sign("repeatEnd", n=repeat.get("times", ""), again=repeat.get("after-jump", ""))


def _take_repeats(bar: Sequence[Element]) -> dict[str, str]:
    """Removes the repeats, which Verovio would slowly unfold, and returns them as MEI bar attributes."""
    lines: dict[str, str] = {}
    for measure in bar:
        for parent in measure.findall(".//sound/.."):
            for sound in parent.findall("sound"):
                # Verovio takes a <sound> with no attribute for a jump, and sets its words flush right.
                if "tempo" not in sound.attrib and _JUMPS.isdisjoint(sound.attrib):
                    parent.remove(sound)
                sound.attrib = {name: value for name, value in sound.items() if name == "tempo"}
        for line in measure.findall("barline[repeat]"):
            repeat = line.findall("repeat")[0]
            repeat.attrib.pop("times", None)
            if line.get("location") != "middle":
                lines |= {"left": "rptstart"} if repeat.get("direction") == "forward" else {"right": "rptend"}
                remove_children(line, "repeat", "bar-style")
    return lines


def _number_voices(mei: Element, parts: Sequence[Part], notes: dict[str, Note]) -> int:
    """A voice keeps its number when a bar of it is on another staff."""
    numbers: dict[Note, int] = {}
    count = 0
    for part in parts:
        names = sorted({note.voice for note in part.notes}, key=int)
        numbers |= {note: count + names.index(note.voice) + 1 for note in part.notes}
        count += len(names)
    for layer in mei.iter("layer"):
        held = (numbers[notes[name]] for element in layer.iter() if (name := element.get(ID, "")) in notes)
        layer.set(VOICE, str(next(held, 0)))
    return count


def _take_long_rest(bar: Sequence[Element]) -> int:
    """How many bars' rest all parts ask for here. The request is removed, since Verovio would lose bars."""
    counts = [int(number_in(measure, "attributes/measure-style/multiple-rest")) for measure in bar]
    for measure in bar:
        for attributes in measure.findall("attributes"):
            for style in attributes.findall("measure-style[multiple-rest]"):
                attributes.remove(style)
    return min(counts)


def _join_long_rests(mei: Element, measures: Sequence[Element], counts: Sequence[int]) -> None:
    parents = {
        child: parent for parent in mei.iter() if parent.tag in ("section", "ending") for child in parent
    }
    following = {a: b for parent in set(parents.values()) for a, b in pairwise(parent)}
    joined = set()
    for first, count in zip(measures, counts, strict=True):
        if count < 2 or first in joined or not _is_silent(first) or first.find("annot") is not None:
            continue
        last, length = first, 1
        while length < count and _carries_on(last, after := following.get(last)) and after is not None:
            joined.add(last := after)
            length += 1
        if length > 1:
            first.set("right", last.get("right", "single"))
            first.extend(last.findall("annot"))
            for rest in list(first.iter("mRest")):
                rest.tag, rest.attrib = "multiRest", {ID: rest.attrib[ID], "num": str(length)}
    for parent in {parents[measure] for measure in joined}:
        parent[:] = [child for child in parent if child not in joined]


def _is_silent(measure: Element) -> bool:
    return {child.tag for child in measure.iterfind("staff/layer/*")} == {"mRest"}


def _carries_on(last: Element, after: Element | None) -> bool:
    return (
        after is not None
        and _is_silent(after)
        and all(child.tag == "staff" or child.get("label") == "repeatEnd" for child in after)
        and last.get("right", "single") == after.get("left", "single") == "single"
    )
