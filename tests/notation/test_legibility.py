"""The page says what sounds, and a page that does not is reported."""

import random
import re

import pytest
from notation.scores import bar, count_glyph, engraved, mei, notes
from notation.spelling import causes, piece, pitches, places, spelt, steps, written

from pyscore.notation import engraver
from pyscore.notation.form import piece as reading
from pyscore.notation.musicxml import translation

FLAT, NATURAL, SHARP, WHOLE, TREBLE, BASS = "E260", "E261", "E262", "E0A2", "E050", "E062"
IN_B_FLAT = (
    "{<attributes><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose></attributes>}"
)
ACROSS = "F4@2 e3@2 g3@2 e4 g4 <48 c3:24@2 G2@2 c4:24@2"
UNDER_A_LINE = "a5 a5 8va a6 a6 <48 c5 c5 c6 c6; a6 a6 loco a5 a5 <48 c6 c6 c5 c5"


@pytest.mark.parametrize(
    ("parts", "code", "counts"),
    [
        (("c5:48; key-3 g4:48", f"{IN_B_FLAT} key2 d5:48; key-1 a4:48"), FLAT, [3, 1]),
        (("c5:48; g4:48", "c5:48; key3 a4:48"), SHARP, [0, 3]),
        (("c5:48; key2 g4:48", "c5:48; a4:48"), SHARP, [2, 0]),
        (("key1@1 key2@2 g4:48 <48 g4:48@2",), SHARP, [1, 2]),
        (("g4:48 <48 g4:48@2; key3@2 a4:48 <48 a4:48@2",), SHARP, [0, 3]),
        (("g4:24 g4:24", "g4:24 key1 g4:24"), SHARP, [0, 1]),
    ],
)
def test_a_key_is_for_its_own_staff(parts, code, counts):
    engraving = piece(*parts)
    assert [len(steps(engraving, staff, code)) for staff in (1, 2)] == counts
    assert causes(engraving) == []


def test_a_metre_is_for_its_own_staff():
    engraving = piece("c5:48; 6/8 c5:36", "c5:48; 3/4 c5:36")
    assert [len(steps(engraving, staff, digit)) for digit in ("E086", "E083") for staff in (1, 2)] == [
        1,
        0,
        0,
        1,
    ]


def test_a_note_from_another_staff_stands_by_the_clef_at_its_own_onset():
    assert steps(piece(ACROSS), staff=2) == [5, 7]


def test_a_clef_from_one_voice_holds_for_the_other_and_the_latest_holds_in_the_next_bar():
    engraving = piece("c5 c4 c4 G2 c5 <48 r:12 F4 r:36; c5 r:36")
    assert (steps(engraving), causes(engraving)) == ([5, 10, 10, 5, 5], [])


def test_a_clef_in_one_layer_of_mei_holds_for_the_others():
    first = f'<layer n="1">{notes(4, 4, 4)}<clef shape="G" line="2"/>{notes(4)}</layer>'
    second = '<layer n="2"><space dur="4"/><clef shape="F" line="4"/><space dur="2" dots="1"/></layer>'
    engraving = engraved(
        "mei", mei(f'<measure><staff n="1">{first}{second}</staff></measure>{bar(notes(4))}')
    )
    assert (steps(engraving), causes(engraving)) == ([4, 16, 16, 4, 4], [])


@pytest.mark.parametrize("change", ['<staffDef n="1" clef.shape="F" clef.line="4"/><measure>', None])
def test_a_staff_definition_outside_a_score_definition_is_drawn(change):
    change = change or '<measure><staffDef n="1" clef.shape="F" clef.line="4"/>'
    engraving = engraved("mei", mei(bar(notes(1)) + bar(notes(1)).replace("<measure >", change)))
    assert (steps(engraving, code=WHOLE), causes(engraving)) == ([4, 16], [])


def test_a_clef_after_a_repeat_stands_after_the_sign():
    engraving = piece("c5:48 :|; F4 c3:48")
    [(clef, _)], dots = places(engraving, BASS) + places(engraving, "E07C"), places(engraving, "E044")
    assert clef > max(dots)[0]


def test_a_hidden_clef_moves_no_note():
    hidden = '{<attributes><clef print-object="no"><sign>F</sign><line>4</line></clef></attributes>}'
    assert steps(piece(f"c5:24 {hidden} c5 c5")) == [5, 5]


def test_an_octave_line_holds_for_every_voice_under_it():
    engraving = piece(UNDER_A_LINE)
    assert sorted(steps(engraving)) == [5] * 8 + [10] * 8
    assert (pitches(engraving).split()[4:6], causes(engraving)) == (["84", "93"], [])


