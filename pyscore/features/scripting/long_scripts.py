"""How a long script lets the score play on. docs/time.md, "Long scripts", has the rules as users see them.

A script runs on the score's own thread, so it calls back here between its statements and around slow work.
Each such place is a step. At a step the `Pacer`, which is the live service, may run the events that are due.
That is a pause: the script's state is set aside, and inputs wait for the script's end.

Time passes only until the script first starts something. There the pacer plays ahead by as long as the rest
may take, and the rest runs at one instant, so all that the script starts is in step.

The pacer records each pause in the performance's log. A replay has no pacer, and pauses at the logged steps.
The rest of the program sees only `scene.pauses.Pauses`.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Protocol, TypeVar

from pyscore.features.scripting.budget import Budget
from pyscore.features.timelines.timeline import timelines_of
from pyscore.scene.patterns import is_pattern
from pyscore.scene.pauses import Pauses
from pyscore.scene.ports import Origin
from pyscore.scene.registry import Registration
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.script import Message
from pyscore.timing import exact

# In a log, the arguments are the step's number and the second when the pause ended.
_PAUSE = "/pyscore/pause"
_MANY_NODES, _STATEMENTS_A_NODE = 200, 0.4
_PLAYERS = ("start", "play", "note", "param", "resume", "trigger", "key")
_STARTERS = ("tempo", "dtempo", "animate", "eval", *_PLAYERS)
_JUMPS = ("date", "ddate", "clock", "vdate")  # These methods start nothing on an object that stands still.
_MESSAGE_LIST = re.compile(r"\(\s*+[\w.:-]*+/[^()]*+\)")
_START = re.compile(
    rf"\b(?:{'|'.join(_STARTERS)}|load|read|event)\b|<\?|:\d*/|(?:^|;)[ \t]*+/(?!ITL)", re.MULTILINE
)
_JUMP = re.compile(rf"/([^\s/]++)\s++(?:{'|'.join(_JUMPS)})\b")

Result = TypeVar("Result")


class Pacer(Protocol):
    """The live service, as a long script sees it. Unless `may_move`, the score's time must stay as it is."""

    def begin(self, is_punctual: bool) -> None:
        """A script begins. A punctual script was set off by an event or a time tag."""

    def is_due(self) -> bool:
        """Whether the script has run for long enough to pause."""

    def pause(self, may_move: bool) -> None: ...

    def play_ahead(self, statements: float, is_for_rest: bool) -> None:
        """Play ahead by as long as so many statements take: the rest of the script, or one heavy message."""

    def wait_for(self, work: Callable[[], Result], may_move: bool) -> Result:
        """Do `work` on another thread, and pause until the work is done."""

    def record(self, instant: Fraction, pause: Message) -> None: ...


