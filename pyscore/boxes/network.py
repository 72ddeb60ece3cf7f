"""Control points with their dates, and the bounds between them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from pyscore.boxes.constraints import Bound, Constraint, Nesting
from pyscore.boxes.model import ORIGIN, TOP, Point

LATER, EARLIER = 1, -1

# A bound seen from one end: the other end, the least time, the box that a push moves whole, the reason.
Link = tuple["Vertex", int, "Body | None", Constraint]


class Vertex:
    __slots__ = ("date", "links", "point", "twin")

    def __init__(self, point: Point, date: int) -> None:
        self.point, self.date = point, date
        self.twin = self  # the other end of its box
        self.links: dict[int, dict[tuple[Bound, Constraint], Link]] = {LATER: {}, EARLIER: {}}


class Body:
    """A box as a rigid body: a push moves the box whole, for as long as there is room."""

    __slots__ = ("children", "end", "parent", "start")

    def __init__(self, start: Vertex, end: Vertex, parent: Body | None) -> None:
        self.start, self.end, self.parent = start, end, parent
        self.children: dict[str, Body] = {}


class Network:
    """The dates always satisfy every linked bound. `dates` count from the start of the piece."""

    def __init__(self) -> None:
        self.origin = Vertex(ORIGIN, 0)
        self.vertices = {ORIGIN: self.origin}
        self.dates = {ORIGIN: 0}
        self.bodies = {TOP: Body(self.origin, self.origin, None)}

    def add_box(self, box: str, parent: str, dates: Mapping[Point, int]) -> None:
        start, end = (Vertex(*pair) for pair in dates.items())
        start.twin, end.twin = end, start
        self.vertices |= {start.point: start, end.point: end}
        self.dates |= dates
        self.bodies[box] = self.bodies[parent].children[box] = Body(start, end, self.bodies[parent])

    def remove_box(self, box: str) -> None:
        body = self.bodies.pop(box)
        assert body.parent
        del body.parent.children[box]
        for vertex in (body.start, body.end):
            del self.vertices[vertex.point], self.dates[vertex.point]

    def put_dates(self, dates: Mapping[Point, int]) -> dict[Point, int]:
        """Returns the former dates of these points."""
        former, vertices = {}, self.vertices
        for point, date in dates.items():
            vertex = vertices[point]
            former[point], vertex.date = vertex.date, date
        self.dates.update(dates)
        return former

    def link(self, bound: Bound, reason: Constraint) -> None:
        for direction, here, there in _both_ways(bound):
            link = self.vertices[there], bound.least, self.carried(here.box, there.box, reason), reason
            self.vertices[here].links[direction][bound, reason] = link

    def unlink(self, bound: Bound, reason: Constraint) -> None:
        for direction, here, _ in _both_ways(bound):
            del self.vertices[here].links[direction][bound, reason]

    def bounds(self) -> Iterator[tuple[Bound, Constraint]]:
        for vertex in self.vertices.values():
            yield from vertex.links[LATER]

    def constraints_on(self, box: str) -> dict[Constraint, None]:
        body = self.bodies[box]
        sides = (side for vertex in (body.start, body.end) for side in vertex.links.values())
        return {reason: None for side in sides for _, reason in side}

    def carried(self, pusher: str, pushed: str, reason: Constraint) -> Body | None:
        """The box that a push moves whole. None for a structure pushed from inside, which grows instead."""
        body = self.bodies[pushed]
        if isinstance(reason, Nesting):
            return body if pushed == reason.box else None
        holder: Body | None = self.bodies[pusher]
        while body.children and holder and holder is not body:
            holder = holder.parent
        return None if holder is body else body


def _both_ways(bound: Bound) -> tuple[tuple[int, Point, Point], ...]:
    return (LATER, bound.earlier, bound.later), (EARLIER, bound.later, bound.earlier)
