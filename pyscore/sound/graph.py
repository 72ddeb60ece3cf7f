"""The pyo objects of one voice, and a stock of them built ahead of time."""

import os
from collections import deque
from collections.abc import Hashable
from typing import Any

import numpy as np

from pyscore.scene import SoundCommand
from pyscore.sound.curves import STRETCH, Samples
from pyscore.sound.processes import PROCESSES
from pyscore.sound.processes.process import ENVELOPE
from pyscore.sound.server import CHANNELS, pyo

MOST_SPARES = 256
_SAMPLES_A_BUILD = 256  # one build takes under a tenth of this long


class Control:
    """A pyo signal that reads a ring of samples, round and round from when it is launched."""

    def __init__(self, size: int) -> None:
        self._table = pyo.DataTable(size)
        self._ring = np.asarray(self._table.getBuffer())
        self.signal = pyo.TableScan(self._table)

    def write(self, index: int, values: Samples | float) -> None:
        """A float fills the whole ring."""
        if isinstance(values, float):
            self._ring[:] = values
            return
        head = values[: len(self._ring) - index]
        self._ring[index : index + len(head)] = head
        self._ring[: len(values) - len(head)] = values[len(head) :]


class Graph:
    """A source, a delay of under a block, and a gain. It is silent until `launch`, and serves once."""

    def __init__(self, command: SoundCommand, sample_rate: int, block: int) -> None:
        process = PROCESSES[command.process]
        self.recipe = recipe_of(command)
        self.ring_size = block * max(1, min(STRETCH, process.length or STRETCH) // block)
        self.gain = Control(self.ring_size)
        self.controls = {name: Control(self.ring_size) for name in process.signals}
        signals = {name: control.signal for name, control in self.controls.items()}
        source = process.build(pyo, {**command.parameters, **signals}, command.file)
        self._parts: list[Any] = [source]
        if len(source) > CHANNELS:
            self._parts.append(source.mix(CHANNELS))
        self._sample_rate = sample_rate
        self._shift = pyo.SDelay(
            self._parts[-1], delay=[0.0] * CHANNELS, maxdelay=(block + 1) / sample_rate, mul=self.gain.signal
        )
        # Our own objects are driven through their C streams, at a fraction of the cost of pyo's wrappers.
        self._parts += (signal.getBaseObjects()[0] for signal in (self.gain.signal, *signals.values()))
        for part in self._parts:
            part.stop()
        self.silence()

    def launch(self, offset: int) -> None:
        for part in self._parts:
            part.play()
        for channel, stream in enumerate(self._shift.getBaseObjects()):
            # SDelay truncates its delay, and the half sample keeps rounding from taking one off.
            stream.setDelay((offset + 0.5) / self._sample_rate)
            stream.out(channel)

    def silence(self) -> None:
        for stream in self._shift.getBaseObjects():
            stream.stop()


def recipe_of(command: SoundCommand) -> Hashable:
    """All that goes into building a graph. A file may be recorded again under the same name."""
    rows = PROCESSES[command.process].spec.parameters
    fixed = [
        command.parameters[name] for name, row in rows.items() if row.fixed_at_start and name not in ENVELOPE
    ]
    try:
        version = os.stat(command.file).st_mtime_ns if command.file else None
    except OSError:  # building will report it
        version = None
    return command.process, command.file, version, *fixed


class GraphStock:
    """Keeps a spare graph for each sound, since building those of a chord takes longer than a block."""

    def __init__(self, sample_rate: int, block: int) -> None:
        self._sample_rate, self._block = sample_rate, block
        self._spares: dict[str, Graph] = {}
        self._wanted: deque[SoundCommand] = deque(maxlen=MOST_SPARES)
        self._credit = 0

    def anticipate(self, command: SoundCommand) -> None:
        """Another thread may call this."""
        self._wanted.append(command)

    def take(self, command: SoundCommand) -> Graph:
        spare = self._spares.pop(command.voice, None)
        self.anticipate(command)
        if spare and spare.recipe == recipe_of(command):
            return spare
        return Graph(command, self._sample_rate, self._block)

    def build_some(self) -> None:
        """Call once a block."""
        self._credit = min(self._credit, _SAMPLES_A_BUILD - 1) + self._block
        while self._wanted and self._credit >= _SAMPLES_A_BUILD:
            command = self._wanted.popleft()
            spare = self._spares.get(command.voice)
            if spare and spare.recipe == recipe_of(command):
                continue
            self._credit -= _SAMPLES_A_BUILD
            try:
                self._spares[command.voice] = Graph(command, self._sample_rate, self._block)
            except Exception:  # its `start` will meet the same fault, and report it
                continue
            if len(self._spares) > MOST_SPARES:
                del self._spares[next(iter(self._spares))]

    def clear(self) -> None:
        self._spares.clear()
        self._wanted.clear()
