"""Where an MEI control event goes: in which measure, and tied to which note."""

from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.gmn.markup import Attributes, add, colour
from pyscore.notation.gmn.music import Mark, Voice
from pyscore.notation.gmn.signatures import PLAIN_UNITS
from pyscore.notation.gmn.staves import Staff
from pyscore.notation.gmn.symbols import Symbol
from pyscore.notation.gmn.tags import Tag
from pyscore.notation.gmn.typesetting import Typesetting


class Anchors:
    def __init__(self, setting: Typesetting, measures: list[Element]) -> None:
        self.setting = setting
        self.chord_names: dict[tuple[int, Fraction], Element] = {}  # by staff and date
        self._measures = measures

    def staff_of(self, symbol: Symbol) -> Staff:
        return self.setting.staves[symbol.event.staff]

    def first(self, voice: Voice, mark: Mark) -> Symbol | None:
        """The first symbol of a mark's range, or the one that follows a mark with none."""
        for index in range(mark.first, min(mark.first + 8, len(voice.notes))):  # a rest of no length has none
            if symbols := self.setting.of_event.get(voice.notes[index].event):
                return symbols[0]
        return None

    def last(self, voice: Voice, mark: Mark) -> Symbol | None:
        """The last symbol of a mark's range, or the one before a mark with none."""
        for index in reversed(range(max(mark.stop - 8, 0), mark.stop)):
            if symbols := self.setting.of_event.get(voice.notes[index].event):
                return symbols[-1]
        return None

    def on_symbol(self, name: str, symbol: Symbol, tag: Tag | None, attributes: Attributes) -> Element:
        staff = self.staff_of(symbol)
        place = {"staff": str(staff.number), "startid": f"#{symbol.id}", "color": colour(tag)}
        return add(self._holder(staff, symbol.measure), name, place | attributes)

    def on_mark(self, name: str, voice: Voice, mark: Mark, attributes: Attributes) -> Element:
        symbol = self.first(voice, mark)
        if symbol and not symbol.fills_bar:
            return self.on_symbol(name, symbol, mark.tag, attributes)
        return self.at_date(name, mark, mark.date, attributes)

    def at_date(
        self, name: str, mark: Mark, date: Fraction, attributes: Attributes, *, closes: bool = False
    ) -> Element:
        """With `closes`, a mark at a bar line stays in the bar before that line."""
        index = self.setting.measure_at(date)
        if closes and index and self.setting.measures[index].start == date:
            index -= 1
        staff = self.setting.staves[mark.staff]
        place = {"staff": str(staff.number), "tstamp": self.beat(index, date), "color": colour(mark.tag)}
        return add(self._holder(staff, index), name, place | attributes)

    def beat(self, index: int, date: Fraction) -> str:
        """The date as a time stamp in the lowest staff's meter. Rounding up could lengthen the bar."""
        measure = self.setting.measures[index]
        start = measure.start
        meter = next(reversed(self.setting.staves.values())).meter.at(start)
        unit = max(unit for _, unit in meter.parts) if meter else 4
        return str(1 + int((date - start) * measure.pace * (unit if unit in PLAIN_UNITS else 4) * 16) / 16)

    def is_hidden(self, staff: Staff, index: int) -> bool:
        return staff.is_hidden.at(self.setting.measures[index].start)

    def _holder(self, staff: Staff, index: int) -> Element:
        """The marks of a hidden staff go into a measure that is thrown away."""
        return Element("measure") if self.is_hidden(staff, index) else self._measures[index]
