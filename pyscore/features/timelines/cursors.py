"""Objects whose date follows a box, and stands still wherever that box waits."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from operator import attrgetter

from pyscore.boxes.model import Box
from pyscore.boxes.performing.event_graph import Event
from pyscore.boxes.performing.performance import Performance
from pyscore.boxes.piece import Piece
from pyscore.boxes.units import LEAST_GAP, SECOND
from pyscore.scene.call import Call
from pyscore.scene.time_attributes import jump, set_tempo
from pyscore.timing import SECONDS_PER_WHOLE_NOTE, Timer


class _Course:
    """The events of one box and of the boxes inside it. The box's cursor runs from event to event."""

    def __init__(self, box: Box, piece: Piece, performance: Performance) -> None:
        assert box.lead
        self.box, self.lead, self.performance = box, box.lead, performance
        points = (point for each in (box, *piece.walk(box.id)) for point in each.points)
        self._events = sorted(
            {performance.graph.event_of[point] for point in points}, key=attrgetter("number")
        )
        self.start, self._end, self._passed = self._events[0].date, self._events[-1].date, 0
        self.timer: Timer | None = None

    def new_stretch(self) -> tuple[Event, Event] | None:
        former = self._passed
        while self._passed < len(self._events) - 1 and self._events[self._passed] in self.performance.moments:
            self._passed += 1
        return (
            None if self._passed == former else (self._events[self._passed - 1], self._events[self._passed])
        )

    def in_music(self, date: Fraction | int) -> Fraction:
        return self.lead.first + (self.lead.last - self.lead.first) * Fraction(
            date - self.start, self._end - self.start
        )


class Cursors:
    """If two boxes lead one cursor, the box that started later wins. A missing cursor is no fault."""

    def __init__(self, call: Call, piece: Piece) -> None:
        self._call, self._piece = call, piece
        self._courses: dict[str, _Course] = {}

    def follow(self, performance: Performance, running: Iterable[Box], zero: Fraction) -> None:
        leaders = {box.lead.cursor: box for box in running if box.lead}
        for name, course in list(self._courses.items()):
            if leaders.get(name) is not course.box or course.performance is not performance:
                self._call.score.scheduler.cancel(self._courses.pop(name).timer)
                if name not in leaders:
                    self._move(name, course.lead.last, Fraction(0))
        for name, box in leaders.items():
            course = self._courses[name] = self._courses.get(name) or _Course(box, self._piece, performance)
            if stretch := course.new_stretch():
                self._run(course, *stretch, zero)

    def halt(self) -> None:
        for name, course in self._courses.items():
            self._call.score.scheduler.cancel(course.timer)
            self._move(name, None, Fraction(0))
        self._courses.clear()

    def _run(self, course: _Course, last: Event, coming: Event, zero: Fraction) -> None:
        self._call.score.scheduler.cancel(course.timer)
        score, moment, name = self._call.score, course.performance.moments[last], course.lead.cursor
        span, written = moment.pace.span(last.date, coming.date), coming.date - last.date
        # A held cursor stays on the note that is held, just short of the next.
        short = max(coming.date - LEAST_GAP, last.date if written else course.start)
        began = zero + Fraction(moment.time, SECOND)
        speed = Fraction(written * SECOND, span or 1)
        if (date := last.date + (score.now - began) * speed) >= short:
            self._move(name, course.in_music(short), Fraction(0))
            return
        tempo = (course.in_music(speed) - course.in_music(0)) * SECONDS_PER_WHOLE_NOTE
        self._move(name, course.in_music(date), tempo)
        arrival = moment.time + span

        def hold() -> None:
            soonest = course.performance.next_time()
            rest = partial(self._move, name, None, Fraction(0))
            if soonest is not None and soonest <= arrival and not coming.interactions:
                # The next event may come on time, and a stop would cut the notes that follow the cursor.
                course.timer = score.scheduler.at(zero + Fraction(arrival, SECOND), rest, is_last=True)
            else:
                rest()

        course.timer = score.scheduler.at(began + (short - last.date) / speed, hold)

    def _move(self, name: str, date: Fraction | None, tempo: Fraction) -> None:
        if node := self._call.node.container.children.get(name):
            call = self._call.on(node)
            if date is not None and date != node.playhead.date:
                jump(call, date)
            set_tempo(call, tempo)
