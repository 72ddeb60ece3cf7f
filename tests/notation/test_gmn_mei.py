from fractions import Fraction
from xml.etree import ElementTree

import pytest

from pyscore.notation.form.unfolding import unfold
from pyscore.notation.gmn import translate
from pyscore.notation.translation import PageFormat

ID = "{http://www.w3.org/XML/1998/namespace}id"
GROUPS = {"beam": "[]", "tuplet": "()", "chord": "{}"}


def mei(text):
    root = ElementTree.fromstring(translate(text).mei)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def values(text, path, name):
    return [element.get(name) for element in mei(text).iterfind(f".//{path}")]


def sketch(text, layer=1):
    """A voice as `c4.` notes, `[beams]`, `3(tuplets)` and `{chords}`, with ties `~` and bars `|`."""
    root = mei(text)
    tied = {tie.get("startid")[1:] for tie in root.iter("tie")}

    def draw(element):
        value = element.get("dur", "") + "." * int(element.get("dots", 0))
        if element.tag in GROUPS:
            opening, closing = GROUPS[element.tag]
            count = element.get("num") if element.tag == "tuplet" else ""
            return f"{count}{opening}{' '.join(map(draw, element))}{closing}{value}"
        if element.tag == "note":
            signs = "".join(f":{accid.get('accid')}" for accid in element.iter("accid"))
            return element.get("pname") + value + signs + "~" * (element.get(ID) in tied)
        return {"rest": "_", "mRest": "_bar"}.get(element.tag, element.tag) + value

    return " | ".join(" ".join(map(draw, each)) for each in root.iterfind(f".//layer[@n='{layer}']"))


@pytest.mark.parametrize(
    ("music", "drawn"),
    [
        (r'\meter<"2/4"> c d/2 e/4', "c4 d4~ | d4 e4"),
        (r'\meter<"3/4"> c | d/2. e', "c4 | d2. | e2."),
        (r'\meter<"2/4", autoBarlines="off"> c d e | f', "c4 d4 e4 | f4"),
        (r'\meter<"3/4"> _*3/2 _/4', "_bar | _bar | _4"),
        (r'\meter<"5/8"> _*5/8', "_bar"),
        ("c*5/16 d*3/8 e*7/16 f*2", "c4~ c16 d4. e4.. fbreve"),
        ("c/12 d e f/6 g/12", "3([c8 d8 e8]) 3(f4 g8)"),
        ("c/20 d e f g", "5([c16 d16 e16 f16 g16])"),
        ("c/12 d/4 e/6", "3(c8 d4. e4)"),
        (r'\tuplet<"-5-">(c*3/20 d e f g)', "5(c4 d4 e4 f4 g4)"),
        (r'\tuplet<"5:4">(c/16 d e f g)', "5([c16 d16 e16 f16 g16])"),
        (r'\tuplet<"3">(c/6 \tuplet<"3">(d/18 e f) g/6)', "3(c4 3([d8 e8 f8]) g4)"),
        (r"\dispDur<1,2,1>(c) d", "c2. d4"),
        (r'\meter<"2/4"> c/8 d e f', "[c8 d8] [e8 f8]"),
        (r'\meter<"6/8"> c/8 | d e f g a b', "c8 | [d8 e8 f8] [g8 a8 b8]"),
        (r'\meter<"2/4"> c/8 d e | f/2', "c8 [d8 e8] | f2"),
        (r'\meter<"2+3/8"> c/8 d e f g', "[c8 d8] [e8 f8 g8]"),
        (r"c/16 _ d e \beamsFull c _ d e", "c16 _16 [d16 e16] [c16 _16 d16 e16]"),
        (r"\beamsOff c/8 d \bm(e f g)", "c8 d8 [e8 f8 g8]"),
        (r"\grace(c/16 d) e/4", "[c16 d16] e4"),
        (r"\tie(c c {c, e} {d, e})", "c4~ c4~ {c e~}4 {d e}4"),
        (r"\tieBegin c c c", "c4~ c4 c4"),
        (r"\key<'D'> f# f f f# | f# c", "f4 f4:n f4 f4:s | f4 c4:n"),
        (r"c# c2 | c1 d& | d", "c4:s c4:n | c4 d4:f | d4:n"),
        (r'\meter<"2/4"> c f#/2 f#/4', "c4 f4:s~ | f4 f4:s"),
        (r"\acc(c) \acc<'none'>(d#) \alter<0.5>(e) \alter<-0.5>(f&)", "c4:n d4 e4:1qs f4:3qf"),
        (r'\key<"free=f[0.5] c"> \alter<0.5>(c) f', "c4 f4:n"),
        (r'\instr<"Clarinet", transp="B&"> \key<"F"> f b& e&', "g4 c4 f4:n"),
        (r'c \clef<"f"> d empty', "c4 clef d4 space4"),
    ],
)
def test_what_is_drawn(music, drawn):
    assert sketch(f"[{music}]") == drawn


