"""The service's handle on one sound worker. Nothing here can block on the worker."""

import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
from dataclasses import asdict
from typing import Any, NamedTuple

from pyscore.scene import SoundCommand

BOOT_SECONDS = 10.0
BLOCKS_AHEAD = 2  # the engine needs the commands of the block about to be computed, and of the one after it


class NoDevice(Exception):
    pass


class Device(NamedTuple):
    backend: str
    sample_rate: int
    block: int


SILENT = Device("none", 48_000, 256)


class WorkerLink:
    """`reports` receives what the worker says, and last of all `{"ended": status}`."""

    def __init__(self, backend: str) -> None:
        self.reports: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        self._orders: queue.SimpleQueue[dict[str, Any] | tuple[int, SoundCommand] | None] = (
            queue.SimpleQueue()
        )
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "pyscore.sound.worker", backend],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("PYSCORE_AUDIO_DEBUG") else subprocess.DEVNULL,
            env={**os.environ, "JACK_NO_START_SERVER": "1", "OPENBLAS_NUM_THREADS": "1"},
            text=True,
        )
        for target in (self._keep_writing, self._keep_reading):
            threading.Thread(target=target, daemon=True).start()

    def await_device(self) -> Device:
        """Block until the worker is playing. If it will not, end it and raise `NoDevice`."""
        try:
            report = self.reports.get(timeout=BOOT_SECONDS)
        except queue.Empty:
            report = {"failed": f"no answer in {BOOT_SECONDS:g} s"}
        if "ready" in report:
            return Device(*report["ready"])
        self.kill()
        raise NoDevice(report.get("failed") or f"the worker ended with status {report.get('ended')}")

    def attach(self, zero: float) -> None:
        """Tell the worker when instant 0 is, by `time.perf_counter`."""
        self._orders.put({"zero": zero})

    def send(self, sample: int, command: SoundCommand) -> None:
        self._orders.put((sample, command))

    def close(self) -> None:
        self._orders.put(None)
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(2)
        self.kill()
        self._process.wait()

    def kill(self) -> None:
        self._orders.put(None)
        self._process.kill()

    def _keep_writing(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError), self._process.stdin as pipe:  # the reader reports its end
            while (order := self._orders.get()) is not None:
                if isinstance(order, tuple):
                    order = {"sample": order[0], **asdict(order[1])}
                pipe.write(json.dumps(order) + "\n")
                if self._orders.empty():
                    pipe.flush()

    def _keep_reading(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe:
            for line in pipe:
                with contextlib.suppress(ValueError):  # a library's noise at import
                    if isinstance(report := json.loads(line), dict):
                        self.reports.put(report)
        self.reports.put({"ended": self._process.wait()})
