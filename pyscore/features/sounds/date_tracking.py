"""Keeping a sound where a date is, through jumps, changes of tempo, pauses and the end of its material."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from pyscore.features.sounds.commands import ending_of
from pyscore.features.sounds.sound import Sound, sound_of
from pyscore.features.sync.links import motion_in
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.timing import NEVER, Anchor, Timer

_ROUNDING = Fraction(1, 1 << 40)  # A playhead rounds its date now and then, and that is no jump.
_MOST_BOUNDARIES, _COUNTING_SECONDS = 20, Fraction(1, 100)


class Position(NamedTuple):
    """Zone n lies between the boundaries n and n + 1. Past the last boundary, `zone` is None."""

    date: Fraction
    tempo: Fraction
    zone: int | None
    lap: int
    leap: Fraction  # The date has just jumped by this much.


class DateTracker(ABC):
    """Keeps one timer, for the date's next boundary. A tracker never adds up time, so it cannot drift."""

    def __init__(self, call: Call, music: Node, leader: Node) -> None:
        self.call, self.music, self._leader = call, music, leader
        self.started_with = self.sound.settings()
        self.ending = ending_of(self.started_with)
        self._timer: Timer | None = None
        self._motion: Anchor | None = None
        self._count, self._counted_until = 0, Fraction(0)
        for node in {music, leader}:
            node.date_listeners.append(self.reschedule)

    @property
    def sound(self) -> Sound:
        return sound_of(self.call.node)

    @abstractmethod
    def boundaries(self) -> Sequence[Fraction]:
        """The dates at which something changes, in order. The first and the last bound the material."""

    @abstractmethod
    def play(self, position: Position) -> None: ...

    @abstractmethod
    def silence(self) -> None: ...

    def stop(self) -> None:
        self.call.score.scheduler.cancel(self._timer)
        for node in {self.music, self._leader}:
            node.date_listeners.remove(self.reschedule)

    def reschedule(self) -> None:
        self.call.score.scheduler.cancel(self._timer)
        now = self.call.score.now
        boundaries = () if self._leader.deleted or self.music.deleted else self.boundaries()
        motion, former = motion_in(self.music, self._leader, now), self._motion
        self._motion = motion
        if len(boundaries) < 2 or not (motion.tempo or self.sound.settings()["pause"]):
            self.silence()
            return
        backwards, lap, span = motion.tempo < 0, 0, boundaries[-1] - boundaries[0]
        if self.ending == "loop":
            lap, inside = divmod(motion.date - boundaries[0], span)
            lap = max(lap - (backwards and not inside), 0)
        date = motion.date - lap * span
        passed = (bisect_left if backwards else bisect_right)(boundaries, date)
        leap = motion.date - former.date_at(now) if former else Fraction(0)
        zone = passed - 1 if passed < len(boundaries) else None
        if passed and (zone is not None or self.ending == "hold"):
            self.play(Position(date, motion.tempo, zone, lap, leap if abs(leap) > _ROUNDING else Fraction(0)))
        else:
            self.silence()
        if motion.tempo and 0 <= passed - backwards < len(boundaries):
            instant = motion.instant_of(boundaries[passed - backwards] + lap * span)
            if instant < NEVER:
                self._timer = self.call.score.scheduler.at(max(instant, self._earliest(now)), self.reschedule)

    def _earliest(self, now: Fraction) -> Fraction:
        """A loop at a huge tempo would hang the score, so it skips some of its boundaries."""
        if now >= self._counted_until:
            self._count, self._counted_until = 0, now + _COUNTING_SECONDS
        self._count += 1
        return self._counted_until if self._count > _MOST_BOUNDARIES else now
