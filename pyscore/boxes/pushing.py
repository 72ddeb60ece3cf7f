"""How far a point can move, and which other points it pushes.

The dates never leave a negative slack in a bound, so both searches are Dijkstra's. Points are queued by
level, since in rigid music most points share one level.
"""

from collections.abc import Collection, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from pyscore.boxes.constraints import Constraint
from pyscore.boxes.network import Body, Vertex


class _Levels(dict[int, list[Vertex]]):
    def __init__(self) -> None:
        self._order: list[int] = []

    def __missing__(self, level: int) -> list[Vertex]:
        heappush(self._order, level)
        return self.setdefault(level, [])

    def lowest_first(self) -> Iterator[tuple[int, list[Vertex]]]:
        """The caller may add to a level while iterating over it."""
        while self._order:
            yield (level := heappop(self._order)), self[level]


class Room(NamedTuple):
    """The moved points can go as far as `amount`. So can any other point, unless `limits` gives less."""

    amount: int
    limits: dict[Vertex, int]
    obstacle: Vertex | None  # the fixed point that stops the move short
    reasons: list[Constraint]  # the constraints between the moved points and the obstacle


def room_for(moved: Collection[Vertex], fixed: Collection[Vertex], direction: int, wanted: int) -> Room:
    limits, stops, levels = dict.fromkeys(fixed, 0), dict[Vertex, tuple[Vertex, Constraint]](), _Levels()
    levels[0].extend(fixed)
    for limit, vertices in levels.lowest_first() if wanted else ():
        for vertex in vertices:
            if limits[vertex] != limit:
                continue
            if vertex in moved:
                reasons = []
                while vertex in stops:
                    vertex, reason = stops[vertex]
                    reasons.append(reason)
                return Room(limit, limits, vertex, reasons)
            reach = limit + direction * vertex.date
            for other, least, _, reason in vertex.links[-direction].values():
                further = reach - direction * other.date - least
                if further < wanted and (other not in limits or further < limits[other]):
                    limits[other], stops[other] = further, (vertex, reason)
                    levels[further].append(other)
    return Room(wanted, limits, None, [])


def push_freely(
    vertex: Vertex, body: Body, direction: int, amount: int, fixed: Collection[Vertex], whole: bool
) -> dict[Vertex, int] | None:
    """None if a fixed point is in the way. Unlike `room_for`, this visits only the points that move."""
    shifts = push(vertex, body, direction, Room(amount, {}, None, []), whole=whole)
    return None if any(each in shifts for each in fixed) else shifts


def push(vertex: Vertex, body: Body, direction: int, room: Room, *, whole: bool) -> dict[Vertex, int]:
    """How far each point moves when `vertex` moves by `room.amount`, alone or with its `whole` box."""
    shifts, limits, levels = {vertex: room.amount}, room.limits, _Levels()
    levels[-room.amount].append(vertex)
    carried = {body: 0 if whole else room.amount}
    pending = [(body, room.amount)]
    for negated, vertices in levels.lowest_first():
        for vertex in vertices:
            if shifts[vertex] != -negated:
                continue
            reach = direction * vertex.date - negated
            for other, least, box, _ in vertex.links[direction].values():
                shift = reach + least - direction * other.date
                if shift > 0:
                    if other not in shifts or shift > shifts[other]:
                        shifts[other] = shift
                        levels[-shift].append(other)
                    if box and (box not in carried or shift > carried[box]):
                        pending.append((box, shift))
            while pending:
                box, shift = pending.pop()
                ends = box.start, box.end
                for end in ends:
                    if end in limits and limits[end] < shift:
                        shift = limits[end]
                if shift > carried.get(box, 0):
                    carried[box] = shift
                    if box.children:
                        pending += [(child, shift) for child in box.children.values()]
                    for end in ends:
                        if end not in shifts or shift > shifts[end]:
                            shifts[end] = shift
                            levels[-shift].append(end)
    return shifts
