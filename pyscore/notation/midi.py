"""Standard MIDI Files, read as a sequencer plays them. What pyscore has no use for is skipped."""

import re
from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from pyscore.notation.engraving import NotationError
from pyscore.notation.notes import Note
from pyscore.notation.pulse import USUAL_TEMPO, Bar, Metre, Part, Pulse

_DRUMS = 9
_TRACK_NAME, _TEMPO, _TIME_SIGNATURE = 0x03, 0x51, 0x58
_SHORTEST_NOTE, _SHORTEST_HIT = Fraction(1, 1000), Fraction(1, 10)  # in seconds
_MOST_BARS = 100_000

_NOTE_OFF, _NOTE_ON, _CONTROL = 0x80, 0x90, 0xB0
_SILENCING = (120, 123)  # All Sound Off and All Notes Off
_META = 0xFF
_SYSEX = (0xF0, 0xF7)
_END_OF_TRACK = b"\xff\x2f\x00"
_DATA_BYTES = {0xC0: 1, 0xD0: 1, 0xF1: 1, 0xF2: 2, 0xF3: 1}  # other channel messages have two
_CHUNK_NAME = re.compile(rb"[ -~]{4}")
_QUANTITY = re.compile(rb"[\x80-\xff]{0,7}[\x00-\x7f]")


class _Event(NamedTuple):
    """The data of a meta event starts with its type."""

    tick: int
    status: int
    data: bytes


class _MidiFile(NamedTuple):
    format: int
    division: int
    tracks: list[list[_Event]]
    faults: list[str]  # each fault says which music is lost


class _TickNote(NamedTuple):
    """A note, timed in ticks."""

    start: int
    end: int
    key: int
    velocity: int


class _KeyEvent(NamedTuple):
    tick: int
    velocity: int  # 0 releases the key


def read_midi(data: bytes, warn: Callable[[str], None] | None = None) -> tuple[list[Note], Pulse]:
    """Each channel of each track is a part. Raises `NotationError`.

    With `warn`, a damaged file is read as far as it goes. Without `warn`, the damage is an error.
    """
    file = _read_file(data)
    tick = _tick_length(file.division)
    notes: list[Note] = []
    parts: list[Part] = []
    tempos: dict[Fraction, Fraction] = {}
    metres = {Fraction(0): Metre()}
    start = 0
    for number, track in enumerate(file.tracks, 1):
        if file.format == 2 and track:  # its tracks are separate pieces, so each follows the last
            track = [event._replace(tick=start + event.tick) for event in track]
            tempos[start * tick], metres[start * tick], start = USUAL_TEMPO, Metre(), track[-1].tick
        for at, value in _metas(track, _TEMPO):
            if len(value) >= 3 and any(value[:3]) and file.division > 0:
                tempos[at * tick] = Fraction(60_000_000, int.from_bytes(value[:3]))
        for at, value in _metas(track, _TIME_SIGNATURE):
            if len(value) >= 2 and value[0] and value[1] <= 7:
                metres[at * tick] = Metre(value[0], 2 ** value[1])
        channels = _channels(track)
        for channel, strokes in channels.items():
            name = (_name(track) or f"Track {number}") + f", channel {channel + 1}" * (len(channels) > 1)
            parts.append(Part(name, (len(parts) + 1,), channel == _DRUMS))
            notes += [
                Note(on * tick, off * tick, float(key), velocity, len(parts), 1)
                for on, off, key, velocity in strokes
            ]
    for fault in file.faults:
        if not (warn and notes):
            raise NotationError(fault)
        warn(fault)
    notes = _audible(notes, parts, tempos)
    has_title = file.tracks and (file.format == 0 or not _channels(file.tracks[0]))
    bars = _bars(metres, max((note.end for note in notes), default=Fraction(0)))
    return notes, Pulse(bars, tempos, parts, _name(file.tracks[0]) if has_title else "")


def _tick_length(division: int) -> Fraction:
    """The length of a tick in whole notes. A negative division counts frames a second and their parts."""
    if not division or (division < 0 and not division & 255):
        raise NotationError("this MIDI file is damaged: its ticks have no length")
    if division > 0:
        return Fraction(1, 4 * division)
    frames = Fraction(30_000, 1001) if division >> 8 == -29 else Fraction(-(division >> 8))
    return USUAL_TEMPO / 240 / (frames * (division & 255))


def _metas(track: Sequence[_Event], kind: int) -> Iterator[tuple[int, bytes]]:
    return ((tick, data[1:]) for tick, status, data in track if status == _META and data[0] == kind)


def _channels(track: Sequence[_Event]) -> dict[int, list[_TickNote]]:
    """The notes of each channel that has any, in the order of the channels."""
    events: defaultdict[int, list[_Event]] = defaultdict(list)
    for event in track:
        if event.status < 0xF0:
            events[event.status & 15].append(event)
    paired = {channel: _pair_notes(events[channel], track[-1].tick) for channel in sorted(events)}
    return {channel: strokes for channel, strokes in paired.items() if strokes}


def _audible(notes: list[Note], parts: list[Part], tempos: dict[Fraction, Fraction]) -> list[Note]:
    """A drum ignores its note-off, so files give it any length. A hit rings until its drum is hit again."""
    dates, rates = zip(*sorted({Fraction(0): USUAL_TEMPO, **tempos}.items()), strict=True)
    next_hits: dict[tuple[int, float], Fraction] = {}
    lengthened = []
    for note in reversed(notes):
        is_drum = parts[note.staff - 1].is_percussion
        if is_drum or note.end == note.start:
            second = rates[bisect_right(dates, note.start) - 1] / 240
            ring = note.start + second * _SHORTEST_HIT * is_drum
            ring = min(ring, next_hits.get((note.staff, note.pitch), ring))
            next_hits[note.staff, note.pitch] = note.start
            note = note._replace(end=max(note.end, ring, note.start + second * _SHORTEST_NOTE))
        lengthened.append(note)
    return lengthened[::-1]


