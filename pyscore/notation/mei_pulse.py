"""The pulse of an MEI score, played through its repeats."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.durations import dotted
from pyscore.notation.form.unfolding import Pass
from pyscore.notation.outline import Measure, Outline, target
from pyscore.notation.playing import marks
from pyscore.notation.playing.staves import braced_staves, integer
from pyscore.notation.pulse import USUAL_TEMPO, Bar, Metre, Part, Pulse
from pyscore.notation.translation import Translation
from pyscore.notation.xml_trees import words_in

_SYMBOLS = {"common": Metre(4, 4), "cut": Metre(2, 2)}


def read_pulse(
    music: Element, outline: Outline, dates: Dates, translation: Translation, passes: Sequence[Pass]
) -> Pulse:
    written, tempos = _read_written(music, outline, dates)
    changes, starts = sorted(tempos), [bar.start for bar in written]
    pulse = Pulse([], {}, read_parts(music, outline, translation), translation.title, translation.composer)
    for start, end, delay in passes:
        for date in changes[bisect_right(changes, start) - 1 : bisect_left(changes, end)]:
            pulse.tempos[max(date, start) + delay] = tempos[date]
        for bar in written[max(bisect_right(starts, start) - 1, 0) : bisect_left(starts, end)]:
            first, last = max(bar.start, start), min(bar.end, end)
            pulse.bars.append(
                bar._replace(start=first + delay, end=last + delay, lacks=bar.lacks + first - bar.start)
            )
    return pulse


def _read_written(
    music: Element, outline: Outline, dates: Dates
) -> tuple[list[Bar], dict[Fraction, Fraction]]:
    measures = {measure.element: measure for measure in outline.measures}
    bars: list[Bar] = []
    tempos, metre = {Fraction(0): USUAL_TEMPO}, Metre()
    for element in music.iter():
        if element.tag in ("scoreDef", "staffDef", "meterSig"):
            metre = _metre(element) or metre
            if element.tag == "scoreDef" and (tempo := _tempo(element)):
                tempos[bars[-1].end if bars else Fraction(0)] = tempo
        elif measure := measures.get(element):
            tempos |= _tempo_marks(measure, metre, outline, dates)
            bars += _bars_of(measure, metre, dates, bars[-1] if bars else None)
    return bars, tempos


def _bars_of(measure: Measure, metre: Metre, dates: Dates, previous: Bar | None) -> Iterator[Bar]:
    """Splits a multi-bar rest into bars. A short bar is an upbeat if it is first or completes a bar."""
    start, end, number = dates.starts[measure.id], dates.ends[measure.id], measure.element.get("n", "")
    lacks = max(metre.length - (end - start), Fraction(0))
    if previous and previous.end - previous.start != lacks:
        lacks = Fraction(0)
    step = metre.length if measure.element.find(".//multiRest") is not None else end - start
    while start < end:
        yield Bar(start, start := min(start + step, end), metre, number or "0", lacks)
        number = str(int(number) + 1) if number.isdecimal() else number


def _metre(element: Element) -> Metre | None:
    prefix = "" if element.tag == "meterSig" else "meter."
    beats = sum(map(int, re.findall(r"\d{1,3}", element.get(f"{prefix}count", ""))))
    unit = integer(element, f"{prefix}unit", 0)
    return Metre(beats, unit) if beats and 0 < unit <= 128 else _SYMBOLS.get(element.get(f"{prefix}sym", ""))


def _tempo_marks(
    measure: Measure, metre: Metre, outline: Outline, dates: Dates
) -> Iterator[tuple[Fraction, Fraction]]:
    start, beats = dates.starts[measure.id], dict.fromkeys(outline.staves.values(), Fraction(1, metre.unit))
    bar = marks.Bar(start, dates.ends[measure.id], beats, {})
    for element in measure.element.iter("tempo"):
        if tempo := _tempo(element):
            placed = next(marks.place_mark(element, 0, [bar], {}, outline.staves), None)
            yield dates.starts.get(target(element, "startid"), placed.start if placed else start), tempo


def _tempo(element: Element) -> Fraction | None:
    def number(name: str) -> Fraction:
        found = re.match(r" *\d{1,5}(\.\d{1,6})?", element.get(name, ""), re.ASCII)
        return Fraction(found[0] if found else 0)

    beat = dotted(1 / (number("mm.unit") or Fraction(4)), min(int(number("mm.dots")), 4))
    return number("midi.bpm") or number("mm") * 4 * beat or None


def read_parts(music: Element, outline: Outline, translation: Translation) -> list[Part]:
    names: dict[int, str] = {}
    for holder in (*music.iter("staffDef"), *reversed(list(music.iter("staffGrp")))):
        label = holder.find("label")
        if name := " ".join(holder.get("label", "").split()) if label is None else words_in(label):
            for staff in holder.iter("staffDef"):
                names.setdefault(outline.staves[staff.get("n", "")], name)
    braced = translation.parts or braced_staves(music, outline.staves)
    groups = {staff: tuple(group) for group in braced for staff in group}
    parts = dict.fromkeys(groups.get(staff, (staff,)) for staff in outline.staves.values())
    return [Part(names.get(staves[0], f"Part {number}"), staves) for number, staves in enumerate(parts, 1)]
