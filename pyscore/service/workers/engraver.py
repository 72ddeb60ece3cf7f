"""The service's side of the engraver processes. In live play they engrave in the background."""

import contextlib
import threading
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from pyscore.features.music.engraving import EngraverAnswer
from pyscore.notation import Job
from pyscore.service.background import Mailbox, Task
from pyscore.service.workers.process import WorkerProcess, module_command

_COMMAND = module_command("pyscore.service.workers.engraver_worker")

_LONGEST_PHRASE = 4096  # characters; a longer job goes to a second process, so that phrases never wait for it

Answer = Callable[[EngraverAnswer], None]


class EngraverProcess(WorkerProcess):
    def __init__(self, command: Sequence[str] = _COMMAND, timeout: float = 60.0) -> None:
        super().__init__("the engraver", command, timeout)

    def engrave(self, job: Job) -> EngraverAnswer:
        answer: EngraverAnswer = self.call(job)
        return answer


@cache
def shared_engraver() -> EngraverProcess:
    """The engraver of offline scores. It starts at its first job, and ends with this program."""
    return EngraverProcess().closed_at_exit()


class _Order(NamedTuple):
    job: Job
    answer: Answer
    instant: Fraction


class _EngraverThread:
    """A process, and a thread that waits for it. Only the newest job of each key is kept."""

    def __init__(self, process: EngraverProcess, mailbox: Mailbox) -> None:
        self._process, self._mailbox = process, mailbox
        self._jobs: dict[str, _Order] = {}
        self._changed = threading.Condition()
        self._closed = False
        self._thread = threading.Thread(target=self._keep_engraving, daemon=True)
        self._thread.start()

    def put(self, key: str, order: _Order) -> None:
        with self._changed:
            self._jobs[key] = order
            self._changed.notify()

    def withdraw(self, key: str) -> None:
        with self._changed:
            self._jobs.pop(key, None)

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()
        self._process.kill()
        self._thread.join(1.0)

    def _keep_engraving(self) -> None:
        while order := self._next():
            answer = partial(order.answer, self._process.engrave(order.job))
            # The pages are shown from the instant of their `set`, so that the latency is not paid twice.
            self._mailbox.post(Task(answer, shown_from=order.instant))
        self._process.close()

    def _next(self) -> _Order | None:
        with self._changed:
            self._changed.wait_for(lambda: self._jobs or self._closed)
            return None if self._closed else self._jobs.pop(next(iter(self._jobs)))


class LiveEngraver:
    """While the scores load, `submit` waits for each job, so that a piece starts with all its pages."""

    def __init__(self, mailbox: Mailbox, now: Callable[[], Fraction]) -> None:
        self._mailbox, self._now = mailbox, now
        self._first = EngraverProcess()
        self._phrases = _EngraverThread(self._first, mailbox)
        self._pieces = _EngraverThread(EngraverProcess(), mailbox)

    def warm_up(self) -> None:
        with contextlib.suppress(OSError):  # the first job will report the error
            self._first.start()

    def submit(self, key: str, job: Job, answer: Answer) -> None:
        if not self._mailbox.is_open:
            self._first.submit(key, job, answer)
            return
        for thread in (self._phrases, self._pieces):
            thread.withdraw(key)
        thread = self._phrases if len(job.source) <= _LONGEST_PHRASE else self._pieces
        thread.put(key, _Order(job, answer, self._now()))

    def close(self) -> None:
        for thread in (self._phrases, self._pieces):
            thread.close()
