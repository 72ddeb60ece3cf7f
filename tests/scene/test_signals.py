import base64

import numpy as np
import pytest

from pyscore.scene import snapshot, take_changes
from support.stage import Stage

SIGNALS = "~/signal/a size 3; ~/signal/b size 3; ~/signal/p set a 0.5 b;"


@pytest.mark.parametrize(
    ("script", "replies"),
    [
        ("~/signal/a get", ["a size 3"]),
        ("~/signal/a 0.1 0.2; ~/signal/a 0.3 1; ~/signal/a get", ["a 0.2 0.3 1.0"]),
        ("~/signal/c 0.1 0.2; ~/signal/c get size dimension", ["c size 2", "c dimension 1"]),
        ("~/signal/a 0.1; ~/signal/a reset; ~/signal/a get", ["a size 3"]),
        ("~/signal/a 0.1; ~/signal/a size 5; ~/signal/a get", ["a size 5"]),
        ("~/signal/[ab] default 0.25; ~/signal/p get default", ["p default 0.25 0.5 0.25"]),
        ("~/signal/p 1 2 3 4; ~/signal/[ab] get", ["a 1.0 4.0", "b 3.0"]),
        ("~/signal/p '[2]' 1 2; ~/signal/[ab] get", ["a size 3", "b 1.0 2.0"]),
        ("~/signal/p '[0~2]' 1 2 3; ~/signal/[ab] get", ["a 1.0 3.0", "b 2.0"]),
        ("~/signal/q set p 'p/2'; ~/signal/q get dimension", ["q dimension 4"]),
        ("~/signal/[ab] del; ~/signal get", ["p set a 0.5 b"]),
        ("~ reset; ~/signal get", []),
    ],
)
def test_messages(script, replies):
    assert Stage(SIGNALS).ask(script) == [f"~/signal/{reply}" for reply in replies]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("~/signal/x get", "incorrect OSC address: /ITL/scene/signal/x"),
        ("~/signal/x size 0", "a size runs from 1"),
        ("~/signal/x set a nobody", "there is no signal nobody"),
        ("~/signal/x 0.5 word", "'word' is not a number"),
        ("~/signal/p '[3]' 1", "p has 3 parts"),
        ("~/signal/a play", "a signal takes values"),
        ("~/signal connect a b", "not supported"),
        ("~/g set graph nobody", "has no signal nobody"),
    ],
)
def test_a_refused_message_changes_no_signal(script, cause):
    stage = Stage(SIGNALS)
    before = stage.ask("~/signal get")
    assert cause in stage.attempt(script)[0]
    assert stage.ask("~/signal get") == before


def traces(update):
    [message] = (each for each in update.messages if each.args[0] == "traces")
    return [np.frombuffer(base64.b64decode(text), "<f4").tolist() for text in message.args[1:]]


def test_a_graph_sends_its_newest_frames_once_however_often_they_change():
    stage = Stage(SIGNALS + "~/g set graph p; ~/signal/a default 0.25; ~/signal/a 1")
    assert traces(snapshot(stage.score)) == [[0.25, 0.25, 1], [0.5], [0, 0, 0], [0], [-1], [1]]
    stage.score.changes.wanted = True
    assert traces(take_changes(stage.run("~/signal/a 2; ~/signal/a 3").score))[0] == [1, 2, 3]
    assert stage.run("~/signal/p set p p p").get("g", "dimension") == 2
