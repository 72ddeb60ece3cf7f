"""Keeps the performance going while a script runs. See `scene.pauses`."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from pyscore.scene import Score
from pyscore.script import Message, parse
from pyscore.service.live.loop import TimeKeeper

_GRACE_SECONDS = 0.002  # a script that ends within it is never interrupted
_PUNCTUAL_GRACE_SECONDS = 0.02
_BREATH_SECONDS = 0.0003
_UNSEEN_SECONDS = 0.25  # unless the score moves on, displays are not shown a half-built scene for so long
_LONGEST_ROOM_SECONDS = 10.0
_SAMPLE = '/ITL/scene/a watch timeEnter 1 4 2 4 (/ITL/scene/b color "red");\n'
_SAMPLES = 20
_SAMPLES_A_STATEMENT = 1.5  # running one takes about as long as reading so many
_CAUTION = 2.5  # for a shared core, if there is anything to hold up

Result = TypeVar("Result")


class LivePacer:
    def __init__(self, keeper: TimeKeeper, score: Score, record: Callable[[Fraction, Message], None]) -> None:
        self.record: Callable[[Fraction, Message], None] = record
        self._keeper, self._score = keeper, score
        self._thread = ThreadPoolExecutor(1)
        self._work: Future[Any] | None = None
        self._began_at = self._next_breath = 0.0
        self._instant, self._is_punctual, self._has_made_room = score.now, False, False

    def begin(self, is_punctual: bool) -> None:
        self._began_at, self._instant, self._is_punctual = time.monotonic(), self._score.now, is_punctual
        self._has_made_room = False
        self._next_breath = self._began_at + (_PUNCTUAL_GRACE_SECONDS if is_punctual else _GRACE_SECONDS)

    def is_due(self) -> bool:
        return self._keeper.is_running and time.monotonic() >= self._next_breath

    def breathe(self, may_move: bool) -> None:
        with self._pause():
            self._serve(may_move)

    def make_room(self, statements: float, is_for_rest: bool) -> None:
        if not self._keeper.is_running or self._is_punctual:
            return
        needed, due = statements * self._statement_seconds, self._keeper.next_event()
        if due is not None and due <= self._keeper.horizon(needed * _CAUTION):
            needed *= _CAUTION
        needed = min(needed, _LONGEST_ROOM_SECONDS)
        if time.monotonic() + needed > self._began_at + _GRACE_SECONDS:
            with self._pause():
                self._keeper.play_ahead(needed)
            self._has_made_room = is_for_rest

    def wait_for(self, work: Callable[[], Result], may_move: bool) -> Result:
        if self._keeper.is_in_pause or not self._keeper.is_running:
            wait(filter(None, [self._work]))  # JavaScript has one context, and takes its turns in order
            return work()
        self._work = future = self._thread.submit(work)
        try:
            while wait([future], max(self._next_breath - time.monotonic(), 0)).not_done:
                self.breathe(may_move)
        finally:
            self._work = None
        return future.result()

    def close(self) -> None:
        self._thread.shutdown(wait=False)

    @cached_property
    def _statement_seconds(self) -> float:
        """By this machine's speed."""
        began = time.perf_counter()
        count = sum(1 for _ in parse(_SAMPLE * _SAMPLES))
        return (time.perf_counter() - began) / count * _SAMPLES_A_STATEMENT

    @contextmanager
    def _pause(self) -> Iterator[None]:
        self._keeper.is_in_pause = True
        try:
            yield
        finally:
            self._keeper.is_in_pause = False
            self._next_breath = time.monotonic() + _BREATH_SECONDS

    def _serve(self, may_move: bool) -> None:
        keeper = self._keeper
        if may_move:
            keeper.run_events(keeper.horizon())
        keeper.send_due_cues()
        keeper.collector.collect_young()
        is_seen = self._score.now != self._instant or time.monotonic() > self._began_at + _UNSEEN_SECONDS
        if is_seen and not self._has_made_room:  # the room is for the script; displays come after it
            keeper.feeds.update(is_urgent=True)
        keeper.poll(0.0)
        keeper.serve_peers(_BREATH_SECONDS)
        keeper.send_due_cues()
