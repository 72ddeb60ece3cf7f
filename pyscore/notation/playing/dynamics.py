"""How loud each written note is, from dynamics, hairpins and accents."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise, zip_longest
from operator import attrgetter
from typing import NamedTuple

from pyscore.notation.form.unfolding import Pass
from pyscore.notation.notes import MEZZO_FORTE
from pyscore.notation.playing.marks import Mark
from pyscore.notation.playing.staves import integer
from pyscore.notation.playing.written import BY_START, WrittenNote

_LEVELS = {"pppp": 10, "ppp": 20, "pp": 34, "p": 48, "mp": 64, "mf": 80}
_LEVELS |= {"f": 96, "ff": 110, "fff": 120, "ffff": 127}
_STEP = 16  # the change in velocity over a hairpin that leads to no dynamic
_SFORZANDO = 32
_ACCENTS = {"acc": 16, "marc": 24}
_NUDGE = Fraction(1, 8)
_HAIRPIN_REACH = Fraction(1, 4)  # how far past a hairpin's end its dynamic may stand
_WORD_REACH = Fraction(8)  # the same for a "cresc." with no line
_WORD_LENGTH = Fraction(2)  # the length of a "cresc." that leads to no dynamic

# SMuFL's dynamics, from U+E520.
_GLYPH_NAMES = (
    "p m f r s z n pppppp ppppp pppp ppp pp mp mf pf ff fff ffff fffff ffffff fp fz sf sfp sfpp sfz sfzp"
)
_GLYPHS = dict(enumerate(f"{_GLYPH_NAMES} sffz rf rfz".split(), 0xE520))
_DYNAMIC = re.compile(r"\b(?=[fmprs])(?:([sr]f+z?|f+z)|(f+)(?=m?p))?(m[pf]|p+|f+)?\b(?<=[fpz])")
_SWELL = re.compile(r"\b(?:(cres(?:c|\b))|decr|dimin|dim\b)", re.IGNORECASE)
_MARKED = attrgetter("mark.start")


class _Level(NamedTuple):
    mark: Mark
    velocity: int


class _Swell(NamedTuple):
    mark: Mark
    direction: int


class _Stress(NamedTuple):
    """A stress on one note. With no velocity it is a sforzando; fp and the like have their own velocity."""

    mark: Mark
    velocity: int | None


class _Ramp(NamedTuple):
    """A change of level from `first` to `last`. After `end`, the level stays at `last`."""

    start: Fraction
    end: Fraction
    first: float
    last: float

    def at(self, date: Fraction) -> float:
        if self.first == self.last or date >= self.end:
            return self.last
        return self.first + (self.last - self.first) * float((date - self.start) / (self.end - self.start))


_Change = _Level | _Swell | _Stress


def set_velocities(
    notes: Sequence[WrittenNote],
    marks: Sequence[Mark],
    parts: Sequence[Sequence[int]],
    passes: Sequence[Pass],
) -> None:
    """`parts` lists the staves that share their dynamics."""
    part_of = {staff: part[0] for part in parts for staff in part}
    changes: defaultdict[int, list[_Change]] = defaultdict(list)
    lines: defaultdict[tuple[int, int], list[WrittenNote]] = defaultdict(list)
    of_part: defaultdict[int, list[WrittenNote]] = defaultdict(list)
    for note in notes:
        lines[note.staff, note.voice].append(note)
        of_part[part_of.get(note.staff, note.staff)].append(note)
    for mark in marks:
        part = part_of.get(mark.staff, mark.staff)
        changes[part] += _read_mark(_on_nearest_note(mark, of_part[part]))
    skips = _skips(passes)
    for (staff, voice), line in lines.items():
        own = _nearest(changes[part_of.get(staff, staff)], staff, voice)
        ramps = _ramps([change for change in own if not isinstance(change, _Stress)], skips)
        stresses = {change.mark.start: change.velocity for change in own if isinstance(change, _Stress)}
        for note in line:
            level = ramps[bisect_right(ramps, note.start, key=BY_START) - 1].at(note.start)
            if stresses and note.start in stresses and note.is_articulated and not note.is_grace:
                level = stresses[note.start] or max(_level_before(ramps, note.start), level) + _SFORZANDO
            else:
                level += max((_ACCENTS.get(name, 0) for name in note.articulations()), default=0)
            note.velocity = min(max(integer(note.element, "vel", round(level)), 1), 127)


def _on_nearest_note(mark: Mark, notes: Sequence[WrittenNote]) -> Mark:
    """Engravers nudge a dynamic or a hairpin aside, so a mark near a note is moved onto the note."""
    index = bisect_left(notes, mark.start, key=BY_START)
    dates = (note.start for note in notes[max(index - 1, 0) : index + 1])
    date = min(dates, key=lambda date: abs(date - mark.start), default=mark.start)
    return mark._replace(start=date) if not mark.voice and abs(date - mark.start) < _NUDGE else mark


def _read_mark(mark: Mark) -> Iterator[_Change]:
    element = mark.element
    if element.tag == "hairpin":
        yield _Swell(mark, -1 if element.get("form") == "dim" else 1)
    text = "".join(element.itertext()).translate(_GLYPHS)
    if element.tag == "dynam":
        found = _DYNAMIC.search(text)
        sforzando, attack, level = found.groups() if found else (None, None, None)
        if sforzando or attack:
            yield _Stress(mark, _LEVELS[attack[:4]] if attack else None)
        if level or (not found and "val" in element.attrib):
            yield _Level(mark, integer(element, "val", _LEVELS[(level or "mf")[:4]]))
    if swell := _SWELL.search(text):
        yield _Swell(mark, 1 if swell[1] else -1)


def _nearest(changes: Sequence[_Change], staff: int, voice: int) -> list[_Change]:
    """Among marks of one kind at one date, a voice takes its own mark, or else the mark on its staff."""
    kept: list[_Change] = []
    for _, group in groupby(sorted(changes, key=_MARKED), _MARKED):
        ranked = sorted(group, key=lambda change: (change.mark.voice == voice, change.mark.staff == staff))
        by_kind = {type(change): change for change in ranked}
        kept += [by_kind[kind] for kind in (_Stress, _Level, _Swell) if kind in by_kind]
    return kept


def _skips(passes: Sequence[Pass]) -> dict[Fraction, Fraction]:
    """Maps each date that only a forward jump reaches, such as a coda, to the date that the jump leaves."""
    skips = {after.start: before.end for before, after in pairwise(passes) if after.start > before.end}
    played = {(one.start, one.end) for one in passes}
    return {to: left for to, left in skips.items() if not any(start < to < end for start, end in played)}


def _ramps(changes: Sequence[_Level | _Swell], skips: Mapping[Fraction, Fraction]) -> list[_Ramp]:
    ramps = [_Ramp(Fraction(0), Fraction(0), MEZZO_FORTE, MEZZO_FORTE)]
    landings = sorted(skips, reverse=True)

    def land(until: Fraction) -> None:
        """After a skip, restores the level from before the skipped music."""
        while landings and landings[-1] <= until:
            date = landings.pop()
            level = _level_before(ramps, skips[date])
            ramps.append(_Ramp(date, date, level, level))

    for change, following in zip_longest(changes, changes[1:]):
        date = change.mark.start
        land(date)
        if isinstance(change, _Level):
            ramps.append(_Ramp(date, date, change.velocity, change.velocity))
        else:
            ramps.append(_swell(change, ramps[-1].at(date), following))
    land(max(landings, default=Fraction(0)))
    return ramps


def _level_before(ramps: Sequence[_Ramp], date: Fraction) -> float:
    return ramps[max(bisect_left(ramps, date, key=BY_START) - 1, 0)].at(date)


def _swell(swell: _Swell, level: float, following: _Level | _Swell | None) -> _Ramp:
    element, _, _, start, last, end = swell.mark
    is_open = end is None or element.tag != "hairpin"
    reach = (end or start) + (_WORD_REACH if is_open else _HAIRPIN_REACH)
    if (
        isinstance(following, _Level)
        and following.mark.start <= reach
        and (following.velocity - level) * swell.direction > 0
    ):
        return _Ramp(start, following.mark.start, level, following.velocity)
    stop = next((date for date in (last, end) if date is not None and date > start), start + _WORD_LENGTH)
    stop = min(stop, following.mark.start) if following else stop
    return _Ramp(start, stop, level, min(max(level + _STEP * swell.direction, _LEVELS["pppp"]), 127))
