"""An interactive score as it is written, with its small, unchecked changes and their undo history."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from operator import itemgetter

from pyscore.boxes.constraints import Bound, Constraint, Gap, Relation
from pyscore.boxes.model import START, TOP, Box, Heading, Interaction, PieceError, Point
from pyscore.boxes.network import Network

MOST_UNDOS = 200

Step = Callable[[], None]


class History:
    """Each change notes its inverse step. Running that step notes an inverse too, which gives redo."""

    def __init__(self) -> None:
        self._done: deque[list[Step]] = deque(maxlen=MOST_UNDOS)
        self._undone: deque[list[Step]] = deque()
        self._steps: list[Step] = []
        self._depth = 0

    def note(self, inverse: Step) -> None:
        self._steps.append(inverse)

    @contextmanager
    def edit(self) -> Iterator[int]:
        """A nested edit is part of the outer edit. Yields the mark that `take_back` needs."""
        mark = len(self._steps)
        self._depth += 1
        try:
            yield mark
        except BaseException:
            self.take_back(mark)
            raise
        finally:
            self._depth -= 1
        if self._steps and not self._depth:
            self._done.append(self._steps)
            self._steps = []
            self._undone.clear()

    def take_back(self, mark: int) -> None:
        for step in reversed(self._steps[mark:]):
            step()
        del self._steps[mark:]

    @property
    def last_edit(self) -> object:
        return self._done[-1] if self._done else None

    def undo(self) -> bool:
        return self._reverse(self._done, self._undone)

    def redo(self) -> bool:
        return self._reverse(self._undone, self._done)

    def forget(self) -> None:
        self._done.clear()
        self._undone.clear()

    def _reverse(self, source: deque[list[Step]], target: deque[list[Step]]) -> bool:
        if not source:
            return False
        for step in reversed(source.pop()):
            step()
        target.append(self._steps)
        self._steps = []
        return True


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

    def add_member(self, member: str | Relation | Gap, rank: int | None = None) -> None:
        self._note(partial(self.remove_member, member))
        self._ranks[member] = next(self._next_rank) if rank is None else rank

    def remove_member(self, member: str | Relation | Gap) -> None:
        self._note(partial(self.add_member, member, self._ranks.pop(member)))

    def link(self, bound: Bound, reason: Constraint) -> None:
        self._note(partial(self.unlink, bound, reason))
        self.network.link(bound, reason)

    def unlink(self, bound: Bound, reason: Constraint) -> None:
        self._note(partial(self.link, bound, reason))
        self.network.unlink(bound, reason)

    def _note(self, inverse: partial[None]) -> None:
        self.history.note(inverse)
        self.revision += 1
