"""The event loop of the score's thread. It keeps the score a fixed latency ahead of the clock."""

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
from pyscore.service.live.outputs import Cues

_HOUSEKEEPING_SECONDS = 0.05
TURN_SECONDS = 0.002  # the longest that UDP packets, or the score's events, keep other work waiting
_PEERS_SECONDS = 0.001  # the longest that displays and patches keep other work waiting
_PEERS_SHARE = 0.25  # the share of the time that displays and patches get, however busy the score is
_LEAST_LEAD_SECONDS = 0.001  # an event runs at least this long before its cues must leave
_SAFE_LATENCY = 0.005

_LEAST_MARGIN, _MOST_MARGIN = 0.0003, 0.01  # seconds by which the thread wakes before a deadline
_SLEEPS_KEPT = 400
_SAFETY_FACTOR = 4  # a processor that was slow to wake once stays unsteady for a while
_MOST_AWAKE = 1 / 3  # the share of the time that the thread may spend waiting awake


class ScoreDriver:
    """Advances the score by the clock. Its `is_running` is False while the scores load."""

    def __init__(
        self, score: Score, clock: ScoreClock, latency: Callable[[], float], cues: Cues, feeds: Feeds
    ) -> None:
        self.clock, self.latency, self.is_running = clock, latency, False
        self._score, self._cues, self._feeds = score, cues, feeds

    def start(self) -> None:
        self.is_running = True
        self.clock.watch_for_stalls()

    def catch_up(self, offset: float = 0.0, overshoot: int = 0) -> None:
        """Advance to the present plus `offset` seconds. A score that is too heavy falls behind instead."""
        present = whole_microseconds(self.clock.now() + offset + self.latency())
        if self.run_events(self.horizon(offset), overshoot) and self._score.quit_at is None:
            self._score.advance(present)

    def horizon(self, offset: float = 0.0) -> float:
        """The second up to which events are due."""
        return self.clock.now() + offset + max(self.latency(), _LEAST_LEAD_SECONDS)

    def run_events(self, until: float, overshoot: int = 0) -> bool:
        """Returns False if the turn ended first. The score stops `overshoot` microseconds past each event."""
        scheduler, deadline = self._score.scheduler, time.monotonic() + TURN_SECONDS
        while (due := self.next_event()) is not None and (due <= until or due == scheduler.now):
            self._feeds.before(due)
            # Stop on a whole microsecond, since the next input is stamped where the score stops.
            scheduler.advance(Fraction(math.ceil(due * 1_000_000) + overshoot, 1_000_000))
            if time.monotonic() > deadline:
                return False
        self.clock.next_due = math.inf if due is None else float(due)
        return True

    def next_event(self) -> Fraction | None:
        """No event runs after a `quit`, though the service goes on until that instant has sounded."""
        return self._score.scheduler.next_instant() if self._score.quit_at is None else None

    def send_due_cues(self) -> float:
        """Returns the second of the next cue."""
        return self._cues.send_due(self.clock.now())


