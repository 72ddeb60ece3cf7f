"""What the engine asks of a material, and the summing of grains that they all share."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pyscore.features.sounds.commands import SoundCommand

Frames = NDArray[np.float32]  # channels by samples
Values = Callable[[str, int], float]  # gives a parameter at an index; the index must never go back


class Material(ABC):
    """An index counts samples from the onset. A material's samples do not depend on the block size."""

    channels: int

    def begin(self, seed: int, values: Values) -> None:  # noqa: B027
        """The voice calls this at its onset. The material itself may have been made earlier."""

    def steer(self, index: int, command: SoundCommand) -> None:  # noqa: B027
        """Take a `seek`, `steer` or `mute`."""

    @abstractmethod
    def read(self, count: int) -> Frames: ...


class Grains(Material):
    def __init__(self, channels: int, first: int = 0) -> None:
        """A `first` below 0 starts the grains early, so that they overlap fully from index 0."""
        self.channels = channels
        self._next, self._position = first, 0
        self._sum: Frames = np.zeros((channels, 0), np.float32)

    @abstractmethod
    def grain(self, index: int) -> tuple[Frames, int]:
        """The grain that starts at `index`, and the samples from there to the next."""

    def read(self, count: int) -> Frames:
        while self._next < self._position + count:
            grain, step = self.grain(self._next)
            start = self._next - self._position
            grain, start = grain[:, max(-start, 0) :], max(start, 0)
            self._make_room(start + grain.shape[1])
            self._sum[:, start : start + grain.shape[1]] += grain
            self._next += step
        self._make_room(count)
        taken, self._sum = self._sum[:, :count], self._sum[:, count:]
        self._position += count
        return taken

    def _make_room(self, length: int) -> None:
        if length > self._sum.shape[1]:
            former, self._sum = self._sum, np.zeros((self.channels, length), np.float32)
            self._sum[:, : former.shape[1]] = former


@lru_cache(maxsize=32)
def hann(length: int) -> Frames:
    window: Frames = np.sin(np.arange(length, dtype=np.float32) * np.float32(np.pi / length)) ** 2
    return window
