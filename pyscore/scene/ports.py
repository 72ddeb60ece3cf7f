"""What a score needs from the world around it. It does no input or output of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, Protocol

from pyscore.scene.errors import Problem
from pyscore.script import Destination, Message

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 7000
INSCORE_VERSION = 1.34  # the level of INScore's interface that scores can ask for


@dataclass
class ApplicationSettings:
    """What messages to `/ITL` can change."""

    host: str = LOOPBACK  # what `hello` answers
    port: int = DEFAULT_PORT
    outport: int = DEFAULT_PORT + 1
    errport: int = DEFAULT_PORT + 2
    error_address: str = "error:"
    sends_errors: bool = True
    default_show: int = 1
    compatibility: float = INSCORE_VERSION
    time_zero: Fraction = Fraction(0)  # the instants from which `get time` and `get ticks` count
    ticks_zero: Fraction = Fraction(0)
    handled: int = 0  # messages, and of them those from the network
    received: int = 0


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


class FileFormat(NamedTuple):
    title: str
    suffixes: tuple[str, ...] = ()
    signature: bytes = b""  # a regular expression for the start of the file


class Outputs(Protocol):
    def reply(self, instant: Fraction, message: Message, origin: Origin) -> None: ...

    def report(self, problem: Problem, origin: Origin) -> None: ...

    def cue(self, instant: Fraction, message: Message) -> None:
        """Send a message to the application that it names."""

    def forward(self, instant: Fraction, message: Message, origin: Origin) -> None:
        """The same, unless it came from there."""

    def browse(self, url: str) -> None: ...

    def listen_on(self, ports: set[int]) -> None:
        """Receive messages on these ports from now on."""

    def write_log(self, text: str) -> None: ...

    def quit(self, instant: Fraction) -> None: ...


class Files(Protocol):
    """Each method raises `Refusal` with the cause."""

    def locate(self, name: str, folders: tuple[Path, ...], origin: Origin) -> Path: ...

    def read(self, path: Path) -> bytes: ...

    def locate_new(self, name: str, folders: tuple[Path, ...], origin: Origin) -> Path:
        """Where a file of that name is to be written."""

    def exists(self, path: Path) -> bool: ...

    def require_writable(
        self, path: Path, written: FileFormat, origin: Origin, *, is_reopened: bool = False
    ) -> None:
        """Refuses what would lose a file. One that `is_reopened` was read in order to be edited."""

    def is_folder(self, path: Path) -> bool: ...

    def write(self, path: Path, data: bytes) -> None:
        """An older file is replaced only by a whole one."""

    def image(self, path: Path) -> Image: ...

    def image_in(self, data: bytes) -> Image: ...

    def display_name(self, path: Path) -> str: ...
