from fractions import Fraction

import pytest
from notation.scores import TREBLE, bar, direction, engraved, mei, musicxml, note, regions

from pyscore.notation import Note, engraver, unpack_notes
from pyscore.notation.notes import pack_notes
from pyscore.notation.playing import written

TIE = '<notations><tied type="{}"/></notations>'
REST = "<note><rest/><duration>48</duration></note>"


def played(language, source):
    engraving = engraved(language, source)
    assert not [warning for warning in engraving.warnings if "cannot be played" in warning.cause]
    return unpack_notes(engraving.notes)


def timed(language, source):
    return " ".join(f"{each.pitch:g}@{each.start}-{each.end}" for each in played(language, source))


def pitches(language, source):
    return [each.pitch for each in played(language, source)]


def velocities(language, source, staff=1):
    return [each.velocity for each in played(language, source) if each.staff == staff]


def abc(music, key="C"):
    return f"X:1\nM:2/4\nL:1/4\nK:{key}\n{music}\n"


def mei_note(name, more="", value=4):
    return f'<note pname="{name[0]}" oct="{name[1:] or 4}" dur="{value}" {more}/>'


def xml_note(step, duration=48, more="", **options):
    return note(duration, more, **options).replace("<step>B", f"<step>{step}")


def dynamic(sign, more=""):
    return direction(f"<dynamics><{sign}/></dynamics>", more)


def test_packed_notes_come_back_exact_and_in_order():
    late = Note(Fraction(10**12, 7), Fraction(10**12), 60.5, 127, 12, 30)
    early = Note(Fraction(1, 3), Fraction(2, 3), 21, 1, 1, 2)
    assert unpack_notes(pack_notes([late, early])) == [early, late]
    assert unpack_notes("") == []


def test_notes_carry_their_staff_and_voice():
    assert played("gmn", r"{[c/2], [\staff<1> _/4 e \staff<2> g0], [\staff<2> empty]}") == [
        Note(Fraction(0), Fraction(1, 2), 60, 80, 1, 1),
        Note(Fraction(1, 4), Fraction(1, 2), 64, 80, 1, 2),
        Note(Fraction(1, 2), Fraction(3, 4), 55, 80, 2, 2),
    ]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r'[\key<"D"> f f# b& c##2]', [65, 66, 70, 74]),
        (r'[\instr<"Clarinet", transp="B&"> c \trem<"/", pitch="e">(d)]', [60, 62, 64]),
        (r'[\clef<"g-8"> c0 \oct<1>(c3)]', [48, 84]),
        (r"[\alter<0.5>(c) \alter<-0.25>(d)]", [60.5, 61.75]),
        (r'[\clef<"TAB"> s1:3: s6:0: s2:x:]', [67, 40]),
        (r"[c \cue(g a) _/2 \noteFormat<size=0.6>(d)]", [60, 62]),
        (r"[c \staffOff d \staffOn e]", [60, 62, 64]),
        ("[c9 c1]", [60]),
    ],
)
def test_guido_pitches(source, expected):
    assert pitches("gmn", source) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("[c/12 _ e empty/4 f]", "60@0-1/12 64@1/6-1/4 65@1/2-3/4"),
        (r'[\meter<"2/4"> c/4 d*9/8]', "60@0-1/4 62@1/4-11/8"),
        (r'[\meter<"2/4"> {c/1, e/8, g*3/4}]', "64@0-1/8 67@0-3/4 60@0-1"),
        (r"[\tie(c c c) c]", "60@0-3/4 60@3/4-1"),
        (r"[\tie({c, e} {c, f})]", "64@0-1/4 60@0-1/2 65@1/4-1/2"),
        (r"[\tie(c d)]", "60@0-1/4 62@1/4-1/2"),
        (r"{[\tie(c c)], [\staff<1> c c]}", "60@0-1/4 60@0-1/2 60@1/4-1/2"),
        (r"[\repeatBegin c \tieBegin c \repeatEnd c \tieEnd]", "60@0-1/4 60@1/4-1/2 60@1/2-3/4 60@3/4-5/4"),
        (r"[\tieBegin c \repeatBegin c \tieEnd d \repeatEnd]", "60@0-1/2 62@1/2-3/4 60@3/4-1 62@1-5/4"),
        (r'[\stacc(c) \stacc<"heavy">(d) \ten(\stacc(e))]', "60@0-1/8 62@1/4-5/16 64@1/2-11/16"),
        (r"[\tie(c \stacc(c))]", "60@0-3/8"),
        (r"[c \grace(d e) f]", "60@0-3/16 62@3/16-7/32 64@7/32-1/4 65@1/4-1/2"),
        (r"[c/32 \grace({d, f}) e/4]", "60@0-1/64 62@1/64-1/32 65@1/64-1/32 64@1/32-9/32"),
        (r"[\grace(d) c/4]", "62@0-1/32 60@0-1/4"),
        (r"[\repeatBegin c \repeatEnd \grace(d) e]", "60@0-1/4 60@1/4-15/32 62@15/32-1/2 64@1/2-3/4"),
        (r"[_ \tie(\grace(c) c)]", "60@1/4-1/2"),
        (r'[\trem<"/">(c/4.)]', "60@0-1/8 60@1/8-1/4 60@1/4-3/8"),
        (r'[\trem<"/">(c/8)]', "60@0-1/16 60@1/16-1/8"),
        (r'[\trem<"/", pitch="g">(c/2)]', "60@0-1/8 67@1/8-1/4 60@1/4-3/8 67@3/8-1/2"),
        (r'[\key<"D"> \trill(e/8)]', "64@0-1/32 66@1/32-1/16 64@1/16-3/32 66@3/32-1/8"),
        (r'[\trill<"e&">({g0/16, d1})]', "62@0-1/32 55@0-1/16 63@1/32-1/16"),
    ],
)
def test_guido_times(source, expected):
    assert timed("gmn", source) == expected


