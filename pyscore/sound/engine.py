"""Turns timed commands into voices, one block at a time. Live play and offline rendering both use it."""

from collections import deque
from collections.abc import Callable
from itertools import cycle

from pyscore.scene import SoundCommand
from pyscore.sound.graph import GraphStock
from pyscore.sound.link import BLOCKS_AHEAD
from pyscore.sound.voice import Voice

MOST_VOICES = 2048
_QUIET_BLOCK_VOICES = 12


class Engine:
    """`position` is the first sample of the next block, counted from the score's instant 0."""

    def __init__(self, sample_rate: int, block: int, report: Callable[[str], None]) -> None:
        self.sample_rate, self.block = sample_rate, block
        self.position = 0
        self.lateness: deque[int] = deque()  # in samples, one entry for each late command
        self.stock = GraphStock(sample_rate, block)
        self._report = report
        self._short_blocks = cycle(range(2, 14))
        self._commands: deque[tuple[int, SoundCommand]] = deque()
        self._voices: set[Voice] = set()
        self._due: dict[int, dict[Voice, None]] = {}  # by the block at which they need feeding
        self._due_at: dict[Voice, int] = {}
        self._latest: dict[str, Voice] = {}

    @property
    def is_idle(self) -> bool:
        return not self._voices and not self._commands

    def submit(self, sample: int, command: SoundCommand) -> None:
        """Commands come in order of time. Another thread may call this."""
        self._commands.append((sample, command))

    def begin_block(self) -> None:
        """Call once before pyo computes each block."""
        horizon = self.position + BLOCKS_AHEAD * self.block
        while self._commands and self._commands[0][0] < horizon:
            self._apply(*self._commands.popleft())
        due = self._due.pop(self.position, {})
        for voice in due:
            del self._due_at[voice]
            try:
                if voice.is_over(self.position):
                    self._end(voice)
                elif (again := voice.feed(self.position, self.stock, next(self._short_blocks))) is not None:
                    self._feed_at(again, voice)
            except Exception as fault:  # the other voices play on
                self._complain(voice.where, f"{voice.name} cannot play: {fault}")
                self._end(voice)
        if len(due) <= _QUIET_BLOCK_VOICES:
            self.stock.build_some()
        self.position += self.block

    def close(self) -> None:
        for voice in self._voices:
            voice.dispose()
        self.stock.clear()

    def _apply(self, sample: int, command: SoundCommand) -> None:
        voice = self._latest.get(command.voice)
        if command.action == "prepare":
            self.stock.anticipate(command)
            return
        if not voice and command.action != "start":
            return
        on_time = max(sample, self.position)
        late = on_time - sample
        if voice:
            self._feed_at(self.position, voice)
            if command.action == "param":
                late = max(late, voice.change(sample, command, self.position))
            else:
                voice.stop(on_time)
                del self._latest[command.voice]
        if command.action == "start":
            self._start(on_time, command)
        if late:
            self.lateness.append(late)

    def _start(self, onset: int, command: SoundCommand) -> None:
        if len(self._voices) >= MOST_VOICES:
            self._complain(command.where, f"{command.voice} cannot start: {MOST_VOICES} voices are sounding")
            return
        voice = Voice(command, onset, (onset - self.position) % self.block, self.sample_rate, self.block)
        self._voices.add(voice)
        self._latest[voice.name] = voice
        self._feed_at(self.position, voice)

    def _feed_at(self, position: int, voice: Voice) -> None:
        if (planned := self._due_at.get(voice)) is not None:
            del self._due[planned][voice]
        self._due_at[voice] = position
        self._due.setdefault(position, {})[voice] = None

    def _complain(self, where: str, cause: str) -> None:
        self._report(f"{where}: {cause}" if where else cause)

    def _end(self, voice: Voice) -> None:
        voice.dispose()
        self._voices.discard(voice)
        if self._latest.get(voice.name) is voice:
            del self._latest[voice.name]
