from pathlib import Path

import numpy as np
import pytest

from pyscore.cli import main
from support.sound import amplitude_at, assert_close, render, timed

OPTION = "--processes mine.py"
HEAD = "import pyo\nfrom pyscore import process\n\n"
MINE = """
@process(attack=0, release=0, amp=1)
def level(height=0.25, *, steps=1):
    return pyo.Sig(height, mul=len(range(steps)))

@process(attack=0, release=0, amp=1)
def ramp():
    line = pyo.Linseg([(0, 0), (0.1, 0.48)]).play()
    return pyo.Sig(line).out()

@process(attack=0, amp=1, length=0.01, end="loop")
def tick():
    return pyo.Trig() * 0.5

@process(attack=0)
def own(freq=440, amp=0.5):
    return pyo.Sine(freq, mul=amp * 0.5)

@process(attack=0, release=0, amp=1)
def stepping():
    level = pyo.Sig(0.25)
    pyo.CallAfter(lambda: level.setValue(0.5), 0.1)
    return level

@process
def wild():
    import random
    return pyo.Noise(mul=random.random())
"""


@pytest.fixture(autouse=True)
def mine():
    Path("mine.py").write_text(HEAD + MINE)


@pytest.mark.parametrize("block", [64, 256, 1024])
def test_onset_change_and_stop_are_exact_with_no_work_from_the_author(block):
    events = {1234: "start", 5678: "param height 0.1", 9012: "stop"}
    expected = np.zeros(24000)
    expected[1234:5678], expected[5678:9012] = 0.5, 0.2
    assert_close(timed("level steps 2", events, block, options=OPTION), expected, 1e-6)


def test_an_envelope_of_the_authors_starts_at_each_onset_and_their_out_is_harmless():
    frames = timed("ramp", {777: "start", 3000: "stop", 9999: "start", 12222: "stop"}, options=OPTION)
    assert_close(frames[9999:12222], frames[777:3000], 1e-6)
    assert frames[2777] == pytest.approx([0.2, 0.2], abs=2e-4)
    assert not np.delete(frames, np.r_[777:3000, 9999:12222], axis=0).any()


@pytest.mark.parametrize(("end", "count"), [("loop", 4), ("silent", 1), ("hold", 1)])
def test_what_it_does_after_its_length(end, count):
    frames = timed(f"tick end {end}", {5: "start", 1500: "stop"}, options=OPTION)
    assert np.flatnonzero(frames[:, 0]).tolist() == [5, 485, 965, 1445][:count]


def test_a_parameter_that_the_function_names_is_its_own_and_freq_lets_it_play_notes():
    frames = timed("own amp 0.8", {1: "note 81 127"}, options=OPTION)
    assert amplitude_at(frames[:, 0], 880) == pytest.approx(0.4, abs=1e-3)


def test_what_the_function_makes_lives_as_long_as_its_voice_even_with_no_name():
    assert timed("stepping", {1: "start"}, options=OPTION)[[2400, 9600], 0] == pytest.approx(
        [0.25, 0.5], abs=1e-5
    )


def test_its_chance_is_seeded():
    first, again, other = (
        timed("wild", {1: "start"}, options=f"{OPTION} --seed {seed}") for seed in (0, 0, 1)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("1 / 0", "mine.py:7: ZeroDivisionError: division by zero"),
        ("raise SystemExit(3)", "mine.py:7: SystemExit: 3"),
        ("pyo.Sine('a')", "mine.py:7: PyoArgumentTypeError"),
        ("pass", "mine.py:4: bad returned NoneType, not a pyo object"),
    ],
)
def test_one_that_raises_is_reported_and_the_rest_play_on(capsys, body, cause):
    Path("mine.py").write_text(
        f"{HEAD}@process\ndef bad():\n    a = [pyo.Noise().out()]; a.append(a)\n    {body}\n"
    )
    frames = render(
        "~/a set sound bad\n~/b set sound click amp 0.5\n~/* start", 0.1, options=OPTION, status=1
    )
    assert f"score.inscore:1:1: /ITL/scene/a cannot play: {cause}" in capsys.readouterr().err
    assert np.flatnonzero(frames[:, 0]).tolist() == [0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("def f(:\n", "mine.py:4: SyntaxError"),
        ("import nowhere\n", "mine.py:4: ModuleNotFoundError"),
        ("table = pyo.HarmTable()\n", "mine.py:4: PyoServerStateException"),
        ("def f(): pass\n", "mine.py:1: no function here is decorated"),
        ("@process\ndef f(freq): pass\n", "mine.py:4: TypeError: the parameter freq of f needs a number"),
        ("@process(loud=1)\ndef f(): pass\n", "mine.py:4: TypeError: @process takes length, end, amp"),
        ("@process(end='loop')\ndef f(): pass\n", "mine.py:4: ValueError: end='loop' needs a length"),
        ("@process\ndef notes(): pass\n", "mine.py: there is already a sound process named notes"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(capsys, text, cause):
    Path("mine.py").write_text(HEAD + text)
    Path("s.inscore").write_text("")
    assert main(["check", "s.inscore", *OPTION.split()]) == 1
    assert capsys.readouterr().err.startswith(f"pyscore: {cause}")


def test_check_knows_them_and_their_parameters(capsys):
    Path("s.inscore").write_text("/ITL/scene/a set sound level height 1;\n/ITL/scene/a param width 1;")
    assert main(["check", "s.inscore", *OPTION.split()]) == 1
    [error] = capsys.readouterr().out.splitlines()
    assert error.startswith("s.inscore:2:1: incorrect parameters")
