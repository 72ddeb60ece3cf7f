"""The service, JACK's dummy driver and displays, for the benchmarks that play live."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path


class Rig(ExitStack):
    """What it starts runs in `folder`, and is ended with it."""

    def __init__(self, folder: str | Path) -> None:
        super().__init__()
        self._folder = folder

    def start(self, *command: object, log: str | None = None) -> subprocess.Popen[str]:
        """Its output goes to a pipe, or to the file `log` if nobody will read it in time."""
        output = self.enter_context(Path(self._folder, log).open("w")) if log else subprocess.PIPE  # noqa: SIM115
        words = list(map(str, command))
        process = subprocess.Popen(
            words, cwd=self._folder, text=True, stdout=output, stderr=subprocess.STDOUT
        )
        self.enter_context(process)
        self.callback(process.terminate)
        return process

    def start_jack(self, rate: int, period: int, *flags: str, driver: tuple[str, ...] = ()) -> None:
        """What it says goes to jack.log."""
        os.environ.update(JACK_DEFAULT_SERVER=f"pyscore-bench-{os.getpid()}", JACK_NO_AUDIO_RESERVATION="1")
        self.start("jackd", "-r", *flags, "-d", "dummy", "-r", rate, "-p", period, *driver, log="jack.log")
        self.start("jack_wait", "-w").wait()

    def serve(self, *arguments: object) -> subprocess.Popen[str]:
        """Returns once it is playing: on JACK, unless the arguments say otherwise."""
        service = self.start(
            sys.executable, "-m", "pyscore", "serve", "--audio=jack", "--no-advertise", *arguments
        )
        await_line(service, "Listening")
        return service

    def start_display(self, port: int, scene: str = "scene", *, niceness: int = 19) -> subprocess.Popen[str]:
        """A Qt display that draws offscreen. A nice one gives way, as if it had its own machine."""
        own = [f"{name}={self._folder}" for name in ("XDG_CONFIG_HOME", "XDG_CACHE_HOME")]
        command = [
            "nice",
            f"-n{niceness}",
            "env",
            "QT_QPA_PLATFORM=offscreen",
            *own,
            sys.executable,
            "-m",
            "pyscore",
        ]
        display = self.start(*command, "display", f"--connect=127.0.0.1:{port}", f"--scene={scene}")
        await_line(display, "Showing")
        return display

    def xruns(self) -> int:
        return Path(self._folder, "jack.log").read_text().count("XRun")


def await_line(process: subprocess.Popen[str], start: str) -> None:
    assert process.stdout
    if not any(line.startswith(start) for line in process.stdout):
        raise RuntimeError(f"{process.args!r} ended before it said {start}")


def worker_of(service: subprocess.Popen[str]) -> int:
    return int(subprocess.check_output(["pgrep", "-P", str(service.pid), "-f", "sound.worker"]))


def late_commands(output: str) -> int:
    return sum(map(int, re.findall(r"late sound commands: (\d+)", output)))
