import json
from fractions import Fraction
from itertools import accumulate
from pathlib import Path
from random import Random

import mido
import numpy as np
import pytest

from pyscore.boxes.files.reading import read_piece
from pyscore.cli import main
from support.audio import read_wav
from support.pieces import EXAMPLES, MS, Show, broken, span
from support.sound import amplitude_at, cut, hertz, pitch_of, rms


def note(step, duration):
    return f"<note><pitch><step>{step}</step><octave>4</octave></pitch><duration>{duration}</duration></note>"


def bar(number, *contents):
    return f'<measure number="{number}">{"".join(contents)}</measure>'


SIX_EIGHT = (
    "<attributes><divisions>2</divisions><time><beats>6</beats><beat-type>8</beat-type></time></attributes>"
)
FASTER = """<direction><direction-type><metronome><beat-unit>quarter</beat-unit><beat-unit-dot/>
<per-minute>80</per-minute></metronome></direction-type></direction>"""
FORWARD, BACK = (
    '<barline location="left"><repeat direction="forward"/></barline>',
    '<barline><repeat direction="backward"/></barline>',
)
DUET = f"""<score-partwise><work><work-title>Duet</work-title></work><part-list>
<score-part id="a"><part-name>Flute</part-name></score-part>
<score-part id="b"><part-name>Cello</part-name></score-part>
</part-list><part id="a">{bar(0, SIX_EIGHT, '<sound tempo="60"/>', note("G", 1))}
{bar(1, FORWARD, note("A", 3), FASTER, note("B", 3), BACK)}{bar(2, note("C", 6))}</part>
<part id="b">{bar(0, SIX_EIGHT, "<note><rest/><duration>1</duration></note>")}{bar(1, note("D", 6))}
{bar(2, note("E", 2), note("F", 4))}</part></score-partwise>"""


def converted(source, *options):
    assert main(["convert", str(source), "out.xml", *options]) == 0
    piece, faults, warnings, _ = read_piece(Path("out.xml").read_bytes(), "out.xml")
    assert (faults, warnings) == ([], [])
    return piece


