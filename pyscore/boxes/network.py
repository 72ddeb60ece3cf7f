"""Control points with their dates, the bounds between them, and how a move spreads through those."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from pyscore.boxes.constraints import Bound, Constraint, Nesting
from pyscore.boxes.model import ORIGIN, TOP, Point

LATER, EARLIER = 1, -1


class Link(NamedTuple):
    """A bound as seen from one of its ends. If it `carries`, a push takes the other's whole box along."""

    other: Point
    least: int
    carries: bool
    reason: Constraint


class Body:
    """A box as a thing that keeps its shape when it is pushed, for as long as there is room."""

    __slots__ = ("children", "parent", "points")

    def __init__(self, points: Sequence[Point], parent: str) -> None:
        self.points, self.parent = points, parent
        self.children: set[str] = set()


class Room(NamedTuple):
    """How far points can go before they would push one that is fixed. Those left out can go far enough."""

    distances: dict[Point, int]
    stops: dict[Point, tuple[Point, Constraint]]  # the next step towards the fixed one

    def obstacle(self, point: Point) -> tuple[Point, list[Constraint]]:
        reasons = []
        while point in self.stops:
            point, reason = self.stops[point]
            reasons.append(reason)
        return point, reasons


class Network:
    """Every bound that is linked holds. So a search by slack, which is never below 0, is Dijkstra's."""

    def __init__(self) -> None:
        self.dates: dict[Point, int] = {ORIGIN: 0}  # from the start of the piece
        self.bodies = {TOP: Body((), TOP)}
        self._links: dict[int, dict[Point, dict[tuple[Bound, Constraint], Link]]] = {
            direction: {ORIGIN: {}} for direction in (LATER, EARLIER)
        }

    def add_box(self, box: str, parent: str, dates: dict[Point, int]) -> None:
        self.dates |= dates
        self.bodies[box] = Body(tuple(dates), parent)
        self.bodies[parent].children.add(box)
        for links in self._links.values():
            links.update({point: {} for point in dates})

    def remove_box(self, box: str) -> None:
        body = self.bodies.pop(box)
        self.bodies[body.parent].children.remove(box)
        for point in body.points:
            del self.dates[point], self._links[LATER][point], self._links[EARLIER][point]

    def link(self, bound: Bound, reason: Constraint) -> None:
        for direction, here, there in _both_ways(bound):
            carries = self.carries(here.box, there.box, reason)
            self._links[direction][here][bound, reason] = Link(there, bound.least, carries, reason)

    def unlink(self, bound: Bound, reason: Constraint) -> None:
        for direction, here, _ in _both_ways(bound):
            del self._links[direction][here][bound, reason]

    def bounds(self) -> Iterator[tuple[Bound, Constraint]]:
        for links in self._links[LATER].values():
            yield from links

    def constraints_on(self, box: str) -> dict[Constraint, None]:
        sides = (links[point] for links in self._links.values() for point in self.bodies[box].points)
        return {reason: None for side in sides for _, reason in side}

    def carries(self, pusher: str, pushed: str, reason: Constraint) -> bool:
        """A box that is pushed from inside grows, and does not move."""
        if isinstance(reason, Nesting):
            return pushed == reason.box
        if not self.bodies[pushed].children:
            return pusher != pushed
        while pusher not in (pushed, TOP):
            pusher = self.bodies[pusher].parent
        return pusher != pushed

    def room(self, fixed: Iterable[Point], direction: int, wanted: int) -> Room:
        dates, links = self.dates, self._links[-direction]
        room = Room(dict.fromkeys(fixed, 0), {})
        distances, pending = room.distances, sorted((0, point) for point in room.distances)
        while pending:
            distance, point = heappop(pending)
            if distance > distances[point]:
                continue
            date = dates[point]
            for other, least, _, reason in links[point].values():
                further = distance + direction * (date - dates[other]) - least
                if further < distances.get(other, wanted):
                    distances[other], room.stops[other] = further, (point, reason)
                    heappush(pending, (further, other))
        return room

    def pushed(
        self, point: Point, direction: int, amount: int, room: Room, *, whole: bool
    ) -> dict[Point, int]:
        """The new dates, if `point` goes that far, alone or with its `whole` box. It must have the room."""
        dates, links, bodies, limits = self.dates, self._links[direction], self.bodies, room.distances
        shifts: dict[Point, int] = {}
        carried = {} if whole else {point.box: amount}
        pending: list[tuple[int, Point]] = []

        def carry(box: str, shift: int) -> None:
            boxes = [(box, shift)]
            while boxes:
                box, shift = boxes.pop()
                body = bodies[box]
                for own in body.points:
                    shift = min(shift, limits.get(own, shift))
                if shift > carried.get(box, 0):
                    carried[box] = shift
                    boxes += [(child, shift) for child in body.children]
                    for own in body.points:
                        if shift > shifts.get(own, 0):
                            shifts[own] = shift
                            heappush(pending, (-shift, own))

        if whole:
            carry(point.box, amount)
        shifts[point] = amount
        heappush(pending, (-amount, point))
        while pending:
            negated, point = heappop(pending)
            if -negated < shifts[point]:
                continue
            date = dates[point]
            for other, least, carries, _ in links[point].values():
                shift = least - negated - direction * (dates[other] - date)
                if shift > shifts.get(other, 0):
                    shifts[other] = shift
                    heappush(pending, (-shift, other))
                if carries and shift > carried.get(other.box, 0):
                    carry(other.box, shift)
        return {point: dates[point] + direction * shift for point, shift in shifts.items() if shift}


def _both_ways(bound: Bound) -> tuple[tuple[int, Point, Point], ...]:
    return (LATER, bound.earlier, bound.later), (EARLIER, bound.later, bound.earlier)
