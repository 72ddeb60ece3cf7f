"""The constraints between control points. Each constraint reduces to a few minimum distances."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from pyscore.boxes.model import END, ORIGIN, START, TOP, Extras, PieceError, Point
from pyscore.boxes.units import LEAST_GAP, in_seconds

# The order of the four points, in capitals for the second box.
_ORDERS = {
    "before": "e<S",
    "meets": "e=S",
    "overlaps": "s<S<e<E",
    "starts": "s=S e<E",
    "during": "S<s e<E",
    "finishes": "S<s e=E",
    "equals": "s=S e=E",
}
_INVERSES = {
    "after": "before",
    "met-by": "meets",
    "overlapped-by": "overlaps",
    "started-by": "starts",
    "contains": "during",
    "finished-by": "finishes",
}
_ORDERS |= {inverse: _ORDERS[name].swapcase() for inverse, name in _INVERSES.items()}
_STEPS = {name: re.findall(r"(?=(\w)([<=])(\w))", order) for name, order in _ORDERS.items()}
# An edge of the first box and one of the second that each relation ties together.
TIED_EDGES = {
    name: [START if letter in "sS" else END for letter in sorted(order[0:3:2], key=str.isupper)]
    for name, order in _ORDERS.items()
}
ALLEN = tuple(_ORDERS)
_SPELLINGS = {name.replace("-", ""): name for name in ALLEN} | {"equal": "equals"}


class Bound(NamedTuple):
    """`later` comes at least `least` after `earlier`. A maximum is a reversed bound, with `least` negated."""

    earlier: Point
    later: Point
    least: int
    is_maximum: bool = False


def _between(first: Point, second: Point, minimum: int, maximum: int | None) -> Iterator[Bound]:
    yield Bound(first, second, minimum)
    if maximum is not None:
        yield Bound(second, first, -maximum, is_maximum=True)


@dataclass(frozen=True, slots=True)
class Relation:
    first: str
    type: str
    second: str
    extras: Extras = field(default=Extras(), compare=False)

    def __str__(self) -> str:
        return f"{self.first} {self.type} {self.second}"

    def bounds(self) -> Iterator[Bound]:
        for left, sign, right in _STEPS[self.type]:
            limits = (LEAST_GAP, None) if sign == "<" else (0, 0)
            yield from _between(self._point(left), self._point(right), *limits)

    def _point(self, letter: str) -> Point:
        return Point(self.first if letter.islower() else self.second, START if letter in "sS" else END)


@dataclass(frozen=True, slots=True)
class Gap:
    first: Point
    second: Point
    minimum: int = 0
    maximum: int | None = None
    extras: Extras = field(default=Extras(), compare=False)

    def __post_init__(self) -> None:
        if self.minimum < 0 or (self.maximum is not None and self.maximum < self.minimum):
            raise PieceError("a gap's minimum runs from 0 up to its maximum")
        if self.first == self.second:
            raise PieceError("a gap lies between two different points")

    def __str__(self) -> str:
        least = in_seconds(self.minimum)
        length = f"{least} or more" if self.maximum is None else f"{least} to {in_seconds(self.maximum)}"
        return f"the gap of {length} from {self.first} to {self.second}"

    def bounds(self) -> Iterator[Bound]:
        return _between(self.first, self.second, self.minimum, self.maximum)


@dataclass(frozen=True, slots=True)
class Payback:
    first: Point
    second: Point

    def __str__(self) -> str:
        return f"the rubato from {self.first} to {self.second}"

    def bounds(self) -> Iterator[Bound]:
        yield Bound(self.first, self.second, LEAST_GAP)


@dataclass(frozen=True, slots=True)
class Nesting:
    box: str
    structure: str

    def __str__(self) -> str:
        return (
            f"{self.box} lies in {self.structure}" if self.structure else f"{self.box} starts at 0 or later"
        )

    def bounds(self) -> Iterator[Bound]:
        if self.structure == TOP:
            yield Bound(ORIGIN, Point(self.box, START), 0)
        else:
            yield Bound(Point(self.structure, START), Point(self.box, START), 0)
            yield Bound(Point(self.box, END), Point(self.structure, END), 0)


@dataclass(frozen=True, slots=True)
class Length:
    box: str

    def __str__(self) -> str:
        return f"{self.box} lasts {in_seconds(LEAST_GAP)} or more"

    def bounds(self) -> Iterator[Bound]:
        yield Bound(Point(self.box, START), Point(self.box, END), LEAST_GAP)


Constraint: TypeAlias = Relation | Gap | Payback | Nesting | Length


def relation_type(spelling: str) -> str:
    """`metBy` and `met_by` are `met-by`."""
    if name := _SPELLINGS.get(re.sub(r"[\s_-]", "", spelling.lower())):
        return name
    raise PieceError(f"'{spelling}' is no relation; the relations are {', '.join(ALLEN)}")


def relation_between(first: tuple[int, int], second: tuple[int, int]) -> str:
    """The name of the Allen relation that holds between two intervals."""
    dates = dict(zip("seSE", (*first, *second), strict=True))
    return next(
        name
        for name, steps in _STEPS.items()
        if all(dates[a] < dates[b] if sign == "<" else dates[a] == dates[b] for a, sign, b in steps)
    )
