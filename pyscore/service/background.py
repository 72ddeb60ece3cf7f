"""Slow work that is done at once while a score loads or renders, and on another thread in live play."""

import contextlib
import queue
import selectors
import socket
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

Post = Callable[[Callable[[], None]], None]
Result = TypeVar("Result")


class Background:
    def __init__(self) -> None:
        self._post: Post | None = None
        self._thread = ThreadPoolExecutor(1)

    @property
    def is_on(self) -> bool:
        return bool(self._post)

    def stop_waiting(self, post: Post) -> None:
        """From now on, `post` is given what to do on the score's thread."""
        self._post = post

    def run(self, work: Callable[[], Result], then: Callable[[Result], None]) -> None:
        """`work` must not raise."""
        if post := self._post:
            self._thread.submit(lambda: post(partial(then, work())))
        else:
            then(work())

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)


class Mailbox:
    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._reader, self._writer = socket.socketpair()
        self._reader.setblocking(False)
        self._writer.setblocking(False)

    def open(self, selector: selectors.BaseSelector, run: Callable[[Callable[[], None]], None]) -> None:
        """From now on the selector wakes for the jobs, and `run` is given each."""
        selector.register(self._reader, selectors.EVENT_READ, lambda _: self._run_jobs(run))

    def post(self, job: Callable[[], None]) -> None:
        self._jobs.put(job)
        self._wake()

    def close(self) -> None:
        self._reader.close()
        self._writer.close()

    def _wake(self) -> None:
        with contextlib.suppress(OSError):  # it is ringing already, or the service has ended
            self._writer.send(b"!")

    def _run_jobs(self, run: Callable[[Callable[[], None]], None]) -> None:
        """One at a time, so that a long queue does not hold up the score."""
        with contextlib.suppress(BlockingIOError):  # a script has answered it meanwhile
            self._reader.recv(4096)
        try:
            if not self._jobs.empty():
                run(self._jobs.get())
        finally:
            if not self._jobs.empty():
                self._wake()
