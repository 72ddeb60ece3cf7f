"""One sounding of a process."""

from typing import Any

import numpy as np

from pyscore.scene import SoundCommand
from pyscore.sound.curves import Envelope, Ramp
from pyscore.sound.processes import PROCESSES
from pyscore.sound.server import CHANNELS, pyo

_APPLIED_AFTER_THE_SHIFT = ("amp", "release")


class _Control:
    """A pyo signal that repeats whatever block was last written to `samples`."""

    def __init__(self, block: int) -> None:
        self._table = pyo.DataTable(block)
        self.samples = np.asarray(self._table.getBuffer())
        self.signal = pyo.TableScan(self._table)


class Voice:
    """pyo starts an object at the start of a block. So the graph runs `offset` early, and is delayed.

    Its parameters must change early by as much, which is why the engine looks one block ahead.
    """

    def __init__(self, command: SoundCommand, onset: int, offset: int, sample_rate: int, block: int) -> None:
        self.name = command.voice
        self.first_block = onset - offset
        self._command, self._onset, self._offset = command, onset, offset
        self._sample_rate, self._block = sample_rate, block
        self._process = PROCESSES[command.process]
        settings = command.parameters
        self._release = settings.get("release", 0.0)
        self._envelope = Envelope(
            onset, self._samples(settings.get("attack", 0.0)), self._samples(settings.get("decay", 0.0))
        )
        if self._process.length:
            self._envelope.release(onset + self._process.length, 0)
        self._level = Ramp(settings["amp"], onset)
        self._ramps = {
            name: Ramp(settings[name], self.first_block)
            for name, row in self._process.spec.parameters.items()
            if not row.fixed_at_start and name not in _APPLIED_AFTER_THE_SHIFT
        }
        self._controls: dict[str, _Control] = {}
        self._graph: list[Any] = []

    def change(self, sample: int, command: SoundCommand, earliest: int) -> int:
        """Returns by how many samples the change is late, if it needs a block before `earliest`."""
        glide, late = self._samples(command.glide), 0
        sample = max(sample, self._onset)
        for name, value in command.parameters.items():
            if name == "release":
                self._release = value
            elif name == "amp":
                self._level.move(max(sample, earliest), value, glide)
            elif name in self._ramps:
                late = max(0, earliest - (sample - self._offset))
                self._ramps[name].move(sample - self._offset + late, value, glide)
        return late

    def stop(self, sample: int) -> None:
        if not self._process.length:
            self._envelope.release(max(sample, self._onset), self._samples(self._release))

    def is_over(self, position: int) -> bool:
        return self._envelope.silent_from is not None and position >= self._envelope.silent_from

    def feed(self, position: int) -> bool:
        """Prepare the block at `position`. False once the voice is steady and needs no more feeding."""
        if position < self.first_block:
            return True
        if not self._graph:
            self._build()
        samples = np.arange(position, position + self._block, dtype=np.float64)
        self._controls["amp"].samples[:] = self._level.render(samples) * self._envelope.render(samples)
        for name, ramp in self._ramps.items():
            self._controls[name].samples[:] = ramp.render(samples)
        curves: list[Ramp | Envelope] = [self._level, self._envelope, *self._ramps.values()]
        return any(curve.steady_from > position for curve in curves)

    def dispose(self) -> None:
        for part in self._graph:
            part.stop()
        self._graph, self._controls = [], {}

    def _build(self) -> None:
        self._controls = {name: _Control(self._block) for name in ("amp", *self._ramps)}
        signals = {name: self._controls[name].signal for name in self._ramps}
        source = self._process.build(pyo, {**self._command.parameters, **signals}, self._command.file)
        channels = source.mix(CHANNELS) if len(source) > CHANNELS else source
        # SDelay truncates its delay, and the half sample keeps rounding from taking one off.
        shifted = pyo.SDelay(
            channels,
            delay=[(self._offset + 0.5) / self._sample_rate] * CHANNELS,
            maxdelay=(self._block + 1) / self._sample_rate,
            mul=self._controls["amp"].signal,
        )
        self._graph = [shifted.out(), channels, source]

    def _samples(self, seconds: float) -> int:
        return round(seconds * self._sample_rate)
