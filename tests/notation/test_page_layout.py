"""The page, the staff size and the breaks are chosen together."""

import pytest
from notation.scores import bar, count_glyph, engraved, mei, notes, regions, texts
from notation.spelling import causes, piece, places, written

from pyscore.notation import Job
from pyscore.notation.engraver import engrave

BAR = "c5 d5 e5 f5"
LINE, PAGE = '{<print new-system="yes"/>}', '{<print new-page="yes"/>}'
PLAIN = "; ".join([BAR] * 20)
BROKEN = "; ".join(f"{PAGE if n == 10 else LINE if n and not n % 5 else ''} {BAR}" for n in range(20))
MARGINS = "".join(f"<{side}-margin>100</{side}-margin>" for side in ("left", "right", "top", "bottom"))
# Staves of 5 mm on a page of 15 by 20 cm.
DEFAULTS = (
    "<defaults><scaling><millimeters>5</millimeters><tenths>40</tenths></scaling><page-layout>"
    f"<page-height>1600</page-height><page-width>1200</page-width><page-margins>{MARGINS}</page-margins>"
    "</page-layout></defaults>"
)


def staff_size(engraving):
    """In mm."""
    first = regions(engraving)[0]
    return pytest.approx((first.bottom - first.top) / 8, abs=0.05)


def bars_on_lines(engraving):
    lines = (line for page in range(len(engraving.pages)) for line in regions(engraving, "systemflat", page))
    return [line.end - line.start for line in lines]


@pytest.mark.parametrize(("breaks", "size"), [("auto", 8.5), ("drop", 6.5)])
def test_written_breaks_of_musicxml_leave_no_trace_unless_they_are_kept(breaks, size):
    engraving = piece(BROKEN, head=DEFAULTS, breaks=breaks)
    assert engraving.pages == piece(PLAIN, breaks=breaks).pages
    assert staff_size(engraving) == size


def test_a_script_breaks_musicxml_as_it_breaks_the_same_music_in_guido():
    short, long = piece(BROKEN), piece("; ".join([BAR] * 120))
    assert sorted(bars_on_lines(short)) == [3, 3, 3, 3, 4, 4]
    guido = engraved("gmn", '[ \\meter<"4/4"> ' + "c2 d e f " * 120 + "]")
    assert (long.systems, long.turns, len(long.pages) > 1) == (guido.systems, guido.turns, True)


def test_kept_breaks_come_with_the_files_page_and_staff_size():
    engraving = piece(BROKEN, head=DEFAULTS, breaks="keep")
    assert (engraving.systems, bars_on_lines(engraving), staff_size(engraving)) == ((2, 2), [5] * 4, 5)
    assert engraving.pages[0].width == pytest.approx(15 * 80, abs=15)


def test_kept_lines_that_are_too_full_get_smaller_staves_or_else_a_wider_page():
    full = "; ".join(f"{LINE * (n == 12)} {BAR}" for n in range(20))
    smaller, wider = piece(full, breaks="keep"), piece(full, breaks="keep", staff_size=8)
    assert bars_on_lines(smaller) == bars_on_lines(wider) == [12, 8]
    assert (smaller.pages[0].width < 21 * 80 + 15, wider.pages[0].width > 30 * 80) == (True, True)
    assert (causes(smaller), causes(wider), staff_size(wider)) == ([], [], 8)


@pytest.mark.parametrize(
    ("language", "text"),
    [("musicxml", written(PLAIN)), ("gmn", '[ \\meter<"4/4"> ' + "c d e f " * 20 + "]")],
)
def test_a_smaller_staff_puts_more_bars_on_a_line_and_the_maps_follow(language, text):
    usual, small = (engrave(Job(language, text, staff_size=size)) for size in (0, 4.25))
    assert (staff_size(small), bars_on_lines(small)[0] >= 2 * bars_on_lines(usual)[0]) == (4.25, True)
    assert small.pages[0].width == pytest.approx(usual.pages[0].width, abs=10)
    assert regions(small)[0].left == pytest.approx(
        min(places(small, "E0A4"), key=lambda at: (at[1] > regions(small)[0].bottom + 20, at[0]))[0], abs=0.5
    )


