"""A score rendered to files: sound, a log of what it sends, and the state to draw a picture from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from pyscore.scene import Problem, Refusal, Score, Update, snapshot
from pyscore.scene.file_formats import OUTPUT_LOG, PICTURES, WAV, FileFormat
from pyscore.scene.timelines.player import Player
from pyscore.script import Message
from pyscore.service.drafts import draft_of, writing
from pyscore.service.files import LocalFiles, require_files
from pyscore.service.offline import OfflineRun
from pyscore.service.offline_sound import OfflineSound
from pyscore.service.overwriting import is_same_file, require_replaceable
from pyscore.service.performance_log import format_entry, recorded_seed
from pyscore.service.ports import CannotStart
from pyscore.sound import Repertoire

_DEFAULT_SECONDS = Fraction(10)
_TAIL_SECONDS = 2
_LONGEST_BY_DEFAULT = 3600


@dataclass(frozen=True)
class Job:
    """`compose` is called on the score once the files are loaded."""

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
    usual_seed: int = 0  # if neither `seed` nor the log gives one
    repertoire: Repertoire = field(default_factory=Repertoire)
    compose: Callable[[Score], None] = lambda _: None
    trust: bool = False

    @property
    def targets(self) -> list[Path]:
        return [target for target, _ in self.outputs]

    @property
    def outputs(self) -> list[tuple[Path, FileFormat]]:
        pictures = ((path, PICTURES[name]) for name, path in self.pictures.items())
        return [(path, form) for path, form in ((self.wav, WAV), (self.log, OUTPUT_LOG), *pictures) if path]


Draw = Callable[[Update, Mapping[str, Path]], None]
Progress = Callable[[float, float], None]  # the seconds done, of those to do


def render(job: Job, report: Callable[[Problem], None], draw: Draw, progress: Progress) -> None:
    """The score's faults are reported, each once, as it plays on. Raises `CannotStart` for any other."""
    sources = [*job.scores, *filter(None, [job.inputs, job.audio_input])]
    require_files(sources)
    sources += [Path(file.path) for file in job.repertoire.files]
    for target in job.targets:
        if sum(is_same_file(target, other) for other in (*sources, *job.targets)) > 1:
            raise CannotStart(f"{target} is named twice, and would be overwritten")
    problems: set[Problem] = set()

    def report_once(problem: Problem) -> None:
        if problem not in problems:  # a loop may repeat it thousands of times
            problems.add(problem)
            report(problem)

    try:
        if job.audio_input:
            LocalFiles().sound_seconds(job.audio_input, is_for_pyo=True)
        with ExitStack() as stack:
            drafts = {target: stack.enter_context(draft_of(target)) for target in job.targets}
            _play(job, drafts, report_once, draw, progress)
    except Refusal as refusal:
        raise CannotStart(str(refusal)) from None


def _play(
    job: Job, drafts: Mapping[Path, Path], report: Callable[[Problem], None], draw: Draw, progress: Progress
) -> None:
    run = OfflineRun(job.scores, report, job.repertoire.specs, trust=job.trust)
    inputs = run.read_log(job.inputs) if job.inputs else []
    seed, inputs = recorded_seed(inputs)
    run.score.reseed(next(each for each in (job.seed, seed, job.usual_seed) if each is not None))
    if job.audio_input:  # which is analysed in place of what the log had heard
        inputs = [entry for entry in inputs if entry.message.args[:1] != ("heard",)]
    at = job.at if job.at is not None else job.seconds or Fraction(0)
    seconds = job.seconds if job.seconds is not None else at
    is_open_ended = job.seconds is None and bool(job.wav or job.log)
    if is_open_ended:
        seconds = max(at, max((entry.instant for entry in inputs), default=Fraction(0)) + _DEFAULT_SECONDS)
    end = max(seconds, at)
    lines: list[str] = []  # they wait, since the score would take a full disk for a fault of its own
    files_checked = -1

    def keep_line(instant: Fraction, message: Message) -> None:
        if instant <= seconds:
            lines.append(format_entry(instant, message))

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
            log = stack.enter_context(_opened(job.log, drafts, "w", encoding="utf-8", errors="replace"))
            run.on_message = keep_line
        sound = stack.enter_context(closing(OfflineSound(job, run)))
        if job.wav:
            sound.write_to(stack.enter_context(_opened(job.wav, drafts, "wb")), seconds)
        run.load(inputs, job.compose)
        sound.advance(at, partial(after_step, total=end))
        for name, target in job.pictures.items():
            with writing(target):
                draw(snapshot(run.score), {name: drafts[target]})
        sound.advance(end, partial(after_step, total=end))
        runs = {each.player: each.player.starts for each in run.score.timelines.values() if is_open_ended}
        while run.quit_at is None and (coming := _still_to_come(runs)) and coming < _LONGEST_BY_DEFAULT:
            if not sound.lengthen(coming + _TAIL_SECONDS):
                break
            seconds = coming + _TAIL_SECONDS
            sound.advance(seconds, partial(after_step, total=seconds + _TAIL_SECONDS))
        sound.finish(seconds)
        after_step(float(end), end)


@contextmanager
def _opened(target: Path, drafts: Mapping[Path, Path], mode: str, **options: Any) -> Iterator[Any]:
    """After a failure its buffer is given up, so that a second error does not hide the first."""
    with writing(target):
        file = drafts[target].open(mode, **options)
        try:
            yield file
            file.flush()
        finally:
            with suppress(OSError):
                file.close()


def _still_to_come(runs: Mapping[Player, int]) -> Fraction | None:
    """The next instant of those performances. One that waits for a performer, or starts again, has none."""
    instants = (player.next_instant for player, starts in runs.items() if player.starts == starts)
    return max(filter(None, instants), default=None)
