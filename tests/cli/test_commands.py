import json
import time
from pathlib import Path

import pytest

from pyscore.cli import main
from pyscore.cli.terminal import Progress
from support.programs import pyscore, without_progress

ECHO = "/ITL/scene/a set rect 1 1; /ITL/scene/a watch GO (far.example:9000/echo $1);"


def test_check_names_file_line_column_and_cause(capsys):
    Path("good.inscore").write_text(ECHO + "/ITL/scene/a event GO;")
    Path("bad.inscore").write_bytes(b"# caf\xe9\n/ITL/scene/a set rect 1;\n")
    assert main(["check", "good.inscore"]) == 0
    assert capsys.readouterr().out == ""
    assert main(["check", "--json", "good.inscore", "./bad.inscore", "none.inscore"]) == 1
    good, bad, missing = map(json.loads, capsys.readouterr().out.splitlines())
    assert good == {"file": "good.inscore", "errors": [], "warnings": []}
    error = "./bad.inscore:2:1: incorrect parameters: /ITL/scene/a set rect 1 (2 values expected, not 1)"
    assert (bad["file"], bad["errors"]) == ("./bad.inscore", [error])
    assert bad["warnings"][0].startswith("./bad.inscore:1:1: warning: this is not UTF-8")
    assert missing["errors"][0].startswith("none.inscore:1:1: cannot find")


def test_a_log_in_format_1_replays_and_its_bad_lines_are_named(capsys):
    Path("s.inscore").write_text(ECHO)
    Path("in.jsonl").write_text(
        '{"t": 1.25, "address": "/ITL/scene/a", "args": ["event", "GO", "é"]}\n'
        "\n"
        '{"t": 0.1, "address": "/ITL/scene/a", "args": ["event", "GO", 2.0]}\n'
        '{"t": NaN, "address": "/ITL/scene/a"}\n'
        '{"t": 1, "format": 2}\n'
        '{"t": 2, "addr\n'
    )
    assert main(["render", "s.inscore", "--input=in.jsonl", "--log=out.jsonl"]) == 1
    assert Path("out.jsonl").read_text().splitlines() == [
        '{"t": 0.1, "address": "/echo", "args": [2.0], "to": "far.example:9000"}',
        '{"t": 1.25, "address": "/echo", "args": ["é"], "to": "far.example:9000"}',
    ]
    errors = without_progress(capsys.readouterr().err)
    assert errors[:2] == [
        'in.jsonl:4:1: "t" must be a number of seconds, from 0 up',
        "in.jsonl:5:1: this is log format 2, and this pyscore reads format 1",
    ]
    assert errors[2].startswith("in.jsonl:6:10: this is not JSON")
    assert main(["check", "in.jsonl"]) == 1
    assert capsys.readouterr().out.splitlines() == errors


def test_nothing_happens_after_quit():
    Path("s.inscore").write_text(
        "/ITL/scene tempo 240\n/ITL/scene watch timeLeave 0 1 (h:1/a, /ITL quit)\n"
        "/ITL/scene watch timeLeave 0 2 h:1/b"
    )
    assert main(["render", "s.inscore", "--log=out.jsonl"]) == 0
    assert json.loads(Path("out.jsonl").read_text())["address"] == "/a"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("s.inscore", "nothing to write"),
        ("none.inscore --wav kept", "cannot read none.inscore: no such file"),
        ("s.inscore --log s.inscore", "s.inscore is named twice"),
        ("s.inscore --log kept --wav no/folder.wav", "cannot write no/folder.wav"),
        ("s.inscore --log kept --png a.png --scene other", "there is no scene other; the score has: scene"),
        ("s.inscore --wav kept --seconds 99999", "a WAV file holds at most"),
    ],
)
def test_a_render_that_fails_leaves_every_file_as_it_was(capsys, options, cause):
    Path("s.inscore").write_text(ECHO)
    Path("kept").write_text("precious")
    assert main(["render", *options.split()]) == 1
    assert cause in capsys.readouterr().err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "s.inscore": ECHO,
        "kept": "precious",
    }


@pytest.mark.parametrize(
    "line",
    [
        "serve --port 70000",
        "serve --latency -1",
        "serve --allow lan",
        "render a --size 3",
        "render a --at nan",
    ],
)
def test_a_bad_option_is_named(capsys, line):
    with pytest.raises(SystemExit, match="2"):
        main(line.split())
    assert f"'{line.split()[-1]}' is not" in capsys.readouterr().err


def test_only_a_long_render_shows_progress(capsys, monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    progress = Progress()
    progress.show(5, 100)
    now[0] = 2.0
    progress.show(25, 100)
    assert capsys.readouterr().err == "Rendering: 25%, 25 of 100 s, about 6 s to go\n"


def test_send(serve, client, capsys):
    service = serve("~/a set txt old;")

    def send(*words):
        return main(["send", "--port", str(client.port), *map(str, words)]), *capsys.readouterr()

    assert "gets the replies" in send("/ITL/scene/a", "set", "txt", "two; words")[2]
    client.close()
    assert send("/ITL/scene/a", "x", "-0.5") == (0, "", "")
    assert send("/ITL/scene/a get x text") == (0, '/ITL/scene/a x -0.5\n/ITL/scene/a text "two; words"\n', "")
    assert send("/ITL/scene/b", "x", "1") == (
        1,
        "",
        "incorrect OSC address: /ITL/scene/b (there is no object b; set makes one)\n",
    )
    assert send("/ITL/scene/m", "set", "gmn", "[ c d e ]") == (0, "", "")
    assert send("/ITL/scene/m", "get", "duration") == (0, "/ITL/scene/m duration 3 4\n", "")
    assert send("/ITL", "outport", client.cue_port) == (0, "", "")
    assert send("/ITL/scene/a", "get", "x") == (0, "/ITL/scene/a x -0.5\n", "")
    assert send("/ITL/scene/b", "x", "1") == (
        1,
        "",
        "incorrect OSC address: /ITL/scene/b (there is no object b; set makes one)\n",
    )
    assert send("/ITL", "quit")[0] == 0
    service.wait()
    assert "no answer from" in send("/ITL", "hello")[2]


def test_doctor(jack, screen, machine):
    jack(44100, 512)
    lines = pyscore("doctor", prefix=machine()[1]).stdout.splitlines()
    assert [line.partition(":")[0] for line in lines[1:]] == [
        f"ok    {name}" for name in ("pyo", "audio", "screen", "port", "zeroconf")
    ]
    assert lines[2].endswith("JACK at 44100 Hz, in blocks of 512")


def test_doctor_names_what_is_missing(serve, client):
    serve("")
    result = pyscore("doctor", "--port", client.port)
    assert [line.partition(":")[0] for line in result.stdout.splitlines()[2:5]] == [
        "warn  audio",
        "warn  screen",
        "warn  port",
    ]
