import gc
import json
import threading
import weakref
from fractions import Fraction
from pathlib import Path

import pytest

from pyscore.service.live.garbage import GarbageCollector
from pyscore.service.live.loop import WakeMargin
from pyscore.service.live.outputs import Cues
from support.programs import PATIENCE, pyscore, without_progress
from support.stage import Stage

COUNT = 4000
BEAT = """
/ITL/clock new; /ITL/clock/b set layer; /ITL/clock/b tempo 60;
/ITL/clock/b watch timeLeave 0 1/400
    (/ITL/clock/b date 0, localhost:{port}/beat "$(~ get count)" $random[1,999]);
"""


def test_the_score_plays_on_through_a_load_and_javascript_and_a_replay_agrees(serve, client):
    objects = "".join(f"/ITL/scene/o{number} set rect 1 1;\n" for number in range(COUNT))
    Path("large.inscore").write_text(
        f"/ITL/scene/first set layer;{objects}/ITL/scene/first tempo 60; /ITL/scene/o9 tempo 60;"
    )
    service = serve(BEAT, "--record", "take.jsonl")
    heard = [client.read(client.cues)]

    def keep_hearing():
        """A socket holds only a few seconds of these cues, and the load may take longer."""
        while heard[-1][1] < COUNT + 2:
            heard.append(client.read(client.cues))

    listener = threading.Thread(target=keep_hearing, daemon=True)
    listener.start()
    client.send("/ITL", "load", "large.inscore")
    busy = "var end = Date.now() + 200; while (Date.now() < end); '/ITL/scene/last set layer;'"
    client.send("/ITL/scene/javascript", "run", busy)
    for _ in range(300):
        client.send("/ITL/scene/last", "dx", 1)
    assert client.get("/ITL/scene/last", "x") == 300
    client.send("/ITL/scene/{first,o9}", "tempo", 0)
    assert client.get("/ITL/scene/first", "date") == client.get("/ITL/scene/o9", "date")
    listener.join()
    assert heard[-1][1] == COUNT + 2
    assert service.interrupt() == 0
    counts = [count for _, count, _ in heard]
    assert any(0 < count < COUNT for count in counts)
    assert counts.count(COUNT + 1) > 1
    replay = pyscore("render", "score.inscore", "--input", "take.jsonl", "--log", "out.jsonl")
    assert (replay.returncode, without_progress(replay.stderr)) == (0, [])
    entries = map(json.loads, Path("out.jsonl").read_text().splitlines())
    assert [["/beat", *each["args"]] for each in entries if each["address"] == "/beat"][: len(heard)] == heard


def test_cues_leave_in_order_though_the_score_is_too_busy_to_send_them():
    sent, done = [], threading.Event()
    cues = Cues(lambda: 2.0)
    cues.open()
    for instant, send in enumerate(
        [lambda: sent.append("a"), lambda: sent.append("b"), done.set, lambda: sent.append("c")]
    ):
        cues.defer(Fraction(instant), send)
    assert done.wait(PATIENCE)
    assert sent == ["a", "b"]
    cues.close()
    assert sent == ["a", "b", "c"]


def test_no_search_for_garbage_goes_through_a_large_score():
    collector, kept = GarbageCollector(), []
    try:
        collector.begin()
        for _ in range(100):
            kept += ([] for _ in range(500))
            collector.collect_young()
        assert len(gc.get_objects()) < len(kept) / 5
    finally:
        gc.unfreeze()


@pytest.mark.parametrize(
    "script",
    [
        "~/a set rect 1 1; ~/a tempo 60; ~/a watch timeEnter 1 2 (~/a x 1); ~/a/b set txt hello",
        "~/a set sound sine; ~/a start",
        "~/a set gmn '[c d]'; ~/b set rect 1 1; ~/sync b a; ~/b tempo 60",
        "~/signal/s size 9; ~/a set rect 1 1; ~/signal connect s 'a:x'; ~/signal/s 0.5",
    ],
)
def test_a_deleted_object_is_freed_though_it_was_frozen(script):
    stage = Stage(script).advance(1)
    node = weakref.ref(stage.score.find("/ITL/scene/a"))
    gc.freeze()
    try:
        stage.run("~ reset").advance(2)
        assert node() is None
    finally:
        gc.unfreeze()


def test_frozen_cycles_are_freed_once_they_could_outweigh_the_score(monkeypatch):
    for limit in ("_FROZEN_BETWEEN_CHECKS", "_SPARE_BLOCKS"):
        monkeypatch.setattr(f"pyscore.service.live.garbage.{limit}", 1000)
    collector, rooms, kept = GarbageCollector(), [], []
    try:
        collector.begin()
        stage = Stage("~/a set timeline;" + "".join(f"~/a box b{n} 0 9;" for n in range(300)))
        node = weakref.ref(stage.score.find("/ITL/scene/a"))
        collector.collect_young()
        stage.run("~ reset")
        for nodes in (1_000_000, 1):
            assert (bool(node()), rooms) == (True, [])
            kept += ([] for _ in range(20_000))
            collector.collect_young()
            collector.collect_all_if_grown(nodes, rooms.append)
        assert (node(), len(rooms)) == (None, 1)
    finally:
        gc.unfreeze()


def test_the_thread_wakes_earlier_once_it_has_overslept_but_sleeps_most_of_the_time():
    margin = WakeMargin()
    assert margin.time_to_wake(1, now=0) == pytest.approx(0.9997)
    margin.note(asked=0.05, slept=0.052)
    margin.note(asked=0.05, slept=0.001)  # a packet woke it
    assert margin.time_to_wake(1, now=0.5) == pytest.approx(0.992)
    assert margin.time_to_wake(1.009, now=1) == pytest.approx(1.006)
    for _ in range(400):
        margin.note(asked=0.05, slept=0.05)
    assert margin.time_to_wake(2, now=1.5) == pytest.approx(1.9997)
