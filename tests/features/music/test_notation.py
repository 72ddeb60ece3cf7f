"""Notation as an object of the scene, with the real engraver."""

from fractions import Fraction as F
from pathlib import Path

import pytest

from pyscore.features.music.sheet import sheet_of
from pyscore.script import Message
from pyscore.service.workers.engraver import shared_engraver
from support.geometry import boxes, click
from support.music import MUSIC
from support.stage import Stage

CURSOR = "~/c set rect 0 0.1; ~/sync c a v;"
REPEATED = r"[ \meter<'4/4'> c/1 \repeatBegin d \repeatEnd e ]".replace("'", '"')
# A bar on each page. The second and third are played twice.
PAGES = r"[ c/1 \newPage \repeatBegin d \newPage e \repeatEnd \newPage f \newPage g ]"


class SlowEngraver:
    """Answers when it is told to."""

    def __init__(self):
        self.jobs = []

    def submit(self, key, job, answer):
        self.jobs.append((job, answer))

    def finish(self, index=0, fault=None):
        job, answer = self.jobs.pop(index)
        answer(fault or shared_engraver().engrave(job))


def cursor_at(stage, date):
    return boxes(stage.run(f"~/c date '{date}'"), "c")


@pytest.mark.parametrize(("kind", "text"), [("gmn", "[ c2/2 _ g1/1 ]"), *MUSIC.items()])
def test_each_language_gives_a_duration_and_a_staff_to_follow(kind, text):
    stage = Stage(f"~/a set {kind} '{text}'; {CURSOR}")
    assert stage.get("a", "duration") == (2, 1)
    [first], [rest], [last] = (cursor_at(stage, date) for date in ("0/1", "1/2", "1/1"))
    assert first[0] < rest[0] < last[0]
    assert first[3] - first[1] == pytest.approx(17, abs=0.5)
    assert cursor_at(stage, "2/1") == []


def test_a_cursor_at_tempo_takes_the_repeat():
    stage = Stage(f"~/a set gmn '{REPEATED}'; {CURSOR} ~/c tempo 240")
    c, d, again, e = (boxes(stage.advance(second), "c")[0][0] for second in range(4))
    assert c < d == again < e
    assert stage.get("a", "duration") == (4, 1)


def test_each_staff_voice_and_system_has_a_map():
    stage = Stage(r"~/a set gmn '{ [ c/2 d ], [ \staff<1> g/4 a/2. ], [ \staff<2> e/1 ] }'; ~/c set rect 0 1")

    def at(name, date):
        return cursor_at(stage.run(f"~/sync c; ~/sync c a:{name} v"), date)[0]

    upper, lower, system = (at(name, "0/1") for name in ("staff1", "staff2", "system"))
    assert upper[3] < lower[1]
    assert (system[1], system[3]) == pytest.approx((upper[1], lower[3]), abs=0.5)
    assert at("voice2", "1/4")[0] == pytest.approx(at("staff1", "1/4")[0], abs=0.5)
    assert at("voice3", "0/1")[1] == lower[1]
    assert "has no map named staff3" in stage.attempt("~/sync c a:staff3")[0]


def test_a_stretched_slave_goes_over_the_line_break():
    stage = Stage(r"~/a set gmn '[ c/1 \newLine d ]'; ~/s set rect 1 1; ~/s date 1 2; ~/sync s a hv")
    first, second = boxes(stage, "s")
    assert first[3] < second[1]
    assert second[0] < first[0]


def test_a_click_on_a_bar_or_above_it_goes_there():
    stage = Stage(
        f"~/a set gmn '{REPEATED}'; ~/a scale 0.6; {CURSOR} ~/a watch mouseDown (out/go '$date[1/1]')"
    )
    for date, cue in (("1/4", "go 0 1"), ("9/4", "go 1 1"), ("13/4", "go 3 1")):
        [(x, top, _, bottom)] = cursor_at(stage, date)
        assert click(stage, x, (top + bottom) / 2) + click(stage, x, top - 10) == [cue, cue]


def test_pages_stand_in_a_grid_and_a_cursor_shows_only_on_those_on_show():
    stage = Stage(f"~/a set gmn '{PAGES}'; ~/a columns 1; {CURSOR}")
    width, height = stage.get("a", "width"), stage.get("a", "height")
    assert (stage.get("a", "pageCount"), stage.get("a", "systemCount")) == (5, (1,) * 5)

    def shown(script):
        return [date for date in range(7) if cursor_at(stage.run(script), f"{date}/1")]

    assert shown("~/a page 2") == [1, 3]
    assert shown("~/a page 3; ~/a columns 2") == [2, 4, 5]
    assert shown("~/a page 1; ~/a rows 2") == [0, 1, 2, 3, 4, 5]
    assert (stage.get("a", "width"), stage.get("a", "height")) == pytest.approx((2 * width, 2 * height))
    assert [stage.run(f"~/a dpage {step}").get("a", "page") for step in (1, 9, -1, -9)] == [2, 5, 4, 1]


