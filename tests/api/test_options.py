"""Every option of `serve` is a keyword of `play`, and does the same."""

import inspect
import sys
from pathlib import Path

import pytest
from PIL import Image

from pyscore import Score, ScoreError
from pyscore.api.score import Serving
from pyscore.cli.commands import make_parser
from support.programs import eventually, pyscore

QUIET = {"audio": "none", "advertise": False, "display": False}
SENSOR_PIECE = """
import pyscore

score = pyscore.Score()
score.rect("lamp", 1, 1, x=0.25)
score.play(audio="none", advertise=False, allow="10.9.0.0/24")
"""


def test_every_option_of_serve_has_its_keyword():
    options = vars(make_parser().parse_args(["serve"])).keys() - {"run", "scores", "attached"}
    keywords = {*Serving.__optional_keys__, *inspect.signature(Score.play).parameters}
    assert {name.removeprefix("no_") for name in options} - keywords == set()


def test_allow_lets_another_machine_send(hosts, start):
    stage, sensor = hosts
    start(*stage, sys.executable, "-c", SENSOR_PIECE).expect("Listening")
    result = pyscore("send", "--connect=10.9.0.1:7000", "/ITL/scene/lamp get x", prefix=sensor)
    assert result.stdout == "/ITL/scene/lamp x 0.25\n"
    with pytest.raises(ScoreError, match="allow takes addresses"):
        Score().play(allow=["lan"], **QUIET)


def test_seed_processes_and_watch(client, capsys):
    Path("mine.py").write_text("import pyo, pyscore\n@pyscore.process\ndef hum():\n    return pyo.Sine()")
    Path("part.inscore").write_text("/ITL/scene/a set txt old;")
    score, said, calls = Score(), [], []
    score.load("part.inscore")
    score.rect("mine", 1, 1, x=0.5)
    score.after(0.01)(lambda: calls.append(1))
    score.play(wait=False, port=client.port, seed=42, processes=["mine.py"], watch=True, **QUIET)
    try:
        assert client.get("/ITL", "seed") == 42
        eventually(
            lambda: said.append(capsys.readouterr().out) or "Watching 1 file" in "".join(said), "it watch"
        )
        Path("part.inscore").write_text("/ITL/scene/a set txt newer; /ITL/scene/s set sound hum;")
        eventually(lambda: len(calls) == 2, "the callback run again")
        assert (score["a"].text, score["mine"].x, "s" in score) == ("newer", 0.5, True)
    finally:
        score.stop()


def test_a_fade_is_shown_and_saved():
    score = Score()
    score.rect("lamp", 2, 2, color="black", opacity=0.25)
    score.send("save", "lamp.inscore")
    loaded = Score()
    loaded.load("lamp.inscore")
    loaded.render("lamp.png", size=(10, 10))
    assert (loaded["lamp"].opacity, Image.open("lamp.png").convert("L").getpixel((5, 5))) == (0.25, 191)
