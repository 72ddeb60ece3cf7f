"""The pyo objects of one voice."""

import os
from collections.abc import Callable, Hashable, Mapping
from contextlib import nullcontext
from typing import Any, NamedTuple

from pyscore.scene import LIVE_INPUT, SoundCommand
from pyscore.sound.controls import Control, Ring
from pyscore.sound.curves import STRETCH
from pyscore.sound.processes import Process
from pyscore.sound.processes.process import Parts
from pyscore.sound.server import pyo
from pyscore.sound.streams import Streams, keeping_alive

_LOUDEST = 1e6


class GraphContext(NamedTuple):
    """What every graph of one engine is built for."""

    processes: Mapping[str, Process]
    sample_rate: int
    block: int
    outputs: int
    streams: Streams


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
    """A key that is equal for graphs that can be swapped. It has the file's date, in case the file changes."""
    try:
        version = os.stat(command.file).st_mtime_ns if command.file else None
    except OSError:  # building the graph will report the error
        version = None
    fixed = (command.parameters.get(name) for name in process.built_in)
    return command.process, command.file, version, command.follows, *fixed
