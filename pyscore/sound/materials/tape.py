"""A recording that is steered: it seeks on a given sample, changes pace, and falls silent, with no click."""

from collections import deque

import numpy as np

from pyscore.features.sounds.commands import SoundCommand
from pyscore.sound.materials.material import Frames, Material
from pyscore.sound.materials.recording import Recording
from pyscore.sound.materials.vocoder import Vocoder

_SPLICE_SECONDS = 0.005


class Tape(Material):
    """A tape is silent until its first `seek` or `roll`."""

    def __init__(self, recording: Recording, pitch: float, *, holds: bool) -> None:
        self.channels = recording.channels
        self._recording, self._pitch, self._holds = recording, pitch, holds
        self._splice = round(_SPLICE_SECONDS * recording.sample_rate)
        self._orders: deque[tuple[int, SoundCommand]] = deque()
        self._position = 0
        self._vocoder: Vocoder | None = None
        self._age = 0  # samples since the vocoder started
        self._fades_in = False
        self._path = (0, 0.0, 0.0)  # an age, the recording's second at that age, and the pace from there
        self._tail: Frames = np.zeros((self.channels, 0), np.float32)

    def roll(self, second: float, pace: float) -> None:
        self._vocoder = Vocoder(self._recording, self._place, self._pitch, self._holds)
        self._age, self._path = 0, (0, second, pace)

    def steer(self, index: int, command: SoundCommand) -> None:
        self._orders.append((index, command))

    def read(self, count: int) -> Frames:
        pieces, end = [], self._position + count
        while self._position < end:
            while self._orders and self._orders[0][0] <= self._position:
                self._apply(*self._orders.popleft())
            until = min(end, self._orders[0][0]) if self._orders else end
            pieces.append(self._play(until - self._position))
            self._position = until
        return pieces[0] if len(pieces) == 1 else np.concatenate(pieces, axis=1)

    def _place(self, age: int) -> float:
        since, second, pace = self._path
        return second + pace * (age - since) / self._recording.sample_rate

    def _apply(self, index: int, command: SoundCommand) -> None:
        if command.action != "steer":
            if self._vocoder and self._age:
                self._tail = self._play(self._splice) * np.linspace(1, 0, self._splice, dtype=np.float32)
            self._vocoder = None
        if command.action == "mute":
            return
        second, pace = command.parameters["second"], command.parameters["pace"]
        if not self._vocoder:
            self.roll(second, pace)
            self._fades_in = True
        # This also corrects for a command that came late.
        self._path = (self._age - (self._position - index), second, pace)

    def _play(self, count: int) -> Frames:
        frames = self._vocoder.read(count) if self._vocoder else np.zeros((self.channels, count), np.float32)
        if self._fades_in and self._age < self._splice:
            frames *= np.minimum(np.arange(self._age, self._age + count) / self._splice, 1)
        self._age += count
        if self._tail.size:
            frames[:, : self._tail.shape[1]] += self._tail[:, :count]
            self._tail = self._tail[:, count:]
        return frames
