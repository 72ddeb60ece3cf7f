from fractions import Fraction

import pytest

from pyscore.notation import NotationError
from pyscore.notation.gmn import translate
from pyscore.notation.gmn.reader import read
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.tags import KINDS, UNDRAWN


def voices(text, **options):
    return read(Source(text), **options).voices


def pitches(text, **options):
    return [note.pitch.midi for voice in voices(text, **options) for note in voice.notes if note.pitch]


def durations(text):
    return " ".join(str(event.duration) for event in voices(text)[0].events)


@pytest.mark.parametrize(
    ("text", "midi"),
    [
        ("[c d e f g a b h]", [60, 62, 64, 65, 67, 69, 71, 71]),
        ("[do re mi fa sol la si ti]", [60, 62, 64, 65, 67, 69, 71, 71]),
        ("[cis dis fis gis ais]", [61, 63, 66, 68, 70]),
        ("[c# d& e## f&& g]", [61, 61, 66, 63, 67]),
        ("[c2 d c-1 d c+3]", [72, 74, 36, 38, 84]),
        ("{[c2], [c]}", [72, 60]),
        ("[ccd]", [60, 60, 62]),
        (r"[\alter<0.5>(c) c \alter<detune=-0.5> d#]", [60.5, 60, 62.5]),
        ("[s1:0: s6:3:]", [64, 43]),
        ("(* a (* nested *) one *) [c % d ]\n e]", [60, 64]),
        ('$a = "c $b"; $b = "d2"; [$a $a]', [60, 74, 72, 74]),
    ],
)
def test_pitches(text, midi):
    assert pitches(text) == midi


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("[c d/8 e f*3/7 g*2]", "1/4 1/8 1/8 3/7 2"),
        ("[c. d e/4 f.. g/8...]", "3/8 3/8 1/4 7/16 15/64"),
        ("[_/2 empty c]", "1/2 1/2 1/2"),
        ("[c*1000ms d*250ms e*2005ms]", "1/4 1/16 1/2"),
        ("[{c/8, e/2, g/4} a]", "1/2 1/4"),
        (r"[\grace(c/16 {d, f}) e]", "0 0 1/16"),
        (r"[{\grace(c), e, g}]", "0 1/4"),
        (r"[\dispDur<1,1>(c) \tuplet<'-3-'>(d e f)]", "1/4 1/4 1/4 1/4"),
        ('$a = "c"; [$a /2]', "1/2"),
    ],
)
def test_durations(text, lengths):
    assert durations(text) == lengths


def test_a_cue_is_a_voice_that_takes_no_time_from_its_own():
    main, cue = voices(r"[c \cue(d e) _/2]")
    assert [event.date for event in main.events] == [0, Fraction(1, 4)]
    assert [event.date for event in cue.events] == [Fraction(1, 4), Fraction(1, 2)]
    assert cue.staff == main.staff


def test_parameters_by_position_name_and_variable():
    (voice,) = voices(r'$y = -2.5; [\t<"a \"b\"", $y, fsize=1cm> \intens<before="più", "f"> c]')
    text, dynamic = (mark.tag for mark in voice.marks)
    assert (text.name, text.text("text"), text.number("dy"), text.cm("fsize")) == ("text", 'a "b"', -2.5, 1)
    assert (dynamic.text("type"), dynamic.text("before")) == ("f", "più")


def test_ids_pair_ranges_that_overlap():
    (voice,) = voices(r"[\slurBegin:1 c \slurBegin:2 d e \slurEnd:1 f \slurEnd:2 g]")
    assert [(mark.first, mark.stop) for mark in voice.marks] == [(0, 3), (1, 4)]


def test_a_range_gives_way_to_the_state_before_it():
    (voice,) = voices(r"[\stemsUp c \stemsDown(d) e]")
    assert [note.tags["stems"].name for note in voice.notes] == ["stemsUp", "stemsDown", "stemsUp"]


@pytest.mark.parametrize("form", [r"[c \{}(d e) f]", r"[c \{} d e f]", r'[c \{}<"?", 99999, -1cm>(d e) f]'])
def test_no_tag_is_refused_or_changes_time(form):
    for name in {*KINDS, *UNDRAWN, "unheardOf"} - {"grace", "cue"}:
        assert translate(form.format(name)).length == 1, name


def test_one_warning_for_each_tag_name_at_its_first_place():
    warnings = translate("[c \\space<1cm> d\n \\wobble(e) \\space<2cm> \\wobble f \\slurEnd]").warnings
    assert warnings == (
        (r"\space is not drawn", 1, 4),
        (r"\wobble is not a Guido tag", 2, 2),
        (r"\slurEnd ends nothing", 2, 35),
    )


