"""Repeat bars, voltas and jumps: where they are drawn, and the signs that give the playing order."""

from fractions import Fraction
from typing import NamedTuple

from pyscore.notation.gmn.music import Mark, Music
from pyscore.notation.gmn.source import Source
from pyscore.notation.translation import Sign, SignKind, read_passes

JUMPS: dict[str, SignKind] = {
    "segno": "segno",
    "coda": "coda",
    "daCoda": "toCoda",
    "fine": "fine",
    "daCapo": "daCapo",
    "daCapoAlFine": "daCapo",
    "dalSegno": "dalSegno",
    "dalSegnoAlFine": "dalSegno",
}


class Volta(NamedTuple):
    start: Fraction
    end: Fraction
    label: str
    format: str


class Repeats(NamedTuple):
    begins: set[Fraction]
    ends: dict[Fraction, Mark]
    voltas: list[Volta]  # in order, and never overlapping
    jumps: list[Mark]
    turns_back: set[Fraction]  # the ends of the endings that never lead to the next bar


def read_repeats(music: Music) -> Repeats:
    """Repeats apply to the whole system, whichever voice has the tags."""
    ends = {mark.end: mark for mark in reversed(music.marks("repeatEnd")) if mark.end}
    voltas: list[Volta] = []
    for mark in music.marks("volta", "repeatEnd"):
        if mark.end > mark.date and (not voltas or voltas[-1].end <= mark.date):
            label = mark.tag.text("mark") or mark.tag.text("num")
            if label or mark.tag.name == "volta":
                voltas.append(Volta(mark.date, mark.end, label, mark.tag.text("format", "|-|")))
    # In older GMN each ending is the range of a \repeatEnd<n>, and the last of them leads on.
    starts = {volta.start for volta in voltas}
    last_endings = [
        end for end, mark in ends.items() if end > mark.date and mark.date in ends and end not in starts
    ]
    for end in last_endings:
        del ends[end]
    begins = {mark.date for mark in music.marks("repeatBegin") if mark.date < music.length}
    return Repeats(begins, ends, voltas, music.marks(*JUMPS), {volta.end for volta in voltas} & set(ends))


def times_played(mark: Mark) -> int:
    return 2 if mark.end > mark.date else max(int(mark.tag.number("num") or 2), 2)


def playing_signs(repeats: Repeats, source: Source) -> tuple[Sign, ...]:
    """As in Guido, nothing is repeated before the first \\repeatBegin."""
    signs = [Sign("repeatBegin", date) for date in repeats.begins]
    first_begin = min(repeats.begins, default=None)
    for date, mark in repeats.ends.items():
        if first_begin is not None and first_begin < date:
            signs.append(Sign("repeatEnd", date, times_played(mark)))
        else:
            mark.tag.warn(source, "has no \\repeatBegin before it, so it is drawn but not played")
    for start, end, label, _ in repeats.voltas:
        if first_begin is not None and first_begin <= start and (passes := read_passes(label)):
            signs.append(Sign("ending", start, passes=passes, end=end))
    has_fine = any(mark.tag.name == "fine" for mark in repeats.jumps)
    for mark in repeats.jumps:
        if mark.tag.name.endswith("AlFine") and not has_fine:
            mark.tag.warn(source, "has no \\fine, so it is drawn but not played")
        else:
            signs.append(Sign(JUMPS[mark.tag.name], mark.date))
    return tuple(sorted(set(signs), key=lambda sign: (sign.date, sign)))