@pytest.mark.parametrize(
    ("music", "path", "name", "found"),
    [
        (r'\clef<"bass"> c \clef<"g-8"> c \clef<"tenor"> c', "clef", "line", ["4", "2", "4"]),
        (r'\key<"f#"> c | \key<-2> c | \key<-2> c', "keySig", "sig", ["3s", "2f"]),
        (r'\meter<"C/"> c/1 \meter<"3+2/8"> c', "meterSig", "count", ["2", "3+2"]),
        (r"c | d \doubleBar e \repeatEnd f", "measure", "right", ["single", "dbl", "rptend", "end"]),
        (r'\set<autoEndBar="off"> c', "measure", "right", ["invis"]),
        (r"\stemsDown c \stemsAuto d \stemsUp(e)", "note", "stem.dir", ["down", None, "up"]),
        (
            r"\stacc(c) \accent(\ten(e)) \bow<'down'> f",
            "artic",
            "artic",
            ["stacc", "ten", "acc", "dnbow"],
        ),
        (r"\cresc(c d) \decrescBegin e f \decrescEnd", "hairpin", "form", ["cres", "dim"]),
        (r"\slur<'down'>(c d) \sl<curve='up'>(e f)", "slur", "curvedir", ["below", "above"]),
        (r"\trill<'d&'>(c) \trill<'d'>(c)", "trill", "accidupper", ["f", None]),
        (r"\mord(c) \mordent<type='inverted'>(c)", "mordent", "form", ["upper", "lower"]),
        (r"\fermata<'long'>(_) \shortFermata(c)", "fermata", "shape", ["square", "angular"]),
        (r"\oct<1>(c3) c", "note", "oct", ["5", "6"]),
        (r"\noteFormat<color='red'>(c) \color<0,128,255> d", "note", "color", ["red", "#0080ff"]),
        (r"\lyrics<'la-la-la ah'>(c d e f)", "syl", "wordpos", ["i", "m", "t", None]),
        (r"\lyrics<'a'>(\lyrics<'b'>(c)) \lyrics<'c'>(c)", "verse", "n", ["1", "2", "1"]),
        (r"\volta<'1'>(c) \voltaBegin<'2.'> d \voltaEnd", "ending", "label", ["1.", "2."]),
        (r"\segno c \coda d", "repeatMark", "func", ["segno", "coda"]),
        (r"\meter<'1/4', autoMeasuresNum='system'> c d e", "measure", "n", [None, "2", "3"]),
        (r"c \staffOff d \staffOn e", "staff", "visible", [None, "false", None]),
        (r"\clef<'TAB'> s2:5: s6:12:", "tabGrp/note", "tab.fret", ["5", "12"]),
    ],
)
def test_what_tags_become(music, path, name, found):
    assert values(f"[{music}]", path, name) == found


def test_breaks():
    section = mei(r"[c \newLine d \newPage e \newSystem]").find(".//section")
    assert [child.tag for child in section] == ["measure", "sb", "measure", "pb", "measure"]


def test_voices_share_a_staff_with_the_higher_one_pointing_up():
    text = r"{[c], [\staff<2> c], [\staff<2> c2]}"
    assert values(text, "staff[@n='2']/layer", "n") == ["3", "2"]
    assert values(text, "staff[@n='2']/layer/note", "stem.dir") == ["up", "down"]


def test_voices_on_one_staff_share_their_accidentals():
    assert sketch(r"{[f# _], [\staff<1> _ f]}", 2) == "_4 f4:n"


def test_a_note_may_cross_to_another_staff():
    assert values(r"{[c \staff<2> d], []}", "layer[@n='1']/note", "staff") == [None, "2"]


def test_a_staff_with_no_meter_takes_the_bars_of_the_others():
    assert sketch(r'{[\meter<"1/4"> c d], [e/2]}', 2) == "e4~ | e4"


def test_staves_in_different_meters_have_their_own_bar_lines():
    text = r'{[\meter<"2/4"> c/2 c c], [\meter<"3/4"> d/2. d]}'
    assert (sketch(text, 1), sketch(text, 2)) == ("c2 barLine c2 barLine c2", "d2. barLine d2.")


