import os
import subprocess
import sys
from contextlib import ExitStack, closing

import pytest
from hypothesis import settings

from benchmarks.venue import Venue
from support.programs import PYSCORE, Client, Program, require
from support.stage import Stage

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="skip each test when it starts another process")


def pytest_configure(config):
    if config.getoption("quick"):
        sys.addaudithook(_skip_at_a_process)


def _skip_at_a_process(event, _):
    """Tests need no marks this way, so a new test cannot be on the wrong side."""
    if event == "subprocess.Popen" and "PYTEST_CURRENT_TEST" in os.environ:
        pytest.skip("it needs another process")


@pytest.fixture(autouse=True)
def _no_real_devices(monkeypatch, tmp_path):
    """The tests must not use a developer's speakers, screen or settings."""
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYSCORE_KEY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("JACK_DEFAULT_SERVER", f"pyscore-test-{os.getpid()}")
    monkeypatch.setenv("JACK_NO_AUDIO_RESERVATION", "1")
    monkeypatch.setenv("ALSA_CONFIG_PATH", os.devnull)
    for name in ("XDG_CONFIG_HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / f".{name.lower()}"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def piece(tmp_path):
    """A stage whose piece is in a folder of its own, with these files."""

    def write(files=None):
        folder = tmp_path / "piece"
        folder.mkdir(exist_ok=True)
        for name, text in (files or {}).items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text.replace("~/", "/ITL/scene/"))
        return Stage(folder=folder)

    return write


@pytest.fixture
def start():
    with ExitStack() as stack:
        yield lambda *command, **options: stack.enter_context(closing(Program(command, **options)))


@pytest.fixture
def client():
    with closing(Client()) as client:
        yield client


@pytest.fixture
def serve(start, client, tmp_path):
    """Starts a service for `client`. In the script, {port} is where the client hears cues."""

    def launch(script="", *options, command="serve"):
        score = tmp_path / "score.inscore"
        score.write_text(script.replace("~", "/ITL/scene").replace("{port}", str(client.cue_port)))
        audio = () if "--audio" in options else ("--audio", "none")
        service = start(*PYSCORE, command, score, "--port", client.port, "--no-advertise", *audio, *options)
        service.expect("Listening on")
        return service

    return launch


@pytest.fixture
def screen(start, monkeypatch):
    require("Xvfb", "xdotool")
    server = start("Xvfb", "-displayfd", "1", "-screen", "0", "1200x800x24", "-nolisten", "tcp", "-noreset")
    while not (number := server.expect("")).isdigit():
        pass
    monkeypatch.setenv("DISPLAY", f":{number}")


@pytest.fixture
def jack(start):
    """Starts JACK with no hardware. In synchronous mode, a slow client delays a block and loses none."""
    require("jackd", "jack_rec", "jack_wait")

    def launch(sample_rate=48000, period=256, synchronous=True):
        name = os.environ["JACK_DEFAULT_SERVER"]
        mode = ("-S", "-t", 2000) if synchronous else ()
        server = start("jackd", "-n", name, "-r", *mode, "-d", "dummy", "-r", sample_rate, "-p", period)
        subprocess.run(["jack_wait", "-w", "-t", "20"], check=True, capture_output=True)
        return server

    return launch


@pytest.fixture
def venue():
    require("unshare", "nsenter", "ip")
    if subprocess.run(["unshare", "--net", "true"], capture_output=True).returncode:
        pytest.skip("network namespaces need root")
    with Venue() as venue:
        yield venue


@pytest.fixture
def machine(venue):
    """Makes a machine with loopback alone. Returns its holder, and the prefix that runs a command on it."""

    def make():
        made = venue.machine(is_plugged=False)
        return made.pid, made.prefix

    return make


@pytest.fixture
def hosts(venue):
    """Two machines on one switch: 10.9.0.1 and 10.9.0.2."""
    return venue.stage.prefix, venue.machine().prefix
