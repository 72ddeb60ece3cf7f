import json
import random
from fractions import Fraction
from itertools import accumulate

import pytest

from pyscore.notation import Job
from pyscore.notation.engraver import engrave
from pyscore.notation.form.unfolding import unfold
from pyscore.notation.gmn import translate
from pyscore.notation.gmn.reader import read
from pyscore.notation.gmn.source import Source
from pyscore.script import decode_text
from support.stage import SHARED, needs_shared

CORPUS = SHARED / "corpus" / "gmn"
METERS = ["", r'\meter<"4/4">', r'\meter<"6/8">', r'\meter<"2+3/8+1/4">', r'\meter<"2/3">']
BETWEEN = ["|", r'\clef<"f">', r"\key<3>", r"\staff<1>", r"\newLine", r"\grace(d)", r"\fine", r"\breathMark"]
AROUND = ["tie", "beam", "cresc", "trill", 'tuplet<"-3-">', "dispDur<1,2>", "arpeggio", 'trem<pitch="g">']

# Where Guido's report is not what the text says, and why.
UNLIKE_GUIDO = {
    "gmn-examples/examples/repeats.gmn": "Guido plays the coda, and then goes back",
    **{
        f"regression-tests/cluster/test{n}.gmn": "Guido has an onset at the very end" for n in (6, 24, 25, 26)
    },
}
# These take seconds to engrave. Guido also splits their notes where we do not.
LONG = ("regression-tests/ActorPreludeSample.gmn", "regression-tests/big_score.gmn")


def onsets(engraving):
    return set(map(Fraction, engraving.onsets.split()))


def random_voice(chance, denominators):
    """Its text, the dates of its notes and rests, and its length."""
    lengths = [
        Fraction(chance.randint(1, 3), chance.choice(denominators)) for _ in range(chance.randint(1, 12))
    ]
    words, dates = [chance.choice(METERS)], set()
    for date, length in zip(accumulate(lengths, initial=0), lengths, strict=False):
        form = chance.choice(["c%s", "f#2%s", "{c%s, g}", "_%s", "empty%s"])
        word = form % f"*{length.numerator}/{length.denominator}"
        words.append(f"\\{chance.choice(AROUND)}({word})" if chance.random() < 0.2 else word)
        words += [chance.choice(BETWEEN)] * (chance.random() < 0.2)
        dates |= set() if "empty" in form else {date}
    return f"[{' '.join(words)}]", dates, sum(lengths)


@pytest.mark.parametrize("denominators", [(1, 2, 4, 8, 16), (3, 4, 5, 6, 8, 12), range(7, 32)])
def test_random_rhythms_keep_their_onsets_and_length(denominators):
    chance = random.Random(1)
    for _ in range(8):
        texts, dates, lengths = zip(*(random_voice(chance, denominators) for _ in range(2)), strict=True)
        text = "{" + ",".join(texts) + "}"
        engraving = engrave(Job("gmn", text))
        assert engraving.written == max(lengths), text
        assert set().union(*dates) <= onsets(engraving), text


@pytest.mark.parametrize(
    ("text", "length", "dates"),
    [
        ("[]", "0", ""),
        ("[empty c empty/2]", "1", "1/4"),
        (r"[\grace(c d) e \arpeggio({c, e, g}) \grace(f)]", "1/2", "0 1/4"),
        (r'[\meter<"3/4"> _/2. _ c]', "9/4", "0 3/4 3/2"),
        (r"[\repeatBegin c/12 d/4 \repeatEnd<3> e]", "7/12", "0 1/12 1/3"),
        (r'[\tuplet<"3">(c/6 \tuplet<"3">(d/18 e f) g/6)]', "1/2", "0 1/6 2/9 5/18 1/3"),
        ("[c/50021 d e]", "3/50021", "0 1/50021 2/50021"),
    ],
)
def test_the_engraved_dates(text, length, dates):
    engraving = engrave(Job("gmn", text))
    assert (str(engraving.written), engraving.onsets) == (length, dates)


@pytest.mark.parametrize("style", ["diamond", "x", "square", "round", "triangle", "(reversedTriangle)"])
def test_no_note_head_asks_for_a_glyph_that_the_fonts_lack(style):
    assert engrave(Job("gmn", rf'[\noteFormat<"{style}"> c d/2]')).onsets == "0 1/4"


@pytest.mark.parametrize("meter", ["", r'\meter<"60/4">'])
def test_a_very_long_bar_breaks_over_lines(meter):
    assert engrave(Job("gmn", f"[{meter} {'c d e ' * 20}]")).systems[0] > 2


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (r"d f c _", r'f f2 \clef<"f"> d1 c'),
        (r'_/2 _ \clef<"f"> c/1', "d2/4 _"),
        (r"a2 \oct<1>(a3 a) a2", "c2/8 c c3 c c c c2 c"),
        (r"a/2 \key<2> f# f#/1", "f/4 f c c c#/1"),
    ],
)
def test_both_voices_of_a_staff_are_read_as_they_sound(upper, lower):
    assert engrave(Job("gmn", rf'{{[\meter<"4/4"> {upper}], [\staff<1> {lower}]}}')).warnings == ()


def test_a_transposing_instrument_is_read_as_it_sounds():
    assert engrave(Job("gmn", r'[\instr<"Clarinet", transp="A"> \key<3> a c#2 e]')).warnings == ()


def test_a_line_breaks_between_two_endings():
    text = r"[\repeatBegin c \volta<'1'>(d) \repeatEnd \newSystem \volta<'2'>(e)]"
    assert engrave(Job("gmn", text)).systems == (2,)


@needs_shared
def test_the_corpus_agrees_with_guido():
    """In voices and lengths. The onsets of the shorter files are read from their engravings."""
    misses = set()
    for name, want in json.loads((CORPUS / "expected.json").read_text()).items():
        text = decode_text((CORPUS / name).read_bytes()).text
        if name in LONG:
            music = read(Source(text))
            got, dates = (len(music.voices), music.length, music.length), None
        else:
            translation = translate(text)
            performed = sum(end - start for start, end in unfold(translation.signs, translation.length))
            got = translation.voices, translation.length, performed
            dates = onsets(engrave(Job("gmn", text))) if len(text) < 70 else None
        has_onsets = dates is None or set(map(Fraction, want["onsets"])) <= dates
        if not has_onsets or got != (want["voices"], Fraction(want["written"]), Fraction(want["performed"])):
            misses.add(name)
    assert misses == set(UNLIKE_GUIDO)
