"""What the score and the sound engine say to each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, Self

from pyscore.script import Location

LONGEST_SOUND = 86_400  # seconds
NOTES = "notes"
LIVE_INPUT = "input"
NOTE_PARAMETERS = ("freq", "velocity")  # a note has its own, which `param` leaves alone
FRAME_RATE = 50  # of analysis, a second
FRAME_SECONDS = Fraction(1, 20)
_ENDINGS = ("silent", "loop", "hold")


class Parameter(NamedTuple):
    """One with `words` is written as a word, and its value is that word's index."""

    default: float
    low: float
    high: float
    doc: str
    fixed_at_start: bool = False
    is_whole: bool = False
    words: tuple[str, ...] = ()

    @classmethod
    def among(cls, words: tuple[str, ...], default: str, doc: str, *, fixed_at_start: bool = False) -> Self:
        if default not in words:
            raise ValueError(f"{default!r} is not one of {', '.join(words)}")
        return cls(float(words.index(default)), 0, len(words) - 1, doc, fixed_at_start, True, words)

    def spell(self, value: float) -> float | str:
        return self.words[int(value)] if self.words else value


PAUSE = Parameter.among(
    ("silent", "hold"), "silent", "What it does while the date that it follows stands still"
)


def end_parameter(default: str) -> Parameter:
    return Parameter.among(_ENDINGS, default, "What it does when its material runs out", fixed_at_start=True)


def ending_of(settings: Mapping[str, float]) -> str:
    return "loop" if settings.get("loop") else _ENDINGS[int(settings["end"])]


@dataclass(frozen=True)
class ProcessSpec:
    """`end` is for one that has no such parameter. The score applies that after `length` seconds."""

    doc: str
    parameters: Mapping[str, Parameter]
    takes_file: bool = False
    can_follow: bool = False
    is_polyphonic: bool = False  # it is expected to play notes, so several voices are made ready
    end: str = "hold"
    length: float | None = None


Action = Literal["prepare", "start", "stop", "param", "seek", "steer", "mute", "listen", "forget"]


@dataclass(frozen=True, slots=True)
class SoundCommand:
    """`prepare` announces a sound, so that whatever is slow can be done before its `start`.
    Its `note` is the size of the chords to expect.

    `start` and `stop` with a `note` are for that note alone; any other command is for all that is held.
    `seek` and `steer` give a file that `follows` its `second` and its `pace`, with a splice and without.
    `listen` starts the analysis of some `harmonics`, and with no parameters ends it.
    """

    action: Action
    voice: str
    process: str = ""
    file: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    glide: float = 0.0
    where: Location | None = None  # the place in a script that set this sound
    note: int = 0
    gain: float = 1.0
    seed: int = 0
    follows: bool = False
    elapsed: float = 0.0  # seconds since the true start, for a sound that resumes
    reached: float | None = None  # and the second that it has reached in its file

    @property
    def first_second(self) -> float:
        return self.parameters["offset"] if self.reached is None else self.reached


class Heard(NamedTuple):
    """One frame of analysis: the pitch or 0, the RMS, and the harmonics."""

    voice: str
    frame: int
    values: list[float]
    is_input: bool
