import pytest

from pyscore.features.builtin import KINDS
from pyscore.script import Message, parse
from support.contents import BY_NAME, CONTENT, write_files
from support.stage import Stage

BY_SIGNATURE = {
    "f": (0.75,),
    "f f": (0.75, -0.5),
    "i": (37,),
    "i i i i?": (100, 100, 100, 40),
    "time": (6, 16),
}


@pytest.fixture
def stage(tmp_path):
    write_files(tmp_path)
    return Stage("~/a set rect 0.5 0.25; ~/signal/wave size 4", tmp_path)


@pytest.mark.parametrize("kind", KINDS)
def test_get_gives_the_set_that_made_it(stage, kind):
    written = f"~/b set {kind} {CONTENT[kind]}".strip()
    [expected] = parse(written.replace("~", "/ITL/scene") + ";")
    assert stage.run(written).score.ask(Message("/ITL/scene/b", ("get",))) == [expected]


@pytest.mark.parametrize("kind", KINDS)
def test_every_row_reads_back_what_was_written_and_refuses_a_wrong_count(stage, kind):
    for name, row in KINDS[kind].attributes.items():
        stage.run(f"~/{name} set {kind} {CONTENT[kind]}")
        address, values = f"/ITL/scene/{name}", BY_NAME.get(name) or BY_SIGNATURE[row.signature]
        [before] = stage.score.ask(Message(address, ("get", name)))
        message = Message(address, (name, *values))
        stage.score.receive(message)
        assert before != message
        for method in (name, *row.relatives):
            wrong = "x" * 65 if name == "part" else "1 2 3 4 5"  # which takes any number
            assert "incorrect parameters" in stage.attempt(f"{address} {method} {wrong}")[0]
        assert stage.score.ask(Message(address, ("get", name))) == [message]


@pytest.mark.parametrize(
    ("messages", "attribute", "value"),
    [
        ("x 0.25; dx 0.5", "x", 0.75),
        ("scale 2; dscale 1.5", "scale", 3.0),
        ("angle 350; drotatez 20", "angle", 370.0),
        ("dshear 1 2; dshear 1 2", "shear", (2.0, 4.0)),
        ("show 0; show 5", "show", 1),
        ("alpha 9; color 1 2 3", "color", (1, 2, 3, 255)),
        ("color 300 -4 0", "color", (255, 0, 0, 255)),
        ("color -1. 0. 0.5", "color", (0, 127, 191, 255)),
        ("color 255. 128. 0.", "color", (255, 128, 0, 255)),
        ("color 1. 0. 1.", "color", (255, 127, 255, 255)),
        ("opacity 0.5", "alpha", 128),
        ("opacity 0", "penAlpha", 0),
        ("opacity 1", "alpha", 255),
        ("opacity 0.5; dopacity 2", "opacity", 1.0),
        ("opacity 0.2; color red", "color", (255, 0, 0, 51)),
        ("opacity 0.5; alpha 51", "opacity", 0.2),
        ("color orange", "color", (255, 165, 0, 255)),
        ("color 0x10203040", "color", (16, 32, 48, 64)),
        ("hue 120; saturation 100; brightness 100", "color", (0, 255, 0, 255)),
        ("hue 10; dhue -30", "hue", 340),
        ("hsb 200 50 50; color 255 0 0", "hue", 0),
        ("red 10; dred 0.", "red", 10),
        ("color 1 2 3 4; dcolor 1 1 1", "color", (2, 3, 4, 4)),
        ("penAlpha 100; pendAlpha -10", "penColor", (0, 0, 0, 90)),
        ("set line wa 1 0; penColor 1 2 3", "color", (1, 2, 3, 255)),
        ("date 2 8", "date", (2, 8)),
        ("date 2 8; date 1 4", "date", (2, 8)),
        ("date 1. 4.", "date", (1, 4)),
        ("date 0.29", "date", (2900, 10000)),
        ("date 3/8; ddate -1 8", "date", (1, 4)),
        ("clock; " * 23 + "clock", "date", (1, 4)),
        ("durClock", "duration", (97, 96)),
        ("date 3 4", "date%a", 3.0),
        ("ddate 1 2147483647; ddate 1 2147483646; ddate 5", "date%f", pytest.approx(5.0)),
        ("tempo 60.5; dtempo 0.25", "tempo", 60.75),
        ("set img dot.png", "width", 0.5),
        ("set img dot.png; width 1", "height", 0.2),
        ("set txt bar 12 0.5", "text", "bar 12 0.5"),
        ("set txtf words.txt; write three", "text", "one\ntwo\nthree"),
        ("x 0.5; set txt b", "x", 0.5),
        ("set layer", "width", 2.0),
        ("set svgf box.svg; height 0.2", "width", 1.0),
        ("effect shadow 3. 4", "effect", ("shadow", 3, 4, 63, 63, 63, 180, 1)),
        ("effect blur; set ellipse 1 1", "effect", "none"),
    ],
)
def test_values(stage, messages, attribute, value):
    stage.run(";".join(f"~/a {message}" for message in messages.split(";")))
    assert stage.get("a", attribute) == value


def test_a_date_that_outgrows_int32_is_answered_with_one_that_fits(stage):
    stage.run("~/a ddate 1 2147483647; ~/a ddate 1 2147483646; ~/a ddate 16 3")
    numerator, denominator = stage.get("a", "date")
    assert max(numerator, denominator) < 2**31
    assert numerator / denominator == pytest.approx(16 / 3)


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("x left", "'left' is not a number"),
        ("date 1 0", "the denominator is zero"),
        ("date 1.5 4", "1.5 is not a whole number"),
        ("color 255 0.5 0", "a colour is all ints, or all floats from -1 to 1"),
        ("color blurple", "'blurple' is neither an HTML colour name nor 0xRRGGBB; did you mean purple?"),
        ("penStyle wavy", "'wavy' is not one of solid, dash, dot, dashDot, dashDotDot"),
        ("fontSize 3", "rect has no method fontSize"),
        ("alias x", "an alias is an address such as /fader"),
        ("videoMap x", "videoMap is not supported"),
        ("effect shadow 1", "shadow takes 0 or 2 or 6 or 7 values, not 1"),
        ("set ellipse 1", "2 values expected, not 1"),
        ("set polygon 1 2 3", "2 values are expected for each point, and there are 3"),
    ],
)
def test_a_refused_message_says_why_and_changes_nothing(stage, message, cause):
    before = stage.ask("~/a get *")
    assert stage.attempt(f"~/a {message}") == [
        f"<script>:1:1: incorrect parameters: /ITL/scene/a {message} ({cause})"
    ]
    assert stage.ask("~/a get *") == before


def test_a_relative_change_cannot_reach_infinity(stage):
    assert "out of range" in stage.attempt("~/a scale 1e30; ~/a dscale 1e30")[0]
    assert stage.get("a", "scale") == 1e30
