"""Movements, jumps and expansions, and the warnings about bars."""

from fractions import Fraction

import pytest
from notation.scores import bar, count_glyph, engraved, mei, notes
from notation.spelling import causes, piece, pitches, written

from pyscore.notation import Job, NotationError, unpack_notes
from pyscore.notation.engraver import engrave


def letters(engraving):
    return "".join("c.d.ef.g.a.b"[int(note.pitch) % 12] for note in unpack_notes(engraving.notes))


def whole_notes(form):
    """A letter alone is a whole note."""
    return " ".join(
        f"{word}4:48" if word in "cdefgab" else word for word in form.replace(";", " ; ").split(" ") if word
    )


def sound(**attributes):
    return (
        "{<sound "
        + " ".join(f'{name.replace("_", "-")}="{value}"' for name, value in attributes.items())
        + "/>}"
    )


AGAIN = '{<barline><repeat direction="backward" after-jump="yes"/></barline>}'


@pytest.mark.parametrize(
    ("form", "played", "movements"),
    [
        ('c; d |]; 2/2 e "Fine"; f "D.C." |]', "cdefe", 2),
        ('c; d |]; e "Fine"; f "D.C." |]', "cdefe", 2),
        ("c; d |]; e; f :|", "cdefef", 2),
        ('c :|; 2/2 "Presto" e "Fine"; f "D.C."', "ccefe", 2),
        ('c "Fine"; d "D.C." |]; "II." e; f "D.C." |]', "cdcefef", 2),
        # A final bar line inside a movement stands at its Fine, before its trio, or before its coda.
        ('c; d "Fine" |]; e; f "D.C."', "cdefcd", 1),
        ('c; d "Fine" |]; 2/2 e; f "D.C."', "cdefcd", 1),
        ('c; d |]; 2/2 "Trio" e; f "Men. D.C."', "cdefcd", 1),
        ('c; d |]; e; f "D.C."', "cdefcd", 1),
        ('c; "segno" d "Fine" |]; 2/2 e; f "D.S."', "cdefd", 1),
        ('c "To Coda"; d "D.C." |]; 2/2 "Coda" e', "cdce", 1),
        ('c |]; 2/2 "Menuetto" d ||; "Trio" e "Men. D.C." |]; 4/4 f :|', "cdedff", 3),
        ('"Adagio" c ||; |: 2/2 "Allegro" d :|', "cdd", 1),
        (f'c {AGAIN}; d "Fine"; e "D.C."', "ccdeccd", 1),
        (f'c "Fine" {AGAIN}; d :|; e "D.C."', "ccddecc", 1),
        ('c :|; d "Fine"; e "D.C. con rep."', "ccdeccd", 1),
        (f"{sound(segno='a')} c; {sound(segno='b')} d; e {sound(dalsegno='a')}", "cdecde", 1),
        (
            f"c {sound(tocoda='y')}; d {sound(dacapo='yes')}; {sound(coda='x')} e; {sound(coda='y')} f",
            "cdcf",
            1,
        ),
        (f"c; {sound(forward_repeat='yes')} d; e :|", "cdede", 1),
        (f"c; d {sound(dacapo='yes', time_only='1,2')}; e", "cdcdcde", 1),
        ('c "Fine"; d "Menuetto D.C."; e |]', "cdec", 1),
        ('c; d |]; "Var. 1" e :|', "cdecde", 1),
        ("c; " * 49 + 'r; 2/2 "Menuetto" d "Fine"; e "D.C."', "c" * 49 + "ded", 2),
        ("c; " * 49 + 'c; 2/2 "Meno mosso" d :|', ("c" * 50 + "d") * 2, 1),
        ("c; |: d; e 2] :|; [2 f 2]", "cdedf", 1),
        ("c; [2 d 2] :|; [2 e 2]; f", "cdcef", 1),
        ("c; d :|; [2 e 2]; f", "cdcdef", 1),
    ],
)
def test_repeats_and_jumps_of_musicxml(form, played, movements):
    engraving = piece(whole_notes(form))
    assert (letters(engraving), engraving.movements) == (played, movements)


