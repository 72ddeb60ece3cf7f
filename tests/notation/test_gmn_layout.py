import json
from fractions import Fraction
from itertools import pairwise

import pytest

from pyscore.notation import Job
from pyscore.notation.engraver import engrave
from pyscore.notation.flattening import read_systems
from pyscore.notation.gmn import translate
from pyscore.notation.page_layout import LOOSE
from pyscore.notation.toolkit import Verovio
from pyscore.script import decode_text
from support.stage import SHARED, needs_shared

METER = r'\meter<"4/4"> '
BAR = "a/4 b c d "
STAFF_SPACE = 170  # in Verovio's units


def bars_in_lines(text, **options):
    """For each page, the number of bars in each line."""
    mei = translate(text, **options).mei.replace("<rdg><sb", "")
    return [[line.count("<measure") for line in page.split("<sb")] for page in mei.split("<pb")]


@pytest.mark.parametrize(
    ("music", "pages"),
    [
        (METER + BAR * 4, [[4]]),
        (METER + BAR * 6, [[3, 3]]),
        (METER + BAR + r"\newLine " + BAR * 6 + r"\newPage " + BAR, [[1, 3, 3], [1]]),
        (r'\set<autoSystemBreak="off">' + METER + BAR * 9, [[9]]),
        (BAR * 9, [[1]]),
        (r"\pageFormat<18cm, 18cm, 5, 5, 5, 5>" + METER + BAR * 3, [[3]]),
        (r'\units<"cm"> \pageFormat<18, 18, 5, 5, 5, 5>' + METER + BAR * 3, [[1, 1, 1]]),
        (r"\pageFormat<17cm, 14cm>" + METER + BAR * 12, [[2, 2, 2], [2, 2, 2]]),
        (r"\systemFormat<dx=8cm>" + METER + BAR * 4, [[1, 3]]),
    ],
)
def test_lines_and_pages_break_by_the_rules_of_guido(music, pages):
    assert bars_in_lines(f"[{music}]") == pages
    assert engrave(Job("gmn", f"[{music}]")).systems == tuple(map(len, pages))


def test_written_breaks_can_be_dropped():
    assert bars_in_lines(rf"[{METER} c \newLine d e f \newPage {BAR}]", keeps_breaks=False) == [[2]]


def test_a_larger_staff_is_laid_out_as_on_a_smaller_page():
    text = f"[{METER} {BAR * 40}]"
    small = rf"[\pageFormat<10.5cm, 14.85cm, 1cm, 1cm, 1cm, 1cm> {METER} {BAR * 40}]"
    assert bars_in_lines(text, scale=2) == bars_in_lines(small) != bars_in_lines(text)
    assert translate(small, scale=1.2).page_format[:2] == (10.5, 14.85)


def test_one_bar_too_wide_for_a_line_does_not_cost_the_other_breaks():
    (page,) = bars_in_lines(f"[{METER} {BAR * 8} {'c/64 ' * 64} {BAR * 8}]")
    assert page == [4, 4, 1, 4, 4]


def test_a_short_last_line_is_not_stretched():
    one, two = (engrave(Job("gmn", rf"[{METER} {BAR} \newPage {BAR * bars}]")).pages[1] for bars in (1, 2))
    assert one.width < two.width < 1300


@pytest.mark.parametrize("music", [METER + "c#/16 c& " * 16, "c#/8 c& " * 25])
def test_accidentals_keep_their_room_in_a_tight_line(music):
    translation = translate(f"[{music}]")
    svgs = Verovio().draw(translation.mei, (translation.page_format.width - 4) * 80, "line", LOOSE)
    ((system,),) = map(read_systems, svgs)
    assert min(right - left for left, right in pairwise(sorted(system.heads.values()))) > 2 * STAFF_SPACE


def test_a_tight_line_keeps_its_dates():
    engraving = engrave(Job("gmn", f"{{[{METER} {BAR * 4}], [{METER} _*4]}}"))
    assert engraving.onsets.split() == [str(Fraction(beat, 4)) for beat in range(16)]
    assert (engraving.systems, engraving.written, engraving.warnings) == ((1,), 4, ())


@needs_shared
def test_the_corpus_has_the_lines_and_pages_of_guido():
    corpus = SHARED / "corpus" / "gmn"
    wanted = json.loads((corpus / "lines.json").read_text())
    matches = sum(
        list(map(len, bars_in_lines(decode_text((corpus / name).read_bytes()).text))) == systems
        for name, systems in wanted.items()
    )
    assert matches >= 0.92 * len(wanted)
