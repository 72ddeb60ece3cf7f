"""Keys, clefs, tempos and bar numbers: what is drawn, and what sounds."""

from fractions import Fraction

import pytest
from notation.scores import count_glyph

from pyscore.notation import Job, unpack_notes
from pyscore.notation.abc.tune import read_abc
from pyscore.notation.engraver import engrave

SHARP = "E262"


def tune(music, key="C", header=""):
    return f"X:1\nM:4/4\nL:1/4\n{header}\nK:{key}\n{music}\n"


def engraved(text):
    return engrave(Job("abc", text, wants_pulse=True))


def sounding(text):
    """With no warning, the page has been proofread against these pitches too."""
    engraving = engraved(text)
    assert engraving.warnings == ()
    return [note.pitch for note in unpack_notes(engraving.notes)]


@pytest.mark.parametrize(
    ("key", "alters"),
    [
        ("HP", "F+1 C+1"),
        ("Hp", "F+1 C+1"),
        ("none", ""),
        ("F# MIXolydian", "F+1 C+1 G+1 D+1 A+1"),
        ("B♭ lyd", "B-1"),
        ("Dm bass", "B-1"),
        ("D m=B", "F+1 C+1"),
        ("Bass", ""),
        ("D Phr ^f", "F+1 E-1 B-1"),
        ("Dmix=f^g", "G+1"),
        ("Dm=b", ""),
        ("D exp _b_e ^f", "F+1 E-1 B-1"),
        ("C _/e", "E-0.5"),
        ("G#", "F+2 C+1 G+1 D+1 A+1 E+1 B+1"),
    ],
)
def test_keys(key, alters):
    score, warnings, _ = read_abc(tune("FCGD|AEB", key))
    found = [(pitch.findtext("step"), float(pitch.findtext("alter"))) for pitch in score.iter("pitch")]
    assert (" ".join(f"{step}{alter:+g}" for step, alter in found if alter), warnings) == (alters, [])


def test_the_pipes_have_their_sharps_with_or_without_a_signature():
    assert sounding(tune("A c f g|", "HP")) == sounding(tune("A c f g|", "Hp")) == [69, 73, 78, 79]
    assert [count_glyph(engraved(tune("A c f g|", key)), SHARP) for key in ("HP", "Hp")] == [0, 2]
    assert engraved(tune("A c f g|", "HP")).warnings == ()


@pytest.mark.parametrize(
    ("staff", "clef", "written", "pitch"),
    [
        ("bass middle=d", "F4", "D3", 74),
        ("middle=d clef=bass transpose=-24", "F4", "D3", 50),
        ("alto m=c t=-12", "C3", "D4", 62),
        ("treble middle=d", "G1", "D5", 74),
        ("middle=D,", "F4", "D5", 74),
        ("bass3 octave=-2", "F3", "D3", 50),
        ("clef=F", "F4", "D5", 74),
        ("clef=C1", "C1", "D5", 74),
        ("treble-8", "G2-1", "D4", 62),
        ("treble_8", "G2-1", "D4", 74),
        ("bass+8 middle=d", "F41", "D4", 86),
        ("treble+15", "G22", "D7", 98),
        ('name="alto bass" tenor', "C4", "D5", 74),
    ],
)
@pytest.mark.parametrize("field", ["K", "V"])
def test_clefs(field, staff, clef, written, pitch):
    text = tune("d4|", f"C {staff}") if field == "K" else tune("d4|", header=f"V:1 {staff}")
    score, warnings, _ = read_abc(text)
    assert "".join(score.find(".//clef").itertext()) == clef
    assert score.findtext(".//step") + score.findtext(".//octave") == written
    assert (sounding(text), warnings) == ([pitch], [])


