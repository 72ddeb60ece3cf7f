"""What a score needs from the world around it. It does no input or output of its own."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from pyscore.notation import Engraving, Job, Remark
from pyscore.scene.sounds.commands import SoundCommand
from pyscore.script import Atom, Destination, JavaScriptValue, Location, Message

if TYPE_CHECKING:
    from pyscore.scene.file_formats import FileFormat
    from pyscore.scene.replication import Update

LOOPBACK = "127.0.0.1"


class Refusal(Exception):
    """A message cannot be carried out. It has changed nothing. `where` is for a fault in another file."""

    def __init__(self, cause: str, where: Location | None = None) -> None:
        super().__init__(cause)
        self.where = where


class BadParameters(Refusal):
    """Reported in INScore's words, with the whole message."""


def fault_in_text(title: str, cause: str, file: str | None, line: int, column: int) -> Refusal:
    """In a map, notation or drawing that has its own file, or else came inside a message."""
    place = "" if file else f"line {line}, column {column}"
    return Refusal(
        ": ".join(filter(None, (title, place, cause))), Location(file, line, column) if file else None
    )


@dataclass(frozen=True, slots=True)
class Origin:
    """Who a message came from. What it sets off, now or later, keeps this origin."""

    host: str = LOOPBACK
    confined: bool = False  # may read only inside the piece's folder
    folders: tuple[Path, ...] = ()  # where its relative paths start, nearest first
    home: str | None = None  # the scene that was asked to load it
    caller: tuple[int, int] | None = None  # the port that its answers go to, and the number of its call
    patch: int | None = None  # the object in a Pd or Max patch that its answers go to
    fence: tuple[Path, ...] | None = None  # the folders that are open besides, to what JavaScript has made
    score_folder: Path | None = None  # of the outermost score file that it came from
    source_port: int = 0  # of its packet
    is_timed: bool = False  # by its bundle's time tag
    forwarded_to: frozenset[Destination] = frozenset()  # those that work out for themselves what it sets off


class Problem(NamedTuple):
    cause: str
    where: Location | None = None
    is_warning: bool = False
    is_for_sender: bool = False  # a warning that goes to the error port too

    def __str__(self) -> str:
        text = f"warning: {self.cause}" if self.is_warning else self.cause
        return f"{self.where}: {text}" if self.where else text


class Image:
    """In live play a large file is read in the background, and has no `digest` or `data` until then."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.digest, self.data, self.fault = "", b"", ""
        self._waiting: list[Callable[[], None]] = []

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Image) and "" != self.digest == other.digest)

    def once_read(self, action: Callable[[], None]) -> None:
        if self.digest or self.fault:
            action()
        else:
            self._waiting.append(action)

    def take(self, digest: str, data: bytes, fault: str = "") -> None:
        self.digest, self.data, self.fault = digest, data, fault
        while self._waiting:
            self._waiting.pop(0)()


class Outputs(Protocol):
    def reply(self, instant: Fraction, message: Message, origin: Origin) -> None: ...

    def report(self, problem: Problem, origin: Origin) -> None: ...

    def cue(self, instant: Fraction, message: Message) -> None:
        """Send a message to the application that it names."""

    def forward(self, instant: Fraction, message: Message, origin: Origin) -> None:
        """The same, unless it came from there."""

    def browse(self, url: str) -> None: ...

    def sound(self, instant: Fraction, command: SoundCommand) -> None: ...

    def write_log(self, text: str) -> None: ...

    def quit(self, instant: Fraction) -> None: ...


EngraverAnswer = (
    Engraving | Remark | str
)  # a remark is a fault in the music, and a string one of the engraver


class Engraver(Protocol):
    def submit(self, key: str, job: Job, answer: Callable[[EngraverAnswer], None]) -> None:
        """Call `answer` now or later. A job may be dropped for a newer one with the same key."""


class JavaScriptOutcome(NamedTuple):
    """What was posted and printed before a `fault` still counts. Its `place` is a line and a column."""

    value: JavaScriptValue = None
    posts: Sequence[Sequence[Atom]] = ()
    prints: Sequence[str] = ()
    fault: str = ""
    place: tuple[int, int] = (1, 1)
    is_overrun: bool = False


class Interpreter(Protocol):
    """One JavaScript context, which lasts until `close`."""

    def run(
        self, code: str, variables: Mapping[str, JavaScriptValue], seed: int, read: Callable[[str], str]
    ) -> JavaScriptOutcome:
        """`read` gives the text of a file, or raises `Refusal`."""

    def close(self) -> None: ...


class PictureOrder(NamedTuple):
    state: "Update"
    address: str
    with_children: bool
    file_format: str


class Painter(Protocol):
    def submit(self, key: str, order: PictureOrder, answer: Callable[[bytes | str], None]) -> None:
        """Call `answer` now or later, with the file or a fault. A newer order with its key may drop it."""


class Workers(NamedTuple):
    engraver: Engraver
    interpreter: Interpreter
    painter: Painter


class Files(Protocol):
    """Each method raises `Refusal` with the cause."""

    def locate(self, name: str, folders: tuple[Path, ...], origin: Origin) -> Path: ...

    def read(self, path: Path) -> bytes: ...

    def locate_new(self, name: str, folders: tuple[Path, ...], origin: Origin) -> Path:
        """Where a file of that name is to be written."""

    def exists(self, path: Path) -> bool: ...

    def require_writable(
        self, path: Path, written: "FileFormat", origin: Origin, *, is_reopened: bool = False
    ) -> None:
        """Refuses what would lose a file. One that `is_reopened` was read in order to be edited."""

    def is_folder(self, path: Path) -> bool: ...

    def write(self, path: Path, data: bytes) -> None:
        """An older file is replaced only by a whole one."""

    def image(self, path: Path) -> Image: ...

    def image_in(self, data: bytes) -> Image: ...

    def sound_seconds(self, path: Path) -> float: ...

    def waveform(self, path: Path, answer: Callable[[str], None]) -> None:
        """Call `answer` now or later, with an SVG."""

    def display_name(self, path: Path) -> str: ...
