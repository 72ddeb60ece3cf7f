"""Collects what a sound plays, or an input brings, and has it analysed at a steady rate."""

import math
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from pyscore.features.sounds.commands import FRAME_RATE, FRAME_SECONDS, LIVE_INPUT, Heard, SoundCommand
from pyscore.sound.analysis import Analyser
from pyscore.sound.curves import Samples
from pyscore.sound.graph import GraphContext
from pyscore.sound.server import pyo
from pyscore.sound.streams import samples_of
from pyscore.sound.voice import Voice


class _Tap:
    """`channels` hold the block that pyo computed last."""

    def __init__(self, make_signal: Callable[[], Any], context: GraphContext) -> None:
        with context.streams.making():
            signal = make_signal()
            self._table = pyo.DataTable(context.block, chnls=len(signal))
            self._filler = pyo.TableFill(signal, self._table)
        self.channels = [samples_of(self._table, index) for index in range(len(signal))]


class _Listener:
    def __init__(self, command: SoundCommand, context: GraphContext) -> None:
        self.analyser, self.harmonics = Analyser(context.sample_rate), 0
        self.source = command.parameters["source"] if command.process == LIVE_INPUT else None
        self.input = _Tap(partial(pyo.Input, int(self.source) - 1), context) if self.source else None
        self.taps: dict[Voice, _Tap] = {}
        self.history: Samples = np.zeros(round(FRAME_SECONDS * context.sample_rate) + context.block)

    def take_block(self, block: int) -> None:
        self.history[:-block] = self.history[block:]
        newest = self.history[-block:]
        newest[:] = self.input.channels[0] if self.input else 0
        for voice, tap in self.taps.items():
            assert voice.graph
            if voice.graph.is_mono:  # the nearer side of a pan has the sound at full level
                newest += tap.channels[-voice.is_nearer_right]
            else:
                newest += sum(tap.channels) / len(tap.channels)


class Listeners:
    def __init__(self, context: GraphContext, hear: Callable[[Heard], None], *, is_live: bool) -> None:
        self._context, self._hear, self._is_live = context, hear, is_live
        self._listeners: dict[str, _Listener] = {}
        self._waiting: deque[tuple[str, int, _Listener, Samples]] = deque()

    def __bool__(self) -> bool:
        return bool(self._listeners)

    def listen(self, command: SoundCommand, voices: Iterable[Voice]) -> None:
        listener = self._listeners.get(command.voice)
        if not listener or listener.source != command.parameters.get("source"):
            listener = self._listeners[command.voice] = _Listener(command, self._context)
        listener.harmonics = int(command.parameters["harmonics"])
        for voice in voices:
            self.tap(voice)

    def ignore(self, name: str) -> None:
        self._listeners.pop(name, None)

    def tap(self, voice: Voice) -> None:
        listener = self._listeners.get(voice.name)
        if listener and (graph := voice.graph) and not listener.input and voice not in listener.taps:
            listener.taps[voice] = _Tap(lambda: graph.output, self._context)

    def untap(self, voice: Voice) -> None:
        if listener := self._listeners.get(voice.name):
            listener.taps.pop(voice, None)

    def take_block(self, end: int) -> None:
        """Call when pyo has computed the samples before `end`. Frame k ends at the instant k / FRAME_RATE."""
        rate, block = self._context.sample_rate, self._context.block
        frames = range(max((end - block) * FRAME_RATE // rate + 1, 1), end * FRAME_RATE // rate + 1)
        for listener in self._listeners.values():
            listener.take_block(block)
        for frame in frames:
            back = end - -(-frame * rate // FRAME_RATE)
            for name, listener in self._listeners.items():
                samples = listener.history[block - back : len(listener.history) - back]
                self._waiting.append((name, frame, listener, samples.copy()))
        # In live play, the analyses of several sounds are spread over the blocks before the next frame.
        share = math.ceil(len(self._listeners) * block * FRAME_RATE / rate)
        for _ in range(min(share, len(self._waiting)) if self._is_live else len(self._waiting)):
            name, frame, listener, samples = self._waiting.popleft()
            values = listener.analyser.measure(samples, listener.harmonics)
            self._hear(Heard(name, frame, values, listener.input is not None))

    def clear(self) -> None:
        self._listeners.clear()
        self._waiting.clear()