@pytest.mark.parametrize(
    ("music", "pitches"),
    [
        ("^3/2C _1/4D ^/E _/F", [61.5, 61.75, 64.5, 64.5]),
        ("^C [K:F] C [K:^g] G B", [61, 60, 68, 70]),
        ("z2 ^F2 & F z2 F", [65, 66, 66]),
        ("^C4- | C2 C2", [61, 60]),
        ("^C2 [1 C2 :| [2 D2 |]", [61, 61, 61, 62]),
        ("%%score (1 2)\nV:1\n^F2 z2|\nV:2\nz2 F2|", [66, 65]),
        ("%%score (1 2)\nV:1\nc4|\nV:2\nK:G\nF2 F2|", [66, 72, 66]),
        ("V:1\nc4|[M:none]c8|\nV:2\nC4|[M:none]C8|", [60, 72, 60, 72]),
        ("^C2.-C2 | C4", [61, 60]),
        ("%%propagate-accidentals pitch\n^C c C,2", [61, 73, 49]),
        ("%%propagate-accidentals not\n^C C3", [61, 60]),
        ("[K:bass middle=d] d2 [K:treble] d2", [74, 74]),
        ("V:1\nF4|[K:G]F4|\nV:2\nF,4|F,4|", [53, 65, 53, 66]),
        ("K:G\nV:1\nF4|\nV:2\nF,4|", [54, 66]),
        ("C4|\nV:2\nE4|F4|\nV:1\nD4|", [60, 64, 62, 65]),
        ("%%score (1 2)\nV:1\nc4|\nV:2 transpose=-2\nC4|", [58, 72]),
    ],
)
def test_pitches(music, pitches):
    assert sounding(tune(music)) == pitches


def test_a_tie_carries_its_accidental_into_each_ending():
    score = read_abc(tune("|: ^C4- |1 C4 :|2 C4 |]")).score
    assert [alter.text for alter in score.iter("alter")] == ["1", "1", "1"]


@pytest.mark.parametrize(
    ("music", "slurs"),
    [
        ("C-D-E F", "start1 stop2 start2 stop3"),
        ("(C D (E) F)", "start1 start3 stop3 stop4"),
        ("({g}C) (D) .(E F)", "start1 stop2 start4 stop5"),
        ("|: C D3 | C4- :| E4", ""),
    ],
)
def test_slurs(music, slurs):
    notes = enumerate(read_abc(tune(music)).score.iter("note"), 1)
    assert " ".join(f"{slur.get('type')}{n}" for n, note in notes for slur in note.iter("slur")) == slurs


@pytest.mark.parametrize(
    ("tempo", "quarters"),
    [
        ("3/8=40", 60),
        ("5/8=40", 100),
        ("1/4 3/8=40", 100),
        ("1/4 3/8 1/4 3/8=20", 100),
        ("2/4=50", 100),
        ("7/16=40", 70),
        ("1/32=400", 50),
        ("1/1=20", 80),
        ("1/4=72.5", Fraction(145, 2)),
        ("1/4=80-90", 80),
        ('"Air, 2nd time" 1/2=30', 60),
        ('1/2=30 "Slow"', 60),
        ("Allegro 1/2=70", 140),
        ("90", 90),
        ("C=90", 45),
        ("C3=60", 90),
        ('"Slow"', 120),
    ],
)
def test_tempos(tempo, quarters):
    engraving = engraved(f"X:1\nQ:{tempo}\nM:4/4\nL:1/8\nK:C\nC8|[Q:5/4=10]D8|")
    assert (engraving.pulse.tempos, engraving.warnings) == ({0: quarters, 1: 50}, ())


@pytest.mark.parametrize(
    ("music", "numbers"),
    [
        ("C4|D4|", "1 2"),
        ("CD", "1"),
        ("G|c4|G3:||:G|e4|c3:|", "(0) 1 2 (2) 3 4"),
        ("c4|]|:G|c4|c3:|", "1 (1) 2 3"),
        ("c2|c4|1 c2:|2 c2||d2|d4|", "(0) 1 2 3 (3) 4"),
        ("c2 [1 d2:|[2 e2|f4|", "(0) 1 2 3"),
        ("c4|c2 [1 d2:|[2 e2|f4|", "1 2 (2) (2) 3"),
        ("c4|c3|c4|", "1 2 3"),
        ("G|Z3|[M:3/4]c3|c3|", "(0) 1 2 3 4 5"),
        ("[M:none]G|c4|c|", "1 2 3"),
    ],
)
def test_upbeats_and_split_bars_are_not_counted(music, numbers):
    bars = read_abc(tune(music)).score.iter("measure")
    assert (
        " ".join(("({})" if bar.get("implicit") else "{}").format(bar.get("number")) for bar in bars)
        == numbers
    )
