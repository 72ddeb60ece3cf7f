from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from benchmarks.plain_display import PlainDisplay, Wire
from support.programs import PYSCORE


@pytest.fixture
def perform(venue, start):
    """Starts a service with --lan. Its piece is in the folder `piece`."""

    def launch(script, *options, machine=venue.stage, awaited="Advertised as"):
        Path("piece").mkdir(exist_ok=True)
        Path("piece/score.inscore").write_text(script.replace("~", "/ITL/scene"))
        service = start(
            *machine.prefix, *PYSCORE, "serve", "piece/score.inscore", "--audio=none", "--lan", *options
        )
        service.expect(awaited)
        return service

    return launch


@pytest.fixture
def dial():
    with ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(closing(Wire(*arguments)))


@pytest.fixture
def wire(dial, client):
    """Connects to the service of `serve`."""
    return lambda: dial(("127.0.0.1", client.port))


@pytest.fixture
def join(wire):
    return lambda name="desk", **options: PlainDisplay(wire, name, **options)
