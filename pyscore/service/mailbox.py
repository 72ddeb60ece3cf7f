"""How other threads have work done on the score's thread."""

import contextlib
import queue
import selectors
import socket
from collections.abc import Callable


class Mailbox:
    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._bell, self._ringer = socket.socketpair()
        self._bell.setblocking(False)
        self._ringer.setblocking(False)

    def open(self, selector: selectors.BaseSelector, run: Callable[[Callable[[], None]], None]) -> None:
        """From now on the selector wakes for the jobs, and `run` is given each."""
        selector.register(self._bell, selectors.EVENT_READ, lambda _: self._run_jobs(run))

    def post(self, job: Callable[[], None]) -> None:
        self._jobs.put(job)
        self._ring()

    def close(self) -> None:
        self._bell.close()
        self._ringer.close()

    def _ring(self) -> None:
        with contextlib.suppress(OSError):  # it is ringing already, or the service has ended
            self._ringer.send(b"!")

    def _run_jobs(self, run: Callable[[Callable[[], None]], None]) -> None:
        """One at a time, so that a long queue does not hold up the score."""
        with contextlib.suppress(BlockingIOError):  # a script has answered it meanwhile
            self._bell.recv(4096)
        try:
            if not self._jobs.empty():
                run(self._jobs.get())
        finally:
            if not self._jobs.empty():
                self._ring()
