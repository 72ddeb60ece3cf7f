"""An offline score and the sound engine in step, since what the engine hears comes back into the score."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, BinaryIO

from pyscore.scene import FRAME_RATE, Problem, SoundCommand, take_heard
from pyscore.service.offline import OfflineRun
from pyscore.service.ports import CannotStart
from pyscore.sound.ledger import Ledger

if TYPE_CHECKING:
    from pyscore.service.rendering import Job
    from pyscore.sound.offline import Renderer, WavFile

_STEP = Fraction(1, 4)
_LISTENING_STEP = Fraction(1, FRAME_RATE)


class OfflineSound:
    """With no file to write, pyo is not started until something is analysed."""

    def __init__(self, job: Job, run: OfflineRun) -> None:
        self.renderer: Renderer | None = None
        self._job, self._run = job, run
        self._ledger = Ledger(job.repertoire.processes)
        self._wav: WavFile | None = None
        self._reached = Fraction(0)
        self._listened: set[str] = set()
        run.on_sound = self._play

    def start(self) -> Renderer:
        from pyscore.sound.offline import Format, Renderer
        from pyscore.sound.server import is_any_booted

        if is_any_booted():
            raise CannotStart(
                "a pyo server is booted in this program; shut it down, or attach the score to it"
            )
        job, score = self._job, self._run.score
        self.renderer = renderer = Renderer(
            Format(job.sample_rate, job.block, job.channels),
            job.repertoire.processes,
            score.seed,
            str(job.audio_input) if job.audio_input else None,
            self._run.on_problem,
            partial(take_heard, score),
        )
        for command in self._ledger.resume(score.now):
            renderer.play(score.now, command)
        return renderer

    def write_to(self, file: BinaryIO, seconds: Fraction) -> None:
        from pyscore.sound.offline import Format, WavFile

        form = Format(self._job.sample_rate, self._job.block, self._job.channels)
        if seconds > form.most_seconds:
            raise CannotStart(f"a WAV file holds at most {form.most_seconds} s at this rate")
        renderer = self.start()
        self._wav = WavFile(file, seconds, form)
        renderer.write = self._wav.write

    def lengthen(self, seconds: Fraction) -> bool:
        """False if the file cannot be made longer."""
        return not self._wav or self._wav.lengthen(seconds)

    def advance(self, until: Fraction, progress: Callable[[float], None] = lambda _: None) -> None:
        while self._reached < until:
            if self._listened and not self.renderer:
                self.start()
            step, was_listening = _LISTENING_STEP if self._listened else _STEP, bool(self._listened)
            goal = min((self._reached // step + 1) * step, until)
            # A long step is cut short when listening begins, or its first frames would come late.
            self._reached = self._run.advance(goal, lambda: bool(self._listened) > was_listening)  # noqa: B023
            if self.renderer:
                self.renderer.render(self._reached)
                self._run.score.sound_load = self.renderer.engine.load
            progress(float(self._reached))

    def finish(self, seconds: Fraction) -> None:
        if self.renderer and self._wav:
            self.renderer.finish(seconds)
            self._wav.close()
            if self._wav.peak > 1:
                cause = f"the sound peaks at {self._wav.peak:.3g} and is clipped to 1; lower its amp"
                self._run.on_problem(Problem(cause, is_warning=True))

    def close(self) -> None:
        if self.renderer:
            self.renderer.close()

    def _play(self, instant: Fraction, command: SoundCommand) -> None:
        if command.action in ("listen", "forget"):
            (self._listened.add if command.parameters else self._listened.discard)(command.voice)
        if self.renderer:
            self.renderer.play(instant, command)
        else:
            self._ledger.note(instant, command)
