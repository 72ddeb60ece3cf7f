"""Render sound, pictures and logs offline, as fast as possible and with no network."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from pyscore.api.pictures import PICTURE_FORMATS, drawing
from pyscore.cli import display, values
from pyscore.cli.terminal import CommandFailed, Problems, Progress, say
from pyscore.service import limits
from pyscore.service.offline.render import Job, render


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scores", nargs="+", type=Path, metavar="SCORE", help="scores to load, in order")
    add("--seconds", type=values.seconds, metavar="N", help="how long to run (10, past the last input)")
    add("--wav", type=Path, metavar="F", help="write the sound, in 24 bits")
    add("--sr", type=values.integer(*limits.SAMPLE_RATES), default=48_000, help="sample rate")
    add("--block", type=values.integer(*limits.BLOCK_SIZES), default=256, help="block size")
    for name in PICTURE_FORMATS:
        add(f"--{name}", type=Path, metavar="F", help=f"write the scene as {name.upper()}")
    add("--at", type=values.seconds, metavar="SECONDS", help="the picture's instant (--seconds, or else 0)")
    display.add_view_arguments(parser)
    add("--input", type=Path, metavar="LOG", help="replay a performance")
    add("--log", type=Path, metavar="LOG", help="write every message that the score sends out")
    add("--audio-input", type=Path, metavar="F", help="a sound file that stands in for the live input")
    values.add_trust_argument(parser)
    values.add_sound_arguments(parser)


def run(options: Namespace) -> int:
    pictures = {name: getattr(options, name) for name in PICTURE_FORMATS if getattr(options, name)}
    if not (options.wav or options.log or pictures):
        raise CommandFailed("nothing to write: give --wav, --png, --svg, --pdf or --log")
    job = Job(
        scores=options.scores,
        seconds=options.seconds,
        at=options.at,
        wav=options.wav,
        sample_rate=options.sr,
        block=options.block,
        channels=options.channels,
        pictures=pictures,
        inputs=options.input,
        audio_input=options.audio_input,
        log=options.log,
        seed=options.seed,
        registry=values.load_processes(options),
        trust=options.trust,
    )
    return perform(job, options)


def perform(job: Job, view: Namespace) -> int:
    draw = drawing(view.scene, view.size, view.part, dark=bool(view.dark))
    problems, progress = Problems(), Progress()
    try:
        render(job, problems.report, draw, progress.show)
    finally:
        progress.clear()
    for target, _ in job.outputs:
        say(f"Wrote {target}")
    return problems.status
