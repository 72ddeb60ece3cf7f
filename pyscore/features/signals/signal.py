"""Signals: the latest values of something that changes, alone, side by side or summed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pyscore.scene.arguments import LARGEST_FLOAT, Values
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node, content_of
from pyscore.scene.state import State

if TYPE_CHECKING:
    from pyscore.features.signals.dating import Dating

Row = NDArray[np.float64]
Frames = NDArray[np.intp]  # Frames are counted from the oldest.


class Ring:
    """Keeps the newest `size` values, or under a `dating` one value for each span of dates."""

    def __init__(self, size: int) -> None:
        self.default = 0.0
        self.dating: Dating | None = None
        self.empty(size)

    def empty(self, size: int) -> None:
        self.size = size
        self._slots = np.full(size, np.nan)  # No value can be NaN, so NaN marks an empty slot.
        self._count = size if self.dating else 0
        self._latest: float | None = None

    @property
    def has_values(self) -> bool:
        return self._latest is not None

    @property
    def latest(self) -> float:
        return self.default if self._latest is None else self._latest

    @property
    def scrolled(self) -> int:
        """How many values have fallen out."""
        return max(self._count - self.size, 0)

    def append(self, values: Sequence[float]) -> None:
        count = len(values)
        if count == 1:
            self._slots[self._count % self.size] = values[0]
        else:
            kept = min(count, self.size)
            end = self._count + count
            self._slots[np.arange(end - kept, end) % self.size] = values[-kept:]
        self._count += count
        self._latest = values[-1]

    def spread(self, values: Sequence[float], slots: range) -> None:
        """Write evenly over `slots`, so that the last value is in the last slot."""
        if len(values) == 1 and len(slots) == 1:
            self._slots[slots[0]] = values[0]
        elif slots:
            chosen = (np.arange(1, len(slots) + 1) * len(values) - 1) // len(slots)
            self._slots[np.arange(slots.start, slots.stop, slots.step)] = np.asarray(values)[chosen]
        self._latest = values[-1]

    @property
    def is_laid_out(self) -> bool:
        """Whether the values have places of their own, as a dating gives them, and are not just in order."""
        return bool(self.dating or (self._count >= self.size and np.isnan(self._slots).any()))

    def runs(self) -> list[tuple[int, list[float]]]:
        """Each stretch that has values, with its first frame."""
        row = self._held(np.arange(self.size))
        edges = np.flatnonzero(np.diff(np.isnan(row), prepend=True, append=True)).tolist()
        return [(first, row[first:end].tolist()) for first, end in zip(edges[::2], edges[1::2], strict=True)]

    def place(self, first: int, values: Sequence[float]) -> None:
        if self.scrolled:
            self._slots = np.roll(self._slots, -self.scrolled)
        self._count = self.size
        if values:
            self.spread(values, range(first, first + len(values)))

    def at(self, frames: Frames) -> Row:
        """The values at these frames. Beside a longer signal, the ring repeats."""
        row = self._held(frames)
        row[np.isnan(row)] = self.default
        return row

    def unplayed(self, frames: Frames) -> NDArray[np.bool_]:
        """Which frames stand for dates that have had no value."""
        return np.isnan(self._held(frames)) & (self._count >= self.size)

    def values(self) -> list[float]:
        count = min(self._count, self.size) if self.has_values else 0
        found: list[float] = self.at(np.arange(count)).tolist()
        return found

    def _held(self, frames: Frames) -> Row:
        return self._slots[(frames + self.scrolled) % self.size]


@dataclass(eq=False)
class Constant:
    """A number among the parts of a parallel signal. A value sent to that part replaces the number."""

    latest: float

    @property
    def default(self) -> float:
        return self.latest

    def at(self, frames: Frames) -> Row:
        return np.full(len(frames), self.latest)


Source = Ring | Constant


@dataclass(frozen=True, eq=False)
class Sum:
    """Every formula is reduced to one sum, so a formula of formulas costs no more than its sources."""

    offset: float
    factors: Mapping[Source, float]

    @property
    def latest(self) -> float:
        return self._total(source.latest for source in self.factors)

    @property
    def default(self) -> float:
        return self._total(source.default for source in self.factors)

    def at(self, frames: Frames) -> Row:
        row = np.full(len(frames), self.offset)
        for source, factor in self.factors.items():
            row += factor * source.at(frames)
        return row.clip(-LARGEST_FLOAT, LARGEST_FLOAT)

    def _total(self, values: Iterable[float]) -> float:
        terms = (factor * value for factor, value in zip(self.factors.values(), values, strict=True))
        return min(max(self.offset + sum(terms), -LARGEST_FLOAT), LARGEST_FLOAT)


Part = Source | Sum


@dataclass(frozen=True, eq=False)
class Signal:
    """A simple signal has one ring. A parallel one shares the parts of others, and has constants and sums."""

    parts: Sequence[Part]
    composition: Sequence[str | Constant] = ()  # A parallel signal keeps the arguments of its `set`.

    @cached_property
    def sources(self) -> frozenset[Source]:
        return frozenset(
            source for part in self.parts for source in (part.factors if isinstance(part, Sum) else [part])
        )

    @cached_property
    def rings(self) -> list[Ring]:
        """All the signal's rings, including the rings in its sums."""
        return [source for source in self.sources if isinstance(source, Ring)]

    @property
    def size(self) -> int:
        return max((ring.size for ring in self.rings), default=1)

    @property
    def written(self) -> Values:
        return tuple(each if isinstance(each, str) else each.latest for each in self.composition)


def parts_named(signals: Mapping[str, Signal], text: str) -> Sequence[Part]:
    """All the parts of `name`, or one of them for `name/N`."""
    name, slash, index = text.partition("/")
    parts = signals[name].parts if name in signals else []
    if slash:
        parts = [part for number, part in enumerate(parts) if str(number) == index]
    if parts:
        return parts
    hint = ""
    if name in signals:
        hint = f"; {name} has no part {index}, and to divide, put blanks around the /"
    elif "-" in name and name.partition("-")[0] in signals:
        hint = "; to subtract, put blanks around the -"
    raise BadParameters(f"there is no signal {text}{hint}")


signals_of: State[Node, dict[str, Signal]] = State(lambda _: {})  # A container's signals, by name.
graphs_of: State[Node, set[Node]] = State(lambda _: set())  # The children that draw those signals.
signal_name_of = content_of(str)  # A graph's content is its signal's name.
