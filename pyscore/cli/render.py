"""Render sound, pictures and logs offline, as fast as possible and with no network."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from pyscore.cli import values
from pyscore.cli.screen import needing_qt
from pyscore.cli.serve import require_files
from pyscore.cli.terminal import CommandFailed, Progress, complain, say
from pyscore.scene import Problem, Update, snapshot
from pyscore.service.offline import OfflineRun
from pyscore.service.performance_log import format_entry

if TYPE_CHECKING:
    from pyscore.sound.offline import WavRenderer

_DEFAULT_SECONDS = Fraction(10)
_STEP = Fraction(1, 4)
_PICTURE_FORMATS = ("png", "svg", "pdf")


@dataclass(frozen=True)
class Job:
    scores: Sequence[Path]
    seconds: Fraction | None = None
    at: Fraction | None = None
    wav: Path | None = None
    sample_rate: int = 48_000
    block: int = 256
    pictures: Mapping[str, Path] = field(default_factory=dict)
    size: tuple[int, int] | None = None
    scene: str | None = None
    inputs: Path | None = None
    log: Path | None = None


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scores", nargs="+", type=Path, metavar="SCORE", help="scores to load, in order")
    add("--seconds", type=values.seconds, metavar="N", help="how long to run (10, past the last input)")
    add("--wav", type=Path, metavar="F", help="write the sound, as 24-bit stereo")
    add("--sr", type=values.integer(8000, 384_000), default=48_000, help="sample rate")
    add("--block", type=values.integer(1, 16_384), default=256, help="block size")
    for name in _PICTURE_FORMATS:
        add(f"--{name}", type=Path, metavar="F", help=f"write the scene as {name.upper()}")
    add("--at", type=values.seconds, metavar="SECONDS", help="the picture's instant (--seconds, or else 0)")
    add("--size", type=values.size, metavar="WxH", help="the picture's size in pixels")
    add("--scene", metavar="NAME", help="the scene to picture")
    add("--input", type=Path, metavar="LOG", help="replay a performance")
    add("--log", type=Path, metavar="LOG", help="write every message that the score sends out")


def run(options: Namespace) -> int:
    pictures = {name: getattr(options, name) for name in _PICTURE_FORMATS if getattr(options, name)}
    if not (options.wav or options.log or pictures):
        raise CommandFailed("nothing to write: give --wav, --png, --svg, --pdf or --log")
    job = Job(
        options.scores,
        options.seconds,
        options.at,
        options.wav,
        options.sr,
        options.block,
        pictures,
        options.size,
        options.scene,
        options.input,
        options.log,
    )
    return perform(job)


def perform(job: Job) -> int:
    """The score's faults are reported as it plays on, and make the status 1."""
    sources = [*job.scores, *filter(None, [job.inputs])]
    targets = [*filter(None, [job.wav, job.log]), *job.pictures.values()]
    require_files(sources)
    for target in targets:
        if sum(target.resolve() == other.resolve() for other in (*sources, *targets)) > 1:
            raise CommandFailed(f"{target} is named twice, and would be overwritten")
    problems: dict[Problem, None] = {}

    def report(problem: Problem) -> None:
        if problem not in problems:  # a loop may repeat it thousands of times
            problems[problem] = None
            complain(str(problem))

    try:
        with ExitStack() as stack:
            drafts = {target: stack.enter_context(_draft_of(target)) for target in targets}
            _Rendering(job, OfflineRun(job.scores, report), drafts, stack).run()
    except OSError as error:
        raise CommandFailed(f"cannot write: {error.strerror}") from None
    for target in targets:
        say(f"Wrote {target}")
    return int(any(not problem.is_warning for problem in problems))


@contextmanager
def _draft_of(target: Path) -> Iterator[Path]:
    """A file is replaced only by a whole one. A device or a pipe is written to directly."""
    if target.exists() and not target.is_file() and not target.is_dir():
        yield target
        return
    final = target.resolve()
    draft = final.with_name(f".{final.name}.{os.getpid()}.part")
    if final.is_dir():
        raise CommandFailed(f"cannot write {target}: it is a folder")
    try:
        draft.touch()
    except OSError as error:
        raise CommandFailed(f"cannot write {target}: {error.strerror}") from None
    try:
        yield draft
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)


class _Rendering:
    def __init__(self, job: Job, offline: OfflineRun, drafts: Mapping[Path, Path], stack: ExitStack) -> None:
        self._job, self._offline, self._drafts = job, offline, drafts
        self._inputs = offline.read_log(job.inputs) if job.inputs else []
        self._at = job.at if job.at is not None else job.seconds or Fraction(0)
        self._seconds = job.seconds if job.seconds is not None else self._at
        if job.seconds is None and (job.wav or job.log):
            last_input = max((entry.instant for entry in self._inputs), default=Fraction(0))
            self._seconds = max(self._at, last_input + _DEFAULT_SECONDS)
        self._end = max(self._seconds, self._at)
        self._sound = self._open_sound(drafts[job.wav], stack) if job.wav else None
        self._progress = Progress(float(self._end))
        stack.callback(self._progress.clear)
        if job.log:
            log = stack.enter_context(drafts[job.log].open("w", encoding="utf-8", errors="replace"))
            offline.on_message = lambda instant, message: (
                log.write(format_entry(instant, message)) if instant <= self._seconds else None
            )

    def run(self) -> None:
        self._offline.load(self._inputs)
        self._play(Fraction(0), self._at)
        state = snapshot(self._offline.score)
        self._play(self._at, self._end)
        if self._sound:
            self._sound.finish()
            if self._sound.peak > 1:
                complain(
                    f"warning: the sound peaks at {self._sound.peak:.3g} and is clipped to 1; lower its amp"
                )
        if self._job.pictures:
            self._draw(state)

    def _open_sound(self, path: Path, stack: ExitStack) -> "WavRenderer":
        from pyscore.sound.offline import MOST_FRAMES, WavRenderer

        job = self._job
        if self._seconds * job.sample_rate > MOST_FRAMES:
            raise CommandFailed(f"a WAV file holds at most {MOST_FRAMES // job.sample_rate} s at this rate")
        file = stack.enter_context(path.open("wb"))
        sound = WavRenderer(file, self._seconds, job.sample_rate, job.block, self._offline.report_sound_fault)
        stack.callback(sound.close)
        self._offline.on_sound = sound.play
        return sound

    def _play(self, reached: Fraction, until: Fraction) -> None:
        while reached < until:
            reached = min(reached + _STEP, until)
            self._offline.advance(reached)
            if self._sound:
                self._sound.render(reached)
            self._progress.show(float(reached))

    def _draw(self, state: Update) -> None:
        with needing_qt():
            from pyscore.display.pictures import write_pictures

        files = {name: self._drafts[path] for name, path in self._job.pictures.items()}
        try:
            write_pictures(state, self._job.scene, self._job.size, files)
        except LookupError as error:
            raise CommandFailed(str(error)) from None
