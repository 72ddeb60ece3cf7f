"""The bundled examples. From the public corpus, Vincent-Raphaël Carinola's "Jeu est un autre", and Laurent
Pottier's transcription of John Chowning's "Turenas".
"""

import math
from fractions import Fraction as F

import numpy as np
import pytest

from pyscore.cli.play import DEMO
from support.geometry import boxes, click
from support.programs import PYSCORE, eventually
from support.screen import grab, xdotool
from support.stage import SHARED, Stage, needs_shared

JEU = SHARED / "corpus/inscore/scripts/Jeu est au autre/inscore"
TURENAS = SHARED / "corpus/inscore/scripts/MP-Turenas/turenas.inscore"


def test_each_planet_of_the_demo_rings_on_each_lap_and_all_line_up():
    stage = Stage(f"/ITL rate 1000; /ITL load '{DEMO}'").advance(48)
    assert stage.errors == []
    for planet, laps in enumerate(range(6, 15), 1):
        bell = f"/ITL/scene/planet{planet}/bell"
        rung = [at for at, command in stage.sounds if (command.action, command.voice) == ("start", bell)]
        assert rung == [F(48 * lap, laps) for lap in range(laps + 1)]


def test_the_demo_answers_its_clicks():
    stage = Stage(f"/ITL load '{DEMO}'; ~/chord3 event mouseDown 5 5; ~/button event mouseDown").advance(1)
    assert (stage.get("cursor", "date%f"), stage.get("button/label", "text")) == (2, "Go on")
    assert stage.ask("~/bassRoot get param")[0] == "~/bassRoot param freq 98.0"
    assert stage.run("~/button event mouseDown").advance(13).get("cursor", "date%f") == 3


def test_in_the_nested_example_the_ball_is_on_the_words_and_they_are_under_the_drawing():
    stage = Stage(f"/ITL load '{DEMO.parent}/nested/nested.inscore'")

    def ball_in_words(seconds):
        [ball], [words] = (boxes(stage.advance(seconds), name) for name in ("ball", "words"))
        return words[1], (ball[0] + ball[2]) / 2 - words[0], (ball[1] + ball[3]) / 2 - words[1]

    # The letters are 8 by 10, and 0.82 of that on the drawing, whose lines end at 140 and 430 of 560.
    first, second = (100 + (pixel - 280) / 4 * 0.82 for pixel in (140, 430))
    assert ball_in_words("1.5") == pytest.approx((first, 8 * 8 * 0.82, 5 * 0.82))
    assert ball_in_words("15.75") == pytest.approx((second, 4 * 8 * 0.82, 15 * 0.82))
    assert ball_in_words("25.5") == pytest.approx((first, 8 * 8 * 0.82, 5 * 0.82))
    assert stage.errors == []


def test_the_reading_example_takes_its_repeat_turns_its_page_and_starts_again():
    stage = Stage(f"/ITL rate 600; /ITL load '{DEMO.parent}/reading.inscore'")
    bars = [(boxes(stage.advance(F(9, 5) * bar), "bar"), stage.get("music", "page")) for bar in range(17)]
    assert bars[:3] == bars[4:7]
    assert bars[3] != bars[7]
    assert [page for _, page in bars] == [1] * 11 + [2] * 5 + [1]
    assert (stage.get("music", "duration"), stage.errors) == ((12, 1), [])


def test_a_click_on_a_bar_of_a_real_window_takes_the_cursor_there(screen, serve, client):
    script = """~/a set gmn '[ c/1 d \\newLine e f ]'; ~/a fit 2 2; ~/c set rect 0.05 1; ~/c color red;
        ~/sync c a v; ~/c date 7 2;
        ~/a watch mouseDown (~/c date '$date[1/2]', localhost:{port}/at '$date%f');"""
    serve(script, "--size=600x600", command="play")

    def cursor():
        return np.argwhere((np.asarray(grab()) == (255, 0, 0)).all(axis=2))

    eventually(lambda: len(cursor()), "the cursor")
    y, x = cursor().mean(axis=0).round().astype(int)
    client.send("/ITL/scene/c", "date", 0)
    eventually(lambda: len(found := cursor()) and found[:, 0].max() < y - 20, "the cursor on the first line")
    xdotool("mousemove", x + 3, y, "click", 1)
    assert client.read(client.cues) == ["/at", pytest.approx(3.5, abs=0.05)]
    eventually(lambda: [y, x] in cursor().tolist(), "the cursor where the click was")


