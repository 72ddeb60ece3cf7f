"""Changes of date that keep every bound, and move the other boxes as little as they can.

The dates never leave a negative slack in a bound, so both searches are Dijkstra's. Points are queued by
level, since in rigid music most points share one level.
"""

from collections.abc import Collection, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from pyscore.boxes.constraints import Bound, Constraint, Length, Nesting
from pyscore.boxes.model import END, START, PieceError, Point
from pyscore.boxes.network import EARLIER, LATER, Body, Vertex
from pyscore.boxes.piece import Piece
from pyscore.boxes.units import LATEST, LEAST_GAP, in_seconds

_MOST_NAMED = 12


class Contradiction(PieceError):
    def __init__(self, wish: object, reasons: Sequence[Constraint]) -> None:
        # Minimum lengths are obvious, so they are named only if there is no other reason.
        self.reasons = (
            list(dict.fromkeys(each for each in reasons if not isinstance(each, Length))) or reasons
        )
        names = list(map(str, self.reasons))
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 2 : -1] = [f"{len(names) - _MOST_NAMED + 1} more"]
        super().__init__(f"{wish} contradicts {', '.join(names) or 'itself'}")


def move(piece: Piece, box: str, start: int, *, clamp: bool = False) -> None:
    """Moves the box to `start` in its structure. With `clamp`, an obstacle stops the box without an error."""
    wish = f"moving {box} to {in_seconds(start)}"
    _shift(piece, Point(box, START), start - piece.start(box), wish, whole=True, clamp=clamp)


def resize(piece: Piece, box: str, duration: int, edge: int = END, *, clamp: bool = False) -> None:
    """Moves the given edge of the box, and keeps the other edge in place."""
    change = (max(duration, LEAST_GAP) if clamp else duration) - piece.duration(piece.box(box).id)
    wish = f"a duration of {in_seconds(duration)} for {box}"
    _shift(piece, Point(box, edge), change if edge == END else -change, wish, whole=False, clamp=clamp)


def hold(piece: Piece, constraint: Constraint, yielding: str) -> None:
    """Adds the constraint, and moves boxes to satisfy it. `yielding` moves, unless that distorts more."""
    for bound in constraint.bounds():
        if _shortfall(piece, bound) > 0:
            direction = LATER if bound.later.box == yielding else EARLIER
            if bound.earlier.box == bound.later.box:
                direction = LATER if bound.later.edge == END else EARLIER
            _satisfy_cheapest(piece, bound, constraint, direction)
        piece.link(bound, constraint)


def release(piece: Piece, constraint: Constraint) -> None:
    for bound in constraint.bounds():
        piece.unlink(bound, constraint)


def _shift(piece: Piece, point: Point, change: int, wish: str, *, whole: bool, clamp: bool) -> None:
    network, direction = piece.network, LATER if change > 0 else EARLIER
    vertex = network.vertices[point]
    moved, fixed = ((vertex, vertex.twin), ()) if whole else ((vertex,), (vertex.twin,))
    body = network.bodies[point.box]
    if change and (
        shifts := push_freely(vertex, body, direction, abs(change), (network.origin, *fixed), whole)
    ):
        with piece.history.edit():
            _put(piece, shifts, direction)
        return
    room = room_for(moved, (network.origin, *fixed), direction, abs(change))
    if room.obstacle and not clamp:
        raise Contradiction(wish, room.reasons)
    if room.amount:
        with piece.history.edit():
            _put(piece, push(vertex, body, direction, room, whole=whole), direction)


def _satisfy_cheapest(piece: Piece, bound: Bound, reason: Constraint, direction: int) -> None:
    with piece.history.edit() as mark:
        cost = _satisfy(piece, bound, reason, direction)
        if cost and not isinstance(reason, Nesting):
            piece.history.take_back(mark)
            if _satisfy(piece, bound, reason, -direction) >= cost:
                piece.history.take_back(mark)
                _satisfy(piece, bound, reason, direction)


def _satisfy(piece: Piece, bound: Bound, reason: Constraint, first: int) -> int:
    """Moves one end of the bound as far as it can go, then the other. Returns the change in durations."""
    network, cost, in_the_way = piece.network, 0, list[Constraint]()
    ends = network.vertices[bound.earlier], network.vertices[bound.later]
    for direction in (first, -first):
        fixed, moved = ends[::direction]
        body, pins = network.bodies[moved.point.box], (network.origin, fixed)
        whole = bool(network.carried(fixed.point.box, moved.point.box, reason))
        wanted = _shortfall(piece, bound)
        if shifts := push_freely(moved, body, direction, wanted, (*pins, fixed.twin), whole):
            _put(piece, shifts, direction)
            return cost + _duration_change(shifts)
        room = room_for((moved,), pins, direction, wanted)
        in_the_way += room.reasons
        if room.obstacle is fixed:
            raise Contradiction(reason, [each for each in room.reasons if each != reason])
        if room.amount:
            shifts = push(moved, body, direction, room, whole=whole)
            if fixed.twin in shifts and fixed.twin is not moved:
                # The box at the fixed end keeps its length, if other boxes can absorb the change.
                tighter = room_for((moved,), (*pins, fixed.twin), direction, room.amount)
                shifts = shifts if tighter.obstacle else push(moved, body, direction, tighter, whole=whole)
            cost += _duration_change(shifts)
            _put(piece, shifts, direction)
        if not room.obstacle:
            return cost
    raise Contradiction(reason, [each for each in in_the_way if each != reason])


def _duration_change(shifts: dict[Vertex, int]) -> int:
    return sum(max(shift - shifts.get(vertex.twin, 0), 0) for vertex, shift in shifts.items())


def _shortfall(piece: Piece, bound: Bound) -> int:
    return piece.dates[bound.earlier] + bound.least - piece.dates[bound.later]


def _put(piece: Piece, shifts: dict[Vertex, int], direction: int) -> None:
    dates = {vertex.point: vertex.date + direction * shift for vertex, shift in shifts.items()}
    if max(dates.values()) > LATEST:
        raise PieceError(f"a piece ends within {in_seconds(LATEST)}")
    piece.put_dates(dates)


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
