"""A piece as plain data to draw from, and the text that carries it to a display.

Box n has the control points 2n and 2n + 1. The origin is -1.
"""

import json
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle
from typing import NamedTuple

import numpy as np

from pyscore.boxes.constraints import TIED_EDGES, Gap, Relation
from pyscore.boxes.files.values import hexadecimal, spell_message
from pyscore.boxes.model import TOP, Interaction, Point
from pyscore.boxes.piece import Piece
from pyscore.boxes.rows import rows_of
from pyscore.boxes.units import SECOND, decimal

_COLOURS = ("#4f86c6", "#e08a3c", "#58a66b", "#9a6fc4", "#3fa7ab", "#c9699b", "#a89a3a", "#7f8c9a")


class Figure(NamedTuple):
    id: str
    label: str
    top: float
    bottom: float
    color: str
    image: str
    is_structure: bool


class Arrow(NamedTuple):
    first: int
    second: int
    label: str
    is_gap: bool


class Flag(NamedTuple):
    """An interaction point, as it is drawn."""

    point: int
    label: str
    key: str


@dataclass(frozen=True)
class Chart:
    title: str
    figures: list[Figure]
    arrows: list[Arrow]
    flags: list[Flag]

    @cached_property
    def arrow_points(self) -> np.ndarray:
        return np.array([arrow[:2] for arrow in self.arrows], int).reshape(-1, 2)

    @cached_property
    def flag_points(self) -> np.ndarray:
        return np.array([flag.point for flag in self.flags], int)

    def point(self, number: int) -> Point:
        return Point(self.figures[number // 2].id, number % 2)

    def packed(self) -> str:
        return json.dumps(
            [self.title, self.figures, self.arrows, self.flags], separators=(",", ":"), check_circular=False
        )


def chart_of(piece: Piece) -> Chart:
    figures, flags, numbers = list[Figure](), list[Flag](), {TOP: -1}  # each box's start point
    colours, palette = dict[str, str](), cycle(_COLOURS)
    structures = {box.parent for box in piece.boxes.values()}
    for name, (top, bottom, *_) in rows_of(piece).items():
        box, numbers[name] = piece.boxes[name], 2 * len(figures)
        inherited = next(palette) if box.parent == TOP else colours[box.parent]
        colours[name] = colour = hexadecimal(box.color) if box.color else inherited
        for edge, interaction in enumerate(box.interactions):
            if interaction:
                flags.append(Flag(numbers[name] + edge, _flag_label(interaction), interaction.key))
        edges = int(top * 1e5) / 1e5, int(bottom * 1e5) / 1e5  # short in JSON
        figures.append(Figure(name, box.label, *edges, colour, box.image, name in structures))
    title = " \u2013 ".join(filter(None, (piece.heading.title, piece.heading.composer)))
    return Chart(title, figures, [_arrow(relation, numbers) for relation in piece.relations()], flags)


def unpack_chart(text: str) -> Chart:
    """Raises ValueError or TypeError if the text is not a packed chart."""
    title, *tables = json.loads(text)
    figures, arrows, flags = (
        [
            kind(*(convert(cell) for convert, cell in zip(kind.__annotations__.values(), row, strict=True)))
            for row in rows
        ]
        for kind, rows in zip((Figure, Arrow, Flag), tables, strict=True)
    )
    points = [point for arrow in arrows for point in arrow[:2]] + [flag.point for flag in flags]
    if not all(-1 <= point < 2 * len(figures) for point in points):
        raise ValueError("a point belongs to no box")
    return Chart(str(title), figures, arrows, flags)


def _flag_label(interaction: Interaction) -> str:
    words = [spell_message(interaction.control) if interaction.control else "", interaction.key]
    return " \u00b7 ".join(filter(None, [*words, interaction.strategy.replace("fermata", "")]))


def _arrow(relation: Relation | Gap, numbers: dict[str, int]) -> Arrow:
    if isinstance(relation, Relation):
        first, second = TIED_EDGES[relation.type]
        return Arrow(numbers[relation.first] + first, numbers[relation.second] + second, relation.type, False)
    least, most = decimal(relation.minimum, SECOND), relation.maximum
    label = f"\u2265 {least} s" if most is None else f"{least}\u2013{decimal(most, SECOND)} s"
    first, second = (numbers[point.box] + point.edge for point in (relation.first, relation.second))
    return Arrow(first, second, label, True)
