"""What a display and the service say to each other: OSC packets on TCP, each preceded by its size."""

import re
import struct
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from pyscore.net.osc import MalformedPacket, encode, encode_atoms, encode_bundle, with_size
from pyscore.script import Atom, Message

VERSION = 2
FIRST_VERSION = 1  # displays that speak this version are still served
HEARTBEAT_SECONDS = 2.5  # after this much silence, a display and the service give each other up
SILENCE_SECONDS = 5.0  # the same for any other connection
NOT_A_SERVICE = "what answers there is not a pyscore service"

JOIN = "/pyscore/join"
PROOF = "/pyscore/proof"
PING = "/pyscore/ping"
PROBE = "/pyscore/probe"
REPORT = "/pyscore/report"
MOUSE = "/pyscore/mouse"
KEY = "/pyscore/key"
TURN = "/pyscore/turn"
DROP = "/pyscore/drop"
TIMELINE = "/pyscore/timeline"
CONDUCT = "/pyscore/conduct"
WATCH_ROSTER = "/pyscore/roster/watch"
FETCHER = "/pyscore/fetcher"
FETCH = "/pyscore/fetch"

CHALLENGE = "/pyscore/challenge"
WELCOME = "/pyscore/welcome"
REFUSED = "/pyscore/refused"
PONG = "/pyscore/pong"
TIME = "/pyscore/time"
IMAGE = "/pyscore/image"
SNAPSHOT = "/pyscore/snapshot"
UPDATE = "/pyscore/update"
TEXT = "/pyscore/text"
FILE = "/pyscore/file"
AHEAD = "/pyscore/ahead"
ORDER = "/pyscore/order"
ROSTER = "/pyscore/roster"
SEAT = "/pyscore/seat"
PIECE = "/pyscore/piece"
MISSING = "/pyscore/missing"

# The long values of these keys travel as a digest, and displays fetch them.
CONTENT_KEYS = frozenset(("text", "sheets", "maps", "skins", "image"))
LARGEST_FROM_DISPLAY = 1 << 13
LARGEST_FROM_SERVICE = LARGEST_CONTENT = 1 << 28
LARGEST_PIECE = 1 << 16
LARGEST_ROUND = 1 << 20  # the most bytes that a display may have asked for and not yet read
_DOUBLE = struct.Struct(">d")
_DIGEST = re.compile(r"[0-9a-f]{64}")


class Content(NamedTuple):
    """The name of an image file, or of a long text in UTF-8."""

    digest: str
    size: int
    is_image: bool = False

    @property
    def is_valid(self) -> bool:
        """The digest is checked, since a display uses it as the name of a file."""
        return bool(_DIGEST.fullmatch(self.digest)) and 0 < self.size <= LARGEST_CONTENT


def mismatch(version: object, served: object) -> str:
    advice = "install the same release of pyscore on both machines"
    return f"it speaks protocol {str(version)[:20]}, and the service {str(served)[:20]}; {advice}"


def packet(address: str, *args: Atom) -> bytes:
    """A message preceded by its size, which is also the form of a bundle's element."""
    return with_size(encode_atoms(address, args, precise=True))


def number_packet(address: str, key: str, number: float) -> bytes:
    """A faster `packet` for a key with one float, as most updates are."""
    return _before_number(address, key) + _DOUBLE.pack(number)


@lru_cache(maxsize=1 << 14)
def _before_number(address: str, key: str) -> bytes:
    return packet(address, key, 0.0)[: -_DOUBLE.size]


def bundle(first: bytes, elements: Iterable[bytes]) -> bytes:
    """Join messages into one packet, so that a display never shows only some of them."""
    return with_size(b"".join([encode_bundle([]), first, *elements]))


def with_blob(address: str, args: tuple[Atom, ...], blob: bytes | memoryview) -> list[bytes | memoryview]:
    """A packet that ends in a blob. It is returned in pieces, since the blob may be too large to copy."""
    head, padding = encode(Message(address, args), blob_size=len(blob)), bytes(-len(blob) % 4)
    return [(len(head) + len(blob) + len(padding)).to_bytes(4) + head, blob, padding]


def blob_in(data: bytes, address: str, args: tuple[Atom, ...], size: int) -> bytes | None:
    """The packet's blob, or None unless the packet is exactly that message with a blob of that size."""
    head = encode(Message(address, args), blob_size=size)
    is_expected = data.startswith(head) and len(data) == len(head) + size + -size % 4
    return data[len(head) : len(head) + size] if is_expected else None


class PacketStream:
    """Cuts a stream of bytes into packets."""

    def __init__(self, largest: int) -> None:
        self.largest = largest
        self._buffer = bytearray()

    def feed(self, data: bytes) -> Iterator[bytes]:
        self._buffer += data
        while len(self._buffer) >= 4:
            size = int.from_bytes(self._buffer[:4])
            if size > self.largest:
                raise MalformedPacket(f"a packet of {size} bytes is above the limit of {self.largest}")
            if len(self._buffer) < 4 + size:
                return
            whole = bytes(self._buffer[4 : 4 + size])
            del self._buffer[: 4 + size]
            yield whole
