"""The note-ons and note-offs of one channel, paired into notes."""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pyscore.notation.midi.file import Event

_NOTE_OFF, _NOTE_ON, _CONTROL = 0x80, 0x90, 0xB0
_SILENCING = (120, 123)  # All Sound Off and All Notes Off


class Stroke(NamedTuple):
    """A note, timed in ticks."""

    start: int
    end: int
    key: int
    velocity: int


class _Move(NamedTuple):
    tick: int
    velocity: int  # 0 releases the key


def pair_notes(events: Sequence[Event], end: int) -> list[Stroke]:
    """Returns the notes in the order of their starts. `end` is the last tick of the track."""
    keys: defaultdict[int, list[_Move]] = defaultdict(list)
    silences = []
    for tick, status, data in events:
        if (kind := status & 0xF0) in (_NOTE_OFF, _NOTE_ON):
            keys[min(data[0], 127)].append(_Move(tick, min(data[1], 127) if kind == _NOTE_ON else 0))
        elif kind == _CONTROL and data[0] in _SILENCING:
            silences.append(tick)
    return sorted(stroke for key, moves in keys.items() for stroke in _strokes(key, moves, silences, end))


def _strokes(key: int, moves: list[_Move], silences: list[int], end: int) -> Iterator[Stroke]:
    """Overlapping notes on one key end in the order of their starts. An unended note takes no note-off."""
    reversed_ons, unended = _ons_without_offs(moves)
    held: deque[_Move] = deque()
    for index, (tick, velocity) in enumerate(moves):
        if index in reversed_ons:
            yield Stroke(tick, tick, key, velocity)
        elif index in unended:
            silence = bisect_right(silences, tick)
            stops = [
                end,
                *silences[silence : silence + 1],
                *(move.tick for move in moves[index + 1 : index + 2]),
            ]
            yield Stroke(tick, min(stops), key, velocity)
        elif velocity:
            held.append(moves[index])
        elif held:
            struck = held.popleft()
            yield Stroke(struck.tick, tick, key, struck.velocity)


def _ons_without_offs(moves: list[_Move]) -> tuple[set[int], set[int]]:
    """The indexes of the note-ons whose off came just before them, and of the note-ons with no off."""

    def follows_off(index: int) -> bool:
        return (
            0 < index < len(moves)
            and moves[index].velocity > 0
            and moves[index - 1] == (moves[index].tick, 0)
        )

    # Repeated notes also have an off just before each on, but their run ends with an off.
    let_go: set[int] = set()
    for index in reversed(range(len(moves) - 1)):
        if not moves[index + 1].velocity and (index + 2 in let_go or not follows_off(index + 2)):
            let_go.add(index)
    reversed_ons: set[int] = set()
    held: list[int] = []
    for index, move in enumerate(moves):
        if move.velocity:
            held += [index] * (index not in reversed_ons)
        elif held:
            held.pop()
        elif follows_off(index + 1) and index + 1 not in let_go:
            reversed_ons.add(index + 1)
    return reversed_ons, set(held)
