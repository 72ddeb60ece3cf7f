"""MusicXML to MEI. Verovio converts it, between a mending of the input and a check of the output."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from xml.etree.ElementTree import Element, SubElement, tostring

from pyscore.notation.engraving import NotationError
from pyscore.notation.musicxml.changes import (
    pair_endings,
    place_inner_keys,
    place_line_changes,
    take_inner_keys,
)
from pyscore.notation.musicxml.marks import Swaps, mend_marks, swap_shapes
from pyscore.notation.musicxml.notes import mend_notes
from pyscore.notation.musicxml.parts import number_in, parts_of, remove_children
from pyscore.notation.musicxml.rhythm import Note, Part, hold_to_times, read_part
from pyscore.notation.musicxml.tones import mark_long_repeats, read_tones, staves_of_parts
from pyscore.notation.outline import ID, VOICE
from pyscore.notation.signs import SIGN_NOTE, times_in_words
from pyscore.notation.toolkit import Verovio
from pyscore.notation.translation import Translation
from pyscore.notation.xml_trees import parse_xml

_FINEST_ONSET = 4096  # beyond it, the 32-bit fractions of Verovio's time map may overflow
_SOUNDS = {
    "segno": "segno",
    "coda": "coda",
    "tocoda": "toCoda",
    "fine": "fine",
    "dacapo": "daCapo",
    "dalsegno": "dalSegno",
}


def translate_musicxml(score: Element, verovio: Verovio) -> Translation:
    parts = [read_part(element) for element in parts_of(score)]
    title, composer, footer = _texts(score)
    remove_children(score, "credit", "defaults", "identification", "work", "movement-title")
    bars = list(zip(*(part.element for part in parts), strict=True))
    labels = [bar[0].get("number", "") if bar[0].get("implicit") != "yes" else "" for bar in bars]
    long_rests = [_take_long_rest(bar) for bar in bars]
    swaps: Swaps = {}
    for part in parts:
        pair_endings(part.element)
        mend_notes(part)
        swaps |= mend_marks(part)
    keys = [change for part in parts for change in take_inner_keys(part)]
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
        hold_to_times(measure, notes, _bar_length(parts, index), has_compound_metre=has_compound_metre)
        measure.extend(signs[index])
        measure.attrib |= {"n": labels[index], **repeats[index]}
    swap_shapes(mei, swaps)
    place_inner_keys(mei, keys)
    place_line_changes(mei, parts)
    mark_long_repeats(measures, parts)
    voices = _number_voices(mei, parts, notes)
    _join_long_rests(mei, measures, long_rests)
    translation = Translation(
        tostring(mei, "unicode"),
        voices,
        title=title,
        composer=composer,
        footer=footer,
        tones={name: tone for part in parts for name, tone in read_tones(part)},
        parts=staves_of_parts(parts),
    )
    is_too_fine = any(note.onset.denominator > _FINEST_ONSET for note in notes.values())
    return _with_dates(translation, parts, measures) if is_too_fine else translation


def _with_dates(translation: Translation, parts: Sequence[Part], measures: Sequence[Element]) -> Translation:
    *starts, length = accumulate(
        (_bar_length(parts, bar) for bar in range(len(measures))), initial=Fraction(0)
    )
    dates = {measure.attrib[ID]: start for measure, start in zip(measures, starts, strict=True)}
    for note in (note for part in parts for note in part.notes):
        dates[note.element.attrib["id"]] = starts[note.bar] + (note.head or note).onset
    return replace(translation, dates=dates, length=length)


def _bar_length(parts: Sequence[Part], index: int) -> Fraction:
    """A bar with nothing in it still takes its time."""
    return max(part.lengths[index] for part in parts) or parts[0].metres[index] or Fraction(0)


def _texts(score: Element) -> tuple[str, str, str]:
    def credits(*kinds: str) -> list[str]:
        return [
            "".join(words.text or "" for words in credit.iterfind("credit-words"))
            for kind in kinds
            for credit in score.iterfind(f"credit[credit-type='{kind}']")
        ]

    def fields(*paths: str) -> list[str]:
        return [
            field.text or "" for path in paths for field in score.iterfind(path) if (field.text or "").strip()
        ]

    creators = (f"identification/creator[@type='{role}']" for role in ("composer", "lyricist", "arranger"))
    title, composer, footer = (
        "\n".join(dict.fromkeys(filter(None, map(str.strip, lines))))
        for lines in (
            fields("work/work-title", "movement-title")
            or credits("title", "subtitle")
            or _largest_credit(score),
            fields(*creators) or credits("composer", "lyricist", "arranger"),
            fields("identification/rights") or credits("rights"),
        )
    )
    return title, composer, footer


def _largest_credit(score: Element) -> list[str]:
    """Older files do not say which of their texts is the title."""

    def size(words: Element) -> float:
        found = re.match(r"\d+", words.get("font-size", ""))
        return float(found[0]) if found else 0

    untyped = [credit for credit in score.iterfind("credit") if credit.find("credit-type") is None]
    texts = [
        words
        for credit in untyped
        if credit.get("page", "1") == "1"
        for words in credit.iterfind("credit-words")
    ]
    return [max(texts, key=size).text or ""] if texts else []


def _show_repeat_count(bar: Sequence[Element]) -> None:
    """A player must see that a passage goes round more than twice."""
    repeat = bar[0].find("barline/repeat[@direction='backward'][@times]")
    is_told = bar[0].find("barline/ending") is not None or any(
        times_in_words(words.text or "") for words in bar[0].iter("words")
    )
    if repeat is not None and repeat.attrib["times"] not in ("0", "1", "2") and not is_told:
        direction = Element("direction", placement="above")
        words = SubElement(SubElement(direction, "direction-type"), "words", justify="right", halign="right")
        words.text = f"{repeat.attrib['times']}\u00d7"
        bar[0].append(direction)


def _signs(bar: Sequence[Element]) -> Iterator[Element]:
    for measure in bar:
        for sound in (*measure.iter("sound"), *measure.iterfind("barline")):
            for attribute, kind in _SOUNDS.items():
                if sound.get(attribute, "no") != "no":
                    is_at_end = sound.tag == "barline" and sound.get("location", "right") == "right"
                    yield Element("annot", type=SIGN_NOTE, label=kind, n="end" if is_at_end else "")
        for repeat in measure.iterfind("barline/repeat[@direction='backward'][@times]"):
            yield Element("annot", type=SIGN_NOTE, label="repeatEnd", n=repeat.attrib["times"])


def _take_repeats(bar: Sequence[Element]) -> dict[str, str]:
    """As the bar lines of an MEI bar. Given repeats, Verovio unfolds them, which is slow in a long piece."""
    lines: dict[str, str] = {}
    for measure in bar:
        for sound in measure.iter("sound"):
            sound.attrib = {name: value for name, value in sound.attrib.items() if name == "tempo"}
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
    """How many bars' rest all parts ask for here. Verovio's own joining loses bars, and what is in them."""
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
    following = {a: b for parent in set(parents.values()) for a, b in zip(parent, parent[1:], strict=False)}  # noqa: RUF007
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
