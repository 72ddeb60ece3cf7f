"""Renders a score to files: its sound, a log of the messages that it sends, and pictures."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from pyscore.features.graphics.exporting import PICTURES
from pyscore.features.sounds.analysis import take_heard
from pyscore.features.sounds.commands import FRAME_RATE, SoundCommand
from pyscore.features.sounds.sound import sound_engine_of
from pyscore.features.timelines.player import Player
from pyscore.features.timelines.timeline import timelines_of
from pyscore.scene import Problem, Refusal, Score, Update, snapshot
from pyscore.scene.ports import FileFormat
from pyscore.script import Message
from pyscore.service import CannotStart
from pyscore.service.files.formats import OUTPUT_LOG, WAV
from pyscore.service.files.local import LocalFiles, require_files
from pyscore.service.files.performance_log import format_entry, recorded_seed
from pyscore.service.files.writing import is_same_file, require_replaceable, temporary_for, writing
from pyscore.service.offline.run import OfflineRun
from pyscore.sound import ProcessRegistry
from pyscore.sound.active_sounds import ActiveSounds

if TYPE_CHECKING:
    from pyscore.sound.offline import Renderer, WavFile, Write

_DEFAULT_SECONDS = Fraction(10)
_TAIL_SECONDS = 2
_LONGEST_BY_DEFAULT = 3600

_STEP = Fraction(1, 4)
_LISTENING_STEP = Fraction(1, FRAME_RATE)


@dataclass(frozen=True)
class Job:
    """What to render. `compose` is called on the score once the files are loaded."""

    scores: Sequence[Path]
    seconds: Fraction | None = None
    at: Fraction | None = None
    wav: Path | None = None
    sample_rate: int = 48_000
    block: int = 256
    channels: int = 2
    pictures: Mapping[str, Path] = field(default_factory=dict)
    inputs: Path | None = None
    audio_input: Path | None = None
    log: Path | None = None
    seed: int | None = None
    default_seed: int = 0  # is used if neither `seed` nor the log gives a seed
    registry: ProcessRegistry = field(default_factory=ProcessRegistry)
    compose: Callable[[Score], None] = lambda _: None
    trust: bool = False

    @property
    def outputs(self) -> list[tuple[Path, FileFormat]]:
        pictures = ((path, PICTURES[name]) for name, path in self.pictures.items())
        return [(path, form) for path, form in ((self.wav, WAV), (self.log, OUTPUT_LOG), *pictures) if path]


Draw = Callable[[Update, Mapping[str, Path]], None]
Progress = Callable[[float, float], None]  # takes the seconds done and the total


def render(job: Job, report: Callable[[Problem], None], draw: Draw, progress: Progress) -> None:
    """Report each of the score's faults once, and play on. Any other failure raises `CannotStart`."""
    sources = [*job.scores, *filter(None, [job.inputs, job.audio_input])]
    require_files(sources)
    sources += [Path(file.path) for file in job.registry.files]
    targets = [target for target, _ in job.outputs]
    for target in targets:
        if sum(is_same_file(target, other) for other in (*sources, *targets)) > 1:
            raise CannotStart(f"{target} is named twice, and would be overwritten")
    problems: set[Problem] = set()

    def report_once(problem: Problem) -> None:
        if problem not in problems:  # a loop may repeat a problem thousands of times
            problems.add(problem)
            report(problem)

    try:
        if job.audio_input:
            LocalFiles().sound_seconds(job.audio_input, is_for_pyo=True)
        with ExitStack() as stack:
            temporaries = {target: stack.enter_context(temporary_for(target)) for target in targets}
            _play(job, temporaries, report_once, draw, progress)
    except Refusal as refusal:
        raise CannotStart(str(refusal)) from None


def _play(
    job: Job,
    temporaries: Mapping[Path, Path],
    report: Callable[[Problem], None],
    draw: Draw,
    progress: Progress,
) -> None:
    lines: list[str] = []  # written between steps, or the score would report a full disk as its own fault

    def keep_line(instant: Fraction, message: Message) -> None:
        if job.log and instant <= seconds:
            lines.append(format_entry(instant, message))

    sound = OfflineSound(job, report, keep_line)
    run = sound.run
    inputs = run.read_log(job.inputs) if job.inputs else []
    seed, inputs = recorded_seed(inputs)
    run.score.reseed(next(each for each in (job.seed, seed, job.default_seed) if each is not None))
    if job.audio_input:  # the file is analysed in place of the analyses in the log
        inputs = [entry for entry in inputs if entry.message.args[:1] != ("heard",)]
    at = job.at if job.at is not None else job.seconds or Fraction(0)
    seconds = job.seconds if job.seconds is not None else at
    is_open_ended = job.seconds is None and bool(job.wav or job.log)
    if is_open_ended:
        seconds = max(at, max((entry.instant for entry in inputs), default=Fraction(0)) + _DEFAULT_SECONDS)
    end = max(seconds, at)
    files_checked = -1

    def after_step(done: float, total: Fraction) -> None:
        nonlocal files_checked
        if files_checked < len(run.files.opened):  # a watch may load a file at any time
            files_checked = len(run.files.opened)
            for target, form in job.outputs:
                require_replaceable(target, form, run.files.opened)
        if job.log and lines:
            with writing(job.log):
                log.writelines(lines)
            lines.clear()
        progress(done, float(total))

    with ExitStack() as stack:
        if job.log:
            log = stack.enter_context(_opened(job.log, temporaries, "w", encoding="utf-8", errors="replace"))
        stack.callback(sound.close)
        if job.wav:
            sound.write_to(stack.enter_context(_opened(job.wav, temporaries, "wb")), seconds)
        run.load(inputs, job.compose)
        sound.advance(at, partial(after_step, total=end))
        for name, target in job.pictures.items():
            with writing(target):
                draw(snapshot(run.score), {name: temporaries[target]})
        sound.advance(end, partial(after_step, total=end))
        runs = {each.player: each.player.starts for each in timelines_of(run.score).values() if is_open_ended}
        while run.score.quit_at is None and (coming := _still_to_come(runs)) and coming < _LONGEST_BY_DEFAULT:
            if not sound.lengthen(coming + _TAIL_SECONDS):
                break
            seconds = coming + _TAIL_SECONDS
            sound.advance(seconds, partial(after_step, total=seconds + _TAIL_SECONDS))
        sound.finish(seconds)
        after_step(float(end), end)