def test_an_octave_line_with_no_stop_ends_with_its_bar():
    engraving = piece("8vb c4 c4 c4 c4; c4 r:36")
    assert (steps(engraving), causes(engraving)) == ([5, 5, 5, 5, -2], [])


@pytest.mark.parametrize(
    ("bars", "sharps", "naturals"),
    [
        ("c#!5 d#5 d#5 d5", 2, 1),
        ("c#!5:48 <48 r:24 c5:24", 1, 1),
        ("c#!5:48-; c#5:24 c#5:24", 2, 0),
        ("key1 f5:48", 1, 1),
        ("f#5:24 f5:24 <48 f5:24 r:24", 1, 2),
        ("f#!5:24 key0 key1 f#5:24", 2, 0),
    ],
)
def test_an_accidental_that_the_file_leaves_out_is_added(bars, sharps, naturals):
    engraving = piece(bars)
    assert [count_glyph(engraving, sign) for sign in (SHARP, NATURAL)] == [sharps, naturals]
    assert causes(engraving) == []


def test_a_note_of_mei_that_only_says_how_it_sounds_gets_its_accidental():
    engraving = engraved("mei", mei(bar(notes(1, attributes='accid.ges="f"'))))
    assert (count_glyph(engraving, FLAT), pitches(engraving), causes(engraving)) == (1, "70", [])


def test_a_hidden_note_is_not_proofread():
    hidden = spelt("c#5:48").replace("<note>", '<note print-object="no">')
    assert causes(piece(f"{{{hidden}}}")) == []


def test_a_sign_that_contradicts_the_pitch_is_reported_with_its_bar_part_and_line():
    text = written("c5:48; c5:48", "c5:48; c#!5:48").replace("<alter>1<", "<alter>0<")
    text = text.replace("<part-name/>", "<part-name>Oboe</part-name>").replace("Oboe", "Flute", 1)
    [warning] = engraved("musicxml", text.replace("<measure", "\n<measure")).warnings
    assert warning[:2] == ("bar 2, Oboe: the page shows C sharp 5, but C5 is played", 5)


@pytest.mark.parametrize(
    ("module", "mend", "bars", "cause"),
    [
        (reading, "apply_clefs", "c5 F4 c4:36 <48 >24 c3:24", "bar 1: the page shows E1, but C3 is played"),
        (engraver, "add_accidentals", "c#5:48", "bar 1: the page shows C5, but C sharp 5 is played"),
        (engraver, "add_accidentals", "key-1 b4:48", "bar 1: the page shows B flat 4, but B4 is played"),
        (engraver, "add_accidentals", "c#!5 c5:36", "bar 1: the page shows C sharp 5, but C5 is played"),
    ],
)
def test_without_a_mend_the_proofreader_finds_the_fault(monkeypatch, module, mend, bars, cause):
    monkeypatch.setattr(module, mend, lambda *_: None)
    assert causes(piece(bars)) == [cause]


def test_the_proofreader_finds_notes_that_an_octave_line_has_not_moved(monkeypatch):
    place = translation.place_octave_lines

    def only_the_ends(mei, lines):
        place(mei, [line._replace(notes=[line.notes[0], line.notes[-1]]) for line in lines])

    monkeypatch.setattr(translation, "place_octave_lines", only_the_ends)
    assert causes(piece("8va c6 c6 c6 c6 loco")) == ["bar 1: the page shows C7, but C6 is played"]


def random_bar(chance, staves):
    words = [f"key{chance.randint(-4, 4)}@{chance.randint(1, staves)}"] * (chance.random() < 0.3)
    for voice in range(chance.randint(staves, staves + 2)):
        words += ["<48"] * bool(voice)
        for length in chance.choice([(24, 24), (12, 12, 24), (6, 6, 12, 12, 12), (48,), (12, 6, 6, 24)]):
            staff = voice % staves + 1 if chance.random() < 0.85 else chance.randint(1, staves)
            sign = chance.choice(
                ["G2", "F4", "C3", "8va", "8vb", "loco", "loco", "key2", "key-3", *[""] * 40]
            )
            words += [f"{sign}@{staff}"] * bool(sign)
            kind = chance.choice(["", "", "", "~", "+", ">"])
            names = [
                f"{step}{chance.choice(['', '', '#', 'b'])}4:{length}@{staff}"
                for step in chance.sample("cdefgab", 2)
            ]
            words += {"": names[:1], "~": [f"~{names[0]}", names[1]], "+": [names[0], f"+{names[1]}"]}.get(
                kind, [f">{length}"]
            )
    return " ".join(words)


