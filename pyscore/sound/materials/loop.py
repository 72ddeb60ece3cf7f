"""A recording round and round. pyo's player reads outside its buffer when a loop is shorter than a block."""

from pyscore.sound.materials.material import Frames, Grains
from pyscore.sound.materials.recording import Recording

_PIECE = 2048


class Loop(Grains):
    def __init__(self, recording: Recording, second: float, speed: float) -> None:
        super().__init__(recording.channels)
        self._recording, self._second, self._speed = recording, second, speed

    def grain(self, index: int) -> tuple[Frames, int]:
        second = self._second + index * self._speed / self._recording.sample_rate
        return self._recording.read(second, _PIECE, self._speed), _PIECE
