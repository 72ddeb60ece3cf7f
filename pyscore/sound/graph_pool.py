"""Graphs that are built ahead of time, since building the graphs of a chord takes longer than a block."""

from collections import deque

from pyscore.features.sounds.commands import SoundCommand
from pyscore.sound.graph import Graph, GraphContext, recipe_of

MOST_SPARES = 256
_MOST_FOR_ONE_SOUND = 32
_SAMPLES_A_BUILD = 256  # one graph is built for so many samples played, and takes a tenth of their time


class GraphPool:
    """Keeps a spare graph for each sound. A sound that plays notes gets as many as its largest chord."""

    def __init__(self, context: GraphContext) -> None:
        self._context = context
        self._spares: dict[str, list[Graph]] = {}
        self._count = 0
        self._chords: dict[str, int] = {}
        self._wanted: deque[SoundCommand] = deque(maxlen=MOST_SPARES)
        self._credit = 0

    def anticipate(self, command: SoundCommand) -> None:
        """Queue the building of spares, or for a `forget` their removal. Another thread may call this."""
        if command.action == "forget" or not self._context.processes[command.process].is_user_defined:
            self._wanted.append(command)

    def take(self, command: SoundCommand) -> Graph:
        if command.elapsed:  # a spare is never made for a sound that resumes
            return Graph(command, self._context)
        self.anticipate(command)
        if spares := self._fitting(command):
            self._count -= 1
            return spares.pop()
        if command.note and not self._context.processes[command.process].is_user_defined:
            self._chords[command.voice] = min(self._chords.get(command.voice, 1) + 1, _MOST_FOR_ONE_SOUND)
        return Graph(command, self._context)

    def build_some(self) -> None:
        """Build the spares that one block has time for. Call once a block."""
        self._credit = min(self._credit, _SAMPLES_A_BUILD - 1) + self._context.block
        while self._wanted and self._credit >= _SAMPLES_A_BUILD:
            command = self._wanted.popleft()
            if command.action == "forget":
                self._drop(command.voice)
                self._chords.pop(command.voice, None)
                continue
            if command.action == "prepare" and command.note:
                self._chords[command.voice] = min(command.note, _MOST_FOR_ONE_SOUND)
            if len(self._fitting(command)) < self._chords.get(command.voice, 1):
                self._credit -= _SAMPLES_A_BUILD
                self._build(command)

    def clear(self) -> None:
        self._spares.clear()
        self._wanted.clear()
        self._count = 0

    def _fitting(self, command: SoundCommand) -> list[Graph]:
        spares = self._spares.get(command.voice)
        if spares and spares[0].recipe != recipe_of(command, self._context.processes[command.process]):
            self._drop(command.voice)
        return self._spares.get(command.voice, [])

    def _build(self, command: SoundCommand) -> None:
        try:
            graph = Graph(command, self._context)
        except Exception:  # the sound's `start` will meet the same fault, and report it
            return
        graph.wait()
        # The sound moves to the end of the dict, so that the sound idle longest is first to lose its spares.
        self._spares[command.voice] = [*self._spares.pop(command.voice, []), graph]
        self._count += 1
        while self._count > MOST_SPARES or len(self._spares) > MOST_SPARES:
            self._drop(next(iter(self._spares)))
        # With the pool full, sounds would take each other's spares in turn, for ever.
        if command.note and self._count < MOST_SPARES:
            self._wanted.append(command)

    def _drop(self, name: str) -> None:
        self._count -= len(self._spares.pop(name, []))
