"""Messages to OSC packets and back. Nothing in a packet is trusted."""

import math
import re
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from pythonosc.parsing import osc_types

from pyscore.script import LARGEST_FLOAT32, Atom, Message, as_typed, flatten

_BUNDLE = b"#bundle\0"
_IMMEDIATELY = 1
_NTP_TO_UNIX = 2_208_988_800
_DEEPEST_BUNDLE = 16
_PADDED_STRING = re.compile(rb"([^\0]*)\0")
_LONGEST_CACHED = 160  # bytes
_MOST_CACHED = 1 << 14
_WORDS_THEN_NUMBERS = re.compile(rb",s*([ifd]*)")
_PADDED_STRINGS = re.compile(rb"(?:[^\0]{4}|(?<=[^\0])\0{4}|[^\0](?:[^\0]{2}\0|[^\0]\0{2}|\0{3}))*+(?<=\0)")
# The brackets of an array are skipped, which leaves its elements.
_CONSTANTS = {"T": (1,), "F": (0,), "N": (), "I": (), "[": (), "]": ()}
_SKIPPED_SIZES = {"m": 4, "t": 8}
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
    return encode_atoms(message.address, flatten(message.args), precise, blob_size)


def encode_atoms(address: str, atoms: Iterable[Atom], precise: bool, blob_size: int | None = None) -> bytes:
    tags, parts = ",", [b"", b""]
    for atom in atoms:
        if isinstance(atom, str):
            tags += "s"
            parts.append(_encode_string(atom))
        elif isinstance(atom, int) and -(2**31) <= atom < 2**31:
            tags += "i"
            parts.append(osc_types.write_int(atom))
        elif precise or isinstance(atom, int) or abs(atom) > LARGEST_FLOAT32:
            tags += "d"
            parts.append(osc_types.write_double(float(atom)))
        else:
            tags += "f"
            parts.append(osc_types.write_float(atom))
    if blob_size is not None:
        tags += "b"
        parts.append(osc_types.write_int(blob_size))
    parts[:2] = _encode_string(address), _encode_string(tags)
    return b"".join(parts)


def encode_bundle(packets: Iterable[bytes]) -> bytes:
    return b"".join([_BUNDLE, struct.pack(">Q", _IMMEDIATELY), *map(with_size, packets)])


def with_size(packet: bytes) -> bytes:
    return struct.pack(">i", len(packet)) + packet


def decode(packet: bytes, skip: Callable[[MalformedPacket], None] | None = None) -> Sequence[Tagged]:
    """Returns a packet's messages, or raises `MalformedPacket`. With `skip`, a bundle survives a bad message.

    python-osc's readers are not used, since they pad a short packet and trust the sizes in a bundle.
    """
    if not packet.startswith(_BUNDLE):
        return [Tagged(decode_message(packet), None)]
    contents = []
    for element, due in _walk(packet, None, 0):
        try:
            contents.append(Tagged(decode_message(element), due))
        except MalformedPacket as error:
            if not skip:
                raise
            skip(error)
    return contents


def decode_message(packet: bytes) -> Message:
    """A stream mostly repeats its address and strings and changes its numbers, so the strings are cached."""
    if len(packet) <= _LONGEST_CACHED:
        start = packet.find(b"\0,") + 1
        if numbers := _closing_numbers(tags := packet[start : packet.find(0, start)]):
            cut = len(packet) - numbers.size
            if cut > 0 and (words := _opening_words(packet[:cut], tags)):
                values = numbers.unpack(packet[cut:])
                if math.isfinite(sum(values)):
                    return Message(words[0], words[1] + values)
    return _decode_whole(packet)


def _walk(packet: bytes, due: float | None, depth: int) -> Iterator[tuple[bytes, float | None]]:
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
        if (element := packet[index + 4 : index + 4 + size]).startswith(_BUNDLE):
            yield from _walk(element, due, depth + 1)
        else:
            yield element, due
        index += 4 + size


class _Numbers(NamedTuple):
    size: int
    unpack: Callable[[bytes], tuple[float, ...]]


@lru_cache(maxsize=256)
def _closing_numbers(tags: bytes) -> _Numbers | None:
    if not (found := _WORDS_THEN_NUMBERS.fullmatch(tags)):
        return None
    layout, kinds = struct.Struct(b">" + found[1]), found[1].decode()

    def one_float(data: bytes) -> tuple[float]:
        return (as_typed(layout.unpack(data)[0]),)

    def mixed(data: bytes) -> tuple[float, ...]:
        pairs = zip(kinds, layout.unpack(data), strict=True)
        return tuple([as_typed(value) if kind == "f" else value for kind, value in pairs])

    return _Numbers(layout.size, one_float if kinds == "f" else mixed if "f" in kinds else layout.unpack)


@lru_cache(maxsize=_MOST_CACHED)
def _opening_words(opening: bytes, tags: bytes) -> tuple[str, tuple[str, ...]] | None:
    """The address and the strings. None unless `opening` has those tags, and ends with the last string."""
    if not (opening.startswith(b"/") and _PADDED_STRINGS.fullmatch(opening)):
        return None
    try:
        words = opening.decode().split("\0")
    except UnicodeDecodeError:
        return None
    address, *rest = filter(None, words)
    is_whole = len(rest) == 1 + tags.count(b"s") and rest[0].encode() == tags
    return (address, tuple(rest[1:])) if is_whole else None


def _decode_whole(packet: bytes) -> Message:
    if not packet.startswith((b"/", b"error:")):
        raise MalformedPacket("it starts with neither an address nor a bundle")
    address, index = _decode_string(packet, 0)
    tags, index = _decode_string(packet, index) if index < len(packet) else (",", index)
    if not tags.startswith(","):
        raise MalformedPacket("the type tags are missing")
    try:
        return Message(address, tuple(_arguments(packet, index, tags[1:])))
    except MalformedPacket as error:
        raise MalformedPacket(f"{error}, in the message to {address[:_LONGEST_CACHED]}") from None


def _arguments(packet: bytes, index: int, tags: str) -> Iterator[Atom]:
    """Reads every type of OSC 1.0 and 1.1. Blobs, time tags and MIDI messages are skipped."""

    def take(size: int) -> bytes:
        nonlocal index
        if (index := index + size) > len(packet):
            raise MalformedPacket("it ends before its arguments do")
        return packet[index - size : index]

    for tag in tags:
        if tag in "sS":
            text, index = _decode_string(packet, index)
            yield text
        elif tag in _NUMBERS:
            size, read = _NUMBERS[tag]
            number, _ = read(take(size), 0)
            if not math.isfinite(number):
                raise MalformedPacket(f"{number} is not a usable number")
            yield as_typed(number) if tag == "f" else number
        elif tag in _CONSTANTS:
            yield from _CONSTANTS[tag]
        elif tag == "c":  # senders differ in which of the four bytes holds the character
            yield take(4).replace(b"\0", b"").decode("latin-1")
        elif tag == "r":
            yield from take(4)
        elif tag == "b":
            size = int.from_bytes(take(4))
            take(size)
            index += -size % 4
        elif tag in _SKIPPED_SIZES:
            take(_SKIPPED_SIZES[tag])
        else:
            raise MalformedPacket(f"OSC has no type {tag!r}")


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
