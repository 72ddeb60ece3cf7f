"""A player and a conductor at real windows. In one of 400 by 400, one unit is 200 pixels."""

import signal

import numpy as np
import pytest
from PIL import Image

from support.ensemble import roster
from support.programs import PYSCORE, eventually
from support.screen import grab, red_cursor, see, windows, xdotool

RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 128, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
AMBER = (255, 196, 0)
PARTS = """~/oboe set rect 2 0.2; ~/oboe color red; ~/oboe part oboe; ~/oboe y -0.9;
~/horn set rect 2 0.2; ~/horn color blue; ~/horn part horn; ~/horn y -0.9;"""


@pytest.fixture
def show(screen, start, client):
    def launch(*options):
        display = start(*PYSCORE, "display", f"--connect=127.0.0.1:{client.port}", "--size=400x400", *options)
        xdotool("mousemove", 5, 390)
        return display

    return launch


def test_the_player_picks_a_service_and_a_part_and_is_not_asked_again(screen, venue, perform, start):
    perform("~ color green;", "--name=foyer", machine=venue.machine())
    perform(PARTS, "--name=hall")
    command = [*venue.machine().prefix, *PYSCORE, "display", "--size=400x400"]
    display = start(*command)
    xdotool("mousemove", 5, 390)
    display.expect("Pick a service: foyer, hall.")
    see((47, 111, 208), 380, 200)
    xdotool("key", "Down", "Return")
    display.expect("Pick a part: oboe, horn.")
    xdotool("mousemove", 200, 220, "click", 1)
    see(BLUE, 200, 20)
    display.interrupt()
    again = start(*command)
    again.expect("Showing hall, part horn.")
    assert not [line for line in again.lines if "Pick" in line]
    see(BLUE, 200, 20)
    xdotool("key", "F2")
    again.expect("Pick a service: foyer, hall.")
    xdotool("key", "Down", "Down", "Down", "Return")
    see(GREEN, 200, 20)


def test_the_conductor_assigns_a_part_and_flashes_a_name_from_the_status_view(serve, client, show):
    serve(PARTS)
    show("--name=Desk", "--part=horn", "--status", "--offset=30")
    [status] = eventually(
        lambda: xdotool("search", "--onlyvisible", "--name", "^Displays"), "the status view"
    )
    xdotool("windowmove", status, 0, 450)
    see(BLUE, 200, 20)
    state, _, part, round_trip, error, offset = eventually(
        lambda: (row := roster(client)["Desk"])[3] and row, "a report"
    )
    assert (state, part, offset) == ("present", "horn", 30)
    assert min(round_trip, error) > 0

    def assigned():
        xdotool("mousemove", 60, 500, "click", 1, "key", "alt+a")
        return roster(client)["Desk"][2] == "oboe"

    eventually(assigned, "the part assigned")
    see(RED, 200, 20)
    xdotool("key", "alt+f")
    # The flash ends by itself, so its band and its name are read from one screenshot.
    flash = eventually(lambda: (shot := grab()).getpixel((3, 200)) == AMBER and shot, "the flash")
    assert (np.asarray(flash)[170:230, 100:300].max(axis=2) < 60).sum() > 500
    see(WHITE, 3, 200)


def test_pedals_turn_the_players_own_pages_and_a_key_darkens_the_page(serve, client, show):
    music = r"set gmn '[ c \newPage d \newPage e ]'"
    serve(
        f"~/oboe {music}; ~/oboe part oboe; ~/horn {music}; ~/horn part horn; ~/* columns 1; "
        "~/* scale 4; ~/* watch page (localhost:{port}/$self '$1');"
    )
    show("--part=oboe").expect("Showing")
    see(WHITE, 5, 5)
    for key, page in (("Next", 2), ("Right", 3), ("Prior", 2), ("Up", 1), ("Down", 2), ("Left", 1)):
        xdotool("key", key)
        assert client.read(client.cues) == ["/oboe", page]
    xdotool("key", "F3")
    see(BLACK, 5, 5)
    eventually(
        lambda: (shot := np.asarray(grab())[:400, :400]).max() > 200 and not shot[5, 5].any(), "light notes"
    )
    client.send("/ITL", "display", "*", "dark", 0)
    see(WHITE, 5, 5)


def test_with_the_link_down_the_cursor_goes_on_and_a_small_warning_shows(serve, client, show):
    def warning():
        return (np.asarray(grab())[350:400, :400] != WHITE).any(axis=2)

    service = serve("~/m set rect 2 0; ~/c set rect 0.02 1; ~/c color red; ~/sync c m; ~/c tempo 6;")
    display = show()
    eventually(red_cursor, "the cursor")
    service.process.send_signal(signal.SIGSTOP)
    try:
        display.expect("Lost")
        eventually(lambda: 500 < warning().sum() < 0.05 * 400 * 400, "the warning")
        seen = eventually(red_cursor, "the cursor")
        eventually(lambda: red_cursor() > seen, "the cursor move")
    finally:
        service.process.send_signal(signal.SIGCONT)
    eventually(lambda: not warning().any(), "the warning go")


def test_on_leaving_full_screen_the_window_has_the_scenes_size(screen, serve, client, start):
    serve("~ width 1.5; ~ color red;")
    start(*PYSCORE, "display", f"--connect=127.0.0.1:{client.port}", "--fullscreen")
    see(RED, 5, 5)
    xdotool("mousemove", 5, 5, "key", "F11")
    eventually(lambda: xdotool("getwindowgeometry", *windows())[-1:] == ["600x400"], "the scene's size")


def test_an_offset_draws_ahead_by_that_much(serve, client, show):
    serve("~/m set rect 2 0; ~/c set rect 0.02 1; ~/c color red; ~/sync c m; ~/c tempo 6;")
    before = client.get("/ITL/scene/c", "date%f")
    assert show("--offset=5000", "--snapshot=a.png").wait() == 0
    after, row = client.get("/ITL/scene/c", "date%f"), np.asarray(Image.open("a.png").convert("RGB"))[200]
    assert before * 400 - 2 <= np.flatnonzero((row == RED).all(axis=1)).mean() - 50 <= after * 400