def notes(piece):
    spans = ((box, *span(piece.dates, box.id)) for box in piece.boxes.values() if box.tone)
    return [(box.parent, box.tone.pitch, start // MS, end // MS) for box, start, end in spans]


def taps(piece):
    return [(box.name, piece.dates[box.id, 0] // MS) for box in piece.boxes.values() if box.interactions[0]]


def write_midi(*tracks, **header):
    """A track is a list of messages, each after its tick."""
    file = mido.MidiFile(**{"ticks_per_beat": 96, **header})
    for events in tracks:
        events = sorted(events, key=lambda event: event[0])
        ticks = [0, *(tick for tick, _ in events)]
        file.tracks.append(
            mido.MidiTrack(each.copy(time=tick - ticks[n]) for n, (tick, each) in enumerate(events))
        )
    file.save("in.mid")
    return "in.mid"


def key(pitch, start, end, channel=0):
    on = mido.Message("note_on", note=pitch, velocity=90, channel=channel)
    return [(start, on), (end, on.copy(velocity=0))]


def test_musicxml_is_played_through_its_repeats_and_tempos():
    Path("duet.xml").write_text(DUET)
    piece = converted("duet.xml")
    assert [each[1:] for each in notes(piece) if each[0] == "part1"] == [
        (67, 0, 500),
        (69, 500, 2000),
        (71, 2000, 2750),
        (69, 2750, 4250),
        (71, 4250, 5000),
        (60, 5000, 6500),
    ]
    assert (piece.heading.title, piece.boxes["part2"].name, taps(piece)) == ("Duet", "Cello", [])
    assert {"part1-1 meets part1-2", "part1-2 starts part2-1"} <= set(map(str, piece.relations()))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--part cello", [("1", 500), ("2", 2750), ("3", 5000), ("4", 5500)]),
        ("--part 2 --points bar", [("1", 500), ("1", 2750), ("2", 5000)]),
        (
            "--points beat --tempo 90",
            [("0.2", 0), ("1.1", 333), *[(None, n * 1000 + 333) for n in range(1, 6)]],
        ),
    ],
)
def test_the_points_fall_on_the_notes_beats_or_bars_of_the_part(options, expected):
    Path("duet.musicxml").write_text(DUET)
    found = taps(converted("duet.musicxml", *options.split()))
    assert [(name and tap[0], tap[1]) for (name, _), tap in zip(expected, found, strict=True)] == expected


def test_midi_has_a_part_for_each_channel_of_each_track():
    conductor = [
        (0, mido.MetaMessage("track_name", name="Étude".encode().decode("latin-1"))),
        (0, mido.MetaMessage("time_signature", numerator=3, denominator=4)),
        (96, mido.MetaMessage("set_tempo", tempo=250_000)),
    ]
    stuck = [key(64, 288, 0)[0], (384, mido.MetaMessage("end_of_track"))]
    source = write_midi(conductor, [*key(60, 0, 144), *key(60, 96, 192), *stuck, *key(36, 0, 0, channel=9)])
    piece = converted(source, "--points", "bar")
    assert notes(piece) == [
        ("part1", 60, 0, 625),
        ("part1", 60, 500, 750),
        ("part1", 64, 1000, 1250),
        ("part2", 36, 0, 100),
    ]
    assert (piece.heading.title, taps(piece)) == ("Étude", [("1", 0), ("2", 1000)])
    assert [sound.args[0] for sound in piece.heading.sounds.values()] == ["synth", "noise"]


def test_midi_that_counts_frames():
    assert notes(converted(write_midi(key(60, 500, 1500), ticks_per_beat=-25 * 256 + 40))) == [
        ("part1", 60, 500, 1500)
    ]


def test_a_drum_of_no_length_is_as_loud_as_any():
    converted(write_midi([*key(38, 0, 0, channel=9), *key(38, 192, 240, channel=9)]))
    assert main(["render", "out.xml", "--wav", "out.wav"]) == 0
    frames = read_wav("out.wav")
    assert rms(cut(frames, 0, 0.1)) == pytest.approx(rms(cut(frames, 1, 1.1)), rel=0.1)


def test_notes_can_go_to_another_application():
    converted(write_midi(key(60, 0, 96)), "--to", "localhost:3000")
    assert main(["render", "out.xml", "--log", "out.jsonl"]) == 0
    assert [list(json.loads(line).values()) for line in Path("out.jsonl").read_text().splitlines()] == [
        [0, "/note", [60, 90, 1], "localhost:3000"],
        [0.5, "/note", [60, 0, 1], "localhost:3000"],
    ]


@pytest.mark.parametrize("points", ["note", "beat", "bar"])
@pytest.mark.parametrize("strategy", ["tempo", "fermata"])
def test_however_wildly_it_is_tapped_no_tap_is_lost_and_every_relation_holds(points, strategy, tmp_path):
    chance = Random(5)
    starts = [[0, *(chance.randrange(40) * 48 for _ in range(25))] for _ in range(2)]
    tracks = [
        [
            each
            for n, start in enumerate(line)
            for each in key(40 + n, start, start + chance.choice([24, 96, 400]))
        ]
        for line in starts
    ]
    piece = converted(write_midi(*tracks), "--points", points, "--strategy", strategy)
    show = Show(folder=tmp_path)
    show.do("~/p set timeline out.xml; start")
    tapped = list(accumulate(Fraction(chance.randint(60, 1500), 1000) for _ in taps(piece)))
    for instant in tapped:
        show.advance(instant).do("/tap")
    played = show.played()
    assert show.get("p", "state") == "ended"
    assert broken(piece, {(name, edge): pair[edge] for name, pair in played.items() for edge in (0, 1)}) == []
    delays = [played[f"tap-{n}"][0] - float(instant) for n, instant in enumerate(tapped, 1)]
    assert 0 <= min(delays) <= max(delays) < 0.02


@pytest.mark.parametrize(
    ("data", "arguments", "cause"),
    [
        (b"MThd\0\0\0\6\0\1\0\1\0\x60MTrk\0\0\0\x20\0\x90", "in.mid out.xml", "this MIDI file is cut short"),
        (b"MThd\0\0\0\6\0\1\0\0\0\x60", "in.mid out.xml", "it has no notes"),
        (b"words", "in.mid out.xml", "this is not a MIDI file"),
        (b"words", "in.txt out.xml", "neither MIDI, notation nor an interactive score"),
        (b"<score-partwise><part>", "in.xml out.xml", "in.xml:1:23: malformed XML"),
        (
            DUET.encode(),
            "in.xml out.xml --part Oboe",
            "there is no part Oboe; its parts are 1 (Flute), 2 (Cello)",
        ),
        (DUET.encode(), "in.xml out.pdf", "name it .xml, .svg, .smil"),
        (DUET.encode(), "in.xml ./in.xml", "would be overwritten"),
        (b"<score><boxes><box/></boxes></score>", "in.xml out.xml", "it has faults"),
        (b"<score/>", "in.xml out.svg --points bar", "the options are for music"),
    ],
)
def test_what_cannot_be_converted_is_told_and_nothing_is_written(data, arguments, cause, capsys):
    (source := Path(arguments.split()[0])).write_bytes(data)
    assert main(["convert", *arguments.split()]) == 1
    assert cause in capsys.readouterr().err
    assert (list(Path().iterdir()), source.read_bytes()) == ([source], data)


def test_the_bundled_piece_is_what_convert_makes_and_the_harp_follows_the_taps():
    piece = converted(EXAMPLES / "ode.abc", "--part", "Tune")
    assert Path("out.xml").read_text() == (EXAMPLES / "ode.xml").read_text()
    inputs = ({"t": 1 + 0.8 * n, "address": "/ITL/scene/piece", "args": ["key", "space"]} for n in range(5))
    Path("in.jsonl").write_text("\n".join(map(json.dumps, inputs)))
    command = [
        "render",
        str(EXAMPLES / "tap.inscore"),
        "--input",
        "in.jsonl",
        "--wav",
        "out.wav",
        "--seconds",
        "5",
    ]
    assert main(command) == 0
    frames, harp = read_wav("out.wav"), [pitch for part, pitch, *_ in notes(piece) if part == "part2"]
    assert rms(cut(frames, 0, 1)) == 0
    for beat, tune in ((2, 67), (3, 69)):
        tap, offbeat = 1 + 0.8 * beat, hertz(harp[2 * beat + 1])
        before, after = (
            amplitude_at(cut(frames, tap + start, tap + start + 0.15), offbeat) for start in (0.24, 0.41)
        )
        assert after > 5 * before
        assert amplitude_at(cut(frames, tap, tap + 0.2), hertz(tune)) > 0.02


def test_the_held_note_sounds_until_the_pedal():
    Path("in.jsonl").write_text('{"t": 9, "address": "/pedal", "args": []}')
    assert main(["render", str(EXAMPLES / "held.inscore"), "--input", "in.jsonl", "--wav", "out.wav"]) == 0
    frames = read_wav("out.wav")
    assert [round(pitch_of(cut(frames, start, start + 0.4))) for start in (3.1, 8.5, 9.2)] == [72, 72, 70]


def test_the_papers_figure_sounds_and_goes_on_by_itself():
    assert main(["render", str(EXAMPLES / "nested.xml"), "--wav", "out.wav"]) == 0
    frames = read_wav("out.wav")
    assert (len(frames), rms(cut(frames, 0, 0.5))) == (21 * 48000, 0)
    assert amplitude_at(cut(frames, 8, 9), 110) > 0.05
    for frequency, start in ((330, 9), (880, 16.5)):
        levels = [
            amplitude_at(cut(frames, start + shift, start + shift + 0.3), frequency) for shift in (-0.3, 0)
        ]
        assert levels[1] > 2 * levels[0]
    assert np.abs(frames).max() < 1
