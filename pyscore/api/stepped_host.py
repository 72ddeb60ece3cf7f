"""Runs a score on a user's manual or offline pyo server. Each block that pyo computes advances the score."""

import sys
import threading
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from pyscore.api.local_channel import LocalChannel
from pyscore.features.sounds.analysis import take_heard
from pyscore.features.sounds.commands import SoundCommand
from pyscore.script import Message
from pyscore.service.offline.run import OfflineRun
from pyscore.sound.engine import Engine
from pyscore.sound.link import BLOCKS_AHEAD
from pyscore.sound.server import inputs_of
from pyscore.timing import to_sample


class SteppedHost:
    def __init__(self, channel: LocalChannel, server: Any, seed: int, trust: bool) -> None:
        self._channel = channel
        self._lock = threading.RLock()
        self._ended = threading.Event()
        report = partial(print, file=sys.stderr)
        self._run = run = OfflineRun([], report, channel.registry.specs, trust=trust, on_sound=self._play)
        self._engine: Engine = Engine(
            server,
            report,
            channel.registry.processes,
            inputs=inputs_of(server),
            hear=partial(take_heard, run.score),
        )
        run.score.reseed(seed)
        run.load(compose=channel.begin)
        channel.host = self
        server.setCallback(self._on_block)

    def perform(self, action: Callable[[], None], recorded: Message | None) -> None:
        with self._lock:
            action()

    def wait(self, seconds: float | None) -> bool:
        return self._ended.wait(seconds)

    def stop(self) -> None:
        with self._lock:
            if not self._ended.is_set():
                self._engine.close()
                self._channel.end()
                self._ended.set()

    def _play(self, instant: Fraction, command: SoundCommand) -> None:
        self._engine.submit(to_sample(instant, self._engine.sample_rate), command)

    def _on_block(self) -> None:
        engine, run = self._engine, self._run
        with self._lock:
            if run.score.quit_at is not None and engine.position >= run.score.quit_at * engine.sample_rate:
                self.stop()
            if not self._ended.is_set():
                run.advance(Fraction(engine.position + BLOCKS_AHEAD * engine.block, engine.sample_rate))
                engine.begin_block()
