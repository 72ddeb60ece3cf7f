"""The service's side of a worker process. A crash or a hang costs one job, and the next job restarts it."""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any, Self

from pyscore.service.workers.child import Question


def module_command(module: str) -> tuple[str, ...]:
    return sys.executable, "-P", "-m", module


class WorkerProcess:
    """Every call blocks. Only one thread may use a worker, but any thread may `kill` it."""

    def __init__(self, title: str, command: Sequence[str], timeout: float) -> None:
        self._title, self._command, self._timeout = title, command, timeout
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> subprocess.Popen[bytes]:
        if not self._process or self._process.poll() is not None:
            self.close()
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if os.environ.get("PYSCORE_ENGRAVER_DEBUG") else subprocess.DEVNULL,
            )
        return self._process

    def call(self, job: object, respond: Callable[[Any], object] = lambda _: None) -> Any:
        """The worker's answer, or a string that says why there is none. `respond` answers its questions."""
        try:
            process = self.start()
        except OSError as error:
            return f"{self._title} does not start ({error.strerror})"
        gave_up = threading.Event()

        def give_up() -> None:
            gave_up.set()
            process.kill()

        watchdog = threading.Timer(self._timeout, give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            answer = _exchange(process, job)
            while isinstance(answer, Question):
                answer = _exchange(process, respond(answer.subject))
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            if gave_up.is_set():
                return f"{self._title} was stopped after {self._timeout:g} s"
            return f"{self._title} ended with status {process.returncode}"
        finally:
            watchdog.cancel()
        return answer

    def submit(self, key: str, job: object, answer: Callable[[Any], None]) -> None:
        answer(self.call(job))

    def closed_at_exit(self) -> Self:
        atexit.register(self.close)
        return self

    def kill(self) -> None:
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()
            process.wait()


def _exchange(process: subprocess.Popen[bytes], message: object) -> Any:
    assert process.stdin
    assert process.stdout
    pickle.dump(message, process.stdin)
    process.stdin.flush()
    return pickle.load(process.stdout)
