"""What a score needs from the world around it. It does no input or output of its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

from pyscore.script import Location, Message

LOOPBACK = "127.0.0.1"


class Refusal(Exception):
    """A message cannot be carried out. It has changed nothing."""


class BadParameters(Refusal):
    """Reported in INScore's words, with the whole message."""


@dataclass(frozen=True, slots=True)
class Origin:
    """Who a message came from. What it sets off, now or later, keeps this origin."""

    host: str = LOOPBACK
    confined: bool = False  # may read only inside the piece's folder
    folders: tuple[Path, ...] = ()  # where its relative paths start, nearest first
    home: str | None = None  # the scene that was asked to load it


class Problem(NamedTuple):
    cause: str
    where: Location | None = None
    is_warning: bool = False

    def __str__(self) -> str:
        text = f"warning: {self.cause}" if self.is_warning else self.cause
        return f"{self.where}: {text}" if self.where else text


class Image(NamedTuple):
    digest: str
    width: int
    height: int
    data: bytes


class Parameter(NamedTuple):
    default: float
    low: float
    high: float
    doc: str
    fixed_at_start: bool = False


@dataclass(frozen=True)
class ProcessSpec:
    doc: str
    parameters: Mapping[str, Parameter]
    takes_file: bool = False


@dataclass(frozen=True, slots=True)
class SoundCommand:
    """`prepare` announces a sound, so that whatever is slow can be done before its `start`."""

    action: Literal["prepare", "start", "stop", "param"]
    voice: str
    process: str = ""
    file: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    glide: float = 0.0
    where: str = ""  # the place in a script that set this sound


class Outputs(Protocol):
    def reply(self, instant: Fraction, message: Message, origin: Origin) -> None: ...

    def report(self, problem: Problem, origin: Origin) -> None: ...

    def cue(self, instant: Fraction, message: Message) -> None:
        """Send a message to the application that it names."""

    def sound(self, instant: Fraction, command: SoundCommand) -> None: ...

    def write_log(self, text: str) -> None: ...

    def quit(self, instant: Fraction) -> None: ...


class Files(Protocol):
    """Each method raises `Refusal` with the cause."""

    def locate(self, name: str, folders: tuple[Path, ...], confined: bool) -> Path: ...

    def read(self, path: Path) -> bytes: ...

    def image(self, path: Path) -> Image: ...

    def check_sound(self, path: Path) -> None: ...

    def display_name(self, path: Path) -> str: ...
