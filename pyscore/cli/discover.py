"""List the services that can be reached."""

import time
from argparse import ArgumentParser, Namespace
from contextlib import closing

from pyscore.cli import values
from pyscore.cli.terminal import CommandFailed, say


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--seconds", type=values.amount(3600), default=2, metavar="N", help="how long to look"
    )


def run(options: Namespace) -> int:
    from pyscore.net.discovery import Browser

    try:
        with closing(Browser()) as browser:
            time.sleep(float(options.seconds))
            sightings = browser.sightings()
    except (OSError, RuntimeError) as error:
        raise CommandFailed(f"zeroconf does not start: {error}") from None
    found = False
    for sighting in sightings:
        if host := sighting.live_host():
            say(f"{sighting.name}\t{host}:{sighting.port}")
            found = True
    if not found:
        raise CommandFailed("found no service; one on another machine needs `pyscore serve --lan`")
    return 0
