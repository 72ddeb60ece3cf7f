"""Find a service and show it."""

import os
from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from pyscore.cli import values
from pyscore.cli.terminal import CommandFailed, when_parent_ends
from pyscore.features.graphics.exporting import PICTURES
from pyscore.service.files.writing import require_replaceable, write_atomically
from pyscore.service.workers.screen import NoScreen, describe_screen, needing_qt


def add_view_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--scene", metavar="NAME", help="show only this scene")
    parser.add_argument("--part", type=values.label, metavar="NAME", help="show this part")
    parser.add_argument("--size", type=values.size, metavar="WxH", help="in pixels")
    parser.add_argument("--dark", action="store_true", default=None, help="light ink on black")


def add_window_arguments(parser: ArgumentParser) -> None:
    add_view_arguments(parser)
    parser.add_argument("--fullscreen", action="store_true", help="Esc leaves it")
    parser.add_argument("--status", action="store_true", help="open the conductor's table of displays")


def add_arguments(parser: ArgumentParser) -> None:
    target = parser.add_mutually_exclusive_group()
    target.add_argument("--service", metavar="NAME", help="join only the service of this name")
    target.add_argument("--connect", type=values.destination, metavar="HOST:PORT", help="do without zeroconf")
    add_window_arguments(parser)
    parser.add_argument("--name", type=values.label, help="what the conductor calls it (this machine's name)")
    parser.add_argument(
        "--offset", type=values.offset, metavar="MS", help="how late this screen shows a frame"
    )
    values.add_key_argument(parser, "the service's key")
    parser.add_argument("--snapshot", type=Path, metavar="PNG", help="save the first whole frame and exit")
    parser.set_defaults(write_snapshot=_write_snapshot)
    parser.add_argument("--attached", action="store_true", help=SUPPRESS)


def run(options: Namespace) -> int:
    if options.attached:
        when_parent_ends(lambda: os._exit(0))
    elif not options.snapshot:
        try:
            describe_screen()
        except NoScreen as reason:
            raise CommandFailed(f"no screen ({reason}); --snapshot needs none") from None
    with needing_qt():
        from pyscore.display import application

    names = application.Options.__dataclass_fields__
    return application.run(application.Options(**{name: getattr(options, name) for name in names}))


def _write_snapshot(target: Path, picture: bytes) -> None:
    require_replaceable(target, PICTURES["png"])
    write_atomically(target, picture)
