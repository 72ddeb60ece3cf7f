"""The bytes of a Standard MIDI File to its tracks of events. What pyscore has no use for is skipped."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pyscore.notation.engraving import NotationError

META = 0xFF
_SYSEX = (0xF0, 0xF7)
_END_OF_TRACK = b"\xff\x2f\x00"
_DATA_BYTES = {0xC0: 1, 0xD0: 1, 0xF1: 1, 0xF2: 2, 0xF3: 1}  # other channel messages have two
_CHUNK_NAME = re.compile(rb"[ -~]{4}")
_QUANTITY = re.compile(rb"[\x80-\xff]{0,7}[\x00-\x7f]")


class Event(NamedTuple):
    """The data of a meta event starts with its type."""

    tick: int
    status: int
    data: bytes


class MidiFile(NamedTuple):
    format: int
    division: int
    tracks: list[list[Event]]
    faults: list[str]  # each fault says which music is lost


def read_file(data: bytes) -> MidiFile:
    """Raises `NotationError`."""
    start = data.find(b"MThd")  # Windows and the old Mac OS put headers of their own first
    if start < 0:
        raise NotationError("this is not a MIDI file")
    data = data[start:]
    if len(data) < 14:
        raise NotationError("this MIDI file is cut short")
    file = MidiFile(int.from_bytes(data[8:10]), int.from_bytes(data[12:14], signed=True), [], [])
    is_cut = False
    for number, (body, is_cut) in enumerate(_track_chunks(data), 1):
        events, is_whole = _read_track(body, is_cut=is_cut)
        file.tracks.append(events)
        if not is_whole:
            fault = "cut short" if is_cut else "damaged"
            file.faults.append(f"this MIDI file is {fault}: the end of track {number} is lost")
    if is_cut and len(file.tracks) < int.from_bytes(data[10:12]):
        file.faults.append(f"this MIDI file is cut short: the tracks after track {len(file.tracks)} are lost")
    return file


def _track_chunks(data: bytes) -> Iterator[tuple[bytes, bool]]:
    """Yields each track, and whether the file cuts it short. Writers miscount both tracks and bytes."""
    position = 14
    while position < len(data) and not data.startswith(b"MThd", position):
        start, end = position + 8, _chunk_end(data, position)
        if b"MTrk".startswith(data[position : position + 4]):
            is_followed = data.startswith(b"MTrk", end) or _is_chunk(data, end)
            is_right = end <= len(data) and (is_followed or data.endswith(_END_OF_TRACK, start, end))
            position = end if is_right else _next_track(data, start)
            yield data[start:position], position == len(data) < end
        else:
            position = end if _is_chunk(data, position) else _next_track(data, position)


def _chunk_end(data: bytes, position: int) -> int:
    return position + 8 + int.from_bytes(data[position + 4 : position + 8])


def _is_chunk(data: bytes, position: int) -> bool:
    return bool(_CHUNK_NAME.match(data, position)) and _chunk_end(data, position) <= len(data)


def _next_track(data: bytes, position: int) -> int:
    found = data.find(b"MTrk", position)
    return len(data) if found < 0 else found


def _read_track(body: bytes, *, is_cut: bool) -> tuple[list[Event], bool]:
    """Returns the events, and whether the track is whole. Bytes after the last End of Track are padding."""
    events: list[Event] = []
    is_whole = not is_cut
    try:
        for event in _events(body):
            events.append(event)
    except (IndexError, ValueError):
        is_whole = False
    ends = [count for count, event in enumerate(events, 1) if event[1:] == (META, b"\x2f")]
    return (events[: ends[-1]], True) if ends else (events, is_whole)


def _events(body: bytes) -> Iterator[Event]:
    """Running status outlives sysex and meta events, as many writers assume."""
    position = tick = running = 0
    while position < len(body):
        delta, position = _quantity(body, position)
        tick += delta
        if (status := body[position]) >= 0x80:
            position += 1
        elif not (status := running):
            raise ValueError("data with no status")
        kind = b""
        if status == META:
            kind, position = body[position : position + 1], position + 1
        if status == META or status in _SYSEX:
            length, position = _quantity(body, position)
        elif status > 0xF0:
            length = _DATA_BYTES.get(status, 0)
        else:
            length, running = _DATA_BYTES.get(status & 0xF0, 2), status
        if position + length > len(body):
            raise ValueError("an event that is cut short")
        yield Event(tick, status, kind + body[position : position + length])
        position += length


def _quantity(body: bytes, position: int) -> tuple[int, int]:
    """A variable-length number, and the position after it."""
    if not (found := _QUANTITY.match(body, position)):
        raise ValueError("a number with no end")
    value = 0
    for byte in found[0]:
        value = value << 7 | byte & 0x7F
    return value, found.end()
