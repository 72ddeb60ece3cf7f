import pytest

from support.stage import Stage


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("*", "b2 a1 a12 c"),
        ("a?", "a1"),
        ("[a-b]?", "b2 a1"),
        ("[!a]*", "b2 c"),
        ("[^a]*", "b2 c"),
        ("{c,a1}", "a1 c"),
        ("{a,b}*2", "b2 a12"),
        ("z*", ""),
        ("[", ""),
    ],
)
def test_patterns_answer_in_order_of_creation(pattern, names):
    stage = Stage("~/b2 set layer; ~/a1 set layer; ~/a12 set layer; ~/c set layer; ~/c/a1 set layer")
    assert stage.ask(f"~/{pattern} get show") == [f"~/{name} show 1" for name in names.split()]


def test_a_pattern_with_many_stars_is_answered():
    stage = Stage(f"~/{'a' * 200} set layer")
    assert stage.ask(f"~/{'*a' * 60}b get x") == []


def test_a_pattern_above_a_name_creates_it_in_each_parent():
    stage = Stage("~/p set layer; ~/q set layer; ~/*/k set rect 1 1")
    assert stage.ask("~ get") == [
        "~/p set layer",
        "~/p/k set rect 1.0 1.0",
        "~/q set layer",
        "~/q/k set rect 1.0 1.0",
    ]


def test_one_match_that_refuses_does_not_keep_the_message_from_the_rest():
    stage = Stage("~/a set layer; ~/b set txt hello")
    assert len(stage.attempt("~/* fontSize 30")) == 1
    assert stage.get("b", "fontSize") == 30


@pytest.mark.parametrize(
    ("message", "error"),
    [
        ("~/missing x 1", "incorrect OSC address: /ITL/scene/missing"),
        ("~/missing/child set layer", "incorrect OSC address: /ITL/scene/missing/child"),
        ("/ITL/other/a set layer", "incorrect OSC address: /ITL/other/a"),
        ("/elsewhere x 1", "incorrect OSC address: /elsewhere"),
        ("~/1st set layer", "does not start with a digit"),
        ("~/a set blob 1", "unknown object type: blob; the types are txt,"),
        ("~/a set video a.mp4", "unknown object type: video is not supported"),
        ("~/a set img nowhere.png", "cannot find nowhere.png"),
        ("/ITL/plugins reset", "the plugins node is not supported"),
        ("~ 1 2", "the first argument must be a method"),
    ],
)
def test_errors_create_nothing(message, error):
    stage = Stage()
    [reported] = stage.attempt(message)
    assert error in reported
    assert stage.ask("/ITL/* get") == []


def test_deleting_takes_the_children_and_stops_their_time():
    stage = Stage("~/a set layer; ~/a/k set layer; ~/a/k tempo 60; ~/a/k watch timeLeave 0 1 (out/late)")
    stage.run("~/a/k watch ddate (out/tick); ~/a/k watch del (out/gone $name); ~/a del; ~/a set layer")
    assert stage.advance(10).heard() == ["gone k"]
    assert stage.ask("~ get") == ["~/a set layer"]


def test_a_lock_resists_del_and_reset():
    stage = Stage("~/a set layer; ~/b set layer; ~/a lock 1; ~ color red; ~ width 3")
    assert "is locked" in stage.attempt("~/a del")[0]
    assert stage.ask("~ reset; ~ get; ~ get color width") == [
        "~/a set layer",
        "~ color 255 255 255 255",
        "~ width 1.0",
    ]


def test_scenes():
    stage = Stage("/ITL/two new; /ITL/two/a set layer; /ITL/two new")
    assert stage.ask("/ITL get scenes; /ITL/* get") == ["/ITL scenes scene two", "/ITL/two/a set layer"]
    assert stage.ask("/ITL/two del; /ITL get scenes") == ["/ITL scenes scene"]


def test_the_application():
    stage = Stage("/ITL/log show 1; /ITL/log write bar 3; /ITL rate 20; /ITL quit")
    assert (stage.log, stage.score.quit_at) == (["bar 3"], 0)
    assert stage.ask("/ITL hello; /ITL get rate") == ['/ITL "127.0.0.1" 7000 7001 7002', "/ITL rate 20"]


def test_nesting_has_a_limit():
    errors = Stage().attempt(";".join(f"~{'/k' * depth} set layer" for depth in range(1, 65)))
    assert [error.split(": ")[1] for error in errors] == ["objects nest more than 64 deep"]
