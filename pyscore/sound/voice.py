"""One sounding of a process."""

from typing import Any

import numpy as np

from pyscore.scene import SoundCommand
from pyscore.sound.curves import Envelope, Ramp, Samples
from pyscore.sound.processes import PROCESSES
from pyscore.sound.server import CHANNELS, pyo

_APPLIED_AFTER_THE_SHIFT = ("amp", "release")
_CONTROL_SAMPLES = 4096  # written at a time, since Python costs by the call and not by the sample


class _Control:
    """A pyo signal that reads a ring of samples, round and round from when it is made."""

    def __init__(self, size: int) -> None:
        self._table = pyo.DataTable(size)
        self._ring = np.asarray(self._table.getBuffer())
        self.signal = pyo.TableScan(self._table)

    def fill(self, index: int, values: Samples | float) -> None:
        """Write one whole turn, from `index` on."""
        if isinstance(values, float):
            self._ring[:] = values
        else:
            split = len(values) - index
            self._ring[index:], self._ring[:index] = values[:split], values[split:]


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
        self._turn = block * max(1, min(_CONTROL_SAMPLES, self._process.length or _CONTROL_SAMPLES) // block)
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

    def feed(self, position: int) -> int | None:
        """Write the controls from the block at `position` on. Returns when to call again, if ever."""
        if position < self.first_block:
            return self.first_block
        if not self._graph:
            self._build()
        index = (position - self.first_block) % self._turn
        gain = self._level.render(position, self._turn) * self._envelope.render(position, self._turn)
        self._controls["amp"].fill(index, gain)
        for name, ramp in self._ramps.items():
            self._controls[name].fill(index, ramp.render(position, self._turn))
        if (end := self._envelope.silent_from) is not None:
            return min(position + self._turn, end + (position - end) % self._block)
        curves: list[Ramp | Envelope] = [self._level, self._envelope, *self._ramps.values()]
        return position + self._turn if any(curve.steady_from > position for curve in curves) else None

    def dispose(self) -> None:
        for part in self._graph:
            part.stop()
        self._graph, self._controls = [], {}

    def _build(self) -> None:
        self._controls = {name: _Control(self._turn) for name in ("amp", *self._ramps)}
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
