"""The state of one timeline object."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

import numpy as np

from pyscore.boxes.model import PieceError, Point
from pyscore.boxes.performing.event_graph import EventGraph
from pyscore.boxes.piece import Piece
from pyscore.boxes.units import LATEST, SECOND
from pyscore.scene.arguments import to_float
from pyscore.scene.call import Call, Method
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.node import Node, content_of
from pyscore.scene.ports import Image
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.script import Argument, Location
from pyscore.timing import exact

if TYPE_CHECKING:
    from pyscore.features.timelines.player import Player

Value = TypeVar("Value")


class Drag(NamedTuple):
    box: str
    part: str
    edit: object  # The drag's last step made this edit, or none.


class _Derived(Generic[Value]):
    """A value that is worked out on demand, and again only after its `version` has changed."""

    def __init__(self, derive: Callable[[], Value], version: Callable[[], object]) -> None:
        self._derive, self._version = derive, version
        self._kept: tuple[object, Value] | None = None

    def __call__(self) -> Value:
        if not self._kept or self._kept[0] != self._version():
            self._kept = self._version(), self._derive()
        return self._kept[1]


@dataclass(eq=False)
class Timeline:
    piece: Piece
    written: str = ""  # `set` gave the file this name.
    path: Path | None = None
    has_faults: bool = False  # A file with faults holds more than was read.
    places: dict[str, Location] = field(default_factory=dict)
    skins: dict[str, Image | str] = field(default_factory=dict)  # Each name has a picture or an SVG.
    drag: Drag | None = None
    player: Player = field(init=False)

    def __post_init__(self) -> None:
        piece = self.piece

        def revision() -> int:
            return piece.revision

        self.controls = _Derived(piece.controls, revision)
        self.graph = _Derived(lambda: EventGraph(piece), revision)
        # Displays know the control points by these numbers.
        self.numbers = _Derived(self._number_points, revision)
        self.dates = _Derived(
            lambda: np.array([piece.dates[point] for point in self.numbers()], float),
            lambda: (piece.revision, piece.moves),
        )
        self.events = _Derived(self._number_events, lambda: (piece.revision, self.player.performance))

    def _number_points(self) -> dict[Point, int]:
        return dict(zip((point for box in self.piece.walk() for point in box.points), count()))

    def _number_events(self) -> np.ndarray:
        """A box that is newer than the performance goes with the origin."""
        events = self.player.performance.graph.event_of if self.player.performance else {}
        return np.array([events[point].number if point in events else 0 for point in self.numbers()], int)


timeline_of = content_of(Timeline)
timelines_of: State[Score, dict[Node, Timeline]] = State(lambda _: {})


def announce(call: Call, text: str) -> None:
    call.node.put("notice", (text, float(call.score.now)))


def refusing(method: Method) -> Method:
    """An edit that the piece refuses is an error, and also shows on the displays."""

    def guarded(call: Call) -> None:
        try:
            method(call)
        except PieceError as error:
            announce(call, str(error))
            raise Refusal(f"{call.node.address}: {error}") from None

    return guarded


def confine(call: Call) -> None:
    """Another machine may write a box's messages, which then have no more rights than that machine."""
    player = timeline_of(call.node).player
    if call.origin.confined:
        player.call = replace(player.call, origin=replace(player.call.origin, confined=True))


def to_nanoseconds(seconds: Argument) -> int:
    """Seconds are rounded to the microsecond, so that 0.1 + 0.2 is 0.3."""
    nanoseconds = round(exact(to_float(seconds)) * 1_000_000) * 1000
    if abs(nanoseconds) > LATEST:
        raise BadParameters(f"a piece ends within {LATEST // SECOND} s")
    return nanoseconds


def to_seconds(nanoseconds: int) -> float:
    return nanoseconds / SECOND
