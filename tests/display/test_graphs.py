"""A graph is 100 pixels square, from 50 to 150 each way."""

from pathlib import Path

import numpy as np
import pytest

from support.pictures import draw

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)
HUES = "~/signal/h 0. 0.66667 -0.66667 1."


def expect(picture, colours):
    found = [picture[y, x] for x, y in colours]
    assert np.array(found) == pytest.approx(np.array(list(colours.values())), abs=2)


@pytest.mark.parametrize("kind", ["graph", "fastgraph", "radialgraph"])
@pytest.mark.parametrize(
    ("hsba", "colour"),
    [
        ("0.66667 1. 1. 1.", GREEN),
        ("-0.33333 1. 1. 1.", (255, 0, 255)),
        ("0. 0. 1. 1.", (255, 128, 128)),
        ("0. 1. 0. 1.", (128, 0, 0)),
        ("1. 1. 1. 0.", (127, 255, 255)),
    ],
)
def test_colour_parts(kind, hsba, colour):
    picture = draw(f"~/signal/y size 50; ~/signal/g set y 1. {hsba}; ~/a set {kind} g")
    expect(picture, {(135, 100): colour})


def test_a_curve_changes_colour_at_each_frame_and_later_traces_are_in_front():
    picture = draw(f"{HUES}; ~/signal/g set 0.5 0.8 h 1. 1. 1. 0.5 0.2; ~/a set graph g")
    expect(picture, {(52, 57): RED, (81, 93): RED, (85, 93): GREEN, (148, 57): BLUE, (100, 75): (0, 0, 0)})
    expect(picture, {(100, 53): WHITE, (100, 97): WHITE})


def test_a_graph_stays_in_its_box():
    picture = draw("~/signal/g set 1. 1. 0. 1. 1. 1.; ~/a set graph g")
    expect(picture, {(100, 48): WHITE, (100, 52): RED})


def test_fastgraph_has_a_bar_for_each_frame():
    picture = draw(f"{HUES}; ~/signal/y -0.5 0.5 0. 0.; ~/signal/g set y 0.2 h 1. 1. 1.; ~/a set fastgraph g")
    expect(picture, {(50, 120): RED, (74, 129): RED, (75, 70): GREEN, (99, 79): GREEN, (100, 100): BLUE})
    expect(picture, {(74, 119): WHITE, (75, 125): WHITE, (75, 100): WHITE, (99, 80): WHITE})


def test_a_thin_bar_is_one_pixel():
    pixels = draw("~/signal/y 0.11 0.32 0.53 0.74; ~/a set fastgraph y")
    assert (pixels[:, 50:150, 0] == 0).sum(axis=0).tolist() == [1] * 100


@pytest.mark.parametrize(
    ("more", "quarters"), [(0, (RED, GREEN, GREEN, GREEN)), (10, (GREEN, GREEN, BLUE, GREEN))]
)
def test_radialgraph_runs_clockwise_from_the_left_and_its_values_keep_their_angles(more, quarters):
    """41 frames make 10 to a quarter. The ring runs from 25 to 40 pixels from the centre."""
    hues = " 0." * 10 + " 0.66667" * 31
    later = f"~/signal/h {' 0.66667' * 19}{' -0.66667' * more};" if more else ""
    picture = draw(f"~/signal/h {hues}; {later} ~/signal/g set 0. 0.6 h 1. 1. 1.; ~/a set radialgraph g")
    expect(picture, dict(zip([(77, 77), (123, 77), (123, 123), (77, 123)], quarters, strict=True)))
    expect(picture, {(122, 100): WHITE, (142, 100): WHITE})


def test_noise_is_drawn_without_gaps():
    noise = " ".join(f"{value:.3f}" for value in np.random.default_rng(0).uniform(-1, 1, 1000))
    pixels = draw(f"~/signal/y {noise}; ~/a set graph y")
    assert (pixels[95:105, 50:150] == 0).mean() > 0.95


def test_svg_has_each_colour():
    draw(f"{HUES}; ~/signal/g set 0. 0.5 h 1. 1. 1.; ~/a set fastgraph g", "--svg=s.svg")
    drawing = Path("s.svg").read_text()
    assert all(f'fill="#{colour}"' in drawing for colour in ("ff0000", "00ff00", "0000ff", "00ffff"))


def test_a_performance_lies_on_its_dates_over_a_line_break_and_ends_where_it_has_got_to():
    """The master has one whole note on the top line and one on the bottom. Red is played, then blue."""
    picture = draw(
        """~/m set layer; ~/m map '( [-1., 1.[ [-1., 0.[ ) ( [0, 1[ ) ( [-1., 1.[ [0., 1.[ ) ( [1, 2[ )';
        ~/c set rect 0 0; ~/signal/h size 400; ~/signal/h follow c 0 2; ~/signal/g set 0. 0.4 h 1. 1. 1.;
        ~/a set graph g; ~/a duration 2; ~/sync a m h; ~/c tempo 240; ~/signal/h 0.;
        ~/c watch timeEnter 3 4 1 1 (~/signal/h 0., ~/c tempo 60);
        ~/c watch timeEnter 5 4 2 1 (~/signal/h -0.66667)""",
        "--at=3",
    )
    expect(picture, {(2, 50): RED, (148, 50): RED, (153, 50): BLUE, (198, 50): BLUE})
    expect(picture, {(2, 150): BLUE, (48, 150): BLUE, (53, 150): WHITE, (100, 100): WHITE})


@pytest.mark.parametrize("placing", ["x 0.0123", "scale 1.37", "rotatey 180", "angle 20", "shear 0 0.3"])
def test_a_long_curve_has_no_seams(placing, monkeypatch):
    wave = " ".join(f"{value:.3f}" for value in 0.5 * np.sin(np.linspace(0, 20, 400)))
    script = f"~/signal/y {wave}; ~/signal/g set y 0.4 y 1. 1. 0.5; ~/a set graph g; ~/a {placing}"
    sliced = draw(script)
    monkeypatch.setattr("pyscore.display.painters.graphs.POINTS_PER_SLICE", 400)
    assert (sliced != 255).any()
    assert np.abs(sliced - draw(script)).max() <= 6
