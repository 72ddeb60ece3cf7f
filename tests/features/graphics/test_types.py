"""The types as `render` draws and plays them. Pictures are 200 by 200, so one unit is 100 pixels."""

import base64
import io
import os
from fractions import Fraction
from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile
from PIL import Image

from support.pictures import RED, WHITE, draw, ink
from support.programs import pyscore
from support.sound import RATE, assert_close, at_samples, render, tone
from support.stage import Stage

BLACK, BLUE = [0, 0, 0], [0, 0, 255]


def has(pixels, colour):
    return bool((pixels == colour).all(axis=2).any())


def test_html_is_styled_measured_and_centred():
    pixels = draw("~/a set html '<b>H</b><br><font color=blue size=7>H</font>'; ~/a color red; ~/a scale 8;")
    left, top, right, bottom = ink(pixels)
    assert (has(pixels[:100], RED), has(pixels[100:], BLUE), has(pixels[100:], RED)) == (True, True, False)
    assert (left + right, top + bottom) == pytest.approx((200, 200), abs=16)


@pytest.mark.parametrize("kind", ["txt", "html"])
def test_accents_look_the_same_however_they_are_spelt(kind):
    assert np.array_equal(
        *(draw(f"~/a set {kind} '<b>{word}'; ~/a scale 12;") for word in ("\xc9t\xe9", "E\u0301te\u0301"))
    )


def test_html_and_svg_open_no_file_but_show_a_picture_that_they_hold():
    os.mkfifo("pipe.png")  # whoever opens it waits for ever
    pipe, file = Path("pipe.png").absolute(), io.BytesIO()
    Image.new("RGB", (80, 80), "blue").save(file, "PNG")
    held = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    Path("a.html").write_text(
        f"<head><link rel=stylesheet type=text/css href='{pipe}' /><style>@import url({pipe});</style></head>"
        f"<body background='{pipe}'><img src='file://{pipe}'><img src=pipe.png><img src='{held}'>"
        f"<table style='background-image: url({pipe})'><tr><td>x</table>"
    )
    Path("a.svg").write_text(
        f"<?xml-stylesheet type='text/css' href='{pipe}'?><svg width='9' height='9'>"
        f"<style>@import url({pipe});</style>"
        f"<image href='{pipe}' width='9' height='9'/><use href='{pipe}#a'/></svg>"
    )
    Path("s.inscore").write_text("/ITL/scene/a set file a.html; /ITL/scene/b set file a.svg;")
    assert "HTML fetches nothing" in pyscore("render", "s.inscore", "--png=s.png").stderr
    assert has(np.asarray(Image.open("s.png").convert("RGB")), BLUE)


def test_an_svg_moves_only_when_it_is_told_to():
    moving = '<animateTransform attributeName="transform" type="translate" from="0 0" to="400 0" dur="2s"/>'
    script = (
        f"""~/a set svg '<svg width="800" height="40"><rect width="40" height="40">{moving}</rect></svg>';"""
    )
    assert ink(draw(script, "--at=1"))[0] == 0
    assert ink(draw(f"{script} ~/a animate 1;", "--at=1"))[0] == pytest.approx(50, abs=2)
    assert Stage(script).get("a", "animated") == 1


def test_a_layer_is_filled_once_it_has_a_brush():
    assert draw("~/a set layer; ~/a color red;")[100, 100].tolist() == WHITE
    assert draw("~/a set layer; ~/a color red; ~/a brushStyle solid;")[100, 100].tolist() == RED


@pytest.mark.parametrize(
    ("settings", "box"),
    [
        ("order leftright", (100, 0, 150, 100)),
        ("order topbottom", (50, 0, 100, 100)),
        ("xborder 40; ~/g yborder 80", (105, 10, 145, 90)),
        ("duration 2; ~/c duration 1 4", (50, 0, 100, 100)),
    ],
)
def test_a_grid_shares_its_duration_among_its_cells(settings, box):
    grid = (
        "~/g set grid 4 2; ~/g width 2; ~/g height 2; ~/c set rect 1 1; ~/c date 2 8; "
        "~/c duration 1 8; ~/sync c g hv;"
    )
    assert ink(draw(f"{grid} ~/g {settings};")) == box


def test_a_click_on_a_grid_has_the_date_of_its_cell():
    stage = Stage("~/g set grid 4 2; ~/g watch mouseDown (out/at $date[1/8]); ~/g event mouseDown 150 300")
    assert stage.heard() == ["at 5 8"]


ROLL = "~/p width 2; ~/p height 2; ~/p clipPitch 60 69; ~/p pitchLines empty;"


def write_midi(path):
    file = mido.MidiFile(ticks_per_beat=4)
    for pitch, start, length in ((60, 0, 4), (69, 4, 12)):
        notes = [
            mido.Message("note_on", note=pitch, time=start),
            mido.Message("note_off", note=pitch, time=length),
        ]
        file.tracks.append(mido.MidiTrack(notes))
    file.save(path)


@pytest.mark.parametrize(
    "content",
    ["pianoroll '{[c], [_ a/2.]}'", "pianorollf t.mid", "pianorollstream '{[c], [_'; ~/p write ' a/2.'"],
)
def test_a_piano_roll_has_each_note_at_its_date_and_pitch(content):
    write_midi("t.mid")
    pixels = draw(f"~/p set {content}; {ROLL} ~/p voiceColor 2 red;")
    assert ink(pixels[100:]) == pytest.approx((0, 80, 50, 100), abs=1)
    assert ink(pixels[:100]) == pytest.approx((50, 0, 200, 20), abs=1)
    assert (pixels[190, 25].tolist(), pixels[10, 100].tolist()) == (BLACK, RED)


