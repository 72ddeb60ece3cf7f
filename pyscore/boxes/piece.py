"""An interactive score as it is written, with its small, unchecked changes and their undo history."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from operator import itemgetter

from pyscore.boxes.constraints import Bound, Constraint, Gap, Relation
from pyscore.boxes.history import History
from pyscore.boxes.model import START, TOP, Box, Heading, Interaction, PieceError, Point
from pyscore.boxes.network import Network


class Piece:
    """These methods check nothing. `boxes.editing` has the edits that keep every relation."""

    def __init__(self) -> None:
        self.heading = Heading()
        self.boxes: dict[str, Box] = {}
        self.network = Network()
        self.dates = self.network.dates
        self.history = History()
        self.revision = 0  # counts every change except a change of dates
        self.moves = 0  # counts the changes of dates
        self._ranks: dict[str | Relation | Gap, int] = {}  # the order of creation, which an undo restores
        self._next_rank = count()

    def box(self, name: str) -> Box:
        if name not in self.boxes:
            raise PieceError(f"there is no box {name}")
        return self.boxes[name]

    def start(self, box: str) -> int:
        """The box's start, counted from the start of its structure."""
        structure = self.box(box).parent
        return self.dates[Point(box, START)] - self.dates[Point(structure, START)]

    def duration(self, box: str) -> int:
        body = self.network.bodies[box]
        return body.end.date - body.start.date

    @property
    def length(self) -> int:
        return max(self.dates.values())

    def children(self, structure: str) -> list[Box]:
        names = sorted(self.network.bodies[structure].children, key=self._ranks.__getitem__)
        return [self.boxes[name] for name in names]

    def is_structure(self, box: str) -> bool:
        return bool(self.network.bodies[box].children)

    def tour(self, structure: str = TOP) -> Iterator[tuple[Box, bool]]:
        """Yields each box in the structure twice: with True before its children, and with False after."""
        pending = [(box, True) for box in reversed(self.children(structure))]
        while pending:
            box, is_entered = pending.pop()
            yield box, is_entered
            if is_entered:
                pending.append((box, False))
                if self.is_structure(box.id):
                    pending += [(child, True) for child in reversed(self.children(box.id))]

    def walk(self, structure: str = TOP) -> Iterator[Box]:
        return (box for box, is_entered in self.tour(structure) if is_entered)

    def interactions(self) -> Iterator[Interaction]:
        return (each for box in self.boxes.values() for each in box.interactions if each)

    def controls(self) -> set[str]:
        return {each.control.address for each in self.interactions() if each.control}

    def relations(self) -> list[Relation | Gap]:
        ranked = sorted(self._ranks.items(), key=itemgetter(1))
        return [each for each, _ in ranked if not isinstance(each, str)]

    def has(self, relation: Relation | Gap) -> bool:
        return relation in self._ranks

    def put_heading(self, heading: Heading) -> None:
        self._note(partial(self.put_heading, self.heading))
        self.heading = heading

    def put_dates(self, dates: dict[Point, int]) -> None:
        self.history.note(partial(self.put_dates, self.network.put_dates(dates)))
        self.moves += 1

    def put_box(self, box: Box) -> None:
        self._note(partial(self.put_box, self.boxes[box.id]))
        self.boxes[box.id] = box

    def insert_box(self, box: Box, start: int, end: int) -> None:
        self._note(partial(self.delete_box, box.id))
        self.boxes[box.id] = box
        self.network.add_box(box.id, box.parent, dict(zip(box.points, (start, end), strict=True)))

    def delete_box(self, name: str) -> None:
        box = self.boxes.pop(name)
        self._note(partial(self.insert_box, box, *(self.dates[point] for point in box.points)))
        self.network.remove_box(name)

    def enlist(self, member: str | Relation | Gap, rank: int | None = None) -> None:
        self._note(partial(self.strike_off, member))
        self._ranks[member] = next(self._next_rank) if rank is None else rank

    def strike_off(self, member: str | Relation | Gap) -> None:
        self._note(partial(self.enlist, member, self._ranks.pop(member)))

    def link(self, bound: Bound, reason: Constraint) -> None:
        self._note(partial(self.unlink, bound, reason))
        self.network.link(bound, reason)

    def unlink(self, bound: Bound, reason: Constraint) -> None:
        self._note(partial(self.link, bound, reason))
        self.network.unlink(bound, reason)

    def _note(self, inverse: partial[None]) -> None:
        self.history.note(inverse)
        self.revision += 1
