"""Run the service and a display; with no score, the demo."""

import contextlib
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from fractions import Fraction
from pathlib import Path

from pyscore.cli import display, render, serve
from pyscore.cli.screen import NoScreen, describe_screen
from pyscore.cli.terminal import say
from pyscore.scene import LOOPBACK
from pyscore.service.live import Service

DEMO = Path(__file__).parent.parent / "examples" / "orbits.inscore"
_DISPLAY_PATIENCE_SECONDS = 10.0
_PREVIEW_SECONDS = Fraction(24)


def add_arguments(parser: ArgumentParser) -> None:
    serve.add_arguments(parser)
    display.add_window_arguments(parser)


def run(options: Namespace) -> int:
    scores = options.scores or [DEMO]
    serve.require_files(scores)
    try:
        describe_screen()
    except NoScreen as reason:
        say(f"No screen ({reason}), so here is a preview. `pyscore serve` plays without one.")
        return _preview(scores, options)

    def perform(service: Service, stack: contextlib.ExitStack) -> None:
        window = _start_display(options)
        stack.callback(_end, window)
        service.prepare()
        service.wait_for_display(_DISPLAY_PATIENCE_SECONDS, gave_up=lambda: window.poll() is not None)
        # Closing the window ends the piece. A display that crashes or is killed does not.
        service.run(should_stop=lambda: window.poll() == 0)

    return serve.serving(options, scores, perform)


def _preview(scores: list[Path], options: Namespace) -> int:
    stem = f"{scores[0].stem}-preview"
    job = render.Job(
        scores,
        _PREVIEW_SECONDS,
        at=_PREVIEW_SECONDS / 2,
        wav=Path(f"{stem}.wav").absolute(),
        pictures={"png": Path(f"{stem}.png").absolute()},
        size=options.size,
        scene=options.scene,
    )
    return render.perform(job)


def _start_display(options: Namespace) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-P", "-m", "pyscore", "display", "--attached"]
    command += [f"--connect={LOOPBACK}:{options.port}", *["--fullscreen"] * options.fullscreen]
    command += [f"--scene={options.scene}"] if options.scene else []
    command += ["--size={}x{}".format(*options.size)] if options.size else []
    return subprocess.Popen(command, stdin=subprocess.PIPE)


def _end(window: subprocess.Popen[bytes]) -> None:
    window.kill()
    window.communicate()
