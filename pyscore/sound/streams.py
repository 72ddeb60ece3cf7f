"""Finds the pyo streams that a piece of code makes, and frees the streams that pyo leaks.

Each pyo object has a stream, which the server lists until the object is freed. pyo 1.1.0 never gives back its
own references to a stream, so it leaks 100 bytes for each object: 750 MB a week in the bundled installation.
"""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyscore.sound.server import pyo

_LEAKS = pyo.PYO_VERSION == "1.1.0"  # in any other version, a leak is safer than a crash
_DEAD_BEFORE_A_SWEEP = 64


class Streams:
    def __init__(self, server: Any) -> None:
        self._server = server
        self._listed = server.getStreams()  # pyo's own list, in the order in which it computes them
        self._watched: dict[int, Any] = {}

    def __len__(self) -> int:
        return len(self._listed)

    @contextmanager
    def making(self) -> Iterator[list[Any]]:
        """Gives a list that will hold the C objects made inside the block.

        If the block fails, those objects are stopped, since a reference cycle could keep them sounding.
        """
        # Holding the last object keeps its stream in the list, to mark the place.
        last = self._listed[-1].getStreamObject() if self._listed else None
        made: list[Any] = []
        try:
            yield made
        except BaseException:
            for part in self._since(last):
                part.stop()
            raise
        made += self._since(last)

    def sweep(self) -> None:
        """Free the streams whose objects are gone. Nothing reads them, since a reader holds its object."""
        if len(self._watched) - len(self._listed) < _DEAD_BEFORE_A_SWEEP:
            return
        # The server was booted again, so the old list tells nothing.
        if self._server.getStreams() is not self._listed:
            self._watched.clear()
        # The plain object shows how many references this very code holds.
        dead = [object(), *map(self._watched.pop, self._watched.keys() - set(map(id, self._listed)))]
        counts = list(map(sys.getrefcount, dead))
        for stream, count in zip(dead, counts, strict=True):
            for _ in range(count - counts[0]):
                ctypes.pythonapi.Py_DecRef(ctypes.py_object(stream))

    def _since(self, last: Any) -> list[Any]:
        streams = [*takewhile(lambda each: each.getStreamObject() is not last, reversed(self._listed))]
        if _LEAKS:
            self._watched.update((id(stream), stream) for stream in streams)
        return [stream.getStreamObject() for stream in streams]


@contextmanager
def keeping_alive() -> Iterator[list[Any]]:
    """Gives a list of the pyo objects made inside the block. pyo would free each with its last reference."""
    kept: list[Any] = []
    original = pyo.PyoObjectBase.__init__

    def initialise(self: Any) -> None:
        kept.append(self)
        original(self)

    pyo.PyoObjectBase.__init__ = initialise
    try:
        yield kept
    finally:
        pyo.PyoObjectBase.__init__ = original


def samples_of(table: Any, channel: int) -> NDArray[np.float32]:
    """A view of the table's samples, valid while the table lives. pyo's own view can crash when freed."""
    view = np.asarray(table.getBuffer(channel))
    return samples_at(view.ctypes.data, len(view))


def samples_at(address: int, count: int) -> NDArray[np.float32]:
    return np.frombuffer(memoryview((ctypes.c_float * count).from_address(address)), np.float32)
