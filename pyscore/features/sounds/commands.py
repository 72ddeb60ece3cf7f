"""What the score and the sound engine say to each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, Self

from pyscore.script import Location

LONGEST_SOUND = 86_400  # This is a day, in seconds.
NOTES = "notes"
LIVE_INPUT = "input"
NOTE_PARAMETERS = ("freq", "velocity")  # Each note has its own values of these, which `param` leaves alone.
FRAME_RATE = 50  # The engine analyses so many frames a second.
FRAME_SECONDS = Fraction(1, 20)
_ENDINGS = ("silent", "loop", "hold")


class Parameter(NamedTuple):
    """A parameter with `words` is written as a word, and its value is that word's index."""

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
    """A process with no parameter `end` ends as this `end` says, after `length` seconds."""

    doc: str
    parameters: Mapping[str, Parameter]
    takes_file: bool = False
    can_follow: bool = False
    is_polyphonic: bool = False  # The process is expected to play notes, so several voices are made ready.
    end: str = "hold"
    length: float | None = None


Action = Literal["prepare", "start", "stop", "param", "seek", "steer", "mute", "listen", "forget"]


@dataclass(frozen=True, slots=True)
class SoundCommand:
    """`prepare` announces a sound, so that slow work is done before `start`. Its `note` is the chord size.

    `start` and `stop` with a `note` affect that note alone. Other commands affect every held note.
    `seek` and `steer` give a `second` and a `pace` to a file that `follows`. Only `seek` makes a splice.
    `listen` starts the analysis of some `harmonics`, or with no parameters ends the analysis.
    """

    action: Action
    voice: str
    process: str = ""
    file: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    glide: float = 0.0
    where: Location | None = None  # The script set this sound here.
    note: int = 0
    gain: float = 1.0
    seed: int = 0
    follows: bool = False
    elapsed: float = 0.0  # A sound that resumes began so many seconds ago.
    reached: float | None = None  # A file that resumes has reached this second.

    @property
    def first_second(self) -> float:
        return self.parameters["offset"] if self.reached is None else self.reached


class Heard(NamedTuple):
    """One frame of analysis: the pitch or 0, the RMS, and the harmonics."""

    voice: str
    frame: int
    values: list[float]
    is_input: bool
