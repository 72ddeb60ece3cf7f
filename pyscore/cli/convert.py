"""Turn MIDI or notation into an interactive score, and that into SVG or SMIL."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from pyscore.cli import values
from pyscore.cli.terminal import CommandFailed, Problems, say
from pyscore.service.offline.convert import FORMATS, Options, convert


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="IN", help="a MIDI file, notation, or an interactive score")
    add("target", type=Path, metavar="OUT", help=f"a file named {', '.join(FORMATS)}")
    number, tempo = values.integer, values.amount(10_000)
    add("--movement", type=number(1, 9999), default=0, metavar="N", help="the movement to take (all)")
    add("--tune", type=number(1, 10**9), default=0, metavar="N", help="the tune of an ABC book (the first)")
    add("--part", metavar="PART", help="the part to tap, by its name or its number from 1")
    add("--points", choices=("note", "beat", "bar"), help="what each tap plays (note)")
    add("--strategy", choices=("tempo", "fermata"), help="how the rest follows the taps (tempo)")
    add("--tempo", type=tempo, metavar="N", help="quarter notes a minute, for the whole piece")
    add(
        "--to",
        type=values.receiver,
        metavar="HOST:PORT|PATCH:",
        help="send the notes there, and make no sound",
    )


def run(options: Namespace) -> int:
    if options.target.suffix.lower() not in FORMATS:
        raise CommandFailed(f"cannot tell what {options.target} is to be; name it {', '.join(FORMATS)}")
    chosen = Options(*(getattr(options, name) for name in Options._fields))
    problems = Problems()
    piece = convert(options.source, options.target, chosen, problems.report)
    counts = len(piece.boxes), len(piece.relations()), sum(1 for _ in piece.interactions())
    say("Wrote {} (boxes: {}, relations: {}, interaction points: {})".format(options.target, *counts))
    return problems.status
