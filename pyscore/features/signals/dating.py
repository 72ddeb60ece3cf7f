"""Filling a signal by the date of a cursor, in place of scrolling it."""

import math
from collections import deque
from fractions import Fraction
from typing import NamedTuple

from pyscore.features.signals.signal import Ring, Signal
from pyscore.scene.arguments import Values, expect_any, spell_time, to_name, to_two_times
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.timing import SECONDS_PER_WHOLE_NOTE

_MEMORY_SECONDS = 10  # An older value can no longer be placed.
_LONGEST_STEP = 1 / 32  # A cursor that `clock` drives counts as running, although each step is a small jump.
_EPSILON = 1e-7  # A date on the boundary of two slots belongs to the later slot.


class _Motion(NamedTuple):
    """How the cursor ran from `instant`. All the motions between two jumps have one `run`."""

    instant: float
    date: float
    pace: float
    run: int

    def date_at(self, instant: float) -> float:
        return self.date + (instant - self.instant) * self.pace


class Dating:
    """Says which slots of one ring a value goes into."""

    def __init__(self, ring: Ring, cursor: Node, start: Fraction, end: Fraction) -> None:
        self.written: Values = (cursor.name, *spell_time(start), *spell_time(end))
        self._ring, self._cursor = ring, cursor
        self._start, self._length = float(start), float(end - start)
        self._motions = deque([self._motion(0)])
        self._previous: tuple[int, int] | None = None  # This holds the last value's run and slot.
        self._since = -math.inf
        ring.dating = self
        ring.empty(ring.size)
        cursor.date_listeners.append(self._note_motion)

    def stop(self) -> None:
        self._cursor.date_listeners.remove(self._note_motion)
        self._ring.dating = None

    def forget(self, now: Fraction) -> None:
        """Call when the ring is emptied. Older values that are still on their way must stay out."""
        self._previous, self._since = None, float(now)

    def slots(self, when: Fraction) -> range:
        """The slots that the cursor has passed since the last value, up to its date at `when`."""
        instant, size = float(when), self._ring.size
        motion = next((each for each in reversed(self._motions) if each.instant <= instant), None)
        if not motion or instant < self._since:
            return range(0)
        place = (motion.date_at(instant) - self._start) / self._length * size
        slot = math.floor(min(max(place + _EPSILON, -1), size))
        run, previous = self._previous or (motion.run, slot)
        self._previous = motion.run, slot
        if run != motion.run or previous == slot:
            return range(max(slot, 0), min(slot + 1, size))
        if previous < slot:
            return range(previous + 1, min(slot + 1, size))
        return range(previous - 1, max(slot - 1, -1), -1)

    def _note_motion(self) -> None:
        if self._cursor.deleted:
            self.stop()
            return
        motions, last = self._motions, self._motions[-1]
        motion = self._motion(last.run)
        if not -_EPSILON <= motion.date - last.date_at(motion.instant) <= _LONGEST_STEP + _EPSILON:
            motion = motion._replace(run=last.run + 1)
        if motion.instant == last.instant:
            motions.pop()
        motions.append(motion)
        while len(motions) > 1 and motions[1].instant < motion.instant - _MEMORY_SECONDS:
            motions.popleft()

    def _motion(self, run: int) -> _Motion:
        instant, date, tempo = map(float, self._cursor.playhead.anchor)
        return _Motion(instant, date, tempo / SECONDS_PER_WHOLE_NOTE, run)


def follow(call: Call, signal: Signal) -> None:
    """`call.node` is the container of both the signal and the cursor."""
    if not call.args:
        stop_following(signal.rings)
        return
    name = to_name(call.args[0])
    if name not in call.node.children:
        raise BadParameters(f"there is no object {name} in {call.node.address}")
    expect_any(call.args, (3, 5), "a cursor, a start and an end are expected, or nothing to stop following")
    start, end = to_two_times(call.args[1:])
    if start >= end:
        raise BadParameters("the end must be after the start")
    stop_following(signal.rings)
    for ring in signal.rings:
        Dating(ring, call.node.children[name], start, end)


def stop_following(rings: list[Ring]) -> None:
    for ring in rings:
        if ring.dating:
            ring.dating.stop()
