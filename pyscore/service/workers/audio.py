"""Chooses the audio device, starts the sound engine on it, and replaces an engine that ends or hangs."""

import math
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from fractions import Fraction
from typing import Any

from pyscore.features.sounds.commands import LIVE_INPUT, Heard, SoundCommand
from pyscore.scene import Score
from pyscore.service import CannotStart
from pyscore.service.clock import STALL_SECONDS, ScoreClock
from pyscore.service.console import Console
from pyscore.sound import SILENT, Device, Link, NoDevice, ProcessRegistry, Setup, WorkerLink, await_device
from pyscore.sound.active_sounds import ActiveSounds
from pyscore.sound.link import BLOCKS_AHEAD, BOOT_SECONDS
from pyscore.timing import to_sample

BACKENDS = {"jack": "JACK", "portaudio": "PortAudio"}
_OWN_SERVER = "own"

_HANG_SECONDS = 0.7  # this and the start of a new worker take under two seconds together
_RETRY_SECONDS = 1.0
_REPEATED_CRASH_SECONDS = 3.0
_ABSENCE_SECONDS = 0.25
_MARGIN_SECONDS = 0.005
_LATE_REPORT_SECONDS = 2.0


class EngineLauncher:
    """Starts the engine in a worker if possible, where nothing holds it up. `server` is the user's own."""

    def __init__(
        self, registry: ProcessRegistry, server: Any = None, wake: Callable[[], None] = lambda: None
    ):
        self.registry, self.server, self._wake = registry, server, wake

    @property
    def are_workers(self) -> bool:
        return self.registry.is_portable and not self.server

    def launch(self, setup: Setup) -> Link:
        if self.are_workers:
            return WorkerLink(setup._replace(files=self.registry.files), self._wake)
        from pyscore.sound.local_link import LocalLink
        from pyscore.sound.server import is_any_booted

        if not self.server and is_any_booted():
            raise CannotStart("a pyo server is booted in this program; attach the score to it")
        return LocalLink(setup, self.registry.processes, self._wake, self.server)

    def open(self, backends: Iterable[str], setup: Setup) -> tuple[Link, Device, Setup]:
        """Start an engine on the first backend that plays. Raises `NoDevice` with each one's reason."""
        if self.server:
            from pyscore.sound.server import inputs_of

            return self._open(setup._replace(backend=_OWN_SERVER, inputs=inputs_of(self.server)))
        reasons = {}
        for backend in backends:
            for inputs in dict.fromkeys((setup.inputs, 0)):  # a missing microphone must not silence the piece
                try:
                    return self._open(setup._replace(backend=backend, inputs=inputs))
                except NoDevice as reason:
                    reasons[backend] = f"{BACKENDS[backend]}: {reason}"
        raise NoDevice("; ".join(reasons.values()))

    def _open(self, setup: Setup) -> tuple[Link, Device, Setup]:
        # pyo dies on a device that does not open, so a worker tries the device first.
        if not (self.are_workers or self.server):
            with closing(WorkerLink(setup)) as probe:
                await_device(probe)
        with ExitStack() as unless_it_plays:
            link = unless_it_plays.enter_context(closing(self.launch(setup)))
            device = await_device(link)
            unless_it_plays.pop_all()
            return link, device, setup


def describe(device: Device) -> str:
    name = {**BACKENDS, _OWN_SERVER: "your pyo server", SILENT.backend: "the silent clock"}[device.backend]
    return f"{name} at {device.sample_rate} Hz, in blocks of {device.block}"


