"""Reads an update that only moves objects, without making a message of each move.

Moves come by the ten thousand a second, and the link's thread shares the GIL with the thread that draws.
"""

import math
import struct
from functools import lru_cache
from typing import NamedTuple

from pyscore.net import display_protocol as protocol
from pyscore.net.osc import decode
from pyscore.net.stream import Stream
from pyscore.script import Message

_KEYS = frozenset(("x", "y", "z", "scale", "rotatex", "rotatey", "rotatez", "syncOffset"))
_DOUBLE = 8  # bytes
_UPDATE_HEADER = protocol.bundle(protocol.packet(protocol.UPDATE, 0.0), [])[4:-_DOUBLE]


class Moves(NamedTuple):
    instant: float
    targets: list[tuple[str, str]]  # address and key
    values: tuple[float, ...]


async def receive_or_moves(stream: Stream) -> list[Message] | Moves:
    packet = await stream.next_packet()
    return moves_in(packet) or await stream.messages_in(packet)


def moves_in(packet: bytes) -> Moves | None:
    """Returns None unless the packet is a well-formed update that holds only moves."""
    if not packet.startswith(_UPDATE_HEADER):
        return None
    index, end = len(_UPDATE_HEADER) + _DOUBLE, len(packet)
    targets, numbers = [], [packet[len(_UPDATE_HEADER) : index]]
    while index + 4 < end:
        # The size is read from its last byte. `_target_of` rejects an element of over 255 bytes.
        number = index + 4 + packet[index + 3] - _DOUBLE
        if not (target := _target_of(packet[index:number])):
            return None
        targets.append(target)
        numbers.append(packet[number : (index := number + _DOUBLE)])
    if index != end or not targets:
        return None
    values = struct.unpack(f">{len(numbers)}d", b"".join(numbers))
    return Moves(values[0], targets, values[1:]) if math.isfinite(sum(values)) else None


@lru_cache(maxsize=1 << 15)
def _target_of(head: bytes) -> tuple[str, str] | None:
    """The address and key of a move. `head` is a bundle's element, with its size but not its value."""
    try:
        [(message, _)] = decode(head[4:] + bytes(_DOUBLE))
    except ValueError:  # the element is malformed, or is a bundle
        return None
    match message.args:
        case [str(key), float()] if key in _KEYS:
            is_exact = protocol.packet(message.address, key, 0.0) == head + bytes(_DOUBLE)
            return (message.address, key) if is_exact else None
    return None
