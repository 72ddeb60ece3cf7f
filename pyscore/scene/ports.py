"""What a score needs from the outside, since the score does no input or output itself."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, Protocol

from pyscore.scene.errors import Problem
from pyscore.script import Destination, Message

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 7000
INSCORE_VERSION = 1.34  # Scores can ask for this version of INScore's interface.


@dataclass
class ApplicationSettings:
    """What messages to `/ITL` can change."""

    host: str = LOOPBACK  # `hello` answers with this address.
    port: int = DEFAULT_PORT
    outport: int = DEFAULT_PORT + 1
    errport: int = DEFAULT_PORT + 2
    error_address: str = "error:"
    sends_errors: bool = True
    default_show: int = 1
    compatibility: float = INSCORE_VERSION
    time_zero: Fraction = Fraction(0)  # `get time` and `get ticks` count from these instants.
    ticks_zero: Fraction = Fraction(0)
    handled: int = 0  # `handled` counts all messages, and `received` counts those from the network.
    received: int = 0


@dataclass(frozen=True, slots=True)
class Origin:
    """Who sent a message. Whatever the message sets off, now or later, keeps this origin."""

    host: str = LOOPBACK
    confined: bool = False  # A confined sender may read only inside the piece's folder.
    folders: tuple[Path, ...] = ()  # Relative paths start in these folders, nearest first.
    home: str | None = None  # This scene was asked to load the script.
    caller: tuple[int, int] | None = None  # Answers go to this port, with this call number.
    patch: int | None = None  # Answers go to this object in a Pd or Max patch.
    fence: tuple[Path, ...] | None = None  # Messages from JavaScript may also use these folders.
    score_folder: Path | None = None  # The outermost score file is in this folder.
    source_port: int = 0
    is_timed: bool = False  # The message's bundle had a time tag.
    # These receivers work out the message's effects for themselves.
    forwarded_to: frozenset[Destination] = frozenset()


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
    signature: bytes = b""  # The start of the file matches this regular expression.


class Outputs(Protocol):
    def reply(self, instant: Fraction, message: Message, origin: Origin) -> None: ...

    def report(self, problem: Problem, origin: Origin) -> None: ...

    def cue(self, instant: Fraction, message: Message) -> None:
        """Send a message to the application that it names."""

    def forward(self, instant: Fraction, message: Message, origin: Origin) -> None:
        """Send a message as a cue is sent, unless the message came from its destination."""

    def browse(self, url: str) -> None: ...

    def listen_on(self, ports: set[int]) -> None:
        """Receive messages on these ports from now on."""

    def write_log(self, text: str) -> None: ...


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
        """Refuse a write that would lose a file. A file that `is_reopened` was read in order to be edited."""

    def is_folder(self, path: Path) -> bool: ...

    def write(self, path: Path, data: bytes) -> None:
        """An older file is replaced only once the new file is complete."""

    def image(self, path: Path) -> Image: ...

    def image_in(self, data: bytes) -> Image: ...

    def display_name(self, path: Path) -> str: ...
