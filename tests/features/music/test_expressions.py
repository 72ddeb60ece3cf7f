from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyscore.notation import NotationError
from pyscore.notation.gmn.operators import OPERATORS, apply
from pyscore.notation.gmn.reader import read
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.voices import read_voices, write_voices
from pyscore.script import decode_text
from support.stage import SHARED, Stage, needs_shared


def music(text):
    """As the engraver's own reader has it."""
    return [
        [(event.date, event.duration, [note.pitch for note in event.notes]) for event in voice.events]
        for voice in read(Source(text)).voices
    ]


def worked(operator, first, second):
    return write_voices(apply(operator, read_voices(first), read_voices(second)))


@pytest.mark.parametrize(
    ("operator", "first", "second", "result"),
    [
        ("seq", "[c2/8 d]", "[e f]", "[c2/8 d e1/4 f]"),
        ("seq", "{[c d], [e]}", "{[f], [g], [a]}", "{[c d f], [e _ g], [_/2 a/4]}"),
        ("par", "[c d]", "{[e], [f]}", "{[c d], [e], [f]}"),
        ("rpar", "[c]", "[e f g]", "{[_/2 c/4], [e f g]}"),
        ("top", "{[c], [d], [e]}", "{[a], [a]}", "{[c], [d]}"),
        ("bottom", "{[c], [d], [e]}", "{[a], [a]}", "[e]"),
        ("head", "[c/4. {d, f} e]", "[a/2]", "[c/4. {d/8, f}]"),
        ("tail", "[c0/4. \\slur(d e)]", "[a/2]", "[d0/4 e/4.]"),
        ("evhead", "[c/8 _ \\grace(b) {d, f} e]", "[a a a]", "[c/8 _ \\grace(b) {d, f}]"),
        ("evtail", "[c/8 _ {d2, f} e]", "[a a a]", "[e2/8]"),
        ("transpose", "[_ {e, c} f# b]", "[e&]", "[_ {g, e&} a d2]"),
        ("transpose", "[c do# cis]", "[c0]", "[c0 c# c#]"),
        ("duration", "[c/4 d/8. e/16]", "[a/1]", "[c/2 d/4. e/8]"),
        ("pitch", "[c/8 _ d/2 {c, e}]", "[g a2]", "[g/8 _ a2/2 {g1, b}]"),
        ("rhythm", "[c d {e, g} _]", "[a/8. a/16 a/2]", "[c/8. d/16 {e/2, g} _/8.]"),
    ],
)
def test_operators(operator, first, second, result):
    assert music(worked(operator, first, second)) == music(result)


@pytest.mark.parametrize(
    ("operator", "first", "second", "result"),
    [
        ("tail", '[\\clef<"f"> \\key<1> \\text<"x"> c | \\key<2> d]', "[a]", '[ \\clef<"f"> \\key<2> d1/4 ]'),
        ("seq", '[\\meter<"2/4"> c]', '[\\meter<"2/4"> \\key<1> d]', '[ \\meter<"2/4"> c1/4 \\key<1> d ]'),
        ("transpose", '[\\key<"e"> e]', "[g]", "[ \\key<-2> g1/4 ]"),
        ("evtail", "[\\slurBegin c d \\slurEnd e]", "[a]", "[ d1/4 e ]"),
        ("evhead", "[\\slurBegin c d \\slurEnd e]", "[a]", "[ \\slurBegin c1/4 \\slurEnd ]"),
    ],
)
def test_tags(operator, first, second, result):
    assert worked(operator, first, second) == result


NOTES = st.builds(
    "".join,
    st.tuples(
        *map(
            st.sampled_from,
            (["c", "f#", "b&", "sol2", "a0", "_"], ["", "/8", "*3/16", "/2", "/12"], ["", "."]),
        )
    ),
)
EVENTS = st.one_of(
    NOTES, st.builds("{{{}, {}}}".format, NOTES, NOTES), st.builds("\\slur({} {})".format, NOTES, NOTES)
)
SCORES = st.lists(st.lists(EVENTS, max_size=5).map(" ".join).map("[{}]".format), min_size=1, max_size=3).map(
    lambda voices: "{" + ", ".join(voices) + "}"
)


@given(st.sampled_from(list(OPERATORS)), SCORES, SCORES)
def test_every_result_is_guido_and_a_head_and_its_tail_make_the_whole(operator, first, second):
    read(Source(worked(operator, first, second)))
    lengths = [
        read(Source(text)).length
        for text in (worked("head", first, second), worked("tail", first, second), first)
    ]
    assert lengths[0] + lengths[1] == lengths[2]


@needs_shared
def test_the_corpus_is_the_same_music_once_it_has_been_written_again():

    compared = 0
    for path in sorted((SHARED / "corpus/gmn").rglob("*.gmn"))[::3]:
        text = decode_text(path.read_bytes()).text
        try:
            before = music(text)
        except NotationError:
            continue
        assert music(write_voices(read_voices(text))) == before, path
        compared += 1
    assert compared > 70


def text_of(stage, name):
    return stage.score.find(f"/ITL/scene/{name}").content.written


@pytest.fixture
def stage():
    return Stage("~/a set gmn [c]; ~/b set gmnstream '[d {e,'")


def test_only_marked_operands_are_read_again_until_a_reset(stage):
    stage.run("~/s set gmn expr(seq &a b); ~/s watch newData (out/new); ~/s expr reeval")
    assert (text_of(stage, "s"), stage.get("s", "duration"), stage.heard()) == ("[ c1/4 d {e} ]", (3, 4), [])
    stage.run("~/a set gmn [g]; ~/b set gmn [a]; ~/s expr reeval")
    assert (text_of(stage, "s"), stage.heard()) == ("[ g1/4 d {e} ]", ["new"])
    assert text_of(stage.run("~/s expr reset"), "s") == "[ g1/4 a ]"
    assert "not set by an expression" in stage.attempt("~/s set gmn [c]; ~/s expr reeval")[0]


def test_a_tilde_takes_over_an_expression_and_files_and_paths_are_operands(stage):
    Path("f.gmn").write_text("[f]")
    stage.run("~/s set gmn expr(seq &a f.gmn); ~/l set layer")
    assert stage.read("~/l/t set pianoroll expr(seq ~../s ~../a)") == []
    assert [stage.get("l/t", name) for name in ("expr", "exprTree")] == [
        "expr(seq ~../s ~../a)",
        "expr(seq (seq &/ITL/scene/a f.gmn) ../a)",
    ]
    assert text_of(stage.run("~/a set gmn [g]; ~/l/t expr reeval"), "l/t") == "[ g1/4 f c ]"


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("expr(sqe a a)", "there is no operator sqe; did you mean seq?"),
        ("expr(seq a)", "an operator and two scores"),
        ("expr(seq a aa)", "there is no object or file aa; did you mean a?"),
        ("expr(seq a '[c x]')", "line 1, column 4: 'x' is not the name of a note"),
        ("expr(seq a ../scene)", "/ITL/scene holds no Guido notation"),
        ("expr(seq a '<score-partwise/>')", "MusicXML in a score expression is not supported"),
    ],
)
def test_a_bad_expression_changes_nothing(stage, expression, cause):
    [error] = stage.attempt(f"~/a set gmn {expression}")
    assert cause in error
    assert text_of(stage, "a") == "[c]"
