"""The vertical place of each box in a drawing. It has no musical meaning."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from pyscore.boxes.model import TOP, Box
from pyscore.boxes.piece import Piece

_MOST_LANES = 8
_USUAL_HEIGHT = 12.0
_LANE_MARGIN = 0.14
_TITLE_SHARE, _TALLEST_TITLE = 0.25, 0.04  # shares of a structure's height, and of the picture's


class Row(NamedTuple):
    """`top` and `bottom` are shares of the whole picture, and `unit` is the share that a `posy` of 1 has."""

    top: float
    bottom: float
    posy: float
    height: float
    unit: float


def rows_of(piece: Piece) -> dict[str, Row]:
    """Rows come in the order of `walk`. A box with no `posy` takes the next lane, taller for a structure."""
    boxes = list(piece.walk())
    families: dict[str, list[Box]] = {}
    for box in boxes:
        families.setdefault(box.parent, []).append(box)
    weights: dict[str, float] = {}
    for box in reversed(boxes):
        weights[box.id] = sum(_lanes(families[box.id], weights)) + 0.4 if box.id in families else 1
    rows: dict[str, Row] = {}
    for structure in (TOP, *(box.id for box in boxes)):
        if structure in families:
            top, bottom = rows[structure][:2] if structure else (0.0, 1.0)
            title = min((bottom - top) * _TITLE_SHARE, _TALLEST_TITLE) if structure else 0.0
            rows |= _place(families[structure], weights, top + title, bottom - title / 5)
    return {box.id: rows[box.id] for box in boxes}


def _lanes(family: Sequence[Box], weights: dict[str, float]) -> list[float]:
    return [
        max(weights[box.id] for box in family[lane::_MOST_LANES])
        for lane in range(min(len(family), _MOST_LANES))
    ]


def _place(family: Sequence[Box], weights: dict[str, float], top: float, bottom: float) -> dict[str, Row]:
    lanes = _lanes(family, weights)
    share = 100 / max(sum(lanes), 1 if family[0].parent else 4)
    spots, tops = [], list(accumulate(lanes, initial=_LANE_MARGIN))
    for index, box in enumerate(family):
        lane = index % _MOST_LANES
        posy = 100 - share * tops[lane] if box.posy is None else box.posy
        height = share * (lanes[lane] - 2 * _LANE_MARGIN) if box.posy is None else _USUAL_HEIGHT
        spots.append((posy, abs(box.height or height)))
    highest = max(100, *(posy for posy, _ in spots))
    unit = (bottom - top) / (highest - min(0, *(posy - height for posy, height in spots)))
    return {
        box.id: Row(top + (highest - posy) * unit, top + (highest - posy + height) * unit, posy, height, unit)
        for box, (posy, height) in zip(family, spots, strict=True)
    }