class SoundSupervisor:
    """Passes sound commands to the engine. With no engine, the score plays on by the system's clock."""

    def __init__(self, launcher: EngineLauncher, clock: ScoreClock, console: Console, latency: float) -> None:
        self.device = SILENT
        self.load = (0, 0)
        self._launcher, self._clock, self._console, self._asked_latency = launcher, clock, console, latency
        self._active_sounds = ActiveSounds(launcher.registry.processes)
        self._setup = Setup(SILENT.backend)
        self._link: Link | None = None
        self._early: list[tuple[Fraction, SoundCommand]] | None = []  # the commands that came before `open`
        self._playing = self._started = self._is_needed = False
        self._deadline = 0.0  # when the next report is due, or with no link the next launch
        self._supervised_at, self._resumed_at = 0.0, -math.inf
        self._late, self._worst, self._late_reported_at = 0, 0.0, 0.0
        self._awaited_zero: float | None = None  # until the engine confirms this zero, its reports are stale

    @property
    def has_device(self) -> bool:
        return self.device != SILENT

    def latency(self) -> float:
        """The latency that was asked for, or the least that the device's block size allows."""
        ahead = BLOCKS_AHEAD * self.device.block / self.device.sample_rate
        return max(self._asked_latency, ahead + _MARGIN_SECONDS if self.has_device else 0.0)

    def open(self, choice: str, outputs: int, inputs: int | None, seed: int) -> None:
        """Open the device, and wait for it. Raises `NoDevice` if a backend that was asked for by name fails.

        Unless `inputs` is given, the audio inputs that the score's sounds have named so far are opened.
        """
        early, self._early = self._early or [], None
        sources = (each.parameters.get("source", 0) for _, each in early if each.process == LIVE_INPUT)
        self._setup = Setup(SILENT.backend, outputs, 0, seed)
        wanted = self._setup._replace(inputs=int(max(sources, default=0)) if inputs is None else inputs)
        why = "Sound is off"
        if choice != SILENT.backend:
            try:
                backends = BACKENDS if choice == "auto" else [choice]
                self._link, self.device, self._setup = self._launcher.open(backends, wanted)
            except NoDevice as reasons:
                if choice != "auto" or self._launcher.server:
                    raise
                why = f"No sound card ({reasons})"
        self._playing = self._is_needed = self.has_device
        self._console.say(
            f"Sound: {describe(self.device)}." if self.has_device else f"{why}: running on the silent clock."
        )
        for instant, command in early:
            self.play(instant, command)

    def start(self) -> None:
        """Call once the clock has started."""
        self._started = True
        self._deadline = time.monotonic() + (_REPEATED_CRASH_SECONDS if self.has_device else BOOT_SECONDS)
        if self._link:
            self._link.attach(self._clock.zero)

    def play(self, instant: Fraction, command: SoundCommand) -> None:
        if self._early is not None:
            self._early.append((instant, command))
            return
        self._active_sounds.record(instant, command)
        if not self._is_needed:  # with no device, only a score with sounds needs an engine
            self._is_needed = self._playing = True
            self._launch()
            if self._link and self._started:
                self._link.attach(self._clock.zero)
        if self._link and self._playing:
            self._link.send(to_sample(instant, self.device.sample_rate), command)

    def supervise(self, score: Score, hear: Callable[[Heard], None]) -> None:
        """Read the engine's reports, and replace an engine that has failed. `hear` gets each analysis."""
        now = time.monotonic()
        if now > self._supervised_at + _ABSENCE_SECONDS and self._link:
            # The service was busy, so the silence is not the engine's fault.
            self._deadline = max(self._deadline, now + _ABSENCE_SECONDS)
        self._supervised_at = now
        while self._link and not self._link.reports.empty():
            self._take(self._link.reports.get(), now, score.now, hear)
        if self._late and now >= self._late_reported_at + _LATE_REPORT_SECONDS:
            self._report_lateness()
        if self._link and now >= self._deadline and self._launcher.are_workers:
            self._lose("the sound worker or its device has stopped answering", now, score.now)
        if self._is_needed and not self._link and now >= self._deadline:
            self._launch()

    def realign(self, instant: Fraction) -> None:
        """Put the engine back in step with the score after a stall. It keeps its device and connections."""
        if self._link and self._playing:
            self._deadline = max(self._deadline, time.monotonic() + _HANG_SECONDS)
            self._clock.forget_device()
            self._awaited_zero = self._restart_engine(instant)

    def close(self) -> None:
        if self._late:
            self._report_lateness()
        if self._link:
            self._link.close()

    def _launch(self) -> None:
        try:
            self._link, self._deadline = self._launcher.launch(self._setup), time.monotonic() + BOOT_SECONDS
        except OSError as error:
            self._console.complain(f"the sound worker does not start: {error.strerror}")
            self._playing, self._deadline = False, time.monotonic() + _RETRY_SECONDS

    def _take(
        self, report: dict[str, Any], now: float, instant: Fraction, hear: Callable[[Heard], None]
    ) -> None:
        match report:
            case {"load": [voices, streams], "zero": zero}:
                self.load = voices, streams
                self._deadline = now + max(_HANG_SECONDS, 4 * self.device.block / self.device.sample_rate)
                if zero is not None and self._awaited_zero is None:
                    self._sync_clock(zero, instant)
            case {"attached": zero} if zero == self._awaited_zero:
                self._awaited_zero = None
            case {"heard": _} | {"late": _} if self._awaited_zero is not None:
                pass
            case {"heard": heard}:
                hear(Heard(*heard))
            case {"late": [count, worst]}:
                self._late, self._worst = self._late + count, max(self._worst, worst)
            case {"error": text}:
                self._console.complain(text)
            case {"ready": device} if not self._playing:
                self.device, self._playing = Device(*device), True
                self._resumed_at, self._awaited_zero = now, self._restart_engine(instant)
                self._console.say(f"Sound is back: {describe(self.device)}.")
            case {"ended": status}:
                self._lose(f"the sound worker ended with status {status}", now, instant)

    def _sync_clock(self, zero: float, instant: Fraction) -> None:
        if zero - self._clock.zero > STALL_SECONDS:  # waiting for the device would freeze the score
            self._console.alert("the sound device stalled; the score has played on")
            self.realign(instant)
        else:
            self._clock.sync_to_device(zero)

    def _restart_engine(self, instant: Fraction) -> float:
        """Start the engine afresh with what should be sounding. Returns the zero that it was given."""
        assert self._link
        zero = self._clock.zero
        self._link.attach(zero)
        for command in self._active_sounds.resume(instant):
            self._link.send(to_sample(instant, self.device.sample_rate), command)
        return zero

    def _lose(self, cause: str, now: float, instant: Fraction) -> None:
        assert self._link
        if self._playing:
            self._console.alert(f"{cause}; the score plays on while it is restarted")
        if self._playing and now < self._resumed_at + _REPEATED_CRASH_SECONDS:
            self._stop_user_process_sounds(instant)
        self._deadline = now if self._playing else now + _RETRY_SECONDS
        self._link.kill()
        self._link, self._playing, self.load = None, False, (0, 0)
        self._clock.forget_device()

    def _stop_user_process_sounds(self, instant: Fraction) -> None:
        """A user's process may have caused the crashes, and resuming it would keep other sounds silent."""
        for name in self._active_sounds.user_process_sounds():
            self._active_sounds.record(instant, SoundCommand("stop", name))
            self._console.alert(f"{name} may have stopped the worker twice, and waits for its next start")

    def _report_lateness(self) -> None:
        self._console.alert(
            f"late sound commands: {self._late}, by up to {self._worst * 1000:.1f} ms; try a higher --latency"
        )
        self._late, self._worst, self._late_reported_at = 0, 0.0, time.monotonic()
