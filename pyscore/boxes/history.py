"""Edits that happen whole or not at all, and can be undone."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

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
