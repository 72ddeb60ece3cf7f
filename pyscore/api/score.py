"""A score in this program: write it once, then play it, render it, or attach it to a pyo server."""

import sys
from collections.abc import Iterable
from fractions import Fraction
from ipaddress import IPv4Network
from pathlib import Path
from random import Random
from typing import Any, Literal, TypedDict, Unpack

from pyscore.api.channel import FilePath, ScoreError, time_text
from pyscore.api.live_host import LiveHost
from pyscore.api.local_channel import LocalChannel
from pyscore.api.pictures import PICTURE_FORMATS, drawing
from pyscore.api.scenes import Scene
from pyscore.net.access import Access
from pyscore.scene import DEFAULT_PORT, Problem
from pyscore.scene import Score as Core
from pyscore.script import Message
from pyscore.service import CannotStart, limits
from pyscore.service.live.service import Settings
from pyscore.service.offline.render import Job, render
from pyscore.service.workers.screen import NoScreen, Window, describe_screen
from pyscore.sound import BadProcesses, ProcessRegistry
from pyscore.sound.processes import Process


class Serving(TypedDict, total=False):
    """The options of `pyscore serve`, except that `latency` is in seconds."""

    port: int
    name: str
    advertise: bool
    lan: bool
    allow: str | Iterable[str]
    key: str
    latency: float
    record: FilePath
    watch: bool
    trust: bool
    seed: int
    processes: Iterable[Process | FilePath]