def test_bar_numbers_that_start_again_start_a_movement():
    text = written(whole_notes("c; d ||; e; f :|")).replace('number="3"', 'number="1"').replace('"4"', '"2"')
    assert letters(engraved("musicxml", text)) == "cdefef"


def held(letter, **options):
    return bar(f'<note pname="{letter}" oct="4" dur="1"/>', **options)


def divisions(*sections, keys):
    scores = [
        mei(section, staff=f'lines="5" clef.shape="G" clef.line="2" {key}')
        for section, key in zip(sections, keys, strict=True)
    ]
    bodies = "".join(score[score.index("<mdiv>") : score.index("</body>")] for score in scores)
    return f"<mei><meiHead/><music><body>{bodies}</body></music></mei>"


def test_each_division_of_mei_has_its_own_form_and_key():
    second = held("f", marks='<dir tstamp="4">Fine</dir>') + held(
        "g", marks='<repeatMark func="daCapo" tstamp="4"/>'
    )
    text = divisions(held("f"), second, keys=('keysig="1s"', ""))
    assert pitches(engraved("mei", text)) == "66 65 67 65"
    assert pitches(engrave(Job("mei", text, movement=2))) == "65 67 65"


def test_a_chosen_movement_opens_with_the_signs_that_hold_there():
    form = "key2 d4:48; F4 d3:48 |]; 3/4 f#3:36; g3:36 :|; a3:36 |]; 4/4 d3:48"
    engraving = piece(form, movement=2)
    assert (pitches(engraving), engraving.written, engraving.movements) == (
        "54 55 54 55 57",
        Fraction(9, 4),
        3,
    )
    assert [count_glyph(engraving, code) for code in ("E062", "E050", "E262", "E083")] == [1, 0, 2, 1]
    assert (causes(engraving), piece(form).systems) == ([], (3,))
    with pytest.raises(NotationError, match="there is no movement 4: this music has 3"):
        piece(form, movement=4)


def section(name, content, tag="section"):
    return f'<{tag} xml:id="{name}">{content}</{tag}>'


REPEATED = section("a", held("c")) + section("x", held("d", attributes='right="rptend"'), "ending")
REPEATED += section("y", held("e"), "ending")


@pytest.mark.parametrize(
    ("content", "played"),
    [
        (f'<expansion plist="#a #x #a #y"/>{REPEATED}', "cdce"),
        (f'<expansion plist="#a #x #a #x #a #y"/><expansion plist="#a"/>{REPEATED}', "cdcdce"),
        (f'<expansion plist="#b #a #b"/>{section("a", held("c"))}{section("b", held("d"))}', "dcd"),
        ('<expansion plist="#b #b"/>' + section("b", f'<expansion plist="#a #y #x"/>{REPEATED}'), "cedced"),
        (held("g") + section("b", f'<expansion plist="#a #x #y"/>{REPEATED}') + held("a"), "gcdea"),
        (section("b", f'<expansion plist="#b #b"/>{held("c")}'), "cc"),
        (f'<expansion plist="#nowhere"/>{REPEATED}', "cdce"),
    ],
)
def test_an_expansion_gives_the_order_of_playing(content, played):
    assert letters(engraved("mei", mei(content))) == played


def test_expansions_that_multiply_are_refused():
    content = held("c") + held("d")
    for level in range(15):
        content = f'<expansion plist="#s{level} #s{level}"/>{section(f"s{level}", content)}'
    with pytest.raises(NotationError, match="too many"):
        engraved("mei", mei(content))


