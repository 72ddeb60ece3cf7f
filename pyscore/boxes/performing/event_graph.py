"""A piece as events in order: the transitions of Iscore's Petri net, whose places are the arcs here.

Points that must fall together are one event. Between events, the minimums then form no cycle.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import attrgetter

from pyscore.boxes.constraints import Bound, Nesting
from pyscore.boxes.model import END, ORIGIN, START, TOP, Interaction, Point
from pyscore.boxes.piece import Piece


class Event:
    __slots__ = ("arcs", "date", "followers", "interactions", "leaders", "number", "points", "predecessors")

    def __init__(self, points: Sequence[Point]) -> None:
        self.points, self.number, self.date = points, 0, 0
        self.interactions: dict[Point, Interaction] = {}
        self.arcs: dict[Event, int] = {}  # the least time since each event; a maximum is a negative arc back
        self.predecessors: dict[Event, None] = {}  # this event waits for all of them
        self.followers: list[Event] = []
        self.leaders: dict[Event, None] = {}  # the predecessors that this event follows at the written gap


class EventGraph:
    """`events` are in order of date, and each comes after its predecessors. The first is the origin."""

    def __init__(self, piece: Piece) -> None:
        boxes = list(piece.walk())
        self._places = {TOP: -1} | {box.id: place for place, box in enumerate(boxes)}
        self._last_inside = dict(self._places)
        for box in reversed(boxes):
            self._last_inside[box.parent] = max(self._last_inside[box.parent], self._last_inside[box.id])
        bounds = list(piece.network.bounds())
        points = [ORIGIN, *(point for box in boxes for point in box.points)]
        groups = _simultaneous(points, (bound for bound, _ in bounds))
        self.events = list(map(Event, groups))
        self.redate(piece)
        self.event_of = {point: event for event in self.events for point in event.points}
        for box in boxes:
            for edge, interaction in enumerate(box.interactions):
                if interaction:
                    self.event_of[point := Point(box.id, edge)].interactions[point] = interaction
        arriving: defaultdict[Event, list[tuple[Point, bool]]] = defaultdict(list)
        for (earlier, later, least, is_maximum), reason in bounds:
            source, event = self.event_of[earlier], self.event_of[later]
            if source is not event:
                event.arcs[source] = max(least, event.arcs.get(source, least))
                if not is_maximum:
                    event.predecessors[source] = None
                    arriving[event].append((earlier, earlier.edge == START and type(reason) is Nesting))
        for event in self.events:
            event.leaders = dict.fromkeys(self._leaders(arriving[event]))
            for predecessor in event.predecessors:
                predecessor.followers.append(event)

    def redate(self, piece: Piece) -> None:
        """Updates the graph after an edit that only moved boxes. A running performance becomes invalid."""
        for event in self.events:
            event.date = piece.dates[event.points[0]]
        self.events.sort(key=attrgetter("date"))
        for number, event in enumerate(self.events):
            event.number = number

    def in_playing_order(self, points: Iterable[Point]) -> list[Point]:
        """Within one instant, ends come before starts, and a structure goes around its children."""

        def rank(point: Point) -> tuple[int, ...]:
            place = self._places[point.box]
            return (0, self._last_inside[point.box], -place) if point.edge == END else (1, place)

        return sorted((point for point in points if point != ORIGIN), key=rank)

    def _leaders(self, sources: Sequence[tuple[Point, bool]]) -> Iterator[Event]:
        """A box is timed from its structure's start, unless the box follows another box in that structure."""
        places = [self._places[point.box] for point, _ in sources]
        for point, is_structure in sources:
            first, last = self._places[point.box], self._last_inside[point.box]
            if not (is_structure and any(first < place <= last for place in places)):
                yield self.event_of[point]


def _simultaneous(points: Sequence[Point], bounds: Iterable[Bound]) -> list[list[Point]]:
    """Groups the points that must coincide, earlier groups first, by Kosaraju's algorithm."""
    forwards: defaultdict[Point, list[Point]] = defaultdict(list)
    backwards: defaultdict[Point, list[Point]] = defaultdict(list)
    for earlier, later, least, _ in bounds:
        if not least:
            forwards[earlier].append(later)
            backwards[later].append(earlier)
    seen: set[Point] = set()
    finished = [each for point in reversed(points) for each in _reached(point, forwards, seen)]
    seen.clear()
    return [list(_reached(point, backwards, seen)) for point in reversed(finished) if point not in seen]


def _reached(root: Point, arcs: Mapping[Point, Sequence[Point]], seen: set[Point]) -> Iterator[Point]:
    """The unseen points that `root` leads to, in depth-first postorder."""
    pending = [(root, False)]
    while pending:
        point, is_finished = pending.pop()
        if is_finished:
            yield point
        elif point not in seen:
            seen.add(point)
            pending.append((point, True))
            pending += [(other, False) for other in arcs.get(point, ()) if other not in seen]