@pytest.mark.parametrize(
    ("script", "turns"),
    [
        ("~/a columns 1; ~/c tempo 240", [(1, 2), (2, 3), (3, 2), (4, 3), (5, 4), (6, 5)]),
        ("~/c tempo 240", [(2, 3), (3, 1), (4, 3), (6, 5)]),
        ("~/c date 13 2; ~/c tempo -480", [(0, 5), (F(1, 4), 3), (F(5, 4), 1), (F(7, 4), 3), (F(9, 4), 1)]),
        ("~/a date 4; ~/c tempo 240", [(6, 3), (7, 1), (8, 3), (10, 5)]),
        ("~/a date 4; ~/sync c a absolute; ~/c date 2", [(0, 3)]),
        ("~/c tempo 240; ~/a follow", []),
        ("~/c tempo 240; ~/c del", []),
        ("~/c tempo 240; ~/a set rect 1 1", []),
    ],
)
def test_pages_follow_a_cursor_on_the_exact_instant(script, turns):
    stage = Stage(f"~/a set gmn '{PAGES}'; {CURSOR} ~/a follow c; ~/a watch page (out/p $1); {script}")
    assert stage.advance(20).cues == [(instant, f"p {page}") for instant, page in turns]
    assert stage.score.scheduler.next_instant() is None


def test_a_smaller_page_breaks_more_lines_and_a_width_is_kept():
    stage = Stage(f"~/a set gmn '[ \\meter<\"4/4\"> {'c d e f ' * 8}]'; ~/a watch pageCount (out/n $1)")
    systems = stage.get("a", "systemCount")
    stage.run("~/a width 1.5; ~/a pageFormat 12 8")
    assert sum(stage.get("a", "systemCount")) > systems
    assert stage.heard() == [f"n {stage.get('a', 'pageCount')}"]
    assert stage.get("a", "width") == pytest.approx(1.5)


@pytest.mark.parametrize("kind", ["gmnstream", "pianorollstream"])
@pytest.mark.parametrize("bad", [" d60/4 ", " e/0 ", " ? ", " \\slur< ", " {c, ; "])
def test_a_bad_write_costs_that_write_only(kind, bad):
    stage = Stage(f"~/a set {kind} '[ c/4'")
    errors = [error for text in (bad, " d/4 e", " f") for error in stage.attempt(f"~/a write '{text}'")]
    assert ["/ITL/scene/a: invalid gmn code, so this write is left out" in each for each in errors] == [True]
    assert stage.get("a", "duration") == (1, 1)
    assert stage.ask("~/a get") == [f'~/a set {kind} "[ c/4 d/4 e f"']


def test_bad_writes_are_found_among_those_that_came_while_the_engraver_was_busy():
    engraver = SlowEngraver()
    stage = Stage("~/a set gmnstream '[ c/4'", engraver=engraver)
    stage.run("~/a write ' ?'; ~/a write ' d'; ~/a write ' e/0'; ~/a write ' e'; ~/a write ' f'")
    engraver.finish(4)
    engraver.finish(-1)
    assert (len(stage.errors), stage.get("a", "duration")) == (2, (1, 1))


def test_a_stream_that_was_set_to_faulty_music_takes_later_writes():
    stage = Stage()
    assert len(stage.attempt("~/a set gmnstream '[ c/0'")) == 1
    assert stage.run("~/a write '[ c/2'").get("a", "duration") == (1, 2)


def test_a_stream_grows_and_warns_once():
    stage = Stage("~/a set gmnstream '{[ c/4'; ~/a watch newData (out/new)")
    steps = (" {d", ",f} e/2", r" \nonsense g", " a")
    lengths = [(stage.attempt(f"~/a write '{step}'"), stage.get("a", "duration")) for step in steps]
    assert [(len(errors), length) for errors, length in lengths] == [
        (0, (1, 2)),
        (0, (1, 1)),
        (1, (3, 2)),
        (0, (2, 1)),
    ]
    assert (stage.run("~/a clear").get("a", "duration"), len(stage.heard())) == ((0, 1), 5)


