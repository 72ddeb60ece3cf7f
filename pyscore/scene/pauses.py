"""Where a long script lets the score play on.

Time may pass between its statements until it first starts something. From there on it keeps to one instant,
so that all it starts is in step. Live play decides how much time passes, and a replay is told by its log.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, Protocol, TypeVar

from pyscore.scene.effort import Effort
from pyscore.scene.ports import Origin
from pyscore.scene.starting import may_start_something, starts_something
from pyscore.script import Message
from pyscore.timing import exact

if TYPE_CHECKING:
    from pyscore.scene.score import Score

_PAUSE = "/pyscore/pause"  # in a log: the step's number at its instant, and the second it went on at
_MANY_NODES, _STATEMENTS_A_NODE = 200, 0.4

Result = TypeVar("Result")


class Pacer(Protocol):
    """Live play. Where `may_move` is false it must leave the score's time alone."""

    def begin(self, is_punctual: bool) -> None:
        """A script begins. If it is punctual, its own instant was asked for."""

    def is_due(self) -> bool: ...

    def breathe(self, may_move: bool) -> None: ...

    def make_room(self, statements: float, is_for_rest: bool) -> None:
        """Play ahead by as long as so many statements take: the rest of the script, or one heavy message."""

    def wait_for(self, work: Callable[[], Result], may_move: bool) -> Result: ...

    record: Callable[[Fraction, Message], None]


class Pauses:
    def __init__(self, score: Score) -> None:
        self.pacer: Pacer | None = None
        self.is_in_input = False
        self.is_free = False  # whether a script is running that may still let time pass
        self._score, self._outputs = score, score.outputs
        self._left: list[int] = []  # about how many statements each open script has yet to run
        self._is_paused = self._is_barred = self._is_punctual = False
        self._instant, self._steps = score.now, 0
        self._planned: dict[tuple[float, int], Fraction] = {}

    @property
    def is_in_script(self) -> bool:
        return bool(self._left)

    def plan(self, instant: Fraction, message: Message) -> bool:
        """Take a line of a log. False if it is no pause."""
        match message:
            case Message(address, (int(step), int(until) | float(until))) if address == _PAUSE:
                self._planned[float(instant), step] = exact(until)
                return True
        return False

    @contextmanager
    def script(self, text: str, origin: Origin) -> Iterator[None]:
        """One that an event or a time tag has set off keeps its instant, if it may start anything."""
        if self._is_paused:
            yield
            return
        if not self._left:
            score, self._is_punctual = self._score, origin.is_timed or not self.is_in_input
            self.is_free = not (self._is_barred or score.is_asking) and (
                self.is_in_input or score.events.is_on_last
            )
            if self.pacer:
                self.pacer.begin(self._is_punctual)
        if self.is_free and self._is_punctual and may_start_something(self._score, text):
            self.is_free = False
        self._left.append(text.count(";") or text.count("\n"))
        try:
            yield
        finally:
            self._left.pop()
            self.is_free &= bool(self._left)

    @contextmanager
    def barred(self) -> Iterator[None]:
        """For messages that belong to one instant."""
        former, self._is_barred = self._is_barred, True
        try:
            yield
        finally:
            self._is_barred = former

    def look_at(self, message: Message) -> None:
        """Call before each message while `is_free`."""
        if starts_something(self._score, message):
            timeline = (node := self._score.find(message.address)) and self._score.timelines.get(node)
            boxes = len(timeline.piece.boxes) if timeline else 0  # which its `start` compiles
            statements = sum(self._left) + boxes
            if not self._is_barred:
                self._point(-self._count(0) - 1, lambda pacer, _: pacer.make_room(statements, True))
            self.is_free = False

    def step(self) -> None:
        """Call between two statements."""
        if self._is_paused:
            return
        self._left[-1] = max(self._left[-1] - 1, 0)
        step = self._count(1)
        if self._planned or (self.pacer and self.pacer.is_due()):
            self._point(step, lambda pacer, may_move: pacer.breathe(may_move))

    def before_touching(self, nodes: int, origin: Origin) -> None:
        """Call before one message goes to so many nodes, or removes them."""
        if nodes < _MANY_NODES or self._is_paused:
            return
        statements = nodes * _STATEMENTS_A_NODE
        with self.script("", origin):
            self._point(
                self._count(1),
                lambda pacer, may_move: pacer.make_room(statements, False) if may_move else None,
            )

    def during(self, work: Callable[[], Result], origin: Origin) -> Result:
        """Do slow `work`, which must not touch the score."""
        if self._is_paused:
            return self.pacer.wait_for(work, False) if self.pacer else work()
        with self.script("", origin):
            results = [] if self.pacer else [work()]
            self._point(
                self._count(1), lambda pacer, may_move: results.append(pacer.wait_for(work, may_move))
            )
            return results[0]

    def _count(self, more: int) -> int:
        """The steps at this instant. Making room is not one, and is known by the last before it, negated."""
        if self._instant != self._score.now:
            self._instant, self._steps = self._score.now, 0
        self._steps += more
        return self._steps

    def _point(self, step: int, act: Callable[[Pacer, bool], object]) -> None:
        score = self._score
        began, may_move = score.now, self.is_free and not self._is_barred
        if self.pacer:
            try:
                with self._paused():
                    act(self.pacer, may_move)
            finally:
                if score.now != began:
                    self.pacer.record(began, Message(_PAUSE, (step, float(score.now))))
        elif may_move and (until := self._planned.pop((float(began), step), None)):
            with self._paused():
                score.advance(until)

    @contextmanager
    def _paused(self) -> Iterator[None]:
        """What happens meanwhile has nothing to do with the script."""
        score = self._score
        kept = score.effort, score.outputs, self.is_free, self.is_in_input
        score.effort, score.outputs = Effort(score.scheduler), self._outputs
        self._is_paused, self.is_free, self.is_in_input = True, False, False
        try:
            with score.events.set_aside(), score.scheduler.holding_inputs():
                yield
        finally:
            self._is_paused = False
            score.effort, score.outputs, self.is_free, self.is_in_input = kept
            score.effort.carry_on()
