"""The child's side of a worker process. It turns pickled jobs into pickled answers until its input ends."""

import contextlib
import gc
import os
import pickle
import signal
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

_NICENESS = 5  # the sound and the scheduler come first


class Question(NamedTuple):
    """A request from the worker to the service, in the middle of a job."""

    subject: object


class Worker:
    def __init__(self, most_memory: int | None, *, is_waited_for: bool = False) -> None:
        self._most_memory = most_memory
        # Whatever a library prints must not get among the answers.
        self._answers = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the service, which then ends the worker
        if sys.platform != "win32":
            import resource

            os.nice(0 if is_waited_for else _NICENESS)
            with contextlib.suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
                if most_memory:
                    resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))

    def ask(self, subject: object) -> Any:
        self._send(Question(subject))
        return pickle.load(sys.stdin.buffer)

    def serve(self, work: Callable[[Any], object], warm_up: object = None) -> None:
        """Answer each job with the result of `work`, or with a string that describes its fault."""
        if warm_up:
            self._answer(work, warm_up)
        gc.freeze()
        with contextlib.suppress(EOFError, BrokenPipeError):
            while True:
                self._send(self._answer(work, pickle.load(sys.stdin.buffer)))

    def _answer(self, work: Callable[[Any], object], job: object) -> object:
        try:
            return work(job)
        except MemoryError:
            limit = self._most_memory
            return f"it takes over {limit >> 30} GB of memory" if limit else "memory ran out"
        except Exception as fault:
            return f"internal error {fault!r}"

    def _send(self, message: object) -> None:
        pickle.dump(message, self._answers)
        self._answers.flush()
