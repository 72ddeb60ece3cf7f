import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import pyscore
from pyscore import Score, ScoreError, Trace
from pyscore.sound.server import boot, pyo
from pyscore.sound.streams import samples_at
from support.audio import read_wav, write_wav
from support.sound import RATE, cut, pitch_of, tone


def clicks(path="out.wav"):
    return np.flatnonzero(read_wav(path)[:, 0]).tolist()


def metronome():
    """Clicks at 0.25 s, and then each time sooner."""
    score = Score()
    tick, beat = score.sound("tick", "click"), score.rect("beat", 1, 1, tempo=240)

    @beat.on_leave(0, 1 / 4)
    def again():
        tick.start()
        beat.date = 0
        beat.tempo += 240

    return score


CLICKS = [12000, 18000, 22000, 25000]


def test_the_public_names():
    names = "Box Client Item Notation Scene Score ScoreError Signal Sound Text Timeline Trace"
    names += " __version__ process"
    assert sorted(pyscore.__all__) == names.split()
    assert all(hasattr(pyscore, name) for name in names.split())


def test_what_a_callback_starts_is_on_its_sample_and_each_render_starts_afresh():
    score = metronome()
    for _ in range(2):
        score.render("out.wav", seconds=0.55)
        assert clicks() == CLICKS
    assert score["beat"].tempo == 240


def test_a_callback_that_fires_while_the_score_is_written_runs_once():
    score, calls = Score(), []
    tick = score.sound("tick", "click")

    @tick.on("GO")
    def go(level):
        calls.append(level)
        tick.amp = level

    tick.fire("GO", 0.25)
    tick.start()
    score.render("out.wav", seconds=0.01)
    assert (calls, read_wav("out.wav")[0, 0]) == ([0.25], pytest.approx(0.25, abs=1e-5))


def test_timers_keep_exact_time_and_leave_nothing_behind():
    score, instants, left = Score(), [], []

    def chain():
        instants.append(score.now)
        left.append((score.get("count"), len(score._local.core.hooks)))
        score.after(1 / 3)(chain)

    score.after(1 / 3)(chain)
    score.every(0.4)(lambda: score.cue("localhost:9000/beat", "a, b", 2))
    score.render("out.jsonl", seconds=100)
    assert instants == [step / 3 for step in range(1, 301)]
    assert len(set(left)) == 1
    cues = [json.loads(line) for line in Path("out.jsonl").read_text().splitlines()]
    assert (len(cues), cues[-1]) == (
        250,
        {"t": 100, "address": "/beat", "args": ["a, b", 2], "to": "localhost:9000"},
    )


def test_the_seed_decides_all_chance():
    def piece(seed):
        score = Score(seed=seed)
        hiss = score.sound("hiss", "noise")
        hiss.start()
        score.every(0.01)(lambda: hiss.glide(0.01, pan=score.random.uniform(-1, 1)))
        takes = []
        for _ in range(2):
            score.render("out.wav", seconds=0.1)
            takes.append(Path("out.wav").read_bytes())
        assert takes[0] == takes[1]
        return takes[0]

    assert piece(1) == piece(1) != piece(2)


def test_a_callback_that_raises_is_named_and_the_score_plays_on():
    score = metronome()
    score.every(0.1)(lambda: 1 / 0)
    with pytest.raises(ScoreError, match=r"test_score.py:\d+: ZeroDivisionError"):
        score.render("out.wav", seconds=0.55)
    assert clicks() == CLICKS


def test_a_callback_can_stop_the_score():
    score = metronome()
    score.after(0.4)(score.stop)
    score.render("out.wav", seconds=1)
    assert clicks() == CLICKS[:2]


def test_notation_sound_signals_and_a_picture():
    score = Score()
    music = score.notation("music", "[ a1/2 e2 ]", y=-0.5)
    piano = score.notes("piano", music, "sine")
    piano.start()
    piano.tempo = 240
    pitch, seen = piano.analyse("pitch"), []
    score.graph("plot", Trace((pitch - 69) / 14, 0.2, 0, 1, 1), y=0.5)
    score.after(0.9)(lambda: seen.extend(pitch.values))
    score.render("out.wav", "out.png", seconds=1, size=(200, 200))
    assert [pitch_of(cut(read_wav("out.wav"), start, start + 0.3)) for start in (0.1, 0.65)] == pytest.approx(
        [69, 76], abs=0.01
    )
    assert (seen[10], seen[-1]) == pytest.approx((69, 76), abs=0.05)
    picture = Image.open("out.png").convert("RGB")
    assert picture.getpixel((54, 150)) == picture.getpixel((66, 125)) == (255, 0, 0)


def test_a_file_follows_and_a_log_replays():
    write_wav("take.wav", tone(440, 1))
    Path("in.jsonl").write_text('{"t": 0.5, "address": "/ITL/scene/baton", "args": ["tempo", 120]}\n')
    score = Score()
    take = score.sound("take", "file", Path("take.wav"))
    take.follow(score.add("baton", "layer"))
    take.start()
    score.render("out.wav", seconds=3, input="in.jsonl")
    assert [clicks()[0] / RATE, clicks()[-1] / RATE] == pytest.approx([0.5, 2.5], abs=0.006)


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda score: score.render("out.mp3"), "render takes up to one file each"),
        (lambda score: score.render("nowhere/out.wav"), "cannot write nowhere/out.wav"),
        (lambda score: score.render("out.wav", seconds=-1), "seconds run from 0 up"),
        (lambda score: score.render("out.wav", channels=0), "channels is a whole number"),
        (lambda score: score.play(display=True), "there is no screen"),
        (lambda score: score.every(0), "a timer runs for at least"),
        (lambda score: Score(processes=["nowhere.py"]), "cannot read nowhere.py"),
    ],
)
def test_misuse_is_a_clear_error(misuse, cause):
    with pytest.raises(ScoreError, match=cause):
        misuse(Score())


def test_it_attaches_to_a_manual_server_and_leaves_it_as_it_was():
    server = boot("manual", RATE, 100).start()
    try:
        mine = pyo.Sig(0.25).out(1)
        for _ in range(50):
            server.process()
        output, blocks = samples_at(int(server.getOutputAddr(), 16), 200), []
        score = metronome()
        with pytest.raises(ScoreError, match="attach the score to it"):
            score.render("out.wav")
        score.attach(server)
        for _ in range(260):
            server.process()
            blocks.append(output.reshape(-1, 2).copy())
        assert np.flatnonzero(np.concatenate(blocks)[:, 0]).tolist() == CLICKS
        assert score["beat"].date == Fraction(26100 - 25000, RATE) * 5
        score.stop()
        server.process()
        assert (server.getNumberOfStreams(), output[1]) == (1, pytest.approx(0.25, abs=1e-5))
        del mine
    finally:
        server.stop()
        server.shutdown()


def test_a_script_can_ask_the_score_and_run_javascript():
    score = Score()
    score.run("n = 3; ./a set rect 1 1; ./a x $(./a get width) / 4; <?javascript `./a y ${n};` ?>")
    assert (score["a"].x, score["a"].y) == (0.25, 3)
    with pytest.raises(ScoreError, match="JavaScript: ReferenceError"):
        score.run("<?javascript missing() ?>")
