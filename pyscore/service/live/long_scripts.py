"""The live service's part in a long script. `features/scripting/long_scripts.py` explains the whole."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from pyscore.scene import Score
from pyscore.script import Message, parse
from pyscore.service.connections.feeds import Feeds
from pyscore.service.console import Console
from pyscore.service.live.loop import EventLoop, ScoreDriver

_MOST_WAITING = 200_000  # inputs
_GRACE_SECONDS = 0.002  # a script that ends within this time is never paused
_PUNCTUAL_GRACE_SECONDS = 0.02  # the same, for a script that an event or a time tag has started
_PAUSE_EVERY_SECONDS = 0.0003
_UNSEEN_SECONDS = 0.25  # while the score stands still, displays are not shown a half-built scene for so long
_FURTHEST_AHEAD_SECONDS = 10.0
_SAMPLE = '/ITL/scene/a watch timeEnter 1 4 2 4 (/ITL/scene/b color "red");\n'
_SAMPLES = 20
_SAMPLES_A_STATEMENT = 1.5  # running a statement takes about as long as parsing so many samples
_SAFETY_FACTOR = 2.5  # allows for a shared core, when a script could make an event late
# In a pause, the scheduler holds back an input at the very instant where it stops. So it stops just after.
_OVERSHOOT_MICROSECONDS = 1

Result = TypeVar("Result")


class InputQueue:
    """Inputs must not cut into a script, so they wait. The event loop runs them from `waiting`."""

    def __init__(self, console: Console) -> None:
        self.waiting: deque[Callable[[], object]] = deque()
        self._console, self.is_held = console, False

    @property
    def is_blocked(self) -> bool:
        """Whether a new input must wait, behind a script or behind earlier inputs."""
        return self.is_held or bool(self.waiting)

    def put(self, run: Callable[[], object]) -> None:
        if len(self.waiting) < _MOST_WAITING:
            self.waiting.append(run)
        else:
            self._console.complain(f"an input is dropped: {_MOST_WAITING:,} are waiting for a script to end")

    def run_or_put(self, run: Callable[[], object]) -> None:
        if self.is_blocked:
            self.put(run)
        else:
            run()


class LivePacer:
    """The score's `Pacer` in live play. `record` logs each pause, so that a replay makes the same ones."""

    def __init__(
        self,
        score: Score,
        driver: ScoreDriver,
        loop: EventLoop,
        feeds: Feeds,
        queue: InputQueue,
        record: Callable[[Fraction, Message], None],
    ) -> None:
        self.record: Callable[[Fraction, Message], None] = record
        self._score, self._driver, self._loop = score, driver, loop
        self._feeds, self._queue = feeds, queue
        self._thread = ThreadPoolExecutor(1)
        self._work: Future[Any] | None = None
        self._began_at = self._next_pause = 0.0
        self._instant, self._is_punctual, self._has_played_ahead = score.now, False, False

    def begin(self, is_punctual: bool) -> None:
        self._began_at, self._instant, self._is_punctual = time.monotonic(), self._score.now, is_punctual
        self._has_played_ahead = False
        self._next_pause = self._began_at + (_PUNCTUAL_GRACE_SECONDS if is_punctual else _GRACE_SECONDS)

    def is_due(self) -> bool:
        return self._driver.is_running and time.monotonic() >= self._next_pause

    def pause(self, may_move: bool) -> None:
        """Do the loop's urgent work: run the events that are due, send cues and updates, and read sockets."""
        driver, loop = self._driver, self._loop
        with self._holding_inputs():
            if may_move:
                driver.run_events(driver.horizon(), _OVERSHOOT_MICROSECONDS)
            driver.send_due_cues()
            loop.collector.collect_young()
            is_seen = self._score.now != self._instant or time.monotonic() > self._began_at + _UNSEEN_SECONDS
            if is_seen and not self._has_played_ahead:  # the time won by playing ahead is the script's
                self._feeds.update(is_urgent=True)
            loop.poll(0.0)
            loop.serve_peers(_PAUSE_EVERY_SECONDS)
            driver.send_due_cues()

    def play_ahead(self, statements: float, is_for_rest: bool) -> None:
        """Play ahead by as long as the statements will take, since they must all run at one instant."""
        if not self._driver.is_running or self._is_punctual:
            return
        needed, due = statements * self._statement_seconds, self._driver.next_event()
        if due is not None and due <= self._driver.horizon(needed * _SAFETY_FACTOR):
            needed *= _SAFETY_FACTOR
        needed = min(needed, _FURTHEST_AHEAD_SECONDS)
        if time.monotonic() + needed > self._began_at + _GRACE_SECONDS:
            with self._holding_inputs():
                self._loop.play_ahead(needed, _OVERSHOOT_MICROSECONDS)
            self._has_played_ahead = is_for_rest

    def wait_for(self, work: Callable[[], Result], may_move: bool) -> Result:
        """Do slow work on another thread, and keep pausing until it is done."""
        if self._queue.is_held or not self._driver.is_running:
            wait(filter(None, [self._work]))  # JavaScript has one context, so its jobs must keep their order
            return work()
        self._work = future = self._thread.submit(work)
        try:
            while wait([future], max(self._next_pause - time.monotonic(), 0)).not_done:
                self.pause(may_move)
        finally:
            self._work = None
        return future.result()

    def close(self) -> None:
        self._thread.shutdown(wait=False)

    @cached_property
    def _statement_seconds(self) -> float:
        """How long a statement takes on this machine, estimated by timing the parser."""
        began = time.perf_counter()
        count = sum(1 for _ in parse(_SAMPLE * _SAMPLES))
        return (time.perf_counter() - began) / count * _SAMPLES_A_STATEMENT

    @contextmanager
    def _holding_inputs(self) -> Iterator[None]:
        self._queue.is_held = True
        try:
            yield
        finally:
            self._queue.is_held = False
            self._next_pause = time.monotonic() + _PAUSE_EVERY_SECONDS
