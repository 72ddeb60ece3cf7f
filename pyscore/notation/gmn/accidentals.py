"""The accidentals that a staff shows, from its key and from what came earlier in the bar."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from pyscore.notation.gmn.bars import Bars, date_after
from pyscore.notation.gmn.staves import START, Staff, Staves
from pyscore.notation.gmn.symbols import Head, Symbol
from pyscore.notation.playing.staves import ACCIDENTAL_SIGNS

ACCIDENTALS = {quarters / 2: sign for quarters, sign in ACCIDENTAL_SIGNS.items()}  # by semitones
_Sounding = tuple[Fraction, int, Head]  # graces come before the notes of their date


def drawable(alter: float) -> float:
    return alter if alter in ACCIDENTALS else min(ACCIDENTALS, key=lambda known: abs(known - alter))


def show_accidentals(voices: Iterable[Sequence[Symbol]], staves: Staves, bars: Bars) -> None:
    on_staff: defaultdict[int, list[_Sounding]] = defaultdict(list)
    for symbols in voices:
        for sounding in _soundings(symbols):
            on_staff[sounding[2].note.staff].append(sounding)
    for number, soundings in on_staff.items():
        staff = staves[number]
        soundings.sort(key=lambda sounding: sounding[:2])
        _show_on_staff(staff, soundings, sorted({*bars.of_staff[staff], *staff.key.dates}), bars.cuts)


def _soundings(symbols: Sequence[Symbol]) -> Iterator[_Sounding]:
    for symbol in symbols:
        for grace in symbol.graces:
            yield from ((symbol.date, 0, head) for head in grace.heads)
        yield from ((symbol.date, 1, head) for head in symbol.heads)
        yield from ((symbol.date, 2, head) for head in symbol.alternates)


def _show_on_staff(
    staff: Staff, soundings: list[_Sounding], starts: list[Fraction], cuts: list[Fraction]
) -> None:
    memory, last = _BarAccidentals([]), None
    next_start = next_cut = START
    clashes = _clashes(soundings)
    reading = staff.clef.at(START), 0
    for date, rank, head in soundings:
        if date >= next_cut:
            if date >= next_start:
                memory, next_start = (
                    _BarAccidentals(staff.key.at(date).alterations()),
                    date_after(starts, date, cuts[-1] + 1),
                )
            memory.doubt_all()
            next_cut = date_after(cuts, date, next_start)
        if reading != (reading := (staff.clef.at(date), head.octaves)):
            memory.doubt_all()
        is_clashing = (date, rank, head.degree) in clashes
        # Over a bar line, F sharp and then F would look like one note twice.
        is_contrary = bool(last and last != head.pitch and last.degree == head.pitch.degree)
        memory.decide(head, is_contrary=is_contrary or is_clashing)
        if is_clashing:
            memory.doubt(head)
        last = head.pitch


def _clashes(soundings: list[_Sounding]) -> set[tuple[Fraction, int, int]]:
    """Where F and F sharp sound at once, each needs its sign."""
    clashes = set()
    for (date, rank), together in groupby(soundings, lambda sounding: sounding[:2]):
        alters: dict[int, float] = {}
        for _, _, head in together if rank else ():
            if alters.setdefault(head.degree, head.pitch.alter) != head.pitch.alter:
                clashes.add((date, rank, head.degree))
    return clashes


class _BarAccidentals:
    """The accidentals in force within a bar. None marks a doubt, so the next note there shows its sign."""

    def __init__(self, key: list[float]) -> None:
        self._key = key
        self._by_step: list[dict[int, float | None]] = [{} for _ in key]

    def decide(self, head: Head, *, is_contrary: bool) -> None:
        step, alter, octave = head.pitch
        octaves = self._by_step[step]
        if octave in octaves:
            is_needed = octaves[octave] != alter
        else:  # a reminder is given if another octave has been altered
            is_needed = alter != self._key[step] or any(other != alter for other in octaves.values())
        tag = head.note.tags.get("accidental")
        if head.is_tied_to:
            is_needed = tag is not None and head.is_first
            if octaves.get(octave, self._key[step]) != alter:
                octaves[octave] = None
        elif is_needed or is_contrary or tag:
            is_needed, octaves[octave] = True, alter
        if is_needed and not (tag and tag.text("style") == "none"):
            head.accidental = alter

    def doubt(self, head: Head) -> None:
        self._by_step[head.pitch.step][head.pitch.octave] = None

    def doubt_all(self) -> None:
        """After a line break, a clef or the edge of an octave line, every altered step is in doubt."""
        for step, octaves in enumerate(self._by_step):
            if any(alter != self._key[step] for alter in octaves.values()):
                octaves.update(dict.fromkeys(octaves))
