"""A score rendered to files: sound, a log of what it sends, and the state to draw a picture from."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from pyscore.scene import Problem, Refusal, Score, Update, snapshot
from pyscore.scene.timelines.player import Player
from pyscore.service.drafts import draft_of
from pyscore.service.files import LocalFiles, require_files
from pyscore.service.offline import OfflineRun
from pyscore.service.offline_sound import OfflineSound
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

    @property
    def targets(self) -> list[Path]:
        return [*filter(None, [self.wav, self.log]), *self.pictures.values()]


Draw = Callable[[Update, Mapping[str, Path]], None]
Progress = Callable[[float, float], None]  # the seconds done, of those to do


def render(job: Job, report: Callable[[Problem], None], draw: Draw, progress: Progress) -> None:
    """The score's faults are reported, each once, as it plays on. Raises `CannotStart` for any other."""
    sources = [*job.scores, *filter(None, [job.inputs, job.audio_input])]
    require_files(sources)
    sources += [Path(file.path) for file in job.repertoire.files]
    for target in job.targets:
        if sum(target.resolve() == other.resolve() for other in (*sources, *job.targets)) > 1:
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
            state = _play(job, drafts, report_once, progress, stack)
            if job.pictures:
                draw(state, {name: drafts[path] for name, path in job.pictures.items()})
    except Refusal as refusal:
        raise CannotStart(str(refusal)) from None
    except OSError as error:
        raise CannotStart(f"cannot write: {error.strerror}") from None


def _play(
    job: Job,
    drafts: Mapping[Path, Path],
    report: Callable[[Problem], None],
    progress: Progress,
    stack: ExitStack,
) -> Update:
    """Returns the score's state at the picture's instant."""
    run = OfflineRun(job.scores, report, job.repertoire.specs)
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
    wav = stack.enter_context(drafts[job.wav].open("wb")) if job.wav else None
    sound = stack.enter_context(closing(OfflineSound(job, run)))
    if wav:
        sound.write_to(wav, seconds)
    if job.log:
        log = stack.enter_context(drafts[job.log].open("w", encoding="utf-8", errors="replace"))
        run.on_message = lambda instant, message: (
            instant <= seconds and log.write(format_entry(instant, message))
        )
    run.load(inputs, job.compose)
    sound.advance(at, lambda done: progress(done, float(end)))
    state = snapshot(run.score)
    sound.advance(end, lambda done: progress(done, float(end)))
    runs = {each.player: each.player.starts for each in run.score.timelines.values() if is_open_ended}
    while run.quit_at is None and (coming := _still_to_come(runs)) and coming < _LONGEST_BY_DEFAULT:
        if not sound.lengthen(coming + _TAIL_SECONDS):
            break
        seconds = coming + _TAIL_SECONDS
        sound.advance(seconds, lambda done: progress(done, done + _TAIL_SECONDS))
    sound.finish(seconds)
    return state


def _still_to_come(runs: Mapping[Player, int]) -> Fraction | None:
    """The next instant of those performances. One that waits for a performer, or starts again, has none."""
    instants = (player.next_instant for player, starts in runs.items() if player.starts == starts)
    return max(filter(None, instants), default=None)
