"""Ties and slurs follow the performance. None is drawn across a bar line that the player never crosses."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.bar_warnings import Finding
from pyscore.notation.dates import Dates
from pyscore.notation.durations import onsets_in
from pyscore.notation.form.unfolding import Span
from pyscore.notation.outline import ID, Outline, target
from pyscore.notation.playing.staves import integer
from pyscore.notation.playing.written import WrittenNote

_LINES = {"tie": "tie", "slur": "slur", "phrase": "slur", "hairpin": "hairpin", "octave": "octave line"}
_LINES |= {"gliss": "glissando", "beamSpan": "beam", "bracketSpan": "bracket"}


def tied_from(
    heads: Sequence[WrittenNote], spans: Sequence[Span], endings: Collection[Fraction]
) -> dict[WrittenNote, WrittenNote]:
    """For each note that a tie leads to, the note where that tie starts."""
    ending_at: defaultdict[Fraction, list[WrittenNote]] = defaultdict(list)
    for note in heads:
        if note.starts_tie:
            ending_at[note.end].append(note)
    if not ending_at:
        return {}
    jumps = {start: left for (_, left), (start, _) in pairwise(spans) if start in endings}
    found = {}
    for note in heads:
        for earlier in ending_at.get(jumps.get(note.start, note.start), ()):
            is_led_to = note.ends_tie or earlier.voice == note.voice
            if is_led_to and earlier is not note and _spelling(earlier) == _spelling(note):
                found[note] = earlier
    return found


def _spelling(note: WrittenNote) -> tuple[str | None, float | None]:
    return note.element.get("pname"), note.pitch


def cut_at_jumps(
    outline: Outline,
    dates: Dates,
    spans: Sequence[Span],
    heads: Sequence[WrittenNote],
    tied: Mapping[WrittenNote, WrittenNote],
) -> None:
    """A line out of a first ending stops at the repeat sign. A tie into a later ending starts at its bar."""
    starts = [dates.starts[measure.id] for measure in outline.measures]
    landings = sorted(
        bisect_left(starts, date)
        for date in {start for start, _ in spans} & set(starts[1:])
        if not any(start < date < end for start, end in spans)
        and outline.measures[bisect_left(starts, date) - 1].element.get("right") != "invis"
    )
    leaps = {bisect_left(starts, end) for (_, end), _ in pairwise(spans)}
    if not landings and not leaps:
        return
    notes = {name: note for note in heads for name in (note.holder.get(ID), note.element.get(ID))}
    for measure in outline.measures:
        for line in [child for child in measure.element if child.tag in ("tie", "slur")]:
            first, last = (notes.get(target(line, name)) for name in ("startid", "endid"))
            if first and last:
                cut = landings[bisect_right(landings, first.bar) : bisect_right(landings, last.bar)]
                if cut and (line.tag == "tie" or first.bar + 1 == cut[0]):
                    _end_at_barline(line, first, outline)
            elif first and first.bar + 1 in leaps and not {"endid", "tstamp2"} & set(line.attrib):
                _end_at_barline(line, first, outline)
    for note in heads:
        bar, element = outline.measures[note.bar].element, note.element
        is_last = note.end == dates.ends[outline.measures[note.bar].id]
        if is_last and note.bar + 1 in (*landings, len(starts)) and note.inherited("tie") in ("i", "m"):
            element.set("tie", "t" if note.inherited("tie") == "m" else "")
            note.holder.set("tie", element.attrib["tie"])
            tie = SubElement(bar, "tie", startid=f"#{element.attrib[ID]}")
            _end_at_barline(tie, note, outline)
        if note in tied and note.bar in landings and note.start == starts[note.bar]:
            staff = outline.staff_name(note.staff)
            SubElement(bar, "tie", tstamp="0", endid=f"#{element.attrib[ID]}", staff=staff)


def _end_at_barline(line: Element, first: WrittenNote, outline: Outline) -> None:
    measure, staff = outline.measures[first.bar], outline.staff_name(first.staff)
    metre = measure.signatures.get(staff, {}).get("meterSig", Element("meterSig"))
    unit = max(integer(part, "unit", 0) for part in metre.iter()) or (2 if metre.get("sym") == "cut" else 4)
    # A time stamp counts the durations that Verovio is given, which a tight line of Guido has shortened.
    beats = max(onsets_in(layer.element)[1] for layer in measure.layers) * unit
    line.attrib.pop("endid", None)
    line.attrib |= {"staff": staff, "tstamp2": f"0m+{float(beats + 1):g}"}


def drop_loose_lines(outline: Outline) -> Iterator[Finding]:
    """Removes and reports each line that lacks an end. Verovio would report only how many there are."""
    staves: dict[str | None, int] = {}
    for measure in outline.measures:
        for layer in measure.layers:
            staves |= {element.get(ID): layer.staff for element in layer.element.iter()}
    for index, measure in enumerate(outline.measures):
        for line in [child for child in measure.element if child.tag in _LINES]:
            lacking = []
            for name, stamp, word in (("startid", "tstamp", "start"), ("endid", "tstamp2", "end")):
                if target(line, name) not in staves:
                    line.attrib.pop(name, None)
                    lacking += [word] * (stamp not in line.attrib)
            if lacking:
                measure.element.remove(line)
                named = outline.staves.get(line.get("staff", "").partition(" ")[0], 0)
                staff = staves.get(target(line, "startid"), named)
                article = "an" if line.tag == "octave" else "a"
                yield Finding(
                    index, staff, f"{article} {_LINES[line.tag]} has no {lacking[0]}, and is not drawn"
                )