@pytest.mark.parametrize("seed", range(25))
def test_random_voices_and_signs_are_drawn_as_they_sound(seed):
    chance = random.Random(seed)
    parts = ["; ".join(random_bar(chance, staves) for _ in range(5)) for staves in (1, 2)]
    assert [cause for cause in causes(piece(*parts)) if "the page shows" in cause] == []


def curves(engraving):
    """The left and right of each tie and slur, in tenths of pixels from the start of the line."""
    found = re.findall(r' d="M([\d.]+),\S+ C\S+ \S+ ([\d.]+),\S+ C', engraving.pages[0].svg)
    return sorted((float(left), float(right)) for left, right in found)


@pytest.mark.parametrize("language", ["musicxml", "abc", "mei", "mei attributes"])
def test_a_tie_out_of_a_first_ending_stops_at_the_repeat_sign(language):
    def ending(number, content, marks="", right=""):
        return f'<ending n="{number}">{bar(content, marks=marks, attributes=right)}</ending>'

    def tied_mei(first, second, marks=""):
        return mei(
            bar(notes(1))
            + ending(1, notes(1, attributes=first), marks, 'right="rptend"')
            + ending(2, notes(1, attributes=second))
        )

    text = {
        "musicxml": written("b4:48; [1 b4:48- 1] :|; [2 b4:48 2]"),
        "abc": "X:1\nM:4/4\nL:1/1\nK:C\nB|1 B-:|2 B|]",
        "mei": tied_mei('xml:id="a"', 'xml:id="b"', '<tie startid="#a" endid="#b"/>'),
        "mei attributes": tied_mei('tie="i"', 'tie="t"'),
    }[language]
    engraving = engraved(language.split()[0], text)
    [(left, right)], (_, first, second) = curves(engraving), sorted(places(engraving, WHOLE))
    [(sign, _), _] = places(engraving, "E044")
    assert (right - left) / 10 < sign - first[0] < second[0] - first[0]
    assert causes(engraving) == []


def test_a_tie_into_the_endings_is_drawn_into_each():
    engraving = piece("c#!5:48-; [1 c#5:48 1] :|; [2 c#5:48 2]")
    assert (len(curves(engraving)), count_glyph(engraving, SHARP), pitches(engraving)) == (2, 1, "73 73")


def beam_lengths(engraving):
    polygons = re.findall(r'<path d="(M[^"]*Z)"', engraving.pages[0].svg.partition("</defs>")[2])
    sides = [[float(x) for x in re.findall(r"-?[\d.]+", points)[::2]] for points in polygons]
    return [(max(xs) - min(xs)) / 10 for xs in sides]


def test_a_beam_starts_at_its_first_note():
    quavers = spelt("c5:6 c5:6").replace("<staff>", "<beam>begin</beam><staff>", 1)
    quavers = quavers.replace("</type><staff>", "</type><beam>end</beam><staff>").replace(
        ">1</voice", ">2</voice"
    )
    in_mei = bar(f'<beam><space dur="2" dots="1"/>{notes(8, 8)}</beam>')
    for engraving in (piece(f"c6:48 <48 >36 {{{quavers}}}"), engraved("mei", mei(in_mei))):
        first, second = sorted(places(engraving, "E0A4"))
        assert beam_lengths(engraving) == [pytest.approx(second[0] - first[0], abs=4)]


def test_a_line_with_no_end_is_reported_with_its_bar():
    slur = '<slur staff="1" startid="#a"/>'
    text = mei(bar(notes(1)) + bar(notes(1, attributes='xml:id="a"'), marks=slur))
    assert causes(engraved("mei", text)) == ["bar 2: a slur has no end, and is not drawn"]


def test_valid_mei_gives_no_warning():
    marks = '<slur staff="1" startid="#a" endid="#b" tstamp="1" tstamp2="0m+3"/>'
    first = '<note xml:id="a" pname="f" oct="4" dur="2" accid.ges="s"><accid accid="s"/></note>'
    text = mei(bar(first + notes(2, attributes='xml:id="b"'), marks=marks))
    text = text.replace("<staffGrp>", "<pgHead><title>A</title></pgHead><staffGrp>").replace('lines="5"', "")
    engraving = engraved("mei", text)
    assert (causes(engraving), steps(engraving, code="E0A3")) == ([], [1, 4])
