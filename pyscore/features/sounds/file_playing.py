"""A sound file that plays the second which its map gives for a date."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from pyscore.features.sounds.date_tracking import DateTracker, Position
from pyscore.features.sounds.sound import send
from pyscore.features.sync.map_parts import maps_of
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.timing import SECONDS_PER_WHOLE_NOTE

_LEAST_SEEK = 0.05  # A step of fewer seconds is smoothed over, and not spliced.
_HELD_BEFORE_THE_END = 0.04  # The held sound must lie wholly inside the map.
_FASTEST = 1e6


class _Stretch(NamedTuple):
    start: Fraction
    end: Fraction
    first_second: float
    last_second: float


class FilePlayer(DateTracker):
    def __init__(self, call: Call, leader: Node) -> None:
        super().__init__(call, call.node, leader)
        self._made_from: object = None
        self._boundaries: list[Fraction] = []
        self._from: dict[Fraction, _Stretch] = {}
        # This holds an instant, with the map's second and pace then.
        self._course: tuple[Fraction, float, float] | None = None

    def boundaries(self) -> Sequence[Fraction]:
        """With no map, the whole file spans the object's duration."""
        written = maps_of(self.music).get("")
        if (written or self.music.duration) is not self._made_from:
            self._made_from = written or self.music.duration
            pairs = written.relation if written else [([(0, self.sound.seconds)], [(0, self.music.duration)])]
            stretches = [
                _Stretch(Fraction(start), Fraction(end), float(first), float(last))
                for [(first, last)], [(start, end)] in pairs
                if start < end
            ]
            self._from = {stretch.start: stretch for stretch in stretches}
            self._boundaries = sorted({date for stretch in stretches for date in stretch[:2]})
        return self._boundaries

    def play(self, position: Position) -> None:
        stretch = self._from.get(self._boundaries[-2 if position.zone is None else position.zone])
        if not stretch:
            self.silence()
            return
        slope = (stretch.last_second - stretch.first_second) / float(stretch.end - stretch.start)
        second = stretch.first_second + slope * float(min(position.date, stretch.end) - stretch.start)
        pace = min(max(slope * float(position.tempo) / SECONDS_PER_WHOLE_NOTE, -_FASTEST), _FASTEST)
        if position.zone is None:
            second, pace = max(second - _HELD_BEFORE_THE_END, stretch.first_second), 0.0
        now, course = self.call.score.now, self._course
        self._course = now, second, pace
        is_elsewhere = (
            not course or abs(course[1] + course[2] * float(now - course[0]) - second) > _LEAST_SEEK
        )
        if self.started_with["stretch"]:
            send(self.call, "seek" if is_elsewhere else "steer", parameters={"second": second, "pace": pace})
        elif is_elsewhere or (course and bool(course[2]) != bool(pace)):
            own_pace = self.started_with["speed"] * bool(pace)
            send(self.call, "seek", parameters={"second": second, "pace": own_pace})

    def silence(self) -> None:
        if self._course:
            self._course = None
            send(self.call, "mute")
