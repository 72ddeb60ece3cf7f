"""Slow work on other threads, and the mailbox that brings its results back to the score's thread."""

import contextlib
import queue
import selectors
import socket
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

Result = TypeVar("Result")


class Task(NamedTuple):
    """Work for the score's thread. If it `changes_score`, the score is first advanced to the present."""

    run: Callable[[], None]
    changes_score: bool = True
    shown_from: Fraction | None = None  # an earlier instant, from which displays are to show the change


class Mailbox:
    """Any thread may post a task. Tasks wait until the mailbox is opened, when live play begins."""

    def __init__(self) -> None:
        self.is_open = False
        self._tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()
        self._reader, self._writer = socket.socketpair()
        self._reader.setblocking(False)
        self._writer.setblocking(False)

    def open(self, selector: selectors.BaseSelector, take: Callable[[Task], None]) -> None:
        """From now on the selector wakes for each task, and passes it to `take`."""
        self.is_open = True
        selector.register(self._reader, selectors.EVENT_READ, lambda _: self._deliver(take))

    def post(self, task: Task) -> None:
        self._tasks.put(task)
        self._wake()

    def close(self) -> None:
        self._reader.close()
        self._writer.close()

    def _wake(self) -> None:
        with contextlib.suppress(OSError):  # the socket is full of wake-ups, or the service has ended
            self._writer.send(b"!")

    def _deliver(self, take: Callable[[Task], None]) -> None:
        """Deliver one task only, so that a long queue does not hold up the score."""
        with contextlib.suppress(BlockingIOError):  # a poll during a long script has read the wake-up
            self._reader.recv(4096)
        try:
            if not self._tasks.empty():
                take(self._tasks.get())
        finally:
            if not self._tasks.empty():
                self._wake()


class Background:
    """Runs work on a thread during live play. Offline, and while the scores load, the caller waits."""

    def __init__(self, mailbox: Mailbox | None = None) -> None:
        self._mailbox = mailbox
        self._thread = ThreadPoolExecutor(1)

    @property
    def is_on(self) -> bool:
        return bool(self._mailbox and self._mailbox.is_open)

    def run(self, work: Callable[[], Result], then: Callable[[Result], None]) -> None:
        """`work` must not raise. `then` gets its result on the score's thread."""
        if (mailbox := self._mailbox) and mailbox.is_open:
            self._thread.submit(lambda: mailbox.post(Task(partial(then, work()))))
        else:
            then(work())

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)