def test_a_cursor_meets_the_note_on_a_clipped_roll_with_a_keyboard():
    cursor = "~/c set rect 0.02 2; ~/c color blue; ~/c date 1 2; ~/sync c p;"
    pixels = draw(f"~/p set pianoroll '[c c a c]'; {ROLL} ~/p keyboard 1; ~/p clipTime 1 4 3 4; {cursor}")
    assert pixels[100, 106].tolist() == BLUE
    assert (pixels[10, 103].tolist(), pixels[10, 109].tolist()) == (WHITE, BLACK)
    assert pixels[170, 3].tolist() == BLACK  # the key of C sharp


def test_a_roll_of_a_midi_file_has_its_length_and_can_be_played():
    write_midi("t.mid")
    stage = Stage("~/p set file t.mid; ~/s set sound notes p; ~/s start; ~/s tempo 60").advance(2)
    assert stage.get("p", "duration") == (1, 1)
    starts = [
        (instant, round(each.parameters["freq"])) for instant, each in stage.sounds if each.action == "start"
    ]
    assert starts == [(0, 262), (1, 440)]
    Path("bad.mid").write_text("junk")
    assert "this is not a MIDI file" in stage.attempt("~/q set pianorollf bad.mid")[0]


@pytest.mark.parametrize("extension", ["wav", "flac", "ogg", "mp3"])
def test_audio_shows_its_true_waveform_and_plays_from_where_it_is_put(extension):
    soundfile.write(f"a.{extension}", tone(440, 1, [0.4]) * np.repeat([2, 0, 1, 1], RATE // 4), RATE)
    pixels = draw(f"~/a set audio a.{extension}; ~/a width 2; ~/a height 2;")
    heights = (pixels[:, [10, 25, 40, 75, 125, 175], 0] < 128).sum(axis=0)
    assert heights == pytest.approx([160, 160, 160, 1, 80, 80], abs=6)
    played = render(
        f"~/a set audio a.{extension}; ~/a vdate 600; ~/a volume 0.5; ~/a param pan -1; ~/a play 1;", 0.3
    )
    assert_close(played[1000:, :1], soundfile.read(f"a.{extension}")[0][29800:43200] / 2, 2e-3)


def test_audio_pauses_resumes_changes_its_rate_and_ends():
    soundfile.write("a.wav", np.zeros(16000), 8000)
    stage = Stage("~/a set audio a.wav; ~/a watch ready (out/ready); ~/a watch end (out/end); ~/a play 1")
    assert stage.ask("~/a get mls vduration duration") == [
        "~/a mls 2000",
        "~/a vduration 1 2",
        "~/a duration 1 2",
    ]
    assert stage.advance("0.5").run("~/a play 0").advance(3).get("a", "vdate") == 500
    stage.run("~/a play 1").advance("3.5").run("~/a rate 2").advance(10)
    assert stage.cues == [(Fraction(1, 100), "ready"), (4, "end")]
    assert [each.parameters["offset"] for _, each in stage.sounds if each.action == "start"] == [0, 0.5, 1]
    assert (stage.get("a", "play"), stage.run("~/a vdate 1 8").get("a", "vdate")) == (0, 500)


def test_a_memory_image_keeps_what_its_object_looked_like():
    script = "~/a set rect 1 1; ~/a color red; ~/a/k set rect 1 1; ~/a/k color blue; ~/m set memimg a;"
    pixels = draw(f"{script} ~/a del; ~/m x 0.5;")
    assert ink(pixels) == (100, 50, 200, 150)
    assert (pixels[60, 110].tolist(), pixels[100, 150].tolist()) == (RED, BLUE)


def test_export_writes_an_object_alone_with_its_children_or_the_scene():
    stage = Stage("~/a set rect 0.5 0.25; ~/a color red; ~/a/k set rect 1 1; ~/a/k color blue; ~/a show 0")
    Path("pictures").mkdir()
    stage.run("~/a watch export (out/done); ~/a export one.png; ~/a exportAll all.png; ~/a export pictures")
    one, whole = (Image.open(f"{name}.png").convert("RGB") for name in ("one", "all"))
    assert (one.size, list(one.getpixel((100, 50))), list(whole.getpixel((100, 50)))) == (
        (200, 100),
        RED,
        BLUE,
    )
    assert Path("pictures/a.pdf").read_bytes().startswith(b"%PDF")
    assert stage.heard() == ["done"] * 3
    stage.run("~/a show 1; ~ width 0.5")
    for extension in ("jpeg", "gif", "bmp", "tiff", "pgm", "ppm", "xbm", "xpm"):
        stage.run(f"~ export scene.{extension}")
        assert Image.open(f"scene.{extension}").size == (400, 800)
    assert "the formats are" in stage.attempt("~ export scene.doc")[0]


def test_nan_and_infinity_from_a_file_or_a_process_are_silence_and_spoil_no_other_sound():
    soundfile.write("bad.wav", np.tile([0.25, np.nan, np.inf, -np.inf], 3000), RATE, "FLOAT")
    Path("mine.py").write_text(
        "import pyo\nfrom pyscore import process\n@process\n"
        "def bad():\n    return pyo.Sig([float('nan'), float('inf')])\n"
    )
    good = "~/g set sound sine; ~/g start;"
    bad = f"~/s set sound bad; ~/s start; ~/f set sound file bad.wav; {at_samples({4800: '~/f start'})}"
    difference = render(good + bad, 0.2, options="--processes mine.py") - render(good, 0.2)
    assert np.abs(difference[:4800]).max() == 0
    assert np.abs(difference).max() < 0.3