def test_music_that_is_never_played_is_reported():
    engraving = piece(whole_notes('c "Fine"; d "D.C."; e; f'))
    assert causes(engraving) == [
        "bars 3 to 4: the repeats and jumps never lead here, so this music is not played"
    ]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (["c4:48; c4:48 c4; c4:48"], ["bar 2: too long for the metre, by 1/4 of a whole note"]),
        (
            ["c4:48; c4:24; c4:36; c4:48"],
            [
                "bar 2: too short for the metre, by 1/2 of a whole note",
                "bar 3: too short for the metre, by 1/4 of a whole note",
            ],
        ),
        (
            ["c4:48; c4:48", "c4:36; c4:48"],
            ["bar 1, Part 2: too short for the metre, by 1/4 of a whole note"],
        ),
        (["c4:48; c4:48", "c4:48; c4:48 c4:48"], ["bar 2, Part 2: too long for the metre, by a whole note"]),
        (["c4; c4:48; c4:36 :|; c4; c4:48; c4:36"], []),
        (["c4:48; c4:36 >12; c4:48", "r; r; r"], []),
        (["c4:48; c4:24 |]; 3/4 c4; c4:36"], []),
    ],
)
def test_a_bar_that_does_not_fit_its_metre_is_reported(parts, expected):
    assert causes(piece(*parts)) == expected


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("mei", mei(bar(notes(1)) + bar(notes(2, 4)) + bar(notes(1)))),
        ("abc", "X:1\nM:4/4\nL:1/4\nK:C\nC4|C3|C4|]"),
        ("gmn", '[ \\meter<"4/4"> c/1 c*3/4 \\bar c/1 ]'),
    ],
)
def test_a_short_bar_is_reported_in_every_format(language, text):
    assert causes(engraved(language, text)) == ["bar 2: too short for the metre, by 1/4 of a whole note"]


def test_many_warnings_of_a_kind_are_counted():
    found = causes(piece("; ".join(["c4:48; c4:48 c4"] * 12)))
    assert (len(found), found[-1].endswith("(4 more of this kind follow, up to bar 24)")) == (8, True)


def marked(*marks, value=8):
    return "".join(notes(value, attributes=f'tuplet="{mark}"') for mark in marks)


SPAN = '<tupletSpan num="3" startid="#a" endid="#b"/>'
FIRST, LAST = notes(8, attributes='xml:id="a"'), notes(8, attributes='xml:id="b"')


@pytest.mark.parametrize(
    ("layer", "marks", "onsets"),
    [
        (f"<space/>{notes(4)}<space/>{notes(4)}", "", "1/4 3/4"),
        (f"{notes(8)}<space/>{notes(8)}", "", "0 7/8"),
        (f"<rest/>{notes(4)}", "", "0 3/4"),
        (f"{notes(1)}<space/>", "", "0"),
        (f"<beam>{marked('i1', 'm1', 't1')}</beam>{notes(4, 2)}", "", "0 1/12 1/6 1/4 1/2"),
        (marked("i1", "m1", "t1", value=4) * 2, "", "0 1/6 1/3 1/2 2/3 5/6"),
        (marked("i1", "m1", "m1", "m1", "t1") + notes(2), "", "0 1/10 1/5 3/10 2/5 1/2"),
        (f'<tuplet num="3">{notes(4, 4, 4)}</tuplet>{notes(2)}', "", "0 1/6 1/3 1/2"),
        (f"<beam>{notes(8)}{FIRST}</beam>{notes(8)}{LAST}{notes(8, 2)}", SPAN, "0 1/8 5/24 7/24 3/8 1/2"),
    ],
)
def test_a_rhythm_that_mei_leaves_to_the_reader_fills_its_bar(layer, marks, onsets):
    engraving = engraved("mei", mei(bar(layer, marks=marks) + bar(notes(1))))
    assert (engraving.onsets, causes(engraving)) == (f"{onsets} 1", [])


def test_a_part_may_go_into_free_metre_by_itself():
    free = "{<attributes><time><senza-misura/></time></attributes>}"
    engraving = piece("c4:48; c4:48; r", f"c4:48; {free} c4:48 c4; r")
    assert (engraving.written, causes(engraving)) == (Fraction(13, 4), [])


def test_an_order_of_parts_takes_the_place_of_a_da_capo():
    tune = "X:1\nM:4/4\nL:1/1\nP:ABA\nK:C\nP:A\nC|\nP:B\nD|E!D.C.!|]"
    assert letters(engraved("abc", tune)) == "cdec"
