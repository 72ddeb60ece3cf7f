"""One staff of one measure to MEI: its layers, with their beams, tuplets, clefs and bar lines."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element

from pyscore.notation.gmn.definitions import clef_attributes
from pyscore.notation.gmn.markup import Attributes, add, colour, side, timing
from pyscore.notation.gmn.measures import Layer, Measure
from pyscore.notation.gmn.notes import NoteWriter
from pyscore.notation.gmn.rhythm import nearest_value
from pyscore.notation.gmn.staves import Staff
from pyscore.notation.gmn.symbols import Symbol, Tuplet
from pyscore.notation.gmn.typesetting import Typesetting

# A clef or a bar line inside a measure: its date, the name of its element, and its attributes.
_Insert = tuple[Fraction, str, Attributes]


def write_staff(
    parent: Element, measure: Measure, staff: Staff, setting: Typesetting, notes: NoteWriter
) -> None:
    element = add(parent, "staff", n=str(staff.number), visible="false" * staff.is_hidden.at(measure.start))
    layers = measure.layers.get(staff) or [Layer(_silent_voice(staff, setting), [])]
    clefs = [] if staff.is_tablature else staff.clef.changes(measure.start, measure.end)
    inserts: list[_Insert] = [(date, "clef", clef_attributes(staff, date)) for date in clefs]
    inserts += [(date, "barLine", {}) for date in _own_bar_lines(measure, staff, setting)]
    inserts.sort(key=lambda insert: insert[0])
    for layer in layers:
        writer = _LayerWriter([each for each in inserts if _owner(layers, each[0]) is layer], staff, notes)
        writer.write(add(element, "layer", n=str(layer.voice)), layer.symbols, measure)


def _silent_voice(staff: Staff, setting: Typesetting) -> int:
    """A staff needs a layer even where it has no music, so that layer gets a number that no voice has."""
    return len(setting.music.voices) + staff.number


def _owner(layers: Sequence[Layer], date: Fraction) -> Layer:
    """The first layer that has no note sounding across the date."""
    for layer in layers:
        index = bisect_right(layer.symbols, date, key=lambda symbol: symbol.end)
        if index == len(layer.symbols) or layer.symbols[index].date >= date:
            return layer
    return layers[0]


def _own_bar_lines(measure: Measure, staff: Staff, setting: Typesetting) -> list[Fraction]:
    dates = setting.bars.of_staff[staff]
    inside = dates[bisect_right(dates, measure.start) : bisect_right(dates, measure.end)]
    return [date for date in inside if date not in setting.bars.shared]


class _LayerWriter:
    def __init__(self, inserts: list[_Insert], staff: Staff, notes: NoteWriter) -> None:
        self._inserts = inserts[::-1]
        self._staff = staff
        self._notes = notes
        self._announced: Symbol | None = None

    def write(self, layer: Element, symbols: list[Symbol], measure: Measure) -> None:
        self._pad(layer, measure, measure.start, symbols[0].date if symbols else measure.end)
        self._write_groups(layer, symbols, 0, 1, in_beam=False)
        self._pad(layer, measure, symbols[-1].end if symbols else measure.end, measure.end)
        self._insert(layer, measure.end)

    def _pad(self, layer: Element, measure: Measure, start: Fraction, end: Fraction) -> None:
        while start < end:
            self._insert(layer, start)
            stop = min(end, self._inserts[-1][0]) if self._inserts else end
            duration = measure.counted(start, stop - start)
            add(layer, "space", timing(nearest_value(duration), duration))
            start = stop

    def _insert(self, parent: Element, date: Fraction) -> None:
        while self._inserts and self._inserts[-1][0] <= date:
            if self._inserts[-1][1] == "barLine" and parent.tag != "layer":
                return  # the bar line waits for the end of the beam or tuplet
            add(parent, *self._inserts.pop()[1:])

    def _announce(self, parent: Element, symbol: Symbol) -> None:
        """Write what stands before the symbol, outside any beam or tuplet that it opens."""
        if self._announced is symbol:
            return
        self._announced = symbol
        self._insert(parent, symbol.date)
        if len(symbol.graces) > 1 and not self._staff.is_tablature:
            parent = add(parent, "beam")
            for grace in symbol.graces:
                grace.beam = parent
        for grace in symbol.graces:
            self._notes.write(parent, grace, self._staff)

    def _write_groups(
        self, parent: Element, symbols: list[Symbol], depth: int, ratio: Fraction | int, *, in_beam: bool
    ) -> None:
        """A beam that takes only a part of a tuplet is drawn inside the tuplet."""
        units = [
            list(run) for _, run in groupby(symbols, lambda symbol: symbol.tuplets[depth:][:1] or symbol)
        ]
        for beam, run in groupby(units, lambda unit: unit[0].beam if unit[0].beam is unit[-1].beam else None):
            beamed, holder = list(run), parent
            is_beam = beam is not None and len(beamed) > 1 and not in_beam and self._has_beams(beamed)
            if is_beam:
                first = beamed[0][0]
                self._announce(parent, first)
                holder = add(parent, "beam", color=colour(first.event.tags.get("beam")))
            for unit in beamed:
                self._write_unit(holder, unit, depth, ratio, in_beam=in_beam or is_beam)
            if is_beam:
                self._break_inner_beams([symbol for unit in beamed for symbol in unit])

    def _has_beams(self, units: list[list[Symbol]]) -> bool:
        notes = sum(symbol.event.kind == "note" for unit in units for symbol in unit)
        return notes > 1 and (not self._staff.is_tablature or self._notes.shows_tablature_rhythm)

    def _write_unit(
        self, parent: Element, unit: list[Symbol], depth: int, ratio: Fraction | int, *, in_beam: bool
    ) -> None:
        first = unit[0]
        self._announce(parent, first)
        if len(first.tuplets) > depth:
            tuplet = first.tuplets[depth]
            if any(symbol.event.kind != "empty" for symbol in unit):
                parent = add(parent, "tuplet", _tuplet_attributes(tuplet, unit))
                ratio = Fraction(tuplet.count, tuplet.usual)  # Verovio heeds only the innermost
            self._write_groups(parent, unit, depth + 1, ratio, in_beam=in_beam)
        elif first.duration:
            self._notes.write(parent, first, self._staff, ratio)

    def _break_inner_beams(self, symbols: list[Symbol]) -> None:
        """Between the beams inside a beam, only the main line goes on."""
        for before, after in pairwise(symbols):
            inner = before.event.tags.get("inner beam")
            if inner is not after.event.tags.get("inner beam") and before.event.kind == "note":
                self._notes.elements[before].set("breaksec", "1")


def _tuplet_attributes(tuplet: Tuplet, symbols: list[Symbol]) -> Attributes:
    attributes = {
        "num": str(tuplet.count),
        "numbase": str(tuplet.usual),
        "num.format": "ratio" * tuplet.shows_ratio,
    }
    place = symbols[0].side
    has_bracket = "" if len(symbols) > 1 else "false"  # Verovio cannot draw one over a lone note
    if tag := tuplet.tag:
        written = tag.text("format")
        place = side(tag) or place
        has_bracket = has_bracket or ("true" if "-" in written else "false")
        attributes |= {
            "num.visible": "" if any(letter.isdigit() for letter in written) else "false",
            "color": colour(tag),
        }
    return attributes | {"num.place": place, "bracket.place": place, "bracket.visible": has_bracket}