def test_notes_start_where_the_map_puts_them_even_in_the_finest_rhythm():
    engraving = engraved("gmn", r"[\repeatBegin c/7 d/11 e/13 f/17 g/19 a/23 \repeatEnd b/4]")
    notes = unpack_notes(engraving.notes)
    assert len(notes) == 13
    assert [each[:2] for each in notes] == [(region.start, region.end) for region in regions(engraving)]


def test_jumps_are_taken():
    source = r"[c \segno d \daCoda e \dalSegno \coda f]"
    assert timed("gmn", source) == "60@0-1/4 62@1/4-1/2 64@1/2-3/4 62@3/4-1 65@1-5/4"
    assert pitches("abc", abc("C2 | !fine!D2 | !D.C.!E2 |")) == [60, 62, 64, 60, 62]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r'[c \i<"ppp"> c \i<"mp"> c \i<"fff"> c]', [80, 20, 64, 120]),
        (r'[\i<"p"> c \i<"sfz"> c c \i<"fp"> c c \i<"sfpp"> c c]', [48, 80, 48, 96, 48, 80, 34]),
        (r'[\i<"p", before="sub."> c \i<"dolce"> c \i<"fz"> c]', [48, 48, 80]),
        (r'[\accent(c) \marcato(c) \i<"fff"> \accent(c)]', [96, 104, 127]),
        (r'[\i<"p"> \cresc(c c c) \i<"f"> c c]', [48, 64, 80, 96, 96]),
        (r"[\dim(c c c) c]", [80, 72, 64, 64]),
        (r'[\cresc(c c c) \i<"p"> c]', [80, 88, 96, 48]),
        (r'[\cresc(c c) c c c \i<"ff"> c]', [80, 96, 96, 96, 96, 110]),
        (r'[\i<"f"> \text<"dim."> c/1 c c \i<"p"> c]', [96, 80, 64, 48]),
        (r'[\i<"p"> c \repeatBegin c \i<"f"> c \repeatEnd c]', [48, 48, 96, 48, 96, 96]),
        (r'[\i<"p"> c \daCoda \i<"f"> c \daCapo \coda c]', [48, 96, 48, 48]),
        (r'{[c c], [\i<"p"> c c]}', [80, 80]),
        (r'{[\i<"f"> c], [\staff<1> \i<"p"> e]}', [96, 48]),
    ],
)
def test_dynamics(source, expected):
    assert velocities("gmn", source) == expected


