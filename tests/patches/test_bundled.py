"""The bundled patches and the help, clicked in real Pd against a service that zeroconf finds."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from docs.make_pictures import DOCS, save_files
from support.live_sound import record, recorded
from support.patch_files import overlapping, pd_boxes
from support.programs import eventually
from support.stage import ROOT

PD_FILES = sorted([*ROOT.glob("patches/pd/*.pd"), *ROOT.glob("externals/pd/*.pd")])


@pytest.fixture
def opened(studio):
    """Opens an installed patch. By the end of the test, neither Pd nor the service may have complained."""
    programs = []

    def launch(name, *flags, says="joined pyscore"):
        service = studio.serve(port=studio.port if says else 7000)
        pd = studio.pd(next(studio.installed.rglob(f"{name}.pd")), *flags)
        programs.append((pd, service))
        if says:
            pd.expect(says)
        return pd

    yield launch
    for pd, service in programs:
        assert pd.errors == []
        assert not [
            line
            for line in service.lines
            if not line.startswith(("Sound", "Listening", "Advertised", "A patch"))
        ]


def loaded(studio, count):
    eventually(lambda: studio.get("", "count") == count, "the score")


def pitch_of(samples, rate=48000):
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), rate))
    return round(69 + 12 * np.log2(spectrum.argmax() / 440))


@pytest.mark.parametrize("path", PD_FILES, ids=lambda path: path.name)
def test_no_box_overlaps_another_or_leaves_the_window(path):
    rectangles = [box.rectangle for box in pd_boxes(path)]
    assert len(rectangles) > 10
    assert overlapping(rectangles) == []
    width, height = map(int, path.read_text().split()[4:6])
    assert all(x + across <= width and y + down <= height for x, y, across, down in rectangles)


def test_the_tutorials_patch_loads_its_score_takes_its_cues_and_draws(studio, tmp_path):
    save_files(DOCS / "tutorial-pd.md", tmp_path)
    studio.serve()
    pd = studio.pd(Path(shutil.copy(DOCS / "ground.pd", tmp_path)))
    pd.watch("route /bass")
    pd.tell("pd", "dsp 1")
    loaded(studio, 3)
    studio.client.send("/ITL/scene/cursor", "date", 3)
    pd.expect("seen: 52")

    def loudest():
        studio.client.send("/ITL/scene/signal/level", "get")
        return max(studio.client.read(studio.client.replies)[1:])

    eventually(lambda: loudest() > 0.1, "the level")
    assert pd.errors == []


def test_the_first_score(studio, opened):
    pd = opened("1-first-score")
    loaded(studio, 2)
    pd.watch("pyscore")
    for start in (
        "/ITL/scene/disc color crimson",
        "/ITL/scene/caption set txt Now",
        "/ITL/scene/disc get color",
    ):
        pd.click(start)
    assert pd.expect("seen") == "seen: /ITL/scene/disc color 220 20 60 255"
    assert studio.get("caption", "text") == "Now click the disc"
    pd.watch("bng", label="lamp")
    pd.click("/ITL/scene/disc get x")
    pd.expect("seen: /ITL/scene/disc x 0")
    studio.client.send("/ITL/scene/disc", "event", "mouseDown")
    pd.expect("lamp: bang")


def test_the_cursor(studio, opened):
    pd = opened("2-cursor")
    loaded(studio, 2)
    pd.watch("route /bar")
    pd.click("run")
    assert pd.expect("seen") == "seen: 2"
    pd.click("run")
    numerator, denominator = studio.get("cursor", "date")
    assert (numerator >= 32, denominator) == (True, 32)
    assert studio.get("cursor", "tempo") == 0


def test_live_notation(studio, opened):
    pd = opened("3-live-notation")
    loaded(studio, 2)
    for start, duration in (("[ c1/4", [1, 1]), ("[ <<c1/2", [2, 1]), (r"[ \\meter", [3, 2])):
        pd.click(f"/ITL/scene/phrase set gmn {start}")
        eventually(lambda wanted=duration: studio.get("phrase", "duration") == wanted, start)
    studio.client.send("/ITL/scene/phrase", "get")
    assert studio.client.read(studio.client.replies)[-1].count("[") == 2
    pd.click("run")
    eventually(lambda: np.divide(*studio.get("stream", "duration")) >= 3 / 8, "three notes")


def test_pitch_and_level(studio, opened):
    pd = opened("4-pitch-and-level")
    loaded(studio, 3)
    pd.click("play")
    eventually(lambda: np.divide(*studio.get("cursor", "date")) > 1.1, "the second bar")
    values = {}
    for name in ("pitch", "level"):
        studio.client.send(f"/ITL/scene/signal/{name}", "get")
        values[name] = np.array(studio.client.read(studio.client.replies)[1:])
    notes = [slice(12, 40), slice(60, 70), slice(85, 95)]  # a whole note has 100 frames
    assert [round(np.median(values["pitch"][note])) for note in notes] == [64, 67, 69]
    assert values["level"][10] > 2 * values["level"][45] > 0


def test_the_pedal_plays_the_sounds_of_the_patch(studio, opened, jack, start):
    jack()
    pd = opened("5-pedal", "-jack", "-r", 48000, "-send", "pd dsp 1")
    loaded(studio, 1)
    pd.watch("pyscore")
    ports = subprocess.run(["jack_lsp"], capture_output=True, text=True).stdout.split()
    output = next(port for port in ports if port.startswith("pure_data:output"))
    recorder = record(start, 6, output)
    pd.click("begin")
    heard = []
    for _ in range(3):
        while "/waiting" not in (line := pd.expect("seen")):
            heard.append(line.removeprefix("seen: "))
        pd.click("pedal, or the space bar")
    assert heard == ["/drone 1", *(f"/bell {key}" for key in (69, 76, 81, 79, 76))]
    assert pd.expect("seen") == "seen: /drone 0"
    assert studio.get("piece", "state") == "ended"
    samples = recorded(recorder)
    windows = [samples[at : at + 4800] for at in range(0, len(samples) - 4800, 4800)]
    assert {69, 76, 81, 79} <= {pitch_of(window) for window in windows if np.abs(window).max() > 0.1}


def test_conducting_the_ferry(studio, opened):
    pd = opened("6-ferry")
    loaded(studio, 10)
    pd.watch("route /next")
    pd.edit("obj 2000 40 r seconds")
    boxes = pd_boxes(next(studio.installed.rglob("6-ferry.pd")))
    pd.edit(f"connect {len(boxes) + 1} 0 {[box.kind for box in boxes].index('floatatom')} 0")
    pd.tell("seconds", "0.2")
    pd.click("GULLS")
    assert pd.expect("seen") == "seen: GALE STRAIT"
    assert studio.get("isle-gulls", "color") == [255, 215, 0, 255]
    assert studio.get("boat", "show") == 0
    pd.click("GALE")
    assert pd.expect("seen") == "seen: REEF REEF"
    assert studio.get("boat", "show") == 1
    assert studio.get("isle-gulls", "color") != [255, 215, 0, 255]
    pd.click("go on")
    pd.click("REEF")
    assert [pd.expect("seen").split()[1] for _ in range(5)] == ["HOME", "HARBOUR", "EBB", "REEDS", "DRIFT"]


@pytest.mark.parametrize("name", ["pyscore-help", "pyscore.vanilla-help"])
def test_the_help_of_the_two_objects_that_talk(opened, name):
    is_vanilla = "vanilla" in name
    pd = opened(name, says="" if is_vanilla else "joined pyscore")
    pd.watch("pyscore")
    pd.watch("pyscore", 1)
    for start in ("name help", "bang"):
        pd.click(start)
    pd.expect("seen: connected 1")
    examples = ["a set rect", "b set gmn", *([] if is_vanilla else ["a alpha"]), "a get", "a watch"]
    for start in examples:
        pd.click(f"/ITL/scene/{start}")
    assert (
        pd.expect("seen: /ITL")
        == f"seen: /ITL/scene/a {'color 255 128 0 255' if is_vanilla else 'alpha 127'}"
    )
    pd.expect("seen: /beat")
    pd.click("/ITL/scene/a del")


def test_the_help_of_the_signal(studio, opened):
    pd = opened("pyscore.signal~-help")
    loaded(studio, 1)
    pd.click("; pd dsp 1")

    def highest():
        studio.client.send("/ITL/scene/signal/wave", "get")
        return max(
            value
            for value in studio.client.read(studio.client.replies)[1:]
            if value != "size" and value < 400
        )

    eventually(lambda: studio.get("signal/wave", "size") == 400, "the signal")
    studio.client.send("/ITL/scene/signal/wave", 0)
    eventually(lambda: highest() == pytest.approx(0.8, abs=0.01), "the top of the wave")
