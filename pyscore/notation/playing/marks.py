"""The written dates of the marks that stand beside the staves of an MEI bar."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.outline import target

_STAMP = re.compile(r" *(?:(\d{1,5})m *\+ *)?(\d{1,6}(?:\.\d{0,12})?)", re.ASCII)
_ROUNDING = Fraction(1, 100)  # of a beat: 1.67 means 1 2/3


class Place(NamedTuple):
    """The dates, staff and voice of a note, chord, rest or space."""

    start: Fraction
    end: Fraction
    staff: int
    voice: int


class Bar(NamedTuple):
    start: Fraction
    end: Fraction
    beats: Mapping[int, Fraction]  # by staff
    voices: Mapping[tuple[int, str], int]  # by staff and the `n` of the layer


class Mark(NamedTuple):
    """`last` is the date that the mark's line is drawn to, and `end` is the end of the note there."""

    element: Element
    staff: int
    voice: int  # 0 if the mark names neither a note nor a layer
    start: Fraction
    last: Fraction | None
    end: Fraction | None


def place_mark(
    element: Element, bar: int, bars: Sequence[Bar], places: Mapping[str, Place], staves: Mapping[str, int]
) -> Iterator[Mark]:
    """Yields the mark once for each of its staves."""
    first, last = places.get(target(element, "startid")), places.get(target(element, "endid"))
    named = [staves[name] for name in element.get("staff", "").split() if name in staves]
    for staff in named or ([first.staff] if first else staves.values()):
        start = first.start if first else _stamped(element.get("tstamp", ""), bar, bars, staff)
        stop = _stamped(element.get("tstamp2", ""), bar, bars, staff)
        if start is not None:
            ends = (last.start, last.end) if last else (stop, stop)
            voice = first.voice if first else bars[bar].voices.get((staff, element.get("layer", "")), 0)
            yield Mark(element, staff, voice, start, *ends)


def _stamped(stamp: str, index: int, bars: Sequence[Bar], staff: int) -> Fraction | None:
    """Reads a time stamp: `2.5` is a beat of this bar, and `1m+3` a beat of a later bar."""
    if not (found := _STAMP.match(stamp)):
        return None
    bar = bars[min(index + int(found[1] or 0), len(bars) - 1)]
    beats = max(Fraction(found[2]) - 1, Fraction(0))
    plain = beats.limit_denominator(12)
    beats = plain if abs(plain - beats) < _ROUNDING else beats.limit_denominator(96)
    return min(bar.start + beats * bar.beats[staff], bar.end)
