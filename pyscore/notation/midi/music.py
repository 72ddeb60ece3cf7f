"""The tracks of a MIDI file to its notes and its pulse."""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from pyscore.notation.engraving import NotationError
from pyscore.notation.midi.file import META, Event, read_file
from pyscore.notation.notes import Note
from pyscore.notation.pulse import USUAL_TEMPO, Bar, Metre, Part, Pulse

_DRUMS = 9
_TRACK_NAME, _TEMPO, _TIME_SIGNATURE = 0x03, 0x51, 0x58
_SHORTEST_NOTE, _SHORTEST_HIT = Fraction(1, 1000), Fraction(1, 10)  # in seconds
_MOST_BARS = 100_000

_NOTE_OFF, _NOTE_ON, _CONTROL = 0x80, 0x90, 0xB0
_SILENCING = (120, 123)  # All Sound Off and All Notes Off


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
    file = read_file(data)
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


def _metas(track: Sequence[Event], kind: int) -> Iterator[tuple[int, bytes]]:
    return ((tick, data[1:]) for tick, status, data in track if status == META and data[0] == kind)


def _channels(track: Sequence[Event]) -> dict[int, list[_TickNote]]:
    """The notes of each channel that has any, in the order of the channels."""
    events: defaultdict[int, list[Event]] = defaultdict(list)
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


def _name(track: Sequence[Event]) -> str:
    """The track's name, read as UTF-8 or else as Windows-1252."""
    data = next((value for _, value in _metas(track, _TRACK_NAME)), b"")
    try:
        name = data.decode()
    except UnicodeDecodeError:
        name = data.decode("cp1252", "replace")
    return "".join(letter for letter in name if letter.isprintable()).strip()


def _pair_notes(events: Sequence[Event], end: int) -> list[_TickNote]:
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
