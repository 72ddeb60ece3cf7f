"""Turns timed commands into voices, one block at a time. Live play and offline rendering both use it."""

from collections import deque
from collections.abc import Callable, Mapping
from itertools import cycle
from typing import Any

from pyscore.features.sounds.commands import LIVE_INPUT, Heard, SoundCommand
from pyscore.scene import Problem
from pyscore.sound.graph import GraphContext
from pyscore.sound.graph_pool import GraphPool
from pyscore.sound.link import BLOCKS_AHEAD
from pyscore.sound.listening import Listeners
from pyscore.sound.processes import PROCESSES, Process
from pyscore.sound.streams import Streams
from pyscore.sound.voice import Voice

MOST_VOICES = 2048
_QUIET_BLOCK_VOICES = 12

Report = Callable[[Problem], None]


class Engine:
    """`position` is the first sample of the next block, counted from the score's instant 0."""

    def __init__(
        self,
        server: Any,
        report: Report,
        processes: Mapping[str, Process] = PROCESSES,
        *,
        inputs: int = 0,
        hear: Callable[[Heard], None] = lambda _: None,
        is_live: bool = False,
    ) -> None:
        self.sample_rate: int = round(server.getSamplingRate())
        self.block: int = server.getBufferSize()
        self.position = 0
        self.lateness: deque[int] = deque()  # in samples, one entry for each late command
        self._context = GraphContext(
            processes, self.sample_rate, self.block, server.getNchnls(), Streams(server)
        )
        self.pool = GraphPool(self._context)
        self.listeners = Listeners(self._context, hear, is_live=is_live)
        self._report, self._inputs = report, inputs
        self._warned: set[str] = set()
        self._short_blocks = cycle(range(2, 14))
        self._commands: deque[tuple[int, SoundCommand]] = deque()
        self._voices: dict[Voice, None] = {}
        self._due: dict[int, dict[Voice, None]] = {}  # voices, by the block at which they need feeding
        self._due_at: dict[Voice, int] = {}
        self._held: dict[str, dict[int, Voice]] = {}  # the voices not yet stopped, by sound and note

    @property
    def is_idle(self) -> bool:
        return not (self._voices or self._commands or self.listeners)

    @property
    def load(self) -> tuple[int, int]:
        """The number of voices, and of pyo streams."""
        return len(self._voices), len(self._context.streams)

    def submit(self, sample: int, command: SoundCommand) -> None:
        """Queue a command. Commands must come in order of time, and may come from another thread."""
        self._commands.append((sample, command))

    def skip_silence(self, until: int) -> None:
        """With no device, the blocks in which nothing sounds need not be computed."""
        if not (self._voices or self.listeners):
            first = self._commands[0][0] if self._commands else until
            self.position = max(self.position, min(first, until) // self.block * self.block)

    def begin_block(self) -> None:
        """Call once before pyo computes each block."""
        if self.listeners:
            self.listeners.take_block(self.position)
        horizon = self.position + BLOCKS_AHEAD * self.block
        while self._commands and self._commands[0][0] < horizon:
            self._apply(*self._commands.popleft())
        due = self._due.pop(self.position, ())
        # A voice with a material is due in every block. It is not counted, or the pool would never be
        # refilled.
        is_quiet = not due or sum(not (each.graph and each.graph.feed) for each in due) <= _QUIET_BLOCK_VOICES
        for voice in due:
            del self._due_at[voice]
            try:
                self._feed(voice)
            except Exception as fault:  # the other voices play on
                self._report(Problem(f"{voice.name} cannot play: {fault}", voice.where))
                self._end(voice)
        if is_quiet:
            self.pool.build_some()
        self._context.streams.sweep()
        self.position += self.block

    def restart(self) -> None:
        """Drop every voice and command, so that `position` may be set anew."""
        self.close()
        for each in (self._commands, self._voices, self._due, self._due_at, self._held, self.lateness):
            each.clear()

    def close(self) -> None:
        self.listeners.clear()
        for voice in self._voices:
            voice.dispose()
        self.pool.clear()

    def _feed(self, voice: Voice) -> None:
        if voice.is_over(self.position):
            self._end(voice)
            return
        if (again := voice.feed(self.position, self.pool, next(self._short_blocks))) is not None:
            self._feed_at(again, voice)
        if voice.first_block == self.position:
            self.listeners.tap(voice)

    def _apply(self, sample: int, command: SoundCommand) -> None:
        match command.action:
            case "prepare":
                self.pool.anticipate(command)
            case "forget":
                self.pool.anticipate(command)
                self.listeners.ignore(command.voice)
            case "listen" if command.parameters and self._has_input_for(command):
                self.listeners.listen(command, self._voices)
            case "listen":
                self.listeners.ignore(command.voice)
            case _:
                if late := self._apply_to_voices(sample, command):
                    self.lateness.append(late)

    def _apply_to_voices(self, sample: int, command: SoundCommand) -> int:
        """Returns by how many samples the command is late."""
        held, on_time = self._held.get(command.voice, {}), max(sample, self.position)
        is_for_all = not command.note and command.action != "start"
        voices = [*held.values()] if is_for_all else [*filter(None, [held.get(command.note)])]
        late = on_time - sample if voices or command.action == "start" else 0
        for voice in voices:
            self._feed_at(self.position, voice)
            if command.action == "param":
                late = max(late, voice.change(sample, command, self.position))
            elif command.action in ("start", "stop"):
                voice.stop(on_time)
                self._unhold(voice)
            else:
                voice.steer(sample, command)
        if command.action == "start":
            self._start(on_time, command)
        return late

    def _start(self, onset: int, command: SoundCommand) -> None:
        if len(self._voices) >= MOST_VOICES:
            self._report(
                Problem(f"{command.voice} cannot start: {MOST_VOICES} voices are sounding", command.where)
            )
            return
        if not self._has_input_for(command):
            return
        channel, outputs = int(command.parameters.get("channel", 0)), self._context.outputs
        if channel > outputs and "channel" in self._context.processes[command.process].applied:
            instead = (channel - 1) % outputs + 1
            self._warn_once(
                command, f"there is no output {channel}, so {instead} plays for it; see --channels"
            )
        voice = Voice(command, onset, (onset - self.position) % self.block, self._context)
        self._voices[voice] = None
        self._held.setdefault(voice.name, {})[voice.note] = voice
        self._feed_at(self.position, voice)

    def _has_input_for(self, command: SoundCommand) -> bool:
        source = int(command.parameters["source"]) if command.process == LIVE_INPUT else 0
        if source > self._inputs:
            self._warn_once(command, f"audio input {source} is not open, so it is silent; see --inputs")
        return source <= self._inputs

    def _feed_at(self, position: int, voice: Voice) -> None:
        if (planned := self._due_at.get(voice)) is not None:
            del self._due[planned][voice]
            if not self._due[planned]:
                del self._due[planned]
        self._due_at[voice] = position
        self._due.setdefault(position, {})[voice] = None

    def _warn_once(self, command: SoundCommand, cause: str) -> None:
        if cause not in self._warned:
            self._warned.add(cause)
            self._report(Problem(cause, command.where, is_warning=True))

    def _unhold(self, voice: Voice) -> None:
        held = self._held.get(voice.name, {})
        if held.get(voice.note) is voice:
            del held[voice.note]
            if not held:
                del self._held[voice.name]

    def _end(self, voice: Voice) -> None:
        self.listeners.untap(voice)
        voice.dispose()
        del self._voices[voice]
        self._unhold(voice)
