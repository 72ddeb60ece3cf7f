from fractions import Fraction
from itertools import accumulate
from xml.etree import ElementTree

import pytest
from notation.scores import (
    FOUR_FOUR,
    bars_played,
    count_glyph,
    direction,
    engraved,
    musicxml,
    note,
    regions,
    spans,
    texts,
)

from pyscore.notation.documents import read_text
from support.stage import SHARED, needs_shared

TRIPLET = (
    "<time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes></time-modification>"
)
BACK = "<backup><duration>48</duration></backup>"
PIANO = f"{FOUR_FOUR}<staves>2</staves>"
FLAT, NATURAL, SHARP, TREBLE_CLEF, BASS_CLEF, EIGHTH_FLAG = "E260", "E261", "E262", "E050", "E062", "E241"


def score(*parts, **options):
    return engraved("musicxml", musicxml(*parts, **options))


def rest(duration, attributes=""):
    return f"<note><rest {attributes}/><duration>{duration}</duration></note>"


def repeat(times=2):
    return f'<barline><repeat direction="backward" times="{times}"/></barline>'


def ending(number, kind):
    place = "left" if kind == "start" else "right"
    return f'<barline location="{place}"><ending number="{number}" type="{kind}"/></barline>'


def lyric(text, attributes=""):
    return f"<lyric {attributes}><text>{text}</text></lyric>"


@pytest.mark.parametrize(
    ("parts", "onsets", "length"),
    [
        ([[note(8, TRIPLET, kind="quarter") * 3 + note(24)]], "0 1/6 1/3 1/2", "1"),
        ([[note(12), note()], [rest(12, 'measure="yes"'), rest(48)]], "0 1/4", "5/4"),
        (
            [
                [
                    f"<forward><duration>20</duration></forward>{note(12)}<forward><duration>16</duration>"
                    f"</forward>"
                ]
            ],
            "5/12",
            "1",
        ),
        ([[note(30) + note(18)]], "0 5/8", "1"),
        ([[note(24, kind="quarter") + note(24)]], "0 1/2", "1"),
        ([[note(48, kind="half") + note(24)]], "0 1/2", "1"),
        (
            [[note(24) + "<attributes><divisions>1</divisions></attributes>" + note(1, kind="quarter") * 2]],
            "0 1/2 3/4",
            "1",
        ),
        ([[note(), "", note()], [note()]], "0 2", "3"),
    ],
)
def test_notes_start_where_the_file_has_them(parts, onsets, length):
    engraving = score(*parts)
    assert (engraving.onsets, str(engraving.written)) == (onsets, length)


def test_a_bars_rest_lasts_its_bar_in_a_compound_metre():
    metre = "<time><beats>3</beats><beat-type>8</beat-type><beats>2</beats><beat-type>4</beat-type></time>"
    assert spans(score([rest(42), note(12)], opening=metre)) == "0-7/8 7/8-9/8"


def test_a_long_rest_is_one_bar_unless_another_part_plays():
    resting = [
        "<attributes><measure-style><multiple-rest>3</multiple-rest></measure-style></attributes>" + rest(48)
    ]
    resting += [rest(48), rest(48) + repeat(), note()]
    assert spans(score(resting)) == "0-3 3-6 6-7"
    assert score(resting, [note()] * 4).onsets == "0 1 2 3"


def test_timewise_is_the_same_as_partwise():
    opening = f"<attributes><divisions>12</divisions>{FOUR_FOUR}</attributes>"
    listing = '<part-list><score-part id="a"/><score-part id="b"/></part-list>'
    bars = "".join(
        f'<measure number="{number}"><part id="a">{start}{note()}</part>'
        f'<part id="b">{start}{note(24) * 2}</part></measure>'
        for number, start in ((1, opening), (2, ""))
    )
    timewise = engraved("musicxml", f"<score-timewise>{listing}{bars}</score-timewise>")
    assert timewise == score([note()] * 2, [note(24) * 2] * 2)


def test_parts_that_the_list_gets_wrong_are_kept():
    source = (
        musicxml([note()], [note(24) * 2])
        .replace('<part id="0">', "<part>")
        .replace('<part id="1"', '<part id="x"')
    )
    engraving = engraved("musicxml", source)
    assert (spans(engraving, "staff1"), spans(engraving, "staff2")) == ("0-1", "0-1/2 1/2-1")


def test_a_voice_keeps_its_number_across_staves():
    def on(staff, voice):
        return f"<voice>{voice}</voice><staff>{staff}</staff>"

    bars = [note(48, on(1, 1)) + BACK + note(24, on(staff, 5)) * 2 for staff in (2, 2, 1)]
    engraving = score(bars, opening=PIANO)
    upper, lower = regions(engraving)[0].top, regions(engraving, "staff2")[0].top
    assert engraving.voices == 2
    assert [region.top for region in regions(engraving, "voice2")] == [lower] * 4 + [upper] * 2


def test_notes_that_overlap_with_no_voices_are_two_voices():
    engraving = score([note() + BACK + note(24) * 2])
    assert (engraving.written, spans(engraving, "voice2")) == (1, "0-1/2 1/2-1")


def test_every_staff_opens_with_a_clef():
    late = '<attributes><clef number="2"><sign>F</sign><line>4</line></clef></attributes>'
    engraving = score(
        [note(48, "<staff>1</staff>") + BACK + late + note(48, "<staff>2</staff>")], opening=PIANO
    )
    assert (count_glyph(engraving, TREBLE_CLEF), count_glyph(engraving, BASS_CLEF)) == (1, 1)


