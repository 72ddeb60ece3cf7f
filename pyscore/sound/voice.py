"""One sounding note of a sound process."""

from pyscore.features.sounds.commands import NOTE_PARAMETERS, SoundCommand
from pyscore.sound.curves import Envelope, Ramp, pan_gains
from pyscore.sound.graph import Graph, GraphContext
from pyscore.sound.graph_pool import GraphPool
from pyscore.sound.processes.process import COMMON

_RESUMING_SECONDS = 0.02


class Voice:
    """pyo starts an object only at the start of a block, so the graph runs `offset` early and is delayed.

    The graph's parameters must change early by as much, which is why the engine looks one block ahead.
    """

    def __init__(self, command: SoundCommand, onset: int, offset: int, context: GraphContext) -> None:
        self.name, self.note, self.where = command.voice, command.note, command.where
        self.first_block = onset - offset
        self.graph: Graph | None = None
        self._process = process = context.processes[command.process]
        self._command, self._onset, self._offset = command, onset, 0 if process.waits_by else offset
        self._sample_rate, self._block = context.sample_rate, context.block
        self._release = self._setting("release")
        attack, decay = (self._samples(self._setting(name)) for name in ("attack", "decay"))
        self._envelope = Envelope(onset - self._samples(command.elapsed), attack, decay)
        if process.length:
            self._envelope.release(onset + process.length, 0)
        self._level = Ramp(self._setting("amp"), onset)
        self._note_gain = Ramp(0.0 if command.elapsed else command.gain, onset)
        if command.elapsed:
            self._note_gain.move(onset, command.gain, self._samples(_RESUMING_SECONDS))
        self._pan = Ramp(self._setting("pan"), onset)
        self.is_nearer_right = False
        names = (*process.signals, *process.sampled)
        self._ramps = {name: Ramp(command.parameters[name], self.first_block) for name in names}
        if name := process.waits_by:
            self._ramps[name] = Ramp(0.0, self.first_block)
            self._ramps[name].move(onset, command.parameters[name], 0)
        self._steering: list[tuple[int, SoundCommand]] = []
        self._curves_due: int | None = self.first_block
        self._just_changed = True

    def change(self, sample: int, command: SoundCommand, earliest: int) -> int:
        """Returns by how many samples the change is late, if it needs a block before `earliest`."""
        glide, late = self._samples(command.glide), 0
        sample, self._just_changed = max(sample, self._onset), True
        for name, value in command.parameters.items():
            if name in self._ramps and not (self.note and name in NOTE_PARAMETERS):
                late = max(0, earliest - (sample - self._offset))
                self._ramps[name].move(sample - self._offset + late, value, glide)
            elif name not in self._process.applied:
                continue
            elif name == "release":
                self._release = value
            elif name == "amp":
                self._level.move(max(sample, earliest), value, glide)
            elif name == "pan":
                self._pan.move(max(sample, earliest), value, glide)
        return late

    def steer(self, sample: int, command: SoundCommand) -> None:
        self._steering.append((sample - self._onset, command))

    def stop(self, sample: int) -> None:
        if not self._process.length:
            # A loop that jumps back at a barline starts the next bar's first note, and stops it at once.
            never_began = self.note and sample <= self._onset
            self._envelope.release(
                max(sample, self._onset), 0 if never_began else self._samples(self._release)
            )
            self._just_changed = True

    def is_over(self, position: int) -> bool:
        return self._envelope.silent_from is not None and position >= self._envelope.silent_from

    def feed(self, position: int, pool: GraphPool, short_blocks: int) -> int | None:
        """Write what pyo reads from the block at `position` on. Returns when to call again, if ever."""
        if position < self.first_block:
            return self.first_block
        graph = self.graph or self._launch(pool)
        if self._just_changed or position == self._curves_due:
            self._curves_due = self._write_curves(graph, position, short_blocks)
        if not (graph.material and graph.feed):
            return self._curves_due
        for index, command in self._steering:
            graph.material.steer(index, command)
        self._steering.clear()
        graph.feed.fill(graph.material.read(self._block))
        return position + self._block

    def dispose(self) -> None:
        if self.graph:
            self.graph.stop()
            self.graph = None

    def _launch(self, pool: GraphPool) -> Graph:
        self.graph = graph = pool.take(self._command)
        graph.launch(self._offset)
        if graph.material:
            ramps, first = self._ramps, self.first_block
            graph.material.begin(self._command.seed, lambda name, index: ramps[name].at(first + index))
        return graph

    def _write_curves(self, graph: Graph, position: int, short_blocks: int) -> int | None:
        """Returns when to write again. After a change, only `short_blocks` are written.

        The engine varies that number, so that the voices of a chord do not all fall due in the same block.
        """
        count = min(graph.ring_size, short_blocks * self._block) if self._just_changed else graph.ring_size
        self._just_changed = False
        gain = self._level.render(position, count) * self._note_gain.render(position, count)
        gain = gain * self._envelope.render(position, count)
        self.is_nearer_right = self._pan.at(position) > 0
        shares = pan_gains(self._pan.render(position, count)) if graph.is_panned else [1.0]
        graph.gain.write(position, [gain * share for share in shares])
        for name, control in graph.controls.items():
            control.write(position, [self._ramps[name].render(position, count)])
        for name in self._process.sampled:  # the material may have stopped reading these ramps
            self._ramps[name].forget_before(position)
        ramps = (self._level, self._note_gain, self._pan, *self._ramps.values())
        is_moving = self._envelope.steady_from > position or any(
            ramp.steady_from > position for ramp in ramps
        )
        return position + count if is_moving else None

    def _setting(self, name: str) -> float:
        neutral = COMMON[name].default
        return self._command.parameters.get(name, neutral) if name in self._process.applied else neutral

    def _samples(self, seconds: float) -> int:
        return round(seconds * self._sample_rate)
