"""How written time passes in a performance, and what each strategy makes of the performer's timing."""

from collections.abc import Callable
from typing import NamedTuple

from pyscore.boxes.performing.event_graph import Event
from pyscore.boxes.units import SECOND

WIDEST_CHANGE = 4  # a longer wait is a pause, and a shorter one a slip: neither is a tempo


class Stamp(NamedTuple):
    time: int
    date: int


_NEVER = Stamp(-1, -1)


class Pace(NamedTuple):
    """A piecewise linear map from dates to times, whose last line runs on. Only differences matter."""

    since: Stamp
    knots: tuple[Stamp, ...]

    def span(self, first: int, last: int) -> int:
        """The time between two dates. Spans add up exactly, so a chain of spans gathers no error."""
        return last - first if self is STEADY else self._time(last) - self._time(first)

    def _time(self, date: int) -> int:
        knots, index = self.knots, 1
        while index < len(knots) - 1 and date > knots[index].date:
            index += 1
        (early, first), (late, last) = knots[index - 1], knots[index]
        return early + (date - first) * (late - early) // (last - first)


STEADY = Pace(_NEVER, (Stamp(0, 0), Stamp(SECOND, SECOND)))


class Moment(NamedTuple):
    """An event's time, and the pace that its followers inherit. `beat` is the latest interaction point."""

    time: int
    pace: Pace = STEADY
    beat: Stamp = _NEVER


def expected(event: Event, moment_of: Callable[[Event], Moment]) -> Moment:
    """When the event is due: after the written gap from each of its leaders, at their newest pace."""
    pace, beat = STEADY, _NEVER
    for leader in event.leaders:
        moment = moment_of(leader)
        pace, beat = moment.pace if moment.pace.since > pace.since else pace, max(beat, moment.beat)
    time = 0
    for leader in event.leaders:
        moment = moment_of(leader)
        # A gap that was running when the pace changed ends at the new pace.
        if moment.pace is pace or moment.time > pace.since.time or leader.date > pace.since.date:
            time = max(time, moment.time + moment.pace.span(leader.date, event.date))
    return Moment(time, pace, beat)


def with_tempo(pace: Pace, reference: Stamp, now: Stamp) -> Pace:
    """The time since `reference` sets the tempo."""
    taken, written = now.time - reference.time, now.date - reference.date
    if written > 0 and written <= taken * WIDEST_CHANGE and taken <= written * WIDEST_CHANGE:
        return Pace(now, (reference, now))
    return pace._replace(since=now)


def with_rubato(pace: Pace, due: int, now: Stamp, until: int) -> Pace:
    """A pace that reaches `until` at the time first planned, or at once if that time has passed."""
    planned = pace.span(now.date, until)
    left = max(due + planned - now.time, 0)

    def knot(date: int) -> Stamp:
        within = pace.span(now.date, min(date, until)) * left // (planned or 1)
        return Stamp(within + pace.span(until, max(date, until)), date)

    dates = {now.date, until, *(date for _, date in pace.knots[1:-1] if date > now.date)}
    # A final segment, as long as the old pace's last segment, continues the old tempo exactly.
    dates.add(max(dates) + pace.knots[-1].date - pace.knots[-2].date)
    return Pace(now, tuple(map(knot, sorted(dates))))
