import os

import pytest

from pyscore.scene import Origin
from support.stage import Stage

REMOTE = Origin("192.0.2.7", confined=True)


@pytest.fixture
def piece(tmp_path):
    def write(files):
        for name, text in files.items():
            path = tmp_path / "piece" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text.replace("~", "/ITL/scene"))
        return Stage(folder=tmp_path / "piece")

    return write


def test_a_script_runs_in_place_and_its_paths_are_relative_to_it(piece):
    stage = piece(
        {
            "main.inscore": "/ITL load parts/één.inscore; ~/a x 0.5; ~/b set txtf word.txt;",
            "parts/één.inscore": "~/a set txtf word.txt; ~/a watch GO (~/c set txtf word.txt);",
            "parts/word.txt": "inner",
            "word.txt": "outer",
        }
    )
    stage.run("/ITL load main.inscore; ~/a event GO")
    assert [stage.get(name, "text") for name in "abc"] == ["inner", "outer", "inner"]
    assert stage.get("a", "x") == 0.5


def test_root_path_comes_first(piece):
    stage = piece({"word.txt": "near", "far/word.txt": "far"})
    assert stage.run("/ITL rootPath far; ~/a set txtf word.txt").get("a", "text") == "far"


def test_a_scene_takes_a_script_for_itself(piece):
    stage = piece({"a.inscore": "~/a set layer; ~/a watch GO (~/a x 1); ./b set layer;"})
    stage.run("/ITL/two new; /ITL/two load a.inscore; /ITL/two/a event GO")
    assert stage.ask("/ITL/*/* get x") == ["/ITL/two/a x 1.0", "/ITL/two/b x 0.0"]


def test_eval_is_relative_to_each_receiver():
    stage = Stage("~/a set layer; ~/b set layer; ~/* eval (./k set layer, ./k x 1)")
    assert stage.ask("~/*/k get x") == ["~/a/k x 1.0", "~/b/k x 1.0"]


def test_errors_name_file_and_line_and_the_rest_loads(piece):
    stage = piece({"a.inscore": "~/a set layer;\n  ~/a x $no;\n~/b x 1;\n/ITL load a.inscore;\n~/a y 1;"})
    assert stage.attempt("/ITL load a.inscore") == [
        "piece/a.inscore:2:18: unknown variable $no",
        "piece/a.inscore:3:1: incorrect OSC address: /ITL/scene/b (there is no object b; set makes one)",
        "piece/a.inscore:4:1: piece/a.inscore loads itself",
    ]
    assert stage.get("a", "y") == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [("img", "it is damaged"), ("sound file", "it is not a WAV"), ("txtf", "not a text file")],
)
def test_a_file_of_the_wrong_kind(piece, content, cause):
    assert cause in piece({"thing": "\1\0\0\0junk"}).attempt(f"~/a set {content} thing")[0]


def test_a_damaged_sound_is_refused_when_it_is_set_and_not_on_stage(piece):
    assert (
        "it is not a WAV, AIFF, CAF, FLAC"
        in piece({"a.flac": "fLaC"}).attempt("~/a set sound file a.flac")[0]
    )


def test_a_pipe_is_not_waited_for(piece, tmp_path):
    stage = piece({"a": ""})
    os.mkfifo(tmp_path / "piece/pipe")
    assert "it is not a file" in stage.attempt("/ITL load pipe")[0]


@pytest.mark.parametrize(
    "script",
    [
        "~/a set txtf '../secret.txt'",
        "~/a set txtf '{outside}/secret.txt'",
        "~/a set txtf link.txt",
        "/ITL rootPath '{outside}'",
        "/ITL load reads.inscore",
        "~ watch GO (~/a set txtf '../secret.txt'); ~ event GO",
    ],
)
def test_another_machine_reads_nothing_outside_the_piece(piece, tmp_path, script):
    stage = piece({"reads.inscore": "~/a set txtf '../secret.txt';", "open.txt": "open"})
    (tmp_path / "secret.txt").write_text("secret")
    (tmp_path / "piece/link.txt").symlink_to(tmp_path / "secret.txt")
    script = script.format(outside=tmp_path)
    [error] = stage.attempt(script, REMOTE)
    assert "only the piece's folder" in error
    assert stage.attempt("~/b set txtf open.txt", REMOTE) == []
    assert stage.attempt(script) == []


def test_require_runs_its_messages_only_for_a_later_version():
    assert Stage("/ITL require 1.34 (out/same); /ITL require 2 (out/later 2)").heard() == ["later 2"]
