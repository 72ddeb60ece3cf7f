"""The engine in real time, on a pyo server: in the worker, or in a program of the user's."""

import contextlib
import math
import queue
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any

from pyscore.features.sounds.commands import SoundCommand
from pyscore.sound.engine import Engine
from pyscore.sound.link import SILENT, Reports, Setup
from pyscore.sound.priority import FOR_BLOCKS, ask_for_real_time
from pyscore.sound.processes import Process
from pyscore.sound.server import warm_up_blocks

SWITCH_SECONDS = 0.0005  # the longest that another thread may keep pyo's callback waiting for the GIL
_REPORT_SECONDS = 0.05
_IDLE_REPORT_SECONDS = 0.2
_SILENT_LAG = 0.1  # with nobody to hear it, the engine can trail the clock and never be kept waiting
_WARMED_BYTES = 64 << 20


class Player:
    """`say` gets the reports, on a thread of its own. A `load` report shows that blocks are computed."""

    def __init__(
        self,
        server: Any,
        setup: Setup,
        processes: Mapping[str, Process],
        say: Callable[[dict[str, Any]], None],
        *,
        is_alone: bool = False,
    ) -> None:
        """A player that `is_alone` in its process raises the priority of pyo's thread."""
        self._server, self._say, self._is_alone = server, say, is_alone
        self._outbox: Reports = queue.SimpleQueue()
        self._has_device = setup.backend != SILENT.backend
        self._engine = engine = Engine(
            server,
            lambda problem: self._outbox.put({"error": str(problem)}),
            processes,
            inputs=setup.inputs,
            hear=lambda heard: self._outbox.put({"heard": heard}),
            is_live=True,
        )
        self._ready = {"ready": [setup.backend, engine.sample_rate, engine.block]}
        self._warm_up_blocks = warm_up_blocks(engine.sample_rate, engine.block)
        self._zero: float | None = None  # when instant 0 is, on the clock that both processes share
        self._attached = self._closed = self._has_run = False
        self._earliest_zero = math.inf
        self._computing = threading.Lock()

    def start(self) -> None:
        if self._has_device:
            self._server.setCallback(self._on_block)
        else:
            self._outbox.put(self._ready)
            threading.Thread(target=self._keep_silent_time, daemon=True).start()
        threading.Thread(target=self._keep_reporting, daemon=True).start()

    def attach(self, zero: float) -> None:
        with self._computing:
            if self._zero is not None:
                self._engine.restart()
            self._zero, self._attached, self._earliest_zero = zero, False, math.inf
        self._outbox.put({"attached": zero})

    def take(self, sample: int, command: SoundCommand) -> None:
        if command.action != "prepare":
            self._engine.submit(sample, command)
            return
        self._engine.pool.anticipate(command)  # spares are built at once, ahead of the command's instant
        if command.file:
            threading.Thread(target=_warm_up_file, args=[command.file], daemon=True).start()

    def close(self) -> None:
        """Remove the engine's objects from the server, which plays on."""
        with self._computing:
            self._closed = True
            self._engine.close()

    def _on_block(self) -> None:
        self._has_run = True
        if self._closed:
            return
        if self._warm_up_blocks:
            self._warm_up_blocks -= 1
            if not self._warm_up_blocks:
                if self._is_alone:
                    ask_for_real_time(FOR_BLOCKS)
                self._outbox.put(self._ready)
        elif self._zero is None:
            self._engine.pool.build_some()
        else:
            with self._computing:
                self._keep_device_time()
                self._begin_block()

    def _keep_device_time(self) -> None:
        assert self._zero is not None
        now, engine = time.perf_counter(), self._engine
        if not self._attached:
            engine.position, self._attached = round((now - self._zero) * engine.sample_rate), True
        # A callback can only be late, so the earliest one tells the device's time best.
        self._earliest_zero = min(self._earliest_zero, now - engine.position / engine.sample_rate)

    def _begin_block(self) -> None:
        try:
            if not self._closed:
                self._engine.begin_block()
        except Exception as fault:  # pyo would swallow the exception
            self._outbox.put({"error": f"internal error in the sound engine: {fault!r}"})

    def _keep_silent_time(self) -> None:
        while not self._closed:
            time.sleep(_IDLE_REPORT_SECONDS if self._engine.is_idle else _REPORT_SECONDS)
            self._has_run, now = True, time.perf_counter()
            while self._compute_silent_block(now):
                self._has_run = True

    def _compute_silent_block(self, now: float) -> bool:
        """Returns False if no block is due."""
        engine = self._engine
        with self._computing:
            if self._zero is None or self._closed:
                return False
            due = round((now - self._zero - _SILENT_LAG) * engine.sample_rate)
            if not self._attached:
                engine.position = min(engine.position, max(due, 0) // engine.block * engine.block)
                self._attached = True
            engine.skip_silence(due)
            if engine.position >= due:
                return False
            self._begin_block()
            self._server.process()
        time.sleep(0)  # lets `attach` take the lock, even while a long stall is being caught up
        return True

    def _keep_reporting(self) -> None:
        pause, next_report = _REPORT_SECONDS if self._has_device else _IDLE_REPORT_SECONDS, 0.0
        while not self._closed:
            with contextlib.suppress(queue.Empty):
                self._say(self._outbox.get(timeout=pause))
            if time.monotonic() >= next_report and not (self._has_device and self._zero is None):
                next_report = time.monotonic() + pause * 0.9
                self._report_state()

    def _report_state(self) -> None:
        zero, self._earliest_zero = self._earliest_zero, math.inf
        if self._has_run:
            self._has_run = False
            self._say({"load": self._engine.load, "zero": zero if zero < math.inf else None})
        lateness = [self._engine.lateness.popleft() for _ in range(len(self._engine.lateness))]
        if lateness and self._has_device:
            self._say({"late": [len(lateness), max(lateness) / self._engine.sample_rate]})


def _warm_up_file(path: str) -> None:
    """Have the system cache the file, so that the audio thread does not wait for a disk."""
    with contextlib.suppress(OSError), open(path, "rb") as file:  # the sound's `start` will report a fault
        while file.tell() < _WARMED_BYTES and file.read(1 << 18):
            pass
