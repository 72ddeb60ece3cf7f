import random
from fractions import Fraction
from typing import get_args

import pytest

from pyscore.notation import NotationError
from pyscore.notation.form.unfolding import unfold
from pyscore.notation.translation import Sign, SignKind, read_passes

WORDS = {
    "|:": "repeatBegin",
    "segno": "segno",
    "coda": "coda",
    "toCoda": "toCoda",
    "fine": "fine",
    "DC": "daCapo",
    "DS": "dalSegno",
}


def played(form):
    """A capital is a bar, `:|3` is played three times, and `[12 … ]` is an ending for passes 1 and 2."""
    bars, signs, ending = "", [], None
    for word in form.split():
        date = Fraction(len(bars))
        if word in WORDS:
            signs.append(Sign(WORDS[word], date))
        elif word.startswith(":|"):
            signs.append(Sign("repeatEnd", date, int(word[2:] or 2)))
        elif word.startswith("["):
            ending = Sign("ending", date, passes=tuple(map(int, word[1:])))
        elif word == "]":
            signs.append(ending._replace(end=date))
        else:
            bars += word
    return "".join(bars[int(start) : int(end)] for start, end in unfold(signs, Fraction(len(bars))))


@pytest.mark.parametrize(
    ("form", "order"),
    [
        ("A B", "AB"),
        ("A |: B :| C", "ABBC"),
        ("A |: B :|4 C", "ABBBBC"),
        ("A :| B", "AAB"),
        ("A :| B :| C", "AABBC"),
        ("|: A :| |: B :|", "AABB"),
        ("A |: B", "AB"),
        (":| A", "A"),
        ("|: A |: B :| C :| D", "ABBCABBCD"),
        ("|: A [1 B ] :| [2 C ] D", "ABACD"),
        ("A [1 B ] :| [2 C ] D :|", "ABACDD"),
        ("|: A [12 B ] :| [3 C ]", "ABABAC"),
        ("|: A [1 B ] :| [2 C ] :| [3 D ]", "ABACAD"),
        ("|: A [13 B ] :| [2 C ] :| [4 D ]", "ABACABAD"),
        ("|: A [1 B ] :| C", "ABAC"),
        ("|: A [1 B ] C :| [2 D ]", "ABCAD"),
        ("|: A [1 B ] :| [2 C ] |: D [1 E ] :| [2 F ]", "ABACDEDF"),
        ("|: A |: B [1 C ] :| [2 D ] E :|", "ABCBDEABCBDE"),
        ("A fine B DC", "ABA"),
        ("A B DC C", "ABABC"),
        ("|: A :| fine |: B :| DC", "AABBA"),
        ("|: A [1 B ] :| [2 C ] fine D DC", "ABACDAC"),
        ("|: A [1 B ] :| [2 C ] DC", "ABACAC"),
        ("A segno B fine C DS", "ABCB"),
        ("A DS B", "AB"),
        ("A segno B toCoda C DS coda |: D :|", "ABCBDD"),
        ("A coda B DC coda C", "ABAC"),
        ("A coda B DC coda C segno D coda E DS coda F", "ABACDEDF"),
        ("A toCoda B DC C", "ABAC"),
        ("A segno B fine C toCoda D DS coda E DC", "ABCDBCEAB"),
    ],
)
def test_playing_order(form, order):
    assert played(form) == order


@pytest.mark.parametrize(
    ("label", "passes"),
    [
        ("1.", (1,)),
        ("1.-3.", (1, 2, 3)),
        ("1  \u2013  3", (1, 2, 3)),
        ("2, 1, 2", (1, 2)),
        ("0", ()),
        ("100-102", (100, 101, 102)),
        ("\uff12", (2,)),
        ("last time", ()),
    ],
)
def test_the_passes_that_an_ending_names(label, passes):
    assert read_passes(label) == passes


def test_a_sign_on_every_staff_counts_once():
    signs = [Sign("repeatBegin", Fraction(1)), Sign("repeatEnd", Fraction(2))] * 3
    assert unfold(signs, Fraction(3)) == [(0, 2), (1, 3)]


def test_no_music_has_no_spans():
    assert unfold([Sign("repeatEnd", Fraction(0))], Fraction(0)) == []


def test_an_absurd_count_is_refused():
    with pytest.raises(NotationError, match="too many to unfold"):
        unfold([Sign("repeatEnd", Fraction(1), 10**9)], Fraction(1))


def test_any_signs_give_spans_inside_the_music():
    chance = random.Random(1)
    for _ in range(500):
        signs = [
            Sign(
                chance.choice(get_args(SignKind)),
                Fraction(chance.randint(-1, 9)),
                chance.randint(0, 3),
                tuple(chance.sample(range(1, 4), chance.randint(0, 2))),
                Fraction(chance.randint(0, 9)),
            )
            for _ in range(chance.randint(0, 10))
        ]
        assert all(0 <= start < end <= 8 for start, end in unfold(signs, Fraction(8)))
