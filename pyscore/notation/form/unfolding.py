"""Repeats, endings and jumps to the order in which the written music is played.

The rules are the usual ones. A repeat with no opening sign goes back to the end of the repeat before it, or
to the start. A D.C. or D.S. is taken once, on the last pass. After that jump, repeats are skipped unless
the repeat or the jump asks for them, last endings are taken, and Fine and To Coda apply.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from pyscore.notation.engraving import NotationError
from pyscore.notation.translation import Sign, SignKind

MAX_SPANS = 10_000
TOO_MANY = f"the repeats are too many to unfold: the limit is {MAX_SPANS} passages"
_MAX_STEPS = 200_000
# At one date, signs that close the earlier music come before signs that open the later music.
_CLOSING_SIGNS: tuple[SignKind, ...] = ("repeatEnd", "fine", "toCoda", "dalSegno", "daCapo")
OPENING_SIGNS: tuple[SignKind, ...] = ("repeatBegin", "ending", "segno", "coda")
_RANK = {kind: rank for rank, kind in enumerate(_CLOSING_SIGNS + OPENING_SIGNS)}
_OPENING = _RANK["repeatBegin"]

Span = tuple[Fraction, Fraction]


class Pass(NamedTuple):
    """Written dates that are played without a jump, and how much later than written they are played."""

    start: Fraction
    end: Fraction
    delay: Fraction


@dataclass
class _Passage:
    """Music that is repeated, with its endings."""

    begin: Fraction
    end: Fraction
    times: int = 1
    endings: list[Sign] = field(default_factory=list)
    current_pass: int = 1
    repeats_again: bool = False  # whether the repeat is also taken after a jump


class _Stop(NamedTuple):
    sign: Sign
    passage: _Passage | None = None
    within: Sign | None = None  # the ending that the sign stands in


def unfold(signs: Sequence[Sign], length: Fraction) -> list[Span]:
    """The written spans, as (from, to), in playing order. Spans that follow on are joined."""
    return _Performance(_normalised(signs, length), length).spans() if length > 0 else []


def passes_of(spans: Iterable[Span]) -> list[Pass]:
    passes, date = [], Fraction(0)
    for start, end in spans:
        passes.append(Pass(start, end, date - start))
        date += end - start
    return passes


def _normalised(signs: Sequence[Sign], length: Fraction) -> list[Sign]:
    """Sorts the signs, drops the copies from other staves, and extends each ending to its full length."""
    unique = {
        (sign.date, _RANK[sign.kind]): sign
        for sign in sorted(signs, key=lambda sign: (sign.times, sign.repeats_again, bool(sign.name)))
        if 0 <= sign.date <= length and (sign.kind != "ending" or (sign.passes and sign.end > sign.date))
    }
    codas = sorted(date for (date, _), sign in unique.items() if sign.kind == "coda")
    if len(codas) > 1 and all(sign.kind != "toCoda" for sign in unique.values()):
        # With no To Coda, coda signs come in pairs, and the first of each pair marks the place to leave.
        for date in codas[:-1:2]:
            unique[date, _RANK["toCoda"]] = Sign("toCoda", date)
            del unique[date, _RANK["coda"]]
    ordered = [unique[key] for key in sorted(unique)]
    _extend_endings(ordered)
    _give_first_passes(ordered)
    return ordered


def _extend_endings(signs: list[Sign]) -> None:
    """A bracket may stop short of the repeat sign that leads to the next ending."""
    bounds = [i for i, sign in enumerate(signs) if sign.kind in ("ending", "repeatBegin", "repeatEnd")]
    for first, second, third in zip(bounds, bounds[1:], bounds[2:], strict=False):
        ending, repeat, following = signs[first], signs[second], signs[third]
        if (
            (ending.kind, repeat.kind, following.kind) == ("ending", "repeatEnd", "ending")
            and repeat.date == following.date
            and not set(ending.passes) & set(following.passes)
        ):
            signs[first] = ending._replace(end=repeat.date)


def _give_first_passes(signs: list[Sign]) -> None:
    """Makes sure that each row of endings has an ending for the first pass, whatever the numbers say."""
    rows: list[list[int]] = []
    for index, sign in enumerate(signs):
        if sign.kind == "ending":
            if not rows or signs[rows[-1][-1]].end < sign.date:
                rows.append([])
            rows[-1].append(index)
    for first, *others in rows:
        later = {number for index in others for number in signs[index].passes}
        if 1 not in (*signs[first].passes, *later):
            own = sorted(set(signs[first].passes) - later) if others else []
            signs[first] = signs[first]._replace(passes=(1, *own))


def _continues(passage: _Passage, ending: Sign) -> bool:
    last = passage.endings[-1]
    return ending.date <= last.end and not set(ending.passes) & set(last.passes)


def _stops(signs: list[Sign]) -> list[_Stop]:
    """Give each repeat sign and ending its passage, and each jump the passage that it stands in."""
    stops = []
    begun: list[_Passage] = []
    latest = _Passage(Fraction(0), Fraction(0))  # the passage of the latest ending or repeat sign

    def innermost() -> _Passage:
        return begun.pop() if begun else _Passage(latest.end, latest.end)

    for sign in signs:
        within = latest.endings[-1] if latest.endings and sign.date <= latest.end else None
        if sign.kind == "repeatBegin":
            begun.append(_Passage(sign.date, sign.date))
        elif sign.kind == "ending":
            if not (latest.endings and _continues(latest, sign)):
                latest = innermost()
            latest.endings.append(sign)
            latest.end = sign.end
            latest.times = max(latest.times, *sign.passes)
            stops.append(_Stop(sign, latest))
        elif sign.kind == "repeatEnd":
            if not within or (begun and begun[-1].begin >= within.date):
                latest, within = innermost(), None
                latest.end = sign.date
            latest.times = max(latest.times, sign.times)
            latest.repeats_again |= sign.repeats_again
            stops.append(_Stop(sign, latest, within))
        else:
            stops.append(_Stop(sign, latest if within else begun[-1] if begun else None, within))
    return stops


class _Performance:
    def __init__(self, signs: list[Sign], length: Fraction) -> None:
        self._length = length
        self._stops = _stops(signs)
        self._keys = [(stop.sign.date, _RANK[stop.sign.kind]) for stop in self._stops]
        self._dates = {kind: [sign.date for sign in signs if sign.kind == kind] for kind in _RANK}
        self._named = {(sign.kind, sign.name): sign.date for sign in signs if sign.name}
        self._leavings = [sign for sign in signs if sign.kind == "toCoda"]
        self._visits: Counter[Sign] = Counter()
        self._taken: set[Sign] = set()
        self._repeats_again = False  # whether the last D.C. or D.S. asked for repeats
        self._returning_to = Fraction(-1)  # the date of the last D.C. or D.S. taken

    def spans(self) -> list[Span]:
        spans: list[Span] = []
        start, index = Fraction(0), 0
        for _ in range(_MAX_STEPS):
            at_end = index == len(self._stops)
            date = self._length if at_end else self._stops[index].sign.date
            target = self._length if at_end else self._target(self._stops[index])
            if target is None:
                index += 1
                continue
            if date > start:
                joined = spans and spans[-1][1] == start
                spans.append((spans.pop()[0] if joined else start, date))
            if len(spans) > MAX_SPANS:
                break
            if target >= self._length:
                return spans
            start, index = target, bisect_left(self._keys, (target, _OPENING))
        raise NotationError(TOO_MANY)

    def _target(self, stop: _Stop) -> Fraction | None:
        """The date where this sign sends the player now, if anywhere."""
        sign, passage = stop.sign, stop.passage
        if sign.kind == "repeatEnd" and passage:
            return self._repeat(sign, passage)
        if sign.kind == "ending" and passage:
            return None if self._pass(passage) in sign.passes else sign.end
        self._visits[sign] += 1
        if sign.passes:  # the file says on which visits the sign counts
            return self._jump(sign) if self._visits[sign] in sign.passes else None
        if sign in self._taken:
            return None
        if sign.kind in ("daCapo", "dalSegno"):
            return self._return_from(sign) if self._is_last_pass(stop) else None
        # Where a repeat is taken again, its Fine or To Coda waits for the last pass.
        if sign.date > self._returning_to or not (self._is_last_pass(stop) or self._is_left_open(stop)):
            return None
        return None if sign.kind == "fine" and self._coda_awaited(sign.date) else self._jump(sign)

    def _jump(self, sign: Sign) -> Fraction | None:
        if sign.kind in ("daCapo", "dalSegno"):
            return self._return_from(sign)
        if sign.kind == "toCoda":
            return self._go_to_coda(sign)
        return self._length if sign.kind == "fine" else None

    def _pass(self, passage: _Passage) -> int:
        returning = passage.begin < self._returning_to and passage.end <= self._returning_to
        is_repeated = not returning or passage.repeats_again or self._repeats_again
        return passage.current_pass if is_repeated else passage.times

    def _repeat(self, sign: Sign, passage: _Passage) -> Fraction | None:
        if self._pass(passage) >= passage.times or passage.begin >= sign.date:
            return None
        passage.current_pass += 1
        first = bisect_left(self._keys, (passage.begin, _OPENING))
        for stop in self._stops[first : bisect_left(self._keys, (sign.date, 0))]:
            if stop.passage and stop.passage is not passage and stop.passage.begin >= passage.begin:
                stop.passage.current_pass = 1
        return passage.begin

    def _is_last_pass(self, stop: _Stop) -> bool:
        passage, within = stop.passage, stop.within
        return not passage or self._pass(passage) >= (max(within.passes) if within else passage.times)

    def _is_left_open(self, stop: _Stop) -> bool:
        """Whether the sign's passage reaches past the jump, so that the way back never finishes it."""
        return stop.passage is not None and stop.passage.end > self._returning_to

    def _return_from(self, sign: Sign) -> Fraction | None:
        """Takes a D.C. or a D.S. A D.S. goes to the segno that it names, or else to the nearest before it."""
        segnos = self._dates["segno"][: bisect_left(self._dates["segno"], sign.date)]
        if sign.kind == "dalSegno" and not segnos:
            return None
        self._taken.add(sign)
        self._returning_to, self._repeats_again = sign.date, sign.repeats_again
        for stop in self._stops:
            if stop.passage and stop.passage.end <= sign.date:
                stop.passage.current_pass = 1
        return self._named.get(("segno", sign.name), segnos[-1]) if sign.kind == "dalSegno" else Fraction(0)

    def _go_to_coda(self, sign: Sign) -> Fraction | None:
        """With no coda sign, the coda is whatever follows the D.C. or D.S."""
        codas = self._dates["coda"]
        index = bisect_left(codas, max(self._returning_to, sign.date))
        target = codas[index] if index < len(codas) else self._returning_to
        target = self._named.get(("coda", sign.name), target)
        self._taken.add(sign)
        return target if target > sign.date else None

    def _coda_awaited(self, date: Fraction) -> bool:
        """A Fine before a To Coda that is still to be taken belongs to a later jump."""
        ahead = [sign for sign in self._leavings if date <= sign.date <= self._returning_to]
        jumps = len(self._dates["daCapo"]) + len(self._dates["dalSegno"])
        return jumps > 1 and any(sign not in self._taken for sign in ahead)