def test_long_music_with_no_meter_has_invisible_bar_lines_between_its_beams():
    root = mei("[" + "c#/16 d e f " * 30 + "]")
    measures = list(root.iter("measure"))
    assert len(measures) > 10
    assert {measure.get("right") for measure in measures[:-1]} == {"invis"}
    assert {len(beam) for beam in root.iter("beam")} == {4}
    assert all(measure.find(".//accid") is not None for measure in measures)


def test_text_stays_text():
    root = mei('[\\text<"</dir> & \x01<b>"> \\lyrics<"<i>\ud800">(c)]')
    assert "".join(root.find(".//dir").itertext()) == "</dir> & <b>"
    assert root.find(".//syl").text == "<i>"


def test_a_tempo_shows_its_note():
    assert (
        "".join(mei(r'[\tempo<"Lento [3/8] = 40"> c]').find(".//tempo").itertext())
        == "Lento \ueca5\uecb7 = 40"
    )


def test_the_page_and_its_texts():
    page = translate(r'[\pageFormat<100mm, 8, 1cm> \title<"A"> \composer<"B"> \footer<"C"> c]')
    assert (page.title, page.composer, page.footer) == ("A", "B", "C")
    assert page.page_format == PageFormat(10, 8, left=1)
    assert translate("[c]").page_format is None


@pytest.mark.parametrize(
    ("music", "order"),
    [
        (r"c \repeatBegin d \repeatEnd e", "cdde"),
        (r"\repeatBegin c \repeatEnd<3>", "ccc"),
        (r"c \repeatEnd d", "cd"),
        (r"\repeatBegin c \volta<'1-2'>(d) \repeatEnd \volta<'3'>(e)", "cdcdce"),
        (r"\repeatBegin c \repeatEnd<1>(d) \repeatEnd<2>(e) f", "cdcef"),
        (r"c \fine d \daCapoAlFine", "cdc"),
        (r"c \segno d \daCoda e \dalSegno \coda f", "cdedf"),
    ],
)
def test_playing_order(music, order):
    translation = translate(f"[{music}]")
    spans = unfold(translation.signs, translation.length)
    quarter = Fraction(1, 4)
    assert "".join("cdef"[start // quarter : end // quarter] for start, end in spans) == order


@pytest.mark.parametrize(
    ("upper", "lower", "octaves", "lines"),
    [
        (r"a2 \oct<1>(a3 a) a2", "c2/8 c c3 c c c c2 c", "5555 55555555", [("e2", "e10")]),
        (r"\oct<1>(a3 a)", r"\oct<1>(c3 c)", "55 55", [("e1", "e4")]),
        (r"\oct<1>(a3) a2", r"\oct<-1>(c3 c1)", "56 55", [("e1", "e3"), ("e2", "e4")]),
        (r"\grace(a2) \oct<1>(a3)", "c3", "55 5", [("e2", "e3")]),
        (r"{\oct<1>(a3), c3}", "_", "55 ", [("e1", "e1")]),
    ],
)
def test_an_octave_line_holds_for_both_voices_of_its_staff(upper, lower, octaves, lines):
    root = mei(rf"{{[{upper}], [\staff<1> {lower}]}}")
    drawn = ("".join(note.get("oct") for note in root.iterfind(f".//layer[@n='{n}']//note")) for n in (1, 2))
    assert " ".join(drawn) == octaves
    assert [(line.get("startid")[1:], line.get("endid")[1:]) for line in root.iter("octave")] == lines


@pytest.mark.parametrize(
    ("upper", "lower", "drawn"),
    [
        ("f# _ f#", "_ f f", ("f4:s _4 f4:s", "_4 f4:n f4:n")),
        ("f f", "f# _", ("f4:n f4:n", "f4:s _4")),
        (r"f#2 f3 \oct<1>(f3)", "_", ("f4:s f4:n f4:n", "_4")),
    ],
)
def test_accidentals_hold_for_the_staff(upper, lower, drawn):
    text = rf"{{[{upper}], [\staff<1> {lower}]}}"
    assert tuple(sketch(text, layer).removesuffix(" space2") for layer in (1, 2)) == drawn


def test_a_tie_out_of_a_first_ending_stops_at_the_repeat_sign():
    text = r'[\repeatBegin c \volta<"1">(\tieBegin f#) \repeatEnd \volta<"2">(f# \tieEnd)]'
    assert (values(text, "tie", "endid"), values(text, "tie", "tstamp2")) == ([None], ["0m+2.0"])
    assert values(text, "accid", "accid") == ["s", "s"]


def test_a_beam_starts_on_its_first_note():
    assert sketch(r"[\beam(empty/2 c/8 d empty)]") == "space2 [c8 d8] space8"
