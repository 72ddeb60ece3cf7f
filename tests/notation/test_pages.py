import re

import pytest
from notation.scores import TREBLE, bar, count_glyph, engraved, ink_box, mei, notes, pixels, regions, texts

from pyscore.notation import Turn

WHOLE = bar(notes(1))


def sung(text):
    return bar(f'<note pname="b" oct="4" dur="1"><verse n="1"><syl>{text}</syl></verse></note>')


def test_four_notes_have_the_size_that_inscore_gives_them():
    engraving = engraved("gmn", "[ c d e f ]")
    page, first = engraving.pages[0], regions(engraving)[0]
    left, _, right, _ = ink_box(pixels(page))
    assert (page.width / 400, page.height / 400) == pytest.approx((1.885, 1.0875), rel=0.015)
    assert (right - left) / 400 == pytest.approx(1.08, rel=0.02)
    assert first.bottom - first.top == pytest.approx(68)
    assert (first.top + first.bottom) / 2 == pytest.approx(page.height / 2, abs=8)


def test_the_staff_stays_in_place_when_its_notes_or_clef_change():
    phrases = "[ c ]", "[ g2 a ]", '[ \\clef<"f"> d0 ]', ""
    assert len({engraved("gmn", phrase).pages[0].height for phrase in phrases}) == 1


def test_lines_and_pages_break_at_the_format():
    engraving = engraved("mei", mei(bar(notes(4, 4, 4, 4)) * 25), (15, 10))
    assert engraving.systems == (3, 3, 3, 3, 1)
    assert all(page.width <= 15 * 80 + 1 and page.height <= 10 * 80 for page in engraving.pages)
    assert engraving.pages[-1].width < 0.75 * engraving.pages[0].width  # a short last line is not stretched
    assert engraving.turns == tuple(Turn(6 * page, page) for page in range(5))


def test_written_breaks_of_mei_are_kept_if_their_lines_fit_and_else_all_dropped():
    engraving = engraved("mei", mei(f"<pb/>{WHOLE}<sb/>{WHOLE}<pb/>{WHOLE * 4}<sb/>"))
    assert engraving.systems == (2, 1)
    assert engraving.turns == (Turn(0, 0), Turn(2, 1))
    assert engraved("mei", mei(f"{WHOLE}<sb/>{WHOLE}<pb/>{WHOLE * 8}")).systems == (2,)


def test_a_short_last_line_after_a_break_is_not_stretched():
    first, last = regions(engraved("mei", mei(f"{WHOLE}<sb/>{WHOLE}")), "systemflat")
    assert (first.right, last.right) == pytest.approx((1520, 432), abs=20)


def test_a_bar_too_long_for_the_line_widens_the_page():
    widths = [region.right - region.left for region in regions(engraved("mei", mei(bar(notes(*[8] * 90)))))]
    assert len(widths) == 90
    assert min(widths[:-1]) > 22


def test_lyrics_show_under_their_note():
    engraving = engraved("mei", mei(sung("Halleluja")))
    region = regions(engraving)[0]
    left, _, right, _ = ink_box(pixels(engraving.pages[0])[round(region.bottom) + 32 :])
    assert left == pytest.approx(region.left, abs=15)
    assert right - left == pytest.approx(143, abs=12)


def test_a_symbol_in_a_text_is_a_path_between_its_words():
    tempo = '<tempo tstamp="1" staff="1">Allegro <rend glyph.auth="smufl">&#xECA5;</rend> = 120</tempo>'
    engraving = engraved("mei", mei(bar(notes(1), marks=tempo)))
    page = engraving.pages[0]
    assert (texts(engraving), count_glyph(engraving, "ECA5")) == (["Allegro", "= 120"], 1)

    def alone(kept):
        shapes = re.findall(r"<text.*?</text>|<use [^>]*>|<path d[^>]*>", page.svg)
        svg = page.svg
        for shape in (shape for shape in shapes if kept not in shape):
            svg = svg.replace(shape, "")
        return ink_box(pixels(page, svg=svg))

    word, symbol, number = map(alone, ("Allegro", "ECA5", "120"))
    assert 0 < symbol[0] - word[2] < 20
    assert 0 < number[0] - symbol[2] < 20


def test_title_composer_and_footer_show_around_the_music():
    about = "<titleStmt><title>Air</title><composer>Anon</composer></titleStmt>"
    head = f"<fileDesc>{about}<pubStmt><availability>Free</availability></pubStmt></fileDesc>"
    engraving = engraved("mei", mei(WHOLE, head=head))
    staff, (_, top, _, bottom) = regions(engraving)[0], ink_box(pixels(engraving.pages[0]))
    assert texts(engraving) == ["Air", "Anon", "Free"]
    assert top < staff.top - 120
    assert bottom > staff.bottom + 80


def test_plain_ink_can_be_recoloured_and_given_colours_stay():
    page = engraved(
        "mei", mei(bar(notes(2, attributes='color="rgb(255,0,0)"')) + sung("currentColor"))
    ).pages[0]

    def colours(svg):
        picture = pixels(page, svg=svg)
        return {tuple(colour) for colour in picture[picture[..., 3] == 255][:, :3].tolist()}

    blue = page.svg.replace("currentColor", "#0000ff")
    assert pixels(page)[0, 0, 3] == 0
    assert {(0, 0, 0), (255, 0, 0)} <= colours(page.svg)
    for svg in (blue, page.svg.replace("<svg ", '<svg color="#0000ff" ')):
        assert {(0, 0, 255), (255, 0, 0)} <= colours(svg)
        assert (0, 0, 0) not in colours(svg)
    assert "current&#67;olor</text>" in blue


def test_nothing_outside_the_page_is_referred_to():
    marks = (
        '<dir tstamp="1" staff="1" color="url(other.svg#a)">&lt;script&gt;"&amp;'
        '<fig><svg><image href="other.png"/><script>1</script></svg><graphic target="other.png"/></fig></dir>'
    )
    engraving = engraved("mei", mei(bar(notes(1), marks=marks)))
    svg = engraving.pages[0].svg
    assert texts(engraving) == ['<script>"&']
    assert "other" not in svg
    assert set(re.findall(r"<(\w+)", svg)) <= {"svg", "defs", "g", "path", "use", "text"}


def test_nothing_is_cut_off_under_no_margins():
    music = (
        '[ \\pageFormat<10cm, 10cm, 0cm, 0cm, 0cm, 0cm> \\slur(c4 c-1) \\text<"a long remark at the end"> c ]'
    )
    page = engraved("gmn", music).pages[0]
    left, top, right, bottom = (edge - 50 for edge in ink_box(pixels(page, border=50)))
    assert 0 <= left < 10
    assert 0 <= top < 10
    assert page.width - 15 < right <= page.width
    assert page.height - 20 < bottom <= page.height


def test_a_staff_without_lines_keeps_its_map():
    engraving = engraved("mei", mei(WHOLE, staff=f'{TREBLE} lines.visible="false"'))
    region = regions(engraving)[0]
    between = pixels(engraving.pages[0])[:, round(region.right) - 40, 3]
    assert region.bottom - region.top == pytest.approx(68)
    assert not between.any()


def test_systems_after_a_cluster_are_still_told_apart():
    cluster = '<chord dur="1" cluster="chromatic"><note pname="d" oct="4"/><note pname="b" oct="4"/></chord>'
    engraving = engraved("mei", mei(f"{bar(cluster)}<sb/>{WHOLE}"))
    first, second = regions(engraving)
    assert engraving.systems == (2,)
    assert first.bottom < second.top
    assert first.left == pytest.approx(295, abs=10)
