"""Chooses the audio device, and supervises the sound worker."""

import time
from collections.abc import Iterable
from contextlib import ExitStack, closing
from fractions import Fraction
from typing import Any

from pyscore.scene import SoundCommand
from pyscore.service.clock import ScoreClock
from pyscore.service.console import Console
from pyscore.sound import SILENT, Device, NoDevice, WorkerLink
from pyscore.sound.link import BLOCKS_AHEAD, BOOT_SECONDS
from pyscore.timing import to_sample

BACKENDS = {"jack": "JACK", "portaudio": "PortAudio"}
_STALL_SECONDS = 3.0
_RESTART_SECONDS = 1.0
_MARGIN_SECONDS = 0.005
_LATE_REPORT_SECONDS = 2.0


class Audio:
    """If the worker ends or stalls, the score goes on by the monotonic clock and another is started."""

    def __init__(self, clock: ScoreClock, console: Console) -> None:
        self.device = SILENT
        self._clock, self._console = clock, console
        self._link: WorkerLink | None = None
        self._playing = False
        self._started = False
        self._deadline = 0.0  # for the next sign of life; with no link, for the next attempt
        self._late, self._worst, self._late_told = 0, 0.0, 0.0

    @property
    def has_device(self) -> bool:
        return self.device != SILENT

    @property
    def least_latency(self) -> float:
        ahead = BLOCKS_AHEAD * self.device.block / self.device.sample_rate
        return ahead + _MARGIN_SECONDS if self.has_device else 0.0

    def open(self, choice: str) -> None:
        """Blocks until it is settled. Raises `NoDevice` if a backend that was asked for by name fails."""
        why = "Sound is off"
        if choice != SILENT.backend:
            try:
                self._link, self.device = open_device(BACKENDS if choice == "auto" else [choice])
            except NoDevice as reasons:
                if choice != "auto":
                    raise
                why = f"No sound card ({reasons})"
            else:
                self._playing = True
                self._console.say(f"Sound: {describe(self.device)}.")
                return
        self._console.say(f"{why}: running on the silent clock.")

    def start(self) -> None:
        """Call once the clock has started."""
        self._started = True
        self._deadline = time.monotonic() + _STALL_SECONDS if self.has_device else 0.0
        if self._link:
            self._link.attach(self._clock.zero)

    def play(self, instant: Fraction, command: SoundCommand) -> None:
        if not self.has_device and not self._link and time.monotonic() >= self._deadline:
            self._link, self._playing = WorkerLink(SILENT.backend), True  # only a score with sounds needs one
            if self._started:
                self._link.attach(self._clock.zero)
        if self._link and self._playing:
            self._link.send(to_sample(instant, self.device.sample_rate), command)

    def supervise(self) -> None:
        now = time.monotonic()
        while self._link and not self._link.reports.empty():
            self._take(self._link.reports.get(), now)
        if self._late and now >= self._late_told + _LATE_REPORT_SECONDS:
            self._tell_lateness()
        if self.has_device and now >= self._deadline:
            if self._link:
                self._lose("the audio device has stopped")
            else:
                self._link, self._deadline = WorkerLink(self.device.backend), now + BOOT_SECONDS

    def close(self) -> None:
        if self._late:
            self._tell_lateness()
        if self._link:
            self._link.close()

    def _take(self, report: dict[str, Any], now: float) -> None:
        assert self._link
        match report:
            case {"zero": zero}:
                self._clock.follow(zero)
                self._deadline = now + _STALL_SECONDS
            case {"late": [count, worst]}:
                self._late, self._worst = self._late + count, max(self._worst, worst)
            case {"error": text}:
                self._console.complain(text)
            case {"ready": device} if self.has_device:
                self.device, self._playing = Device(*device), True
                self._link.attach(self._clock.zero)
                self._console.say(f"Sound is back: {describe(self.device)}.")
            case {"ended": status}:
                self._lose(f"the sound worker ended with status {status}")

    def _lose(self, cause: str) -> None:
        assert self._link
        if self._playing:
            self._console.alert(f"{cause}; the score plays on while it is restarted")
        self._link.kill()
        self._link, self._playing = None, False
        self._clock.forget_device()
        self._deadline = time.monotonic() + _RESTART_SECONDS

    def _tell_lateness(self) -> None:
        self._console.alert(
            f"late sound commands: {self._late}, by up to {self._worst * 1000:.1f} ms; try a higher --latency"
        )
        self._late, self._worst, self._late_told = 0, 0.0, time.monotonic()


def open_device(backends: Iterable[str]) -> tuple[WorkerLink, Device]:
    """A worker on the first backend that plays. Raises `NoDevice` with the reason of each."""
    reasons = []
    for backend in backends:
        with ExitStack() as unless_it_plays:
            link = unless_it_plays.enter_context(closing(WorkerLink(backend)))
            try:
                device = link.await_device()
            except NoDevice as reason:
                reasons.append(f"{BACKENDS[backend]}: {reason}")
            else:
                unless_it_plays.pop_all()
                return link, device
    raise NoDevice("; ".join(reasons))


def describe(device: Device) -> str:
    return f"{BACKENDS[device.backend]} at {device.sample_rate} Hz, in blocks of {device.block}"