def test_bad_music_is_one_error_with_its_place_and_the_last_good_pages_stay(tmp_path):
    (tmp_path / "bad.gmn").write_text("[ c d\n e ? ]")
    stage = Stage(f"~/a set gmn '[ c d ]'; {CURSOR}", tmp_path)
    before = boxes(stage, "c")
    [error] = stage.attempt("~/a set gmn '[ c d\n e ? ]'")
    assert error.startswith("<script>:1:1: /ITL/scene/a: invalid gmn code: line 2, column 4: ")
    assert (boxes(stage, "c"), stage.get("a", "duration")) == (before, (1, 2))
    assert "e ?" in stage.ask("~/a get")[0]
    assert stage.attempt("~/b set gmnf bad.gmn")[0].startswith("bad.gmn:2:4: invalid gmn code: ")


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("map bars", "the maps of notation are"),
        ("mapf a.map", "makes its own maps"),
        ("follow a", "no other object a"),
        ("pageFormat 1 1", "run from 5 to 1000 cm"),
        ("page 0", "above 0"),
    ],
)
def test_refusals(message, cause):
    assert cause in Stage("~/a set gmn '[ c ]'").attempt(f"~/a {message}")[0]


def test_while_the_engraver_works_the_score_plays_and_only_questions_about_the_pages_wait():
    engraver = SlowEngraver()
    stage = Stage(
        "~/a set gmn '[ c d e ]'; ~/a watch timeEnter 1 2 (out/on); ~/a tempo 240", engraver=engraver
    )
    assert stage.ask("~/a get duration; ~/a get x") == ["~/a x 0.0"]
    assert stage.advance(1).heard() == ["on"]
    engraver.finish()
    assert str(stage.replies[-1]) == "/ITL/scene/a duration 3 4"


def test_a_duration_given_after_the_set_wins_whenever_the_pages_come():
    engraver, script = SlowEngraver(), "~/a set gmn '[ c d e ]'; ~/a duration 1"
    stage = Stage(script, engraver=engraver)
    engraver.finish()
    assert stage.get("a", "duration") == Stage(script).get("a", "duration") == (1, 1)


def test_answers_that_come_late_or_for_what_has_gone_are_dropped():
    engraver = SlowEngraver()
    stage = Stage(
        "~/a set gmn '[ c ]'; ~/a set gmn '[ c d ]'; ~/b set gmn '[ ? ]'; ~/b del", engraver=engraver
    )
    for index in (2, 1, 0):
        engraver.finish(index)
    assert (stage.get("a", "duration"), stage.errors) == ((1, 2), [])


def test_a_fault_of_the_engraver_is_one_error_and_frees_those_who_wait():
    engraver = SlowEngraver()
    stage = Stage("~/a set gmn '[ c ]'; ~/a get pageCount", engraver=engraver)
    engraver.finish(fault="the engraver ended")
    assert stage.errors == ["<script>:1:1: cannot engrave /ITL/scene/a: the engraver ended"]
    assert [reply.args for reply in stage.replies] == [("pageCount", 0)]


@pytest.mark.parametrize(
    ("words", "guido"),
    [
        ("[ c d ] [ e/2 ]", "{[ c d ], [ e/2 ]}"),
        (r'[ \clef<"f"><<c0/2 e g>> \slur( <<d , f>> a ) ]', r'[ \clef<"f"> {c0/2, e, g} \slur({d, f} a) ]'),
    ],
)
def test_guido_in_a_message_needs_no_braces_and_may_come_as_words(words, guido):
    stage = Stage(f"~/braces set gmn '{guido}'")
    stage.score.receive(Message("/ITL/scene/words", ("set", "gmn", *words.split())))
    assert stage.errors == []
    pages = [sheet_of(stage.score.find(f"/ITL/scene/{name}")).pages for name in ("words", "braces")]
    assert pages[0][0].maps == pages[1][0].maps
    assert pages[0][0].svg.count("<") == pages[1][0].svg.count("<")


def test_a_stream_may_stop_anywhere_in_a_chord_with_no_braces():
    stage = Stage("~/a set gmnstream '['")
    for letter in "<<c e>> d][g":
        stage.run(f"~/a write '{letter}'")
    assert stage.get("a", "duration") == (1, 2)


@pytest.mark.parametrize("text", ["[ c ] [ d ]", "[ <<c e>> ]"])
def test_a_file_of_guido_keeps_to_guido(text):
    Path("a.gmn").write_text(text)
    [error] = Stage().attempt("~/a set gmnf a.gmn")
    assert error.startswith("a.gmn:1:")
