from pathlib import Path

import pytest

from pyscore.scene import Origin
from pyscore.script import Message
from support.stage import Stage

REMOTE = Origin("192.0.2.7", confined=True)


@pytest.fixture
def stage():
    return Stage("~/a set rect 0.5 0.25; ~/b set txt hello")


def test_a_query_in_a_script_sees_the_lines_before_it(stage):
    assert stage.read("~/a x 0.25; ~/b x $(~/a get x) * 2; ~/b y -@max($(~/* get x))") == []
    assert (stage.get("b", "x"), stage.get("b", "y")) == (0.5, -0.5)
    [error] = stage.read("~/b x $(~/a get nothing); ~/b z 3")
    assert error.endswith("$(/ITL/scene/a get nothing) has no answer")
    assert stage.get("b", "z") == 3


def test_a_query_in_a_watch_may_end_in_a_semicolon(stage):
    stage.run("~/a watch GO (out/w '$(~/a get width;)'); ~/a event GO")
    assert stage.heard() == ["w 0.5"]


def test_a_scene_reads_a_script_for_itself(stage):
    stage.run("/ITL scenes two; /ITL/two read './c set rect 1 1; ~/d set rect 1 1;'")
    assert stage.ask("/ITL/two get count; /ITL get scount") == ["/ITL/two count 2", "/ITL scount 2"]


def test_preprocess_lists_the_messages_and_runs_none(piece):
    stage = piece({"s.inscore": "n = 2; ~/a set txt 'x y' $n * 2;"}).run("/ITL preprocess s.inscore")
    assert (stage.log, stage.get("", "count")) == (['/ITL/scene/a set txt "x y" 4;'], 0)


@pytest.mark.parametrize(
    ("alias", "sent", "expected"),
    [
        ("", "scale 2", "scale 2.0"),
        ("color", "1 2 3", "color 1 2 3 255"),
        ("'x[0,128]' 'y[1,-1]'", "96 0.5 9", "x 0.5|y -0.5"),
        ("'alpha[0,127]'", "127", "alpha 255"),
    ],
)
def test_aliases(stage, alias, sent, expected):
    stage.run(f"~/* alias /1/fader {alias}; /1/fader {sent}")
    for name in "ab":
        wanted = [f"~/{name} {each}" for each in expected.split("|")]
        assert stage.ask(f"~/{name} get {' '.join(each.split()[1] for each in wanted)}") == wanted


def test_an_alias_is_listed_cleared_and_dies_with_its_object_or_signal(stage):
    stage.run("~/a alias /p x y; ~/a alias /q; ~/b alias /r; ~/signal/s size 2; ~/signal/s alias /s; /s 0.5")
    assert stage.ask("~/a get alias; ~/signal/s get alias; ~/signal/s get") == [
        "~/a alias /p x y",
        "~/a alias /q",
        "~/signal/s alias /s",
        "~/signal/s 0.5",
    ]
    assert "takes 2 values, not 1" in stage.attempt("/p 1")[0]
    stage.run("~/a alias; ~/b del; ~/b set layer; ~/signal/s del; ~/signal/s size 2")
    assert len(stage.attempt("/p 1 1; /q x 1; /r x 1; /s 0.5")) == 4


def test_an_alias_of_its_own_address_does_not_loop(stage):
    assert stage.run("~/a alias '/ITL/scene/a' x; ~/a 0.5").get("a", "x") == 0.5


def test_lengths_follow_the_window_and_read_back_as_written(stage):
    stage.run("~/a set rect 0.5sw 1; ~/a x -1sw; ~/a y 0.5sh")
    assert stage.ask("~/a get; ~/a get x") == ['~/a set rect "0.5sw" 1.0', '~/a x "-1sw"']
    [a, _] = stage.frame(400, 200).placed
    assert (a.width, a.height, *a.matrix[4:]) == (1.0, 1.0, 0.0, 150.0)
    [a, _] = stage.run("~/a width 0.5; ~/a dx 0.5").frame(400, 200).placed
    assert (a.width, a.matrix[4]) == (0.5, 150.0)


def test_a_picture_that_follows_the_window_keeps_its_ratio(stage):
    stage.run("""~/a set svg '<svg width="200" height="50"/>'; ~/a height 1sh; ~/a width 1sw""")
    assert stage.frame(600, 200).placed[0][2:4] == pytest.approx((3.0, 0.75))


def test_a_scene_tells_its_extent(stage):
    assert stage.ask("~ width 1.5; ~ get swidth sheight") == ["~ swidth 3.0", "~ sheight 2.0"]


