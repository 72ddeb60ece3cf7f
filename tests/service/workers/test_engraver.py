"""The engraver as a process that can crash, hang or be slow."""

import os
import signal
import sys
from contextlib import closing
from fractions import Fraction

import pytest

from pyscore.notation import Job
from pyscore.service.workers.engraver import EngraverProcess
from support.programs import eventually, freeze, has_unread_input, is_alive

PHRASE = Job("gmn", "[ c d e ]")


@pytest.mark.parametrize(
    ("program", "fault"),
    [
        ("import os; os.abort()", "the engraver ended with status -6"),
        ("import signal; signal.pause()", "the engraver was stopped after 0.5 s"),
    ],
)
def test_a_crash_or_a_hang_is_an_answer(program, fault):
    timeout = 0.5 if "pause" in program else 30
    with closing(EngraverProcess([sys.executable, "-c", program], timeout)) as engraver:
        assert engraver.engrave(PHRASE) == fault


def test_an_engraver_that_died_while_idle_is_replaced_unnoticed():
    with closing(EngraverProcess()) as engraver:
        first = engraver.engrave(PHRASE)
        engraver.kill()
        os.waitid(os.P_PID, engraver._process.pid, os.WEXITED | os.WNOWAIT)  # for all of its threads
        assert engraver.engrave(PHRASE) == first
        assert first.performed == Fraction(3, 4)


def test_a_stuck_engraver_holds_up_no_cue_and_its_death_is_one_error(serve, client):
    service = serve(
        "~/a set gmn '[ c d ]'; ~/t set layer; ~/t watch timeEnter 1 8 1 4 (localhost:{port}/on);"
    )
    assert client.get("/ITL/scene/a", "duration") == [1, 2]
    [worker] = eventually(lambda: service.children("engraver"), "the engraver")
    freeze(worker)
    client.send("/ITL/scene/a", "set", "gmn", "[ c d e ]")
    client.send("/ITL/scene/t", "tempo", 240)
    assert client.read(client.cues) == ["/on"]

    eventually(lambda: has_unread_input(worker), "the job reach the engraver")
    os.kill(worker, signal.SIGKILL)
    assert client.read(client.errors) == [
        "error:",
        " cannot engrave /ITL/scene/a: the engraver ended with status -9",
    ]
    assert client.get("/ITL/scene/a", "duration") == [1, 2]
    client.send("/ITL/scene/a", "set", "gmn", "[ c d e f g ]")
    assert client.get("/ITL/scene/a", "duration") == [5, 4]
    [successor] = service.children("engraver")
    assert service.interrupt() == 0
    assert not is_alive(successor)
    assert sum("cannot engrave" in line for line in service.lines) == 1


def test_a_phrase_does_not_wait_for_a_long_piece_and_the_newest_of_many_wins(serve, client):
    service = serve("~/a set gmn '[ c ]';")
    [quick] = eventually(lambda: service.children("engraver"), "the engraver")
    client.send("/ITL/scene/long", "set", "gmn", f"[ {'c d e f ' * 600}]")
    [slow] = eventually(lambda: set(service.children("engraver")) - {quick}, "a second engraver")
    freeze(slow)
    for count in range(1, 102):
        client.send("/ITL/scene/a", "set", "gmn", f"[ {'c ' * count}]")
    assert client.get("/ITL/scene/a", "duration") == [101, 4]
    os.kill(slow, signal.SIGKILL)
    service.process.kill()
    eventually(lambda: not is_alive(quick), "the engraver end with its service")
