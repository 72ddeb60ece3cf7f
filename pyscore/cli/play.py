"""Run the service and a display; with no score, the demo."""

from argparse import ArgumentParser, Namespace
from fractions import Fraction
from pathlib import Path

from pyscore.cli import display, render, serve, values
from pyscore.cli.terminal import say
from pyscore.service.files.local import require_files
from pyscore.service.offline.render import Job
from pyscore.service.workers.screen import NoScreen, Window, describe_screen

DEMO = Path(__file__).parent.parent / "examples" / "orbits.inscore"
_PREVIEW_SECONDS = Fraction(24)


def add_arguments(parser: ArgumentParser) -> None:
    serve.add_arguments(parser)
    display.add_window_arguments(parser)


def run(options: Namespace) -> int:
    scores = options.scores or [DEMO]
    require_files(scores)
    try:
        describe_screen()
    except NoScreen as reason:
        say(f"No screen ({reason}), so here is a preview. `pyscore serve` plays without one.")
        return _preview(scores, options)
    return serve.perform(options, scores, Window(*(getattr(options, name) for name in Window._fields)))


def _preview(scores: list[Path], options: Namespace) -> int:
    stem = f"{scores[0].stem}-preview"
    job = Job(
        scores,
        _PREVIEW_SECONDS,
        at=_PREVIEW_SECONDS / 2,
        wav=Path(f"{stem}.wav").absolute(),
        pictures={"png": Path(f"{stem}.png").absolute()},
        channels=options.channels,
        seed=options.seed,
        registry=values.load_processes(options),
        trust=options.trust,
    )
    return render.perform(job, options)