def test_wide_bars_get_a_staff_size_at_which_they_share_their_lines():
    assert min(bars_on_lines(piece("; ".join(["c#!5:3 d5:3 " * 8] * 12)))[:-1]) >= 2


def test_a_script_with_its_own_page_keeps_inscores_staff_size():
    assert staff_size(piece(PLAIN, page_format=(10, 29.7))) == 8.5


@pytest.mark.parametrize("place", ["{first}<sb/></ending>{next}", "{first}</ending>{next}<sb/>"])
def test_a_break_at_the_edge_of_an_ending_leaves_its_bracket_whole(place):
    def drawn(place):
        middle = place.format(first=bar(notes(1), attributes='right="rptend"'), next='<ending n="2">')
        return engraved("mei", mei(f'{bar(notes(1))}<ending n="1">{middle}{bar(notes(1))}</ending>'))

    assert drawn(place).pages == drawn("{first}</ending><sb/>{next}").pages
    assert (drawn(place).systems, texts(drawn(place))) == ((2,), ["1", "2"])


def test_a_tall_score_fits_its_page():
    engraving = piece(*[f"{BAR}; {BAR}"] * 24)
    assert engraving.pages[0].height <= 29.7 * 80


def test_a_staff_that_the_file_hides_is_left_out_of_whole_lines_and_keeps_its_cursor():
    hidden = '{<attributes><staff-details print-object="no"/></attributes>}'
    flute = f"{BAR}; {LINE} {hidden} r; r; {LINE} r; {BAR}"
    engraving = piece(flute, "; ".join([BAR] * 5), breaks="keep")
    heights = [line.bottom - line.top for line in regions(engraving, "systemflat")]
    assert heights[1] < heights[0] / 2 > 0 < heights[2] == pytest.approx(heights[0], abs=10)
    assert [region.start for region in regions(engraving)][4:7] == [1, 2, 3]


def credit(text, kind="", attributes=""):
    kind = kind and f"<credit-type>{kind}</credit-type>"
    return f"<credit>{kind}<credit-words {attributes}>{text}</credit-words></credit>"


def test_the_heading_is_what_the_file_prints():
    catalogue = "<work><work-title>air.mxl</work-title></work>"
    untyped = credit("Air", attributes='font-size="20"') + credit("Anon.", attributes='justify="right"')
    typed = credit("Air", "title") + credit("in G", "subtitle")
    assert texts(piece(BAR, head=catalogue + untyped)) == ["Air", "Anon."]
    assert texts(piece(BAR, head=catalogue.replace(".mxl", "") + typed)) == ["Air", "in G"]
    title = '<title>Air<titlePart type="subordinate">in G</titlePart></title>'
    assert texts(engraved("mei", mei("", head=f"<fileDesc><titleStmt>{title}</titleStmt></fileDesc>"))) == [
        "Air",
        "in G",
    ]


def test_a_dynamic_with_a_loudness_starts_at_its_note():
    dynamic = '<direction-type><dynamics><pp/></dynamics></direction-type><sound dynamics="30"/>'
    engraving = piece(f"{{<direction>{dynamic}</direction>}} {BAR}")
    assert places(engraving, "E52B")[0][0] == pytest.approx(min(places(engraving, "E0A4"))[0], abs=1)


@pytest.mark.parametrize("hidden", ['<staff n="1" visible="false"><layer n="1"><mRest/></layer></staff>', ""])
def test_a_staff_of_mei_that_is_hidden_or_missing_for_a_bar_leaves_no_hole(hidden):
    whole = bar(notes(1), notes(1))
    lone = f'<measure>{hidden}<staff n="2"><layer n="1">{notes(1)}</layer></staff></measure>'
    engraving = engraved("mei", mei(f"{whole}{lone}<sb/>{lone}", staves=2, staff='meter.sym="common"'))
    tops = [[region.top for region in regions(engraving, name)] for name in ("staff1", "staff2")]
    assert [upper == lower for upper, lower in zip(*tops, strict=True)] == [False, False, True]
    assert count_glyph(engraving, "E050") == 3