def test_a_dynamic_in_a_first_ending_does_not_reach_the_second():
    assert velocities("abc", abc("|: !p!C2 |1 !f!D2 :|2 E2 |]")) == [48, 96, 48, 48]


def test_voices_on_one_staff_keep_their_own_dynamics():
    assert velocities("abc", abc("!f!c2 & !p!C2 |")) == [48, 96]
    marks = '<dynam staff="1" layer="1" tstamp="1">f</dynam><dynam staff="1" layer="2" tstamp="1">p</dynam>'
    layers = f'{mei_note("c5")}</layer><layer n="2">{mei_note("c")}'
    assert velocities("mei", mei(bar(layers, marks=marks))) == [48, 96]


def test_a_dynamic_finds_its_note_in_a_mixed_meter():
    meter = "<time><beats>3</beats><beat-type>8</beat-type><beats>2</beats><beat-type>4</beat-type></time>"
    score = musicxml([note(12) + dynamic("f") + note(6) + note(24)], opening=meter)
    assert velocities("musicxml", score) == [80, 96, 96]


def test_abc_pitches():
    assert pitches("abc", abc("F =F | F ^G- | G G | ^/A z", key="D")) == [66, 65, 66, 68, 67, 69.5]
    assert pitches("abc", abc("C [K:transpose=-2] C", key="C clef=treble-8")) == [48, 46]


def test_a_tie_leads_into_each_ending():
    assert timed("abc", abc("|: C2- |1 C D :|2 C E |]")) == "60@0-3/4 62@3/4-1 60@1-7/4 64@7/4-2"


def test_musicxml_pitches_are_those_that_sound():
    clarinet = "<transpose><chromatic>-2</chromatic><octave-change>-1</octave-change></transpose>"
    change = "<attributes><transpose><chromatic>3</chromatic></transpose></attributes>"
    octave_line = direction('<octave-shift type="down" size="8"/>')
    only_a_sign = xml_note("C", more="<accidental>sharp</accidental>").replace("<alter>0</alter>", "")
    bars = [xml_note("C"), change + xml_note("C", alter=0.5), octave_line + only_a_sign]
    assert pitches("musicxml", musicxml(bars, opening=clarinet)) == [46, 63.5, 64]


def test_musicxml_cues_and_unpitched_notes_are_silent():
    drum = "<note><unpitched/><duration>48</duration></note>"
    assert timed("musicxml", musicxml([note(more="<cue/>"), drum, note()])) == "71@2-3"


def test_musicxml_ties():
    start, stop = TIE.format("start"), TIE.format("stop")
    bars = [
        note(more=start),
        note(more=stop + start),
        note(more=stop),
        note(more=start),
        REST,
        note(more=stop),
    ]
    assert timed("musicxml", musicxml(bars)) == "71@0-3 71@3-4 71@5-6"


def test_the_staves_of_a_part_share_its_dynamics():
    hands = note(more="<staff>1</staff>") + "<backup><duration>48</duration></backup>"
    hands += note(more="<staff>2</staff>")
    both = dynamic("f", "<staff>1</staff>") + dynamic("pp", "<staff>2</staff>")
    score = musicxml([dynamic("p") + hands, both + hands], [note(), note()])
    assert [velocities("musicxml", score, staff) for staff in (1, 2, 3)] == [[48, 96], [48, 34], [80, 80]]


def test_musicxml_hairpins_and_nudged_dynamics():
    wedge = direction('<wedge type="crescendo"/>') + note(12) * 3 + direction('<wedge type="stop"/>')
    bars = [dynamic("p", "<offset>2</offset>") + note(), wedge + dynamic("f") + note(12)]
    assert velocities("musicxml", musicxml(bars)) == [48, 48, 64, 80, 96]


@pytest.mark.parametrize(("bars", "expected"), [(1, [60, 62, 62, 62]), (2, [60, 62, 60, 62])])
def test_musicxml_bar_repeats(bars, expected):
    style = f'<measure-style><measure-repeat type="start">{bars}</measure-repeat></measure-style>'
    score = musicxml([xml_note("C"), xml_note("D"), f"<attributes>{style}</attributes>{REST}", REST])
    assert pitches("musicxml", score) == expected


