"""Signals: the latest values of something that changes, alone or side by side."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from pyscore.scene.arguments import Values


@dataclass(eq=False)
class Ring:
    """Keeps the newest `size` values. `default` stands for those that have not come."""

    values: deque[float]
    default: float = 0.0

    @property
    def size(self) -> int:
        return self.values.maxlen or 0

    def latest(self, count: int) -> list[float]:
        held = list(self.values)[-count:]
        return [self.default] * (count - len(held)) + held


@dataclass(eq=False)
class Signal:
    """A simple signal has one part. A parallel one shares the rings of others, and has constants."""

    parts: Sequence[Ring | float]
    composition: Values = ()  # the arguments of its `set`, if it is parallel

    @property
    def rings(self) -> list[Ring]:
        return [part for part in self.parts if isinstance(part, Ring)]

    @property
    def size(self) -> int:
        return max((ring.size for ring in self.rings), default=1)