@pytest.mark.parametrize(
    ("text", "cause", "line", "column"),
    [
        ("", "to open the score", 1, 1),
        ("[c d\n  x]", "'x' is not the name of a note", 2, 3),
        ("[c d", "voice has no closing ']'", 1, 1),
        ("{[c], [d]", "score has no closing '}'", 1, 1),
        ("{[c] [d]}", "expected ',' or '}'", 1, 6),
        (r"[\slur(c d]", "range has no closing ')'", 1, 7),
        ("[{c e}]", "between the notes of a chord", 1, 5),
        (r'[\text<"a>]', "no closing quote", 1, 8),
        (r"[\space<3px>]", "'px' is not a unit", 1, 10),
        ("[c (* d]", "comment has no closing", 1, 4),
        ("[c/]", "a number after '/'", 1, 4),
        ("[c] d", "nothing after the end", 1, 5),
        ("[$a]", "$a is not declared", 1, 2),
        ('$a = "x";\n[c $a]', "in $a: 'x' is not", 2, 4),
        ("[c/0]", "divided by 0", 1, 3),
    ],
)
def test_a_fault_has_its_place_and_cause(text, cause, line, column):
    with pytest.raises(NotationError) as caught:
        translate(text)
    assert cause in caught.value.remark.cause
    assert caught.value.remark[1:] == (line, column)


DOUBLING = '$a0 = "c";' + "".join(f'$a{n + 1} = "$a{n} $a{n}";' for n in range(60)) + "[$a60]"
HOSTILE = {
    "more than 10,000 whole notes": "[c*1000000000]",
    "music lasts more than": "[c*9000 c]",
    "nested more than 100 deep": "[" + r"\slur(" * 10_000 + "c" + ")" * 10_000 + "]",
    "contains itself": '$a = "c $b"; $b = "$a"; [$a]',
    "variables expand to more than": DOUBLING,
    "more than 18 digits": "[c/" + "9" * 10_000 + "]",
    "more than 20,000 bars": r'[\meter<"1/9999"> c*9999]',
    "more than 200,000 notes": "[{c*2000" + ",c" * 1000 + "}]",
    "more than 1,000 voices": "{" + ",".join(["[]"] * 1001) + "}",
    "no octave 99": "[c99]",
}


@pytest.mark.parametrize("cause", HOSTILE)
def test_a_hostile_size_is_refused(cause):
    with pytest.raises(NotationError, match=cause):
        translate(HOSTILE[cause])


@pytest.mark.parametrize(
    ("text", "midi"),
    [
        ("", []),
        ("{[c], ", [60]),
        ("[c {d, e", [60, 62, 64]),
        (r"[\slur(c \beam(d", [60, 62]),
        (r'[c \meter<"3/', [60]),
        (r"[c \sl", [60]),
        ("[c emp", [60]),
        ("[c d*3/", [60, 62]),
        ("[c (* d", [60]),
    ],
)
def test_an_unfinished_text_is_closed(text, midi):
    assert pitches(text, unfinished=True) == midi
    assert translate(text, unfinished=True).warnings == ()


def test_an_unfinished_text_may_stop_anywhere():
    text = r"""$up = "sol2 la"; (* two *) {[\meter<"3/4", size=1.5> \slurBegin:1 $up empty*1/4 \slurEnd:1
        \text<'a', dy=-2hs>({cis-1/8., e&}) | _*500ms], % voices
        [s1:12: \repeatEnd]}"""
    counts = [len(pitches(text[:stop], unfinished=True)) for stop in range(len(text) + 1)]
    assert counts[-1] == 5
    assert translate(text, unfinished=True) == translate(text)
    assert all(translate(text[:stop], unfinished=True).mei for stop in range(0, len(text), 3))


@pytest.mark.parametrize("start", ["", " ", "% a remark\n", "(* [ *) "])
def test_an_unfinished_text_needs_no_opening_bracket(start):
    music = r'\clef<"f"> c1/8 {e, g} empty _ ]'
    for stop in range(len(music) + 1):
        bare, whole = (translate(start + bracket + music[:stop], unfinished=True) for bracket in ("", "["))
        assert (bare.length, bare.tones) == (whole.length, whole.tones)
    assert pitches(start + "c1/8 e", unfinished=True) == [60, 64]


def test_a_fault_in_a_text_with_no_opening_bracket_keeps_its_column():
    with pytest.raises(NotationError) as caught:
        translate("c d x e", unfinished=True)
    assert caught.value.remark[1:] == (1, 5)


@pytest.mark.parametrize("unfinished", [False, True])
def test_a_message_may_part_its_voices_with_commas(unfinished):
    with_braces = translate("{[c d], [e], [g]}")
    assert translate("[c d],[e] [g]", in_message=True, unfinished=unfinished) == with_braces
    assert translate("[c d],", in_message=True, unfinished=True).voices == 1
    with pytest.raises(NotationError, match="to open a voice"):
        translate("[c d], e f", in_message=True, unfinished=unfinished)


def test_a_fault_before_the_end_of_an_unfinished_text_is_still_one():
    with pytest.raises(NotationError, match="'x' is not"):
        translate("[c x d", unfinished=True)
