"""Messages to OSC packets and back. Nothing in a packet is trusted."""

import math
import re
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from pythonosc.parsing import osc_types

from pyscore.script import LARGEST_FLOAT32, Message, as_typed, flatten

_BUNDLE = b"#bundle\0"
_IMMEDIATELY = 1
_NTP_TO_UNIX = 2_208_988_800
_DEEPEST_BUNDLE = 16
_PADDED_STRING = re.compile(rb"([^\0]*)\0")
_CONSTANTS = {"T": 1, "F": 0}
_NUMBERS: dict[str, tuple[int, Callable[[bytes, int], tuple[Any, int]]]] = {
    "i": (4, osc_types.get_int),
    "h": (8, osc_types.get_int64),
    "f": (4, osc_types.get_float),
    "d": (8, osc_types.get_double),
}


class MalformedPacket(ValueError):
    pass


class Tagged(NamedTuple):
    message: Message
    due: float | None  # seconds since 1970, from the bundle's time tag


def encode(message: Message, *, precise: bool = False, blob_size: int | None = None) -> bytes:
    """INScore's clients know only int32, float32 and strings. `precise` sends float64.

    With `blob_size`, the bytes of a blob are to follow.
    """
    tags, parts = [","], []
    for atom in flatten(message.args):
        if isinstance(atom, str):
            tags.append("s")
            parts.append(_encode_string(atom))
        elif isinstance(atom, int) and -(2**31) <= atom < 2**31:
            tags.append("i")
            parts.append(osc_types.write_int(atom))
        elif precise or isinstance(atom, int) or abs(atom) > LARGEST_FLOAT32:
            tags.append("d")
            parts.append(osc_types.write_double(float(atom)))
        else:
            tags.append("f")
            parts.append(osc_types.write_float(atom))
    if blob_size is not None:
        tags.append("b")
        parts.append(osc_types.write_int(blob_size))
    return b"".join([_encode_string(message.address), _encode_string("".join(tags)), *parts])


def encode_bundle(packets: Iterable[bytes]) -> bytes:
    return b"".join([_BUNDLE, struct.pack(">Q", _IMMEDIATELY), *map(with_size, packets)])


def with_size(packet: bytes) -> bytes:
    return struct.pack(">i", len(packet)) + packet


def decode(packet: bytes) -> Sequence[Tagged]:
    """All of a packet's messages, or `MalformedPacket`: a bundle never runs in part.

    python-osc's own readers pad what is cut short, and take a bundle's element sizes on trust.
    """
    return list(_walk(packet, None, 0))


def _walk(packet: bytes, due: float | None, depth: int) -> Iterator[Tagged]:
    if not packet.startswith(_BUNDLE):
        yield Tagged(_decode_message(packet), due)
        return
    if depth >= _DEEPEST_BUNDLE:
        raise MalformedPacket(f"bundles nest more than {_DEEPEST_BUNDLE} deep")
    if len(packet) < 16:
        raise MalformedPacket("the bundle has no time tag")
    tag = int.from_bytes(packet[8:16])
    if tag > _IMMEDIATELY:
        due = max(due or 0.0, (tag - (_NTP_TO_UNIX << 32)) / 2**32)
    index = 16
    while index < len(packet):
        size = int.from_bytes(packet[index : index + 4])
        if index + 4 + size > len(packet):
            raise MalformedPacket("an element is longer than its bundle")
        yield from _walk(packet[index + 4 : index + 4 + size], due, depth + 1)
        index += 4 + size


def _decode_message(packet: bytes) -> Message:
    if not packet.startswith((b"/", b"error:")):
        raise MalformedPacket("it starts with neither an address nor a bundle")
    address, index = _decode_string(packet, 0)
    tags, index = _decode_string(packet, index) if index < len(packet) else (",", index)
    if not tags.startswith(","):
        raise MalformedPacket("the type tags are missing")
    args: list[Any] = []
    for tag in tags[1:]:
        if tag in "sS":
            text, index = _decode_string(packet, index)
            args.append(text)
        elif tag in _NUMBERS:
            size, read = _NUMBERS[tag]
            if index + size > len(packet):
                raise MalformedPacket("it ends before its arguments do")
            number, _ = read(packet[index : index + size], 0)
            if not math.isfinite(number):
                raise MalformedPacket(f"{number} is not a usable number")
            args.append(as_typed(number) if tag == "f" else number)
            index += size
        elif tag in _CONSTANTS:
            args.append(_CONSTANTS[tag])
        else:
            raise MalformedPacket(f"arguments of type {tag!r} are not supported")
    return Message(address, tuple(args))


def _encode_string(text: str) -> bytes:
    data = text.encode(errors="replace").replace(b"\0", b"")
    return data + b"\0" * (4 - len(data) % 4)


def _decode_string(packet: bytes, index: int) -> tuple[str, int]:
    found = _PADDED_STRING.match(packet, index)
    if not found:
        raise MalformedPacket("a string has no end")
    try:
        return found[1].decode(), (found.end() + 3) & ~3
    except UnicodeDecodeError:
        raise MalformedPacket("a string is not UTF-8") from None
