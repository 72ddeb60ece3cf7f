"""An engine that takes over the active sounds plays what one that never stopped would."""

from fractions import Fraction

import numpy as np
import pytest

from pyscore.sound.active_sounds import ActiveSounds
from pyscore.sound.offline import Format, Renderer
from pyscore.sound.processes import PROCESSES
from support.audio import write_wav
from support.sound import RATE, at_samples
from support.stage import Stage

CRASH, END = Fraction(1), Fraction(2)


def played(commands):
    blocks = []
    renderer = Renderer(Format(RATE, 256, 2), PROCESSES, 0, None, pytest.fail, print, blocks.append)
    for instant, command in commands:
        renderer.play(instant, command)
    renderer.finish(END)
    renderer.close()
    return np.concatenate(blocks).reshape(-1, 2)[: 2 * RATE]


@pytest.mark.parametrize(
    ("script", "events"),
    [
        ("file ramp.wav; ~/s start", {}),
        ("file ramp.wav speed 2.5 offset 1.25 end loop; ~/s start", {100: "param speed 1"}),
        ("file ramp.wav attack 1.5 decay 3; ~/s start", {}),
        ("file ramp.wav; ~/s start", {9000: "param amp 0.2 1.5, param pan 1 1", 40000: "param pan -1 0.5"}),
        ("file ramp.wav; ~/s duration 3; ~/s follow s; ~/s start; ~/s tempo 240", {30000: "date 1"}),
        ("file ramp.wav; ~/s follow s; ~/s start; ~/s tempo 80", {30000: "tempo 0", 60000: "tempo 80"}),
        ("file ramp.wav", {100: "start", 20000: "stop", 70000: "start"}),
    ],
)
def test_files_envelopes_and_glides_go_on_from_where_they_are(script, events):
    write_wav("ramp.wav", np.linspace(0.1, 0.9, 3 * RATE))  # its level tells its second
    stage = Stage(f"~/s set sound {script}; {at_samples(events)[:-1]}").advance(END)
    active = ActiveSounds(PROCESSES)
    for instant, command in stage.sounds:
        if instant <= CRASH:
            active.record(instant, command)
    after = [each for each in stage.sounds if each[0] > CRASH]
    resumed, whole = played([*((CRASH, each) for each in active.resume(CRASH)), *after]), played(stage.sounds)
    assert not resumed[: RATE + 1].any()
    assert np.abs(whole[RATE:]).max() > 0.01
    assert np.abs(resumed - whole)[RATE + 1000 :].max() < 0.005


def test_the_ledger_forgets_what_is_over():
    stage = Stage(
        "~/s set sound synth; ~/s analyse rms a; ~/s note 60 80 1; ~/s note 64; ~/t set sound click"
    )
    active = ActiveSounds(PROCESSES)

    def standing():
        for instant, command in stage.sounds:
            active.record(instant, command)
        return [(each.action, each.note) for each in active.resume(stage.score.now)]

    stage.run("~/t start; ~/t del").advance(2)
    assert standing() == [("prepare", 10), ("listen", 0), ("start", 2)]
    stage.run("~/s del")
    assert standing() == []
