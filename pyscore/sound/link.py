"""The service's handle on one sound worker. Nothing here can block on the worker."""

import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, NamedTuple, Protocol

from pyscore.features.sounds.commands import SoundCommand
from pyscore.sound.registry import ProcessFile

BOOT_SECONDS = 10.0
BLOCKS_AHEAD = 2  # the engine needs the commands of the block about to be computed, and of the one after it
_FIELDS = [each.name for each in fields(SoundCommand)]


class NoDevice(Exception):
    pass


class Device(NamedTuple):
    backend: str
    sample_rate: int
    block: int


SILENT = Device("none", 48_000, 256)


class Setup(NamedTuple):
    backend: str
    outputs: int = 2
    inputs: int = 0
    seed: int = 0
    files: Sequence[ProcessFile] = ()


Reports = queue.SimpleQueue[dict[str, Any]]


class Link(Protocol):
    """The service's handle on an engine that plays live. The engine's reports arrive in `reports`."""

    reports: Reports

    def attach(self, zero: float) -> None:
        """Tell the engine when instant 0 is, by `time.perf_counter`. A second call drops all its voices."""

    def send(self, sample: int, command: SoundCommand) -> None: ...

    def close(self) -> None: ...

    def kill(self) -> None: ...


def await_device(link: Link) -> Device:
    """Block until the engine is playing. If it fails, end it and raise `NoDevice`."""
    try:
        report = link.reports.get(timeout=BOOT_SECONDS)
    except queue.Empty:
        report = {"failed": f"no answer in {BOOT_SECONDS:g} s"}
    if "ready" in report:
        return Device(*report["ready"])
    link.kill()
    raise NoDevice(report.get("failed") or f"the worker ended with status {report.get('ended')}")


class WorkerLink:
    """The worker's last report is `{"ended": status}`. Another thread calls `wake` for urgent reports."""

    def __init__(self, setup: Setup, wake: Callable[[], None] = lambda: None) -> None:
        self.reports: Reports = queue.SimpleQueue()
        self._wake = wake
        self._orders = queue.SimpleQueue[dict[str, Any] | tuple[int, SoundCommand] | None]()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "pyscore.sound.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("PYSCORE_AUDIO_DEBUG") else subprocess.DEVNULL,
            env={**os.environ, "JACK_NO_START_SERVER": "1", "OPENBLAS_NUM_THREADS": "1"},
            text=True,
        )
        self._orders.put(setup._asdict())
        for target in (self._keep_writing, self._keep_reading):
            threading.Thread(target=target, daemon=True).start()

    def attach(self, zero: float) -> None:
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
        # The reading thread reports the worker's end.
        with contextlib.suppress(OSError), self._process.stdin as pipe:
            while (order := self._orders.get()) is not None:
                if isinstance(order, tuple):
                    order = {"sample": order[0], **{name: getattr(order[1], name) for name in _FIELDS}}
                pipe.write(json.dumps(order) + "\n")
                if self._orders.empty():
                    pipe.flush()

    def _keep_reading(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe:
            for line in pipe:
                with contextlib.suppress(ValueError):  # a library may print other text as it is imported
                    if isinstance(report := json.loads(line), dict):
                        self.reports.put(report)
                        if "heard" in report:
                            self._wake()
        self.reports.put({"ended": self._process.wait()})
        self._wake()
