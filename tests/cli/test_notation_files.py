import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from pyscore.cli import main
from pyscore.service.file_messages import message_for_drop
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
