"""Random pieces, a judge of relations that owes nothing to the product, and a timeline on a stage."""

import contextlib
from fractions import Fraction

from pyscore.boxes import editing
from pyscore.boxes.constraints import Gap, Relation
from pyscore.boxes.model import ORIGIN, Box, Interaction, PieceError, Point
from pyscore.boxes.piece import Piece
from pyscore.script import Message
from support.stage import ROOT, Stage

EXAMPLES = ROOT / "pyscore/examples/boxes"
MS = 10**6
ALLEN = {
    "before": lambda s, e, S, E: e < S,
    "meets": lambda s, e, S, E: e == S,
    "overlaps": lambda s, e, S, E: s < S < e < E,
    "starts": lambda s, e, S, E: s == S and e < E,
    "during": lambda s, e, S, E: s > S and e < E,
    "finishes": lambda s, e, S, E: s > S and e == E,
    "equals": lambda s, e, S, E: (s, e) == (S, E),
    "after": lambda s, e, S, E: s > E,
    "met-by": lambda s, e, S, E: s == E,
    "overlapped-by": lambda s, e, S, E: S < s < E < e,
    "started-by": lambda s, e, S, E: s == S and e > E,
    "contains": lambda s, e, S, E: s < S and e > E,
    "finished-by": lambda s, e, S, E: s < S and e == E,
}


def span(times, box):
    return times[Point(box, 0)], times[Point(box, 1)]


def broken(piece, times):
    """All that those times do not keep."""
    times, faults = {ORIGIN: 0, **times}, []
    for box in piece.boxes.values():
        (start, end), (first, last) = (
            span(times, box.id),
            span(times, box.parent) if box.parent else (0, 1e30),
        )
        faults += [] if first <= start < end <= last else [box.id]
    for each in piece.relations():
        if isinstance(each, Relation):
            holds = ALLEN[each.type](*span(times, each.first), *span(times, each.second))
        else:
            most = 1e30 if each.maximum is None else each.maximum
            holds = each.minimum <= times[each.second] - times[each.first] <= most
        faults += [] if holds else [str(each)]
    return faults


def random_relation(chance, piece):
    """Mostly one that holds already, or few would be accepted."""
    if chance.random() < 0.35:
        first, second = sorted(chance.sample(list(piece.dates), 2), key=piece.dates.get)
        written = piece.dates[second] - piece.dates[first]
        least = max(written - chance.choice([0, 500, 2000, 9000]) * MS, 0)
        return Gap(first, second, least, chance.choice([None, written, written + 300 * MS, least + 900 * MS]))
    first, second = chance.sample(list(piece.boxes), 2)
    true = next(
        name for name, holds in ALLEN.items() if holds(*span(piece.dates, first), *span(piece.dates, second))
    )
    return Relation(first, true if chance.random() < 0.6 else chance.choice(list(ALLEN)), second)


def random_piece(chance, *, nested=True, interactive=False):
    piece = Piece()
    for number in range(chance.randint(2, 10)):
        parent = chance.choice(["", "", *piece.boxes]) if nested else ""
        dates = chance.randint(0, 8) * 500 * MS, chance.randint(1, 6) * 500 * MS
        with contextlib.suppress(PieceError):
            editing.add_box(piece, Box(f"b{number}", parent), *dates)
    for _ in range(chance.randint(0, 2 * len(piece.boxes))):
        with contextlib.suppress(PieceError):
            editing.relate(piece, random_relation(chance, piece))
    points = [point for point in piece.dates if point != ORIGIN]
    for point in chance.sample(points, chance.randint(1, min(5, len(points)))) if interactive else ():
        strategy = chance.choice(["fermata", "fermata", "tempo", "rubato"])
        interaction = Interaction(
            Message(chance.choice(["/a", "/b"])),
            strategy=strategy,
            until=chance.choice(points) if strategy == "rubato" else None,
            maximum=chance.choice([None, None, 0, 700 * MS]),
            hurry=chance.random() < 0.3,
        )
        with contextlib.suppress(PieceError):
            editing.interact(piece, point, interaction)
    return piece


class Show(Stage):
    """Statements without an address are for the timeline ~/p. Each box says when it starts and ends."""

    def __init__(self, script="", folder=None, *, source=""):
        super().__init__(f"~/p set timeline {source}", folder)
        self.do(script)

    @property
    def piece(self):
        return self.score.find("/ITL/scene/p").content.piece

    def refusals(self, script):
        errors = []
        for statement in filter(None, map(str.strip, script.split(";"))):
            errors += self.attempt(statement if statement[0] in "~/" else f"~/p {statement}")
            for name in self.piece.boxes if statement.startswith(("box", "~/p set")) else ():
                self.run(f"~/p watch {name}.start out/{name}; ~/p watch {name}.end out/{name}")
        return [error.partition(": ")[2].removeprefix("/ITL/scene/p: ") for error in errors]

    def do(self, script):
        assert self.refusals(script) == []
        return self

    def at(self, seconds, script=""):
        return self.advance(Fraction(str(seconds))).do(script)

    def played(self, until=1000):
        """The seconds at which each box started and ended."""
        self.at(until)
        times = {}
        for instant, text in self.cues:
            times[text] = (*times.get(text, ()), float(instant))
        return times

    def written(self):
        return {name: tuple(date / 1e9 for date in span(self.piece.dates, name)) for name in self.piece.boxes}
