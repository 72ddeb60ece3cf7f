"""On a master that stands still, a slave within one cell moves evenly across the window."""

from dataclasses import dataclass

from pyscore.layout.matrix import Matrix
from pyscore.scene import Link


@dataclass(slots=True, eq=False)
class Stand:
    """A master's place and clock. It stays the same object for as long as those and its pose do."""

    matrix: Matrix
    anchor: tuple[float, float, float]


@dataclass(slots=True)
class Glide:
    """A slave's matrix at the instant `since`. It holds from then until `until`, with e and f moving on."""

    stand: Stand
    anchor: tuple[float, float, float]  # the slave's
    link: Link
    since: float
    until: float
    a: float
    b: float
    c: float
    d: float
    e: float
    f: float
    across: float  # pixels a second
    down: float
