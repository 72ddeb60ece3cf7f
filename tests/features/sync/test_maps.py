from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from pyscore.features.sync.map_syntax import MapFault, read_map, spell_map
from pyscore.script import Message
from support.stage import Stage

ONE = "( [0, 50[ [0, 40[ ) ( [0/1, 1/2[ )"
TWO = "( [50, 200[ [0, 40[ ) ( [1/2, 3/4[ )"


@pytest.fixture
def stage(tmp_path):
    Image.new("RGB", (200, 40)).save(tmp_path / "strip.png")
    return Stage("~/a set img strip.png", tmp_path)


def maps(stage):
    return [reply.args[1:] for reply in stage.score.ask(Message("/ITL/scene/a", ("get", "map")))]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("", []),
        (f"~/a map '{ONE} {TWO}'", [(f"{ONE} \n{TWO} \n",)]),
        (f"~/a map '{ONE}'; ~/a map '{TWO}'", [(f"{TWO} \n",)]),
        (f"~/a map+ '{ONE}'; ~/a map+ '{TWO}'; ~/a map+ '{ONE}'", [(f"{ONE} \n{TWO} \n",)]),
        (f"~/a map '{ONE}'; ~/a map+ bars '{TWO}'", [(f"{ONE} \n",), ("bars", f"{TWO} \n")]),
        (f"~/a map '{ONE}'; ~/a map bars '{TWO}'; ~/a map del", [("bars", f"{TWO} \n")]),
        (f"~/a map bars '{TWO}'; ~/a map bars del", []),
        (f"~/a map '{ONE}'; ~/a set img strip.png", [(f"{ONE} \n",)]),
        (f"~/a map '{ONE}'; ~/a set rect 1 1", []),
    ],
)
def test_maps_are_set_added_to_and_removed(stage, script, expected):
    assert maps(stage.run(script)) == expected


def test_a_map_file_has_every_kind_of_comment_and_any_encoding(stage, tmp_path):
    text = f"/* é /* inside */ still */\n# one\n{ONE} // two\n% three\n([50,200[[0,40[)([2 / 4,0.75[)"
    (tmp_path / "a.map").write_bytes(text.replace("\n", "\r").encode("utf-16"))
    assert maps(stage.run("~/a mapf bars a.map")) == [("bars", f"{ONE} \n{TWO} \n")]


def test_clock_time_counts_a_second_as_a_quarter_note():
    [entry] = read_map("( [0, 1[ ) ( [0:1:50, 1:0:0[ )")
    assert entry.time[0] == (F(3, 8), 15)


@pytest.mark.parametrize(
    ("second_line", "error"),
    [
        ("( [40, 60[ [0, 40[ ) ( [1/2, 1/1[ )", "3:1: [40, 60[ [0, 40[ overlaps [0, 50[ [0, 40[, on line 1"),
        ("( [50, 60[ [0, 40[ ) ( [1/4, 1/1[ )", "3:1: [1/4, 1[ overlaps [0, 1/2[, on line 1"),
        ("( [50, 201[ [0, 40[ ) ( [1/2, 1/1[ )", "3:1: [50, 201[ [0, 40[ reaches outside the object"),
        ("( [50, 60[ ) ( [1/2, 1/1[ )", "3:1: a segment of img has two intervals, in pixels"),
        ("( [60, 50[ [0, 40[ ) ( [1/2, 1/1[ )", "3:3: [60, 50[ must end after it starts"),
        ("( [50, 60] [0, 40[ ) ( [1/2, 1/1[ )", "3:10: '[' is expected, not ']'; an interval is written"),
        (
            "( [50, 60[ [0, 40[ ) ( [1/2, 1/0[ )",
            "3:30: a date such as 3/4, or minutes:seconds:hundredths, is",
        ),
        ("( [50, x[ [0, 40[ )", "3:8: a number is expected, not 'x'"),
        ("( [50, 60[ [0, 40[ )", "3:21: '(' is expected, not the end"),
        ("( [50, 60[ [0, 40[ ) ( [1, 2[ [1, 2[ )", "3:1: a pair has a place of one or two intervals"),
        ("/* open", "3:1: this comment is never closed"),
    ],
)
def test_a_faulty_map_names_its_line_and_changes_nothing(stage, tmp_path, second_line, error):
    (tmp_path / "a.map").write_text(f"{ONE}\n\n{second_line}")
    place, cause = error.split(": ", 1)
    stage.run(f"~/a map '{TWO}'")
    [from_file] = stage.attempt("~/a mapf a.map")
    assert from_file.startswith(f"a.map:{place}: invalid map for /ITL/scene/a: {cause}")
    stage.score.receive(Message("/ITL/scene/a", ("map", f"{ONE}\n\n{second_line}")))
    assert stage.errors[0].startswith(
        "invalid map for /ITL/scene/a: line {}, column {}: ".format(*place.split(":"))
    )
    assert maps(stage) == [(f"{TWO} \n",)]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (f"~/a map '{ONE}'; ~/a map+ '( [9, 60[ [0, 9[ ) ( [1, 2[ )'", "which the map already has"),
        ("~/a map ''", "it has no segments"),
        ("~/a map", "a map in quotes, or del, is expected"),
        ("~/a set rect 1 1; ~/a map '( [0., 1.5[ [0., 1.[ ) ( [0, 1[ )'", "which is [-1, 1[ [-1, 1["),
        ("~/a set sound click; ~/a map '( [0, 1[ [0, 1[ ) ( [0, 1[ )'", "one interval, in seconds"),
        (
            "~/a set sound click; ~/a map '( [0, 2[ ) ( [0, 2[ ) ( [2, 3[ ) ( [1, 3[ )'",
            "[1, 3[ overlaps [0, 2[",
        ),
        ("~/b set layer; ~/sync b a:bars", "mapping is missing: /ITL/scene/a has no map named bars"),
        ("~/b set layer; ~/sync b:bars a", "mapping is missing: /ITL/scene/b has no map named bars"),
        ("~/a watch mouseDown (out/x '$date:bars'); ~/a event mouseDown", "mapping is missing"),
    ],
)
def test_refusals(stage, script, cause):
    [error] = stage.attempt(script)
    assert cause in error


def test_an_addition_whose_time_is_taken_leaves_its_place_free(stage):
    stage.run(f"~/a map '{ONE}'")
    [error] = stage.attempt("~/a map+ '( [60, 70[ [0, 9[ ) ( [0, 9[ )'")
    assert "overlaps" in error
    stage.run("~/a map+ '( [60, 65[ [0, 9[ ) ( [8, 9[ )'")
    assert maps(stage) == [(f"{ONE} \n( [60, 65[ [0, 9[ ) ( [8/1, 9/1[ ) \n",)]


def test_a_script_may_link_to_a_map_before_it_writes_it(stage, tmp_path):
    (tmp_path / "s.inscore").write_text(f"/ITL/scene/sync b a:bars; /ITL/scene/a map bars '{ONE}';")
    assert stage.run("~/b set layer; /ITL load s.inscore").ask("~/sync get") == ['~/sync b "a:bars"']


@given(st.text("()[],/*#% \n0123456789.:e-", max_size=40))
def test_any_text_is_read_or_refused_at_a_place_in_it(text):
    try:
        entries = read_map(f"{ONE}{text}")
    except MapFault as fault:
        assert len(ONE) <= fault.offset <= len(ONE + text)  # noqa: PT017
    else:
        pairs = [entry[:2] for entry in entries]
        assert [entry[:2] for entry in read_map(spell_map(pairs))] == pairs
