"""The pyo objects of one voice."""

import os
from collections.abc import Hashable, Mapping
from contextlib import nullcontext
from typing import Any, NamedTuple

from pyscore.scene import LIVE_INPUT, SoundCommand
from pyscore.sound.curves import STRETCH, Samples
from pyscore.sound.materials.material import Frames
from pyscore.sound.processes import Process
from pyscore.sound.processes.process import Parts
from pyscore.sound.server import pyo
from pyscore.sound.streams import Streams, keeping_alive, samples_of

_LOUDEST = 1e6


class Studio(NamedTuple):
    """What graphs are built for."""

    processes: Mapping[str, Process]
    sample_rate: int
    block: int
    outputs: int
    streams: Streams


class Control:
    """A pyo signal that reads a ring of samples, round and round from when it is launched."""

    def __init__(self, size: int, channels: int = 1) -> None:
        self._table = pyo.DataTable(size, chnls=channels)
        self._rings = [samples_of(self._table, channel) for channel in range(channels)]
        self.signal = pyo.TableScan(self._table)

    def write(self, index: int, values: Samples | float, channel: int = 0) -> None:
        """A float fills the whole ring."""
        ring = self._rings[channel]
        if isinstance(values, float):
            ring[:] = values
            return
        head = values[: len(ring) - index]
        ring[index : index + len(head)] = head
        ring[: len(values) - len(head)] = values[len(head) :]

    def fill(self, frames: Frames) -> None:
        for ring, samples in zip(self._rings, frames, strict=True):
            ring[:] = samples


class Graph:
    """A source, a delay of under a block, and a gain for each side. It serves once, from `launch`."""

    def __init__(self, command: SoundCommand, studio: Studio) -> None:
        process, block = studio.processes[command.process], studio.block
        self.recipe = recipe_of(command, process)
        self.ring_size = block * max(1, min(STRETCH, process.length or STRETCH) // block)
        channel = int(command.parameters.get("channel", 0)) if "channel" in process.applied else 0
        self.is_panned = not channel and studio.outputs > 1
        self.material = process.material(command, studio.sample_rate)
        self._studio, self._first_output, self._is_waiting = studio, max(channel - 1, 0), False
        # The C objects are driven directly, at a fraction of the cost of pyo's wrappers.
        with (
            studio.streams.making() as self._parts,
            keeping_alive() if process.is_users else nullcontext() as self._kept,
        ):
            self.gain = Control(self.ring_size, 1 + self.is_panned)
            self.controls = {name: Control(self.ring_size) for name in process.signals}
            self.feed = Control(block, self.material.channels) if self.material else None
            values = {**command.parameters, **{name: each.signal for name, each in self.controls.items()}}
            source = process.build(Parts(pyo, values, command, self.feed and self.feed.signal))
            if process.is_users or process.spec.takes_file or command.process == LIVE_INPUT:
                source = _made_finite(source)
            delays = [0.0] * len(self.gain.signal)
            self.output = pyo.SDelay(source, delays, (block + 1) / studio.sample_rate, self.gain.signal)
        self.is_mono = len(source) == 1
        for part in self._parts if process.is_users else ():
            if part._getStream().isOutputting():  # by the author's `out()`, which would bypass the gain
                part.play()

    def wait(self) -> None:
        self.stop()
        self._is_waiting = True

    def launch(self, offset: int) -> None:
        for part in self._parts if self._is_waiting else ():
            part.play()
        for index, stream in enumerate(self.output.getBaseObjects()):
            # SDelay truncates its delay, and the half sample keeps rounding from taking one off.
            stream.setDelay((offset + 0.5) / self._studio.sample_rate)
            stream.out((self._first_output + index) % self._studio.outputs)

    def stop(self) -> None:
        for part in self._parts:
            part.stop()


def _made_finite(source: Any) -> Any:
    """NaN and infinity become silence, and the rest passes unchanged up to a level that cannot overflow.

    Infinity times 0 is NaN, and pyo's `Min` and `Max` give their bound when their input is NaN.
    """
    marked = pyo.Sig(source, mul=0.0, add=source)
    return pyo.Clip(pyo.Min(marked, 0.0, add=pyo.Max(marked, 0.0)), -_LOUDEST, _LOUDEST)


def recipe_of(command: SoundCommand, process: Process) -> Hashable:
    """All that goes into building a graph. A file may be recorded again under the same name."""
    try:
        version = os.stat(command.file).st_mtime_ns if command.file else None
    except OSError:  # building will report it
        version = None
    fixed = (command.parameters.get(name) for name in process.built_in)
    return command.process, command.file, version, command.follows, *fixed
