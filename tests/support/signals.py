"""Signals as the program feeds them, and as displays get them."""

import base64

import numpy as np

from pyscore.scene import Origin, snapshot
from pyscore.scene.call import Call


def container(stage):
    return Call(stage.score, stage.score.root.children["scene"], (), Origin(), None)


def traces(update):
    """The rows of the only graph."""
    [message] = (each for each in update.messages if each.args[0] == "traces")
    return [np.frombuffer(base64.b64decode(text), "<f4").tolist() for text in message.args[1:]]


def rows(stage):
    return traces(snapshot(stage.score))
