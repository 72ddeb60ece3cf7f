"""The images and long texts that the score uses, by their SHA-256."""

import hashlib
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

# What changes faster than a display can fetch it must still arrive.
_GRACE_SECONDS = 10.0
_MOST_IN_GRACE = 128 << 20


class Stored(NamedTuple):
    digest: str
    data: bytes


@lru_cache(maxsize=64)
def stored_text(text: str) -> Stored:
    data = text.encode(errors="replace").replace(b"\0", b"")
    return Stored(hashlib.sha256(data).hexdigest(), data)


class Contents:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self.clear()

    def clear(self) -> None:
        self._data: dict[str, bytes] = {}
        self._uses: Counter[str] = Counter()
        self._unused: OrderedDict[str, float] = OrderedDict()  # since when
        self._unused_size = 0

    def get(self, digest: str) -> bytes | None:
        self.tidy()
        return self._data.get(digest)

    def hold(self, contents: Iterable[Stored]) -> None:
        for digest, data in contents:
            self._data[digest] = data
            self._uses[digest] += 1
            if self._unused.pop(digest, None) is not None:
                self._unused_size -= len(data)

    def release(self, contents: Iterable[Stored]) -> None:
        for digest, data in contents:
            self._uses[digest] -= 1
            if not self._uses[digest]:
                del self._uses[digest]
                self._unused[digest] = self._clock()
                self._unused_size += len(data)

    def tidy(self) -> None:
        while self._unused:
            digest, since = next(iter(self._unused.items()))
            if self._clock() < since + _GRACE_SECONDS and self._unused_size <= _MOST_IN_GRACE:
                return
            del self._unused[digest]
            self._unused_size -= len(self._data.pop(digest))
