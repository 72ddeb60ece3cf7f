"""A date that runs at a tempo, and reports the intervals that it crosses."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from pyscore.timing.exact import bounded
from pyscore.timing.intervals import Crossing, Interval, IntervalSet
from pyscore.timing.scheduler import Scheduler, Timer

SECONDS_PER_WHOLE_NOTE = 240  # at one quarter note a minute
NEVER = 10**15  # seconds; a tempo near zero gives instants that no float can hold


class Anchor(NamedTuple):
    """At `instant` seconds the date was `date` whole notes, moving at `tempo` quarter notes a minute."""

    instant: Fraction
    date: Fraction
    tempo: Fraction

    def date_at(self, instant: Fraction) -> Fraction:
        if not self.tempo:
            return self.date
        return self.date + (instant - self.instant) * self.tempo / SECONDS_PER_WHOLE_NOTE

    def instant_of(self, date: Fraction) -> Fraction:
        return self.instant + (date - self.date) * SECONDS_PER_WHOLE_NOTE / self.tempo


_AT_REST = Anchor(Fraction(0), Fraction(0), Fraction(0))


class Playhead:
    """Keeps one timer, for the next boundary ahead, and so costs nothing between boundaries."""

    __slots__ = ("_intervals", "_just_below", "_on_crossing", "_scheduler", "_timer", "anchor")

    def __init__(self, scheduler: Scheduler, on_crossing: Callable[[Crossing], None]) -> None:
        self.anchor = _AT_REST
        self._scheduler = scheduler
        self._on_crossing = on_crossing
        self._intervals = IntervalSet()
        self._timer: Timer | None = None
        # Going backwards, a boundary is passed at the instant when the date still equals it.
        self._just_below = False

    @property
    def now(self) -> Fraction:
        return self._scheduler.now

    @property
    def date(self) -> Fraction:
        return self.anchor.date_at(self._scheduler.now)

    def set_tempo(self, tempo: Fraction) -> None:
        date = self.date
        self._just_below = self._just_below and date == self.anchor.date
        rounded = bounded(date)
        if rounded is not date and self._intervals.zone(rounded) == self._intervals.zone(date):
            date = rounded
        self.anchor = Anchor(self._scheduler.now, date, tempo)
        self._schedule_crossing()

    def jump(self, date: Fraction) -> list[Crossing]:
        """Move at once. Only the two ends are compared, so an interval that is jumped over is not crossed."""
        old_zone = self._zone()
        self.anchor = Anchor(self._scheduler.now, bounded(date), self.anchor.tempo)
        self._just_below = False
        self._schedule_crossing()
        return self._intervals.crossings(old_zone, self._zone())

    def watch(self, interval: Interval) -> None:
        self._intervals.add(interval)
        self._schedule_crossing()

    def unwatch(self, interval: Interval) -> None:
        self._intervals.discard(interval)
        self._schedule_crossing()

    def close(self) -> None:
        """Drops the callback, so that its owner can be freed without the garbage collector."""
        self._on_crossing = lambda _: None

    def _zone(self) -> int:
        date = self.date
        return self._intervals.zone(date, just_below=self._just_below and date == self.anchor.date)

    def _schedule_crossing(self) -> None:
        if self._timer:
            self._scheduler.cancel(self._timer)
            self._timer = None
        boundaries = self._intervals.boundaries
        if not self.anchor.tempo or not boundaries:
            return
        index = self._zone() - (self.anchor.tempo < 0)
        if 0 <= index < len(boundaries):
            instant = bounded(self.anchor.instant_of(boundaries[index]))
            if instant < NEVER:
                self._timer = self._scheduler.at(instant, lambda: self._cross(index))

    def _cross(self, index: int) -> None:
        backwards = self.anchor.tempo < 0
        self.anchor = Anchor(self._scheduler.now, self._intervals.boundaries[index], self.anchor.tempo)
        self._just_below = backwards
        zones = (index + 1, index) if backwards else (index, index + 1)
        crossings = self._intervals.crossings(*zones)
        self._schedule_crossing()
        for crossing in crossings:
            self._on_crossing(crossing)