class EventLoop:
    """Gives turns to the score's events, cues, `waiting` inputs, peers and sockets, and sleeps between."""

    def __init__(
        self,
        score: Score,
        driver: ScoreDriver,
        selector: selectors.BaseSelector,
        peers: Peers,
        feeds: Feeds,
        waiting: deque[Callable[[], object]],
        console: Console,
    ) -> None:
        self.collector, self._margin = GarbageCollector(), WakeMargin()
        self._score, self._driver, self._selector = score, driver, selector
        self._peers, self._feeds, self._waiting, self._console = peers, feeds, waiting, console

    def run(self, housekeeping: Callable[[], bool]) -> None:
        """Run until the score quits, or `housekeeping` returns False."""
        driver, clock = self._driver, self._driver.clock
        next_housekeeping, idle, served_at = 0.0, 0.0, time.monotonic()
        driver.start()
        while True:
            driver.catch_up()
            next_cue, quit_at = driver.send_due_cues(), self._score.quit_at
            if quit_at is not None and clock.now() >= quit_at:
                return
            if self._waiting:
                self._run_waiting()
                next_cue = -math.inf
            if time.monotonic() >= next_housekeeping:
                next_housekeeping = time.monotonic() + _HOUSEKEEPING_SECONDS
                self.collector.collect_all_if_grown(len(self._score.nodes), self.play_ahead)
                if not housekeeping():
                    return
            self.collector.collect_young()
            next_update, due = self._feeds.update(), self._next_due(next_cue)
            if self._peers.turns:
                share = (time.monotonic() - served_at - idle) * _PEERS_SHARE
                self.serve_peers(min(max(due - clock.now(), share), _PEERS_SECONDS))
                next_update = 0.0  # the peers may have changed the score
            served_at = time.monotonic()
            rest = _HOUSEKEEPING_SECONDS if next_update is None else next_update
            idle = self.poll(0.0 if self._waiting else min(due - clock.now(), rest))

    def serve_before_start(self) -> None:
        """Take one turn for displays that are joining, while time stands still."""
        self.poll(_HOUSEKEEPING_SECONDS if self._feeds.update() is None else 0.0)
        self.serve_peers()

    def play_ahead(self, seconds: float, overshoot: int = 0) -> None:
        """Give the sound, cues and displays all that falls due in `seconds`, before this thread gets busy."""
        driver = self._driver
        horizon = driver.horizon(seconds)
        while not driver.run_events(horizon, overshoot):
            driver.send_due_cues()
            self.serve_peers()
        driver.catch_up(seconds, overshoot)
        self._feeds.broadcast()
        self.serve_peers()

    def poll(self, timeout: float) -> float:
        """Wait for the sockets, and call the handlers of those that are ready. Returns the seconds slept."""
        began = time.monotonic()
        events = self._selector.select(max(0.0, timeout))
        slept = time.monotonic() - began
        self._margin.note(timeout, slept)
        for key, ready in events:
            self._guarded(key.data, ready)
        return slept

    def serve_peers(self, seconds: float = _PEERS_SECONDS) -> None:
        self._guarded(self._peers.work, seconds)

    def _run_waiting(self) -> None:
        deadline = time.monotonic() + _PEERS_SECONDS
        while self._waiting and time.monotonic() < deadline:
            self._guarded(self._waiting.popleft())

    def _next_due(self, next_cue: float) -> float:
        """The second at which this thread must next be awake."""
        driver = self._driver
        latency, event, quit_at = driver.latency(), driver.next_event(), self._score.quit_at
        instant = math.inf if event is None else float(event)
        # Waking early costs processor time, so it is done only when the latency is next to none.
        is_tight = latency < _SAFE_LATENCY
        return min(
            self._margin.time_to_wake(min(next_cue, instant), driver.clock.now()) if is_tight else math.inf,
            next_cue - _LEAST_MARGIN,
            instant - max(latency, _LEAST_LEAD_SECONDS),
            math.inf if quit_at is None else float(quit_at),
        )

    def _guarded(self, action: Callable[..., object], *arguments: Any) -> None:
        try:
            action(*arguments)
        except Exception as fault:  # a bug in pyscore must not end a performance
            self._console.complain(f"internal error {fault!r}")


class WakeMargin:
    """Learns how early to wake. A thread oversleeps by 0.1 ms, or by several on a virtual machine."""

    def __init__(self) -> None:
        self._overslept: deque[float] = deque(maxlen=_SLEEPS_KEPT)
        self._margin, self._last_deadline, self._deadline = _LEAST_MARGIN, -math.inf, -math.inf

    def note(self, asked: float, slept: float) -> None:
        if slept >= asked > 0:
            self._overslept.append(slept - asked)
            self._margin = min(_SAFETY_FACTOR * max(self._overslept), _MOST_MARGIN)

    def time_to_wake(self, deadline: float, now: float) -> float:
        if self._deadline <= now:
            self._last_deadline = self._deadline
        self._deadline = deadline
        affordable = (deadline - self._last_deadline) * _MOST_AWAKE
        return deadline - max(min(self._margin, affordable), _LEAST_MARGIN)
