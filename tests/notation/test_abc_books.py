"""Choosing a tune, the order of its parts, and what is not music."""

from contextlib import suppress
from random import Random

import pytest

from pyscore.notation import Job, NotationError, unpack_notes
from pyscore.notation.abc.tune import read_abc
from pyscore.notation.engraver import engrave

HEAD = "X:1\nM:4/4\nL:1/4\nK:C\n"
BOOK = """%abc-2.1
L:1/2
C:Trad.

Some words about the book.

X:7
K:C
CC|

X:001
C:Anon.
L:1/4
K:C
DDDD|
%%begintext
X:9
%%endtext

X:30
K:C
EE|
"""


def steps(text, tune=0):
    return "".join(step.text for step in read_abc(text, tune).score.iter("step"))


@pytest.mark.parametrize(
    ("tune", "played"), [(0, "CC"), (7, "CC"), (1, "DDDD"), (2, "DDDD"), (3, "EE"), (30, "EE")]
)
def test_a_tune_is_chosen_by_its_number_or_else_its_place(tune, played):
    engraving = engrave(Job("abc", BOOK, tune=tune))
    assert (steps(BOOK, tune), engraving.written, len(engraving.warnings)) == (played, 1, not tune)
    assert read_abc(BOOK, tune).score.findtext(".//creator") == ("Anon." if "D" in played else "Trad.")


@pytest.mark.parametrize(
    ("text", "tunes"),
    [
        (BOOK, "3 tunes: X:7, X:1, X:30"),
        ("CDE", "one tune"),
        ("".join(f"X:{n}\n" for n in range(100, 120)), "20 tunes: X:100, .*, X:109, …, X:119"),
    ],
)
def test_a_missing_tune_is_refused_with_those_that_there_are(text, tunes):
    with pytest.raises(NotationError, match=f"there is no tune 40; the file has {tunes}'"):
        read_abc(text, 40)


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "C4|\n%%begintext\nfade, a\n\nK:X\n%%endtext\nD4|",
        HEAD + "C4|\n%%beginps\n/a{1 add}def\n%%endps\nD4|",
        "X:1\nN::1st setting\nB:|a book|\nH:a long\n+:faded tale\nK:C\nC8|D8|",
        HEAD + "C4|[r:a bad edge]\nw:| a\nD4|\n\nA faded cabbage.",
    ],
)
def test_words_are_not_notes(text):
    assert (steps(text), read_abc(text).warnings) == ("CD", [])


@pytest.mark.parametrize(
    ("text", "cause", "line", "column"),
    [
        (HEAD + "C2 = D2|", "= has no meaning here in ABC, and is skipped", 5, 4),
        (HEAD + "C2 =\nD2|", "= has no meaning here in ABC, and is skipped", 5, 4),
        (HEAD + "C2 é D2|", "é has no meaning here in ABC, and is skipped", 5, 4),
        (HEAD + "C2 [D2|", "[ is never closed, and is skipped", 5, 4),
        (HEAD + "C2 D\n2|", "this line is wrapped", 5, 4),
        (HEAD + "[C\n2] D2|", "this line is wrapped", 5, 1),
        (HEAD + 'C2 "a bad\nedge" D2|', "this line is wrapped", 5, 4),
        (HEAD + "C2 D2|\nN:Play this\nagain, but slower", "this line is neither a field nor music", 7, 1),
        ("X:1\nN:From a\nfaded page\nL:1/4\nK:C\nC2 D2|", "this line is neither a field nor music", 3, 1),
        (HEAD + "C2 D2|\n\nE4|", "a blank line has ended the tune", 7, 1),
        (HEAD + "%%begintext\nfade\n\nC2 D2|", "%%begintext has no %%endtext", 5, 1),
        (HEAD + "C2 [Q:1/4=] D2|", "Q:1/4= is not a tempo", 5, 4),
        (HEAD + "M:waltz\nC2 D2|", "M:waltz is not a metre", 5, 1),
        (HEAD + "K:C shift=CD\nC2 D2|", "shift=CD is not understood", 5, 1),
        (HEAD + "C2 D2|\ns:!p! !f!", "the symbols of an s: line are not drawn", 6, 1),
    ],
)
def test_a_player_reads_on_past_a_slip(text, cause, line, column):
    engraving = engrave(Job("abc", text))
    notes = [(note.pitch, note.end * 2) for note in unpack_notes(engraving.notes)]
    assert notes == [(60, 1), (62, 2)]
    assert [(each.cause[: len(cause)], *each[1:]) for each in engraving.warnings] == [(cause, line, column)]


