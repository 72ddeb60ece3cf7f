"""A performance on the score's scheduler: what starts and ends, and when."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from pyscore.boxes.model import END, START, Box, Point
from pyscore.boxes.performing.pace import Moment
from pyscore.boxes.performing.performance import Choice, Ignored, Performance
from pyscore.boxes.units import SECOND
from pyscore.features.timelines.box_sounds import BoxSounds
from pyscore.features.timelines.cursors import Cursors
from pyscore.features.timelines.timeline import Timeline, to_seconds
from pyscore.scene.call import Call
from pyscore.scene.patterns import readdressed
from pyscore.scene.watch_table import Reaction
from pyscore.timing import Timer

_State = Literal["stopped", "playing", "paused", "ended"]


class Player:
    """The player keeps one timer. Its clock begins at the first date played, and stops in a pause."""

    def __init__(self, call: Call, timeline: Timeline) -> None:
        self.call = replace(call, args=())
        self.state: _State = "stopped"
        self.performance: Performance | None = None
        self.starts = 0
        self._piece, self._graph = timeline.piece, timeline.graph
        self._sounds = BoxSounds(self.call, timeline)
        self._cursors = Cursors(self.call, timeline.piece)
        self._running: dict[str, Box] = {}
        self._leading: dict[str, Box] = {}  # These running boxes lead a cursor.
        self._zero = self._paused_at = Fraction(0)  # Both are instants of the score.
        self._timer: Timer | None = None
        self._is_outdated = False
        self._turns: set[Point] = set()
        self._surprises = 0

    @property
    def position(self) -> Fraction:
        """The performance's clock, in seconds."""
        return (self.call.score.now if self.state == "playing" else self._paused_at) - self._zero

    @property
    def next_instant(self) -> Fraction | None:
        time = self.performance.next_time() if self.performance and self.state == "playing" else None
        return None if time is None else self._zero + Fraction(time, SECOND)

    @property
    def turns(self) -> list[Point]:
        """The interaction points that the performer can fire now."""
        events = self.performance.turns if self.performance else ()
        return [point for event in events for point in event.interactions]

    def start(self, date: int) -> None:
        """Everything written before `date` counts as played on time."""
        self.stop()
        self.state, self._zero = "playing", self.call.score.now - Fraction(date, SECOND)
        self.starts += 1
        self._sounds.report_missing()
        self._perform_from(
            {point: Moment(written) for point, written in self._piece.dates.items() if written < date}
        )

    def stop(self) -> None:
        if self.performance:
            self._play(self.performance.graph.in_playing_order(Point(box, END) for box in self._running))
        self.performance, self._turns, self._is_outdated = None, set(), False
        self._halt("stopped")
        self._zero = self._paused_at
        self.call.node.resend("times", "turns", "reach")

    def pause(self) -> None:
        if self.state == "playing":
            self._catch_up()
        if self.state == "playing":
            self._sounds.silence()
            self._halt("paused")

    def resume(self) -> None:
        if self.state == "paused":
            self.state, self._zero = "playing", self.call.score.now - self.position
            for box in self._running.values():
                self._sounds.start(box, self._age(box))
            self.call.node.resend("transport")
            self._catch_up()

    def trigger(self, chosen: Choice, *, only_one: bool) -> None:
        """Raises `Ignored`."""
        if self.state == "playing":
            self._catch_up()
        if not self.performance or self.state != "playing":
            raise Ignored(f"{self.call.node.name} {'has' if self.state == 'ended' else 'is'} {self.state}")
        self.performance.trigger(chosen, self._time, only_one=only_one)
        self._catch_up()

    def apply_edit(self) -> None:
        """The rest of the performance follows the edited piece. Edits at one instant are compiled once."""
        if self.state == "ended":
            self.stop()
        self._is_outdated = self.state != "stopped"
        if self.state == "playing":
            self._wake_at(self.call.score.now)

    @property
    def _time(self) -> int:
        return math.floor(self.position * SECOND)

    def _catch_up(self) -> None:
        assert self.performance
        if self._is_outdated:
            self._perform_from(self.performance.past)
        else:
            self._play(self.performance.advance(self._time))
            self._schedule_next(self.performance)

    def _perform_from(self, past: Mapping[Point, Moment]) -> None:
        """A box that is already over stays silent, and a box that is under way starts now."""
        former, graph = self.performance, self._graph()
        graph.redate(self._piece)
        self.performance = performance = Performance(graph, past)
        self._is_outdated = False
        performance.advance(self._time)
        come = performance.past
        running = {point.box for point in come if point.edge == START and Point(point.box, END) not in come}
        if former:
            self._play(
                former.graph.in_playing_order(Point(box, END) for box in self._running.keys() - running)
            )
        self._running = {name: self._piece.boxes[name] for name in self._running}
        self._leading = {name: box for name, box in self._running.items() if box.lead}
        self._play(graph.in_playing_order(Point(box, START) for box in running - self._running.keys()))
        self.call.node.resend("times", "transport", "turns")
        self._schedule_next(performance)

    def _play(self, points: Iterable[Point]) -> None:
        for point in points:
            if point.edge == START:
                box = self._running[point.box] = self._piece.boxes[point.box]
                if box.lead:
                    self._leading[point.box] = box
                self._sounds.start(box, self._age(box))
            else:
                box = self._running.pop(point.box)
                self._leading.pop(point.box, None)
                self._sounds.end(box)
            self._send(box, point)

    def _send(self, box: Box, point: Point) -> None:
        node, origin, events = self.call.node, self.call.origin, self.call.score.events
        reactions = []
        for message, own in box.cues[point.edge]:
            application = self._piece.heading.applications.get(box.application if own is None else own)
            if application and not message.to:
                message = replace(message, to=application.address)
            reactions.append(Reaction(readdressed(message, node.address, origin.home), origin))
        events.react(node, str(point), tuple(reactions))
        events.fire(node, str(point))

    def _schedule_next(self, performance: Performance) -> None:
        node, events = self.call.node, self.call.score.events
        self._cursors.follow(performance, self._leading.values(), self._zero)
        if self._turns != set(turns := self.turns):
            for point in turns:
                if point not in self._turns:
                    events.fire(node, "waiting", (str(point),))
            self._turns = set(turns)
            self.call.node.resend("turns")
        if self._surprises != performance.surprises:
            self._surprises = performance.surprises
            self.call.node.resend("times")
        self._wake_at(self.next_instant)
        if performance.is_over:
            self._halt("ended")
            events.fire(node, "finished")

    def _halt(self, state: _State) -> None:
        self.state, self._paused_at = state, self.call.score.now
        self._wake_at(None)
        self._cursors.halt()
        self.call.node.resend("transport")

    def _wake_at(self, instant: Fraction | None) -> None:
        scheduler = self.call.score.scheduler
        scheduler.cancel(self._timer)
        self._timer = None if instant is None else scheduler.at(instant, self._catch_up)

    def _age(self, box: Box) -> float:
        assert self.performance
        start = self.performance.graph.event_of[Point(box.id, START)]
        return to_seconds(self._time - self.performance.moments[start].time)
