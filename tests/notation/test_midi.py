from contextlib import suppress
from fractions import Fraction
from itertools import accumulate
from random import Random

import mido
import pytest

from pyscore.notation import Job, NotationError, unpack_notes
from pyscore.notation.engraver import engrave
from pyscore.notation.engraving import RollStyle
from pyscore.notation.midi import read_midi
from support.stage import SHARED, needs_shared

END = "00 ff2f00"
C, D = "00 903c50 64 803c00", "00 903e50 64 803e00"  # half a second each
BOTH = "60@0-500 62@500-1000"


def track(events, miscount=0, name=b"MTrk"):
    body = bytes.fromhex(events)
    return name + (len(body) + miscount).to_bytes(4) + body


def midi(*chunks, form=1, count=None, division=100):
    fields = form, len(chunks) if count is None else count, division
    return b"MThd\0\0\0\6" + b"".join(each.to_bytes(2, signed=True) for each in fields) + b"".join(chunks)


def played(data, warn=None):
    notes, pulse = read_midi(data, warn)
    clock = pulse.clock()
    return " ".join(f"{note.pitch:g}@{clock(note.start) * 1000}-{clock(note.end) * 1000}" for note in notes)


@pytest.mark.parametrize(
    "event",
    [
        "ff08 03 616263",
        "ff60 00",
        "ff59 02 08ff",
        "ff54 05 ffffffffff",
        "ff58 01 03",
        "ff58 04 00ff0000",
        "ff51 03 000000",
        "ff51 01 07",
        "ff00 01 01",
        "ff01 04 4d54726b",
        "ff2f 00",
        "f0 03 7e80f7",
        "f7 01 f8",
        "f8",
        "f2 0102",
    ],
)
def test_an_event_of_no_use_keeps_its_time_and_the_running_status(event):
    assert played(midi(track(f"00 903c50 32 {event} 32 3c00 00 3e50 64 3e00 {END}"))) == BOTH