@contextmanager
def _opened(target: Path, temporaries: Mapping[Path, Path], mode: str, **options: Any) -> Iterator[Any]:
    """Open a target's temporary file. An error on closing is ignored, or it would hide an earlier error."""
    with writing(target):
        file = temporaries[target].open(mode, **options)
        try:
            yield file
            file.flush()
        finally:
            with suppress(OSError):
                file.close()


def _still_to_come(runs: Mapping[Player, int]) -> Fraction | None:
    """The last instant that the timelines have planned. A timeline that waits or has restarted plans none."""
    instants = (player.next_instant for player, starts in runs.items() if player.starts == starts)
    return max(filter(None, instants), default=None)


class OfflineSound:
    """Keeps an offline score and the sound engine in step, since the engine's analyses feed the score.

    With no sound file to write, pyo does not start until something is analysed.
    """

    def __init__(
        self, job: Job, report: Callable[[Problem], None], on_message: Callable[[Fraction, Message], None]
    ) -> None:
        self.renderer: Renderer | None = None
        self._job = job
        self._active_sounds = ActiveSounds(job.registry.processes)
        self._wav: WavFile | None = None
        self._reached = Fraction(0)
        self._listened: set[str] = set()
        self.run: OfflineRun = OfflineRun(
            job.scores,
            report,
            job.registry.specs,
            trust=job.trust,
            on_sound=self._play,
            on_message=on_message,
        )

    def start(self, write: Write | None = None) -> Renderer:
        from pyscore.sound.offline import Format, Renderer
        from pyscore.sound.server import is_any_booted

        if is_any_booted():
            raise CannotStart(
                "a pyo server is booted in this program; shut it down, or attach the score to it"
            )
        job, score = self._job, self.run.score
        self.renderer = renderer = Renderer(
            Format(job.sample_rate, job.block, job.channels),
            job.registry.processes,
            score.seed,
            str(job.audio_input) if job.audio_input else None,
            self.run.on_problem,
            partial(take_heard, score),
            write,
        )
        for command in self._active_sounds.resume(score.now):
            renderer.play(score.now, command)
        return renderer

    def write_to(self, file: BinaryIO, seconds: Fraction) -> None:
        from pyscore.sound.offline import Format, WavFile

        form = Format(self._job.sample_rate, self._job.block, self._job.channels)
        if seconds > form.most_seconds:
            raise CannotStart(f"a WAV file holds at most {form.most_seconds} s at this rate")
        self._wav = WavFile(file, seconds, form)
        self.start(self._wav.write)

    def lengthen(self, seconds: Fraction) -> bool:
        """Returns False if the file cannot be made longer."""
        return not self._wav or self._wav.lengthen(seconds)

    def advance(self, until: Fraction, progress: Callable[[float], None] = lambda _: None) -> None:
        while self._reached < until:
            if self._listened and not self.renderer:
                self.start()
            step, was_listening = _LISTENING_STEP if self._listened else _STEP, bool(self._listened)
            goal = min((self._reached // step + 1) * step, until)
            # A long step is cut short when listening begins, or its first frames would come late.
            self._reached = self.run.advance(goal, lambda: bool(self._listened) > was_listening)  # noqa: B023
            if self.renderer:
                self.renderer.render(self._reached)
                sound_engine_of(self.run.score).load = self.renderer.engine.load
            progress(float(self._reached))

    def finish(self, seconds: Fraction) -> None:
        if self.renderer and self._wav:
            self.renderer.finish(seconds)
            self._wav.close()
            if self._wav.peak > 1:
                cause = f"the sound peaks at {self._wav.peak:.3g} and is clipped to 1; lower its amp"
                self.run.on_problem(Problem(cause, is_warning=True))

    def close(self) -> None:
        if self.renderer:
            self.renderer.close()

    def _play(self, instant: Fraction, command: SoundCommand) -> None:
        if command.action in ("listen", "forget"):
            (self._listened.add if command.parameters else self._listened.discard)(command.voice)
        if self.renderer:
            self.renderer.play(instant, command)
        else:
            self._active_sounds.record(instant, command)
