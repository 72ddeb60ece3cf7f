"""Gets the images and long texts that a display wants: from its cache, or else from the service."""

import asyncio
import contextlib
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from pyscore.net import display_protocol as protocol
from pyscore.net.display_protocol import Content
from pyscore.net.stream import Refused, Stream
from pyscore.script import Destination
from pyscore.viewer.cache import DiskCache, Value

LARGE = 1 << 20
_SMALLEST_ROUND = 1 << 14
_MOST_REQUESTS = 64  # in a round
_QUEUE_SECONDS = 0.004  # how long a round may fill the link, beyond one round trip
_IDLE_SECONDS = 3.0
_RETRY_SECONDS = 0.2
_MISSING_SECONDS = 1.0


@dataclass
class _Download:
    content: Content
    pieces: list[bytes] = field(default_factory=list)
    size: int = 0
    ended: asyncio.Event = field(default_factory=asyncio.Event)


class Fetcher:
    """Requests pieces in short rounds, since updates share the network and would queue behind a long one."""

    def __init__(self, cache: DiskCache, deliver: Callable[[Content, Value], None]) -> None:
        self.source: tuple[Destination, str] | None = None  # the service's address, and our ticket
        self._cache, self._deliver = cache, deliver
        self._tasks: dict[Content, asyncio.Task[None]] = {}  # in order of need
        self._downloads: dict[Content, _Download] = {}
        self._has_work, self._large_file_lock = asyncio.Event(), asyncio.Lock()
        self._downloading: asyncio.Task[None] | None = None

    def want(self, contents: Sequence[Content]) -> None:
        """Fetches these contents, the first one first, and cancels any others."""
        former = self._tasks
        self._tasks = {
            each: former.pop(each) if each in former else asyncio.create_task(self._obtain(each))
            for each in contents
        }
        for task in former.values():
            task.cancel()
        self._downloading = self._downloading or asyncio.create_task(self._keep_downloading())

    async def _obtain(self, content: Content) -> None:
        lock = self._large_file_lock if content.size > LARGE else contextlib.nullcontext()
        async with lock:
            value = await asyncio.to_thread(self._cache.load, content)
        while value is None:
            download = self._downloads[content] = _Download(content)
            self._has_work.set()
            try:
                await download.ended.wait()
            finally:
                if self._downloads.get(content) is download:
                    del self._downloads[content]
            async with lock:
                value = await asyncio.to_thread(self._cache.store, content, download.pieces)
            if value is None:
                await asyncio.sleep(_MISSING_SECONDS)
        self._deliver(content, value)

    async def _keep_downloading(self) -> None:
        while True:
            await self._has_work.wait()
            with contextlib.suppress(OSError, Refused):
                if self.source:
                    await self._download_from(*self.source)
                    continue
            await asyncio.sleep(_RETRY_SECONDS)

    async def _download_from(self, address: Destination, ticket: str) -> None:
        """Returns when there has been nothing to fetch for a while, or the display has joined again."""
        began = time.perf_counter()
        async with Stream.opened(address, 1.0) as stream:
            stream.patience = protocol.HEARTBEAT_SECONDS
            stream.send(protocol.FETCHER, ticket)
            round_trip, budget = time.perf_counter() - began, 4 * _SMALLEST_ROUND
            while self.source == (address, ticket):
                if not (requests := self._requests(budget)):
                    self._has_work.clear()
                    try:
                        async with asyncio.timeout(_IDLE_SECONDS):
                            await self._has_work.wait()
                    except TimeoutError:
                        return
                    continue
                seconds = await _fetch(stream, requests)
                round_trip = min(round_trip, seconds)
                if sum(length for *_, length in requests) == budget:
                    factor = math.sqrt((2 * round_trip + _QUEUE_SECONDS) / max(seconds, 1e-6))
                    budget = int(min(max(budget * min(factor, 2), _SMALLEST_ROUND), protocol.LARGEST_ROUND))

    def _requests(self, budget: int) -> list[tuple[_Download, int, int]]:
        requests: list[tuple[_Download, int, int]] = []
        for download in filter(None, map(self._downloads.get, self._tasks)):
            start = download.content.size if download.ended.is_set() else download.size
            while length := min(download.content.size - start, protocol.LARGEST_PIECE, budget):
                requests.append((download, start, length))
                start, budget = start + length, budget - length
            if not budget or len(requests) >= _MOST_REQUESTS:
                break
        return requests


async def _fetch(stream: Stream, requests: Sequence[tuple[_Download, int, int]]) -> float:
    """Fetches one round, and returns its seconds. A missing or wrong piece ends its download."""
    began = time.perf_counter()
    for download, start, length in requests:
        stream.send(protocol.FETCH, download.content.digest, start, length)
    for download, start, length in requests:
        piece = protocol.blob_in(
            await stream.next_packet(), protocol.PIECE, (download.content.digest, start), length
        )
        if piece is not None and start == download.size:
            download.pieces.append(piece)
            download.size += length
        if piece is None or download.size == download.content.size:
            download.ended.set()
    return time.perf_counter() - began
