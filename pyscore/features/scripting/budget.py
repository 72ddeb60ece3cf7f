"""A limit on scripts that run scripts, whose work can multiply at every level."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

from pyscore.scene.errors import Refusal
from pyscore.timing import Scheduler

DEEPEST_LOADING = 32
MOST_STEPS = 200_000
STEPS_OF_A_SCRIPT = 20  # Starting a script takes as long as running so many messages.


class Budget:
    """Scripts may run 200,000 statements at one instant, or for one message from outside."""

    def __init__(self, scheduler: Scheduler) -> None:
        self.running: list[Path | None] = []
        self._scheduler = scheduler
        self._loaded: set[Path] = set()
        self._steps, self._instant = 0, Fraction(0)

    def renew(self) -> None:
        if self._steps:
            self._steps, self._loaded = 0, set()

    def keep_counting(self) -> None:
        """Call when a script has let time pass. The new instant gives that script no new budget."""
        self._instant = self._scheduler.now

    def is_repeat(self, path: Path) -> bool:
        """A file's statements are free the first time that the file is loaded, however many they are."""
        is_repeat = path in self._loaded
        self._loaded.add(path)
        return is_repeat

    def spend(self, steps: int) -> None:
        self._steps += steps

    @contextmanager
    def nested(self, steps: int, path: Path | None = None) -> Iterator[None]:
        if self._instant is not self._scheduler.now:
            self._instant = self._scheduler.now
            self.renew()
        if len(self.running) >= DEEPEST_LOADING:
            raise Refusal(f"load and eval nest more than {DEEPEST_LOADING} deep")
        if self._steps >= MOST_STEPS:
            raise Refusal("load, read, eval and JavaScript have done too much in one instant")
        self._steps += steps
        self.running.append(path)
        try:
            yield
        finally:
            self.running.pop()