def test_the_frame_is_where_the_object_is_drawn(stage):
    stage.run("~/a angle 30; ~/a shear 0.2 0.1; ~/a scale 2; ~/a xorigin -1; ~/a x 0.1; ~/a rotatex 20")
    placed = stage.frame().placed[0]
    corners = [placed.matrix.apply(x * 0.25, y * 0.125) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    assert stage.get("a", "frame") == pytest.approx(
        [pixel / 100 - 1 for corner in corners for pixel in corner]
    )


def test_keys_go_to_every_object_that_watches_them(stage):
    stage.run(
        "~/a watch keyDown 1 (out/one); ~/a watch keyDown '[a-c]' (out/class $1); "
        "~/a watch keyUp * (out/up $1)"
    )
    stage.run("~/b watch keyDown ArrowLeft (out/left $name); ~/b watch keyDown '(' (out/bracket)")
    stage.run("~ keyDown 1; ~ keyDown b; ~ keyDown B; ~ keyDown ArrowLeft; ~ keyUp z; ~/b event keyDown '('")
    assert stage.heard() == ["one", "class b", "left b", "up z", "bracket"]
    stage.run("~/a watch keyDown 1; ~/b del; ~ keyDown 1; ~ keyDown ArrowLeft; ~ keyDown a")
    assert stage.heard() == ["class a"]
    assert "takes a key" in stage.attempt("~/a watch keyDown (out/x)")[0]


def test_x_and_y_count_from_the_origin(stage):
    stage.run("~/a watch touchBegin (out/at $x $y $z); ~/a z 2; ~/a yorigin 1; ~/a event touchBegin 50 25")
    assert stage.heard() == ["at 0.25 0.75 2.0"]


def test_a_new_element_is_the_subject_of_its_event(stage):
    assert stage.run("~ watch newElement (~/$self x 1, out/new $name); ~/c set layer").heard() == ["new c"]
    assert stage.get("c", "x") == 1


def test_end_paint_fires_once_on_the_tick_after_changes(stage):
    stage.run("~ watch endPaint (out/painted); ~/a x 1; ~/a y 1").advance(1)
    assert stage.run("~/a get x").advance(2).cues == [(stage.score.events.tick_length, "painted")]


def test_errors_are_an_event_that_its_own_errors_do_not_fire(stage):
    stage.run("/ITL watch error (out/oops $1, ~/missing x 1)")
    assert len(stage.attempt("~/a x left")) == 2
    [heard] = stage.advance(1).heard()
    assert "'left' is not a number" in heard


def test_over_osc_a_colon_parts_messages_too(stage):
    stage.score.receive(Message("/ITL/scene/a", ("watch", "GO", "(", "h:1/a", ":", "h:1/b", ":", 1, ")")))
    assert stage.run("~/a event GO").heard() == ["a", 'b ":" 1']


def test_the_stack_can_be_read(stage):
    stage.run("~/a watch GO (/x); ~/a push; ~/a watch")
    assert stage.ask("~/a get stack") == ['~/a stack 1 GO "(" /x ")"']


def test_settings_of_the_application(stage):
    stage.advance(1).run(
        "/ITL defaultShow 0; ~/c set layer; /ITL time 500; /ITL ticks 7; /ITL compatibility 1.2"
    )
    assert stage.get("c", "show") == 0
    assert stage.advance(2).ask("/ITL get time ticks compatibility") == [
        "/ITL time 1500",
        "/ITL ticks 107",
        "/ITL compatibility 1.2",
    ]
    assert stage.ask("/ITL/stats reset; ~/a x 1; /ITL/stats get") == ["/ITL/stats osc 2 udp 0"]
    assert "its own answers" in stage.attempt("/ITL errport 7000")[0]


def test_the_log_keeps_errors_too_until_it_is_cleared(stage):
    stage.attempt(
        "/ITL/log write gone; /ITL/log clear; /ITL/log write bar 12; ~/c x 1; /ITL/log save log.txt"
    )
    written, error = Path("log.txt").read_text().splitlines()
    assert (written, error.partition(" ")[2]) == (
        "bar 12",
        "incorrect OSC address: /ITL/scene/c (there is no object c; set makes one)",
    )
    assert stage.ask("/ITL/log show 1; /ITL/log get show") == ["/ITL/log show 1"]


def test_edit_lists_the_attributes_in_the_log(stage):
    assert stage.run("~/a edit x alpha").log == ["/ITL/scene/a x 0.0;", "/ITL/scene/a alpha 255;"]


def test_only_this_machine_may_browse_and_only_documents(piece, tmp_path):
    stage = piece({"notes.html": "", "run.desktop": ""}).run(
        "/ITL browse notes.html; /ITL browse 'http://localhost/a'"
    )
    assert "it opens web addresses" in stage.attempt("/ITL browse run.desktop")[0]
    assert "may open a browser" in stage.attempt("/ITL browse 'http://localhost/b'", REMOTE)[0]
    assert stage.log == [f"browse {(tmp_path / 'piece/notes.html').as_uri()}", "browse http://localhost/a"]


def test_reset_leaves_one_empty_scene(stage):
    stage.run(
        "~/a lock 1; ~/a alias /p; /ITL/two new; /ITL rate 50; "
        "~/b watch GO (~/b event GO, out/x); ~/b event GO"
    )
    stage.run("/ITL forward host; /ITL reset").heard()
    assert stage.ask("/ITL get scenes rate forward; ~ get count") == [
        "/ITL scenes scene",
        "/ITL rate 10",
        "/ITL forward",
        "~ count 0",
    ]
    assert stage.advance(1).heard() == stage.errors == []
    assert "incorrect OSC address" in stage.attempt("/p x 1")[0]


@pytest.mark.parametrize(
    ("message", "error"),
    [
        ("~/b fontsize 3", "txt has no method fontsize; did you mean fontSize?"),
        ("~/a colour red", "did you mean color?"),
        ("~/a sett rect 1 1", "did you mean set?"),
        ("/ITL laod x", "did you mean load?"),
        ("~/a set elipse 1 1", "unknown object type: elipse; did you mean ellipse?"),
        ("~/a watch mousedown (/x)", "did you mean mouseDown?"),
        ("~/a penStyle dashdot", "did you mean dashDot?"),
        ("~/cursr x 1", "incorrect OSC address: /ITL/scene/cursr (did you mean /ITL/scene/cursor?)"),
        ("/itl/Scene/cursor x 1", "(did you mean /ITL/scene/cursor?)"),
        ("/ITL/scnee/new set layer", "(did you mean /ITL/scene/new?)"),
        ("~/synch a b", "(did you mean /ITL/scene/sync?)"),
        ("~/signal/wvae get", "(did you mean /ITL/scene/signal/wave?)"),
        ("/fadr 1", "(did you mean /fader?)"),
        ("~/sync a curser", "did you mean cursor?"),
        ("~/a x '0,5'", "this looks like a decimal comma"),
        ("~/a date '0,5'", "this looks like a decimal comma"),
        ("~/a map '([0,5, 1.[ [0., 1.[) ([0/1, 1/1[)'", "this looks like a decimal comma"),
        ("~/c set gmn '[ \\clef<\u201cg\u201d> c ]'", "curly quotes"),
        ("~/c set gmn '[ \\slur<dy=0,5>(c d) ]'", "decimal comma"),
        ("~/c set file film.mp4", "unknown object type: video is not supported"),
        ("~/c set file a.xyz", "no type is known for a file that ends in '.xyz'"),
        ("~/c set faustdsp x", "faustdsp is not supported"),
        ("~/c set accelerometer", "accelerometer is not supported"),
        ("~/signal/c set accelerometer", "accelerometer is not supported"),
        ("~/signal/c set faustdsp x", "faustdsp is not supported"),
        ("~/c set imtrgf 3 100 a", "imtrgf is not supported"),
        ("~/c set httpd 8000", "httpd is not supported"),
        ("/ITL forward 'ws://host'", "forwarding by ws is not supported"),
        ("/ITL parse v2", "the inscore2 language is not supported"),
        ("/ITL load new.inscore2", "the inscore2 language is not supported"),
    ],
)
def test_an_error_names_the_cause_and_the_nearest_right_word(stage, message, error):
    Path("new.inscore2").touch()
    stage.run("~/cursor set layer; ~/signal/wave size 1; ~/a alias /fader")
    [reported] = stage.attempt(message)
    assert error in reported


def test_nothing_is_suggested_for_what_is_like_nothing(stage):
    assert stage.attempt("~/xylophone x 1") == [
        "<script>:1:1: incorrect OSC address: /ITL/scene/xylophone "
        "(there is no object xylophone; set makes one)"
    ]


def test_a_reset_forgets_the_root_path():
    Path("other").mkdir()
    Path("other/a.txt").write_text("other")
    Path("a.txt").write_text("own")
    stage = Stage("/ITL rootPath other; ~/a set txtf a.txt")
    assert stage.get("a", "text") == "other"
    assert stage.run("/ITL reset; ~/a set txtf a.txt").get("a", "text") == "own"
