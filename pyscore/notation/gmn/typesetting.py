"""Music typeset as symbols in measures, with their beams, ties and accidentals, ready to write as MEI."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import count, pairwise
from statistics import fmean

from pyscore.notation.gmn.accidentals import drawable, show_accidentals
from pyscore.notation.gmn.bars import Bars, check_size, place_bars
from pyscore.notation.gmn.beams import join_beams
from pyscore.notation.gmn.invisible_bars import line_breaks
from pyscore.notation.gmn.layout import lay_out
from pyscore.notation.gmn.measures import Layer, Measure, round_dates, set_stem_sides
from pyscore.notation.gmn.music import Event, Music, Note, Pitch, Voice, pitches_in
from pyscore.notation.gmn.octaves import place_octave_lines
from pyscore.notation.gmn.page import PageAreas
from pyscore.notation.gmn.repeats import Repeats
from pyscore.notation.gmn.rhythm import spell
from pyscore.notation.gmn.signatures import PLAIN_UNITS
from pyscore.notation.gmn.source import MAX_SYMBOLS, Source
from pyscore.notation.gmn.spacing import CM_PER_SPACE
from pyscore.notation.gmn.staves import START, Staff, Staves, read_staves
from pyscore.notation.gmn.symbols import Head, Symbol
from pyscore.notation.gmn.ties import Tie, find_ties


class Typesetting:
    def __init__(self, music: Music, repeats: Repeats, areas: PageAreas, source: Source) -> None:
        self.music = music
        self.repeats = repeats
        self.source = source
        # The values that \set tags give, by name.
        self.options = {
            name: mark.tag.text(name) for mark in music.marks("auto") for name in mark.tag.parameters
        }
        self.staves: Staves = read_staves(music, source)
        self.bars: Bars = place_bars(music, self.staves, repeats, source)
        self.symbols = self._spell_voices()
        self._allow_line_breaks(areas[START].width * CM_PER_SPACE)
        self.symbols = {voice: list(self._with_bar_rests(symbols)) for voice, symbols in self.symbols.items()}
        self.of_event: defaultdict[Event, list[Symbol]] = defaultdict(list)
        self.heads: defaultdict[Note, list[tuple[Symbol, Head]]] = defaultdict(list)
        self._name_symbols()
        self.ties: list[Tie] = [tie for voice in music.voices for tie in find_ties(voice, self.heads)]
        for (start, _), (_, head), _ in self.ties:
            head.is_tied_to &= start.end not in repeats.turns_back
        self.octave_lines = place_octave_lines(self.symbols.values())
        show_accidentals(self.symbols.values(), self.staves, self.bars)
        self.layout = lay_out(music, self.symbols, self.staves, self.bars, areas)
        self.measures = [Measure(*edges) for edges in list(pairwise(self.bars.cuts)) or [(START, START)]]
        self._fill_measures()
        round_dates(self.measures, self._staff_dates(), self.layout.tensions)

    def measure_at(self, date: Fraction) -> int:
        return min(bisect_right(self.bars.cuts, date), len(self.measures)) - 1

    def _spell_voices(self) -> dict[Voice, list[Symbol]]:
        edges = {staff: sorted({*dates, *self.bars.cuts}) for staff, dates in self.bars.of_staff.items()}
        voices, total = {}, 0
        for voice in self.music.voices:
            staff = self.staves[voice.staff]
            voices[voice] = symbols = spell(voice.events, edges[staff])
            total += sum(len(symbol.event.notes) for symbol in symbols)
            if total > MAX_SYMBOLS:
                raise self.source.error(f"the music needs more than {MAX_SYMBOLS:,} notes and rests", 0)
            join_beams(symbols, staff, self.bars)
        return voices

    def _allow_line_breaks(self, line_width: float) -> None:
        bar_lines = {date for dates in self.bars.of_staff.values() for date in dates}
        breaks = line_breaks(list(self.symbols.values()), self.bars.cuts, bar_lines, line_width)
        if not breaks:
            return
        cuts = sorted([*self.bars.cuts, *breaks])
        check_size(len(cuts), self.staves, self.source)
        self.bars = self.bars._replace(cuts=cuts)
        timed = (symbol for symbols in self.symbols.values() for symbol in symbols if symbol.duration)
        if any(cuts[bisect_right(cuts, symbol.date)] < symbol.end for symbol in timed):
            self.symbols = self._spell_voices()

    def _with_bar_rests(self, symbols: list[Symbol]) -> Iterator[Symbol]:
        """A rest that fills a bar is one centred sign."""
        until = START
        for symbol in symbols:
            if until and symbol.date < until:
                continue
            if symbol.event.kind == "rest" and (end := self._end_of_bar_rest(symbol)):
                symbol.duration, symbol.tuplets, symbol.beam = end - symbol.date, (), None
                symbol.fills_bar, symbol.end, until = True, end, end
            yield symbol

    def _end_of_bar_rest(self, symbol: Symbol) -> Fraction | None:
        """Verovio takes the length of a whole-bar rest from the meter, so only a plain meter will do."""
        cuts, event = self.bars.cuts, symbol.event
        index = bisect_right(cuts, symbol.date)
        start, end = cuts[index - 1], cuts[index]
        if start != symbol.date or end > event.end or symbol.graces or "displayDuration" in event.tags:
            return None
        staff = self.staves[event.staff]
        meter = staff.meter.at(start)
        is_plain = meter and len(meter.parts) == 1 and meter.parts[0][1] in PLAIN_UNITS
        return end if meter and is_plain and meter.length == end - start else None

    def _name_symbols(self) -> None:
        numbers = count(1)
        for symbols in self.symbols.values():
            for symbol in (each for main in symbols for each in (*main.graces, main)):
                symbol.id = f"e{next(numbers)}"
                self.of_event[symbol.event].append(symbol)
                if symbol.event.kind == "note":
                    self._give_heads(symbol)

    def _give_heads(self, symbol: Symbol) -> None:
        notes = [(note, note.pitch) for note in symbol.event.notes if note.pitch]
        for number, (note, pitch) in enumerate(notes, 1):
            head = Head(note, self._written(note, pitch), f"{symbol.id}n{number}", symbol.opens_event)
            symbol.heads.append(head)
            self.heads[note].append((symbol, head))
        tremolo = symbol.event.tags.get("tremolo")
        if tremolo and symbol.duration:
            note, pitch = notes[0]
            for number, other in enumerate(pitches_in(tremolo.text("pitch"), pitch.octave), 1):
                symbol.alternates.append(
                    Head(note, self._written(note, other), f"{symbol.id}t{number}", True)
                )

    def _written(self, note: Note, pitch: Pitch) -> Pitch:
        transposition = self.staves[note.staff].transposition.at(note.event.date)
        if any(transposition):
            pitch = pitch.transposed(*transposition)
        alter = drawable(pitch.alter)
        if abs(alter - pitch.alter) > 0.25:
            self.source.warn(
                "accidentals", "this alteration has no sign, so the nearest is drawn", note.place
            )
        return pitch if alter == pitch.alter else pitch._replace(alter=alter)

    def _fill_measures(self) -> None:
        voices = self.music.voices
        for voice in sorted(voices, key=_height, reverse=True) if len(voices) > 1 else voices:
            for index, symbols in self._by_measure(self.symbols[voice]):
                self.measures[index].layers[self._home(symbols)].append(Layer(voice.number, symbols))
        for measure in self.measures:
            for layers in measure.layers.values():
                if len(layers) > 1:
                    set_stem_sides(layers)

    def _staff_dates(self) -> list[set[Fraction]]:
        """For each measure, the dates of the clefs and bar lines inside it."""
        dates: list[set[Fraction]] = [set() for _ in self.measures]
        cuts = set(self.bars.cuts)
        for staff, bar_lines in self.bars.of_staff.items():
            for date in {*bar_lines, *staff.clef.dates} - cuts:
                dates[self.measure_at(date)].add(date)
        return dates

    def _by_measure(self, symbols: list[Symbol]) -> Iterator[tuple[int, list[Symbol]]]:
        groups: defaultdict[int, list[Symbol]] = defaultdict(list)
        index = 0
        for symbol in symbols:
            if symbol.date >= self.measures[index].end:
                index = self.measure_at(symbol.date)
            groups[index].append(symbol)
            for each in (symbol, *symbol.graces):
                each.measure = index
        yield from groups.items()

    def _home(self, symbols: list[Symbol]) -> Staff:
        """The staff that a layer is written in. Notes on other staves are written as cross-staff notes."""
        shown = (symbol for symbol in symbols if symbol.event.kind != "empty")
        return self.staves[next(shown, symbols[0]).event.staff]


def _height(voice: Voice) -> float:
    return fmean([note.pitch.degree for note in voice.notes if note.pitch] or [-1000])
