"""The sound worker: a process that runs the engine and nothing else, since pyo's callback needs the GIL.

It reads and writes one JSON object a line, and ends when its input does. See `link` for the other end.
"""

import contextlib
import gc
import json
import math
import os
import queue
import signal
import sys
import threading
import time
from typing import Any, TextIO

from pyscore.scene import SoundCommand
from pyscore.sound.engine import Engine
from pyscore.sound.link import SILENT, NoDevice
from pyscore.sound.server import boot, warm_up_blocks

_REPORT_SECONDS = 0.05
_SILENT_LAG = 0.1  # with nobody to hear it, the engine can trail the clock and never be kept waiting
_WARMED_BYTES = 64 << 20


class _Worker:
    def __init__(self, backend: str, output: TextIO) -> None:
        self._output = output
        self._outbox: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        self._has_device = backend != SILENT.backend
        self._server = boot(backend if self._has_device else "manual", SILENT.sample_rate, SILENT.block)
        sample_rate, block = int(self._server.getSamplingRate()), self._server.getBufferSize()
        self._engine = Engine(sample_rate, block, lambda text: self._outbox.put({"error": text}))
        self._ready = {"ready": [backend, sample_rate, block]}
        self._warm_up_blocks = warm_up_blocks(sample_rate, block)
        self._zero: float | None = None  # when instant 0 is, on the clock that both processes share
        self._attached = False
        self._earliest_zero = math.inf
        self._work = threading.Event()

    def run(self) -> None:
        gc.freeze()  # a full collection over pyo and numpy would take longer than a block
        if self._has_device:
            self._server.setCallback(self._on_block)
        else:
            self._outbox.put(self._ready)
            threading.Thread(target=self._keep_silent_time, daemon=True).start()
        self._server.start()
        threading.Thread(target=self._keep_reporting, daemon=True).start()
        for line in sys.stdin:
            self._take(json.loads(line))
        threading.Timer(1.0, os._exit, [0]).start()  # a device that has gone may never let go
        if self._has_device:
            self._server.stop()
            self._server.shutdown()

    def _take(self, order: dict[str, Any]) -> None:
        if "zero" in order:
            self._zero = order["zero"]
            return
        sample = order.pop("sample")
        command = SoundCommand(**order)
        if command.action == "prepare":
            self._engine.stock.anticipate(command)  # at once, and not when its instant comes
            if command.file:
                threading.Thread(target=_warm_up_file, args=[command.file], daemon=True).start()
            return
        if not self._has_device and not self._work.is_set() and self._engine.is_idle:
            self._engine.position = sample
        self._engine.submit(sample, command)
        self._work.set()

    def _on_block(self) -> None:
        now, engine = time.perf_counter(), self._engine
        if self._warm_up_blocks:
            self._warm_up_blocks -= 1
            if not self._warm_up_blocks:
                self._outbox.put(self._ready)
        elif self._zero is None:
            engine.stock.build_some()
        else:
            if not self._attached:
                engine.position, self._attached = round((now - self._zero) * engine.sample_rate), True
            # A callback can only be late, so the earliest one tells the device's time best.
            self._earliest_zero = min(self._earliest_zero, now - engine.position / engine.sample_rate)
            try:
                engine.begin_block()
            except Exception as fault:  # pyo would swallow it
                self._outbox.put({"error": f"internal error in the sound engine: {fault!r}"})

    def _keep_silent_time(self) -> None:
        engine = self._engine
        while self._work.wait():
            time.sleep(_REPORT_SECONDS)
            if self._zero is not None:
                due = (time.perf_counter() - self._zero - _SILENT_LAG) * engine.sample_rate
                while engine.position < due:
                    engine.begin_block()
                    self._server.process()
            self._work.clear()
            if not engine.is_idle:
                self._work.set()

    def _keep_reporting(self) -> None:
        while True:
            with contextlib.suppress(queue.Empty):
                self._say(self._outbox.get(timeout=_REPORT_SECONDS if self._has_device else None))
            zero, self._earliest_zero = self._earliest_zero, math.inf
            if zero < math.inf:
                self._say({"zero": zero})
            lateness = [self._engine.lateness.popleft() for _ in range(len(self._engine.lateness))]
            if lateness and self._has_device:
                self._say({"late": [len(lateness), max(lateness) / self._engine.sample_rate]})

    def _say(self, report: dict[str, Any]) -> None:
        print(json.dumps(report), file=self._output, flush=True)


def _warm_up_file(path: str) -> None:
    """Have the system cache the file, so that the audio thread does not wait for a disk."""
    with contextlib.suppress(OSError), open(path, "rb") as file:  # its `start` will report a fault
        while file.tell() < _WARMED_BYTES and file.read(1 << 18):
            pass


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.setswitchinterval(0.0005)
    output = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what pyo, ALSA and JACK print must not mix with our reports
    try:
        _Worker(sys.argv[1], output).run()
    except NoDevice as reason:
        print(json.dumps({"failed": str(reason)}), file=output, flush=True)
    os._exit(0)


if __name__ == "__main__":
    main()