class LongScripts(Pauses):
    def __init__(self, score: Score) -> None:
        super().__init__(score)
        self.budget = Budget(score.scheduler)
        self._pacer: Pacer | None = None
        self._outputs = score.outputs
        self._statements_left: list[int] = []  # An estimate for each script that is open.
        self._may_pause = False  # A script is running, and has not started anything yet.
        self._is_input = self._is_paused = self._is_one_instant = self._is_punctual = False
        self._instant, self._steps = score.now, 0
        self._logged: dict[tuple[float, int], Fraction] = {}  # When each pause ends, by its instant and step.

    @contextmanager
    def paced_by(self, pacer: Pacer) -> Iterator[None]:
        """The score plays live inside this block."""
        self._pacer = pacer
        try:
            yield
        finally:
            self._pacer = None

    def take_log_entry(self, instant: Fraction, message: Message) -> bool:
        """Plan a pause for a replay. Returns False if the entry is no pause."""
        match message:
            case Message(address, (int(step), int(until) | float(until))) if address == _PAUSE:
                self._logged[float(instant), step] = exact(until)
                return True
        return False

    @contextmanager
    def script(self, text: str, origin: Origin) -> Iterator[None]:
        """Run a script inside this block. A punctual script keeps its instant if it may start anything."""
        if self._is_paused:
            yield
            return
        score = self._score
        if not self._statements_left:
            self._is_punctual = origin.is_timed or not self._is_input
            is_alone = self._is_input or score.events.is_last_in_queue
            self._may_pause = is_alone and not (self._is_one_instant or score.is_asking)
            if self._pacer:
                self._pacer.begin(self._is_punctual)
        if self._may_pause and self._is_punctual and _may_start_something(score, text):
            self._may_pause = False
        self._statements_left.append(text.count(";") or text.count("\n"))
        try:
            yield
        finally:
            self._statements_left.pop()
            self._may_pause &= bool(self._statements_left)

    def after_statement(self) -> None:
        if self._is_paused:
            return
        self._statements_left[-1] = max(self._statements_left[-1] - 1, 0)
        step = self._count_steps(1)
        if self._logged or (self._pacer and self._pacer.is_due()):
            self._pause_at(step, lambda pacer, may_move: pacer.pause(may_move))

    @property
    def is_in_script(self) -> bool:
        return bool(self._statements_left)

    @property
    def is_live(self) -> bool:
        return bool(self._pacer)

    def run_input(self, message: Message, origin: Origin) -> None:
        self.budget.renew()
        former, self._is_input = self._is_input, True
        try:
            self._score.execute(message, origin)
        finally:
            self._is_input = former

    def before_message(self, message: Message) -> None:
        if not self._may_pause or not _starts_something(self._score, message):
            return
        # Starting a timeline compiles its boxes, and each box takes about as long as a statement.
        timeline = (node := self._score.find(message.address)) and timelines_of(self._score).get(node)
        statements = sum(self._statements_left) + (len(timeline.piece.boxes) if timeline else 0)
        if not self._is_one_instant:
            # Playing ahead has no step of its own, so the log names it by the next step's number, negated.
            self._pause_at(-self._count_steps(0) - 1, lambda pacer, _: pacer.play_ahead(statements, True))
        self._may_pause = False

    def before_touching(self, nodes: int, origin: Origin) -> None:
        if nodes < _MANY_NODES or self._is_paused:
            return
        statements = nodes * _STATEMENTS_A_NODE
        with self.script("", origin):
            self._pause_at(
                self._count_steps(1),
                lambda pacer, may_move: pacer.play_ahead(statements, False) if may_move else None,
            )

    def during(self, work: Callable[[], Result], origin: Origin) -> Result:
        if self._is_paused:
            return self._pacer.wait_for(work, False) if self._pacer else work()
        with self.script("", origin):
            results = [] if self._pacer else [work()]
            self._pause_at(
                self._count_steps(1), lambda pacer, may_move: results.append(pacer.wait_for(work, may_move))
            )
            return results[0]

    @contextmanager
    def one_instant(self) -> Iterator[None]:
        former, self._is_one_instant = self._is_one_instant, True
        try:
            yield
        finally:
            self._is_one_instant = former

    def _count_steps(self, more: int) -> int:
        """Steps are numbered afresh at each instant."""
        if self._instant != self._score.now:
            self._instant, self._steps = self._score.now, 0
        self._steps += more
        return self._steps

    def _pause_at(self, step: int, act: Callable[[Pacer, bool], object]) -> None:
        score = self._score
        began, may_move = score.now, self._may_pause and not self._is_one_instant
        if pacer := self._pacer:
            try:
                with self._set_aside():
                    act(pacer, may_move)
            finally:
                if score.now != began:
                    pacer.record(began, Message(_PAUSE, (step, float(score.now))))
        elif may_move and (until := self._logged.pop((float(began), step), None)):
            with self._set_aside():
                score.advance(until)

    @contextmanager
    def _set_aside(self) -> Iterator[None]:
        """Events that run during a pause have nothing to do with the script."""
        score = self._score
        kept = self.budget, score.outputs, self._may_pause, self._is_input
        self.budget, score.outputs = Budget(score.scheduler), self._outputs
        self._is_paused, self._may_pause, self._is_input = True, False, False
        try:
            with score.events.set_aside(), score.scheduler.holding_inputs():
                yield
        finally:
            self._is_paused = False
            self.budget, score.outputs, self._may_pause, self._is_input = kept
            self.budget.keep_counting()


def _starts_something(score: Score, message: Message) -> bool:
    method = message.args[0] if message.args else ""
    if message.to or method in _STARTERS or not message.address.startswith("/ITL"):
        return True  # An alias or a control message may stand for anything.
    node = score.find(message.address)
    return method in _JUMPS and (not node or bool(node.playhead.anchor.tempo))


def _may_start_something(score: Score, script: str) -> bool:
    """Judges by the text alone, and errs towards yes. A watch's messages run later, so they do not count."""
    script = _MESSAGE_LIST.sub("", script)
    if _START.search(script):
        return True
    jumping = set(_JUMP.findall(script))
    running = (node.name for node in score.nodes.values() if node.playhead.anchor.tempo)
    return bool(jumping) and (any(map(is_pattern, jumping)) or not jumping.isdisjoint(running))


long_scripts_of: State[Score, LongScripts] = State(LongScripts)

REGISTRATION = Registration(pauses=long_scripts_of)
