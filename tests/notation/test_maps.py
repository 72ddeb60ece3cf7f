from fractions import Fraction
from itertools import pairwise

import pytest
from notation.scores import TREBLE, bar, bars_played, engraved, mei, notes, pixels, regions, spans

from pyscore.notation import Turn

REPEATED = bar(notes(1), attributes='right="rptend"')
GRACE = notes(8, attributes='grace="acc"')
CHORD = '<chord xml:id="c" dur="2"><note pname="c" oct="5"/><note pname="e" oct="5"/></chord>'


def triplet(content):
    return f'<tuplet num="3" numbase="2">{content}</tuplet>'


def whole(marks="", attributes=""):
    return bar(notes(1), marks=marks, attributes=attributes)


def words(text):
    return whole(f'<dir staff="1" tstamp="4">{text}</dir>')


def mark(kind):
    return whole(f'<repeatMark staff="1" tstamp="1" func="{kind}"/>')


def test_a_region_runs_from_the_left_of_a_head_to_the_next():
    engraving = engraved("mei", mei(bar(notes(4, 4, 2))))
    line, picture = regions(engraving), pixels(engraving.pages[0])
    assert spans(engraving) == "0-1/4 1/4-1/2 1/2-1"
    assert all(one.right == after.left for one, after in pairwise(line))
    assert line[-1].right == pytest.approx(engraving.pages[0].width - 160, abs=1)
    for region in line:
        space = picture[round(region.top) + 38, :, 3]  # just under the middle line, which the heads are on
        x = round(region.left)
        assert not space[x - 8 : x - 1].any()
        assert space[x : x + 4].any()


@pytest.mark.parametrize(
    ("section", "onsets", "length"),
    [
        (bar(notes(4), attributes='metcon="false"') + whole(), "0 1/4", "5/4"),
        (bar(triplet(notes(8, 8, 8)) + notes(4)), "0 1/12 1/6 1/4", "1/2"),
        (bar(triplet(notes(4) + triplet(notes(4, 4, 4)))), "0 1/6 5/18 7/18", "1/2"),
        (bar(GRACE + notes(4) + GRACE * 2 + notes(4) + GRACE), "0 1/4", "1/2"),
        (bar(CHORD + notes(2), marks='<arpeg plist="#c"/>'), "0 1/2", "1"),
        (bar(f'<fTrem beams="2">{notes(2, 2)}</fTrem><bTrem>{notes(2)}</bTrem>'), "0 1/4 1/2", "1"),
        (bar(f'<space dur="4"/>{notes(4)}<space dur="2"/>'), "1/4", "1"),
        (bar("<mRest/>") + bar('<multiRest num="3"/>') + whole(), "0 1 4", "5"),
        (whole() + bar("<mRpt/>"), "0 1", "2"),
        (bar(f"<app><lem>{notes(2, 2)}</lem><rdg>{notes(4, 4, 4, 4)}</rdg></app>"), "0 1/2", "1"),
    ],
)
def test_dates_are_exact_and_the_maps_have_no_gaps(section, onsets, length):
    engraving = engraved("mei", mei(section))
    assert (engraving.onsets, str(engraving.written), engraving.warnings) == (onsets, length, ())
    for name in ("staff1", "voice1", "system", "systemflat", "page"):
        line = regions(engraving, name)
        assert [region.start for region in line] + [engraving.written] == [0] + [
            region.end for region in line
        ]
        assert all(region.right > region.left + 5 for region in line)
    assert {str(region.start) for region in regions(engraving)} == {"0", *onsets.split()}


def test_each_map_has_its_own_onsets_and_height():
    crossing = notes(4, attributes='staff="1"')
    engraving = engraved(
        "mei", mei(bar(notes(2, 2), notes(4) + crossing + notes(2)) + bar("<mRest/>", notes(1)), 2)
    )
    upper, lower = regions(engraving)[0], regions(engraving, "staff2")[0]
    assert engraving.voices == 2
    assert spans(engraving, "staff1") == "0-1/4 1/4-1/2 1/2-1 1-2"
    assert spans(engraving, "staff2") == spans(engraving, "voice1") == "0-1/2 1/2-1 1-2"
    assert [region.top for region in regions(engraving, "voice2")] == [
        lower.top,
        upper.top,
        lower.top,
        lower.top,
    ]
    assert (
        regions(engraving)[-1].left == regions(engraving, "staff2")[-1].left
    )  # a bar's rest starts with the bar
    assert {(region.top, region.bottom) for region in regions(engraving, "system")} == {
        (upper.top, lower.bottom)
    }


def test_systemflat_has_a_region_a_line_and_page_a_region_a_stay():
    engraving = engraved("mei", mei(f"{bar(notes(2, 2))}<sb/>{whole()}<pb/>{REPEATED}"))
    assert spans(engraving, "systemflat") == "0-1 1-2 3-4 4-5"
    assert [spans(engraving, "page", page) for page in (0, 1)] == ["0-2 3-5", "2-3 5-6"]
    assert engraving.turns == (Turn(0, 0), Turn(2, 1), Turn(3, 0), Turn(5, 1))
    assert (engraving.written, engraving.performed) == (3, 6)


def test_a_region_that_a_jump_cuts_is_split_in_proportion():
    engraving = engraved("mei", mei(whole(attributes='right="rptend"') + bar(notes(2))))
    first, second = regions(engraving, "systemflat")
    assert spans(engraving, "systemflat") == "0-1 1-5/2"
    assert (first.right - first.left) / (second.right - second.left) == pytest.approx(Fraction(2, 3))


def test_a_staff_of_one_line_is_as_high_as_any():
    region = regions(engraved("mei", mei(whole(), staff=TREBLE.replace('"5"', '"1"'))))[0]
    assert region.bottom - region.top == pytest.approx(68)


@pytest.mark.parametrize(
    ("section", "order"),
    [
        (whole() + whole(attributes='left="rptstart" right="rptend"') + whole(), [1, 2, 2, 3]),
        (whole('<dir staff="1" tstamp="4">3x</dir>', 'right="rptend"') + whole(), [1, 1, 1, 2]),
        (
            f'{whole()}<ending n="1-2">{REPEATED}</ending><ending n="3">{whole()}</ending>',
            [1, 2, 1, 2, 1, 3],
        ),
        (words("Fine") + words("D.C. al Fine"), [1, 2, 1]),
        (
            whole() + mark("segno") + words("To Coda") + words("D.S. al Coda") + mark("coda"),
            [1, 2, 3, 4, 2, 3, 5],
        ),
        (whole() + mark("coda") + mark("daCapo") + mark("coda"), [1, 2, 3, 1, 4]),
        (words("a fine tone") + words("cresc. sino al fine") + words("dolce"), [1, 2, 3]),
    ],
)
def test_repeats_and_jumps_are_taken_and_drawn_once(section, order):
    assert bars_played(engraved("mei", mei(section))) == order
