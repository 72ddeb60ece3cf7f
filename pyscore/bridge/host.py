"""The bridge's end of a host: Pd, or one node.script of Max."""

import asyncio
import contextlib
import queue
import threading
import time
from collections.abc import Callable
from typing import BinaryIO, Protocol

from pyscore.bridge import lines
from pyscore.bridge.clocks import HostClock
from pyscore.bridge.lines import Line

_CHUNK = 1 << 16
_MOST_UNREAD = 100_000


class Listener(Protocol):
    def hear(self, host: "Host", line: Line) -> None: ...

    def lose(self, host: "Host") -> None: ...


class Host:
    """Two threads read and write, since Windows cannot select on a pipe. `listener` runs on `loop`."""

    def __init__(
        self,
        read: Callable[[int], bytes],
        output: BinaryIO,
        loop: asyncio.AbstractEventLoop,
        listener: Listener,
    ) -> None:
        self.clock = HostClock()
        self._loop, self._listener = loop, listener
        self._unread: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._turn = threading.Semaphore()  # keeps a flood of lines in the host, which limits its own queue
        threading.Thread(target=self._keep_reading, args=[read], daemon=True).start()
        threading.Thread(target=self._keep_writing, args=[output], daemon=True).start()

    def say(self, line: Line) -> None:
        if self._unread.qsize() < _MOST_UNREAD:
            self._unread.put(lines.write(line))

    def _keep_reading(self, read: Callable[[int], bytes]) -> None:
        unfinished = bytearray()
        with contextlib.suppress(OSError):
            while data := read(_CHUNK):
                arrival = time.perf_counter()
                whole, newline, rest = data.rpartition(b"\n")
                if newline:
                    self._turn.acquire()
                    self._loop.call_soon_threadsafe(self._take, bytes(unfinished + whole), arrival)
                    unfinished.clear()
                unfinished += rest
        self._unread.put(b"")
        self._loop.call_soon_threadsafe(self._listener.lose, self)

    def _take(self, data: bytes, arrival: float) -> None:
        self._turn.release()
        batch = []
        for text in data.split(b"\n"):
            with contextlib.suppress(ValueError):
                batch.append(lines.read(text))
        if ticks := [line for line in batch if line.kind == lines.TICK]:
            # Earlier ticks of the batch arrived before `arrival`.
            self.clock.add_tick(ticks[-1].seconds, arrival)
        for line in batch:
            self._listener.hear(self, line)

    def _keep_writing(self, output: BinaryIO) -> None:
        with contextlib.suppress(OSError), output:
            while data := self._unread.get():
                output.write(data)
                if self._unread.empty():
                    output.flush()
