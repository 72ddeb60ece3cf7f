"""One sounding of a process."""

from pyscore.scene import SoundCommand
from pyscore.sound.curves import Envelope, Ramp
from pyscore.sound.graph import Graph, GraphStock
from pyscore.sound.processes import PROCESSES


class Voice:
    """pyo starts an object at the start of a block. So the graph runs `offset` early, and is delayed.

    Its parameters must change early by as much, which is why the engine looks one block ahead.
    """

    def __init__(self, command: SoundCommand, onset: int, offset: int, sample_rate: int, block: int) -> None:
        self.name, self.where = command.voice, command.where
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
        self._ramps = {name: Ramp(settings[name], self.first_block) for name in self._process.signals}
        self._graph: Graph | None = None
        self._just_changed = True

    def change(self, sample: int, command: SoundCommand, earliest: int) -> int:
        """Returns by how many samples the change is late, if it needs a block before `earliest`."""
        glide, late = self._samples(command.glide), 0
        sample, self._just_changed = max(sample, self._onset), True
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
            self._just_changed = True

    def is_over(self, position: int) -> bool:
        return self._envelope.silent_from is not None and position >= self._envelope.silent_from

    def feed(self, position: int, stock: GraphStock, short_blocks: int) -> int | None:
        """Write the controls from the block at `position` on. Returns when to call again, if ever.

        After a change only `short_blocks` are written. The engine varies that, so that the voices of a chord
        do not all come back in the same block.
        """
        if position < self.first_block:
            return self.first_block
        if not self._graph:
            self._graph = stock.take(self._command)
            self._graph.launch(self._offset)
        graph = self._graph
        index = (position - self.first_block) % graph.ring_size
        count = min(graph.ring_size, short_blocks * self._block) if self._just_changed else graph.ring_size
        self._just_changed = False
        graph.gain.write(index, self._level.render(position, count) * self._envelope.render(position, count))
        for name, ramp in self._ramps.items():
            graph.controls[name].write(index, ramp.render(position, count))
        curves: list[Ramp | Envelope] = [self._level, self._envelope, *self._ramps.values()]
        return position + count if any(curve.steady_from > position for curve in curves) else None

    def dispose(self) -> None:
        if self._graph:
            self._graph.silence()
            self._graph = None

    def _samples(self, seconds: float) -> int:
        return round(seconds * self._sample_rate)
