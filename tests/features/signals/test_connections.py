import pytest

from support.stage import Stage

SCENE = "~/a set rect 1 1; ~/b set rect 1 1; ~/signal/s size 4; ~/signal/t size 4;"


@pytest.mark.parametrize(
    ("target", "value", "attribute", "result"),
    [
        ("x", 0.1, "x", 0.1),
        ("y[1.,-1.]", 0.5, "y", -0.5),
        ("scale[0,3]", 0.5, "scale", 2.25),
        ("scale[0, 0.5]", 3, "scale", 1.0),
        ("tempo[60,120]", 0, "tempo", 90.0),
        ("date[0 1,2 3]", 0, "date", (1, 3)),
        ("duration[1/4,3/4]", 1, "duration", (3, 4)),
        ("red", 0.5, "red", 191),
        ("red[0,100]", 0.5, "red", 75),
        ("red[0,100]", -0.98, "red", 1),
        ("alpha[0.,1.]", -1, "alpha", 127),
        ("alpha", 2, "alpha", 255),
        ("hue[0,360]", -0.5, "hue", 90),
        ("show", 0.25, "show", 0),
        ("x:y[0,8]:z", 0.5, "y", 6.0),
    ],
)
def test_a_value_is_mapped_onto_the_range(target, value, attribute, result):
    stage = Stage(SCENE + f"~/signal connect s 'a:{target}'; ~/signal/s -1 {value}")
    assert stage.get("a", attribute) == result


def test_parts_projections_and_formulas():
    stage = Stage(SCENE + "~/signal/p set s t 's - t'; ~/signal connect p 'a:color[0,200]'")
    stage.run("~/signal connect 'p/2' '*:x'; ~/signal/s 0.5; ~/signal/t -0.5")
    assert (stage.get("a", "color"), stage.get("a", "x"), stage.get("b", "x")) == ((150, 50, 200, 255), 1, 1)
    assert stage.run("~/signal/p set 0 0 t").get("b", "x") == -0.5


def test_it_acts_at_once_with_the_default_of_an_empty_signal():
    assert Stage(SCENE + "~/signal/s default 0.5; ~/signal connect s 'a:x'").get("a", "x") == 0.5


def test_a_relative_method_is_a_speed():
    stage = Stage(SCENE + "~/signal connect s 'a:dangle[0,4]'; ~/signal/s 1; ~/signal/s 0.5").advance(1)
    assert stage.get("a", "angle") == 300
    assert stage.run("~/signal disconnect s").advance(2).get("a", "angle") == 300


def test_a_sound_parameter_glides():
    stage = Stage(SCENE + "~/v set sound sine; ~/signal connect s 'v:freq[200,600]'; ~/signal/s 0.5")
    command = stage.sounds[-1][1]
    assert (command.action, command.parameters, command.glide) == ("param", {"freq": 500}, 0.02)


def test_a_sound_parameter_that_is_whole_is_rounded():
    stage = Stage(SCENE + "~/v set sound notes m; ~/signal connect s 'v:staff[1,3]'; ~/signal/s 0.9")
    assert "~/v param staff 3.0" in stage.ask("~/v get param")


ALL = ["s a:x[0,1]", "s a:y", "s b:x", "t b:y"]


@pytest.mark.parametrize(
    ("script", "left"),
    [
        ("~/signal/s 1", ALL),
        ("~/signal disconnect s", ALL[3:]),
        ("~/signal disconnect s a", ALL[2:]),
        ("~/signal disconnect s 'a:x[0,1]' b", ["s a:y", "t b:y"]),
        ("~/signal connect t 'a:x'", [*ALL[1:], "t a:x"]),
        ("~/signal/s del; ~/signal/s 1", ALL[3:]),
        ("~/b del; ~/b set rect 1 1", ALL[:2]),
        ("~/a lock 1; ~ reset", []),
    ],
)
def test_get_connect_gives_those_that_are_left(script, left):
    stage = Stage(SCENE + "~/signal connect s 'a:x[0,1]:y' 'b:x'; ~/signal connect t 'b:y'")
    stage.run(script).ask("~/signal get connect")
    assert [(reply.address, *reply.args) for reply in stage.replies] == [
        ("/ITL/scene/signal", "connect", *each.split()) for each in left
    ]


@pytest.mark.parametrize("script", ["~/a del", "~/a/k del", "~ reset", "~ del", "~/a/signal/s del"])
def test_no_timer_outlives_its_connection(script):
    stage = Stage("~/a set layer; ~/a/k set rect 1 1; ~/a/signal/s 1; ~/a/signal connect s 'k:dx'")
    assert stage.run("~/a/signal connect s 'k:dx'").score.scheduler.next_instant()
    assert stage.run(script).score.scheduler.next_instant() is None


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("connect s", "a signal is expected"),
        ("connect nobody 'b:x'", "there is no signal nobody"),
        ("connect s 'b:x' 'c:x'", "there is no object c"),
        ("connect s b", "the attribute is missing"),
        ("connect s 'b:x:del'", "b has no attribute del that takes numbers"),
        ("connect s 'b:penStyle'", "no attribute penStyle that takes numbers"),
        ("connect s 'b:clock'", "no attribute clock"),
        ("connect s 'b:color'", "color needs a signal of dimension 3 or 4, not 1"),
        ("connect s 'b:x[1]'", "neither attribute nor"),
        ("connect s 'b:x[0,high]'", "'high' is not a number"),
        ("connect s 'b:x[0,nan]'", "out of range"),
        ("disconnect s 'a:x' 'a:y'", "s is not connected to a:y"),
        ("disconnect nobody", "there is no signal nobody"),
    ],
)
def test_a_refused_message_changes_no_connection(message, cause):
    stage = Stage(SCENE + "~/signal connect s 'a:x'")
    before = stage.ask("~/signal get connect")
    assert cause in stage.attempt(f"~/signal {message}")[0]
    assert stage.ask("~/signal get connect") == before


def test_a_connection_that_fails_says_so_once_and_goes_on():
    stage = Stage(SCENE + "~/w set txt word; ~/signal connect s 'w:fontSize'")
    [error] = stage.attempt("~/signal/s -5; ~/signal/s -6; ~/signal/s 20.4")
    assert "/ITL/scene/signal/s to w:fontSize fails: fontSize must be above 0" in error
    assert stage.get("w", "fontSize") == 20


def test_a_connection_outlives_a_change_of_type():
    stage = Stage(SCENE + "~/w set txt word; ~/signal connect s 'w:fontSize[9,19]:x'; ~/w set rect 1 1")
    [error] = stage.attempt("~/signal/s 1; ~/signal/s 0.5")
    assert ("rect has no method fontSize" in error, stage.get("w", "x")) == (True, 0.5)


def test_a_watch_that_feeds_its_own_connection_runs_once_a_tick():
    stage = Stage(SCENE + "~/signal connect s 'a:x'; ~/a watch x (~/signal/s 1, out/x); ~/signal/s 0")
    assert (len(stage.advance(1).heard()), stage.errors) == (101, [])
