"""The bundled demo, and Vincent-Raphaël Carinola's "Jeu est un autre" from the public corpus."""

import math
from fractions import Fraction as F

import numpy as np
import pytest

from pyscore.cli.play import DEMO
from support.programs import PYSCORE, eventually
from support.screen import grab
from support.stage import SHARED, Stage, needs_shared

JEU = SHARED / "corpus/inscore/scripts/Jeu est au autre/inscore"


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

    service.expect("event P13")
    eventually(lambda: len(black_in(300, 210, 350, 280)) > 100, "the centre light up")
    client.send("/ITL/scene/time", "date", 153, 16)
    service.expect("event P5")
    eventually(lambda: len(black_in(380, 405, 420, 430)) > 80, "the cursor on the right of the lowest arc")
    eventually(lambda: len(black_in(230, 405, 270, 430)) > 80, "the cursor on its left")
    assert len(black_in(90, 335, 215, 375)) < 50
    eventually(lambda: len(black_in(90, 335, 215, 375)) > 200, "the station at its end light up")
    assert service.interrupt() == 0
    expected = ("No sound card", "A display joined", "Listening", "event P", "The display at")
    assert [line for line in service.lines if not line.startswith(expected)] == []
