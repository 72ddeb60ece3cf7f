"""An error names the real cause of a common slip, and a key has either of its names."""

from pathlib import Path

import pytest

from pyscore.script import Message
from support.stage import Stage


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        ("~/s amp 0.5", "sound has no method amp; did you mean param amp?"),
        ("~/s frq 220", "did you mean param freq?"),
        ("~/s volume 1", "did you mean param amp?"),
        ("~/s play", "did you mean start?"),
        ("~/s watch click (/x)", "'click' is no event; did you mean mouseDown?"),
        ("~/s color #ff0000", '# starts a comment, so write the colour in quotes: "#ff0000"'),
        ("~/s watch GO (~/s penColor #ff000080, /x)", 'in quotes: "#ff000080"'),
        ("~/t set txt #1", "# starts a comment, which hides this line's ';'"),
        ("~/f set sound file missing.wav", "cannot find missing.wav: it is not in {here}"),
        ("~/f set img art/sky.png", "cannot find art/sky.png: there is no folder {here}/art"),
        ("~/nowhere/deep x 1", "there is no object nowhere; set makes one"),
        ("/ITL/hall/a set layer", "there is no scene hall; new makes one"),
        ("~/s watch keyDown spcae (/x)", "the key spcae, which is not a known key; did you mean space?"),
        ("~/p set timeline; ~/p box b 0 1; ~/p point b.start key pagedwn", "did you mean PageDown?"),
    ],
)
def test_a_slip_costs_one_error_that_names_its_cause(slip, cause):
    stage = Stage("~/s set sound sine")
    [error] = stage.read(f"{slip};\n~/s x 0.5")
    assert cause.format(here=Path.cwd()) in error
    assert stage.get("s", "x") == 0.5


def test_an_error_with_no_line_names_its_object():
    stage = Stage()
    stage.score.receive(Message("/ITL/scene/sky", ("set", "img", "none.png")))
    assert stage.errors == [f"cannot find none.png: it is not in {Path.cwd()} (for /ITL/scene/sky)"]


@pytest.mark.parametrize(
    "names",
    [("space", " "), ("return", "Enter"), ("right", "ArrowRight"), ("pgdown", "PageDown"), ("esc", "Escape")],
)
def test_watches_and_timelines_know_a_key_by_either_name(names):
    for written, pressed in (names, names[::-1]):
        stage = Stage(
            f"~ watch keyDown '{written}' (out/watch); ~/p set timeline; ~/p box b 0 1;"
            f"~/p point b.start key '{written}'; ~/p on b.start (out/point); ~/p start"
        )
        assert stage.run(f"~ keyDown x; ~ keyDown '{pressed}'; ~/p key '{pressed}'").heard() == [
            "watch",
            "point",
        ]