def test_accidentals_are_worked_out_where_the_file_gives_only_pitches():
    bars = ["".join(note(12, alter=alter) for alter in (-1, 0, 0, 1)), note(48, alter=-1)]
    engraving = score(bars, opening=f"<key><fifths>-1</fifths></key>{FOUR_FOUR}")
    assert [count_glyph(engraving, sign) for sign in (FLAT, NATURAL, SHARP)] == [1, 1, 1]


def test_a_key_in_mid_bar_stands_where_it_is_written():
    changed = score([note(24) + "<attributes><key><fifths>3</fifths></key></attributes>" + note(24)])
    plain = score([note(24) * 2])
    assert count_glyph(changed, SHARP) == 3
    assert regions(changed)[0].left == regions(plain)[0].left


def test_a_beam_that_is_never_ended_is_drawn():
    engraving = score([note(6, "<beam>begin</beam>") + note(6, "<beam>continue</beam>") + note(6)])
    assert (count_glyph(engraving, EIGHTH_FLAG), engraving.warnings) == (1, ())


def test_each_voice_and_verse_has_its_own_line_of_lyrics():
    upper = note(48, lyric("one", 'number="1" name="a"') + lyric("two", 'number="1" name="b"'))
    page = score([upper + BACK + note(48, "<voice>2</voice>" + lyric("three"))]).pages[0]
    lines = sorted(
        (int(text.get("y")), text.text) for text in ElementTree.fromstring(page.svg).iterfind(".//{*}text")
    )
    assert [text for _, text in lines] == ["one", "two", "three"]
    assert len({y for y, _ in lines}) == 3


def test_marks_that_verovio_lacks_are_drawn():
    marks = "<notehead>triangle</notehead><notations/>"
    marks += "<notations><technical><pluck>p</pluck></technical></notations>"
    register = direction("<accordion-registration><accordion-low/></accordion-registration>")
    engraving = score([register + note(12, marks) + note(12, "<accidental>sharp-2</accidental>")])
    assert [count_glyph(engraving, name) for name in ("E0A4-triangle", "register1", "E451")] == [1, 1, 1]
    assert (texts(engraving), engraving.warnings) == (["p"], ())


def test_black_is_plain_ink_and_alpha_comes_first():
    bars = [note().replace("<note>", f'<note color="{colour}">') for colour in ("#FF000000", "#80FF0000")]
    svg = score(bars).pages[0].svg
    assert "#000000" not in svg
    assert svg.count('fill="#ff0000" fill-opacity="0.502"') == 1


@pytest.mark.parametrize(
    ("bars", "order"),
    [
        ([note() + repeat(3), note()], [1, 1, 1, 2]),
        (
            [note(), ending("1, 2", "start") + note() + repeat(), ending(3, "start") + note()],
            [1, 2, 1, 2, 1, 3],
        ),
        ([note(), note() + ending(1, "stop") + repeat(), note() + ending(2, "discontinue")], [1, 2, 1, 3]),
        ([note() + '<sound fine="yes"/>', note() + '<sound dacapo="yes"/>'], [1, 2, 1]),
        (
            [
                note(),
                direction("<segno/>", '<sound segno="a"/>') + note(),
                note() + direction("<coda/>", '<sound tocoda="b"/>'),
                note() + direction("<segno/>", '<sound dalsegno="a"/>'),
                direction("<coda/>", '<sound coda="b"/>') + note(),
            ],
            [1, 2, 3, 4, 2, 3, 5],
        ),
        (
            [
                note(),
                direction("<segno/>") + note() + direction("<words>Fine</words>"),
                note() + direction("<words>Dal Segno al Fine</words>"),
            ],
            [1, 2, 3, 2],
        ),
    ],
)
def test_repeats_and_jumps_are_taken(bars, order):
    assert bars_played(score(bars)) == order


def test_repeat_signs_are_drawn():
    opening = '<barline location="left"><repeat direction="forward"/></barline>'
    dots = [
        count_glyph(score([note(), bar, note()]), "E044") for bar in (note(), opening + note() + repeat())
    ]
    assert dots == [0, 4]


def test_a_count_above_two_is_shown():
    assert texts(score([note() + repeat(4)])) == ["4\u00d7"]


def times_in_file(data):
    """The length and the onsets of the printed notes, by the file's durations alone."""
    lengths, onsets = {}, []
    for part in ElementTree.fromstring(read_text(data)[0]).iter("part"):
        divisions = 1
        for bar, measure in enumerate(part):
            position = 0
            for child in measure:
                divisions = Fraction(child.findtext("divisions", divisions))
                if child.tag in ("note", "backup", "forward") and child.find("chord") is None:
                    if child.find("pitch") is not None and child.find("grace") is None:
                        onsets.append((bar, position))
                    position += (
                        Fraction(child.findtext("duration", 0))
                        / divisions
                        / (-4 if child.tag == "backup" else 4)
                    )
                lengths[bar] = max(lengths.get(bar, 0), position)
    starts = [0, *accumulate(lengths.values())]
    return starts[-1], {starts[bar] + position for bar, position in onsets}


@needs_shared
def test_the_test_suite_engraves_with_the_times_of_its_files():
    files = sorted((SHARED / "corpus/musicxml").glob("[0-9]*"))
    differing = []
    for file in files:
        engraving = engraved("musicxml", file.read_bytes())
        length, onsets = times_in_file(file.read_bytes())
        if length != engraving.written or not onsets <= set(map(Fraction, engraving.onsets.split())):
            differing.append(file.name[:3])
        line = sorted(
            region[4:] for page in range(len(engraving.pages)) for region in regions(engraving, page=page)
        )
        assert [start for start, _ in line] + [engraving.performed] == [0] + [end for _, end in line], (
            file.name
        )
    assert len(files) >= 90
    assert differing == ["33e"]  # it gives a quarter note the duration of a whole one, in a full bar of 3/4
