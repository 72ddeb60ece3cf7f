"""The engine with no device: samples are computed as fast as they can be, and may go to a WAV file."""

import struct
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyscore.features.sounds.commands import Heard, SoundCommand
from pyscore.sound.engine import Engine, Report
from pyscore.sound.link import BLOCKS_AHEAD
from pyscore.sound.materials.recording import Recording
from pyscore.sound.processes import Process
from pyscore.sound.server import boot, seed_generators, warm_up_blocks
from pyscore.sound.streams import samples_at
from pyscore.timing import to_sample

_SAMPLE_BYTES = 3
_FULL_SCALE = 1 << 23
_HEADER, _PCM = struct.Struct("<4sI8sIHHIIHH4sI"), 1


Write = Callable[[NDArray[np.float32]], None]


class Format(NamedTuple):
    sample_rate: int
    block: int
    channels: int

    @property
    def most_seconds(self) -> int:
        """A WAV file counts its bytes in 32 bits."""
        return (2**32 - 64) // (_SAMPLE_BYTES * self.channels * self.sample_rate)


class WavFile:
    """Writes `seconds` in 24 bits, and drops what comes after."""

    def __init__(self, file: BinaryIO, seconds: Fraction, form: Format) -> None:
        self.peak = 0.0
        frames = to_sample(seconds, form.sample_rate)
        self._room = frames * form.channels
        self._file, self._frames, self._form, self._is_seekable = file, frames, form, file.seekable()
        self._write_header()

    def lengthen(self, seconds: Fraction) -> bool:
        """Returns False if a WAV file cannot be so long, or if the header has already gone down a pipe."""
        if not self._is_seekable or seconds > self._form.most_seconds:
            return False
        former, self._frames = self._frames, to_sample(seconds, self._form.sample_rate)
        self._room += (self._frames - former) * self._form.channels
        return True

    def write(self, samples: NDArray[np.float32]) -> None:
        if not np.isfinite(samples := samples[: self._room]).all():
            samples = np.nan_to_num(samples, posinf=2, neginf=-2)
        self._room -= len(samples)
        self.peak = max(self.peak, float(np.abs(samples).max(initial=0)))
        integers = np.minimum(np.rint(np.clip(samples, -1, 1) * _FULL_SCALE), _FULL_SCALE - 1).astype("<i4")
        self._file.write(integers.view(np.uint8).reshape(-1, 4)[:, :_SAMPLE_BYTES].tobytes())

    def close(self) -> None:
        if self._is_seekable:
            self._file.seek(0)
            self._write_header()

    def _write_header(self) -> None:
        """The `wave` module is not used, since its finaliser writes, and prints a traceback after Ctrl-C."""
        rate, channels = self._form.sample_rate, self._form.channels
        frame = channels * _SAMPLE_BYTES
        size, layout = self._frames * frame, (_PCM, channels, rate, rate * frame, frame, 8 * _SAMPLE_BYTES)
        self._file.write(_HEADER.pack(b"RIFF", size + 36, b"WAVEfmt ", 16, *layout, b"data", size))


class Renderer:
    """`audio_input` is a sound file that stands in for the device's inputs, from instant 0."""

    def __init__(
        self,
        form: Format,
        processes: Mapping[str, Process],
        seed: int,
        audio_input: str | None,
        report: Report,
        hear: Callable[[Heard], None],
        write: Write | None = None,
    ) -> None:
        self._write = write
        self._recording = Recording(audio_input, form.sample_rate) if audio_input else None
        inputs = self._recording.channels if self._recording else 0
        self._server = boot("manual", form.sample_rate, form.block, form.channels, inputs)
        seed_generators(self._server, seed)
        self._server.start()
        for _ in range(warm_up_blocks(form.sample_rate, form.block)):
            self._server.process()
        self._output = samples_at(int(self._server.getOutputAddr(), 16), form.block * form.channels)
        self._input = (
            samples_at(int(self._server.getInputAddr(), 16), form.block * inputs) if inputs else None
        )
        self.engine = Engine(self._server, report, processes, inputs=inputs, hear=hear)

    def play(self, instant: Fraction, command: SoundCommand) -> None:
        self.engine.submit(to_sample(instant, self.engine.sample_rate), command)

    def render(self, known_until: Fraction) -> None:
        """Compute the blocks that no command after `known_until` can reach."""
        self._compute(to_sample(known_until, self.engine.sample_rate) - BLOCKS_AHEAD * self.engine.block)

    def finish(self, end: Fraction) -> None:
        self._compute(to_sample(end, self.engine.sample_rate))

    def close(self) -> None:
        self.engine.close()
        self._server.stop()
        self._server.shutdown()

    def _compute(self, until: int) -> None:
        engine, blocks = self.engine, []
        if not self._write:
            engine.skip_silence(until)
        while engine.position < until:
            if self._recording and self._input is not None:
                self._input[:] = self._recording.read(
                    engine.position / engine.sample_rate, engine.block
                ).T.flat
            engine.begin_block()
            self._server.process()
            if self._write:
                blocks.append(self._output.copy())
        if blocks and self._write:
            self._write(np.concatenate(blocks))