FIRST, SECOND = f"{C} {END}", f"64 913e50 64 813e00 {END}"
WHOLE = midi(track(FIRST), track(SECOND))
SHAPES = {
    "vendor chunk": midi(track(FIRST), track(track(FIRST).hex(), name=b"XFIH"), track(SECOND), count=2),
    "padding in a track": midi(track(f"{FIRST} 00904050 ff"), track(SECOND)),
    "padding between tracks": midi(track(FIRST) + b"\0\0\0", track(SECOND) + b"\x1a" * 40),
    "too many tracks counted": midi(track(FIRST), track(SECOND), count=3),
    "too few tracks counted": midi(track(FIRST), track(SECOND), count=1),
    "lengths too short": midi(track(FIRST, -7), track(SECOND, -12)),
    "lengths too long": midi(track(FIRST, 3), track(SECOND, 999)),
    "no End of Track": midi(track(C), track(SECOND.removesuffix(END))),
    "two tracks in format 0": midi(track(FIRST), track(SECOND), form=0),
    "long header": WHOLE[:7] + b"\x08" + WHOLE[8:14] + b"\0\0" + WHOLE[14:],
    "RMID": b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + WHOLE + b"LIST\4\0\0\0INFO",
    "MacBinary": bytes(128) + WHOLE,
    "frames": midi(track(f"00 ff5103 010000 {FIRST}"), track(SECOND), division=-25 * 256 + 8),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_file_is_read_whole_whatever_its_chunks_say(shape):
    assert played(SHAPES[shape]) == BOTH


def test_the_pieces_of_format_2_follow_each_other_at_their_own_tempos():
    pieces = track(f"00 ff5103 0f4240 {FIRST}"), track(f"{D} {END}")
    assert played(midi(*pieces, form=2)) == "60@0-1000 62@1000-1500"


def test_a_short_time_signature_gives_its_metre():
    assert read_midi(midi(track(f"00 ff5802 0603 {FIRST}")))[1].bars[0].metre == (6, 8)


@pytest.mark.parametrize(
    ("data", "notes", "cause"),
    [
        (midi(track(f"{C} {D} {C} {END}"))[:-10], BOTH, "cut short: the end of track 1 is lost"),
        (midi(track(FIRST), track(f"00 3c50 {END}")), "60@0-500", "damaged: the end of track 2 is lost"),
    ],
)
def test_a_broken_file_is_played_as_far_as_it_goes_with_a_warning(data, notes, cause):
    warnings = []
    assert (played(data, warnings.append), warnings) == (notes, [f"this MIDI file is {cause}"])
    assert [each.cause for each in engrave(Job("midi", data, roll=RollStyle())).warnings] == warnings
    with pytest.raises(NotationError, match=cause):
        read_midi(data)


def test_a_file_that_is_cut_anywhere_never_loses_a_note_in_silence():
    for size in range(15, len(WHOLE)):
        warnings = []
        with suppress(NotationError):
            is_between_tracks = size == len(midi(track(FIRST)))
            assert played(WHOLE[:size], warnings.append) == BOTH or warnings or is_between_tracks


def test_any_bytes_give_notes_or_a_refusal():
    chance = Random(19)
    for _ in range(2000):
        data = bytearray(WHOLE)
        for _ in range(3):
            data[chance.randrange(14, len(data))] = chance.randrange(256)
        with suppress(NotationError):
            notes, _ = read_midi(bytes(data), [].append)
            assert all(note.start < note.end and note.pitch < 128 for note in notes)


def moves(text, channel=0):
    """`+100` strikes middle C at 100 ms, `-100` lets it go, and `!100` is All Notes Off."""
    kinds = {"+": f"9{channel} 3c50", "-": f"8{channel} 3c00", "!": f"b{channel} 7b00", ".": "ff2f00"}
    events, last = [], 0
    for word in [*text.split(), ".2000"]:
        delta, last = int(word[1:]) // 5 - last, int(word[1:]) // 5
        events.append(f"{0x80 | delta >> 7:02x}{delta & 127:02x} {kinds[word[0]]}")
    return midi(track(" ".join(events)))


@pytest.mark.parametrize(
    ("text", "spans"),
    [
        ("+0 +100 -110 +200 -210 -300", "0-110 100-210 200-300"),
        ("+0 +100 -100 -200", "0-100 100-200"),
        ("+0 +100 -150 +200 -250 +300 -350", "0-100 100-150 200-250 300-350"),
        ("+0 +0 -50 +200 -250", "0-1 0-50 200-250"),
        ("-0 +0 +100 -150 +200 -250", "0-1 100-150 200-250"),
        ("-0 +0 +100 -150 -200 +200 +300 -350", "0-1 100-150 200-201 300-350"),
        ("-0 +0 -100 +100 -200 +200", "0-1 100-101 200-201"),
        ("-0 +0 -100 +100 -200", "0-100 100-200"),
        ("-0 +0 -100 -100 +100 -200", "0-100 100-200"),
        ("!0 +0 !300", "0-300"),
        ("+0", "0-2000"),
    ],
)
def test_a_missing_or_early_note_off_costs_no_other_note(text, spans):
    assert played(moves(text)).replace("60@", "") == spans


def test_a_drum_rings_however_soon_it_is_let_go():
    data = moves("+0 -0 -200 +200 +400 -405 +450 -700", channel=9)
    assert played(data) == "60@0-100 60@200-300 60@400-450 60@450-700"
    roll = engrave(Job("midi", data, roll=RollStyle()))
    assert unpack_notes(roll.notes)[0][:2] == (0, Fraction(1, 20))


@needs_shared
def test_real_files_have_the_notes_that_mido_finds():
    paths = sorted(SHARED.glob("corpus/repertoire/*.mid"))[:3]
    assert paths
    for path in paths:
        file = mido.MidiFile(path)
        expected = [
            (Fraction(tick, 4 * file.ticks_per_beat), message.note, message.velocity)
            for events in file.tracks
            for tick, message in zip(accumulate(each.time for each in events), events, strict=True)
            if message.type == "note_on" and message.velocity
        ]
        notes, _ = read_midi(path.read_bytes())
        assert sorted((note.start, note.pitch, note.velocity) for note in notes) == sorted(expected)
