"""The state of one sound object, and the commands that it sends."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from pyscore.features.sounds.commands import NOTES, Action, ProcessSpec, SoundCommand
from pyscore.notation.notes import LOUDEST
from pyscore.scene.call import Call
from pyscore.scene.node import content_of
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.script import Location
from pyscore.timing import Timer

if TYPE_CHECKING:
    from pyscore.features.sounds.date_tracking import DateTracker
    from pyscore.features.sounds.note_playing import NoteIndex


@dataclass
class Activity:
    """The part of a sound's state that outlasts a `set`."""

    leader: str = ""
    is_started: bool = False
    tracker: DateTracker | None = None
    index: NoteIndex | None = None
    # These notes are held, by pitch.
    keys: dict[float, tuple[int, Timer | None]] = field(default_factory=dict)
    notes_struck: int = 0
    ending: Timer | None = None
    # A playing file has the instant of its start, its second then, and its speed.
    course: tuple[Fraction, float, float] = (Fraction(0), 0.0, 1.0)
    # Each signal has a feature and a harmonic.
    analyses: dict[str, tuple[str, int]] = field(default_factory=dict)
    last_pitch: float = 69.0  # An unpitched frame repeats this pitch, so that all the signals stay in step.


@dataclass
class Sound:
    """For `notes`, `process` is the instrument that the engine plays, and `music` names the notation."""

    process: str
    spec: ProcessSpec
    parameters: dict[str, float]  # Only the parameters that were given are here.
    file: str = ""
    music: str = ""
    # These words of `set` came before the parameters.
    written: tuple[str, ...] = field(default=(), compare=False)
    seconds: float = field(default=0.0, compare=False)  # The file is so long.
    where: Location | None = field(default=None, compare=False)
    activity: Activity = field(default_factory=Activity, compare=False)

    @property
    def name(self) -> str:
        return NOTES if self.music else self.process

    @property
    def follows(self) -> bool:
        """Whether the engine is to be told where in the file to play."""
        return self.spec.can_follow and bool(self.activity.leader)

    def settings(self) -> dict[str, float]:
        return {name: row.default for name, row in self.spec.parameters.items()} | self.parameters


sound_of = content_of(Sound)


class SoundFiles(Protocol):
    def sound_seconds(self, path: Path) -> float:
        """Raises `Refusal` if the file cannot be played."""

    def waveform(self, path: Path, answer: Callable[[str], None]) -> None:
        """Call `answer` now or later, with an SVG."""


@dataclass
class SoundEngine:
    """The sound engine, as the score sees it."""

    processes: Mapping[str, ProcessSpec]
    play: Callable[[Fraction, SoundCommand], None]
    files: SoundFiles
    load: tuple[int, int] = (0, 0)  # The voices and pyo streams that the engine last reported.


sound_engine_of: State[Score, SoundEngine] = State()


def send(call: Call, action: Action, **fields: Any) -> None:
    sound_engine_of(call.score).play(call.score.now, SoundCommand(action, call.node.address, **fields))


def send_whole(call: Call, action: Action, changes: Mapping[str, float] | None = None, **fields: Any) -> None:
    """Send a command with all that the engine needs to build a voice."""
    sound = sound_of(call.node)
    if action == "start":
        fields["seed"] = int(call.score.chance.random() * 2**32)
    send(
        call,
        action,
        process=sound.process,
        file=sound.file,
        parameters={**sound.settings(), **(changes or {})},
        where=sound.where,
        follows=sound.follows,
        **fields,
    )


def strike(call: Call, pitch: float, velocity: float) -> int:
    """Start a note, and return the number that stops it. The level is the square of the velocity."""
    sound = sound_of(call.node)
    sound.activity.notes_struck += 1
    force, number = velocity / LOUDEST, sound.activity.notes_struck
    own = {"freq": 440 * 2 ** ((pitch - 69) / 12), "velocity": force}
    changes = {name: value for name, value in own.items() if name in sound.spec.parameters}
    send_whole(call, "start", changes, note=number, gain=force**2)
    return number
