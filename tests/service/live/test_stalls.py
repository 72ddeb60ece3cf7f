"""A service that is stopped for a while goes on from where it stood."""

import json
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest

from pyscore.cli import main
from support.live_sound import LIVE, record, recorded
from support.programs import eventually, freeze
from support.sound import RATE, amplitude_at

STALL = 2.0
TICKS = (
    "~/hum set sound sine freq 300; ~/hum start; ~/late set sound sine freq 700;"
    "~/c set layer; ~/c tempo 240;"
    "~/b set layer; ~/b watch timeLeave 0 1/8 (~/b date 0, localhost:{port}/tick '$(~/c get date%f)');"
    "~/b tempo 240; ~/c watch GO (localhost:{port}/go '$(~/c get date%f)', ~/late start);"
)


def stall(pids):
    for pid in pids:
        freeze(pid)
    time.sleep(STALL)
    for pid in pids:
        os.kill(pid, signal.SIGCONT)


@pytest.mark.parametrize(("audio", "with_worker"), [("none", True), ("jack", True), ("jack", False)])
def test_the_score_goes_on_from_where_it_stood_and_replays(jack, serve, client, start, audio, with_worker):
    if audio == "jack":
        jack(period=2048, synchronous=False)
    service = serve(TICKS, *(LIVE if audio == "jack" else ()), "--record", "take.jsonl")
    eventually(lambda: client.get("/ITL", "voices") == 1, "the hum")
    began, before = time.monotonic(), client.get("/ITL/scene/c", "date%f")
    stall([service.process.pid, *service.children() * with_worker])
    service.expect("the score goes on from where it stood")
    eventually(lambda: client.get("/ITL/scene/c", "date%f") > before + 1, "the score go on")
    client.send("/ITL/scene/c", "event", "GO")
    cues = []
    while not cues or cues[-1][0] != "/go":
        cues.append(client.read(client.cues))
    assert cues[-1][1] - before < time.monotonic() - began - STALL + 0.5
    eventually(lambda: client.get("/ITL", "voices") == 2, "both sounds")
    if audio == "jack":
        blocks = recorded(record(start, 2))[RATE:][: 20 * 2048].reshape(20, -1)  # JACK may lose one or two
        levels = [np.median([amplitude_at(each, at) for each in blocks]) for at in (300, 700)]
        assert levels == pytest.approx([0.2, 0.2], abs=0.005)
    service.interrupt()
    assert main(["render", "score.inscore", "--input=take.jsonl", "--log=out.jsonl"]) == 0
    replayed = [json.loads(line) for line in Path("out.jsonl").read_text().splitlines()]
    replayed = [(each["address"], *each["args"]) for each in replayed if each["address"] in ("/tick", "/go")]
    assert [(address, pytest.approx(date)) for address, date in cues] == replayed[: len(cues)]
