import gc
import os
from dataclasses import replace

import pytest

from pyscore.features.sounds.commands import SoundCommand
from pyscore.sound import CATALOGUE
from pyscore.sound.engine import Engine
from pyscore.sound.server import boot
from support.audio import write_wav
from support.stage import Stage

FILE = {name: row.default for name, row in CATALOGUE["file"].parameters.items()}
SINE = {"freq": 440.0, "amp": 0.1}


@pytest.fixture
def server():
    server = boot("manual", 48000, 256).start()
    yield server
    server.stop()
    server.shutdown()


def run(engine, server, blocks):
    for _ in range(blocks):
        engine.begin_block()
        server.process()


def test_a_late_command_is_counted_and_still_plays(server):
    engine = Engine(server, pytest.fail)
    run(engine, server, 4)
    engine.submit(1000, SoundCommand("start", "a", "sine", parameters=SINE))
    engine.submit(1024, SoundCommand("start", "b", "sine", parameters=SINE))
    run(engine, server, 4)
    assert list(engine.lateness) == [24]
    assert not engine.is_idle
    engine.close()


def test_voices_that_are_over_leave_nothing_in_pyo(server):
    engine = Engine(server, pytest.fail)
    for sample in range(0, 20000, 100):
        engine.submit(sample, SoundCommand("start", "a", "sine", parameters={**SINE, "release": 0.01}))
        engine.submit(sample, SoundCommand("start", "b", "click", parameters={"amp": 1.0}))
    engine.submit(20000, SoundCommand("start", "a", "sine", parameters={**SINE, "decay": 0.01}))
    run(engine, server, 40)
    assert server.getNumberOfStreams() > 0
    run(engine, server, 80)
    assert engine.is_idle
    engine.pool.clear()
    assert server.getNumberOfStreams() == 0


def test_not_even_the_streams_of_finished_voices_stay_in_memory(server):
    engine = Engine(server, pytest.fail)
    synth = {name: row.default for name, row in CATALOGUE["synth"].parameters.items()} | {"release": 0.0}

    def streams_after(notes):
        for _ in range(notes):
            engine.submit(engine.position, SoundCommand("start", "a", "synth", parameters=synth))
            run(engine, server, 2)
        return sum(type(each).__name__ == "Stream" for each in gc.get_objects())

    engine.submit(0, SoundCommand("listen", "a", parameters={"harmonics": 0}))
    before = streams_after(10)
    assert streams_after(200) - before < 100  # pyo alone would keep over 4,000
    engine.close()


def test_a_chord_builds_nothing_in_the_block_of_its_onset(server):
    engine = Engine(server, pytest.fail)
    for sample, action in ((0, "prepare"), (256 * 40, "start"), (256 * 100, "start")):
        for note in range(20):
            engine.submit(sample, SoundCommand(action, f"note{note}", "sine", parameters=SINE))
    for blocks in (40, 59):
        run(engine, server, blocks)
        before = server.getNumberOfStreams()
        run(engine, server, 1)
        assert 0 < server.getNumberOfStreams() <= before
    engine.close()


def test_a_sound_keeps_as_many_spares_as_its_largest_chord(server):
    engine = Engine(server, pytest.fail)
    stage = Stage("~/m set gmn '[ c {c, e, g} ]'; ~/s set sound notes m sine")
    engine.submit(0, stage.sounds[-1][1])
    run(engine, server, 10)
    assert len(engine.pool._spares["/ITL/scene/s"]) == 3
    for _, command in stage.run("; ".join(f"~/s note {pitch}" for pitch in range(60, 65))).sounds[-5:]:
        engine.submit(engine.position, command)
    run(engine, server, 20)
    assert len(engine.pool._spares["/ITL/scene/s"]) == 5
    engine.close()


def test_a_spare_is_not_used_once_its_file_or_speed_has_changed(server):
    write_wav("take.wav", [0.5] * 100)
    pool = Engine(server, pytest.fail).pool
    command = SoundCommand("start", "a", "file", "take.wav", FILE)

    def served_from_stock(wanted, change=lambda: None):
        pool.anticipate(command)
        pool.build_some()
        spare = pool._spares["a"][0]
        change()
        return pool.take(wanted) is spare

    assert served_from_stock(command)
    assert not served_from_stock(command, lambda: os.utime("take.wav", (1, 1)))
    assert not served_from_stock(replace(command, parameters={**command.parameters, "speed": 2.0}))
    assert not served_from_stock(replace(command, parameters={**command.parameters, "offset": 0.001}))
    pool.clear()


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("set sound organ", "'organ' is not one of click, sine, file"),
        ("set sound sine freq", "pairs of a name and a value"),
        ("set sound file", "the path of a sound file is missing"),
        ("param pitch 3", "'pitch' is not one of freq, amp"),
        ("param freq -1", "freq runs from 0 to 96000"),
        ("param freq 1 -1", "a glide lasts from 0"),
    ],
)
def test_a_bad_message_sends_nothing_to_the_engine(message, cause):
    stage = Stage("~/s set sound sine")
    stage.sounds.clear()
    assert cause in stage.attempt(f"~/s {message}")[0]
    assert stage.sounds == []


def test_parameters_are_kept_for_the_next_start():
    stage = Stage("~/s set sound sine amp 0.5; ~/s param freq 330 2; ~/s start")
    untouched = dict.fromkeys(("pan", "channel", "attack", "decay", "release"), 0)
    assert stage.sounds[-1][1].parameters == {"freq": 330, "amp": 0.5, **untouched}
    assert stage.ask("~/s get; ~/s get param")[:2] == [
        "~/s set sound sine amp 0.5 freq 330.0",
        "~/s param freq 330.0",
    ]
