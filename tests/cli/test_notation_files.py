import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from notation.spelling import written
from PIL import Image

from pyscore import Score
from pyscore.cli import main
from pyscore.service.files.messages import message_for_drop
from support.music import MUSIC
from support.stage import Stage


def test_check_reports_the_engraved_times_and_the_place_of_each_fault(capsys):
    Path("good one.gmn").write_text("{ [ \\repeatBegin c/4 _ d/2 \\repeatEnd e/4 ],\n  [ \\nonsense g/1 ] }")
    Path("bad.gmn").write_text("[ c d\n e ? ]")
    assert main(["check", "--json", "good one.gmn", "bad.gmn"]) == 1
    good, bad = map(json.loads, capsys.readouterr().out.splitlines())
    assert good["notation"] == {
        "voices": 2,
        "written": "5/4",
        "performed": "9/4",
        "onsets": ["0", "1/4", "1/2", "1"],
    }
    assert (good["errors"], [warning[:26] for warning in good["warnings"]]) == (
        [],
        ["good one.gmn:2:5: warning:"],
    )
    assert "notation" not in bad
    assert [error[:30] for error in bad["errors"]] == ["bad.gmn:2:4: invalid gmn code:"]


@pytest.mark.parametrize(("name", "language"), [("a.XML", "musicxml"), ("sync.mei", "mei"), ("1.abc", "abc")])
def test_a_notation_file_is_a_score_that_fits_its_window(name, language):
    Path(name).write_text(MUSIC[language])
    assert main(["render", name, "--png=a.png", "--size=200x200"]) == 0
    columns = np.flatnonzero(np.asarray(Image.open("a.png").convert("L")).min(axis=0) < 200)
    assert 10 < columns.min() < 60
    assert 140 < columns.max() < 190


def test_a_dropped_file_becomes_an_object_of_its_kind(tmp_path):
    (tmp_path / "a.gmn").write_text("[ c ]")
    (tmp_path / "b.svg").write_text('<svg width="1" height="1"/>')
    stage = Stage(folder=tmp_path)
    for name in ("a.gmn", "b.svg"):
        stage.score.receive(message_for_drop("/ITL/scene", name))
    assert stage.ask("~ get") == ["~/a set gmnf a.gmn", "~/b set svgf b.svg"]


BOOK = "X:1\nL:1/4\nK:C\nC|]\n\nX:7\nL:1/4\nK:C\nCDE|]\n"
SUITE = written("c4:48 |]; 3/4 d4:36; e4:36 |]")


def test_a_movement_or_a_tune_is_chosen_by_script_and_is_saved(tmp_path):
    (tmp_path / "book.abc").write_text(BOOK)
    (tmp_path / "suite.xml").write_text(SUITE)
    stage = Stage(
        "~/a set abcf book.abc tune 7; ~/b set musicxmlf suite.xml staffSize 5; ~/b movement 2", tmp_path
    )
    loaded = Stage(folder=tmp_path)
    stage.run("~ save kept.inscore")
    loaded.attempt("/ITL load kept.inscore")
    for each in (stage, loaded):
        assert [each.get(name, "duration") for name in "ab"] == [(3, 4), (3, 2)]
        assert (each.get("b", "movementCount"), each.get("b", "staffSize")) == (2, 5)
    assert loaded.get("b", "height") == stage.get("b", "height")
    [error] = stage.attempt("~/b movement 3")
    assert ("there is no movement 3" in error, stage.get("b", "duration")) == (True, (3, 2))


def test_python_chooses_a_movement_and_a_layout():
    Path("suite.xml").write_text(SUITE)
    music = Score().notation("music", "suite.xml", movement=2, breaks="drop")
    assert (music.duration, music.breaks) == (Fraction(3, 2), "drop")
    music.movement = 1
    assert (music.duration, Score().notation("phrase", "[ c ]", staff_size=5).staff_size) == (1, 5)


@pytest.mark.parametrize(
    ("name", "option", "boxes"), [("book.abc", "--tune=7", 4), ("suite.xml", "--movement=2", 3)]
)
def test_convert_takes_one_tune_or_movement(name, option, boxes, capsys):
    Path(name).write_text(BOOK if name.endswith("abc") else SUITE)
    assert main(["convert", name, "out.xml", option]) == 0
    assert f"boxes: {boxes}," in capsys.readouterr().out


def test_convert_reads_a_midi_file_that_is_cut_short_with_a_warning(capsys):
    track = bytes([0, 0x90, 60, 80, 96, 0x80, 60, 0, 0, 0x90, 62])
    Path("cut.mid").write_bytes(b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\x40" + track)
    assert main(["convert", "cut.mid", "out.xml"]) == 0
    assert "cut.mid:1:1: warning" in "".join(capsys.readouterr())
