"""A Standard MIDI File to its notes and its pulse."""

import io
from collections import defaultdict, deque
from fractions import Fraction
from itertools import pairwise
from typing import Any

import mido

from pyscore.notation.engraving import NotationError
from pyscore.notation.notes import Note
from pyscore.notation.pulse import USUAL_TEMPO, Bar, Metre, Part, Pulse

_DRUMS = 9
_MOST_BARS = 100_000


def read_midi(data: bytes) -> tuple[list[Note], Pulse]:
    """Each channel of each track is a part. Raises `NotationError`."""
    file = _opened(data)
    is_timecode = file.ticks_per_beat < 0
    tick = _tick_length(file.ticks_per_beat)
    notes: list[Note] = []
    parts: list[Part] = []
    tempos: dict[Fraction, Fraction] = {}
    metres = {Fraction(0): Metre()}
    for number, track in enumerate(file.tracks, 1):
        date, channels = Fraction(0), defaultdict[int, list[tuple[Fraction, Any]]](list)
        for message in track:
            date += message.time * tick
            if message.type in ("note_on", "note_off"):
                channels[message.channel].append((date, message))
            elif message.type == "set_tempo" and message.tempo and not is_timecode:
                tempos[date] = Fraction(60_000_000, message.tempo)
            elif message.type == "time_signature" and message.numerator and message.denominator <= 128:
                metres[date] = Metre(message.numerator, message.denominator)
        for channel, keys in sorted(channels.items()):
            if played := _paired(keys, date, len(parts) + 1):
                name = _text(track.name) or f"Track {number}"
                name += f", channel {channel + 1}" * (len(channels) > 1)
                parts.append(Part(name, (len(parts) + 1,), channel == _DRUMS))
                notes += played
    has_title = file.tracks and (file.type == 0 or not any(each.type == "note_on" for each in file.tracks[0]))
    bars = _bars(metres, max((note.end for note in notes), default=Fraction(0)))
    return notes, Pulse(bars, tempos, parts, _text(file.tracks[0].name) if has_title else "")


def _opened(data: bytes) -> Any:
    if data.startswith(b"RIFF"):  # Windows wraps them so
        data = data[max(data.find(b"MThd"), 0) :]
    if not data.startswith(b"MThd"):
        raise NotationError("this is not a MIDI file")
    try:
        file = mido.MidiFile(file=io.BytesIO(data), clip=True)
    except EOFError:
        raise NotationError("this MIDI file is cut short") from None
    except Exception as error:  # mido has no one error for a bad file
        raise NotationError(f"this MIDI file is damaged: {error}") from None
    if file.type == 2:
        raise NotationError("a MIDI file of type 2 holds separate pieces; save one of them as type 0 or 1")
    return file


def _tick_length(division: int) -> Fraction:
    """In whole notes. Below zero, the division counts frames a second and their parts."""
    if not division or (division < 0 and not division & 255):
        raise NotationError("this MIDI file is damaged: its ticks have no length")
    if division > 0:
        return Fraction(1, 4 * division)
    frames = Fraction(30_000, 1001) if division >> 8 == -29 else Fraction(-(division >> 8))
    return USUAL_TEMPO / 240 / (frames * (division & 255))


def _paired(keys: list[tuple[Fraction, Any]], end: Fraction, staff: int) -> list[Note]:
    """Of two notes on one key, the first to start ends first. One never let go lasts to the `end`."""
    notes: list[Note] = []
    held: defaultdict[int, deque[int]] = defaultdict(deque)
    for date, message in keys:
        if message.type == "note_on" and message.velocity:
            held[message.note].append(len(notes))
            notes.append(Note(date, end, float(message.note), message.velocity, staff, 1))
        elif held[message.note]:
            index = held[message.note].popleft()
            notes[index] = notes[index]._replace(end=date)
    return notes


def _bars(metres: dict[Fraction, Metre], end: Fraction) -> list[Bar]:
    bars: list[Bar] = []
    for (date, metre), (change, _) in pairwise([*sorted(metres.items()), (end, Metre())]):
        while date < min(change, end):
            if len(bars) >= _MOST_BARS:
                raise NotationError(f"this MIDI file has over {_MOST_BARS:,} bars")
            bars.append(Bar(date, date := min(date + metre.length, change), metre, str(len(bars) + 1)))
    return bars


def _text(name: str) -> str:
    """mido reads every name as Latin-1, and most are UTF-8 today."""
    try:
        name = name.encode("latin-1").decode()
    except UnicodeDecodeError:
        name = name.encode("latin-1").decode("cp1252", "replace")
    return "".join(letter for letter in name if letter.isprintable()).strip()
