"""Keeps the score a fixed latency ahead of the clock, and its cues on time."""

import math
import selectors
import time
from collections import deque
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from pyscore.scene import Score
from pyscore.service.clock import ScoreClock, whole_microseconds
from pyscore.service.connections.feeds import Feeds
from pyscore.service.connections.peers import Peers
from pyscore.service.console import Console
from pyscore.service.live.garbage import GarbageCollector
from pyscore.service.live.outputs import Cues, LiveOutputs

HOUSEKEEPING_SECONDS = 0.05
TURN_SECONDS = 0.002  # the longest that packets, or a busy score, keep the others waiting
PEERS_SECONDS = 0.001  # the longest that displays and patches keep packets waiting
_PEERS_SHARE = 0.25  # of the time, which they get however busy the score is
_LEAST_LEAD_SECONDS = 0.001  # by which an event is worked out before its cues must leave
_SAFE_LATENCY = 0.005
_MOST_WAITING = 200_000  # inputs, while a script runs

LEAST_MARGIN = 0.0003
_MOST_MARGIN = 0.01
_SLEEPS_KEPT = 400
_CAUTION = 4  # a processor that was slow to wake is unsteady for a while after it
_MOST_AWAKE = 1 / 3  # of the time


class TimeKeeper:
    """While a script lets the score play on, inputs wait for it in order."""

    def __init__(
        self,
        score: Score,
        clock: ScoreClock,
        latency: Callable[[], float],
        outputs: LiveOutputs,
        cues: Cues,
        selector: selectors.BaseSelector,
        peers: Peers,
        console: Console,
    ) -> None:
        self.feeds: Feeds  # which is made once there is something to take the displays' input
        self.is_running = self.is_in_pause = False
        self.collector, self._waking = GarbageCollector(), WakeMargin()
        self.waiting: deque[Callable[[], object]] = deque()
        self._score, self._clock, self._latency, self._outputs = score, clock, latency, outputs
        self._cues, self._selector, self._peers, self._console = cues, selector, peers, console

    def when_free(self, take_input: Callable[[], object]) -> None:
        if self.is_in_pause or self.waiting:
            self.enqueue(take_input)
        else:
            take_input()

    def enqueue(self, take_input: Callable[[], object]) -> None:
        if len(self.waiting) < _MOST_WAITING:
            self.waiting.append(take_input)
        else:
            self._console.complain(f"an input is dropped: {_MOST_WAITING:,} are waiting for a script to end")

    def run(self, housekeeping: Callable[[], bool]) -> None:
        """Until the score quits, or `housekeeping` returns False."""
        next_check, idle, served_at = 0.0, 0.0, time.monotonic()
        self.is_running = True
        self._clock.watch_for_stalls()
        while True:
            self.catch_up()
            next_cue, quit_at = self.send_due_cues(), self._outputs.quit_at
            if quit_at is not None and self._clock.now() >= quit_at:
                return
            if self.waiting:
                self._take_waiting()
                next_cue = -math.inf
            if time.monotonic() >= next_check:
                next_check = time.monotonic() + HOUSEKEEPING_SECONDS
                self.collector.collect_all_if_grown(len(self._score.nodes), self.play_ahead)
                if not housekeeping():
                    return
            self.collector.collect_young()
            next_update, due = self.feeds.update(), self._next_due(next_cue)
            if self._peers.have_work:
                share = (time.monotonic() - served_at - idle) * _PEERS_SHARE
                self.serve_peers(min(max(due - self._clock.now(), share), PEERS_SECONDS))
                next_update = 0.0  # they may have changed the score
            served_at = time.monotonic()
            rest = HOUSEKEEPING_SECONDS if next_update is None else next_update
            idle = self.poll(0.0 if self.waiting else min(due - self._clock.now(), rest))

    def catch_up(self, moved_by: float = 0.0) -> None:
        """Advance to the present, or to so many seconds from it. A score that is too heavy falls behind,
        but the service still answers.
        """
        present = whole_microseconds(self._clock.now() + moved_by + self._latency())
        if self.run_events(self.horizon(moved_by)) and self._outputs.quit_at is None:
            self._score.advance(present)

    def play_ahead(self, seconds: float) -> None:
        """Sound, cues and displays get what is due while this thread will be busy."""
        horizon = self.horizon(seconds)
        while not self.run_events(horizon):
            self.send_due_cues()
            self.serve_peers(PEERS_SECONDS)
        self.catch_up(seconds)
        self.feeds.broadcast()
        self.serve_peers(PEERS_SECONDS)

    def horizon(self, moved_by: float = 0.0) -> float:
        """The second up to which events are due."""
        return self._clock.now() + moved_by + max(self._latency(), _LEAST_LEAD_SECONDS)

    def run_events(self, until: float) -> bool:
        """False if its turn has ended first."""
        scheduler, deadline = self._score.scheduler, time.monotonic() + TURN_SECONDS
        while (due := self.next_event()) is not None and (due <= until or due == scheduler.now):
            self.feeds.before(due)
            # Stop on a whole microsecond, since the next input is stamped where we stop. In a pause,
            # inputs at the instant of the stop are held.
            scheduler.advance(Fraction(math.ceil(due * 1_000_000) + self.is_in_pause, 1_000_000))
            if time.monotonic() > deadline:
                return False
        self._clock.next_due = math.inf if due is None else float(due)
        return True

    def next_event(self) -> Fraction | None:
        """Nothing happens after a `quit`, though it takes the latency to be heard."""
        return self._score.scheduler.next_instant() if self._outputs.quit_at is None else None

    def send_due_cues(self) -> float:
        """Returns the second of the next."""
        return self._cues.send_due(self._clock.now())

    def poll(self, timeout: float) -> float:
        """Returns the seconds that it slept."""
        began = time.monotonic()
        events = self._selector.select(max(0.0, timeout))
        slept = time.monotonic() - began
        self._waking.note(timeout, slept)
        for key, ready in events:
            self._guarded(key.data, ready)
        return slept

    def serve_peers(self, seconds: float) -> None:
        self._guarded(self._peers.work, seconds)

    def _take_waiting(self) -> None:
        deadline = time.monotonic() + PEERS_SECONDS
        while self.waiting and time.monotonic() < deadline:
            self._guarded(self.waiting.popleft())

    def _next_due(self, next_cue: float) -> float:
        """The second at which the score next wants this thread awake."""
        latency, event, quit_at = self._latency(), self.next_event(), self._outputs.quit_at
        instant = math.inf if event is None else float(event)
        # Staying awake costs processor time, which only a latency next to none asks us to spend.
        is_tight = latency < _SAFE_LATENCY
        return min(
            self._waking.time_to_wake(min(next_cue, instant), self._clock.now()) if is_tight else math.inf,
            next_cue - LEAST_MARGIN,
            instant - max(latency, _LEAST_LEAD_SECONDS),
            math.inf if quit_at is None else quit_at,
        )

    def _guarded(self, action: Callable[..., object], *arguments: Any) -> None:
        try:
            action(*arguments)
        except Exception as fault:  # a fault of ours must not end a performance
            self._console.complain(f"internal error {fault!r}")


class WakeMargin:
    """A thread wakes late: by a tenth of a millisecond, or on a virtual machine by several."""

    def __init__(self) -> None:
        self._overslept: deque[float] = deque(maxlen=_SLEEPS_KEPT)
        self._margin, self._last_deadline, self._deadline = LEAST_MARGIN, -math.inf, -math.inf

    def note(self, asked: float, slept: float) -> None:
        if slept >= asked > 0:
            self._overslept.append(slept - asked)
            self._margin = min(_CAUTION * max(self._overslept), _MOST_MARGIN)

    def time_to_wake(self, deadline: float, now: float) -> float:
        if self._deadline <= now:
            self._last_deadline = self._deadline
        self._deadline = deadline
        return deadline - max(min(self._margin, (deadline - self._last_deadline) * _MOST_AWAKE), LEAST_MARGIN)