def in_parts(order, music="P:A\nA4|\nP:B\nB4|\nP:C\nC4|"):
    return f"X:1\nM:4/4\nL:1/4\nP:{order}\nK:C\n{music}"


def bars(text):
    return " ".join("".join(map(str, part)) for part in read_abc(text).order)


@pytest.mark.parametrize(
    ("text", "played"),
    [
        (in_parts("AABB"), "0 0 1 1"),
        (in_parts("A2(BC)3"), "0 0 1 2 1 2 1 2"),
        (in_parts("((AB)2.C)2 A"), "0 1 0 1 2 0 1 0 1 2 0"),
        (in_parts("BA", "G4|[P:A]A4|A4|[P:B]B4|"), "0 3 12"),
        (in_parts("ABA", "[P:A]A4|A3[P:B]B|B4|"), "01 23 01"),
        (in_parts("VCV", "P:Verse\nA4|\nP:Chorus\nB4|"), "0 1 0"),
        (in_parts("AA", "P:A\nA4|\nP:Slower\nB4|"), "01 01"),
        (in_parts("A3", "P:A\nA4|1 B4:|2 C4:|3 D4|]"), "0123"),
        (in_parts("BA", "V:1\nP:A\nA4|\nP:B\nB4|\nV:2\nP:A\nC4|\nP:B\nD4|"), "1 0"),
    ],
)
def test_the_order_of_parts(text, played):
    assert (bars(text), read_abc(text).warnings) == (played, [])


def test_each_part_is_played_with_its_own_repeats():
    engraving = engrave(Job("abc", in_parts("BAB", "G|[P:A]A4|Z2:|[P:B]B4|1 c4:|2 d4|]")))
    assert [note.pitch for note in unpack_notes(engraving.notes)] == [
        67,
        71,
        72,
        71,
        74,
        69,
        69,
        71,
        72,
        71,
        74,
    ]
    assert engraving.warnings == ()


def test_a_voice_comes_in_at_the_part_that_it_is_written_in():
    score = read_abc(in_parts("AB", "P:A\nV:1\nA4|\nP:B\nV:1\nB4|\nV:2\nG4|")).score
    assert [[bar.findtext(".//step") for bar in part] for part in score.iter("part")] == [
        ["A", "B"],
        [None, "G"],
    ]
    assert [bar.findtext(".//rehearsal") for bar in score.find("part")] == ["A", "B"]


@pytest.mark.parametrize(
    ("order", "played", "cause"),
    [
        ("ADB", "0 1", "P: names a part D, but the tune has no P:D"),
        ("D", "", "P: names a part D"),
        ("Play twice", "", "P:Play twice is not an order"),
        ("(AB", "", "P:(AB is not an order"),
        ("((A999)999)999", "", "P:((A999)999)999 is not an order of up to 1,000 parts"),
    ],
)
def test_an_order_that_cannot_be_followed_is_a_warning(order, played, cause):
    [warning] = read_abc(in_parts(order)).warnings
    assert (bars(in_parts(order)), warning.cause[: len(cause)], warning.line) == (played, cause, 4)


def test_any_jumble_is_read_or_refused():
    pieces = "A ^c _/B, z Z2 2 / | :| |: :: [1 [2 || [ ] ( ) (3 (5:2:9 - > & { } !p! + . \\ $"
    fields = "K:D K:bass K:m=d M:none M:6/8 L:1/4 Q:C=9 P:A P:BA V: V:2 w:a-b X:2 I: +:a U:T=!!!"
    choices = [
        *pieces.split(),
        "[P:A]",
        "[P:B]",
        "[V:2]",
        " ",
        "\n",
        *(f"\n{field}\n" for field in fields.split()),
    ]
    chance, read = Random(19), 0
    for _ in range(1500):
        with suppress(NotationError):
            score, _, order = read_abc(
                chance.choice(["", in_parts("BAB", "")]) + "".join(chance.choices(choices, k=20))
            )
            assert all(part.stop <= len(score.find("part")) for part in order)
            read += 1
    assert read > 1000
