"""One performance of a piece. Times are nanoseconds on its own clock.

An event is open once all its predecessors have happened. The event then has a window, in which any time
leaves the rest playable. So no relation breaks, and only the performer can hold the piece up for ever.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

from pyscore.boxes.model import Interaction, Point
from pyscore.boxes.performing.event_graph import Event, EventGraph
from pyscore.boxes.performing.pace import Moment, Stamp, expected, with_rubato, with_tempo
from pyscore.boxes.units import LEAST_GAP, in_seconds

Choice = Callable[[Point, Interaction], bool]

_MOST_NAMED = 4


class Window(NamedTuple):
    earliest: int
    due: Moment


class Ignored(Exception):
    """A trigger came too early or too late. The message says what the point waits for."""


class Performance:
    def __init__(self, graph: EventGraph, past: Mapping[Point, Moment]) -> None:
        """`past` has the points that have happened already. Their times stand, even against a relation."""
        self.graph = graph
        self.moments = {
            graph.event_of[point]: each for point, each in past.items() if point in graph.event_of
        }
        self.windows: dict[Event, Window] = {}
        self.deadlines = {graph.events[0]: 0}  # a point that is tied to the origin cannot delay the origin
        self.plans: dict[Event, int] = {}  # when each open event will happen, if the performer does nothing
        self.turns: dict[Event, None] = {}  # the open events that wait for the performer
        self.surprises = 0  # how often the performer has changed what is to come
        self._triggered: dict[Event, Interaction] = {}
        self._hurried: dict[Event, int] = {}
        self._distances: dict[Event, dict[Event, int]] = {}
        self._blocking: defaultdict[Event, list[Event]] = defaultdict(list)
        self._queue: list[tuple[int, int]] = []
        coming = [event for event in graph.events if event not in self.moments]
        self._to_trigger = {event: None for event in coming if event.interactions}
        self._awaited = {
            event: sum(other not in self.moments for other in event.predecessors) for event in coming
        }
        for event in self.moments:
            if not event.arcs.keys() <= self.moments.keys():
                self._set_deadlines(event, self._distances_to(event))
        for event in coming:
            if not self._awaited[event]:
                self._open(event)

    @property
    def is_over(self) -> bool:
        return len(self.moments) == len(self.graph.events)

    @property
    def past(self) -> dict[Point, Moment]:
        return {point: moment for event, moment in self.moments.items() for point in event.points}

    def next_time(self) -> int | None:
        while self._queue and self.plans.get(self.graph.events[self._queue[0][1]]) != self._queue[0][0]:
            heappop(self._queue)
        return self._queue[0][0] if self._queue else None

    def advance(self, now: int) -> list[Point]:
        """Plays up to `now`, and returns the points that have happened since the last call."""
        points: list[Point] = []
        while (time := self.next_time()) is not None and time <= now:
            event = self.graph.events[heappop(self._queue)[1]]
            self._happen(event, self._moment(event, time))
            points += event.points
        return self.graph.in_playing_order(points)

    def trigger(self, chosen: Choice, now: int, *, only_one: bool = False) -> None:
        """Triggers the chosen open points, which happen at the next `advance`. Raises `Ignored`."""
        turns = sorted(self.turns, key=lambda event: (self.windows[event].due.time, event.number))
        # A trigger that is under a millisecond early still counts.
        in_time = [event for event in turns if self.windows[event].earliest <= now + LEAST_GAP]
        ready = [(event, interaction) for event, _, interaction in _among(in_time, chosen)]
        if not ready:
            first = next(_among(self._to_trigger, chosen), None)
            if not first:
                raise Ignored("no point waits for it any more")
            event, point, interaction = first
            if not (interaction.hurry and self._hurry_to(event, now)):
                raise Ignored(f"{point} waits {self._wait_of(event, now)}")
            ready = [(event, interaction)]
        for event, interaction in ready[: 1 if only_one else None]:
            self._triggered[event], self._hurried[event] = interaction, now
            self._to_trigger.pop(event, None)
            self.turns.pop(event, None)
            self._plan(event)
        self.surprises += 1

    def _happen(self, event: Event, moment: Moment) -> None:
        self.moments[event] = moment
        for table in (self.windows, self.plans, self.turns, self._to_trigger, self._hurried):
            table.pop(event, None)
        self._set_deadlines(event, self._distances.pop(event))
        for follower in event.followers:
            if follower not in self.moments:
                self._awaited[follower] -= 1
                if not self._awaited[follower]:
                    self._open(follower)
        for blocked in self._blocking.pop(event, ()):
            self._open(blocked)

    def _set_deadlines(self, event: Event, distances: Mapping[Event, int]) -> None:
        for other, distance in distances.items():
            deadline = self.moments[event].time - distance
            if other not in self.moments and deadline < self.deadlines.get(other, deadline + 1):
                self.deadlines[other] = deadline
                self._plan(other)

    def _open(self, event: Event) -> None:
        """Opens an event whose predecessors have happened, unless a maximum makes it wait for another."""
        if event not in self._distances:
            self._distances[event] = self._distances_to(event)
        if blockers := self._blockers(event):
            self._blocking[max(blockers, key=lambda other: other.number)].append(event)
            return
        since = ((self.moments.get(other), least) for other, least in self._distances[event].items())
        earliest = max((moment.time + least for moment, least in since if moment), default=0)
        self.windows[event] = Window(earliest, expected(event, self.moments.__getitem__))
        if event in self._to_trigger:
            self.turns[event] = None
        self._plan(event)

    def _plan(self, event: Event) -> None:
        if not (window := self.windows.get(event)):
            return
        waits = [each.maximum for each in event.interactions.values()] or [0]
        times = [window.due.time + wait for wait in waits if wait is not None]
        times += [table[event] for table in (self.deadlines, self._hurried) if event in table]
        if times:
            self.plans[event] = time = max(min(times), window.earliest)
            heappush(self._queue, (time, event.number))

    def _moment(self, event: Event, time: int) -> Moment:
        due = self.windows[event].due
        if not event.interactions:
            return Moment(time, due.pace, due.beat)
        self.surprises += 1
        triggered = self._triggered.pop(event, None)
        interaction = triggered or next(iter(event.interactions.values()))
        now, pace = Stamp(time, event.date), due.pace
        if interaction.until:
            pace = with_rubato(pace, due.time, now, self.graph.event_of[interaction.until].date)
        elif interaction.strategy == "tempo":
            # A point that has fired by itself tells nothing of the performer's tempo.
            pace = with_tempo(pace, self._reference(event, due) if triggered else now, now)
        return Moment(time, pace, now)

    def _reference(self, event: Event, due: Moment) -> Stamp:
        if 0 <= due.beat.date < event.date or not event.leaders:
            return due.beat
        latest = max(event.leaders, key=lambda leader: (leader.date < event.date, leader.number))
        return Stamp(self.moments[latest].time, latest.date)

    def _distances_to(self, event: Event) -> dict[Event, int]:
        """The least time from each other event to this event, through events that are still to come.

        The written dates keep every bound, so the slack that they leave is a length for Dijkstra's search.
        """
        slacks, pending = {event: 0}, [(0, event.number)]
        while pending:
            slack, number = heappop(pending)
            here = self.graph.events[number]
            for other, least in here.arcs.items() if slack == slacks[here] else ():
                further = slack + here.date - other.date - least
                if further < slacks.get(other, further + 1):
                    slacks[other] = further
                    if other not in self.moments:
                        heappush(pending, (further, other.number))
        del slacks[event]
        return {other: event.date - other.date - slack for other, slack in slacks.items()}

    def _blockers(self, event: Event) -> list[Event]:
        before = [other for other, least in self._distances.get(event, {}).items() if least > 0]
        return [other for other in dict.fromkeys((*event.predecessors, *before)) if other not in self.moments]

    def _hurry_to(self, event: Event, now: int) -> bool:
        """Hurries the events before this one. False if one of those events needs its own trigger."""
        before, pending = {}, [event]
        while pending:
            for other in self._blockers(pending.pop()):
                if other in self._to_trigger:
                    return False
                if other not in before:
                    before[other] = min(now, self._hurried.get(other, now))
                    pending.append(other)
        self._hurried |= before
        for other in before:
            self._plan(other)
        return True

    def _wait_of(self, event: Event, now: int) -> str:
        if window := self.windows.get(event):
            return f"another {in_seconds(window.earliest - now)}, to keep a minimum gap"
        names = [str(min(other.interactions or other.points)) for other in self._blockers(event)]
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        return f"for {', '.join(names[:_MOST_NAMED])}{more}"


def _among(events: Iterable[Event], chosen: Choice) -> Iterator[tuple[Event, Point, Interaction]]:
    for event in events:
        for point, interaction in event.interactions.items():
            if chosen(point, interaction):
                yield event, point, interaction
                break