@needs_shared
def test_turenas_shows_each_comment_in_turn_and_answers_clicks():
    stage = Stage(f"/ITL load '{TURENAS}'; ~/[cs]* tempo 60")
    names = [f"section{mark}" for mark in "123456789ABC"]
    for name, second in zip(names, (1, 30, 40, 95, 100, 150, 230, 270, 310, 460, 490, 590), strict=True):
        assert [each for each in names if stage.advance(second).get(each, "show")] == [name]
        assert boxes(stage, "cursor")[0][1] // 50 == {"7": 1, "8": 1, "9": 1}.get(
            name[-1], 2 * (second > 450)
        )
    assert click(stage, 100, 100) == ["date 337 4"]  # 225 + 225 * (400 - 22) / (777 - 22) quarter notes
    assert click(stage, 100, 185) == ["play 1"]
    assert stage.errors == []


@needs_shared
def test_jeu_goes_through_its_stations_and_arcs_and_starts_again():
    stage = Stage(f"/ITL load '{JEU}/jeu.inscore'; /ITL load '{JEU}/standalone.inscore'")

    def state(seconds):
        placed = {each.item.address[11:]: each for each in stage.advance(seconds).frame().placed}
        lit = [name for name in ("g1", "g2", "g3", "g4", "g5") if stage.get(name, "alpha") == 255]
        return lit, pytest.approx(placed["cursor"].matrix[4:]) if "cursor" in placed else None

    assert state("2.7") == (["g5"], (122.5, 100))
    assert state("7.7") == ([], (100 + 90 * math.sqrt(0.5), 100 + 70 * math.sqrt(0.5)))
    assert state("11.45") == ([], (100, 170))
    assert state(17) == (["g3"], None)
    assert state("21.45") == ([], (10, 100))
    assert state(25) == (["g1"], None)
    assert stage.advance(56).log == [*stage.log[:12], "event P13 200"]
    assert stage.errors == []


@needs_shared
def test_jeu_plays_on_a_screen(screen, start, client):
    options = ("--port", client.port, "--no-advertise", "--size=650x500")
    service = start(*PYSCORE, "play", "jeu.inscore", "standalone.inscore", *options, cwd=JEU)

    def black_in(left, top, right, bottom):
        return np.argwhere(np.asarray(grab())[top:bottom, left:right].max(axis=2) < 30)

    def conduct_to(sixteenth, event):
        """The piece's clock stops after the event, so that the screen waits until the test has seen it."""
        client.send("/ITL/scene/time", "date", sixteenth, 16)
        client.send("/ITL/scene/time", "tempo", 300)
        service.expect(event)
        client.send("/ITL/scene/time", "tempo", 0)

    service.expect("event P13")
    client.send("/ITL/scene/time", "tempo", 0)
    eventually(lambda: len(black_in(300, 210, 350, 280)) > 100, "the centre light up")
    conduct_to(153, "event P5")
    cursor = "/ITL/scene/cursor"
    client.send(cursor, "tempo", 0)
    client.send(cursor, "date", 85, 32)
    eventually(lambda: len(black_in(380, 405, 420, 430)) > 80, "the cursor on the right of the lowest arc")
    client.send(cursor, "watch+", "timeEnter", 215, 32, 9, 1, cursor, "tempo", 0)
    client.send(cursor, "tempo", 300)
    eventually(lambda: len(black_in(230, 405, 270, 430)) > 80, "the cursor on its left")
    assert len(black_in(90, 335, 215, 375)) < 50
    conduct_to(303, "event P4")
    eventually(lambda: len(black_in(90, 335, 215, 375)) > 200, "the station at its end light up")
    assert service.interrupt() == 0
    expected = ("No sound card", "A display joined", "Listening", "event P", "The display at")
    assert [line for line in service.lines if not line.startswith(expected)] == []
