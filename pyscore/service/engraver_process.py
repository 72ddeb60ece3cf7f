"""One engraver process, seen from outside: a crash or a hang costs one job, and the next gets another."""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from functools import cache

from pyscore.notation import Job
from pyscore.scene import EngraverAnswer

PATIENCE_SECONDS = 60.0
_COMMAND = (sys.executable, "-P", "-m", "pyscore.service.engraver_worker")


class EngraverProcess:
    """Every call blocks. One thread may use it, and any other may `kill` it."""

    def __init__(self, command: Sequence[str] = _COMMAND, patience: float = PATIENCE_SECONDS) -> None:
        self._command, self._patience = command, patience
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

    def engrave(self, job: Job) -> EngraverAnswer:
        try:
            process = self.start()
        except OSError as error:
            return f"the engraver does not start ({error.strerror})"
        assert process.stdin
        assert process.stdout
        gave_up = threading.Event()

        def give_up() -> None:
            gave_up.set()
            process.kill()

        watchdog = threading.Timer(self._patience, give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            pickle.dump(job, process.stdin)
            process.stdin.flush()
            answer: EngraverAnswer = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            if gave_up.is_set():
                return f"the engraver was stopped after {self._patience:g} s"
            return f"the engraver ended with status {process.returncode}"
        finally:
            watchdog.cancel()
        return answer

    def submit(self, key: str, job: Job, answer: Callable[[EngraverAnswer], None]) -> None:
        answer(self.engrave(job))

    def kill(self) -> None:
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()
            process.wait()


@cache
def shared_engraver() -> EngraverProcess:
    """For scores that can wait. It starts at its first job, and ends with this program."""
    engraver = EngraverProcess()
    atexit.register(engraver.close)
    return engraver