class Score(Scene):
    """Each `play`, `render` or `attach` starts from the score as it was written."""

    __slots__ = ("_local", "_seed", "_trust")

    def __init__(
        self, *, seed: int = 0, processes: Iterable[Process | FilePath] = (), trust: bool = False
    ) -> None:
        self._seed, self._trust = _require("seed", seed, *limits.SEEDS), trust
        self._local = LocalChannel(_with_processes(ProcessRegistry(), processes), seed, trust)
        super().__init__(self._local, "/ITL/scene")

    @property
    def random(self) -> Random:
        """A generator for callbacks. Each run seeds it again, so that a run can be repeated."""
        return self._local.random

    @property
    def now(self) -> float:
        """Seconds from the start. In a callback, this is the exact instant of the callback's event."""
        return float(self._local.core.now)

    def play(
        self,
        seconds: float | None = None,
        *,
        wait: bool = True,
        display: bool | None = None,
        audio: Literal["auto", "jack", "portaudio", "none"] = "auto",
        channels: int = 2,
        inputs: int | None = None,
        **serving: Unpack[Serving],
    ) -> None:
        """Play until `seconds`, `stop`, Ctrl-C or the window's closing. With no screen, no window opens."""
        _require("channels", channels, *limits.CHANNELS)
        if audio not in limits.AUDIO_CHOICES:
            raise ScoreError(f"audio is auto, jack, portaudio or none, and not {audio!r}")
        try:
            self._serve(serving, _window(display), seconds, audio=audio, outputs=channels, inputs=inputs)
            if wait:
                self.wait()
        except KeyboardInterrupt:
            self.stop()
            if not wait:
                raise

    def attach(self, server: Any, *, display: bool = False, **serving: Unpack[Serving]) -> None:
        """Play on a pyo server that is booted, and return at once. This takes over its `setCallback`."""
        from pyscore.api.stepped_host import SteppedHost
        from pyscore.sound.server import keeps_time

        if not server.getIsBooted():
            raise ScoreError("boot the pyo server before attaching a score to it")
        if keeps_time(server):
            self._serve(serving, _window(display), None, audio="auto", server=server)
        elif display or serving.keys() - {"seed", "processes", "trust"}:
            raise ScoreError("a manual or offline server keeps no time, so it has no display and no network")
        else:
            SteppedHost(self._local, server, self._prepare(serving), serving.get("trust", self._trust))

    def wait(self, seconds: float | None = None) -> None:
        """Wait until the score ends, or for `seconds`. Ctrl-C stops the score."""
        if self._local.is_in_callback:
            raise ScoreError("a callback cannot wait, since the score waits for it; use after()")
        try:
            if host := self._local.host:
                host.wait(seconds)
        except KeyboardInterrupt:
            self.stop()

    def stop(self) -> None:
        if self._local.is_in_callback:
            self._local.call(Message("/ITL", ("quit",)))
        elif host := self._local.host:
            host.stop()

    def render(
        self,
        *files: FilePath,
        seconds: float | Fraction | None = None,
        at: float | Fraction | None = None,
        sr: int = 48_000,
        block: int = 256,
        channels: int = 2,
        size: tuple[int, int] | None = None,
        part: str | None = None,
        input: FilePath | None = None,
        audio_input: FilePath | None = None,
        trust: bool | None = None,
    ) -> None:
        """Write files named .wav, .png, .svg, .pdf or .jsonl. The score's faults are raised afterwards."""
        self._require_idle()
        _require("sr", sr, *limits.SAMPLE_RATES)
        _require("block", block, *limits.BLOCK_SIZES)
        _require("channels", channels, *limits.CHANNELS)
        by_type = {Path(file).suffix.lower()[1:]: Path(file) for file in files}
        if not files or len(by_type) < len(files) or not by_type.keys() <= {"wav", "jsonl", *PICTURE_FORMATS}:
            raise ScoreError("render takes up to one file each of .wav, .png, .svg, .pdf and .jsonl")
        job = Job(
            scores=[],
            seconds=_seconds(seconds),
            at=_seconds(at),
            wav=by_type.pop("wav", None),
            log=by_type.pop("jsonl", None),
            pictures=by_type,
            sample_rate=sr,
            block=block,
            channels=channels,
            inputs=Path(input) if input else None,
            audio_input=Path(audio_input) if audio_input else None,
            default_seed=self._seed,
            registry=self._local.registry,
            compose=self._local.begin,
            trust=self._trust if trust is None else trust,
        )
        errors: list[Problem] = []

        def report(problem: Problem) -> None:
            print(problem, file=sys.stderr) if problem.is_warning else errors.append(problem)

        try:
            render(job, report, drawing(None, size, part), lambda *_: None)
        except CannotStart as error:
            raise ScoreError(str(error)) from None
        finally:
            self._local.end()
        if errors:
            raise ScoreError("\n".join(map(str, errors)))

    def _serve(self, serving: Serving, window: Window | None, seconds: float | None, **sound: Any) -> None:
        seed, end = self._prepare(serving), _seconds(seconds)

        def compose(core: Core) -> None:
            self._local.begin(core)
            if end is not None:
                core.receive(Message("/ITL", ("quit",)), at=end)

        settings = Settings(
            scores=[],
            port=_require("port", serving.get("port", DEFAULT_PORT), *limits.PORTS),
            latency=serving.get("latency", 0.02),
            name=serving.get("name", "pyscore"),
            advertise=serving.get("advertise", True),
            access=Access(
                serving.get("lan", False), _networks(serving.get("allow", ())), serving.get("key", "")
            ),
            record=Path(serving["record"]) if "record" in serving else None,
            seed=seed,
            registry=self._local.registry,
            compose=compose,
            composed=self._local.journal,
            watch=serving.get("watch", False),
            trust=serving.get("trust", self._trust),
            window=window,
            **sound,
        )
        LiveHost(self._local, settings)

    def _prepare(self, serving: Serving) -> int:
        """Returns the run's seed."""
        self._require_idle()
        if unknown := serving.keys() - Serving.__optional_keys__:
            raise TypeError(f"there is no option {min(unknown)}")
        _with_processes(self._local.registry, serving.get("processes", ()))
        return _require("seed", serving.get("seed", self._seed), *limits.SEEDS)

    def _require_idle(self) -> None:
        if self._local.host or self._local.is_in_callback:
            raise ScoreError("this score is playing already")


def _with_processes(registry: ProcessRegistry, processes: Iterable[Process | FilePath]) -> ProcessRegistry:
    try:
        for each in processes:
            registry.add(each) if isinstance(each, Process) else registry.load(Path(each))
    except BadProcesses as error:
        raise ScoreError(str(error)) from None
    return registry


def _networks(allow: str | Iterable[str]) -> tuple[IPv4Network, ...]:
    try:
        return tuple(
            IPv4Network(each, strict=False) for each in ([allow] if isinstance(allow, str) else allow)
        )
    except ValueError:
        raise ScoreError(
            f"allow takes addresses or ranges such as 192.168.1.0/24, and not {allow!r}"
        ) from None


def _window(wanted: bool | None) -> Window | None:
    if wanted is False:
        return None
    try:
        describe_screen()
    except NoScreen as reason:
        if wanted:
            raise ScoreError(f"there is no screen: {reason}") from None
        return None
    return Window()


def _seconds(seconds: float | Fraction | None) -> Fraction | None:
    if seconds is not None and not seconds >= 0:
        raise ScoreError(f"seconds run from 0 up, and cannot be {seconds}")
    return None if seconds is None else Fraction(time_text(seconds))


def _require(name: str, value: int, low: int, high: int) -> int:
    if not isinstance(value, int) or not low <= value <= high:
        raise ScoreError(f"{name} is a whole number from {low} to {high}, and not {value!r}")
    return value