def _bars(metres: dict[Fraction, Metre], end: Fraction) -> list[Bar]:
    bars: list[Bar] = []
    for (date, metre), (change, _) in pairwise([*sorted(metres.items()), (end, Metre())]):
        while date < min(change, end):
            if len(bars) >= _MOST_BARS:
                raise NotationError(f"this MIDI file has over {_MOST_BARS:,} bars")
            bars.append(Bar(date, date := min(date + metre.length, change), metre, str(len(bars) + 1)))
    return bars


def _name(track: Sequence[_Event]) -> str:
    """The track's name, read as UTF-8 or else as Windows-1252."""
    data = next((value for _, value in _metas(track, _TRACK_NAME)), b"")
    try:
        name = data.decode()
    except UnicodeDecodeError:
        name = data.decode("cp1252", "replace")
    return "".join(letter for letter in name if letter.isprintable()).strip()


def _pair_notes(events: Sequence[_Event], end: int) -> list[_TickNote]:
    """Returns the notes in the order of their starts. `end` is the last tick of the track."""
    keys: defaultdict[int, list[_KeyEvent]] = defaultdict(list)
    silences = []
    for tick, status, data in events:
        if (kind := status & 0xF0) in (_NOTE_OFF, _NOTE_ON):
            keys[min(data[0], 127)].append(_KeyEvent(tick, min(data[1], 127) if kind == _NOTE_ON else 0))
        elif kind == _CONTROL and data[0] in _SILENCING:
            silences.append(tick)
    return sorted(
        stroke for key, moves in keys.items() for stroke in _notes_of_key(key, moves, silences, end)
    )


def _notes_of_key(key: int, moves: list[_KeyEvent], silences: list[int], end: int) -> Iterator[_TickNote]:
    """Overlapping notes on one key end in the order of their starts. An unended note takes no note-off."""
    reversed_ons, unended = _ons_without_offs(moves)
    held: deque[_KeyEvent] = deque()
    for index, (tick, velocity) in enumerate(moves):
        if index in reversed_ons:
            yield _TickNote(tick, tick, key, velocity)
        elif index in unended:
            silence = bisect_right(silences, tick)
            stops = [
                end,
                *silences[silence : silence + 1],
                *(move.tick for move in moves[index + 1 : index + 2]),
            ]
            yield _TickNote(tick, min(stops), key, velocity)
        elif velocity:
            held.append(moves[index])
        elif held:
            struck = held.popleft()
            yield _TickNote(struck.tick, tick, key, struck.velocity)


def _ons_without_offs(moves: list[_KeyEvent]) -> tuple[set[int], set[int]]:
    """The indexes of the note-ons whose off came just before them, and of the note-ons with no off."""

    def follows_off(index: int) -> bool:
        return (
            0 < index < len(moves)
            and moves[index].velocity > 0
            and moves[index - 1] == (moves[index].tick, 0)
        )

    # Repeated notes also have an off just before each on, but their run ends with an off.
    let_go: set[int] = set()
    for index in reversed(range(len(moves) - 1)):
        if not moves[index + 1].velocity and (index + 2 in let_go or not follows_off(index + 2)):
            let_go.add(index)
    reversed_ons: set[int] = set()
    held: list[int] = []
    for index, move in enumerate(moves):
        if move.velocity:
            held += [index] * (index not in reversed_ons)
        elif held:
            held.pop()
        elif follows_off(index + 1) and index + 1 not in let_go:
            reversed_ons.add(index + 1)
    return reversed_ons, set(held)


def _read_file(data: bytes) -> _MidiFile:
    """Raises `NotationError`."""
    start = data.find(b"MThd")  # Windows and the old Mac OS put headers of their own first
    if start < 0:
        raise NotationError("this is not a MIDI file")
    data = data[start:]
    if len(data) < 14:
        raise NotationError("this MIDI file is cut short")
    file = _MidiFile(int.from_bytes(data[8:10]), int.from_bytes(data[12:14], signed=True), [], [])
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


def _read_track(body: bytes, *, is_cut: bool) -> tuple[list[_Event], bool]:
    """Returns the events, and whether the track is whole. Bytes after the last End of Track are padding."""
    events: list[_Event] = []
    is_whole = not is_cut
    try:
        for event in _events(body):
            events.append(event)
    except (IndexError, ValueError):
        is_whole = False
    ends = [count for count, event in enumerate(events, 1) if event[1:] == (_META, b"\x2f")]
    return (events[: ends[-1]], True) if ends else (events, is_whole)


def _events(body: bytes) -> Iterator[_Event]:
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
        if status == _META:
            kind, position = body[position : position + 1], position + 1
        if status == _META or status in _SYSEX:
            length, position = _quantity(body, position)
        elif status > 0xF0:
            length = _DATA_BYTES.get(status, 0)
        else:
            length, running = _DATA_BYTES.get(status & 0xF0, 2), status
        if position + length > len(body):
            raise ValueError("an event that is cut short")
        yield _Event(tick, status, kind + body[position : position + length])
        position += length


def _quantity(body: bytes, position: int) -> tuple[int, int]:
    """A variable-length number, and the position after it."""
    if not (found := _QUANTITY.match(body, position)):
        raise ValueError("a number with no end")
    value = 0
    for byte in found[0]:
        value = value << 7 | byte & 0x7F
    return value, found.end()
