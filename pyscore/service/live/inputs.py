"""What comes into a live score: each input is stamped, recorded and run."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from pyscore.scene import Heard, Origin, Score, heard_message, is_saving, take_heard
from pyscore.script import Message
from pyscore.service.clock import ScoreClock, whole_microseconds
from pyscore.service.files.performance_log import Recorder
from pyscore.service.live.loop import TimeKeeper
from pyscore.service.workers.engraver import Delivery

_LOCAL = Origin()
_FURTHEST_STAMP_SECONDS = 1.0  # a patch whose clock has run away is still served


class Inputs:
    def __init__(self, score: Score, keeper: TimeKeeper, clock: ScoreClock, latency: Callable[[], float]):
        self.recorder: Recorder | None = None
        self._score, self._keeper, self._clock, self._latency = score, keeper, clock, latency

    def receive(self, message: Message, origin: Origin = _LOCAL) -> None:
        self._take(partial(self._run_now, message, origin))

    def receive_stamped(self, message: Message, origin: Origin, sent: float) -> None:
        """As if it had arrived at that second."""
        now = self._clock.now()
        is_informed = now > self._clock.resumed_at + _FURTHEST_STAMP_SECONDS  # of the latest stall
        sent = min(sent, now + _FURTHEST_STAMP_SECONDS * is_informed)
        instant = whole_microseconds(max(sent, 0.0) + self._latency())
        self._take(partial(self._run_now, message, origin, instant))

    def hear(self, heard: Heard) -> None:
        """What came in at the device is an input like any other, and is recorded. A replay hears the rest."""
        self._keeper.catch_up()
        if not heard.is_input:
            take_heard(self._score, heard)
        elif message := heard_message(self._score, heard):
            self.run(message, _LOCAL)

    def take_engraving(self, delivery: Delivery) -> None:
        """The pages are shown from the instant of their `set`, so the latency is not paid twice."""
        self._keeper.catch_up()
        self._keeper.feeds.broadcast()
        delivery.take_in()
        self._keeper.feeds.broadcast(delivery.ordered_at)
        self._score.events.settle()

    def run(self, message: Message, origin: Origin, instant: Fraction | None = None) -> None:
        if self.recorder:
            self.record(message, origin, instant or self._score.now)
        self._score.receive(message, origin, instant)

    def record(self, message: Message, origin: Origin, instant: Fraction) -> None:
        if self.recorder and not message.to and not is_saving(message):
            self.recorder.write(max(instant, self._score.now), message, origin)

    def record_pause(self, instant: Fraction, pause: Message) -> None:
        if self.recorder:
            self.recorder.write(instant, pause, _LOCAL)

    def _take(self, run: Callable[[], None]) -> None:
        """Not from within a peer's packet: a script serves the peers, and their order would be lost."""
        if self._keeper.is_running:
            self._keeper.enqueue(run)
        else:
            run()

    def _run_now(self, message: Message, origin: Origin, instant: Fraction | None = None) -> None:
        if self._keeper.is_running:
            self._keeper.catch_up()
        self.run(message, origin, instant)
