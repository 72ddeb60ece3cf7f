from fractions import Fraction
from itertools import accumulate

import pytest
from notation.scores import bars_played, count_glyph, engraved, regions, spans, texts

from pyscore.notation import NotationError
from pyscore.notation.abc.tune import read_abc

HEAD = "X:1\nM:4/4\nL:1/4\nK:C\n"


def pitches(text):
    return [
        f"{pitch.findtext('step')}{pitch.findtext('octave')}{int(pitch.findtext('alter')):+}"
        for pitch in read_abc(text)[0].iter("pitch")
    ]


@pytest.mark.parametrize(
    ("text", "onsets", "length"),
    [
        ("CDE", "0 1/8 1/4", "3/8"),
        ("M:2/4\nK:C\nCD", "0 1/16", "1/8"),
        (HEAD + "C2 D/ E// F3/4 | z", "0 1/2 5/8 11/16 7/8", "9/8"),
        (HEAD + "C>D E<F", "0 3/8 1/2 5/8", "1"),
        (HEAD + "(3CDE F | (3:2:2G2A", "0 1/6 1/3 1/2 3/4 13/12", "5/4"),
        (HEAD + "{ab}[CEG]2 x [C/E/]2", "0 3/4", "1"),
        (HEAD + "Z3|C [L:1/8] D", "0 3 13/4", "27/8"),
        (HEAD + "C4 & E2 F2|G", "0 1/2 1", "5/4"),
        (HEAD + "(1:2:2C/D/ y10 E y F", "0 1/4 1/2 3/4", "1"),
        (HEAD + "(3:2:5C (3D/E/F/ G A2", "0 1/6 2/9 5/18 1/3 1/2", "1"),
        (HEAD + "(3C2D (3EFG", "0 1/3 1/2 2/3 5/6", "1"),
        (HEAD + "(3(3CDE F2", "0 1/6 1/3 1/2", "1"),
        (HEAD + "(10:4:2C5D5", "0 1/2", "1"),
        (HEAD + "+C2E2+ {!trill!a}[!fermata!DF]2", "0 1/2", "1"),
        (HEAD + "C2 !poco rit.! D2", "0 1/2", "1"),
        (HEAD + "[L:3/8] C D2/3", "0 3/8", "5/8"),
    ],
)
def test_rhythm(text, onsets, length):
    engraving = engraved("abc", text)
    assert (engraving.onsets, str(engraving.written), engraving.warnings) == (onsets, length, ())


def test_dates_stay_exact_in_a_rhythm_too_fine_for_verovio():
    primes = 7, 11, 13, 17, 19, 23, 29, 31
    engraving = engraved("abc", "L:1/4\nK:C\n" + "".join(f"A/{prime}" for prime in primes) + "|B")
    dates = [0, *accumulate(Fraction(1, 4 * prime) for prime in primes)]
    assert (engraving.onsets, engraving.written) == (" ".join(map(str, dates)), dates[-1] + Fraction(1, 4))


def test_pitches_follow_key_bar_and_tie():
    assert pitches("K:Ador\nF, ^c c c' =f- | f f c") == [
        "F3+1",
        "C5+1",
        "C5+1",
        "C6+0",
        "F5+0",
        "F5+0",
        "F5+1",
        "C5+0",
    ]


@pytest.mark.parametrize(
    ("music", "order"),
    [
        ("C4 |: D4 :: E4 :| F4", [1, 2, 2, 3, 3, 4]),
        ("|: C4 |1 D4 :|2 E4 |]", [1, 2, 1, 3]),
        ("C4 |[1,2 D4 :|\n[3 E4 || F4", [1, 2, 1, 2, 1, 3, 4]),
        ("|:: C4 ::| D4", [1, 1, 1, 2]),
        ("|:: C4 :| D4", [1, 1, 1, 2]),
        ("C4 |[| D4 [|: E4 :||: F4 : |", [1, 2, 3, 3, 4, 4]),
        ("C4 | : D4 | :| E4", [1, 2, 2, 3]),
        ("C4 :| D4 || E4 :|", [1, 1, 2, 3, 3]),
        ("C4 |] D4 :|", [1, 2, 2]),
        ("C4 || D4 :|", [1, 2, 1, 2]),
        ("C4 |1 D4 :|2 E4 | F4 | G4 :|", [1, 2, 1, 3, 4, 5, 4, 5]),
        ("C4 |1 D4 :|2 E4 | F4 |1 G4 :|2 A4 |]", [1, 2, 1, 3, 4, 5, 4, 6]),
        ("C4 |1 D4 :|2 E4 | F4 :|3 G4 |]", [1, 2, 1, 3, 4, 1, 5]),
        ("C4 | !segno! D4 !fine! | E4 !D.S.! |]", [1, 2, 3, 2]),
        ('C4 "^Fine" || D4 "D.C. al Fine" |]', [1, 2, 1]),
    ],
)
def test_repeats_and_jumps_are_taken(music, order):
    assert bars_played(engraved("abc", HEAD + music)) == order


def test_voices_sound_together_on_their_staves():
    tune = "X:1\nL:1/4\n%%score (S A) B\nV:S\nV:A\nV:B clef=bass\nK:C\nV:B\nC,4|\nV:S\nc2 d2|\n[V:A] E3 F|"
    engraving = engraved("abc", tune)
    assert (engraving.voices, engraving.written, count_glyph(engraving, "E062")) == (3, 1, 1)
    assert (spans(engraving, "staff1"), spans(engraving, "staff2")) == ("0-1/2 1/2-3/4 3/4-1", "0-1")
    assert regions(engraving, "voice3")[0].top == regions(engraving, "staff2")[0].top


def test_texts_chords_and_lyrics_show():
    engraving = engraved(
        "abc", 'X:1\nT:Caf\\\'e\nC:Trad.\nL:1/4\nK:C\n"Am7"C D E F\nw: Hel-lo * you % not this'
    )
    assert sorted(texts(engraving)) == ["Am7", "Café", "Hel", "Trad.", "lo", "you"]


def test_what_is_left_out_is_a_warning_at_its_place():
    engraving = engraved("abc", f"{HEAD}C !wobble!D\n\n{HEAD}E4")
    assert engraving.onsets == "0 1/4"
    assert engraving.warnings == (
        ("the decoration wobble is not drawn", 5, 3),
        ("only the first of 2 tunes is engraved", 7, 1),
    )


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (HEAD + 'C "G7 D', ('" is never closed', 5, 3)),
        (HEAD + "C D0", ("0 is not a length", 5, 3)),
        (
            HEAD + "(& C4 | D4 & E4 | F4 &)",
            ("(& lays a voice over several bars; write & in each bar, or use V:", 5, 1),
        ),
        ("X:1\nK:X\n", ("K:X is not a key", 2, 1)),
    ],
)
def test_a_fault_is_refused_at_its_place(text, remark):
    with pytest.raises(NotationError) as raised:
        engraved("abc", text)
    assert raised.value.remark == remark
