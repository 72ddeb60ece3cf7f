"""Pictures for `export` and `memimg`. Another process paints them, since the service never loads Qt."""

import queue
from collections.abc import Callable
from functools import cache

from pyscore.features.graphics.exporting import PictureOrder
from pyscore.service.background import Background, Mailbox
from pyscore.service.workers.process import WorkerProcess, module_command

MOST_ORDERS = 100

Answer = Callable[[bytes | str], None]


def _painter_process() -> WorkerProcess:
    return WorkerProcess("the painter", module_command("pyscore.api.painter_worker"), 60.0)


@cache
def shared_painter() -> WorkerProcess:
    """The painter of offline scores. It starts at its first job, and ends with this program."""
    return _painter_process().closed_at_exit()


class NoPainter:
    def submit(self, key: str, order: PictureOrder, answer: Answer) -> None:
        """A score that is only being checked paints nothing."""


class LivePainter:
    """Paints one picture at a time. A new order replaces a waiting order that has the same key."""

    def __init__(self, mailbox: Mailbox) -> None:
        self._background = Background(mailbox)
        self._process = _painter_process()
        self._waiting: dict[str, tuple[PictureOrder, Answer]] = {}
        self._awaited: Answer | None = None
        self._painted: queue.SimpleQueue[bytes | str] = queue.SimpleQueue()

    def submit(self, key: str, order: PictureOrder, answer: Answer) -> None:
        if len(self._waiting) >= MOST_ORDERS and key not in self._waiting:
            answer(f"{MOST_ORDERS} other pictures are waiting")
            return
        self._waiting[key] = order, answer
        self._start_next()

    def finish(self) -> None:
        """Wait for the remaining pictures, so that an `export` just before `quit` is still written."""
        while self._awaited:
            self._deliver()

    def close(self) -> None:
        self._process.kill()
        self._background.close()
        self._process.close()

    def _start_next(self) -> None:
        if self._waiting and not self._awaited:
            order, self._awaited = self._waiting.pop(next(iter(self._waiting)))
            self._background.run(
                lambda: self._painted.put(self._process.call(order)), lambda _: self._deliver()
            )

    def _deliver(self) -> None:
        answer, self._awaited = self._awaited, None
        if answer:
            answer(self._painted.get())
            self._start_next()
