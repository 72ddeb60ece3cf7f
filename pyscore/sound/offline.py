"""The engine with no device: samples go to a WAV file as fast as they are computed."""

import ctypes
import wave
from collections.abc import Callable
from fractions import Fraction
from typing import BinaryIO

import numpy as np

from pyscore.scene import SoundCommand
from pyscore.sound.engine import Engine
from pyscore.sound.link import BLOCKS_AHEAD
from pyscore.sound.server import CHANNELS, boot, warm_up_blocks
from pyscore.timing import to_sample

_SAMPLE_BYTES = 3
_FULL_SCALE = 1 << 23
MOST_FRAMES = (2**32 - 64) // (_SAMPLE_BYTES * CHANNELS)  # a WAV file counts its bytes in 32 bits


class WavRenderer:
    """Writes `seconds` of 24-bit stereo."""

    def __init__(
        self, file: BinaryIO, seconds: Fraction, sample_rate: int, block: int, report: Callable[[str], None]
    ) -> None:
        self.peak = 0.0
        self._frames = to_sample(seconds, sample_rate)
        self._server = boot("manual", sample_rate, block)
        self._server.start()
        for _ in range(warm_up_blocks(sample_rate, block)):
            self._server.process()
        address = int(self._server.getOutputAddr(), 16)
        self._output = np.ctypeslib.as_array((ctypes.c_float * (block * CHANNELS)).from_address(address))
        self._engine = Engine(sample_rate, block, report)
        self._wav = wave.open(file, "wb")  # noqa: SIM115
        self._wav.setparams((CHANNELS, _SAMPLE_BYTES, sample_rate, self._frames, "NONE", ""))

    def play(self, instant: Fraction, command: SoundCommand) -> None:
        self._engine.submit(to_sample(instant, self._engine.sample_rate), command)

    def render(self, known_until: Fraction) -> None:
        """Write the blocks that no command after `known_until` can reach."""
        engine = self._engine
        self._write(to_sample(known_until, engine.sample_rate) - BLOCKS_AHEAD * engine.block)

    def finish(self) -> None:
        self._write(self._frames)
        self._wav.close()

    def close(self) -> None:
        self._engine.close()
        self._server.stop()
        self._server.shutdown()

    def _write(self, until: int) -> None:
        engine, first = self._engine, self._engine.position
        blocks = []
        while engine.position < min(until, self._frames):
            engine.begin_block()
            self._server.process()
            blocks.append(self._output.copy())
        if blocks:
            samples = np.concatenate(blocks)[: (self._frames - first) * CHANNELS]
            self.peak = max(self.peak, float(np.abs(samples).max()))
            integers = np.clip(np.rint(samples * _FULL_SCALE), -_FULL_SCALE, _FULL_SCALE - 1).astype("<i4")
            self._wav.writeframesraw(integers.view(np.uint8).reshape(-1, 4)[:, :_SAMPLE_BYTES].tobytes())
