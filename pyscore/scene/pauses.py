"""Where slow work lets the score play on. This interface is all that other modules know of long scripts."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, TypeVar

from pyscore.scene.ports import Origin
from pyscore.script import Message

if TYPE_CHECKING:
    from pyscore.scene.score import Score

Result = TypeVar("Result")


class Pauses:
    """This class never lets time pass. `features/scripting/long_scripts.py` explains the one that does."""

    def __init__(self, score: Score) -> None:
        self._score = score

    @property
    def is_in_script(self) -> bool:
        """Whether the score may be half built."""
        return False

    @property
    def is_live(self) -> bool:
        """Whether `during` works on another thread."""
        return False

    def run_input(self, message: Message, origin: Origin) -> None:
        """Execute a message from outside."""
        self._score.execute(message, origin)

    def before_message(self, message: Message) -> None:
        """The score calls this before every message."""

    def before_touching(self, nodes: int, origin: Origin) -> None:
        """Call before one message goes to so many nodes, or removes them. Time may pass."""

    def during(self, work: Callable[[], Result], origin: Origin) -> Result:
        """Do slow `work`, which must not touch the score. Time may pass."""
        return work()

    def one_instant(self) -> AbstractContextManager[None]:
        """No time passes inside this block."""
        return nullcontext()