def test_mei_accidentals_last_for_the_bar_and_over_a_tie():
    first = mei_note("f") + mei_note("f", 'accid="n"') + mei_note("f5") + mei_note("f", 'tie="i"')
    second = mei_note("f", 'tie="t"') + mei_note("f") + '<keySig sig="1f"/>' + mei_note("f") + mei_note("b")
    score = mei(bar(first) + bar(second), staff=f'{TREBLE} keysig="1s"')
    assert pitches("mei", score) == [66, 65, 78, 65, 66, 65, 70]


def test_mei_accidentals_reach_other_layers_in_the_order_of_time():
    upper = mei_note("c") + '<space dur="4"/>' + mei_note("c", value=2)
    lower = '<rest dur="4"/><note pname="c" oct="4" dur="4"><accid accid="1qs"/></note>'
    assert pitches("mei", mei(bar(f'{upper}</layer><layer n="2">{lower}'))) == [60, 60.5, 60.5]


def test_mei_transposition_and_octave_lines():
    notes = (
        mei_note("c") + mei_note("c", 'xml:id="a"') + mei_note("c", 'xml:id="b" oct.ges="5"') + mei_note("c")
    )
    line = '<octave staff="1" dis="8" dis.place="above" startid="#a" endid="#b"/>'
    assert pitches("mei", mei(bar(notes, marks=line), staff=f'{TREBLE} trans.semi="-2"')) == [58, 70, 70, 58]


def test_mei_plays_one_reading_and_no_cue():
    choice = f"<app><lem>{mei_note('c')}</lem><rdg>{mei_note('d')}</rdg></app>"
    notes = choice + mei_note("e", 'cue="true"') + '<note loc="3" dur="4"/>' + mei_note("g")
    assert timed("mei", mei(bar(notes))) == "60@0-1/4 67@3/4-1"


def test_mei_tuplets_chords_and_ties():
    chord = '<chord dur="4"><note xml:id="a" pname="c" oct="4"/><note pname="e" oct="4"/></chord>'
    notes = chord + mei_note("c", 'xml:id="b"') + '<space dur="4"/>'
    triplet = f'<tuplet num="3" numbase="2">{notes}</tuplet>'
    score = mei(bar(triplet + mei_note("g"), marks='<tie startid="#a" endid="#b"/>'))
    assert timed("mei", score) == "64@0-1/6 60@0-1/3 67@1/2-3/4"


def test_mei_repeat_signs():
    halves = bar(mei_note("c") + "<beatRpt/><halfmRpt/>") + bar(mei_note("d", value=1))
    assert pitches("mei", mei(halves + bar("<mRpt/>"))) == [60, 60, 60, 60, 62, 62]
    pair = bar(mei_note("c", value=1)) + bar(mei_note("d", value=1))
    score = mei(pair + bar("<mRpt2/>") + bar("<mSpace/>") + bar('<multiRpt num="2"/>'))
    assert timed("mei", score) == "60@0-1 62@1-2 60@2-3 62@3-4 60@4-5 62@5-6"


def test_mei_dynamics_by_beat_and_by_glyph():
    marks = '<dynam staff="1" tstamp="1.67">&#xE52B;</dynam><dynam staff="1" tstamp="2" val="99">f</dynam>'
    triplet = f'<tuplet num="3" numbase="2">{mei_note("c", value=8) * 3}</tuplet>'
    score = mei(bar(triplet + mei_note("c") + mei_note("c", 'vel="5"'), marks=marks))
    assert velocities("mei", score) == [80, 80, 34, 99, 5]


def test_too_many_notes_leave_the_pages(monkeypatch):
    monkeypatch.setattr(written, "MOST_NOTES", 5)
    engraving = engraved("gmn", r"[\repeatBegin c d e \repeatEnd]")
    assert (len(regions(engraving)), engraving.notes) == (6, "")
    assert [warning.cause for warning in engraving.warnings] == [
        "this music is shown but cannot be played: with its repeats and ornaments it has over 5 notes"
    ]


def test_a_fault_in_reading_notes_leaves_the_pages(monkeypatch):
    monkeypatch.setattr(engraver, "played_notes", lambda *_: 1 / 0)
    engraving = engraved("gmn", "[c]")
    assert len(regions(engraving)) == 1
    assert "cannot be played: ZeroDivisionError" in engraving.warnings[0].cause
