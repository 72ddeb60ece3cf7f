"""What comes into a live score. Each input is stamped with its instant, recorded and run."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from pyscore.features.saving.saved_scenes import is_saving
from pyscore.features.sounds.analysis import heard_message, take_heard
from pyscore.features.sounds.commands import Heard
from pyscore.scene import Origin, Score
from pyscore.script import Message
from pyscore.service.background import Task
from pyscore.service.clock import whole_microseconds
from pyscore.service.connections.feeds import Feeds
from pyscore.service.files.performance_log import Recorder
from pyscore.service.live.long_scripts import InputQueue
from pyscore.service.live.loop import ScoreDriver

_LOCAL = Origin()
_FURTHEST_STAMP_SECONDS = 1.0  # later stamps are cut to this, so a patch with a wrong clock is still served


class Inputs:
    def __init__(
        self, score: Score, driver: ScoreDriver, queue: InputQueue, feeds: Feeds, recorder: Recorder | None
    ) -> None:
        self._score, self._driver, self._queue = score, driver, queue
        self._feeds, self._recorder = feeds, recorder

    def receive(self, message: Message, origin: Origin = _LOCAL) -> None:
        self._defer(partial(self._run_now, message, origin))

    def receive_stamped(self, message: Message, origin: Origin, sent: float) -> None:
        """Run the message as if it had arrived at the second `sent`."""
        clock = self._driver.clock
        now = clock.now()
        knows_of_stall = now > clock.resumed_at + _FURTHEST_STAMP_SECONDS
        sent = min(sent, now + _FURTHEST_STAMP_SECONDS * knows_of_stall)
        instant = whole_microseconds(max(sent, 0.0) + self._driver.latency())
        self._defer(partial(self._run_now, message, origin, instant))

    def take_task(self, task: Task) -> None:
        self._queue.run_or_put(partial(self._run_task, task) if task.changes_score else task.run)

    def hear(self, heard: Heard) -> None:
        """Record an analysis of the audio input. A replay analyses the score's own sounds again."""
        self._driver.catch_up()
        if not heard.is_input:
            take_heard(self._score, heard)
        elif message := heard_message(self._score, heard):
            self.run(message, _LOCAL)

    def run(self, message: Message, origin: Origin, instant: Fraction | None = None) -> None:
        if self._recorder:
            self.record(message, origin, instant or self._score.now)
        self._score.receive(message, origin, instant)

    def record(self, message: Message, origin: Origin, instant: Fraction) -> None:
        if self._recorder and not message.to and not is_saving(message):
            self._recorder.write(max(instant, self._score.now), message, origin)

    def record_pause(self, instant: Fraction, pause: Message) -> None:
        if self._recorder:
            self._recorder.write(instant, pause, _LOCAL)

    def _defer(self, run: Callable[[], None]) -> None:
        """Run an input after the peer's packet has been read, to keep the order of that peer's messages.

        The input may load a long script, during which the loop reads the same peer again.
        """
        if self._driver.is_running:
            self._queue.put(run)
        else:
            run()

    def _run_now(self, message: Message, origin: Origin, instant: Fraction | None = None) -> None:
        if self._driver.is_running:
            self._driver.catch_up()
        self.run(message, origin, instant)

    def _run_task(self, task: Task) -> None:
        self._driver.catch_up()
        if task.shown_from is None:
            task.run()
        else:
            self._feeds.broadcast()  # earlier changes keep their own instant
            task.run()
            self._feeds.broadcast(task.shown_from)
        self._score.events.settle()
