"""The pyo objects of one voice."""

import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import nullcontext
from typing import Any, NamedTuple

from pyscore.features.sounds.commands import LIVE_INPUT, SoundCommand
from pyscore.sound.curves import STRETCH, Samples
from pyscore.sound.materials.material import Frames
from pyscore.sound.processes import Process
from pyscore.sound.processes.process import Parts
from pyscore.sound.server import pyo
from pyscore.sound.streams import Streams, keeping_alive, samples_of

_LOUDEST = 1e6


class GraphContext(NamedTuple):
    """What every graph of one engine is built for."""

    processes: Mapping[str, Process]
    sample_rate: int
    block: int
    outputs: int
    streams: Streams


class Ring:
    """A pyo signal that loops over a table of samples, which the engine keeps filling."""

    def __init__(self, size: int, channels: int = 1) -> None:
        self._table = pyo.DataTable(size, chnls=channels)
        self._rings = [samples_of(self._table, channel) for channel in range(channels)]
        self.signal = pyo.TableScan(self._table)

    def fill(self, frames: Frames) -> None:
        for ring, samples in zip(self._rings, frames, strict=True):
            ring[:] = samples


class Control(Ring):
    """Drives a parameter. A ring costs half as much as a sine, so a steady value is set as a number."""

    def __init__(self, size: int, channels: int = 1) -> None:
        super().__init__(size, channels)
        self.setters: list[Callable[[Any], None]] = []  # for each channel, sets the pyo input that it drives
        self._scans = self.signal.getBaseObjects()
        self._origins: list[int | None] = [None] * channels  # the sample at which each ring began to be read

    def write(self, position: int, channels: Sequence[Samples | float]) -> None:
        for channel, values in enumerate(channels):
            scan, origin = self._scans[channel], self._origins[channel]
            if isinstance(values, float):
                self.setters[channel](values)
                scan.stop()
                self._origins[channel] = None
                continue
            if origin is None:
                origin = self._origins[channel] = position
                scan.reset()
                scan.play()
                self.setters[channel](scan)
            ring = self._rings[channel]
            index = (position - origin) % len(ring)
            head = values[: len(ring) - index]
            ring[index : index + len(head)] = head
            ring[: len(values) - len(head)] = values[len(head) :]

    def as_signal(self) -> Any:
        """Returns the control as a pyo signal, for a graph whose inputs the engine cannot set itself."""
        signal = pyo.Sig(0.0)
        self.setters = [signal.getBaseObjects()[0].setValue]
        return signal


class Graph:
    """A source, a delay of under a block, and a gain for each side. A graph is launched only once."""

    def __init__(self, command: SoundCommand, context: GraphContext) -> None:
        process, block = context.processes[command.process], context.block
        self.recipe = recipe_of(command, process)
        self.ring_size = block * max(1, min(STRETCH, process.length or STRETCH) // block)
        channel = int(command.parameters.get("channel", 0)) if "channel" in process.applied else 0
        self.is_panned = not channel and context.outputs > 1
        self.material = process.material(command, context.sample_rate)
        self._context, self._first_output, self._is_waiting = context, max(channel - 1, 0), False
        # The C objects are driven directly, at a fraction of the cost of pyo's wrappers.
        with (
            context.streams.making() as self._parts,
            keeping_alive() if process.is_user_defined else nullcontext() as self._kept,
        ):
            self.gain = Control(self.ring_size, 1 + self.is_panned)
            self.controls = {name: Control(self.ring_size) for name in process.signals}
            self.feed = Ring(block, self.material.channels) if self.material else None
            signals = {
                name: 0.0 if name == process.waits_by else each.as_signal()
                for name, each in self.controls.items()
            }
            values = {**command.parameters, **signals}
            source = process.build(Parts(pyo, values, command, self.feed and self.feed.signal))
            if name := process.waits_by:
                self.controls[name].setters = [getattr(source.getBaseObjects()[0], f"set{name.title()}")]
            if process.is_user_defined or process.spec.takes_file or command.process == LIVE_INPUT:
                source = _made_finite(source)
            silence = [0.0] * len(self.gain.signal)
            self._is_delayed = not process.waits_by
            self.output = (
                pyo.SDelay(source, silence, (block + 1) / context.sample_rate, silence)
                if self._is_delayed
                else pyo.Sig(source, silence)
            )
        outputs, sides = self.output.getBaseObjects(), len(silence)
        self.gain.setters = [
            _setting_all([each.setMul for each in outputs[side::sides]]) for side in range(sides)
        ]
        self.is_mono = len(source) == 1
        for part in self._parts if process.is_user_defined else ():
            # The user's code called `out()`, which would bypass the gain.
            if part._getStream().isOutputting():
                part.play()

    def wait(self) -> None:
        self.stop()
        self._is_waiting = True

    def launch(self, offset: int) -> None:
        for part in self._parts if self._is_waiting else ():
            part.play()
        for index, stream in enumerate(self.output.getBaseObjects()):
            # SDelay truncates its delay, so half a sample is added to keep rounding from losing a sample.
            if self._is_delayed:
                stream.setDelay((offset + 0.5) / self._context.sample_rate)
            stream.out((self._first_output + index) % self._context.outputs)

    def stop(self) -> None:
        for part in self._parts:
            part.stop()


def _setting_all(setters: list[Callable[[Any], None]]) -> Callable[[Any], None]:
    def set_all(value: Any) -> None:
        for setter in setters:
            setter(value)

    return setters[0] if len(setters) == 1 else set_all


def _made_finite(source: Any) -> Any:
    """NaN and infinity become silence, and the rest passes unchanged up to a level that cannot overflow.

    Infinity times 0 is NaN, and pyo's `Min` and `Max` give their bound when their input is NaN.
    """
    marked = pyo.Sig(source, mul=0.0, add=source)
    return pyo.Clip(pyo.Min(marked, 0.0, add=pyo.Max(marked, 0.0)), -_LOUDEST, _LOUDEST)


def recipe_of(command: SoundCommand, process: Process) -> Hashable:
    """Equal for interchangeable graphs. It includes the file's date, since the file may be replaced."""
    try:
        version = os.stat(command.file).st_mtime_ns if command.file else None
    except OSError:  # building the graph will report the error
        version = None
    fixed = (command.parameters.get(name) for name in process.built_in)
    return command.process, command.file, version, command.follows, *fixed
