"""Where the bar lines of each staff fall, and which of them cross the whole system."""

from bisect import bisect_right
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from pyscore.notation.gmn.music import Mark, Music
from pyscore.notation.gmn.repeats import Repeats
from pyscore.notation.gmn.signatures import read_meter
from pyscore.notation.gmn.source import MAX_BARS, MAX_STAFF_BARS, Source
from pyscore.notation.gmn.staves import START, Staff, Staves

_COUNTING = ("meter", "bar", "doubleBar", "endBar", "repeatBegin", "repeatEnd")
_FORMS = {"doubleBar": "dbl", "endBar": "end"}


class Bars(NamedTuple):
    """A cut is an edge of an MEI measure: a shared bar line, or a change to the whole system."""

    of_staff: dict[Staff, list[Fraction]]  # in order, from 0
    shared: dict[Fraction, str]  # with their MEI forms
    cuts: list[Fraction]  # in order, from 0 to the end

    def bar_start(self, staff: Staff, date: Fraction) -> Fraction:
        dates = self.of_staff[staff]
        return dates[bisect_right(dates, date) - 1]


def place_bars(music: Music, staves: Staves, repeats: Repeats, source: Source) -> Bars:
    marks: defaultdict[Staff, list[Mark]] = defaultdict(list)
    ends: defaultdict[Staff, Fraction] = defaultdict(Fraction)
    for voice in music.voices:
        staff = staves[voice.staff]
        marks[staff] += [mark for mark in voice.marks if mark.tag.name in _COUNTING]
        ends[staff] = max(ends[staff], voice.end)
    room = _most_bars(staves)
    own = {staff: _own_bars(found, music.length, room, source) for staff, found in marks.items() if found}
    leaders = {staff: dates for staff, dates in own.items() if dates is not None}
    shared = dict.fromkeys(_agreed(leaders, ends), "single") | _special_bars(music, repeats)
    shared.pop(START, None)
    cuts = sorted({START, *shared, *_system_changes(music, staves, repeats), music.length})
    check_size(len(cuts), staves, source)
    of_staff = {}
    for staff in staves.values():
        alone = {date for date in leaders.get(staff, ()) if date <= ends[staff]}
        of_staff[staff] = sorted({START, *shared, *alone})
    return Bars(of_staff, shared, cuts)


def date_after(dates: list[Fraction], date: Fraction, at_latest: Fraction) -> Fraction:
    index = bisect_right(dates, date)
    return min([at_latest, *dates[index : index + 1]])


def check_size(bars: int, staves: Staves, source: Source) -> None:
    if bars > _most_bars(staves):
        raise source.error(f"the music has more than {_most_bars(staves):,} bars", 0)


def _most_bars(staves: Staves) -> int:
    return min(MAX_BARS, MAX_STAFF_BARS // len(staves))


def _own_bars(marks: list[Mark], length: Fraction, room: int, source: Source) -> set[Fraction] | None:
    """The dates of a staff's own bar lines. None if the staff has none, and so follows the other staves."""
    dates: set[Fraction] = set()
    start, bar_length, leads = START, None, False

    def fill(until: Fraction) -> None:
        count = (until - start) // bar_length if bar_length else 0
        if len(dates) + count > room:
            raise source.error(f"the music has more than {room:,} bars", marks[0].tag.place)
        dates.update(start + number * (bar_length or 0) for number in range(1, count + 1))

    for mark in sorted(marks, key=lambda mark: mark.end if mark.tag.name == "repeatEnd" else mark.date):
        name = mark.tag.name
        date = mark.end if name == "repeatEnd" else mark.date
        if name == "repeatBegin" and bar_length and date - start >= bar_length:
            continue  # a repeat may open inside a bar, unless the repeat ends an upbeat
        fill(date)
        start = date
        if name == "meter":
            meter = read_meter(mark.tag, source)
            bar_length = meter.length if meter and mark.tag.flag("autoBarlines", True) else None
        if name != "meter" or bar_length:
            dates.add(date)
        leads = leads or name == "bar" or bar_length is not None
    fill(length)
    return dates if leads else None


def _agreed(leaders: dict[Staff, set[Fraction]], ends: dict[Staff, Fraction]) -> list[Fraction]:
    """The bar lines that are shared by every staff that has its own bars and still has music."""
    if len(leaders) < 2:
        return [date for dates in leaders.values() for date in dates]
    last = max(leaders, key=lambda staff: ends[staff])
    return [
        date
        for date in leaders[last]
        if all(date in dates or date >= ends[staff] for staff, dates in leaders.items())
    ]


def _special_bars(music: Music, repeats: Repeats) -> dict[Fraction, str]:
    forms = dict.fromkeys((date for volta in repeats.voltas for date in volta[:2]), "single")
    forms |= dict.fromkeys(repeats.begins, "single")
    if _has_automatic_end(music):
        forms[music.length] = "end"
    forms |= {mark.date: _FORMS[mark.tag.name] for mark in music.marks(*_FORMS)}
    return forms | dict.fromkeys(repeats.ends, "rptend")


def _has_automatic_end(music: Music) -> bool:
    return all(mark.tag.flag(name, True) for mark in music.marks("auto") for name in ("endBar", "autoEndBar"))


def _system_changes(music: Music, staves: Staves, repeats: Repeats) -> set[Fraction]:
    dates = {mark.date for mark in (*music.marks("newSystem", "newPage"), *repeats.jumps)}
    for staff in staves.values():
        dates.update(staff.key.dates, staff.meter.dates)
        # A staff is hidden from the next cut, so that no note on another staff is split.
        switches = zip(staff.is_hidden.dates, staff.is_hidden.values, strict=True)
        dates.update(date for date, is_off in switches if not (is_off and _is_inside_note(music, date)))
    return dates


def _is_inside_note(music: Music, date: Fraction) -> bool:
    for voice in music.voices:
        index = bisect_right(voice.events, date, key=lambda event: event.end)
        if (
            index < len(voice.events)
            and voice.events[index].date < date
            and voice.events[index].kind != "empty"
        ):
            return True
    return False
